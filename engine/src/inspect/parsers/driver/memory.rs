//! Reading a table that may be damaged, or may be no table at all.

use crate::Architecture;
use emu_grammar::Symbol;
use emu_machine::{Address, Machine};
use std::cell::Cell;

/// No table has so many words, even with some read twice.
const MOST_READS: u32 = 200_000;

/// A machine's memory as words. A word that is not there is 0, and after too many reads every list is empty.
pub(in crate::inspect) struct Memory<'a> {
    architecture: Architecture,
    machine: &'a dyn Machine,
    reads_left: Cell<u32>,
}

/// A word that is not negative, as a symbol.
pub(super) fn symbol(word: u16) -> Option<Symbol> {
    (word.cast_signed() >= 0).then(|| word.into())
}

impl<'a> Memory<'a> {
    pub(super) fn new(architecture: Architecture, machine: &'a dyn Machine) -> Memory<'a> {
        Memory { architecture, machine, reads_left: MOST_READS.into() }
    }

    fn word_size(&self) -> u16 {
        self.architecture.facts().dialect.word_size()
    }

    /// The address so many words further on.
    pub(super) fn after(&self, address: Address, words: usize) -> Address {
        Address(address.0.wrapping_add((words as u16).wrapping_mul(self.word_size())))
    }

    pub(super) fn word(&self, address: Address, index: usize) -> u16 {
        self.machine.peek(self.after(address, index)).unwrap_or(0)
    }

    /// The same, as the address of something.
    pub(super) fn link(&self, address: Address, index: usize) -> Address {
        Address(self.word(address, index))
    }

    /// The same, where 0 stands for nothing.
    pub(super) fn optional_link(&self, address: Address, index: usize) -> Option<Address> {
        Some(self.link(address, index)).filter(|link| link.0 != 0)
    }

    /// Each word from this one on, with its address.
    pub(super) fn words(&self, address: Address, first: usize) -> impl Iterator<Item = (Address, u16)> {
        let addresses = (first..).map(move |index| self.after(address, index));
        addresses.take_while(|_| self.spend()).map_while(|at| Some((at, self.machine.peek(at).ok()?)))
    }

    /// Text, as far as its zero byte.
    pub(super) fn text(&self, address: Address) -> Vec<u8> {
        self.architecture.text_at(self.machine, address).take_while(|&byte| byte != 0 && self.spend()).collect()
    }

    /// How many bytes of text each address holds.
    pub(super) fn bytes_to_an_address(&self) -> u16 {
        2 / self.word_size()
    }

    fn spend(&self) -> bool {
        self.reads_left.replace(self.reads_left.get().saturating_sub(1)) > 0
    }
}
