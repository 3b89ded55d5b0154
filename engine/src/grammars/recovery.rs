//! The errors that a parser went on from, through yacc's `error` token.

use super::sentence::{Place, Sentence};
use emu_grammar::{Grammar, Recovery, counted};
use serde::Serialize;

/// Errors after so many are only counted.
const MOST_LISTED: usize = 100;

/// What came of a rejected text, if the parser recovers from errors.
#[derive(Clone, Debug, Serialize)]
pub struct RecoveryReport {
    /// The errors, in order, from the first.
    pub errors: Vec<FoundError>,
    /// How many there were, with any that are not listed.
    pub error_count: usize,
    /// Whether the parser got to the end of the text.
    pub recovered: bool,
}

/// One error in a text.
#[derive(Clone, Debug, Serialize)]
pub struct FoundError {
    /// Its byte.
    pub position: usize,
    /// Its line and column.
    #[serde(flatten)]
    pub place: Place,
    /// What is wrong there, in words.
    pub message: String,
}

impl RecoveryReport {
    pub(super) fn new(grammar: &Grammar, sentence: &Sentence, recovery: &Recovery) -> RecoveryReport {
        let error = |&at: &usize| FoundError {
            position: sentence.offset(at),
            place: sentence.place(at),
            message: format!("did not expect {}", sentence.found(grammar, at)),
        };
        let errors = recovery.errors.iter().take(MOST_LISTED).map(error).collect();
        RecoveryReport { errors, error_count: recovery.errors.len(), recovered: recovery.is_complete }
    }

    /// The errors after the first.
    pub fn later_errors(&self) -> &[FoundError] {
        self.errors.get(1..).unwrap_or_default()
    }

    /// How it went, in words.
    pub fn summary(&self) -> String {
        let ending = if self.recovered { "reached the end" } else { "gave up" };
        format!("{}, and recovery {ending}", counted(self.error_count, "error"))
    }
}
