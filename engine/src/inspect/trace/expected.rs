//! What would have been accepted where a text was rejected, from the attempts that failed there.

use super::{Attempt, Outcome, Trace};
use crate::inspect::table::Kind;
use crate::text::escapes::{either, quoted, with_ranges};

impl Trace {
    /// The byte that an attempt did not like.
    pub(super) fn refused_by(&self, attempt: &Attempt) -> usize {
        attempt.position
            + match &attempt.transition.kind {
                Kind::Key(key) => key.iter().zip(self.text_from(attempt.position)).take_while(|(a, b)| a == b).count(),
                Kind::Alph(run) => run.limit(),
                _ => 0,
            }
    }

    /// The furthest byte that any attempt did not like.
    pub(crate) fn furthest(&self) -> usize {
        let failed = self.attempts.iter().filter(|attempt| attempt.outcome == Outcome::Failed);
        failed.map(|attempt| self.refused_by(attempt)).max().unwrap_or(0)
    }

    /// The byte to point at, given the one that PARSE did. Ours gives the furthest that was refused.
    /// The 1977 ones give where the last state began, and the Nova's only to the word.
    pub fn error_position(&self, by_parse: usize) -> usize {
        let is_furthest = self.furthest() == by_parse;
        self.attempts.last().filter(|_| !is_furthest && !self.is_cut_short).map_or(by_parse, |last| last.position)
    }

    /// Each thing that could have come at this byte, in the order in which it was tried.
    pub fn expected(&self, at: usize) -> Vec<String> {
        let mut expected = Vec::new();
        for item in self.attempts.iter().flat_map(|attempt| self.wanted_by(attempt, at)) {
            if !expected.contains(&item) {
                expected.push(item);
            }
        }
        expected
    }

    fn wanted_by(&self, attempt: &Attempt, at: usize) -> Option<String> {
        let kind = &attempt.transition.kind;
        if attempt.outcome == Outcome::Matched {
            // A run that ended here could have gone on.
            return match kind {
                _ if attempt.end != at => None,
                Kind::Numb | Kind::Unum => Some("a digit".into()),
                Kind::Alph(run) if self.read_by(attempt).len() >= run.limit() => None,
                Kind::Alph(run) => Some(if run.takes_blanks() { "a letter or blank" } else { "a letter" }.into()),
                _ => None,
            };
        } else if attempt.position != at && self.refused_by(attempt) != at {
            return None;
        }
        Some(match kind {
            Kind::Key(key) if attempt.position == at => quoted(key),
            Kind::Key(key) => format!("{} to finish {}", quoted(&key[at - attempt.position..]), quoted(key)),
            Kind::Alph(run) => format!("no more than {} letters", run.limit()),
            Kind::Eof => "the end of the line".into(),
            Kind::Any => "any character".into(),
            Kind::Letr => "a letter".into(),
            Kind::Digt | Kind::Unum => "a digit".into(),
            Kind::Blnk => "a blank".into(),
            Kind::Unknown(_) => kind.name(),
            Kind::End | Kind::Endx | Kind::Subx(_) | Kind::Numb | Kind::Mtch | Kind::Close => return None,
        })
    }

    /// The same as a sentence, with a run of single characters as a range.
    pub fn expectation(&self, at: usize) -> String {
        let items = with_ranges(&self.expected(at));
        if items.is_empty() {
            "nothing could have been accepted here".into()
        } else {
            format!("expected {}", either(&items))
        }
    }
}
