//! Reading PARSE's arguments as it is entered, and its results as it returns.

use super::Harness;
use crate::architecture::TextPointer;
use crate::build::Program;
use emu_machine::{Address, Clock};

/// One return from PARSE.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parse {
    /// R0 or AC0: 0 for success; for failure, 177776 or 177777 (octal).
    pub result: u16,
    /// R1 less the text's address, in bytes; or TXPT less the text's address, in words.
    pub offset: i16,
    /// The byte of the text at which PARSE stopped, from 0. The 1977 Nova PARSE records only a
    /// word, so with it this may be one too few.
    pub position: usize,
    /// `NUM.`, if the program has it.
    pub num: Option<u16>,
    /// `CHAR.`, if the program has it.
    pub char: Option<u16>,
    /// What action routines printed.
    pub output: String,
    /// Instructions from PARSE's first to its return, inclusive.
    pub instructions: u64,
    /// The emulated time that they took.
    pub microseconds: f64,
}

impl Parse {
    /// Whether PARSE returned success.
    pub fn accepted(&self) -> bool {
        self.result == 0
    }
}

/// The addresses that are looked at for every line.
#[derive(Clone, Copy)]
pub(super) struct Names {
    pub(super) parse: Option<Address>,
    num: Option<Address>,
    char: Option<Address>,
    /// The bundled Nova PARSE keeps a byte pointer beside TXPT. Any other leaves it zero.
    byte_pointer: Option<Address>,
}

impl Names {
    pub(super) fn of(program: &Program) -> Names {
        let [parse, num, char, byte_pointer] = ["PARSE", "NUM.", "CHAR.", "TXBP"].map(|name| program.symbol(name));
        Names { parse, num, char, byte_pointer }
    }
}

/// How things stood at PARSE's first instruction.
pub(super) struct Entry {
    pub(super) returns_to: Address,
    text: u16,
    clock: Clock,
}

impl Harness {
    pub(super) fn note_entry(&mut self) -> Entry {
        let convention = &self.program.architecture.facts().parse;
        if let Some(table) = self.table {
            self.machine.set_register(convention.table, table.0);
        }
        let [table, text] = [convention.table, convention.text].map(|each| Address(self.machine.register(each)));
        self.last_arguments = Some((table, text));
        let returns_to = convention.returns_to(&*self.machine);
        Entry { returns_to, text: self.machine.register(convention.text), clock: self.machine.board().clock }
    }

    pub(super) fn note_return(&self, entry: &Entry, output: String) -> Parse {
        let convention = &self.program.architecture.facts().parse;
        let word = |address: Option<Address>| self.machine.peek(address?).ok();
        let past_text = |pointer: u16| pointer.wrapping_sub(entry.text);
        let (offset, position) = match convention.pointer {
            TextPointer::Register(register) => {
                let bytes = past_text(self.machine.register(register));
                (bytes as i16, bytes)
            }
            TextPointer::Word(address) => {
                let words = past_text(self.machine.peek(address).unwrap_or(0)) as i16;
                let exact = word(self.names.byte_pointer)
                    .filter(|&pointer| pointer != 0)
                    .map(|pointer| pointer.wrapping_sub(entry.text.wrapping_mul(2)));
                (words, exact.unwrap_or((2 * i32::from(words) + 1).max(0) as u16))
            }
        };
        let spent = self.machine.board().clock.since(entry.clock);
        Parse {
            result: self.machine.register(convention.result),
            offset,
            position: position.into(),
            num: word(self.names.num),
            char: word(self.names.char),
            output,
            instructions: spent.instructions,
            microseconds: spent.now.microseconds(),
        }
    }
}
