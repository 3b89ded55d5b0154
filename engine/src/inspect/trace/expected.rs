//! What would have been accepted where a text was rejected.

use super::Trace;
use crate::text::escapes::{either, with_ranges};
use emu_grammar::trace::Move;
use emu_machine::Address;

/// What an observer can tell of a rejection.
#[derive(Clone, Debug, Default)]
pub(crate) struct Refusal {
    /// The furthest byte that the parser did not like.
    pub(crate) position: usize,
    /// The state that got so far.
    pub(crate) state: Option<Address>,
    /// Each thing that could have come, with the byte at which it could.
    pub(crate) wanted: Vec<(usize, String)>,
}

impl Trace {
    /// The state that got furthest, if the text was rejected.
    pub(crate) fn stuck_in(&self) -> Option<Address> {
        self.refusal.state
    }

    /// The byte to point at, given the one that PARSE did. Ours gives the furthest that was refused.
    /// The 1977 ones give where the last state began, and the Nova's only to the word.
    pub fn error_position(&self, by_parse: usize) -> usize {
        let is_furthest = self.refusal.position == by_parse;
        self.events.last().filter(|_| !is_furthest && !self.is_cut_short).map_or(by_parse, |last| last.step.text.start)
    }

    /// Each thing that could have come at this byte of a rejected text, in the order in which it was tried.
    pub fn expected(&self, at: usize) -> Vec<String> {
        let mut expected = Vec::new();
        for (_, item) in self.refusal.wanted.iter().filter(|wanted| wanted.0 == at) {
            if !expected.contains(item) {
                expected.push(item.clone());
            }
        }
        expected
    }

    /// The same as a sentence, with a run of single characters as a range.
    pub fn expectation(&self, at: usize) -> String {
        let items = with_ranges(&self.expected(at));
        match self.events.last() {
            Some(last) if last.step.action == Move::Overflow => "the parser's stack is full".into(),
            _ if !items.is_empty() => format!("expected {}", either(&items)),
            _ if self.is_cut_short => "the trace stops before it comes to this".into(),
            _ => "nothing could have been accepted here".into(),
        }
    }
}
