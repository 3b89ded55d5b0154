//! Following the drivers of generated tables, which share one scanner.
//!
//! Each word of a table has a meaning, so the word that a driver reads tells what it is doing. Each [`Format`] knows
//! the meanings for one driver. All else that is looked at is the scanner's: its next terminal, and its routines that
//! take a terminal and end the parse.

mod comments;
mod graph;
mod listing;
mod ll1;
mod memory;
mod precedence;
mod slr;
mod watch;

pub(super) use graph::Graph;
pub(super) use ll1::Ll1;
pub(super) use precedence::Precedence;
pub(super) use slr::Slr;

use super::{Instruction, Kind, Parser, ParserObserver};
use crate::build::{Program, SourceMap};
use crate::inspect::trace::{Names, ParseEvent, Refusal, Stacks};
use crate::inspect::{Grain, TableView, Trace};
use comments::Comments;
use emu_grammar::Symbol;
use emu_grammar::trace::Move;
use emu_machine::{Address, Machine};
use listing::Listing;
use memory::Memory;
use std::sync::Arc;
use watch::{Scanner, Watch};

/// A driver's result when its stack is full.
pub(crate) const STACK_FULL: u16 = -3_i16 as u16;
/// Every table begins with the same three words, and the driver's own come after them.
const OWN_WORDS: usize = 3;
/// Finding out whether a table would take a terminal is given up after so many moves. A damaged table may loop.
const MOST_MOVES: usize = 10_000;

/// One driver's kind of table, read out of memory.
pub(super) trait Format: Send + Sync + Sized + 'static {
    /// `own` is the first of the driver's own words. Each symbol's name is in the comment on some line of the table.
    fn read(memory: &Memory<'_>, own: Address, comments: &mut Comments<'_>) -> Self;

    /// Gives each entry of the table that a parse can use.
    fn list(&self, listing: &mut Listing<'_>);

    /// The stack before the first step.
    fn stacks(&self) -> Stacks;

    /// The machine has read this word, which may be any.
    fn on_read(&self, address: Address, watch: &mut Watch<'_>);

    /// The driver has asked the scanner to take the next terminal.
    fn on_take(&self, watch: &mut Watch<'_>);

    /// The terminals that it could have taken next. `since` has the events after the last terminal that it took.
    fn expected(&self, since: &[ParseEvent], stacks: &Stacks) -> Vec<Symbol>;
}

pub(super) const fn kind<F: Format>(entry_point: &'static str) -> Kind {
    Kind {
        entry_point,
        check: |program| Scanner::of(program).map(drop),
        read: |program, machine, start| {
            let memory = Memory::new(program.architecture, machine);
            let mut comments = Comments::new(program, &memory, start);
            let format = F::read(&memory, memory.after(start, OWN_WORDS), &mut comments);
            Arc::new(Driver { start, format, names: comments.into_names().into(), scanner: Scanner::of(program).ok() })
        },
    }
}

struct Driver<F> {
    start: Address,
    format: F,
    names: Arc<Names>,
    scanner: Option<Scanner>,
}

impl<F: Format> Parser for Driver<F> {
    fn table(&self, map: &SourceMap<'_>, _: &dyn Machine) -> TableView {
        let mut listing = Listing::new(map, &self.names);
        self.format.list(&mut listing);
        listing.into_view(self.start)
    }

    fn observer(self: Arc<Self>, _: &Program, machine: &dyn Machine, trace: &mut Trace) -> Box<dyn ParserObserver> {
        (trace.grain, trace.names, trace.stacks) = (Grain::Move, self.names.clone(), self.format.stacks());
        trace.length = trace.text.iter().position(|&byte| matches!(byte, 0 | b'\r')).unwrap_or(trace.text.len());
        Box::new(Observer { scanner: self.scanner.map(|scanner| scanner.called_on(machine)), driver: self })
    }
}

struct Observer<F> {
    driver: Arc<Driver<F>>,
    scanner: Option<Scanner>,
}

impl<F: Format> ParserObserver for Observer<F> {
    fn observe(&mut self, instruction: &Instruction<'_>, trace: &mut Trace) {
        let (Some(scanner), format, machine) = (&self.scanner, &self.driver.format, instruction.machine) else {
            return;
        };
        let mut watch = Watch { trace, scanner, machine, now: instruction.began };
        instruction.reads().for_each(|address| format.on_read(address, &mut watch));
        if machine.pc() == scanner.take {
            format.on_take(&mut watch);
        } else if scanner.exits.contains(&machine.pc()) {
            watch.open();
        }
    }

    fn finish(&mut self, machine: &dyn Machine, trace: &mut Trace) {
        let Some(scanner) = self.scanner.as_ref().filter(|_| !trace.is_cut_short) else { return };
        let action = match trace.result {
            Some(0) => Move::Accept,
            Some(STACK_FULL) => Move::Overflow,
            _ => Move::Reject,
        };
        Watch { trace, scanner, machine, now: machine.board().clock }.decide(action, None);
        if trace.result != Some(0) {
            trace.refusal = self.refusal(trace);
        }
    }
}

impl<F: Format> Observer<F> {
    fn refusal(&self, trace: &Trace) -> Refusal {
        let Some(error) = trace.events.iter().position(|event| event.step.action.is_error()) else {
            return Refusal::default();
        };
        let (before, step) = (&trace.events[..error], &trace.events[error].step);
        let first = before.iter().rposition(|event| event.step.action.takes_terminal()).map_or(0, |taken| taken + 1);
        let mut terminals = self.driver.format.expected(&trace.events[first..=error], &trace.stacks);
        terminals.retain(|&terminal| Some(terminal) != step.next);
        terminals.sort_by_key(|&terminal| (terminal == Symbol::END, terminal));
        let name = |each| if each == Symbol::END { "the end of the line".into() } else { trace.names.symbol(each) };
        let position = step.text.start;
        Refusal { position, state: None, wanted: terminals.into_iter().map(|each| (position, name(each))).collect() }
    }
}
