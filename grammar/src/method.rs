//! The interface that the methods share.

use crate::examples::Conflict;
use crate::grammar::Grammar;
use crate::outcome::Outcome;
use crate::scanner::{Scanner, Token};
use crate::sets::Sets;
use crate::trace::{Step, Steps};
use crate::{fsm, graph, ll1, precedence, slr};

/// A way of making a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Brimble (1977): a finite-state table for PARSE.
    Fsm,
    /// DeRemer (1970): SLR(k), and beyond it LALR(1) and LR(1).
    Slr,
    /// George (1971): simple precedence.
    Precedence,
    /// Barbosa da Silva (1969): a syntax graph.
    Graph,
    /// The predictive parser of the textbooks: LL(1).
    Ll1,
}

/// The options of the methods.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The most symbols that a state may look ahead.
    pub most_look_ahead: usize,
    /// Whether precedence violations are repaired.
    pub repairs: bool,
    /// Whether a syntax graph gets the terminal reduction.
    pub reduces_terminals: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { most_look_ahead: 16, repairs: true, reduces_terminals: true }
    }
}

/// A table that accepts exactly its grammar's language, less what declared precedences rule out.
pub enum Table {
    /// For PARSE.
    Fsm(fsm::Table),
    /// In DeRemer's form.
    Slr(slr::Table),
    /// The matrix, KEY and PRTB.
    Precedence(Box<precedence::Table>),
    /// The graph after its last reduction.
    Graph(graph::Graph),
    /// A production for each nonterminal and next terminal.
    Ll1(ll1::Table),
}

/// The steps by which a method constructs its table. They are kept even if it makes no table.
pub enum Construction {
    /// There are no steps to show.
    None,
    /// The characteristic machine, and what each state needs.
    Slr(Box<slr::Analysis>),
    /// The relations, before and after repair.
    Precedence(Box<precedence::Analysis>),
    /// The graph after each reduction.
    Graph(Vec<graph::Graph>),
    /// The predict sets.
    Ll1(ll1::Analysis),
}

/// The result of trying a method on a grammar.
pub struct Attempt {
    /// The table, if the method fits.
    pub table: Option<Table>,
    /// One line on the table, or on why there is none.
    pub summary: String,
    /// What rules the method out; or, if it fits, what it had to overcome.
    pub conflicts: Vec<Conflict>,
    /// How many more conflicts there are, beyond those that are explained.
    pub unexplained: usize,
    /// The steps of the construction.
    pub construction: Construction,
}

impl Attempt {
    pub(crate) fn refused(summary: impl Into<String>, conflicts: Vec<Conflict>, construction: Construction) -> Attempt {
        Attempt { table: None, summary: summary.into(), conflicts, unexplained: 0, construction }
    }

    /// The construction and the table, for a person to read.
    pub fn show(&self, grammar: &Grammar) -> String {
        let construction = match &self.construction {
            Construction::None => String::new(),
            Construction::Slr(analysis) => analysis.show(grammar),
            Construction::Precedence(analysis) => analysis.show(grammar),
            Construction::Graph(stages) => stages.iter().map(|stage| stage.show(grammar)).collect(),
            Construction::Ll1(analysis) => analysis.show(grammar),
        };
        let table = match &self.table {
            Some(Table::Fsm(table)) => table.show(grammar),
            Some(Table::Slr(table)) => table.show(grammar),
            Some(Table::Precedence(table)) => table.show(),
            Some(Table::Graph(_) | Table::Ll1(_)) | None => String::new(),
        };
        format!("Productions\n{}{construction}{table}", grammar.listing())
    }
}

impl Method {
    /// All of them.
    pub const ALL: [Method; 5] = [Method::Fsm, Method::Slr, Method::Precedence, Method::Graph, Method::Ll1];

    /// Its word on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Method::Fsm => "fsm",
            Method::Slr => "slr",
            Method::Precedence => "precedence",
            Method::Graph => "graph",
            Method::Ll1 => "ll1",
        }
    }

    /// Makes its table, or finds why it cannot.
    pub fn attempt(self, grammar: &Grammar, options: Options) -> Attempt {
        let sets = Sets::of(grammar);
        match self {
            Method::Fsm => fsm::attempt(grammar, &sets),
            Method::Slr => slr::attempt(grammar, &sets, options.most_look_ahead),
            Method::Precedence => precedence::attempt(grammar, &sets, options.repairs),
            Method::Graph => graph::attempt(grammar, &sets, options.reduces_terminals),
            Method::Ll1 => ll1::attempt(grammar, &sets),
        }
    }
}

impl Table {
    /// Whether it reduces by numbered productions.
    pub fn is_bottom_up(&self) -> bool {
        matches!(self, Table::Slr(_) | Table::Precedence(_))
    }

    /// Parses one line, as the table's driver would on a machine.
    pub fn parse(&self, grammar: &Grammar, text: &[u8]) -> Outcome {
        self.run(grammar, text, &Scanner::new(grammar).tokens(text), &mut Steps::default())
    }

    /// The same, and also gives each step that it took.
    pub fn trace(&self, grammar: &Grammar, text: &[u8]) -> (Outcome, Vec<Step>) {
        let (tokens, mut steps) = (Scanner::new(grammar).tokens(text), Steps::kept());
        let outcome = self.run(grammar, text, &tokens, &mut steps);
        let steps = steps.end(outcome.verdict, &tokens);
        (outcome, steps)
    }

    fn run(&self, grammar: &Grammar, text: &[u8], tokens: &[Token], steps: &mut Steps) -> Outcome {
        let outcome = match self {
            Table::Fsm(table) => table.parse(grammar, text, tokens, steps),
            Table::Slr(table) => table.parse(grammar, tokens, steps),
            Table::Precedence(table) => table.parse(grammar, tokens, steps),
            Table::Graph(graph) => graph.parse(tokens, steps),
            Table::Ll1(table) => table.parse(grammar, tokens, steps),
        };
        Outcome { tree: grammar.without_helpers(outcome.tree), ..outcome }
    }
}
