//! Warnings for a file in plain BNF whose writer may have meant something else.
//!
//! Any word is a terminal in BNF, so a misreading is never an error. These checks look for what only a person who
//! meant another notation would write, and keep quiet about what a grammar for brackets and stars needs.

mod ebnf;
mod layout;
mod names;
mod terminals;

use super::raw_grammar::{Alternative, Kind, Mention, RawGrammar};
use crate::fault::{Fault, Span};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_WARNINGS: usize = 20;

/// A grammar, as the checks need it.
struct Suspect<'a> {
    text: &'a str,
    /// The alternatives of each rule, as they were written together.
    rules: Vec<&'a [Alternative]>,
    /// The names that have rules or patterns.
    defined: FxHashSet<&'a str>,
    /// How many times each terminal without quotes is written.
    uses: FxHashMap<&'a str, usize>,
}

impl<'a> Suspect<'a> {
    fn is_bare_terminal(&self, mention: &Mention) -> bool {
        mention.kind == Kind::Bare && !self.defined.contains(&*mention.name)
    }

    fn alternatives(&self) -> impl Iterator<Item = &'a Alternative> + use<'a, '_> {
        self.rules.iter().copied().flatten()
    }

    /// Whether this is the name of a rule, with or without its angle brackets.
    fn has_rule(&self, name: &str) -> bool {
        self.defined.contains(name) || self.defined.contains(&*format!("<{name}>"))
    }
}

/// The warning for `||`, in BNF or EBNF.
pub(super) fn double_bar(span: Span) -> Fault {
    let cure = "quote it if it is a terminal, or else write `| ε |`";
    Fault::warning(span, format!("`||` is read as two bars with an empty alternative between them; {cure}"))
}

/// `tokens` are the names that have patterns. `is_declared` says that the user has named the form, so that the file is known not to be EBNF.
pub(super) fn warnings(text: &str, raw: &RawGrammar, tokens: &[&str], is_declared: bool) -> Vec<Fault> {
    let rules = raw.alternatives.chunk_by(|first, second| first.left.span == second.left.span).collect();
    let mut suspect = Suspect {
        text,
        rules,
        defined: raw.defined().chain(tokens.iter().copied()).collect(),
        uses: FxHashMap::default(),
    };
    for mention in raw.mentions() {
        if suspect.is_bare_terminal(mention) {
            *suspect.uses.entry(&mention.name).or_default() += 1;
        }
    }
    let (ebnf, mut faults) = (ebnf::warning(&suspect), terminals::comments(&suspect));
    faults.extend(terminals::shorthands(&suspect));
    faults.extend(layout::warnings(&suspect));
    faults.extend(names::without_rules(&suspect));
    // In EBNF, `item*` and `(a` are not symbols that lack their blanks.
    if ebnf.is_none() || is_declared {
        faults.extend(terminals::unspaced(&suspect));
    }
    faults.extend(ebnf.into_iter().chain(terminals::terminator(&suspect)).filter(|_| !is_declared));
    faults
}
