//! The processor.
//!
//! Each instruction is written once, as a method of [`Cycle`]. It is compiled once for the slow path, [`step`]. It
//! is compiled again for the fast path, with each value of the bits that say what it does.

mod arithmetic;
mod extended;
mod fast_path;
mod input_output;
mod interrupts;
mod memory_reference;

pub(crate) use extended::Stack;
pub(crate) use fast_path::{Dispatch, dispatch, run_fast_path};
pub(crate) use interrupts::Interrupts;

use crate::Nova;
use emu_machine::{Address, Cost, Event, Stop, TimeBudget};
use interrupts::Enable;

pub(crate) const ADDRESS_MASK: u16 = 0o77777;

/// One instruction being executed, on the fast path or the slow path.
struct Cycle<'a, const IS_FAST: bool> {
    cpu: &'a mut Nova,
    pc: u16,
    budget: TimeBudget,
}

/// Where control goes after an instruction.
#[derive(Clone, Copy)]
enum Flow {
    Next,
    Skip,
    Jump(u16),
}

impl Flow {
    #[inline(always)]
    fn from(self, pc: u16) -> u16 {
        ADDRESS_MASK
            & match self {
                Flow::Next => pc.wrapping_add(1),
                Flow::Skip => pc.wrapping_add(2),
                Flow::Jump(address) => address,
            }
    }
}

/// The three classes of instruction.
enum Class {
    MemoryReference,
    InputOutput,
    Arithmetic,
}

impl Class {
    fn of(word: u16) -> Class {
        match word >> 13 {
            0..3 => Class::MemoryReference,
            3 => Class::InputOutput,
            _ => Class::Arithmetic,
        }
    }
}

pub(crate) fn step(cpu: &mut Nova) {
    if cpu.interrupts.enable == Enable::AfterNext {
        cpu.interrupts.enable = Enable::On;
        cpu.board.request_service();
    }
    let (pc, word) = (cpu.pc, cpu.read(cpu.pc));
    cpu.last_instruction = pc;
    let flow = match Class::of(word) {
        Class::MemoryReference => cpu.cycle().memory_reference(word),
        Class::InputOutput => Some(cpu.input_output(word, pc)),
        Class::Arithmetic if cpu.model.has_stack() && arithmetic::does_nothing(word) => cpu.trap_instruction(),
        Class::Arithmetic => Some(cpu.cycle().arithmetic(word)),
    };
    cpu.pc = flow.map_or(pc, |flow| flow.from(pc));
}

impl<const IS_FAST: bool> Cycle<'_, IS_FAST> {
    #[inline(always)]
    fn spend(&mut self, cost: Cost) {
        if IS_FAST { self.budget.spend(cost) } else { self.cpu.spend(cost) }
    }

    #[inline(always)]
    fn read(&mut self, address: u16) -> u16 {
        if !IS_FAST {
            self.cpu.board.log_event(Event::Read(Address(address & ADDRESS_MASK)));
        }
        self.cpu.read(address)
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u16) {
        if IS_FAST { self.cpu.write_unlogged(address, value) } else { self.cpu.write(address, value) }
    }

    #[inline(always)]
    fn skip_if(&mut self, skips: bool, cost: Cost) -> Flow {
        if skips {
            self.spend(cost);
            Flow::Skip
        } else {
            Flow::Next
        }
    }
}

impl Nova {
    #[inline(always)]
    fn cycle(&mut self) -> Cycle<'_, false> {
        Cycle { pc: self.pc, cpu: self, budget: TimeBudget::NONE }
    }

    fn spend(&mut self, cost: Cost) {
        self.board.clock.now += cost.time();
    }

    /// Jumps indirectly through a word of page zero.
    fn jump_through(&mut self, vector: u16) -> Option<u16> {
        self.spend(self.timing.store);
        self.spend(self.timing.jump);
        self.cycle().follow(vector)
    }

    #[cold]
    fn stop_with(&mut self, stop: Stop) {
        self.stop = Some(stop);
        self.board.request_service();
    }
}

/// The accumulator in bits 11 and 12, where every class of instruction has one.
#[inline(always)]
fn accumulator(word: u16) -> usize {
    usize::from(word >> 11 & 3)
}
