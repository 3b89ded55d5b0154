//! A trace with names in place of addresses, for a front end to show.

use super::{Attempt, Outcome, Trace};
use crate::build::SourceMap;
use crate::inspect::TransitionName;
use serde::Serialize;

/// One transition that PARSE tried, or the -1 that ends a state.
#[derive(Clone, Debug, Serialize)]
pub struct Step<'t> {
    /// The name of the state.
    pub state: String,
    /// Which transition it is.
    #[serde(flatten)]
    pub name: TransitionName,
    /// The text pointer, in bytes from the start.
    pub position: usize,
    /// The rest of the line from there, with its terminator.
    #[serde(skip)]
    pub ahead: &'t [u8],
    /// Whether it matched, once that is known.
    pub matched: Option<bool>,
    /// The text that it matched.
    pub read: String,
    /// The routine that was called, if it matched.
    pub action: Option<String>,
    /// The state that came next, if it matched.
    pub target: Option<String>,
    /// How many subexpressions were open.
    pub depth: usize,
    /// What it cost, with its action but without the steps inside a subexpression.
    pub instructions: u64,
    /// The same, in emulated time.
    pub microseconds: f64,
}

impl Trace {
    /// Each attempt, in order.
    pub fn steps<'t>(&'t self, map: &SourceMap<'_>) -> impl ExactSizeIterator<Item = Step<'t>> {
        let line_length = self.line().len();
        self.attempts.iter().map(move |attempt| self.step(attempt, line_length, map))
    }

    fn step(&self, attempt: &Attempt, line_length: usize, map: &SourceMap<'_>) -> Step<'_> {
        let Attempt { state, ref transition, depth, position, outcome, spent, .. } = *attempt;
        let (ahead, on_match) = (self.text_from(position), transition.on_match.filter(|_| outcome == Outcome::Matched));
        Step {
            state: map.name(state),
            name: transition.name(map),
            position,
            ahead: &ahead[..ahead.len().min(line_length.saturating_sub(position) + 1)],
            matched: (outcome != Outcome::Open).then_some(outcome == Outcome::Matched),
            read: self.read_by(attempt).iter().copied().map(char::from).collect(),
            action: on_match.map(|on_match| map.name(on_match.action)),
            target: on_match.map(|on_match| map.name(on_match.target)),
            depth,
            instructions: spent.instructions,
            microseconds: spent.now.microseconds(),
        }
    }
}
