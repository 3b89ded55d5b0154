//! Run-time checks: the mistakes that are named where a guest makes them. docs/checks.md describes each.

mod action;
mod action_report;
mod code_map;
mod stray;
mod vector;

use super::fault_report::Mistake;
use crate::build::Program;
use action::{ActionCheck, Actions};
use code_map::CodeMap;
use emu_machine::{Address, Arrival, Cause, Checkpoint, Checks, Fault, Machine, Stop};
use std::sync::Arc;
use stray::StrayCheck;

pub(super) use stray::StrayHalt;

/// The highest code of a type in PARSE's tables.
const LAST_TYPE: u16 = 0o14;

#[derive(Clone)]
struct Checker {
    code: Arc<CodeMap>,
    stray: StrayCheck,
    /// A program that is only run may treat PARSE as it likes.
    action: Option<ActionCheck>,
}

impl std::fmt::Debug for Checker {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Checker").finish_non_exhaustive()
    }
}

impl Checks for Checker {
    fn checkpoints(&self) -> Vec<Address> {
        let actions = self.action.iter().flat_map(ActionCheck::checkpoints);
        self.code.outside().chain(self.code.ends()).chain(actions).collect()
    }

    fn passes(&mut self, machine: &dyn Machine, arrival: Arrival, changes: &mut Vec<Checkpoint>) -> bool {
        let code = &*self.code;
        let keeps_convention = self.action.as_mut().is_none_or(|check| check.passes(code, machine, arrival, changes));
        keeps_convention && self.stray.passes(code, machine, arrival, changes)
    }

    fn snapshot(&self) -> Box<dyn Checks> {
        Box::new(self.clone())
    }
}

impl Program {
    /// Has a machine report where control leaves the program's code. Nothing says where the code of a tape is, so a
    /// program with one is not checked.
    pub(super) fn check_control(&self, machine: &mut dyn Machine) {
        if !self.has_tapes && !self.symbols.lines.is_empty() {
            let code = Arc::new(CodeMap::new(self));
            machine.install_checks(Box::new(Checker { code, stray: StrayCheck::default(), action: None }));
        }
    }

    /// Has a machine that is being checked also report an action routine that breaks PARSE's convention.
    pub(crate) fn check_actions(&self, machine: &mut dyn Machine) {
        let Some(checker) = machine.board().checks::<Checker>().filter(|checker| checker.action.is_none()) else {
            return;
        };
        if let Some(actions) = Actions::find(&checker.code) {
            let checker = Checker { action: Some(ActionCheck::new(actions)), ..checker.clone() };
            machine.install_checks(Box::new(checker));
        }
    }

    /// Whether all its code, if it has any, is there for PARSE to call.
    pub(super) fn is_only_a_table(&self) -> bool {
        let code = CodeMap::new(self);
        let has_table = self.symbol("START").is_some_and(|start| code.is_data(start) && code.word(start) <= LAST_TYPE)
            || self.symbol("OPEN.").is_some();
        has_table && self.default_start.is_none_or(|start| code.labels_in_data().any(|(_, label)| label == start))
    }

    /// What the checks know of why a guest went wrong. `seen` is what is known without them.
    pub(super) fn trace_back(&self, stop: Stop, seen: Mistake, machine: &dyn Machine) -> Mistake {
        let Some(Checker { code, stray, action }) = machine.board().checks() else { return seen };
        let is_theirs = matches!(stop, Stop::Fault(Fault { cause: Cause::FailedCheck, .. }));
        if let Some(breach) = action.as_ref().filter(|_| is_theirs).and_then(|action| action.report(code, machine)) {
            return breach;
        }
        let mut mistake = match stray.report(code, seen.at) {
            Some(origin) if is_theirs || matches!(stop, Stop::Halt(_)) => origin,
            Some(origin) => origin.with_note(format!("and then, at {}: {}", seen.at, seen.cause)),
            None => seen,
        };
        if let Stop::Fault(Fault { cause: Cause::Interrupt(vector) | Cause::Trap { vector, .. }, .. }) = stop
            && let Some(moved) = vector::relocated(code, vector)
        {
            mistake = moved.with_note(format!("it stopped at {}: {}", self.place(mistake.at), mistake.cause));
        }
        mistake.notes.extend(stray.note(code, mistake.at));
        mistake.notes.extend(action.as_ref().and_then(|action| action.note(code)));
        mistake
    }

    /// What is wrong with a halt at this address, if no HALT was written there.
    pub(super) fn stray_halt(&self, at: Address, machine: &dyn Machine) -> Option<StrayHalt> {
        let checker = machine.board().checks::<Checker>()?;
        checker.stray.judge_halt(&checker.code, at)
    }

    /// Warnings of vectors that have been moved, where the run would not show it because an executive has its own.
    pub(super) fn hidden_vectors(&self, machine: &dyn Machine) -> Vec<Mistake> {
        machine.board().checks::<Checker>().map_or_else(Vec::new, |checker| vector::hidden(&checker.code))
    }
}
