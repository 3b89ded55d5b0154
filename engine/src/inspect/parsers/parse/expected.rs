//! What PARSE would have accepted, from the attempts that failed.

use crate::inspect::table::{ADDED_TYPES_END, Kind, Transition};
use crate::inspect::trace::{ParseEvent, Refusal, address};
use crate::inspect::{Outcome, Trace};
use crate::text::escapes::quoted;
use std::collections::BTreeSet;
use std::sync::Arc;

/// One transition that was tried.
struct Attempt<'a> {
    trace: &'a Trace,
    event: &'a ParseEvent,
    kind: &'a Kind,
}

/// `tried` has the transition of each event.
pub(super) fn refusal(trace: &Trace, tried: &[Arc<Transition>]) -> Refusal {
    let attempts = || trace.events.iter().zip(tried).map(|(event, tried)| Attempt { trace, event, kind: &tried.kind });
    let failed = || attempts().filter(|attempt| attempt.event.outcome == Outcome::Failed);
    let stuck = failed().filter(|attempt| !matches!(attempt.kind, Kind::Subx(_))).max_by_key(Attempt::refused);
    let wanted = attempts().flat_map(|attempt| {
        let text = &attempt.event.step.text;
        let places = BTreeSet::from([text.start, text.end, attempt.refused()]);
        places.into_iter().filter_map(move |at| Some((at, attempt.wanted(at)?)))
    });
    Refusal {
        position: failed().map(|attempt| attempt.refused()).max().unwrap_or(0),
        state: stuck.and_then(|attempt| attempt.event.step.state).map(address),
        wanted: wanted.collect(),
    }
}

impl Attempt<'_> {
    /// The byte that it did not like.
    fn refused(&self) -> usize {
        let position = self.event.step.text.start;
        position
            + match self.kind {
                Kind::Key(key) => key.iter().zip(self.trace.text_from(position)).take_while(|(a, b)| a == b).count(),
                Kind::Alph(run) => run.limit(),
                _ => 0,
            }
    }

    fn wanted(&self, at: usize) -> Option<String> {
        let text = &self.event.step.text;
        if self.event.outcome == Outcome::Matched {
            // A run that ended here could have gone on.
            return match self.kind {
                _ if text.end != at => None,
                Kind::Numb | Kind::Unum => Some("a digit".into()),
                Kind::Alph(run) if self.trace.read_by(self.event).len() >= run.limit() => None,
                Kind::Alph(run) => Some(if run.takes_blanks() { "a letter or blank" } else { "a letter" }.into()),
                _ => None,
            };
        } else if text.start != at && self.refused() != at {
            return None;
        }
        Some(match self.kind {
            Kind::Key(key) if text.start == at => quoted(key),
            Kind::Key(key) => format!("{} to finish {}", quoted(&key[at - text.start..]), quoted(key)),
            Kind::Alph(run) => format!("no more than {} letters", run.limit()),
            Kind::Eof => "the end of the line".into(),
            Kind::Any => "any character".into(),
            Kind::Letr => "a letter".into(),
            Kind::Digt | Kind::Unum => "a digit".into(),
            Kind::Blnk => "a blank".into(),
            Kind::Unknown(..ADDED_TYPES_END) => self.kind.name(),
            // The table has slipped by a word, and this is no type at all.
            Kind::Unknown(_) => return None,
            Kind::End | Kind::Endx | Kind::Subx(_) | Kind::Numb | Kind::Mtch | Kind::Close => return None,
        })
    }
}
