//! Parsing sentences with a grammar's table, on the host or on a machine.

use super::on_machine::{Cost, LoadedTable, Watched};
use super::recovery::RecoveryReport;
use super::sentence::{Place, Sentence};
use super::trace::Traced;
use crate::harness::Setup;
use crate::inspect::Trace;
use crate::text::escapes::either;
use crate::{Architecture, Error};
use emu_grammar::{Expectations, Grammar, Outcome, Symbol, Table, TreeNode, Verdict};
use serde::Serialize;

const THE_END: &str = "the end";

/// A table, ready to parse lines.
pub struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    expectations: Expectations<'a>,
    machine: Option<LoadedTable<'a>>,
    traced: Option<Traced>,
}

/// What a table made of one sentence.
#[derive(Clone, Debug, Serialize)]
pub struct LineParse<'a> {
    /// Whether it is a sentence.
    pub accepted: bool,
    /// The byte at which the table rejected it.
    pub position: Option<usize>,
    /// Where it first goes wrong, which a table may notice only later.
    #[serde(flatten)]
    pub first_error: Option<Place>,
    /// What is wrong there, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// What could have stood there.
    pub expected: Option<Vec<&'a str>>,
    /// Every error, if the parser goes on after one.
    #[serde(flatten)]
    pub recovery: Option<RecoveryReport>,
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
    /// Each step, if they were asked for.
    #[serde(flatten, serialize_with = "super::trace::as_fields")]
    pub trace: Option<Trace>,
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
pub(super) fn unless_full(verdict: Verdict, sentence: &Sentence) -> Result<Verdict, Error> {
    let Verdict::StackFull(position) = verdict else { return Ok(verdict) };
    let place = match sentence.place(position) {
        _ if sentence.is_one_line() => format!("byte {}", sentence.offset(position)),
        Place { line, column, .. } => format!("line {line}, column {column}"),
    };
    Err(Error::Guest(format!("the parser's stack is full at {place}: the text nests too deeply")))
}

/// What was expected, with each terminal in quotes, since a comma may be one.
fn listed(names: &[&str]) -> String {
    let quoted = |&name: &&str| if name == THE_END { name.into() } else { format!("`{name}`") };
    either(&names.iter().map(quoted).collect::<Vec<_>>())
}

impl<'a> Parser<'a> {
    /// With no machine, the table is run on the host.
    pub fn new(grammar: &'a Grammar, table: &'a Table, on: Option<(Architecture, &Setup)>) -> Result<Self, Error> {
        let machine = on.map(|(architecture, setup)| LoadedTable::new(architecture, setup, grammar, table));
        Ok(Parser {
            grammar,
            table,
            machine: machine.transpose()?,
            traced: None,
            expectations: Expectations::of(grammar),
        })
    }

    /// The same parser, which also gives the steps of each parse if they are wanted.
    pub fn tracing(self, is_wanted: bool) -> Self {
        Parser { traced: is_wanted.then(|| Traced::new(self.grammar, self.table)), ..self }
    }

    fn run(&mut self, sentence: &Sentence) -> Result<(Outcome, Option<Cost>, Option<Trace>), Error> {
        let (grammar, text, traced) = (self.grammar, sentence.bytes(), self.traced.as_ref());
        if let Some(machine) = &mut self.machine {
            let Watched { outcome, cost, steps, costs } = machine.watch(text)?;
            return Ok((outcome, Some(cost), traced.map(|traced| traced.trace(sentence, steps, Some(&costs)))));
        }
        let Some(traced) = traced else { return Ok((self.table.parse(grammar, text), None, None)) };
        let (outcome, steps) = self.table.trace(grammar, text);
        Ok((outcome, None, Some(traced.trace(sentence, steps, None))))
    }

    /// Parses one sentence.
    pub fn parse(&mut self, sentence: &Sentence) -> Result<LineParse<'a>, Error> {
        let (grammar, text) = (self.grammar, sentence.bytes());
        let (outcome, cost, trace) = self.run(sentence)?;
        unless_full(outcome.verdict, sentence)?;
        let position = if let Verdict::Rejected(position) = outcome.verdict { Some(position) } else { None };
        // Declared precedences may make a table stop sooner than the rules alone would.
        let (first_error, expected) = position.and_then(|at| self.expected(text).filter(|first| first.0 <= at)).unzip();
        let first_error = first_error.or(position);
        let message = first_error.map(|at| match expected.as_ref().filter(|names| !names.is_empty()) {
            Some(names) => format!("expected {}, but found {}", listed(names), sentence.found(grammar, at)),
            None => format!("did not expect {}", sentence.found(grammar, at)),
        });
        let row = |TreeNode { depth, symbol, text: span }: &TreeNode| TreeRow {
            depth: *depth,
            symbol: grammar.name(*symbol),
            text: span.clone().map(|span| String::from_utf8_lossy(&text[span]).into()),
        };
        Ok(LineParse {
            accepted: position.is_none(),
            position: position.map(|at| sentence.offset(at)),
            first_error: first_error.map(|at| sentence.place(at)),
            message,
            expected,
            recovery: outcome.recovery.as_ref().map(|recovery| RecoveryReport::new(grammar, sentence, recovery)),
            reductions: self.table.is_bottom_up().then(|| {
                outcome.reductions.iter().filter_map(|&each| Some(grammar.as_written(each)?.index())).collect()
            }),
            actions: outcome.actions.iter().map(|&action| grammar.action_name(action)).collect(),
            tree: outcome.tree.iter().map(row).collect(),
            instructions: cost.map(|cost| cost.instructions),
            microseconds: cost.map(|cost| cost.microseconds),
            trace,
        })
    }

    /// Whether the table accepts it, when it is run on the host.
    pub fn accepts(&self, sentence: &Sentence) -> bool {
        self.table.parse(self.grammar, sentence.bytes()).verdict == Verdict::Accepted
    }

    fn expected(&self, text: &[u8]) -> Option<(usize, Vec<&'a str>)> {
        let (position, terminals) = self.expectations.first_error(text)?;
        let (end, terminals): (Vec<Symbol>, Vec<Symbol>) = terminals
            .into_iter()
            .filter(|&symbol| Some(symbol) != self.grammar.error_token())
            .partition(|&symbol| symbol == Symbol::END);
        let names = terminals.into_iter().map(|symbol| self.grammar.name(symbol)).chain(end.iter().map(|_| THE_END));
        Some((position, names.collect()))
    }
}
