//! The parse trace: what PARSE tried, as seen in what the machine read and ran.

mod expected;
mod recorder;
mod steps;
mod tracer;

pub use recorder::Traces;
pub use steps::Step;
pub(crate) use tracer::Tracer;

use crate::inspect::table::{Kind, Transition};
use emu_machine::{Address, Clock};
use std::collections::BTreeSet;

/// The traces of one line keep no more attempts than this between them. A table that loops would make millions.
const MOST_ATTEMPTS: usize = 100_000;
/// A long key or text counts as one attempt for each this many bytes.
const BYTES_PER_ATTEMPT: usize = 64;

/// How an attempt at a transition came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// PARSE has not yet moved on.
    Open,
    /// The text suited it.
    Matched,
    /// The text did not.
    Failed,
}

/// One transition tried, or the -1 that ends a state.
#[derive(Clone, Debug)]
pub(crate) struct Attempt {
    pub(crate) state: Address,
    pub(crate) transition: Transition,
    /// How many subexpressions were open.
    pub(crate) depth: usize,
    /// The text pointer, in bytes from the start.
    pub(crate) position: usize,
    /// Where the pointer was once it had matched.
    pub(crate) end: usize,
    pub(crate) outcome: Outcome,
    /// With its action, but without the attempts inside a subexpression. They add up to the whole parse.
    pub(crate) spent: Clock,
}

/// One call of PARSE, so far.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The first state.
    pub(crate) start: Address,
    /// The text as it lay in memory, with whatever followed it.
    pub(crate) text: Vec<u8>,
    pub(crate) attempts: Vec<Attempt>,
    /// Every transition that matched.
    pub(crate) taken: BTreeSet<Address>,
    /// There were more attempts than it keeps.
    pub is_cut_short: bool,
    /// What PARSE returned, once it has.
    pub result: Option<u16>,
}

impl Trace {
    /// The text as far as its terminator.
    pub fn line(&self) -> &[u8] {
        let end = self.text.iter().position(|&byte| matches!(byte, 0 | b'\r' | 0o14 | 0o33));
        &self.text[..end.unwrap_or(self.text.len())]
    }

    /// Keeps only the first attempts.
    pub fn truncate(&mut self, attempts: usize) {
        self.attempts.truncate(attempts);
    }

    fn text_from(&self, position: usize) -> &[u8] {
        self.text.get(position..).unwrap_or_default()
    }

    /// What an attempt read.
    pub(crate) fn read_by(&self, attempt: &Attempt) -> &[u8] {
        self.text.get(attempt.position..attempt.end).unwrap_or_default()
    }

    /// The state that got furthest, if the text was rejected.
    pub(crate) fn stuck_in(&self) -> Option<Address> {
        let failed = self
            .attempts
            .iter()
            .filter(|each| each.outcome == Outcome::Failed && !matches!(each.transition.kind, Kind::Subx(_)));
        failed
            .max_by_key(|each| self.refused_by(each))
            .map(|each| each.state)
            .filter(|_| self.result.is_some_and(|result| result != 0))
    }
}
