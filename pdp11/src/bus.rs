//! The Unibus: memory at the bottom, device registers in the top page.

use crate::devices::Data;
use crate::mmu::Space;
use crate::model::Features;
use crate::processor::{STACK_LIMIT, Trap};
use crate::{Pdp11, timing};

/// Where the devices begin, as a program without memory management sees them, and on the bus.
pub(crate) const IO_PAGE: u16 = 0o160000;
const BUS_IO_PAGE: u32 = 0o760000;

const SWITCHES: u16 = 0o177570;
const GENERAL_REGISTERS: std::ops::RangeInclusive<u16> = 0o177700..=0o177706;
const STACK_LIMIT_REGISTER: u16 = 0o177774;
const STATUS: u16 = 0o177776;

/// What an access is for, which matters only to memory management.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Plain,
    /// An instruction's destination.
    Destination,
    /// A destination that is read to be written back, and so must be writable.
    Modified,
    /// The operand of MFPI or MTPI, in the previous mode's space.
    Previous,
    /// A trap or interrupt vector, in the kernel's space.
    Vector,
}

impl Pdp11 {
    #[inline]
    pub(crate) fn read_word(&mut self, address: u16, purpose: Purpose) -> Result<u16, Trap> {
        let on_bus = self.translate(address, purpose, purpose == Purpose::Modified)?;
        self.memory.word(on_bus).or_else(|| self.read_register(on_bus)).ok_or(Trap::NoMemory(address))
    }

    pub(crate) fn write_word(&mut self, address: u16, value: u16, purpose: Purpose) -> Result<(), Trap> {
        self.write(address, Data::word(value), purpose)
    }

    pub(crate) fn write(&mut self, address: u16, data: Data, purpose: Purpose) -> Result<(), Trap> {
        let on_bus = self.translate(address, purpose, true)?;
        let Some(old) = self.memory.word(on_bus) else {
            return self.write_register(on_bus, data).ok_or(Trap::NoMemory(address));
        };
        self.board.note_store(on_bus >> 1, old, data.over(old));
        self.memory.store(on_bus, false, data.over(old));
        Ok(())
    }

    /// The bus address that a program's address would have now, without changing any register.
    pub(crate) fn bus_address(&self, address: u16) -> Option<u32> {
        match self.mmu.as_ref().filter(|mmu| mmu.maps(false)) {
            Some(mmu) => mmu.look_up(address, self.status.space(), false).ok(),
            None => Some(unmapped(address)),
        }
    }

    #[inline(always)]
    fn translate(&mut self, address: u16, purpose: Purpose, writes: bool) -> Result<u32, Trap> {
        if address & 1 == 1 {
            return Err(Trap::OddAddress(address));
        }
        let is_destination = !matches!(purpose, Purpose::Plain | Purpose::Vector);
        let Some(mmu) = self.mmu.as_mut().filter(|mmu| mmu.maps(is_destination)) else { return Ok(unmapped(address)) };
        let space = match purpose {
            Purpose::Previous => self.status.previous_space(),
            Purpose::Vector => Space::KERNEL,
            _ => self.status.space(),
        };
        self.board.clock.now += timing::MAPPED_CYCLE.time();
        mmu.map(address, space, writes, self.last_instruction.0).ok_or(Trap::Unmapped(address))
    }

    #[inline(never)]
    fn read_register(&mut self, on_bus: u32) -> Option<u16> {
        let word = self.peek_register(on_bus)?;
        self.devices.note_read(on_bus as u16, &mut self.board);
        Some(word)
    }

    /// What a read would give, without what a read does to the device.
    #[inline]
    pub(crate) fn peek_register(&self, on_bus: u32) -> Option<u16> {
        match (on_bus >= BUS_IO_PAGE).then_some(on_bus as u16)? {
            SWITCHES => Some(self.switches),
            STATUS => Some(self.status.word()),
            STACK_LIMIT_REGISTER if self.features.contains(Features::STACK_ZONES) => {
                Some(self.stack_limit.wrapping_sub(STACK_LIMIT))
            }
            address if GENERAL_REGISTERS.contains(&address) => {
                self.general_register(address).map(|number| self.registers[number])
            }
            address => {
                let instruction = self.last_instruction.0;
                self.devices.peek(address, &self.board).or_else(|| self.mmu.as_ref()?.read(address, instruction))
            }
        }
    }

    #[inline(never)]
    fn write_register(&mut self, on_bus: u32, data: Data) -> Option<()> {
        match (on_bus >= BUS_IO_PAGE).then_some(on_bus as u16)? {
            SWITCHES => {} // The lights, which nothing can read back.
            STATUS => self.write_status(data.over(self.status.word())),
            STACK_LIMIT_REGISTER if self.features.contains(Features::STACK_ZONES) => {
                let limit =
                    (data.over(self.stack_limit.wrapping_sub(STACK_LIMIT)) & 0o177400).wrapping_add(STACK_LIMIT);
                self.board.note_write(std::mem::replace(&mut self.stack_limit, limit), limit);
            }
            address if GENERAL_REGISTERS.contains(&address) => {
                let number = self.general_register(address)?;
                self.registers[number] = data.over(self.registers[number]);
            }
            address => {
                let was_requesting = self.devices.console.is_requesting();
                self.devices.write(address, data, &mut self.board).or_else(|| self.write_mmu(address, data))?;
                self.pending.has_late_request |= self.features.contains(Features::LATE_REQUESTS)
                    && !was_requesting
                    && self.devices.console.is_requesting();
            }
        }
        Some(())
    }

    fn write_mmu(&mut self, address: u16, data: Data) -> Option<()> {
        let (mmu, instruction) = (self.mmu.as_mut()?, self.last_instruction.0);
        let before = mmu.read(address, instruction)?;
        mmu.write(address, data, instruction)?;
        self.board.note_write(before, mmu.read(address, instruction)?);
        Some(())
    }

    /// The 11/05 has its general registers at consecutive addresses, so a program can use only the even ones as
    /// words.
    fn general_register(&self, address: u16) -> Option<usize> {
        self.features.contains(Features::ADDRESSABLE_REGISTERS).then_some(usize::from(address & 7))
    }
}

pub(crate) fn unmapped(address: u16) -> u32 {
    if address < IO_PAGE { address.into() } else { u32::from(address) | BUS_IO_PAGE }
}
