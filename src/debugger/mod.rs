//! The debugger, for either machine. It prints nothing; the prompt and the full-screen view show it.

mod calls;
mod commands;
mod expression;
mod insight;
mod memory;
mod motion;
mod profile;
mod show;
mod timeline;

pub(crate) use commands::{COMMANDS, Response};
pub(crate) use insight::{Insight, Registers, registers_of};
pub(crate) use motion::{Goal, Pause};

use crate::Program;
use crate::atlas::Atlas;
use crate::table::{Ending, Table};
use emu_machine::{Address, Machine, Stop};
use expression::{Condition, Place};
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

pub(crate) struct Debugger<'a> {
    pub(crate) atlas: Atlas<'a>,
    timeline: Timeline,
    /// One that has been deleted leaves a gap.
    triggers: Vec<Option<Trigger>>,
    /// It may be behind the timeline, but never ahead.
    insight: Insight,
    /// Where PARSE returns to, if it was called with no main program.
    pub(crate) exit: Option<Address>,
    /// The count of instructions that the run may not pass.
    pub(crate) limit: Option<u64>,
}

impl<'a> Debugger<'a> {
    /// The machine's past begins here.
    pub(crate) fn new(program: &'a Program, mut machine: Box<dyn Machine>) -> Debugger<'a> {
        // The wall clock cannot be run again.
        machine.board_mut().tick_ration = None;
        let timeline = Timeline::new(machine);
        let insight = Insight::new(program, &timeline.now);
        Debugger { atlas: Atlas::new(program), timeline, triggers: Vec::new(), insight, exit: None, limit: None }
    }

    pub(crate) fn machine(&self) -> &dyn Machine {
        &*self.timeline.now.machine
    }

    /// The halt or fault that the guest stands at, or the limit.
    pub(crate) fn end(&self) -> Option<Stop> {
        self.timeline.now.end.or(self.limit.filter(|&limit| self.count() >= limit).map(|_| Stop::InstructionLimit))
    }

    fn count(&self) -> u64 {
        self.timeline.now.count()
    }

    pub(crate) fn type_keys(&mut self, keys: &[u8]) {
        self.timeline.edit(Edit::Keys(keys.into()));
    }

    /// What has been printed since this was last called.
    pub(crate) fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.timeline.fresh)
    }

    /// Brings the insight up to the present, by watching the recent past again.
    pub(crate) fn look_back(&mut self) {
        if self.insight.count == self.count() {
            return;
        }
        let mut moment = self.timeline.at(self.insight.count.max(self.count().saturating_sub(LOOKBACK)));
        if moment.count() != self.insight.count {
            self.insight = Insight::new(self.atlas.program, &moment);
        }
        while self.insight.count < self.count() {
            self.insight.step(self.atlas.program, &mut moment, &self.timeline.edits, &mut Vec::new());
        }
    }

    /// The insight, which is only as fresh as the last `look_back`.
    pub(crate) fn insight(&self) -> &Insight {
        &self.insight
    }

    fn forget_insight(&mut self) {
        self.insight = Insight::new(self.atlas.program, &self.timeline.at(self.count().saturating_sub(LOOKBACK)));
    }

    /// The table that PARSE was last given, or else the one at `START` if there is one there.
    pub(crate) fn table(&self) -> Option<Table> {
        let read = |start| Table::read(&self.atlas, self.machine(), start);
        self.insight.tracer.as_ref().map(|tracer| read(tracer.trace.start)).or_else(|| {
            let is_table = |table: &Table| !matches!(table.states[&table.start].ending, Ending::Broken(_));
            self.atlas.program.symbol("PARSE").and(self.atlas.program.symbol("START")).map(read).filter(is_table)
        })
    }

    fn triggers(&self) -> impl Iterator<Item = (usize, &Trigger)> {
        (1..).zip(&self.triggers).filter_map(|(number, trigger)| Some((number, trigger.as_ref()?)))
    }

    /// Each breakpoint's number and address.
    pub(crate) fn breakpoints(&self) -> impl Iterator<Item = (usize, Address)> {
        self.triggers().filter_map(
            |(number, trigger)| if let Cause::Reaching(at) = trigger.cause { Some((number, at)) } else { None },
        )
    }
}
