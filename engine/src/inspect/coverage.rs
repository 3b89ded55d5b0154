//! Which of a program's transitions some parses took.

use super::table::Table;
use super::{Traces, TransitionView};
use crate::build::{Program, SourceMap};
use emu_machine::{Address, Machine};
use std::collections::BTreeSet;

/// The transitions of one program that have been taken so far.
pub struct Coverage {
    program: Program,
    /// Every state that could be reached in any of the parses.
    table: Option<Table>,
    taken: BTreeSet<Address>,
    is_incomplete: bool,
}

/// How much of one program's table was used.
pub struct CoverageReport {
    /// The file that the table is in.
    pub file: String,
    /// How many transitions it has.
    pub transitions: usize,
    /// Those that were never taken.
    pub missed: Vec<MissedTransition>,
    /// Some line made more attempts than a trace keeps, so it may have taken some of those.
    pub is_incomplete: bool,
}

/// A transition that no parse took.
pub struct MissedTransition {
    /// Its file and line.
    pub position: String,
    /// The name of its state.
    pub state: String,
    /// The transition itself.
    pub transition: TransitionView,
}

impl Coverage {
    /// The entry for a program in a list, which is added if it is new.
    pub(crate) fn of<'a>(program: &Program, all: &'a mut Vec<Coverage>) -> &'a mut Coverage {
        let index = all.iter().position(|each| each.program.image == program.image).unwrap_or_else(|| {
            all.push(Coverage { program: program.clone(), table: None, taken: BTreeSet::new(), is_incomplete: false });
            all.len() - 1
        });
        &mut all[index]
    }

    pub(crate) fn add(&mut self, traces: &mut Traces, machine: &dyn Machine) {
        self.is_incomplete |= traces.is_incomplete();
        for trace in traces.take() {
            self.taken.extend(&trace.taken);
            let table = self.table.get_or_insert_with(|| Table { start: trace.start, states: Default::default() });
            if !table.states.contains_key(&trace.start) {
                table.extend(&SourceMap::new(&self.program), machine, trace.start);
            }
        }
    }

    /// Gives nothing if PARSE was never called.
    pub fn report(&self) -> Option<CoverageReport> {
        let (map, table) = (SourceMap::new(&self.program), self.table.as_ref()?);
        // A subexpression that the linker added is not the user's to test.
        let file_at = |address| map.line(address).map(|line| &*line.file);
        let is_added = |file: &str| self.program.linked.iter().any(|added| added == file);
        let is_own = |at| file_at(at) == file_at(table.start) || !file_at(at).is_some_and(is_added);
        let own = || table.transitions().filter(|(_, each)| is_own(each.address));
        let missed = own().filter(|(_, each)| !self.taken.contains(&each.address));
        let missed = missed.map(|(state, each)| MissedTransition {
            position: map.position(each.address),
            state: map.name(state.address),
            transition: each.view(&map, None),
        });
        let position = map.position(table.start);
        let file = position.rsplit_once(':').map_or(&*position, |(file, _)| file).into();
        Some(CoverageReport {
            file,
            transitions: own().count(),
            missed: missed.collect(),
            is_incomplete: self.is_incomplete,
        })
    }
}
