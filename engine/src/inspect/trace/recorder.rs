//! Tracing each call of PARSE that a harness makes or sees.

use super::{BYTES_PER_ATTEMPT, MOST_ATTEMPTS, Trace, Tracer};
use crate::Error;
use crate::build::Program;
use crate::harness::Observer;
use emu_machine::{Event, Machine};

/// No more calls of PARSE than this are traced for one line.
const MOST_CALLS: usize = 1000;

/// An observer that keeps a trace of each call of PARSE. The default one is switched off, and keeps none.
#[derive(Default)]
pub struct Traces {
    is_on: bool,
    current: Option<Tracer>,
    finished: Vec<Trace>,
    /// The attempts in those.
    used: usize,
    is_incomplete: bool,
}

impl Traces {
    /// One that is switched on if it `is_wanted`. A program whose PARSE cannot be traced is then refused.
    pub fn new(program: &Program, is_wanted: bool) -> Result<Traces, Error> {
        if is_wanted { program.require_finite_state().map(|()| Traces::on()) } else { Ok(Traces::default()) }
    }

    pub(crate) fn on() -> Traces {
        Traces { is_on: true, ..Traces::default() }
    }

    /// Those made since this was last called. The last is unfinished if PARSE did not return.
    pub fn take(&mut self) -> Vec<Trace> {
        (self.used, self.is_incomplete) = (0, false);
        std::mem::take(&mut self.finished)
    }

    /// Whether something since then has gone unrecorded, because there was too much.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }
}

impl Observer for Traces {
    fn enter(&mut self, program: &Program, machine: &dyn Machine) {
        self.is_incomplete |= self.finished.len() == MOST_CALLS;
        self.current = (self.is_on && !self.is_incomplete).then(|| Tracer::new(program, machine));
        if let Some(tracer) = &mut self.current {
            tracer.room = MOST_ATTEMPTS.saturating_sub(self.used + tracer.trace.text.len() / BYTES_PER_ATTEMPT);
        }
    }

    fn is_watching(&self) -> bool {
        self.current.as_ref().is_some_and(|tracer| !tracer.trace.is_cut_short)
    }

    fn observe(&mut self, events: &[Event], machine: &dyn Machine) {
        if let Some(tracer) = &mut self.current {
            tracer.observe(events, machine);
        }
    }

    fn leave(&mut self, machine: &dyn Machine, has_returned: bool) {
        if let Some(mut tracer) = self.current.take() {
            if has_returned {
                tracer.finish(machine);
            }
            self.used = MOST_ATTEMPTS - tracer.room;
            self.is_incomplete |= tracer.trace.is_cut_short;
            self.finished.push(tracer.trace);
        }
    }
}
