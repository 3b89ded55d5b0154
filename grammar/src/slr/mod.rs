//! Simple LR(k) parsers (DeRemer 1970), and the extension to LR(1) that his section IV sketches.

mod action_table;
mod ambiguity;
mod characteristic;
mod conflicts;
mod contested;
mod explain;
mod look_ahead;
mod loops;
mod lr1;
mod parser;
mod run;
mod show;
mod table;
mod yacc;

pub use ambiguity::Ambiguity;
pub use characteristic::{Characteristic, State};
pub(crate) use contested::contested;
pub use look_ahead::{Choice, Need};
pub use parser::Counts;
pub(crate) use run::QUIET_TERMINALS;
pub use table::{Look, Read, Reduce, Table, Target};
pub use yacc::Settlement;

use crate::examples::Examples;
use crate::grammar::{Grammar, Symbol};
use crate::method::{self, Attempt, Construction};
use crate::read::Form;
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
    /// The simplest kind of parser that has no conflicts, or `None` if all have some.
    pub kind: Option<Kind>,
    /// Why a yacc file has a table although it has conflicts.
    pub settlement: Option<Settlement>,
    /// Declared precedences resolve some of the LALR(1) conflicts.
    pub uses_precedence: bool,
    /// The LALR(1) conflicts, whatever precedences are declared.
    pub lalr: Counts,
    /// Those that the declared precedences leave, which are the ones that Bison reports.
    pub remaining: Counts,
    /// The number of LR(1) states and their conflicts, if LR(1) was tried and the states were within the limit.
    pub lr1: Option<(usize, Counts)>,
    /// Where the table may not do what the grammar's writer expects.
    pub warnings: Vec<String>,
    /// Why a yacc file has no table.
    refusal: Option<String>,
    /// The LALR(1) parser, with the precedences applied and the remaining conflicts still in it.
    with_precedences: Parser,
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

    /// Sets `kind`, and gives the parser that accepts the grammar's whole language, or else the one that came nearest.
    fn choose(&mut self, grammar: &Grammar, contexts: &Contexts) -> Parser {
        if let Some(k) = self.slr_k() {
            self.kind = Some(Kind::Simple(k));
            let mut simple = Parser::simple(grammar, &self.machine, &self.follow);
            simple.look_further(&self.needs);
            return simple;
        }
        let mut mixed = self.with_precedences.clone();
        let k = mixed.look_further(&self.needs);
        if mixed.counts().is_none() {
            self.kind = Some(if k == 0 { Kind::Lalr } else { Kind::Mixed(k) });
            return mixed;
        }
        let Some(mut split) = contexts.split(&self.machine) else { return self.with_precedences.clone() };
        self.lr1 = Some((split.0.len(), split.counts()));
        split.look_further(&self.needs);
        self.kind = split.counts().is_none().then_some(Kind::Split);
        split
    }

    fn has_table(&self) -> bool {
        self.kind.is_some() || self.settlement.is_some()
    }

    fn summary(&self, most_look_ahead: usize) -> String {
        let states = format!("{}, {} inadequate", counted(self.machine.len(), "state"), self.needs.len());
        let precedences = if self.uses_precedence { " with its declared precedences" } else { "" };
        let conflicts = format!("LALR(1) conflicts{precedences}: {}", self.remaining);
        match (self.kind, self.settlement, &self.refusal) {
            (Some(kind), ..) => {
                let split = self.lr1.map(|(count, _)| format!(", split into {count}")).unwrap_or_default();
                format!("{kind}{precedences}; {states}{split}")
            }
            (_, Some(Settlement::Expected), _) => format!("{conflicts}, as %expect says; {states}"),
            (_, Some(Settlement::Unexpected), _) => format!("{conflicts}; {states}"),
            (.., Some(refusal)) => format!("{refusal}; {states}; {conflicts}"),
            _ => {
                let beyond = if self.lr1.is_some() { "LR(1)" } else { "LALR(1)" };
                format!("not SLR(k) for k up to {most_look_ahead}, nor {beyond}; {states}; {conflicts}")
            }
        }
    }
}

impl Attempt {
    /// What the slr method found, if this is an attempt of that method.
    pub fn slr(&self) -> Option<&Analysis> {
        if let Construction::Slr(analysis) = &self.construction { Some(analysis) } else { None }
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
    let contexts = Contexts::new(grammar, sets, &machine);
    let mut with_precedences = contexts.merged(&machine);
    let (lalr, uses_precedence) = (with_precedences.counts(), with_precedences.resolve_by_precedence(grammar));
    let is_bound = uses_precedence || yacc::asks_for_yacc(grammar);
    let needs = LookAheadSearch::new(grammar, sets, &machine).needs(&follow, most_look_ahead, !is_bound);
    let mut analysis = Analysis {
        machine,
        needs,
        kind: None,
        settlement: None,
        uses_precedence,
        lalr,
        remaining: with_precedences.counts(),
        lr1: None,
        warnings: Vec::new(),
        refusal: None,
        with_precedences,
        follow,
    };
    let is_yacc = grammar.form() == Form::Yacc;
    let cycle = examples.cycle();
    let exact = (!is_bound).then(|| analysis.choose(grammar, &contexts));
    analysis.kind = analysis.kind.filter(|_| cycle.is_none());
    let exact = exact.filter(|_| analysis.kind.is_some() || !is_yacc);
    let is_exact = exact.is_some();
    let mut parser = exact.unwrap_or_else(|| analysis.as_yacc(grammar, &contexts));

    let (mut conflicts, unexplained) = match analysis.kind {
        Some(_) => explain::needs(grammar, &analysis, &examples),
        None => explain::unresolved(grammar, &analysis, &parser, &examples),
    };
    conflicts.splice(0..0, cycle);
    if !is_exact && analysis.has_table() {
        analysis.make_deterministic(grammar, sets, &mut parser);
    } else if is_exact && is_yacc && !analysis.remaining.is_none() {
        analysis.warn_that_yacc_differs();
    }
    let table = analysis.has_table().then(|| method::Table::Slr(Table::new(grammar, &analysis, &parser)));
    let summary = analysis.summary(most_look_ahead);
    Attempt { table, summary, conflicts, unexplained, construction: Construction::Slr(analysis.into()) }
}
