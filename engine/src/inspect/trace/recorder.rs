//! Tracing each call of a parser that a harness makes or sees.

use super::{Grain, MOST_EVENTS, Trace, Tracer};
use crate::Error;
use crate::build::Program;
use crate::harness::Observer;
use crate::inspect::parsers::{self, Parser};
use emu_machine::{Address, Event, Machine};
use std::sync::Arc;

/// No more calls of PARSE than this are traced for one line.
const MOST_CALLS: usize = 1000;
/// More steps than a text that fits in a machine's memory takes.
const MOST_STEPS: usize = 2_000_000;

/// An observer that keeps a trace of each call of PARSE. The default one is switched off, and keeps none.
#[derive(Default)]
pub struct Traces {
    /// How many events it keeps for one line.
    room: usize,
    /// It makes one step of each visit to a state, and not of each transition tried.
    is_by_state: bool,
    /// The table of the last call, since reading one takes time.
    parser: Option<(Address, Arc<dyn Parser>)>,
    current: Option<Tracer>,
    finished: Vec<Trace>,
    /// The events in those.
    used: usize,
    is_incomplete: bool,
}

impl Traces {
    /// One that is switched on if it `is_wanted`. A program whose parser cannot be traced is then refused.
    pub fn new(program: &Program, is_wanted: bool) -> Result<Traces, Error> {
        if is_wanted { parsers::check(program).map(|()| Traces::on()) } else { Ok(Traces::default()) }
    }

    pub(crate) fn on() -> Traces {
        Traces { room: MOST_EVENTS, ..Traces::default() }
    }

    /// One that keeps the steps that a parser on the host reports, and all of them.
    pub(crate) fn as_on_the_host() -> Traces {
        Traces { room: MOST_STEPS, is_by_state: true, ..Traces::default() }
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
        self.current = (self.room > 0 && !self.is_incomplete).then(|| {
            let start = Address(machine.register(program.architecture.facts().parse.table));
            self.parser.take_if(|last| last.0 != start);
            let (_, parser) = self.parser.get_or_insert_with(|| (start, parsers::read(program, machine, start)));
            let mut tracer = Tracer::of(parser.clone(), program, machine, self.room - self.used);
            if self.is_by_state && tracer.trace.grain == Grain::Attempt {
                tracer.trace.grain = Grain::State;
            }
            tracer
        });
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
            self.used = self.room - tracer.trace.room;
            self.is_incomplete |= tracer.trace.is_cut_short;
            self.finished.push(tracer.trace);
        }
    }
}
