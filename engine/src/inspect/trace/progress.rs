//! How far a parse has got, for a front end that keeps it on show.

use super::{Grain, Outcome, ParseEvent, StackView, Trace};
use crate::build::SourceMap;
use crate::inspect::Entry;
use emu_grammar::trace::Move;
use std::collections::BTreeMap;

/// How far a call of a parser has got.
#[derive(Clone, Debug)]
pub struct ParseView {
    /// The text before the pointer.
    pub read: Vec<u8>,
    /// The rest of the line.
    pub ahead: Vec<u8>,
    /// What has just happened, in words.
    pub summary: String,
    /// Whether the text was accepted, once the parser has returned.
    pub accepted: Option<bool>,
    /// The transitions whose subexpressions are open, the outermost first.
    pub inside: Vec<String>,
    /// The stack of a parser that keeps symbols on one, as it was when the current step began.
    pub stack: Option<StackView>,
    /// What such a parser did in the step before that.
    pub previous: Option<String>,
    /// The entry of the table that the parser is at.
    pub current: Option<Entry>,
    /// How the last use of each entry came out.
    pub outcomes: BTreeMap<Entry, Outcome>,
}

impl Trace {
    /// The entry of the table that the parser is at. Some steps need none, and the one before then stands.
    pub(crate) fn current_entry(&self) -> Option<Entry> {
        self.events[..=self.current?].iter().rev().find_map(|event| event.entry)
    }

    /// How things stand after the last instruction that was watched.
    pub fn progress(&self, map: &SourceMap<'_>) -> ParseView {
        let (steps, current, has_scanner) = (self.steps(map), self.current(), self.grain == Grain::Move);
        let pointer = current.map_or(0, |event| if has_scanner { event.step.text.start } else { event.step.text.end });
        let (at, summary) = match (self.result, current) {
            (None, None) => (0, "PARSE has been called".into()),
            (None, Some(event)) => (pointer, steps.summary(event)),
            (Some(0), _) => (pointer, "accepted".into()),
            _ => (self.refusal.position, format!("rejected: {}", self.expectation(self.refusal.position))),
        };
        let end = (self.length + 1).max(at).min(self.text.len());
        let (read, ahead) = self.text[..end].split_at(at.min(end));
        let is_open = |&(index, event): &(usize, &ParseEvent)| {
            (event.outcome, &event.step.action) == (Outcome::Open, &Move::Enter(None)) && Some(index) != self.current
        };
        let callers = self.events.iter().enumerate().filter(is_open).filter_map(|(_, event)| event.test.as_ref());
        let taken = self.taken.iter().map(|&entry| (entry, Outcome::Matched));
        // A node that enters a rule is still being tried, until the step in which that rule ends.
        let outcome = |event: &ParseEvent| match event.step.action {
            Move::Enter(Some(_)) => Outcome::Open,
            _ => event.outcome,
        };
        let tried = self.events.iter().filter_map(|event| Some((event.entry?, outcome(event))));
        ParseView {
            read: read.into(),
            ahead: ahead.strip_suffix(&[0]).unwrap_or(ahead).into(),
            summary,
            accepted: self.result.map(|result| result == 0),
            inside: callers.map(|test| test.name(map).description).collect(),
            stack: has_scanner.then(|| steps.stack(current.map_or(self.stacks.first, |event| event.stack))),
            previous: self.events.iter().nth_back(1).filter(|_| has_scanner).map(|event| steps.sentence(event)),
            current: self.current_entry(),
            outcomes: taken.chain(tried).collect(),
        }
    }
}
