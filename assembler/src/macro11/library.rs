//! Macro libraries, which are source files of definitions that .MCALL takes one at a time.

use super::macros::Nesting;
use crate::name::Name;
use crate::source::Line;
use crate::{Files, Source};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Libraries {
    /// Each macro's lines, from .MACRO to .ENDM.
    definitions: FxHashMap<Name, Arc<[Line]>>,
    has_system_macros: bool,
}

impl Libraries {
    /// A later library hides an earlier one, and all of them hide the system's.
    pub(super) fn add(&mut self, library: &Source) {
        self.definitions.extend(definitions(library));
    }

    pub(super) fn find(&mut self, name: Name, files: &dyn Files) -> Option<Arc<[Line]>> {
        if !std::mem::replace(&mut self.has_system_macros, true) {
            for (name, lines) in files.system_macros().iter().flat_map(definitions) {
                self.definitions.entry(name).or_insert(lines);
            }
        }
        self.definitions.get(&name).cloned()
    }
}

fn definitions(library: &Source) -> Vec<(Name, Arc<[Line]>)> {
    let mut found = Vec::new();
    let mut lines = library.lines.iter().enumerate();
    while let Some((first, line)) = lines.next() {
        if let Some(name) = super::macros::defined_name(&line.text) {
            let mut nesting = Nesting::default();
            if let Some((last, _)) = lines.find(|(_, line)| nesting.is_closed_by(&line.text)) {
                found.push((name, library.lines[first..=last].into()));
            }
        }
    }
    found
}
