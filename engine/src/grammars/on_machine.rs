//! Running a table, with its driver, on an emulated machine.

use crate::build::{BuildOptions, Inputs, Linking};
use crate::codegen::{Actions, TableOptions, generate};
use crate::files::InputFile;
use crate::harness::{Call, Harness, Setup};
use crate::{Architecture, Error};
use emu_grammar::{Grammar, Outcome, Table, Verdict};
use emu_machine::Address;
use std::collections::HashSet;

/// A driver's result when its stack is full.
const STACK_FULL: u16 = -3_i16 as u16;

/// What a parse took, from the driver's first instruction to its return.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// How many instructions.
    pub instructions: u64,
    /// How much emulated time.
    pub microseconds: f64,
}

/// A table and its driver in a machine.
pub(super) struct LoadedTable<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    harness: Harness,
    /// The routines that stand for productions or actions, in order.
    watched: Vec<Address>,
    pub(super) table_bytes: usize,
    /// With the scanner, and without the room for a stack.
    pub(super) driver_bytes: usize,
}

impl<'a> LoadedTable<'a> {
    pub(super) fn new(
        architecture: Architecture,
        setup: &Setup,
        grammar: &'a Grammar,
        table: &'a Table,
    ) -> Result<Self, Error> {
        let options = TableOptions { origin: "", label: "START", actions: Actions::Watched, has_main: false };
        let generated = generate(architecture, grammar, table, &options)?;
        let file = InputFile::built_in("table", generated.source);
        let program = Inputs::new(&[file], BuildOptions::bundled(architecture))?
            .link(Linking { adds_executive: false, ..Linking::TO_PARSE })?;
        let word_size = architecture.facts().dialect.word_size();
        let words = program.image.cells().map(|(address, _)| address.0 / word_size).collect::<HashSet<_>>().len();
        Ok(LoadedTable {
            grammar,
            table,
            harness: Harness::new(&program, setup)?,
            watched: generated.watched.iter().map(|label| program.require(label)).collect::<Result<_, _>>()?,
            table_bytes: 2 * generated.words,
            driver_bytes: 2 * (words - generated.words - generated.watched.len()),
        })
    }

    /// The verdict, the reductions and the actions are those seen on the machine. No driver builds a
    /// tree, so that comes from running the same table on the host.
    pub(super) fn parse(&mut self, text: &[u8]) -> Result<(Outcome, Cost), Error> {
        let (parse, called) = self.harness.call_watching(&Call::new(&[text, b"\r"].concat()), &self.watched)?;
        let position = parse.position.min(text.len());
        let verdict = match parse.result {
            0 => Verdict::Accepted,
            STACK_FULL => Verdict::StackFull(position),
            _ => Verdict::Rejected(position),
        };
        let mut outcome =
            Outcome { verdict, reductions: Vec::new(), actions: Vec::new(), tree: Vec::new(), recovery: None };
        if self.table.is_bottom_up() {
            outcome.reductions.extend(called.iter().filter_map(|&index| self.grammar.numbers().nth(index - 1)));
            outcome.actions.extend(outcome.reductions.iter().filter_map(|&number| self.grammar[number].action));
        } else {
            outcome.actions.extend(called.iter().filter_map(|&index| Some(self.grammar.actions().nth(index)?.0)));
        }
        if verdict == Verdict::Accepted || self.grammar.error_token().is_some() {
            Outcome { tree: outcome.tree, recovery: outcome.recovery, .. } = self.table.parse(self.grammar, text);
        }
        Ok((outcome, Cost { instructions: parse.instructions, microseconds: parse.microseconds }))
    }
}
