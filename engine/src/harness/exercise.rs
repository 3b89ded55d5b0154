//! What a test script sets before each case, and what it asks afterwards.

use super::Harness;
use crate::build::Program;
use emu_machine::{Address, Machine, Stop};
use std::sync::Arc;

/// A change that the host makes to registers or memory.
pub(super) type Edit = Arc<dyn Fn(&mut dyn Machine) + Send + Sync>;

impl Harness {
    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    /// Sets the limit on instructions, or the usual one, but allows `at_least` that many.
    pub(crate) fn allow(&mut self, limit: Option<u64>, at_least: Option<u64>) {
        (self.limit, self.least_limit) = (limit, at_least.map_or(0, |count| count + 1));
    }

    /// Changes the machine, in a way that outlasts a fresh start until [`Harness::forget_edits`].
    pub(crate) fn edit(&mut self, edit: impl Fn(&mut dyn Machine) + Send + Sync + 'static) {
        edit(&mut *self.machine);
        self.edits.push(Arc::new(edit));
    }

    pub(crate) fn forget_edits(&mut self) {
        self.edits.clear();
    }

    pub(super) fn redo_edits(&mut self) {
        self.edits.iter().for_each(|edit| edit(&mut *self.machine));
    }

    /// How many instructions the latest line, run or call took.
    pub(crate) fn instructions(&self) -> u64 {
        self.machine.board().clock.since(self.began).instructions
    }

    pub(crate) fn has_reached_limit(&self) -> bool {
        self.last_stop == Some(Stop::InstructionLimit)
    }

    /// The report, if the program has just halted by running off the end of its code.
    pub fn ran_off_the_end(&self) -> Option<String> {
        self.program.ran_off_the_end(self.last_stop?, &*self.machine)
    }

    /// The first state and the text of the latest call of PARSE.
    pub(crate) fn last_arguments(&self) -> Option<(Address, Address)> {
        self.last_arguments
    }

    /// Whether the latest text went through the teletype.
    pub(crate) fn has_typed(&self) -> bool {
        self.last_stop != Some(Stop::Breakpoint)
    }
}
