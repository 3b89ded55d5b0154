//! Each kind of parser: how to read its table out of memory, and how to follow it by what the machine reads.
//!
//! To add a kind, implement [`Parser`] and [`ParserObserver`] in a module here, and give it a row in [`KINDS`]. The
//! trace, coverage and the debugger then work on it. A driver that uses the shared scanner needs only
//! `driver::Format`.

pub(crate) mod driver;
mod parse;

use super::{TableView, Trace};
use crate::Error;
use crate::build::{Program, SourceMap};
use emu_machine::{Address, Clock, Event, Machine};
use std::sync::Arc;

/// A parser with one of its tables.
pub(crate) trait Parser: Send + Sync {
    /// The table, entry by entry.
    fn table(&self, map: &SourceMap<'_>, machine: &dyn Machine) -> TableView;

    /// Begins to follow a call. The machine is at the parser's first instruction, and `trace` has only the text.
    fn observer(
        self: Arc<Self>,
        program: &Program,
        machine: &dyn Machine,
        trace: &mut Trace,
    ) -> Box<dyn ParserObserver>;
}

/// Turns what the machine does in one call of a parser into the events of a trace.
pub(crate) trait ParserObserver {
    fn observe(&mut self, instruction: &Instruction<'_>, trace: &mut Trace);

    /// The parser has returned, and `trace` has its result.
    fn finish(&mut self, machine: &dyn Machine, trace: &mut Trace);
}

/// An instruction that has just been run.
pub(crate) struct Instruction<'a> {
    pub(crate) address: Address,
    /// The clock before it.
    pub(crate) began: Clock,
    pub(crate) events: &'a [Event],
    /// The machine after it.
    pub(crate) machine: &'a dyn Machine,
}

impl Instruction<'_> {
    fn reads(&self) -> impl DoubleEndedIterator<Item = Address> {
        self.events.iter().filter_map(|event| if let Event::Read(address) = event { Some(*address) } else { None })
    }
}

/// A kind of parser.
struct Kind {
    /// It stands for PARSE in a program that gives this name to the same address.
    entry_point: &'static str,
    /// Says why a program's copy of it cannot be followed.
    check: fn(&Program) -> Result<(), Error>,
    read: fn(&Program, &dyn Machine, Address) -> Arc<dyn Parser>,
}

const KINDS: [Kind; 4] = [
    driver::kind::<driver::Slr>("SLR."),
    driver::kind::<driver::Precedence>("PREC."),
    driver::kind::<driver::Graph>("WALK."),
    driver::kind::<driver::Ll1>("LL1."),
];

/// Any other is taken to be Brimble's.
fn kind(program: &Program) -> &'static Kind {
    let parse = program.symbol("PARSE");
    KINDS.iter().find(|kind| parse.is_some() && program.symbol(kind.entry_point) == parse).unwrap_or(&parse::KIND)
}

/// Refuses a program whose parser cannot be followed.
pub(crate) fn check(program: &Program) -> Result<(), Error> {
    (kind(program).check)(program)
}

/// A program's parser, with the table at `start`.
pub(crate) fn read(program: &Program, machine: &dyn Machine, start: Address) -> Arc<dyn Parser> {
    (kind(program).read)(program, machine, start)
}
