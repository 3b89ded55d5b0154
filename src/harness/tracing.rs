//! Running PARSE to its return, with or without a trace.

use super::Harness;
use super::parse::Entry;
use crate::Error;
use crate::trace::{Trace, Tracer};
use emu_machine::{Bounds, Stop};

impl Harness {
    /// From now on, traces each call of PARSE. That changes no result.
    pub(crate) fn keep_traces(&mut self) -> Result<(), Error> {
        self.traces.get_or_insert_default();
        self.program.require_finite_state()
    }

    /// The last is unfinished if PARSE did not return.
    pub(crate) fn take_traces(&mut self) -> Vec<Trace> {
        self.traces.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Gives `Stop::Breakpoint` if PARSE returns.
    pub(super) fn run_parse(&mut self, entry: &Entry, instructions: Option<u64>) -> Stop {
        let (machine, bounds) =
            (&mut *self.machine, Bounds { instructions, breakpoints: &[entry.returns_to], ..Bounds::default() });
        let Some(traces) = &mut self.traces else { return machine.run(&bounds) };
        let mut tracer = Tracer::new(&self.program, machine);
        machine.board_mut().keep_log(true);
        let stop = loop {
            let next = machine.board().clock.instructions + 1;
            if tracer.trace.is_cut_short || instructions.is_some_and(|limit| next > limit) {
                machine.board_mut().keep_log(false);
                break machine.run(&bounds);
            }
            let stop = machine.run(&Bounds { instructions: Some(next), ..bounds });
            let deeds = machine.board_mut().take_log();
            tracer.observe(&deeds, machine);
            if stop != Stop::InstructionLimit {
                break stop;
            }
        };
        machine.board_mut().keep_log(false);
        if stop == Stop::Breakpoint {
            tracer.finish(machine);
        }
        traces.push(tracer.trace);
        stop
    }
}
