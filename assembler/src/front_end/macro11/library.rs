//! Macro libraries, from which .MCALL takes definitions one at a time.

use super::body::{Nesting, defined_name};
use crate::language::{Name, NameLength};
use crate::source::{Files, Line, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Libraries {
    name_length: NameLength,
    /// Each macro's lines, from .MACRO to the one before .ENDM.
    definitions: FxHashMap<Name, Arc<[Line]>>,
    has_system_macros: bool,
    /// The macros that have been looked for as files.
    searched: FxHashSet<Name>,
}

impl Libraries {
    pub(super) fn new(name_length: NameLength) -> Libraries {
        Libraries { name_length, ..Libraries::default() }
    }

    /// A later library hides an earlier one, and all of them hide the system's.
    pub(super) fn add(&mut self, library: &Source) {
        self.definitions.extend(definitions(library, self.name_length));
    }

    /// Whether a library that is open, or the system's, has the macro.
    pub(super) fn has(&mut self, name: Name, files: &dyn Files) -> bool {
        if !std::mem::replace(&mut self.has_system_macros, true) {
            for (name, lines) in files.system_macros().iter().flat_map(|library| definitions(library, self.name_length))
            {
                self.definitions.entry(name).or_insert(lines);
            }
        }
        self.get(name).is_some()
    }

    fn get(&self, name: Name) -> Option<&Arc<[Line]>> {
        self.definitions.get(&name).or_else(|| {
            let may_be_respelt = self.name_length == NameLength::Long && name.has_point();
            let others = may_be_respelt.then_some(&self.definitions)?.iter();
            let alike = others.filter(|(other, _)| is_abbreviation(name, **other) || is_abbreviation(**other, name));
            alike.min_by_key(|(other, _)| **other).map(|(_, lines)| lines)
        })
    }

    /// Looks for a macro in the libraries, and then in a file that has the macro's name.
    pub(super) fn find(&mut self, name: Name, files: &dyn Files, from: &str) -> Option<Arc<[Line]>> {
        if !self.has(name, files) && self.searched.insert(name) {
            let file = files.find(name.text(), from).ok()?;
            self.definitions.extend(definitions(&file, self.name_length).into_iter().filter(|found| found.0 == name));
        }
        self.get(name).cloned()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = Name> {
        self.definitions.keys().copied()
    }
}

/// Whether `name` is `full`, the name of a system macro, with some or none of its uncounted characters left off.
/// Programs of the time write both `.TTYOU` and `.TTYOUT`.
pub(super) fn is_abbreviation(name: Name, full: Name) -> bool {
    name.has_point() && name.short() == full.short() && full.spelling().starts_with(name.spelling())
}

pub(super) fn mcall_help(name: Name) -> String {
    format!("for the library macro, put `.MCALL {}` before its first use", name.whole())
}

fn definitions(library: &Source, length: NameLength) -> Vec<(Name, Arc<[Line]>)> {
    let mut found = Vec::new();
    let mut lines = library.lines.iter().enumerate();
    while let Some((first, line)) = lines.next() {
        if let Some(name) = defined_name(&line.text, length) {
            let mut nesting = Nesting::default();
            if let Some((last, _)) = lines.find(|(_, line)| nesting.is_closed_by(&line.text)) {
                found.push((name, library.lines[first..last].into()));
            }
        }
    }
    found
}
