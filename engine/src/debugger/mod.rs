//! The debugger, for either machine. A command gives an [`Answer`] as data, which a front end shows.

mod answers;
mod calls;
mod commands;
mod displays;
pub(crate) mod expression;
mod format;
mod interrupter;
mod listing;
mod memory;
mod motion;
mod observations;
mod profile;
mod timeline;
mod triggers;
mod users_code;
mod views;
mod waiting;

pub use answers::{Answer, CodeLine, HistoryEntry, ListedLine, Location, Position, RegisterLine, StopReport};
pub use commands::{COMMANDS, Command, Help, Response, SaveRequest, next_words, sequel};
pub use format::Form;
pub use memory::MemoryRow;
pub use motion::{Goal, Pause};
pub use profile::{Profile, Routine};
pub use views::{MemoryView, Stack};

use crate::Error;
use crate::build::{Program, SourceMap};
use crate::harness::Call;
use displays::Display;
use emu_machine::{Address, Machine, Stop};
use interrupter::Interrupter;
use listing::Listed;
use memory::Sequel;
use observations::Observations;
use timeline::{Edit, Timeline};
use triggers::{Cause, Trigger};

/// How far back the debugger looks to find the open calls and the parse.
const LOOKBACK: u64 = 300_000;

/// How far the guest has got.
#[derive(Clone, Copy)]
struct Progress {
    count: u64,
    busy_polls: u64,
}

impl Progress {
    fn of(machine: &dyn Machine) -> Progress {
        Progress { count: machine.board().clock.instructions, busy_polls: machine.board().busy_polls }
    }
}

/// A guest that can be stepped forwards and back, and looked into.
pub struct Debugger<'a> {
    /// The labels and lines of its program.
    pub map: SourceMap<'a>,
    timeline: Timeline,
    triggers: Vec<Trigger>,
    /// One that has been removed leaves a gap.
    displays: Vec<Option<Display>>,
    radix: Form,
    /// What a bare `list` and a bare `examine` go on from.
    listed: Option<Listed>,
    examined: Option<Sequel>,
    /// The loop that [`Goal::PastWait`] is to leave.
    waiting_loop: Vec<Address>,
    has_advised_on_waits: bool,
    command_began: Progress,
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
        program.check_actions(&mut *machine);
        let timeline = Timeline::new(machine);
        let observations = Observations::new(program, &timeline.now);
        Debugger {
            map: SourceMap::new(program),
            command_began: Progress::of(&*timeline.now.machine),
            timeline,
            triggers: Vec::new(),
            displays: Vec::new(),
            radix: Form::Octal,
            listed: None,
            examined: None,
            waiting_loop: Vec::new(),
            has_advised_on_waits: false,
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

    /// Calls less returns.
    fn depth(&mut self) -> i64 {
        self.up_to_date().observations.calls.depth
    }

    fn word_size(&self) -> u16 {
        self.map.architecture().facts().dialect.word_size()
    }
}
