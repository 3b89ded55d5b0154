//! Running PARSE to its return, with or without something watching it.

use super::Harness;
use super::parse::Entry;
use crate::build::Program;
use emu_machine::{Bounds, Event, Machine, Stop};

/// Watches each call of PARSE, one instruction at a time. Watching changes no result.
pub trait Observer {
    /// The machine is at PARSE's first instruction.
    fn enter(&mut self, _program: &Program, _machine: &dyn Machine) {}

    /// Whether it wants to see the next instruction. Once it does not, the rest of the call runs at full speed.
    fn is_watching(&self) -> bool {
        false
    }

    /// One instruction has just run, and these are its events.
    fn observe(&mut self, _events: &[Event], _machine: &dyn Machine) {}

    /// PARSE has returned, or the program has stopped inside it.
    fn leave(&mut self, _machine: &dyn Machine, _has_returned: bool) {}
}

/// The observer that looks at nothing.
pub struct Unobserved;

impl Observer for Unobserved {}

impl Harness {
    /// Gives `Stop::Breakpoint` if PARSE returns.
    pub(super) fn run_parse(&mut self, entry: &Entry, instructions: Option<u64>, observer: &mut dyn Observer) -> Stop {
        let (machine, bounds) =
            (&mut *self.machine, Bounds { instructions, breakpoints: &[entry.returns_to], ..Bounds::default() });
        observer.enter(&self.program, machine);
        machine.board_mut().keep_event_log(true);
        let stop = loop {
            let next = machine.board().clock.instructions + 1;
            if !observer.is_watching() || instructions.is_some_and(|limit| next > limit) {
                machine.board_mut().keep_event_log(false);
                break machine.run(&bounds);
            }
            let stop = machine.run(&Bounds { instructions: Some(next), ..bounds });
            let events = machine.board_mut().take_events();
            observer.observe(&events, machine);
            if stop != Stop::InstructionLimit {
                break stop;
            }
        };
        machine.board_mut().keep_event_log(false);
        observer.leave(machine, stop == Stop::Breakpoint);
        stop
    }
}
