//! What the shared phases need to know of each language.

use emu_machine::{Address, Decoded, Labels};

/// An assembly language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// DEC's MACRO-11, for the PDP-11.
    Macro11,
    /// Data General's, for the Nova.
    Dg,
}

impl Dialect {
    /// How many addresses a word takes.
    pub fn word_size(self) -> u16 {
        match self {
            Dialect::Macro11 => 2,
            Dialect::Dg => 1,
        }
    }

    pub(crate) fn name_length(self) -> usize {
        match self {
            Dialect::Macro11 => 6,
            Dialect::Dg => 5,
        }
    }

    /// The rule of [`name_length`](Dialect::name_length), for a message.
    pub(crate) fn name_rule(self) -> &'static str {
        match self {
            Dialect::Macro11 => "only the first six characters of a name count",
            Dialect::Dg => "only the first five characters of a name count",
        }
    }

    pub(crate) fn is_name_character(self, character: u8) -> bool {
        // DG's own languages have no `$`, but the linker's symbols need one spelling for both.
        character.is_ascii_alphanumeric()
            || matches!(character, b'.' | b'$')
            || matches!((character, self), (b'?', Dialect::Dg) | (b'_', Dialect::Macro11))
    }

    /// The letter with which the maker's assembler flagged a statement that it could not read.
    pub(crate) fn syntax_error_letter(self) -> char {
        match self {
            Dialect::Macro11 => 'Q',
            Dialect::Dg => 'F',
        }
    }

    /// The number of addresses.
    pub(crate) fn address_space(self) -> u32 {
        (1 << 15) * u32::from(self.word_size())
    }

    /// The instruction that begins `words`, if they make one.
    pub fn decode(self, address: Address, words: &[u16], labels: Labels<'_>) -> Option<Decoded> {
        match self {
            Dialect::Macro11 => emu_pdp11::decode(address, words, labels),
            Dialect::Dg => emu_nova::decode(address, words, labels),
        }
    }

    /// The statement for the instruction that begins `words`, and how many words it takes.
    pub fn disassemble(self, address: Address, words: &[u16]) -> (String, usize) {
        match self {
            Dialect::Macro11 => emu_pdp11::disassemble(address, words),
            Dialect::Dg => emu_nova::disassemble(address, words),
        }
    }
}
