//! Traps and interrupts, which are taken between instructions.

use super::status::{CURRENT_MODE, PREVIOUS_MODE};
use crate::Pdp11;
use crate::devices::Console;
use emu_machine::{Address, Cause, Fault, Stop};

/// The kernel's stack must stay above the vectors.
pub(super) const STACK_LIMIT: u16 = 0o400;

/// A reason to save the PC and status and go through a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trap {
    OddAddress(u16),
    NoMemory(u16),
    Illegal(u16),
    Reserved(u16),
    Breakpoint,
    Iot,
    Emt,
    Instruction,
    Trace,
    StackOverflow,
    Interrupt(u16),
}

impl Trap {
    /// The vector, and what to say if it is empty.
    fn vector_and_cause(self) -> (u16, Cause) {
        let named = |name, vector| (vector, Cause::Trap { name, vector: Address(vector) });
        match self {
            Trap::OddAddress(address) => (4, Cause::OddAddress(Address(address))),
            Trap::NoMemory(address) => (4, Cause::NoMemory(Address(address))),
            Trap::Illegal(word) => (4, Cause::IllegalInstruction(word)),
            Trap::StackOverflow => (4, Cause::StackOverflow),
            Trap::Reserved(word) => (0o10, Cause::ReservedInstruction(word)),
            Trap::Breakpoint => named("BPT", 0o14),
            Trap::Trace => named("the trace bit is set", 0o14),
            Trap::Iot => named("IOT", 0o20),
            Trap::Emt => named("EMT", 0o30),
            Trap::Instruction => named("TRAP", 0o34),
            Trap::Interrupt(vector) => (vector, Cause::Interrupt(Address(vector))),
        }
    }
}

/// What the last instruction left to be dealt with.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pending {
    pub(super) halt: bool,
    pub(super) trap: Option<Trap>,
    pub(super) trace: bool,
    pub(super) stack_overflow: bool,
    pub(crate) waiting: bool,
}

impl Pdp11 {
    /// An instruction's own trap replaces its trace trap, and a bus error a stack overflow too.
    #[cold]
    pub(super) fn raise(&mut self, trap: Trap) {
        self.pending.trap = Some(trap);
        self.pending.trace = false;
        self.pending.stack_overflow &= !matches!(trap, Trap::OddAddress(_) | Trap::NoMemory(_));
        self.board.call_attention();
    }

    /// Called when SP has just been stepped down to `sp`.
    #[inline(always)]
    pub(super) fn check_stack(&mut self, sp: u16) {
        if sp < STACK_LIMIT && self.status.in_kernel() {
            self.pending.stack_overflow = true;
            self.board.call_attention();
        }
    }

    /// Takes everything that is due, in the hardware's order.
    pub(crate) fn take_traps(&mut self) -> Option<Stop> {
        if std::mem::take(&mut self.pending.halt) {
            return Some(Stop::Halt(self.last_instruction));
        }
        while let Some(trap) = self.next_trap() {
            if let Err(cause) = self.enter(trap) {
                return Some(Stop::Fault(Fault { cause, at: self.last_instruction }));
            }
        }
        None
    }

    fn next_trap(&mut self) -> Option<Trap> {
        if let Some(trap) = self.pending.trap.take() {
            Some(trap)
        } else if std::mem::take(&mut self.pending.trace) {
            Some(Trap::Trace)
        } else if std::mem::take(&mut self.pending.stack_overflow) {
            Some(Trap::StackOverflow)
        } else if self.status.priority() < Console::PRIORITY {
            self.console.grant().map(Trap::Interrupt)
        } else {
            None
        }
    }

    fn enter(&mut self, trap: Trap) -> Result<(), Cause> {
        let (vector, cause) = trap.vector_and_cause();
        let [handler, new_status] = [0, 1].map(|word| self.memory[usize::from(vector >> 1) + word]);
        if handler == 0 {
            // The hardware would go to 0 and halt there, having lost sight of the cause.
            return Err(cause);
        }
        let old_status = self.status.word();
        self.pending.waiting = false;
        self.board.clock.now += self.extras.trap;
        self.load_status(new_status & !PREVIOUS_MODE | (old_status & CURRENT_MODE) >> 2);
        let sp = self.registers[6];
        for (below, value) in [(2, old_status), (4, self.registers[7])] {
            self.write_word(sp.wrapping_sub(below), value).map_err(|_| Cause::BadStack(Address(sp)))?;
        }
        self.registers[6] = sp.wrapping_sub(4);
        self.registers[7] = handler;
        if trap != Trap::StackOverflow {
            self.check_stack(self.registers[6]);
        }
        Ok(())
    }
}
