//! ERROR(n), and the messages of section 9.1.

use crate::lex::{Lexed, Token};
use rustc_hash::FxHashSet;
use std::fmt;

/// The severity of an error that is not in the table.
const PLAIN_SEVERITY: u8 = 2;
const PREFIXES: [&str; 5] = ["COMMENT", "WARNING", "ERROR", "FATAL ERROR", "TRANSLATOR ERROR"];

/// One row of `error_control_table`.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) severity: Option<u8>,
    pub(super) shows_source: bool,
    pub(super) long: Option<String>,
    pub(super) brief: Option<String>,
}

/// Which of an error's texts is used: `SERROR_CONTROL`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wording {
    /// The long one the first time, and then the brief.
    #[default]
    LongOnce,
    /// Always the long.
    Long,
    /// Always the brief.
    Brief,
}

/// An error in the input. It displays in the memo's layout.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// ERROR's argument.
    pub number: String,
    /// From 0, a comment, to 4, a fault of the translator itself.
    pub severity: u8,
    /// With the current token in place of each `^a`.
    pub text: String,
    /// Where it is, unless the tokens had run out.
    pub line: Option<usize>,
    /// Which statement of that line, if it has several.
    pub statement: Option<usize>,
    /// That statement, unless it has been shown before or the table says not to.
    pub source: Option<String>,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}, SEVERITY {}", PREFIXES[usize::from(self.severity.min(4))], self.number, self.severity)?;
        match (self.statement, self.line) {
            (Some(statement), Some(line)) => write!(f, " IN STATEMENT {statement} OF LINE {line}")?,
            (_, Some(line)) => write!(f, " IN LINE {line}")?,
            (_, None) => {}
        }
        if !self.text.is_empty() {
            write!(f, "\n{}", self.text)?;
        }
        self.source.iter().try_for_each(|source| write!(f, "\nSOURCE:\n{source}"))
    }
}

/// Carries out the `ioa_` controls that the memo allows, each with any count. Others are left as they are.
fn expand(control: &str, token: &str) -> String {
    const MOST_REPEATS: usize = 200;
    let (mut text, mut rest) = (String::new(), control);
    while let Some((plain, after)) = rest.split_once('^') {
        text += plain;
        let code = after.trim_start_matches(|each: char| each.is_ascii_digit());
        let times = after[..after.len() - code.len()].parse().map_or(1, |times: usize| times.min(MOST_REPEATS));
        text += &match code.chars().next() {
            Some('a') => token.into(),
            Some('/') => "\n".repeat(times),
            Some('-') => "\t".repeat(times),
            Some('x') => " ".repeat(times),
            Some('|') => "\x0c".repeat(times),
            Some('^') => "^".repeat(times),
            Some('R' | 'B') => String::new(), // The ribbon's red and black.
            _ => {
                (rest, text) = (after, text + "^");
                continue;
            }
        };
        rest = &code[1..];
    }
    text + rest
}

impl Message {
    /// A message from the translator itself, which is in no error table.
    pub(super) fn own(severity: u8, text: String, line: Option<usize>) -> Message {
        Message { number: "0".into(), severity, text, line, statement: None, source: None }
    }
}

/// The errors that have been reported so far in one translation.
#[derive(Default)]
pub(super) struct Reporter {
    pub(super) wording: Wording,
    /// `MERROR_SEVERITY`
    pub(super) severity: u8,
    explained: FxHashSet<usize>,
    shown: FxHashSet<usize>,
}

impl Reporter {
    pub(super) fn message(
        &mut self,
        table: &[Entry],
        number: &str,
        lexed: &Lexed<'_>,
        token: Option<&Token<'_>>,
    ) -> Message {
        let index = number.parse().ok().and_then(|number: usize| number.checked_sub(1));
        let entry = index.and_then(|index| table.get(index));
        let is_first = index.is_some_and(|index| self.explained.insert(index));
        let is_long = self.wording == Wording::Long || self.wording == Wording::LongOnce && is_first;
        let control = entry.and_then(|entry| entry.brief.as_ref().filter(|_| !is_long).or(entry.long.as_ref()));
        let text = match (control, token) {
            (Some(control), _) => expand(control, token.map_or("", |token| &token.value)),
            (None, Some(token)) => format!("The input is in error at '{}'.", token.value),
            (None, None) => "The input is in error at its end.".into(),
        };
        let severity = entry.and_then(|entry| entry.severity).unwrap_or(PLAIN_SEVERITY);
        self.severity = self.severity.max(severity);

        let mut message = Message {
            number: number.into(),
            severity,
            text,
            line: token.map(|token| token.line),
            statement: None,
            source: None,
        };
        if let Some(index) = token.map(|token| token.statement).filter(|_| entry.is_none_or(|entry| entry.shows_source))
            && let Some(statement) = lexed.statements.get(index)
        {
            let has_company = statement.place > 1 || lexed.statements.get(index + 1).is_some_and(|next| next.place > 1);
            (message.line, message.statement) = (Some(statement.line), has_company.then_some(statement.place));
            message.source = self.shown.insert(index).then(|| statement.text.trim_end_matches('\n').into());
        }
        message
    }
}
