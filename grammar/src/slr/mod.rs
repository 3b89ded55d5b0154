//! Simple LR(k) parsers (DeRemer 1970), and the extension to LR(1) that his section IV sketches.

mod characteristic;
mod explain;
mod look_ahead;
mod lr1;
mod parser;
mod show;
mod table;

pub use characteristic::{Characteristic, State};
pub use look_ahead::{Choice, Need};
pub use parser::Counts;
pub use table::{Look, Read, Reduce, Table, Target};

use crate::examples::Examples;
use crate::grammar::{Grammar, Symbol};
use crate::method::{self, Attempt, Construction};
use crate::sets::{Bits, Sets, members};
use crate::text::counted;
use characteristic::MOST_STATES;
use look_ahead::LookAheadSearch;
use lr1::Contexts;
use parser::Parser;
use std::collections::BTreeMap;
use std::fmt;

/// The simplest kind of parser that works for a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// SLR(k), which for 0 is LR(0).
    Simple(usize),
    /// LALR(1).
    Lalr,
    /// Each state is either LALR(1) or SLR(k), with k at most this.
    Mixed(usize),
    /// LR(1), with the machine's states split.
    Split,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::Simple(0) => f.write_str("LR(0)"),
            Kind::Simple(k) => write!(f, "SLR({k})"),
            Kind::Lalr => f.write_str("LALR(1)"),
            Kind::Mixed(k) => write!(f, "LALR(1) and SLR({k})"),
            Kind::Split => f.write_str("LR(1)"),
        }
    }
}

/// A grammar's characteristic machine, and what its inadequate states need.
pub struct Analysis {
    /// The LR(0) machine.
    pub machine: Characteristic,
    /// How far each inadequate state must look ahead.
    pub needs: BTreeMap<State, Need>,
    /// The simplest kind of parser that works, or `None` if none does.
    pub kind: Option<Kind>,
    /// That parser works only because declared precedences resolve its conflicts.
    pub uses_precedence: bool,
    /// The LALR(1) conflicts, whatever precedences are declared.
    pub lalr: Counts,
    /// The number of LR(1) states and their conflicts, if LR(1) was tried and the states were within the limit.
    pub lr1: Option<(usize, Counts)>,
    follow: Vec<Bits>,
}

impl Analysis {
    /// The least k for which the grammar is SLR(k), if one was found.
    pub fn slr_k(&self) -> Option<usize> {
        self.needs.values().try_fold(0, |most, need| Some(need.k()?.max(most)))
    }

    /// F(A): the terminals that can follow a nonterminal.
    pub fn follow(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        members(&self.follow[symbol.index()])
    }

    /// The simple k-look-ahead set of each choice in a state, unless one has over 10,000 strings.
    pub fn look_ahead_sets(
        &self,
        grammar: &Grammar,
        state: State,
        k: usize,
    ) -> Option<Vec<(Choice, Vec<Vec<Symbol>>)>> {
        LookAheadSearch::new(grammar, &Sets::of(grammar), &self.machine).strings(state, k)
    }

    /// Sets `kind`, and gives the parser that works, or else the one that came nearest.
    fn choose(&mut self, grammar: &Grammar, sets: &Sets) -> Parser {
        let contexts = Contexts::new(grammar, sets, &self.machine);
        let mut lalr = contexts.merged();
        self.lalr = lalr.counts();
        if let Some(k) = self.slr_k() {
            self.kind = Some(Kind::Simple(k));
            let mut simple = Parser::simple(grammar, &self.machine, &self.follow);
            simple.look_further(&self.needs);
            return simple;
        }
        let mut mixed = lalr.clone();
        let k = mixed.look_further(&self.needs);
        if mixed.counts().is_none() {
            self.kind = Some(if k == 0 { Kind::Lalr } else { Kind::Mixed(k) });
            return mixed;
        }
        self.uses_precedence = lalr.resolve_by_precedence(grammar);
        if lalr.counts().is_none() {
            self.kind = Some(Kind::Lalr);
            return lalr;
        }
        let Some(mut split) = contexts.split() else { return lalr };
        self.lr1 = Some((split.0.len(), split.counts()));
        self.uses_precedence = split.resolve_by_precedence(grammar);
        split.look_further(&self.needs);
        self.kind = split.counts().is_none().then_some(Kind::Split);
        split
    }
}

pub(crate) fn attempt(grammar: &Grammar, sets: &Sets, most_look_ahead: usize) -> Attempt {
    let Ok(machine) = Characteristic::of(grammar) else {
        return Attempt::refused(
            format!("the LR(0) machine would exceed the limit of {MOST_STATES} states"),
            Vec::new(),
            Construction::None,
        );
    };
    let (follow, examples) = (sets.follow(grammar), Examples::new(grammar, sets));
    let mut search = LookAheadSearch::new(grammar, sets, &machine);
    let needs = machine.inadequate().map(|state| (state, search.need(state, &follow, most_look_ahead))).collect();
    let mut analysis =
        Analysis { machine, needs, kind: None, uses_precedence: false, lalr: Counts::default(), lr1: None, follow };
    let parser = analysis.choose(grammar, sets);
    let cycle = examples.cycle();
    analysis.kind = analysis.kind.filter(|_| cycle.is_none());

    let (mut conflicts, unexplained) = match analysis.kind {
        Some(_) => explain::needs(grammar, &analysis, &examples),
        None => explain::unresolved(grammar, &analysis, &parser, &examples),
    };
    conflicts.splice(0..0, cycle);
    let states = format!("{}, {} inadequate", counted(analysis.machine.len(), "state"), analysis.needs.len());
    let summary = match (analysis.kind, analysis.lr1) {
        (Some(kind), lr1) => {
            let settled = if analysis.uses_precedence { " with its declared precedences" } else { "" };
            format!(
                "{kind}{settled}; {states}{}",
                lr1.map(|(count, _)| format!(", split into {count}")).unwrap_or_default()
            )
        }
        (None, lr1) => {
            let beyond = if lr1.is_some() { "nor LR(1)".into() } else { "nor LALR(1)".to_string() };
            format!(
                "not SLR(k) for k up to {most_look_ahead}, {beyond}; {states}; LALR(1) conflicts: {}",
                analysis.lalr
            )
        }
    };
    let table = analysis.kind.map(|_| method::Table::Slr(Table::new(grammar, &analysis, &parser)));
    Attempt { table, summary, conflicts, unexplained, construction: Construction::Slr(analysis.into()) }
}
