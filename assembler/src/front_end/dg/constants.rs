//! Help for constants that are written as they would be on another machine. The Nova has no immediate operands.

use super::Dg;
use crate::diagnostic::{Problem, Span};
use crate::module::Value;
use crate::syntax::Cursor;

/// How to get a constant into an accumulator.
pub(super) fn no_immediates(constant: &str) -> String {
    format!("a Nova instruction cannot hold a constant; put it in a word, as in `K: {constant}`, and use `LDA 0,K`")
}

/// The error for more text after a whole statement, if that text is the rest of a quoted character.
pub(super) fn closing_quote(cursor: &Cursor<'_>, statement: usize) -> Option<Problem> {
    let start = cursor.at.checked_sub(2).filter(|&start| start >= statement)?;
    let before = cursor.slice(0..cursor.at).get(start..)?.strip_prefix('"')?;
    let more = cursor.rest().find(|next: char| !next.is_ascii_alphanumeric())?;
    let inside = cursor.rest()[more..].starts_with('"').then(|| format!("{before}{}", &cursor.rest()[..more]))?;
    let help = match inside.as_bytes() {
        [_] => format!("write `\"{inside}`"),
        [b'\\', _] => "there are no escapes either; write the octal code, such as 15 for CR or 12 for LF".into(),
        _ => format!("`\"` takes one character; for a text, write `.TXT \"{inside}\"`"),
    };
    let message = "a character constant has no closing quote in the Nova's assembly language";
    Some(Problem::new('F', start..cursor.at + more + 1, message).help(help))
}

impl Dg<'_> {
    /// Warns of an address that is written as only a constant would be: as a character, or in decimal.
    pub(super) fn check_address(&mut self, written: &str, value: &Value, span: Span) {
        let is_decimal = written.strip_suffix('.').is_some_and(|digits| digits.parse::<u8>().is_ok());
        if let Some(address) = value.absolute().filter(|_| is_decimal || written.starts_with('"')) {
            let message = format!("`{written}` is an address here, so this uses the word of memory at {address:o}");
            self.assembly.advise(span, message, &no_immediates(written));
        }
    }
}
