//! Words back to Data General's assembly language.

use crate::instructions::{DEVICES, Format, Instruction, SKIPS};
use emu_machine::Address;

/// The statement for the first of `words`, and how many words it takes, which is one.
pub fn disassemble(address: Address, words: &[u16]) -> (String, usize) {
    let statement = |&word: &u16| (instruction(address, word).unwrap_or_else(|| format!("{word:o}")), 1);
    words.first().map(statement).unwrap_or_default()
}

fn instruction(address: Address, word: u16) -> Option<String> {
    let Instruction { mnemonic, format, .. } = Instruction::of(word)?;
    let accumulator = word >> 11 & 3;
    Some(match format {
        Format::Bare => mnemonic.clone(),
        Format::Memory => format!("{mnemonic} {}", memory_operand(address, word)),
        Format::AccumulatorMemory => format!("{mnemonic} {accumulator},{}", memory_operand(address, word)),
        Format::Device => format!("{mnemonic} {}", device(word)),
        Format::AccumulatorDevice => format!("{mnemonic} {accumulator},{}", device(word)),
        Format::Accumulator => format!("{mnemonic} {accumulator}"),
        // The assembler questions a no-load that does not skip, so it is left as a number.
        Format::Arithmetic if word & 0o17 == 0o10 => return None,
        Format::Arithmetic => {
            let no_load = if word & 0o10 == 0 { "" } else { "#" };
            let skip = usize::from(word & 7).checked_sub(1).map(|index| format!(",{}", SKIPS[index]));
            format!("{mnemonic}{no_load} {},{accumulator}{}", word >> 13 & 3, skip.unwrap_or_default())
        }
    })
}

fn memory_operand(address: Address, word: u16) -> String {
    let indirect = if word & 0o2000 == 0 { "" } else { "@" };
    let displacement = word as i8;
    let signed = format!("{}{:o}", if displacement < 0 { "-" } else { "" }, displacement.unsigned_abs());
    let target = i32::from(address.0) + i32::from(displacement);
    match word >> 8 & 3 {
        0 => format!("{indirect}{:o}", word & 0o377),
        // An address on page zero would reassemble as a page-zero reference.
        1 if (0o400..0o100000).contains(&target) => format!("{indirect}{target:o}"),
        index => format!("{indirect}{signed},{index}"),
    }
}

fn device(word: u16) -> String {
    let code = word & 0o77;
    DEVICES.iter().find(|device| device.1 == code).map_or_else(|| format!("{code:o}"), |device| device.0.into())
}
