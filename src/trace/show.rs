//! A trace as lines of text, and as JSON.

use super::{Attempt, Outcome, Trace};
use crate::atlas::Atlas;
use crate::escapes::escape;
use crate::table::Sequel;
use serde_json::{Value, json};

pub(crate) const HEADING: &str = " at text    depth state   transition    result action target instr      us";

/// How much of the text ahead of the pointer is shown.
const GLIMPSE: usize = 8;

impl Attempt {
    /// Its action and target, if they were used.
    fn sequel(&self) -> Option<Sequel> {
        self.transition.sequel.filter(|_| self.outcome == Outcome::Matched)
    }
}

pub(crate) fn row(trace: &Trace, attempt: &Attempt, atlas: &Atlas<'_>) -> String {
    let ahead = trace.from(attempt.position);
    let rest_of_line = trace.line().len().saturating_sub(attempt.position) + 1;
    let ahead: Vec<u8> = ahead.iter().copied().take(rest_of_line.min(GLIMPSE)).take_while(|&byte| byte != 0).collect();
    let text: String = escape(&ahead).chars().take(GLIMPSE + 1).collect();
    let result = match attempt.outcome {
        Outcome::Open => "...",
        Outcome::Matched => "match",
        Outcome::Failed => "fail",
    };
    let [action, target] =
        attempt.sequel().map(|sequel| [sequel.action, sequel.target].map(|at| atlas.name(at))).unwrap_or_default();
    let Attempt { position, depth, spent, .. } = attempt;
    let (state, kind) = (atlas.name(attempt.state), attempt.transition.kind.describe(atlas));
    let (instructions, microseconds) = (spent.instructions, spent.now.microseconds());
    format!(
        "{position:>3} {text:<9} {depth:>3} {state:<7} {kind:<13} {result:<6} {action:<6} {target:<6} {instructions:>5} {microseconds:>7.1}"
    )
}

impl Trace {
    pub(crate) fn rows(&self, atlas: &Atlas<'_>) -> Vec<String> {
        let rows = self.attempts.iter().map(|attempt| row(self, attempt, atlas));
        let rest = self.is_cut_short.then(|| format!("... and more: a trace stops at {} lines", self.attempts.len()));
        [HEADING.into()].into_iter().chain(rows).chain(rest).collect()
    }

    pub(crate) fn events(&self, atlas: &Atlas<'_>) -> Value {
        let event = |attempt: &Attempt| {
            let (kind, sequel) = (&attempt.transition.kind, attempt.sequel());
            json!({
                "state": atlas.name(attempt.state),
                "address": attempt.transition.address.0,
                "type": kind.name(),
                "argument": kind.argument(atlas),
                "position": attempt.position,
                "matched": (attempt.outcome != Outcome::Open).then_some(attempt.outcome == Outcome::Matched),
                "read": self.read_by(attempt).iter().copied().map(char::from).collect::<String>(),
                "action": sequel.map(|sequel| atlas.name(sequel.action)),
                "target": sequel.map(|sequel| atlas.name(sequel.target)),
                "depth": attempt.depth,
                "instructions": attempt.spent.instructions,
                "microseconds": attempt.spent.now.microseconds(),
            })
        };
        self.attempts.iter().map(event).collect()
    }
}
