//! Words back to MACRO-11.

use crate::instructions::{Format, Instruction};
use emu_machine::Address;

const REGISTERS: [&str; 8] = ["R0", "R1", "R2", "R3", "R4", "R5", "SP", "PC"];

/// The statement for the instruction that begins `words`, and how many words it takes. What is
/// not a whole instruction comes out as one `.WORD`.
pub fn disassemble(address: Address, words: &[u16]) -> (String, usize) {
    let mut reader = Reader { address, words, taken: 1 };
    match reader.statement() {
        Some(statement) => (statement, reader.taken),
        None => words.first().map(|word| (format!(".WORD {word:o}"), 1)).unwrap_or_default(),
    }
}

struct Reader<'a> {
    address: Address,
    words: &'a [u16],
    taken: usize,
}

impl Reader<'_> {
    fn pc(&self) -> u16 {
        self.address.plus(2 * self.taken as u16).0
    }

    fn statement(&mut self) -> Option<String> {
        let word = *self.words.first()?;
        let row = Instruction::of(word)?;
        let (middle, accumulator) = (REGISTERS[usize::from(word >> 6 & 7)], word >> 6 & 3);
        let operands = match row.format {
            Format::Bare => return Some(row.mnemonic.into()),
            Format::Single => self.operand(word)?,
            Format::Double => format!("{},{}", self.operand(word >> 6)?, self.operand(word)?),
            Format::Branch => format!("{:o}", self.pc().wrapping_add_signed(i16::from(word as i8) * 2)),
            Format::RegisterDestination => format!("{middle},{}", self.operand(word)?),
            Format::SourceRegister => format!("{},{middle}", self.operand(word)?),
            Format::Register => REGISTERS[usize::from(word & 7)].into(),
            Format::Loop => format!("{middle},{:o}", self.pc().wrapping_sub((word & 0o77) * 2)),
            Format::Number(_) => format!("{:o}", word & row.format.operand_mask()),
            Format::SourceAccumulator => format!("{},%{accumulator}", self.operand(word)?),
            Format::AccumulatorDestination => format!("%{accumulator},{}", self.operand(word)?),
        };
        Some(format!("{} {operands}", row.mnemonic))
    }

    fn next_word(&mut self) -> Option<u16> {
        self.taken += 1;
        self.words.get(self.taken - 1).copied()
    }

    fn operand(&mut self, field: u16) -> Option<String> {
        let (mode, register) = (field >> 3 & 7, REGISTERS[usize::from(field & 7)]);
        let deferred = if mode & 1 == 1 { "@" } else { "" };
        Some(match (mode, register) {
            (0, _) => register.into(),
            (1, _) => format!("({register})"),
            (2 | 3, "PC") => format!("{deferred}#{:o}", self.next_word()?),
            (2 | 3, _) => format!("{deferred}({register})+"),
            (4 | 5, _) => format!("{deferred}-({register})"),
            (_, "PC") => format!("{deferred}{:o}", self.next_word()?.wrapping_add(self.pc())),
            _ => format!("{deferred}{:o}({register})", self.next_word()?),
        })
    }
}
