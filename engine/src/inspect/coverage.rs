//! Which entries of a program's table some parses used.

use super::{Entry, TableView, Traces, TransitionView, parsers};
use crate::build::{Program, SourceMap};
use emu_machine::Machine;
use std::collections::{BTreeMap, BTreeSet};

/// The transitions of one program that have been taken so far.
pub struct Coverage {
    program: Program,
    /// The table of each parse, as far as it can be reached from that parse's first state.
    tables: Vec<TableView>,
    taken: BTreeSet<Entry>,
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
            all.push(Coverage {
                program: program.clone(),
                tables: Vec::new(),
                taken: BTreeSet::new(),
                is_incomplete: false,
            });
            all.len() - 1
        });
        &mut all[index]
    }

    pub(crate) fn add(&mut self, traces: &mut Traces, machine: &dyn Machine) {
        self.is_incomplete |= traces.is_incomplete();
        for trace in traces.take() {
            self.taken.extend(&trace.taken);
            if self.tables.iter().all(|table| table.start_address != trace.start) {
                let parser = parsers::read(&self.program, machine, trace.start);
                self.tables.push(parser.table(&SourceMap::new(&self.program), machine));
            }
        }
    }

    /// Gives nothing if PARSE was never called.
    pub fn report(&self) -> Option<CoverageReport> {
        let (map, start) = (SourceMap::new(&self.program), self.tables.first()?.start_address);
        // A subexpression that the linker added is not the user's to test.
        let file_at = |address| map.line(address).map(|line| &*line.file);
        let is_added = |file: &str| self.program.linked.iter().any(|added| added == file);
        let is_own = |at| file_at(at) == file_at(start) || !file_at(at).is_some_and(is_added);
        let states = self.tables.iter().flat_map(|table| &table.states);
        let all: BTreeMap<Entry, _> = states
            .flat_map(|state| state.transitions.iter().map(move |each| (each.name.entry(), (state, each))))
            .filter(|(entry, _)| is_own(entry.address))
            .collect();
        let missed = all.iter().filter(|(entry, _)| !self.taken.contains(entry));
        let missed = missed.map(|(entry, (state, each))| MissedTransition {
            position: map.position(entry.address),
            state: state.name.clone(),
            transition: (*each).clone(),
        });
        let position = map.position(start);
        let file = position.rsplit_once(':').map_or(&*position, |(file, _)| file).into();
        Some(CoverageReport {
            file,
            transitions: all.len(),
            missed: missed.collect(),
            is_incomplete: self.is_incomplete,
        })
    }
}
