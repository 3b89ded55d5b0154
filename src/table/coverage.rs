//! Which of a program's transitions some parses took.

use super::Table;
use crate::Program;
use crate::atlas::Atlas;
use crate::trace::Trace;
use emu_machine::{Address, Machine};
use std::collections::BTreeSet;

pub(crate) struct Coverage {
    program: Program,
    /// Every state that could be reached in any of the parses.
    table: Option<Table>,
    taken: BTreeSet<Address>,
}

impl Coverage {
    /// The entry for a program in a list, which is added if it is new.
    pub(crate) fn of<'a>(program: &Program, all: &'a mut Vec<Coverage>) -> &'a mut Coverage {
        let index = all.iter().position(|each| each.program.image == program.image).unwrap_or_else(|| {
            all.push(Coverage { program: program.clone(), table: None, taken: BTreeSet::new() });
            all.len() - 1
        });
        &mut all[index]
    }

    pub(crate) fn add(&mut self, trace: &Trace, machine: &dyn Machine) {
        self.taken.extend(&trace.taken);
        let table = self.table.get_or_insert_with(|| Table { start: trace.start, states: Default::default() });
        if !table.states.contains_key(&trace.start) {
            table.extend(&Atlas::new(&self.program), machine, trace.start);
        }
    }

    /// A line for each transition never taken, and then the count.
    pub(crate) fn report(&self) -> Vec<String> {
        let (atlas, Some(table)) = (Atlas::new(&self.program), &self.table) else { return Vec::new() };
        let missed = table.transitions().filter(|(_, each)| !self.taken.contains(&each.address));
        let mut lines: Vec<String> = missed
            .map(|(state, each)| {
                format!(
                    "{}: never taken: {}: {}",
                    atlas.position(each.address),
                    atlas.name(state.address),
                    each.columns(&atlas, 0)
                )
            })
            .collect();
        let (all, position) = (table.transitions().count(), atlas.position(table.start));
        let file = position.rsplit_once(':').map_or(&*position, |(file, _)| file);
        lines.push(format!("{file}: {} of {all} transitions taken", all - lines.len()));
        lines
    }
}
