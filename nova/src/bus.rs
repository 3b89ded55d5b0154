//! Memory. Addresses have fifteen bits; where no memory is fitted, reads give zero and writes are lost.

use crate::Nova;
use crate::processor::ADDRESS_MASK;
use emu_machine::{Address, Event};

impl Nova {
    #[inline(always)]
    pub(crate) fn read(&self, address: u16) -> u16 {
        self.memory[usize::from(address & ADDRESS_MASK)]
    }

    #[inline(always)]
    pub(crate) fn write_unlogged(&mut self, address: u16, value: u16) {
        let address = address & ADDRESS_MASK;
        if address < self.memory_top {
            self.memory[usize::from(address)] = value;
        }
    }

    pub(crate) fn write(&mut self, address: u16, value: u16) {
        self.board.log_event(Event::Wrote(Address(address & ADDRESS_MASK)));
        let old = self.read(address);
        self.write_unlogged(address, value);
        self.board.note_store((address & ADDRESS_MASK).into(), old, self.read(address));
    }
}
