//! How a module spells its names, so that the user can be told when two spellings become one name.

use super::cross_reference::{NameClass, Usage};
use crate::diagnostic::{Diagnostics, NO_LETTER, Problem, Span};
use crate::language::{Dialect, Name};
use crate::source::Line;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// More warnings than this could push the errors out of those that are shown.
const MAX_WARNINGS: usize = 50;

/// One way of writing a name, and where it is written.
#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    pub(crate) name: Name,
    pub(crate) line: Line,
    pub(crate) is_defined: bool,
    /// An error has already shown it.
    is_reported: bool,
}

impl Spelling {
    pub(crate) fn new(name: Name, line: &Line) -> Spelling {
        Spelling { name, line: line.clone(), is_defined: false, is_reported: false }
    }

    /// Where it stands in its line.
    pub(crate) fn span(&self, dialect: Dialect) -> Span {
        let (text, wanted) = (self.line.text.to_ascii_uppercase(), self.name.spelling());
        let is_edge = |at: usize| text.as_bytes().get(at).is_none_or(|&byte| !dialect.is_name_character(byte));
        let mut starts = text.match_indices(wanted).map(|(start, _)| start);
        let start = starts.find(|&start| is_edge(start.wrapping_sub(1)) && is_edge(start + wanted.len()));
        start.map_or(0..text.len(), |start| start..start + wanted.len())
    }

    /// Adds to the error for a second definition, which is spelt as `other`.
    pub(crate) fn add_to(&self, problem: Problem, other: Name, dialect: Dialect) -> Problem {
        let message = format!("{}: {}", problem.message, self.explain(other, dialect));
        Problem { message, ..problem }.help(self.advice())
    }

    /// Says that `other` is the same name as this one, and why.
    fn explain(&self, other: Name, dialect: Dialect) -> String {
        let [this, other] = [self.name.whole(), other.whole()];
        format!("`{other}` and `{this}` are the same name, because {}", dialect.name_rule())
    }

    /// Where this spelling is, and what to do about another of the same name.
    fn advice(&self) -> String {
        format!(
            "`{}` is at {}; if they are meant to be different names, rename one or give --long-names",
            self.name.whole(),
            self.line.users_position()
        )
    }

    /// Warns, at `other`, that it is the same name as this one.
    pub(crate) fn warn_of(&self, other: &Spelling, dialect: Dialect, diagnostics: &mut Diagnostics) {
        let problem = Problem::new(NO_LETTER, other.span(dialect), self.explain(other.name, dialect));
        diagnostics.add(&other.line, problem.help(self.advice()).warning());
    }
}

/// The spellings of the names that are long enough to have more than one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spellings {
    /// Each at its first definition, or else at its first use.
    all: Vec<(NameClass, Spelling)>,
    /// Where each spelling is in `all`.
    by_spelling: FxHashMap<(NameClass, Name), usize>,
    /// Where each name's main spelling is: the first to be defined, or else the first to be used.
    by_name: FxHashMap<(NameClass, Name), usize>,
    /// Pairs that are one name only in a part of the module, such as one macro, by the line of the second.
    local_pairs: FxHashMap<(String, Name), [Spelling; 2]>,
}

impl Spellings {
    pub(crate) fn note(&mut self, class: NameClass, name: Name, usage: Usage, line: &Line) {
        let is_defined = usage == Usage::Defined;
        let here = || (class, Spelling { is_defined, ..Spelling::new(name, line) });
        let index = match self.by_spelling.entry((class, name.whole())) {
            Entry::Occupied(known) if !is_defined || self.all[*known.get()].1.is_defined => return,
            Entry::Occupied(known) => {
                self.all[*known.get()] = here();
                *known.get()
            }
            Entry::Vacant(new) => {
                self.all.push(here());
                *new.insert(self.all.len() - 1)
            }
        };
        let main = self.by_name.entry((class, name)).or_insert(index);
        if is_defined && !self.all[*main].1.is_defined {
            *main = index;
        }
    }

    /// Notes two spellings of one name that are not both in the module's own tables.
    pub(crate) fn note_pair(&mut self, first: Spelling, second: Spelling) {
        if first.name.whole() != second.name.whole() {
            self.local_pairs.entry((second.line.position(), second.name.whole())).or_insert([first, second]);
        }
    }

    /// A name's main spelling.
    pub(crate) fn of(&self, class: NameClass, name: Name) -> Option<&Spelling> {
        self.by_name.get(&(class, name)).map(|&index| &self.all[index].1)
    }

    /// The main spelling of a symbol, if `name` is spelt differently. The caller is to report that.
    pub(crate) fn take_other(&mut self, name: Name) -> Option<&Spelling> {
        let &index = self.by_spelling.get(&(NameClass::Symbol, name.whole()))?;
        self.all[index].1.is_reported = true;
        self.of(NameClass::Symbol, name).filter(|main| main.name.whole() != name.whole())
    }

    /// Gives one warning for each spelling that is not the main one of its name.
    pub(crate) fn warn(&self, dialect: Dialect, diagnostics: &mut Diagnostics) {
        let in_module = self.all.iter().filter(|(_, other)| !other.is_reported).filter_map(|(class, other)| {
            self.of(*class, other.name).filter(|main| main.name.whole() != other.name.whole()).map(|main| [main, other])
        });
        let mut pairs: Vec<_> = in_module.chain(self.local_pairs.values().map(<[_; 2]>::each_ref)).collect();
        pairs.sort_by_key(|[_, other]| (&other.line.file, other.line.number, other.name.whole()));
        pairs.iter().take(MAX_WARNINGS).for_each(|[main, other]| main.warn_of(other, dialect, diagnostics));
        if let Some([_, next]) = pairs.get(MAX_WARNINGS) {
            let message = format!("more spellings that share a name are not shown: {}", pairs.len() - MAX_WARNINGS);
            diagnostics.add(&next.line, Problem::new(NO_LETTER, next.span(dialect), message).warning());
        }
    }
}
