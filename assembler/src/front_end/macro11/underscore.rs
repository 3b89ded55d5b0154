//! The few places where DEC's assembler accepted `_`, because to it that character ended a name.
//!
//! Everywhere else it refused the line, so there `_` is free to be part of a name.

use super::{Macro11, mnemonics, name, operator};
use crate::diagnostic::Span;
use crate::language::{Dialect, Name};
use crate::syntax::Cursor;

/// The directives whose text may begin with `_` straight after their name.
const TAKE_TEXT: [&str; 9] = [".ASCII", ".ASCIZ", ".RAD50", ".IDENT", ".REM", ".TITLE", ".SBTTL", ".INCLU", ".LIBRA"];
/// The directives whose operands are only names and expressions.
const TAKE_VALUES: [&str; 7] = [".WORD", ".BYTE", ".BLKW", ".BLKB", ".GLOBL", ".REPT", ".END"];

/// The name before the first `_` of the word that is next.
fn before_underscore(cursor: &mut Cursor<'_>) -> Option<(Name, Span)> {
    let start = cursor.at;
    let length = { *cursor }.word().find('_')?;
    let found = cursor.within(start..start + length).name()?;
    cursor.at += length;
    Some(found)
}

/// A directive with `_` as its delimiter, as in `.ASCII_A/B_`.
pub(super) fn directive(cursor: &mut Cursor<'_>) -> Option<(Name, Span)> {
    let mut ahead = *cursor;
    ahead.skip_blanks().peek().filter(|&first| first == b'.')?;
    let found = before_underscore(&mut ahead).filter(|(name, _)| TAKE_TEXT.contains(&name.as_str()))?;
    *cursor = ahead;
    Some(found)
}

impl Macro11<'_> {
    /// The macro that is called, if its first argument begins with `_` straight after its name.
    pub(super) fn macro_before_underscore(&self, cursor: &mut Cursor<'_>) -> Option<Name> {
        let (mut after_part, mut after_whole) = (*cursor, *cursor);
        let (part, _) = before_underscore(&mut after_part)?;
        let (whole, _) = after_whole.name()?;
        let has_underscore =
            |name| self.macros.defined.get_key_value(name).map(|(key, _)| key.spelling().contains('_'));
        let is_call = has_underscore(&part) == Some(false)
            && has_underscore(&whole) != Some(true)
            && after_whole.skip_blanks().peek() != Some(b'=');
        is_call.then(|| {
            *cursor = after_part;
            part
        })
    }
}

/// What a word with `_` in it can be, in one line of a macro's body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// A name, so a parameter is not looked for inside it.
    Code,
    /// Text, in which DEC's assembler replaces a parameter that stands beside `_`.
    Text,
    /// An argument, which may end up as either.
    Argument,
}

/// Where a statement's operands begin, and what kind of place they are.
pub(super) struct Operands {
    start: usize,
    place: Place,
}

impl Operands {
    pub(super) fn of(line: &str) -> Operands {
        let mut cursor = Cursor::new(line, Dialect::Macro11);
        let Some((whole, span)) = operator(&mut cursor) else { return Operands { start: 0, place: Place::Code } };
        if TAKE_TEXT.contains(&name(whole.spelling().split('_').next().unwrap_or_default()).as_str()) {
            return Operands { start: span.start, place: Place::Text };
        }
        let is_code = cursor.skip_blanks().peek() == Some(b'=')
            || TAKE_VALUES.contains(&whole.as_str())
            || mnemonics::named(whole).is_some();
        Operands { start: span.end, place: if is_code { Place::Code } else { Place::Argument } }
    }

    /// The place of the word that begins at `start`.
    pub(super) fn place(&self, line: &str, start: usize) -> Place {
        match start < self.start {
            true => Place::Code,
            false if line[..start].ends_with(['"', '_']) => Place::Text,
            false => self.place,
        }
    }
}
