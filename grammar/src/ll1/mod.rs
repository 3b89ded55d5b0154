//! LL(1): the predictive parser of the textbooks, which builds a leftmost derivation with one terminal of look-ahead.

mod conflicts;
mod explain;
mod parser;
mod show;

pub use parser::Decision;
pub(crate) use parser::Pending;
pub use show::with_short_names;

use crate::examples::{Examples, MOST_EXPLAINED};
use crate::grammar::{Action, Grammar, ProductionNumber, Step, Symbol};
use crate::method::{self, Attempt, Construction};
use crate::sets::{Bits, Sets, members};
use crate::text::counted;
use std::collections::{BTreeMap, BTreeSet};

/// The terminals for which one production is chosen.
#[derive(Clone, Debug, Default)]
struct Prediction {
    /// FIRST of its right side.
    first: Bits,
    /// Those, and FOLLOW of its left side if the right side can be empty.
    all: Bits,
    is_nullable: bool,
}

/// The predict set of every production. They make up the table, even if it has conflicts.
#[derive(Clone, Debug)]
pub struct Analysis {
    predictions: Vec<Prediction>,
}

/// A row of the table: for each terminal that has any, the productions to expand by. More than one is a conflict.
pub type Row = BTreeMap<Symbol, Vec<ProductionNumber>>;

impl Analysis {
    fn of(grammar: &Grammar, sets: &Sets) -> Analysis {
        let follow = sets.follow(grammar);
        let mut predictions = vec![Prediction::default(); grammar.productions.len()];
        for (number, production) in grammar.useful_productions() {
            let mut first = Bits::with_capacity(grammar.terminal_count);
            let is_nullable = sets.add_first(&production.right, &mut first);
            let all = if is_nullable { &first | &follow[production.left.index()] } else { first.clone() };
            predictions[number.index()] = Prediction { first, all, is_nullable };
        }
        Analysis { predictions }
    }

    /// The row of one nonterminal.
    pub fn row(&self, grammar: &Grammar, rule: Symbol) -> Row {
        let mut row = Row::new();
        for &number in grammar.rule(rule) {
            members(&self.predictions[number.index()].all).for_each(|next| row.entry(next).or_default().push(number));
        }
        row
    }

    /// Whether a production is chosen for this terminal only because it can be empty and the terminal can follow.
    pub fn is_by_follow(&self, number: ProductionNumber, next: Symbol) -> bool {
        !self.predictions[number.index()].first.contains(next.index())
    }

    fn has_conflict(&self, grammar: &Grammar, rule: Symbol) -> bool {
        let mut taken = Bits::with_capacity(grammar.terminal_count);
        grammar.rule(rule).iter().map(|number| &self.predictions[number.index()].all).any(|terminals| {
            let is_shared = !taken.is_disjoint(terminals);
            taken.union_with(terminals);
            is_shared
        })
    }
}

/// The nonterminals that have a row, in the order of their rules. An action inside a right side needs none.
pub fn rows(grammar: &Grammar) -> impl Iterator<Item = Symbol> + Clone {
    let firsts = grammar.numbers().filter(|number| grammar.rule(grammar[*number].left).first() == Some(number));
    firsts.map(|number| grammar[number].left).filter(|&rule| !grammar.entry(rule).is_marker)
}

/// The terminals in the order of the columns, which has the end of the text last.
pub fn columns(grammar: &Grammar) -> impl Iterator<Item = Symbol> + Clone + use<> {
    grammar.terminals().chain([Symbol::END])
}

/// Whether a grammar is LL(1). This is quicker than an attempt, since it explains nothing.
pub fn is_ll1(grammar: &Grammar) -> bool {
    // Left recursion needs no test of its own: among useful productions it always puts two in one cell.
    let analysis = Analysis::of(grammar, &Sets::of(grammar));
    !rows(grammar).any(|rule| analysis.has_conflict(grammar, rule))
}

/// What the parser's stack holds: something that it has still to find or to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// A terminal to match, or a nonterminal to expand.
    Symbol(Symbol),
    /// An action to call.
    Action(Action),
}

/// What takes the place of a production's left side on the stack, from the top down.
pub fn goals(grammar: &Grammar, number: ProductionNumber) -> Vec<Goal> {
    let goal = |step| match step {
        Step::Read(symbol) => Goal::Symbol(symbol),
        Step::Call(action) => Goal::Action(action),
    };
    grammar.steps(number).into_iter().map(goal).collect()
}

/// A table with no conflicts.
#[derive(Clone, Debug)]
pub struct Table {
    /// A row for each symbol, in order of terminal.
    rows: Vec<Vec<(Symbol, ProductionNumber)>>,
}

impl Table {
    fn of(grammar: &Grammar, analysis: &Analysis) -> Table {
        let mut table = Table { rows: vec![Vec::new(); grammar.entries.len()] };
        for rule in rows(grammar) {
            table.rows[rule.index()].extend(analysis.row(grammar, rule).iter().map(|(&next, cell)| (next, cell[0])));
        }
        table
    }

    /// The cells of a row that are not errors, in order of terminal.
    pub fn row(&self, rule: Symbol) -> &[(Symbol, ProductionNumber)] {
        &self.rows[rule.index()]
    }

    /// The productions that stand in any cell.
    pub fn productions(&self) -> BTreeSet<ProductionNumber> {
        self.rows.iter().flatten().map(|cell| cell.1).collect()
    }
}

pub(crate) fn attempt(grammar: &Grammar, sets: &Sets) -> Attempt {
    let analysis = Analysis::of(grammar, sets);
    let sites = conflicts::find(grammar, sets, &analysis);
    if sites.is_empty() {
        let table = Table::of(grammar, &analysis);
        let (count, filled) = (rows(grammar).count(), table.rows.iter().map(Vec::len).sum());
        return Attempt {
            summary: format!("LL(1); {}, with {} filled", counted(count, "row"), counted(filled, "cell")),
            table: Some(method::Table::Ll1(table)),
            conflicts: Vec::new(),
            unexplained: 0,
            construction: Construction::Ll1(analysis),
        };
    }
    let explainer = explain::Explainer { grammar, analysis: &analysis, examples: Examples::new(grammar, sets) };
    let explained = sites.iter().take(MOST_EXPLAINED).map(|site| explainer.explain(site)).collect();
    let summary = format!("not LL(1); {}", conflicts::summary(&sites));
    Attempt {
        unexplained: sites.len().saturating_sub(MOST_EXPLAINED),
        ..Attempt::refused(summary, explained, Construction::Ll1(analysis))
    }
}
