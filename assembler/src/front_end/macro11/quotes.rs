//! Character constants that are written as in later languages, with a closing quote.

use super::Macro11;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::syntax::Cursor;

const MESSAGE: &str = "a character constant has no closing quote in MACRO-11";

/// The constant that begins at `start` and has just been read, with its closing quote, if it seems to have one.
pub(super) fn closed_constant(cursor: &Cursor<'_>, start: usize) -> Option<Span> {
    let read = cursor.slice(start..cursor.at);
    let quote = read.chars().next()?;
    if read.len() == 3 && read.ends_with(quote) {
        return Some(start..cursor.at);
    }
    let more = cursor.rest().find(|next: char| !next.is_ascii_alphanumeric())?;
    cursor.rest()[more..].starts_with(quote).then(|| start..cursor.at + more + 1)
}

fn help(written: &str) -> String {
    let inside = &written[1..written.len() - 1];
    match inside.as_bytes() {
        [_] => format!("write `'{inside}`"),
        [b'\\', _] => "there are no escapes either; write the octal code, such as 15 for CR or 12 for LF".into(),
        [_, _] => format!("`'` takes one character and `\"` takes two, so write `\"{inside}`"),
        _ => format!("a word holds two characters at most; for a text, write `.ASCII /{inside}/`"),
    }
}

impl Macro11<'_> {
    /// If a statement failed at a closing quote, says so instead. `"A"` does not fail, so it gets a warning.
    pub(super) fn blame_quote(&mut self, mut done: Parsed, cursor: &Cursor<'_>) -> Parsed {
        let mut spans = std::mem::take(&mut self.closed_constants);
        spans.dedup();
        for span in spans {
            let written = cursor.slice(span.clone());
            match &done {
                Err(problem) if span.contains(&problem.span.start) => {
                    done = Err(Problem::new(problem.letter, span, MESSAGE).help(help(written)));
                }
                _ if written.len() == 3 && written.starts_with('"') && !written.starts_with("\"\"") => {
                    let message = format!("{MESSAGE}, so this is two characters, of which the second is `\"`");
                    self.assembly.advise(span, message, &help(written));
                }
                _ => {}
            }
        }
        done
    }
}
