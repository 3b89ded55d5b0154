//! Parsing lines with a grammar's table, on the host or on a machine.

use super::line_bytes;
use super::on_machine::{Cost, LoadedTable};
use crate::harness::Setup;
use crate::{Architecture, Error};
use emu_grammar::{Expectations, Grammar, Outcome, Symbol, Table, TreeNode, Verdict};
use serde::Serialize;

/// A table, ready to parse lines.
pub struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    expectations: Expectations<'a>,
    machine: Option<LoadedTable<'a>>,
}

/// What a table made of one line.
#[derive(Clone, Debug, Serialize)]
pub struct LineParse<'a> {
    /// The line as the table saw it.
    #[serde(skip)]
    pub text: Vec<u8>,
    /// Whether it is a sentence.
    pub accepted: bool,
    /// The byte at which the table rejected it.
    pub position: Option<usize>,
    /// The byte at which it first goes wrong, which a table may notice only later.
    #[serde(skip)]
    pub first_error: Option<usize>,
    /// What could have stood there.
    pub expected: Option<Vec<&'a str>>,
    /// The numbers of the productions that were reduced, if the method is bottom-up.
    pub reductions: Option<Vec<usize>>,
    /// The action routines that were called.
    pub actions: Vec<&'a str>,
    /// The parse tree, with each node before its children.
    pub tree: Vec<TreeRow<'a>>,
    /// The instructions that a machine took.
    pub instructions: Option<u64>,
    /// The emulated time that it took.
    pub microseconds: Option<f64>,
}

/// One node of a parse tree.
#[derive(Clone, Debug, Serialize)]
pub struct TreeRow<'a> {
    /// How far it is below the root.
    pub depth: usize,
    /// The name of its symbol.
    pub symbol: &'a str,
    /// The text of a terminal.
    pub text: Option<String>,
}

/// The error that a verdict amounts to, if it is no verdict on the text.
pub(super) fn unless_full(outcome: Outcome) -> Result<Outcome, Error> {
    match outcome.verdict {
        Verdict::StackFull(position) => {
            Err(Error::Guest(format!("the parser's stack is full at byte {position}: the text nests too deeply")))
        }
        _ => Ok(outcome),
    }
}

impl<'a> Parser<'a> {
    /// With no machine, the table is run on the host.
    pub fn new(grammar: &'a Grammar, table: &'a Table, on: Option<(Architecture, &Setup)>) -> Result<Self, Error> {
        let machine = on.map(|(architecture, setup)| LoadedTable::new(architecture, setup, grammar, table));
        Ok(Parser { grammar, table, machine: machine.transpose()?, expectations: Expectations::of(grammar) })
    }

    /// Parses one line.
    pub fn parse(&mut self, line: &str) -> Result<LineParse<'a>, Error> {
        let (grammar, text) = (self.grammar, line_bytes(line));
        let (outcome, cost): (_, Option<Cost>) = match &mut self.machine {
            Some(machine) => machine.parse(&text).map(|(outcome, cost)| (outcome, Some(cost)))?,
            None => (self.table.parse(grammar, &text), None),
        };
        let outcome = unless_full(outcome)?;
        let position = if let Verdict::Rejected(position) = outcome.verdict { Some(position) } else { None };
        let (first_error, expected) = position.and_then(|_| self.expected(&text)).unzip();
        let row = |TreeNode { depth, symbol, text: span }: &TreeNode| TreeRow {
            depth: *depth,
            symbol: grammar.name(*symbol),
            text: span.clone().map(|span| String::from_utf8_lossy(&text[span]).into()),
        };
        Ok(LineParse {
            accepted: position.is_none(),
            position,
            first_error,
            expected,
            reductions: self.table.is_bottom_up().then(|| outcome.reductions.iter().map(|each| each.index()).collect()),
            actions: outcome.actions.iter().map(|&action| grammar.action_name(action)).collect(),
            tree: outcome.tree.iter().map(row).collect(),
            instructions: cost.map(|cost| cost.instructions),
            microseconds: cost.map(|cost| cost.microseconds),
            text,
        })
    }

    fn expected(&self, text: &[u8]) -> Option<(usize, Vec<&'a str>)> {
        let (position, terminals) = self.expectations.first_error(text)?;
        let (end, terminals): (Vec<Symbol>, Vec<Symbol>) =
            terminals.into_iter().partition(|&symbol| symbol == Symbol::END);
        let names = terminals.into_iter().map(|symbol| self.grammar.name(symbol)).chain(end.iter().map(|_| "the end"));
        Some((position, names.collect()))
    }
}
