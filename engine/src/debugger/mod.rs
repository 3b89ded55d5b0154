//! The debugger, for either machine. A command gives an [`Answer`] as data, which a front end shows.

mod answers;
mod calls;
mod commands;
pub(crate) mod expression;
mod interrupter;
mod memory;
mod motion;
mod observations;
mod profile;
mod timeline;
mod views;

pub use answers::{Answer, CodeLine, HistoryEntry, ListedLine, Location, Position, StopReport};
pub use commands::{COMMANDS, Command, OPERANDS, Response, SaveRequest};
pub use memory::{Form, MemoryRow};
pub use motion::{Goal, Pause};
pub use profile::{Profile, Routine};
pub use views::{ParseView, Stack};

use crate::Error;
use crate::build::{Program, SourceMap};
use crate::harness::Call;
use emu_machine::{Address, Machine, Stop};
use expression::{Condition, Place};
use interrupter::Interrupter;
use observations::Observations;
use timeline::{Edit, Timeline};

/// How far back the debugger looks to find the open calls and the parse.
const LOOKBACK: u64 = 300_000;

/// A breakpoint or a watch. Its number is its place in the list, from 1.
struct Trigger {
    /// As it is shown.
    description: String,
    cause: Cause,
    condition: Condition,
}

enum Cause {
    Reaching(Address),
    Changing(Place),
}

/// A guest that can be stepped forwards and back, and looked into.
pub struct Debugger<'a> {
    /// The labels and lines of its program.
    pub map: SourceMap<'a>,
    timeline: Timeline,
    /// One that has been deleted leaves a gap.
    triggers: Vec<Option<Trigger>>,
    /// They may be behind the timeline, but never ahead.
    observations: Observations,
    /// Where PARSE returns to, if it was called with no main program.
    exit: Option<Address>,
    /// The count of instructions that the run may not pass.
    pub limit: Option<u64>,
    interrupter: Interrupter,
}

impl<'a> Debugger<'a> {
    /// The machine's past begins here.
    pub fn new(program: &'a Program, mut machine: Box<dyn Machine>) -> Debugger<'a> {
        // The wall clock cannot be run again.
        machine.board_mut().ticks_allowed = None;
        let timeline = Timeline::new(machine);
        let observations = Observations::new(program, &timeline.now);
        Debugger {
            map: SourceMap::new(program),
            timeline,
            triggers: Vec::new(),
            observations,
            exit: None,
            limit: None,
            interrupter: Interrupter::default(),
        }
    }

    /// Begins at a direct call of PARSE on `text`. The first state is `START`, unless `table` names one.
    pub fn at_parse(
        program: &'a Program,
        mut machine: Box<dyn Machine>,
        text: &[u8],
        table: Option<&str>,
    ) -> Result<Debugger<'a>, Error> {
        Call::new(text).set_up(program, &mut *machine, table.map(|label| program.require(label)).transpose()?)?;
        let exit = Some(program.architecture.facts().parse.returns_to(&*machine));
        Ok(Debugger { exit, ..Debugger::new(program, machine) })
    }

    /// A command that runs the past again can take a long time. It calls this often, and gives up if that says so.
    pub fn stop_when(&mut self, should_stop: impl Fn() -> bool + 'static) {
        self.interrupter = Interrupter::new(should_stop);
    }

    /// The machine as it now is.
    pub fn machine(&self) -> &dyn Machine {
        &*self.timeline.now.machine
    }

    /// The halt or fault that the guest stands at, or the limit.
    pub fn end(&self) -> Option<Stop> {
        self.timeline.now.end.or(self.limit.filter(|&limit| self.count() >= limit).map(|_| Stop::InstructionLimit))
    }

    fn count(&self) -> u64 {
        self.timeline.now.count()
    }

    /// Queues keys for the guest.
    pub fn type_keys(&mut self, keys: &[u8]) {
        self.timeline.edit(Edit::Keys(keys.into()));
    }

    /// What has been printed since this was last called.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.timeline.fresh)
    }

    /// Brings the observations up to the present, by watching the recent past again.
    pub fn look_back(&mut self) {
        if self.observations.count == self.count() {
            return;
        }
        let mut moment = self.timeline.at(self.observations.count.max(self.count().saturating_sub(LOOKBACK)));
        if moment.count() != self.observations.count {
            self.observations = Observations::new(self.map.program, &moment);
        }
        while self.observations.count < self.count() {
            self.observations.step(self.map.program, &mut moment, &self.timeline.edits, &mut Vec::new());
        }
    }

    fn forget_observations(&mut self) {
        self.observations =
            Observations::new(self.map.program, &self.timeline.at(self.count().saturating_sub(LOOKBACK)));
    }

    fn triggers(&self) -> impl Iterator<Item = (usize, &Trigger)> {
        (1..).zip(&self.triggers).filter_map(|(number, trigger)| Some((number, trigger.as_ref()?)))
    }

    /// Whether there is a breakpoint at an address.
    pub fn has_breakpoint(&self, address: Address) -> bool {
        self.breakpoints().any(|(_, at)| at == address)
    }

    /// Each breakpoint's number and address.
    pub fn breakpoints(&self) -> impl Iterator<Item = (usize, Address)> {
        self.triggers().filter_map(
            |(number, trigger)| if let Cause::Reaching(at) = trigger.cause { Some((number, at)) } else { None },
        )
    }
}
