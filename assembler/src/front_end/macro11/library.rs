//! Macro libraries, from which .MCALL takes definitions one at a time.

use super::body::{Nesting, defined_name};
use crate::language::Name;
use crate::source::{Files, Line, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Libraries {
    /// Each macro's lines, from .MACRO to the one before .ENDM.
    definitions: FxHashMap<Name, Arc<[Line]>>,
    has_system_macros: bool,
    /// The macros that have been looked for as files.
    searched: FxHashSet<Name>,
}

impl Libraries {
    /// A later library hides an earlier one, and all of them hide the system's.
    pub(super) fn add(&mut self, library: &Source) {
        self.definitions.extend(definitions(library));
    }

    /// Whether a library that is open, or the system's, has the macro.
    pub(super) fn has(&mut self, name: Name, files: &dyn Files) -> bool {
        if !std::mem::replace(&mut self.has_system_macros, true) {
            for (name, lines) in files.system_macros().iter().flat_map(definitions) {
                self.definitions.entry(name).or_insert(lines);
            }
        }
        self.definitions.contains_key(&name)
    }

    /// Looks for a macro in the libraries, and then in a file that has the macro's name.
    pub(super) fn find(&mut self, name: Name, files: &dyn Files, from: &str) -> Option<Arc<[Line]>> {
        if !self.has(name, files) && self.searched.insert(name) {
            let file = files.find(name.as_str(), from).ok()?;
            self.definitions.extend(definitions(&file).into_iter().filter(|found| found.0 == name));
        }
        self.definitions.get(&name).cloned()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = Name> {
        self.definitions.keys().copied()
    }
}

pub(super) fn mcall_help(name: Name) -> String {
    format!("for the library macro, put `.MCALL {name}` before its first use")
}

fn definitions(library: &Source) -> Vec<(Name, Arc<[Line]>)> {
    let mut found = Vec::new();
    let mut lines = library.lines.iter().enumerate();
    while let Some((first, line)) = lines.next() {
        if let Some(name) = defined_name(&line.text) {
            let mut nesting = Nesting::default();
            if let Some((last, _)) = lines.find(|(_, line)| nesting.is_closed_by(&line.text)) {
                found.push((name, library.lines[first..last].into()));
            }
        }
    }
    found
}
