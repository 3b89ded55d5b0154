//! Words back to Data General's assembly language.

use crate::instructions::{DEVICES, Format, Instruction, SKIPS};
use emu_machine::{Address, Decoded, Labels};

/// The statement for the first of `words`, and how many words it takes, which is one.
pub fn disassemble(address: Address, words: &[u16]) -> (String, usize) {
    match decode(address, words, &|_| None) {
        Some(decoded) => (decoded.statement(), 1),
        None => words.first().map(|word| (format!("{word:o}"), 1)).unwrap_or_default(),
    }
}

/// The first of `words` as an instruction, if it is one.
pub fn decode(address: Address, words: &[u16], labels: Labels<'_>) -> Option<Decoded> {
    let word = *words.first()?;
    let Instruction { mnemonic, format, .. } = Instruction::of(word)?;
    let ends_flow = matches!(mnemonic.as_str(), "JMP" | "HALT" | "RET");
    let mut decoded = Decoded { mnemonic: mnemonic.clone(), length: 1, ends_flow, ..Decoded::default() };
    let may_skip =
        *format == Format::Arithmetic && word & 7 != 0 || mnemonic.starts_with("SKP") || mnemonic.ends_with("SZ");
    decoded.jump = may_skip.then(|| address.plus(2));
    let accumulator = word >> 11 & 3;
    decoded.operands = match format {
        Format::Bare => String::new(),
        Format::Memory => memory_operand(address, word, labels, &mut decoded),
        Format::AccumulatorMemory => format!("{accumulator},{}", memory_operand(address, word, labels, &mut decoded)),
        Format::Device => device(word),
        Format::AccumulatorDevice => format!("{accumulator},{}", device(word)),
        Format::Accumulator => accumulator.to_string(),
        // The assembler objects to a no-load instruction that does not skip, so this word is shown as a number.
        Format::Arithmetic if word & 0o17 == 0o10 => return None,
        Format::Arithmetic => {
            decoded.mnemonic += if word & 0o10 == 0 { "" } else { "#" };
            let skip = usize::from(word & 7).checked_sub(1).map(|index| format!(",{}", SKIPS[index]));
            format!("{},{accumulator}{}", word >> 13 & 3, skip.unwrap_or_default())
        }
    };
    Some(decoded)
}

fn memory_operand(address: Address, word: u16, labels: Labels<'_>, decoded: &mut Decoded) -> String {
    let indirect = if word & 0o2000 == 0 { "" } else { "@" };
    let (index, displacement) = (word >> 8 & 3, word as i8);
    let target = Address(if index == 0 { word & 0o377 } else { address.0.wrapping_add_signed(displacement.into()) });
    match index {
        0 | 1 if decoded.mnemonic.starts_with('J') && indirect.is_empty() => decoded.jump = Some(target),
        0 | 1 => {
            decoded.jump_through = decoded.mnemonic.starts_with('J').then_some(target);
            decoded.data.push(target);
        }
        _ => {}
    }
    // An address on page zero would reassemble as a page-zero reference.
    if index == 0 || index == 1 && (0o400..0o100000).contains(&target.0) {
        format!("{indirect}{}", labels(target).unwrap_or_else(|| format!("{:o}", target.0)))
    } else {
        format!("{indirect}{}{:o},{index}", if displacement < 0 { "-" } else { "" }, displacement.unsigned_abs())
    }
}

fn device(word: u16) -> String {
    let code = word & 0o77;
    DEVICES.iter().find(|device| device.1 == code).map_or_else(|| format!("{code:o}"), |device| device.0.into())
}
