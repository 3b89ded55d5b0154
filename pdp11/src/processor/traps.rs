//! Traps and interrupts, which are taken between instructions.

use super::status::{CURRENT_MODE, PREVIOUS_MODE};
use crate::Pdp11;
use crate::bus::Purpose;
use crate::model::Features;
use emu_machine::{Address, Arrival, Cause, Event, Fault, Nanos, Stop};

/// The kernel's stack must stay above the vectors.
pub(crate) const STACK_LIMIT: u16 = 0o400;
/// On the 11/40, this far past the limit is a warning, and further is fatal.
const YELLOW_ZONE: u16 = 0o40;

/// The switches, the stack limit and the status word, which the 11/40 will not let a stack reach.
const OWN_REGISTERS: [u16; 3] = [0o177570, 0o177774, 0o177776];

const MOST_FAILURES: u32 = 8;

/// A reason to save the PC and status and go through a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trap {
    OddAddress(u16),
    NoMemory(u16),
    Unmapped(u16),
    Illegal(u16),
    Reserved(u16),
    HaltInUserMode,
    Breakpoint,
    Iot,
    Emt,
    Instruction,
    Trace,
    StackOverflow,
    /// The stack cannot be used, so the trap is taken on a new one at 0.
    RedZone,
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
            Trap::Unmapped(address) => (0o250, Cause::Unmapped(Address(address))),
            Trap::StackOverflow | Trap::RedZone => (4, Cause::StackOverflow),
            Trap::Reserved(word) => (0o10, Cause::ReservedInstruction(word)),
            Trap::HaltInUserMode => (0o10, Cause::HaltInUserMode),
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
    pub(crate) has_late_request: bool,
    /// No interrupt is granted before this.
    pub(crate) grants_from: Nanos,
}

impl Pdp11 {
    /// Records a trap. It replaces the instruction's trace trap. A bus error also replaces a stack overflow.
    #[cold]
    pub(super) fn raise(&mut self, trap: Trap) {
        self.pending.trap = Some(trap);
        self.pending.trace = false;
        self.pending.stack_overflow &=
            !matches!(trap, Trap::OddAddress(_) | Trap::NoMemory(_) | Trap::Unmapped(_) | Trap::RedZone);
        self.board.request_service();
    }

    /// Whether a stack address is below the limit, or among the processor's registers just below 0.
    #[inline(always)]
    pub(super) fn is_past_stack_limit(&self, address: u16) -> bool {
        address.wrapping_sub(OWN_REGISTERS[0]) < self.stack_limit.wrapping_sub(OWN_REGISTERS[0])
    }

    /// Called for a use of the stack past its limit. `is_pushed` says that SP was stepped down to it.
    #[cold]
    pub(super) fn overflow_stack(&mut self, address: u16, is_pushed: bool, is_written: bool) -> Result<(), Trap> {
        let has_zones = self.features.contains(Features::STACK_ZONES);
        if !self.status.in_kernel() || !if has_zones { is_written } else { is_pushed } {
            return Ok(());
        } else if has_zones
            && (address.saturating_add(YELLOW_ZONE) < self.stack_limit || OWN_REGISTERS.contains(&address))
        {
            return Err(Trap::RedZone);
        }
        self.pending.stack_overflow |= address < self.stack_limit;
        self.board.request_service();
        Ok(())
    }

    /// Whether this trap comes before `(R)+` steps its register.
    #[cold]
    pub(super) fn holds_pointer(&self, trap: Trap, is_moved_to: bool) -> bool {
        let holds_any = self.features.contains(Features::HOLDS_BAD_POINTER) && !is_moved_to;
        match trap {
            Trap::OddAddress(_) => holds_any || self.features.contains(Features::HOLDS_ODD_POINTER),
            Trap::NoMemory(_) => holds_any,
            _ => false,
        }
    }

    /// Takes everything that is due, in the hardware's order.
    pub(crate) fn take_traps(&mut self) -> Option<Stop> {
        if std::mem::take(&mut self.pending.halt) {
            return Some(Stop::Halt(self.last_instruction));
        }
        if std::mem::take(&mut self.pending.has_late_request) {
            self.pending.grants_from = self.board.clock.now + Nanos(1);
        }
        // Each trap that fails to use a stack makes another, and a chain of them need never end.
        let mut failures = 0;
        while let Some(trap) = self.next_trap() {
            let entered = self.enter(trap);
            failures += u32::from(self.pending.trap.is_some());
            if let Some(cause) =
                entered.err().or((failures > MOST_FAILURES).then_some(Cause::BadStack(Address(self.registers[6]))))
            {
                self.pending.trap = None;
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
        } else if self.board.clock.now < self.pending.grants_from {
            None
        } else {
            self.devices.grant(self.status.priority(), &mut self.board).map(Trap::Interrupt)
        }
    }

    fn enter(&mut self, trap: Trap) -> Result<(), Cause> {
        let (vector, cause) = trap.vector_and_cause();
        let handler = match self.read_word(vector, Purpose::Vector) {
            Err(failure @ Trap::Unmapped(_)) if !matches!(trap, Trap::Unmapped(_)) => {
                self.raise(failure);
                return Ok(());
            }
            word => word.unwrap_or(0),
        };
        if handler == 0 {
            // The hardware would go to 0 and halt there, having lost sight of the cause.
            return Err(cause);
        }
        let (old_status, new_status) = (self.status.word(), self.read_word(vector + 2, Purpose::Vector).unwrap_or(0));
        self.pending.waiting = false;
        self.board.clock.now += self.extra_times.trap;
        self.load_status(new_status & !PREVIOUS_MODE | (old_status & CURRENT_MODE) >> 2);
        let sp = if trap == Trap::RedZone { 4 } else { self.registers[6] };

        let pushed = [(2, old_status), (4, self.registers[7])].into_iter().try_for_each(|(below, value)| {
            let address = sp.wrapping_sub(below);
            self.registers[6] = address;
            if trap != Trap::RedZone && self.is_past_stack_limit(address) {
                self.overflow_stack(address, true, true)?;
                // The two words that a stack overflow trap pushes do not cause another.
                self.pending.stack_overflow &= trap != Trap::StackOverflow;
            }
            self.board.log_event(Event::Wrote(Address(address)));
            self.write_word(address, value, Purpose::Plain)
        });
        match pushed {
            Ok(()) => {
                self.registers[7] = handler;
                self.board.note_transfer(Arrival::Through(Address(vector)));
            }
            // Models without stack zones halt here.
            Err(_) if self.status.in_kernel() && !self.features.contains(Features::STACK_ZONES) => {
                self.registers[6] = sp;
                return Err(Cause::BadStack(Address(sp)));
            }
            Err(failure) => {
                let next = if self.status.in_kernel() { Trap::RedZone } else { failure };
                if self.features.contains(Features::STACK_ZONES) {
                    self.load_status(old_status);
                }
                self.raise(next);
            }
        }
        Ok(())
    }
}
