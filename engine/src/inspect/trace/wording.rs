//! What a step did, in words.

use super::{Frame, Grain, Outcome, ParseEvent, Steps};
use crate::inspect::table::NO_ACTION;
use crate::text::escapes::quoted;
use emu_grammar::Symbol;
use emu_grammar::ll1::Goal;
use emu_grammar::precedence::Relation;
use emu_grammar::trace::Move;

/// A longer text is cut short where a step names it.
const READ_SHOWN: usize = 32;

/// The symbols of a right side that has its actions among them.
pub(crate) fn symbols(goals: &[Goal]) -> Vec<Symbol> {
    goals.iter().filter_map(|goal| if let Goal::Symbol(symbol) = *goal { Some(symbol) } else { None }).collect()
}

/// A relation as the precedence matrix shows it.
pub(crate) fn sign(relation: Relation) -> char {
    match relation {
        Relation::Less => '<',
        Relation::Equal => '=',
        Relation::Greater => '>',
    }
}

impl Steps<'_> {
    /// An LR parser does so just before it accepts.
    pub(super) fn has_shifted_the_end(self, event: &ParseEvent) -> bool {
        event.stack.depth() > 1 && matches!(self.top(event), Some(Frame::Symbol(Symbol::END, Some(_))))
    }

    fn top(self, event: &ParseEvent) -> Option<Frame> {
        self.trace.stacks.down_from(event.stack).next()
    }

    /// The symbol, or the subexpression, that a step is about.
    pub(super) fn subject(self, event: &ParseEvent) -> Option<String> {
        let names = &self.trace.names;
        match event.step.action {
            Move::Shift(symbol) if event.stack.depth() == 0 => Some(names.leading(symbol)),
            Move::Shift(symbol)
            | Move::Match(symbol)
            | Move::Miss(Some(symbol))
            | Move::Enter(Some(symbol))
            | Move::Expand { left: symbol, .. }
            | Move::Reduce { left: symbol, .. } => Some(names.symbol(symbol)),
            Move::Recover { error, .. } => Some(names.symbol(error)),
            Move::Discard => event.step.next.map(|next| names.symbol(next)),
            Move::Succeed | Move::Fail => self.top(event).map(|frame| self.frame(frame)),
            _ => None,
        }
    }

    /// The state or node that decided a step, or the relation.
    pub(super) fn decided_by(self, event: &ParseEvent) -> Option<String> {
        let (step, names) = (&event.step, &self.trace.names);
        match (step.relation, self.top(event), step.next) {
            (Some(relation), Some(Frame::Symbol(top, _)), Some(next)) => {
                Some(format!("{} {} {}", names.leading(top), sign(relation), names.symbol(next)))
            }
            _ => step.state.or(self.trace.stacks.state(event.stack)).map(|state| names.state(state, self.map)),
        }
    }

    /// The same as `sentence`, but it also says what a parser that has not yet chosen is looking at.
    pub(super) fn summary(self, event: &ParseEvent) -> String {
        if event.step.action != Move::Undecided || event.test.is_some() {
            return self.sentence(event);
        }
        let next = event.step.next.map_or("no terminal".into(), |next| self.trace.names.symbol(next));
        match (self.decided_by(event), self.top(event)) {
            (Some(relation), _) if event.step.relation.is_some() => format!("the matrix has {relation}"),
            (Some(state), _) => format!("{state} looks at {next}"),
            (None, Some(top)) => format!("{} is on top, and {next} is next", self.frame(top)),
            (None, None) => format!("{next} is next"),
        }
    }

    pub(super) fn sentence(self, event: &ParseEvent) -> String {
        let (step, names) = (&event.step, &self.trace.names);
        let routine = step.calls.map(|action| names.action(action, self.map));
        let target = step.target.map(|state| names.state(state, self.map));
        if let (Some(test), Some(map)) = (&event.test, self.map) {
            let state = self.decided_by(event).unwrap_or_default();
            return attempt(event, &state, &test.name(map).description, routine.zip(target));
        }
        let subject = self.subject(event).unwrap_or_default();
        let what = match &step.action {
            Move::Undecided => "...".into(),
            Move::Shift(_) | Move::Match(_) | Move::Enter(Some(_)) => format!("{} {subject}", step.action.word()),
            &Move::Reduce { production, left, length } => {
                let frames = self.trace.stacks.down_from(event.stack).take(length);
                let mut right: Vec<Symbol> = frames.filter_map(Frame::symbol).collect();
                right.reverse();
                format!("reduce {}", names.production(production, left, &right))
            }
            Move::Expand { production, left, right } => {
                format!("expand {}", names.production(Some(*production), *left, &symbols(right)))
            }
            Move::Miss(_) => format!("no {subject} here"),
            Move::Read => self.reading(event),
            Move::Enter(None) => "enter a subexpression".into(),
            Move::Succeed | Move::Fail if matches!(self.top(event), Some(Frame::Subexpression(_))) => {
                format!("the subexpression {}s", step.action.word())
            }
            Move::Succeed | Move::Fail => format!("{subject} {}s", step.action.word()),
            Move::Call if routine.as_ref().is_some_and(|name| name != NO_ACTION) => String::new(),
            Move::Call => "match ε".into(),
            Move::Recover { pops: 0, .. } => format!("error: shift {subject}"),
            Move::Recover { pops, .. } => format!("error: pop {pops}, shift {subject}"),
            Move::Discard if step.next.is_none() => "discard a byte that begins no terminal".into(),
            Move::Discard => format!("discard {subject}"),
            Move::Accept => "accept".into(),
            Move::Reject => self.rejection(event),
            Move::Overflow => "stop: the stack is full".into(),
        };
        let calls = routine.filter(|name| name != NO_ACTION).map(|name| format!("call {name}"));
        let goes = target.filter(|_| self.trace.grain == Grain::State).map(|state| format!("go to {state}"));
        let parts = [what].into_iter().chain(calls).chain(goes);
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    }

    fn reading(self, event: &ParseEvent) -> String {
        let (text, line) = (&event.step.text, self.trace.line());
        let read = line.get(text.start..text.end.min(line.len())).unwrap_or_default();
        let pad = (text.start <= line.len() && text.end > line.len()).then(|| self.trace.names.symbol(Symbol::END));
        let cut = if read.len() > READ_SHOWN { "…" } else { "" };
        let characters = (!read.is_empty()).then(|| quoted(&read[..read.len().min(READ_SHOWN)]) + cut);
        let all: Vec<String> = characters.into_iter().chain(pad).collect();
        if all.is_empty() { String::new() } else { format!("read {}", all.join(" ")) }
    }

    fn rejection(self, event: &ParseEvent) -> String {
        match (event.step.next, event.step.relation) {
            _ if self.has_shifted_the_end(event) => "reject: there have been errors".into(),
            (None, _) if self.trace.grain == Grain::Move => "reject: the input begins with no terminal".into(),
            (_, Some(_)) => "reject: no production fits the top of the stack".into(),
            (Some(next), _) => format!("reject: {} cannot come here", self.trace.names.symbol(next)),
            _ => "reject".into(),
        }
    }
}

/// One transition that was tried. `on_match` has its routine and its target.
fn attempt(event: &ParseEvent, state: &str, test: &str, on_match: Option<(String, String)>) -> String {
    match (event.outcome, on_match) {
        _ if matches!(event.step.action, Move::Fail | Move::Reject) => format!("{state} has no more transitions"),
        (Outcome::Open, _) => format!("{state} tries {test}"),
        (Outcome::Matched, Some((routine, target))) => format!("{test} matched: call {routine}, go to {target}"),
        (Outcome::Matched, None) if event.step.action == Move::Accept => format!("{test} ends the parse"),
        (Outcome::Matched, None) => format!("{test} ends the subexpression"),
        (Outcome::Failed, _) => format!("{test} failed"),
    }
}
