//! `emu grammar parse`

use super::args;
use crate::cli::lines::{Answerer, Out, answer_lines};
use crate::cli::{Status, report};
use crate::escapes::{abridged, either};
use crate::grammars::{Cost, Loaded, line_bytes};
use crate::{Error, Setup};
use anyhow::Result;
use emu_grammar::{Branch, Expectations, Grammar, Outcome, Symbol, Table, Verdict};
use serde_json::{Value, json};
use std::io::Write;

/// Deeper than this, a tree is indented no further.
const DEEPEST_INDENT: usize = 40;

pub(super) fn parse(options: &args::Parse) -> Result<Status> {
    if options.on.is_none() && (options.model.is_some() || options.memory.is_some()) {
        return Err(Error::Setup("--model and --memory need --on pdp11 or --on nova".into()).into());
    }
    let grammar = options.input.read()?;
    let table = options.input.table(&grammar, options.method)?;
    let setup = Setup { model: options.model.clone(), memory_kwords: options.memory, ..Setup::default() };
    let machine = options.on.map(|architecture| Loaded::new(architecture, &setup, &grammar, &table)).transpose()?;
    let mut parser =
        Parser { options, grammar: &grammar, table: &table, expectations: Expectations::of(&grammar), machine };
    answer_lines(&options.text, "parse> ", &mut parser)
}

struct Parser<'a> {
    options: &'a args::Parse,
    grammar: &'a Grammar,
    table: &'a Table,
    expectations: Expectations<'a>,
    machine: Option<Loaded<'a>>,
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

impl Answerer for Parser<'_> {
    fn answer(&mut self, line: &str, out: &mut Out) -> Result<Status> {
        let text = line_bytes(line);
        let parsed = match &mut self.machine {
            Some(machine) => machine.parse(&text).map(|(outcome, cost)| (outcome, Some(cost))),
            None => Ok((self.table.parse(self.grammar, &text), None)),
        };
        match parsed.and_then(|(outcome, cost)| Ok((unless_full(outcome)?, cost))) {
            Ok((outcome, cost)) => {
                if self.options.json {
                    writeln!(out, "{}", self.as_json(line, &text, &outcome, cost))?;
                } else {
                    self.as_text(&text, &outcome, cost, out)?;
                }
                Ok(if outcome.verdict == Verdict::Accepted { Status::Done } else { Status::BadInput })
            }
            Err(error) => {
                if self.options.json {
                    writeln!(
                        out,
                        "{}",
                        json!({ "input": line, "accepted": false, "position": null, "error": error.to_string() })
                    )?;
                }
                out.flush()?;
                Ok(report(&anyhow::Error::from(error).context(abridged(line))))
            }
        }
    }
}

impl Parser<'_> {
    /// Where the text first goes wrong, which a table may see only later, and what could stand there.
    fn expected(&self, text: &[u8], outcome: &Outcome) -> Option<(usize, Vec<String>)> {
        let (position, terminals) =
            self.expectations.first_error(text).filter(|_| outcome.verdict != Verdict::Accepted)?;
        let (end, terminals): (Vec<Symbol>, Vec<Symbol>) =
            terminals.into_iter().partition(|&symbol| symbol == Symbol::END);
        let names = terminals.into_iter().map(|symbol| self.grammar.name(symbol)).chain(end.iter().map(|_| "the end"));
        Some((position, names.map(String::from).collect()))
    }

    fn actions(&self, outcome: &Outcome) -> Vec<&str> {
        outcome.actions.iter().map(|&action| self.grammar.action_name(action)).collect()
    }

    fn as_text(&self, text: &[u8], outcome: &Outcome, cost: Option<Cost>, out: &mut Out) -> Result<()> {
        let shown = crate::trouble::printable(&String::from_utf8_lossy(text)).replace('\t', " ");
        let indent = out.echo(&shown)?;
        let mut verdict = "accepted".to_string();
        if let Verdict::Rejected(position) = outcome.verdict {
            let (at, expected) = self
                .expected(text, outcome)
                .map_or((position, String::new()), |(at, names)| (at, format!(" expected {}", either(&names))));
            writeln!(out, "{}^{expected}", " ".repeat(indent + String::from_utf8_lossy(&text[..at]).chars().count()))?;
            verdict = format!("rejected at byte {position}");
        }
        if !outcome.reductions.is_empty() {
            writeln!(
                out,
                "reductions: {}",
                outcome.reductions.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
            )?;
        }
        if !outcome.actions.is_empty() {
            writeln!(out, "actions: {}", self.actions(outcome).join(" "))?;
        }
        for Branch { depth, symbol, text: span } in
            outcome.tree.iter().filter(|_| self.options.tree || !self.table.is_bottom_up())
        {
            let (name, spelt) =
                (self.grammar.name(*symbol), span.clone().map(|span| String::from_utf8_lossy(&text[span])));
            let spelt = spelt
                .filter(|spelt| spelt != name)
                .map(|spelt| format!(" {}", crate::trouble::printable(&spelt)))
                .unwrap_or_default();
            let beyond = if *depth > DEEPEST_INDENT { format!("({depth}) ") } else { String::new() };
            writeln!(out, "{}{beyond}{name}{spelt}", "  ".repeat(DEEPEST_INDENT.min(*depth) + 1))?;
        }
        let cost = cost.map(|cost| format!(": {} instructions, {:.1} us", cost.instructions, cost.microseconds));
        Ok(writeln!(out, "{verdict}{}", cost.unwrap_or_default())?)
    }

    fn as_json(&self, line: &str, text: &[u8], outcome: &Outcome, cost: Option<Cost>) -> Value {
        let branch = |Branch { depth, symbol, text: span }: &Branch| json!({ "depth": depth, "symbol": self.grammar.name(*symbol), "text": span.clone().map(|span| String::from_utf8_lossy(&text[span])) });
        let reductions: Vec<usize> = outcome.reductions.iter().map(|number| number.index()).collect();
        json!({
            "input": line,
            "accepted": outcome.verdict == Verdict::Accepted,
            "position": if let Verdict::Rejected(position) = outcome.verdict { Some(position) } else { None },
            "expected": self.expected(text, outcome).map(|expected| expected.1),
            "reductions": self.table.is_bottom_up().then_some(reductions),
            "actions": self.actions(outcome),
            "tree": outcome.tree.iter().map(branch).collect::<Vec<_>>(),
            "instructions": cost.map(|cost| cost.instructions),
            "microseconds": cost.map(|cost| cost.microseconds),
        })
    }
}
