//! Finding that the guest is in a loop that only waits, so that the user can step past it.

use super::{Debugger, Goal};
use crate::harness::Registers;
use emu_machine::{Address, Bounds, Machine, Stop};

/// A waiting loop has no more instructions than this.
const LONGEST_LOOP: usize = 100;
/// `over` gives up after this many instructions, which is longer than the slowest device takes.
const LONGEST_WAIT: u64 = 500_000;

/// One turn of a loop.
struct Turn {
    addresses: Vec<Address>,
    /// It asked a device that was not ready.
    has_polled: bool,
    has_same_registers: bool,
}

fn turn(machine: &mut dyn Machine) -> Option<Turn> {
    let (start, registers, polls) = (machine.pc(), Registers::of(machine), machine.board().busy_polls);
    let mut addresses = Vec::new();
    while addresses.is_empty() || machine.pc() != start {
        addresses.push(machine.pc());
        // Otherwise a guest that is known to be waiting for a key would not be run at all.
        machine.board_mut().note_host_change();
        let instructions = Some(machine.board().clock.instructions + 1);
        let stop = machine.run(&Bounds { instructions, ..Bounds::default() });
        if stop != Stop::InstructionLimit || addresses.len() > LONGEST_LOOP {
            return None;
        }
    }
    let (has_polled, has_same_registers) = (machine.board().busy_polls > polls, Registers::of(machine) == registers);
    Some(Turn { addresses, has_polled, has_same_registers })
}

impl Debugger<'_> {
    /// The loop that a copy of the machine goes round twice in the same way. One turn would not do, since a loop
    /// that prints a text goes round once between its waits.
    fn repeated_turn(&self) -> Option<Turn> {
        let mut machine = self.machine().snapshot();
        let first = turn(&mut *machine)?;
        turn(&mut *machine).filter(|second| second.addresses == first.addresses)
    }

    /// Out of the loop if it waits for a device or for an interrupt, and otherwise as `next`.
    pub(super) fn past_wait(&mut self) -> Goal {
        match self.repeated_turn().filter(|turn| turn.has_polled || turn.has_same_registers) {
            Some(turn) => {
                self.waiting_loop = turn.addresses;
                Goal::PastWait { limit: self.count() + LONGEST_WAIT }
            }
            None => Goal::Depth { depth: self.depth(), times: 1 },
        }
    }

    /// Advice for a user whose last command has stepped into a wait for a device.
    pub fn wait_advice(&self) -> Option<&'static str> {
        let has_polled = self.machine().board().busy_polls != self.command_began.busy_polls;
        (has_polled && self.repeated_turn().is_some_and(|turn| turn.has_polled))
            .then_some("this loop waits for a device; `o` steps past it")
    }
}
