//! The one view of a parser: a list of events, each with a place in the text, a stack, a table entry and an action.

mod expected;
mod names;
mod progress;
mod recorder;
mod stack;
mod steps;
mod tracer;
mod wording;

pub(crate) use expected::Refusal;
pub(crate) use names::Names;
pub use progress::ParseView;
pub use recorder::Traces;
pub(crate) use stack::{Frame, Stacks, Top};
pub use steps::{StackView, Step, Steps};
pub(crate) use tracer::Tracer;
pub(crate) use wording::{sign, symbols};

use crate::build::SourceMap;
use crate::inspect::{Entry, TransitionName};
use emu_grammar::Symbol;
use emu_grammar::trace::{self, Move};
use emu_machine::{Address, Clock};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The traces of one line keep no more events than this between them. A table that loops would make millions.
const MOST_EVENTS: usize = 100_000;
/// A long key or text counts as one event for each this many bytes.
pub(crate) const BYTES_PER_EVENT: usize = 64;

/// How a step came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The parser has not yet moved on.
    Open,
    /// The text suited it.
    Matched,
    /// The text did not.
    Failed,
}

/// What one step of a trace is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Grain {
    /// One transition tried, by a parser that reads characters.
    #[default]
    Attempt,
    /// One visit to a state, by such a parser. It includes the transitions that were tried there and failed.
    State,
    /// One move of a parser that has a scanner, and so reads terminals.
    Move,
}

/// A table entry that says for itself what it tests, as PARSE's transitions do.
pub(crate) trait Test: std::fmt::Debug + Send + Sync {
    fn name(&self, map: &SourceMap<'_>) -> TransitionName;
}

/// One step of any parser.
#[derive(Clone, Debug)]
pub(crate) struct ParseEvent {
    /// What was done, and where in the text. On a machine, a state or an action is known by its address.
    pub(crate) step: trace::Step,
    /// The stack as the step began.
    pub(crate) stack: Top,
    /// The part of the table that decided it, on a machine.
    pub(crate) entry: Option<Entry>,
    pub(crate) test: Option<Arc<dyn Test>>,
    pub(crate) outcome: Outcome,
    /// With its action routine, but without the steps inside a subexpression. They add up to the whole parse.
    pub(crate) spent: Clock,
}

impl ParseEvent {
    pub(crate) fn new(step: trace::Step, stack: Top) -> ParseEvent {
        let outcome = Outcome::of(&step.action);
        ParseEvent { step, stack, entry: None, test: None, outcome, spent: Clock::default() }
    }
}

impl Outcome {
    pub(crate) fn of(action: &Move) -> Outcome {
        match action {
            Move::Undecided => Outcome::Open,
            Move::Miss(_) | Move::Fail | Move::Reject | Move::Overflow => Outcome::Failed,
            _ => Outcome::Matched,
        }
    }
}

/// One parse, so far.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The table that the parser was given.
    pub(crate) start: Address,
    /// The text as it lay in memory, with whatever followed it.
    pub(crate) text: Vec<u8>,
    /// How much of that comes before the terminator.
    pub(crate) length: usize,
    /// Where a position in that text is in the user's own file, if that is somewhere else.
    pub(crate) offsets: FxHashMap<usize, usize>,
    pub(crate) grain: Grain,
    pub(crate) events: Vec<ParseEvent>,
    /// The event that the parser is working on. After a subexpression it is not the last.
    pub(crate) current: Option<usize>,
    pub(crate) stacks: Stacks,
    pub(crate) names: Arc<Names>,
    /// Every entry of the table that was used with success.
    pub(crate) taken: BTreeSet<Entry>,
    pub(crate) refusal: Refusal,
    /// All the work up to here has been charged to some event. It is nothing for a parser on the host.
    pub(crate) charged: Option<Clock>,
    /// How many more events it may keep.
    pub(crate) room: usize,
    /// There were more events than it keeps.
    pub is_cut_short: bool,
    /// What the parser returned, once it has.
    pub result: Option<u16>,
}

impl Trace {
    /// The text as far as its terminator.
    pub fn line(&self) -> &[u8] {
        &self.text[..self.length]
    }

    /// Keeps only the first steps.
    pub fn truncate(&mut self, steps: usize) {
        self.events.truncate(steps);
        self.current = self.current.filter(|&index| index < steps);
    }

    pub(crate) fn text_from(&self, position: usize) -> &[u8] {
        self.text.get(position..).unwrap_or_default()
    }

    /// The text that an event took.
    pub(crate) fn read_by(&self, event: &ParseEvent) -> &[u8] {
        let is_pad = event.step.action == Move::Shift(Symbol::END);
        let has_taken = self.grain != Grain::Move || event.step.action.takes_terminal() && !is_pad;
        self.text.get(event.step.text.clone()).filter(|_| has_taken).unwrap_or_default()
    }

    /// The event that the parser is working on.
    pub(crate) fn current(&self) -> Option<&ParseEvent> {
        self.events.get(self.current?)
    }

    /// Charges the current event with the work that has been done since the last charge.
    pub(crate) fn charge(&mut self, until: Clock) {
        if let (Some(index), Some(charged)) = (self.current, &mut self.charged) {
            self.events[index].spent += until.since(std::mem::replace(charged, until));
        }
    }

    /// Adds an event and makes it the current one, if there is room.
    pub(crate) fn begin(&mut self, mut event: ParseEvent) -> Option<usize> {
        let is_miss = |last: &mut ParseEvent| self.grain == Grain::State && matches!(last.step.action, Move::Miss(_));
        match self.events.pop_if(is_miss) {
            Some(miss) => event.spent = miss.spent,
            None if self.room == 0 => self.is_cut_short = true,
            None => self.room -= 1,
        }
        self.current = (!self.is_cut_short).then(|| {
            self.events.push(event);
            self.events.len() - 1
        });
        self.current
    }

    /// The stack as the last event leaves it.
    pub(crate) fn next_stack(&mut self) -> Top {
        self.events.last().map_or(self.stacks.first, |last| self.stacks.after(last.stack, &last.step))
    }
}

/// The address that a state or an action stands for in a trace from a machine.
pub(crate) fn address(number: usize) -> Address {
    Address(number as u16)
}
