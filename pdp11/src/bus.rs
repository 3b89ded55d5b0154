//! The Unibus: memory at the bottom, device registers in the top page.
//!
//! Each access has a short path for plain memory and one cold path for everything else.

use crate::Pdp11;
use crate::devices::Console;
use crate::processor::Trap;

const SWITCHES: u16 = 0o177570;
const STATUS: u16 = 0o177776;

/// `word` with the byte at `address` replaced.
#[inline(always)]
fn with_byte(word: u16, address: u16, byte: u16) -> u16 {
    let shift = (address & 1) * 8;
    word & !(0o377 << shift) | (byte & 0o377) << shift
}

impl Pdp11 {
    #[inline(always)]
    pub(crate) fn read_word(&mut self, address: u16) -> Result<u16, Trap> {
        if address < self.memory_top && address & 1 == 0 {
            Ok(self.memory[usize::from(address >> 1)])
        } else {
            self.read_device(address)
        }
    }

    #[inline(always)]
    pub(crate) fn read_byte(&mut self, address: u16) -> Result<u16, Trap> {
        Ok(self.read_word(address & !1)? >> ((address & 1) * 8) & 0o377)
    }

    #[inline(always)]
    pub(crate) fn write_word(&mut self, address: u16, value: u16) -> Result<(), Trap> {
        if address < self.memory_top && address & 1 == 0 {
            self.store(address, |_| value);
            Ok(())
        } else {
            self.write_device_word(address, value)
        }
    }

    #[inline(always)]
    pub(crate) fn write_byte(&mut self, address: u16, value: u16) -> Result<(), Trap> {
        if address < self.memory_top {
            self.store(address, |old| with_byte(old, address, value));
            Ok(())
        } else {
            self.write_device_byte(address, value)
        }
    }

    #[inline(always)]
    fn store(&mut self, address: u16, change: impl FnOnce(u16) -> u16) {
        let word = &mut self.memory[usize::from(address >> 1)];
        let new = change(*word);
        self.board.note_write(*word, new);
        *word = new;
    }

    #[cold]
    fn read_device(&mut self, address: u16) -> Result<u16, Trap> {
        match address {
            _ if address & 1 == 1 => Err(Trap::OddAddress(address)),
            Console::FIRST..=Console::LAST => Ok(self.console.read(address, &mut self.board)),
            SWITCHES => Ok(self.switches),
            STATUS => Ok(self.status.word()),
            _ => Err(Trap::NoMemory(address)),
        }
    }

    #[cold]
    fn write_device_word(&mut self, address: u16, value: u16) -> Result<(), Trap> {
        match address {
            _ if address & 1 == 1 => return Err(Trap::OddAddress(address)),
            Console::FIRST..=Console::LAST => self.console.write(address, value, &mut self.board),
            SWITCHES => {} // The lights, which nothing can read back.
            STATUS => self.write_status(value),
            _ => return Err(Trap::NoMemory(address)),
        }
        Ok(())
    }

    #[cold]
    fn write_device_byte(&mut self, address: u16, value: u16) -> Result<(), Trap> {
        match address & !1 {
            STATUS => self.write_device_word(STATUS, with_byte(self.status.word(), address, value)),
            // No other register has anything to write in its high byte.
            Console::FIRST..=Console::LAST | SWITCHES if address & 1 == 1 => Ok(()),
            even => self.write_device_word(even, value),
        }
    }
}
