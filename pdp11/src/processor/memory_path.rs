//! The two ways in which an instruction reads and writes memory.
//!
//! The slow path uses the bus, and can do anything. The fast path can use only memory whose use has no side effect,
//! and fails on any other address. The instruction is then undone, and the slow path runs it.

use super::Trap;
use super::operand::{Byte, Width};
use crate::bus::Purpose;
use crate::devices::Data;
use crate::{Pdp11, timing};
use emu_machine::{Address, Cost, Event, StopFlags};

pub(super) trait MemoryPath {
    const IS_FAST: bool;
    /// What each read or write adds to an instruction's time, unless the bus adds it.
    const DELAY: Cost;
    /// The stop flags that apply to this path.
    const STOP_MASK: u8 = !0;

    /// Reads a word of the present instruction.
    fn fetch(cpu: &mut Pdp11, address: u16) -> Result<u16, Trap>;
    fn read<W: Width>(cpu: &mut Pdp11, address: u16, purpose: Purpose) -> Result<u16, Trap>;
    fn write<W: Width>(cpu: &mut Pdp11, address: u16, value: u16, purpose: Purpose) -> Result<(), Trap>;
}

pub(super) struct Bus;

impl MemoryPath for Bus {
    const IS_FAST: bool = false;
    const DELAY: Cost = Cost::extra(0);

    #[inline(always)]
    fn fetch(cpu: &mut Pdp11, address: u16) -> Result<u16, Trap> {
        cpu.read_word(address, Purpose::Plain)
    }

    #[inline(always)]
    fn read<W: Width>(cpu: &mut Pdp11, address: u16, purpose: Purpose) -> Result<u16, Trap> {
        cpu.board.log_event(Event::Read(Address(address)));
        match W::IS_BYTE {
            true => Ok(cpu.read_word(address & !1, purpose)? >> ((address & 1) * 8) & W::MASK),
            false => cpu.read_word(address, purpose),
        }
    }

    #[inline(always)]
    fn write<W: Width>(cpu: &mut Pdp11, address: u16, value: u16, purpose: Purpose) -> Result<(), Trap> {
        cpu.board.log_event(Event::Wrote(Address(address)));
        match W::IS_BYTE {
            true => cpu.write(address & !1, Data::byte(address, value), purpose),
            false => cpu.write(address, Data::word(value), purpose),
        }
    }
}

/// The stop flags: the reasons why the fast path may not begin an instruction at an address.
const ODD: u8 = 1;
const NEAR_UNMAPPED_TOP: u8 = 2;

const LONGEST_INSTRUCTION: u16 = 6;

pub(crate) fn stop_flags(unmapped_top: u16) -> StopFlags {
    StopFlags::new(|address| {
        ODD * (address & 1) as u8 + NEAR_UNMAPPED_TOP * u8::from(address > unmapped_top - LONGEST_INSTRUCTION)
    })
}

/// Memory as the fast path sees it, with memory management on or off.
pub(super) struct FastPath<const MAPPED: bool>;

impl<const MAPPED: bool> FastPath<MAPPED> {
    #[inline(always)]
    fn translate<W: Width>(cpu: &Pdp11, address: u16, purpose: Purpose, writes: bool) -> Result<u32, Trap> {
        let on_bus = match MAPPED {
            _ if !W::IS_BYTE && address & 1 == 1 => None,
            true => {
                let space = if purpose == Purpose::Previous { cpu.status.previous_space() } else { cpu.status.space() };
                cpu.mmu.as_ref().and_then(|mmu| mmu.translation_cache(space, writes).bus_address(address))
            }
            false => (address < cpu.unmapped_top).then_some(address.into()),
        };
        on_bus.ok_or(Trap::NoMemory(address))
    }
}

impl<const MAPPED: bool> MemoryPath for FastPath<MAPPED> {
    const IS_FAST: bool = true;
    const STOP_MASK: u8 = if MAPPED { !NEAR_UNMAPPED_TOP } else { !0 };
    const DELAY: Cost = if MAPPED { timing::MAPPED_CYCLE } else { Cost::extra(0) };

    /// The stop flags have shown that the address is even, and unless it is mapped, that it is memory.
    #[inline(always)]
    fn fetch(cpu: &mut Pdp11, address: u16) -> Result<u16, Trap> {
        let on_bus =
            if MAPPED { Self::translate::<Byte>(cpu, address, Purpose::Plain, false)? } else { address.into() };
        Ok(cpu.memory.load(on_bus, false))
    }

    #[inline(always)]
    fn read<W: Width>(cpu: &mut Pdp11, address: u16, purpose: Purpose) -> Result<u16, Trap> {
        Ok(cpu.memory.load(Self::translate::<W>(cpu, address, purpose, purpose == Purpose::Modified)?, W::IS_BYTE))
    }

    #[inline(always)]
    fn write<W: Width>(cpu: &mut Pdp11, address: u16, value: u16, purpose: Purpose) -> Result<(), Trap> {
        cpu.memory.store(Self::translate::<W>(cpu, address, purpose, true)?, W::IS_BYTE, value);
        Ok(())
    }
}
