//! The directives that fill or reserve memory.

use super::Macro11;
use super::expression::Term;
use crate::cursor::Cursor;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::module::Field;
use crate::value::Value;

pub(super) fn radix50(code: u16) -> Option<u16> {
    const ALPHABET: &[u8] = b" ABCDEFGHIJKLMNOPQRSTUVWXYZ$.%0123456789";
    ALPHABET.iter().position(|&known| known == (code as u8).to_ascii_uppercase()).map(|index| index as u16)
}

/// The first three codes as one word, with blanks for any that are missing.
pub(super) fn pack_radix50(codes: &[u16]) -> u16 {
    (0..3).fold(0, |word, index| word * 40 + codes.get(index).unwrap_or(&0))
}

/// One byte of a string directive.
enum Piece {
    Character(u16, Span),
    Bracketed(Term),
}

impl Macro11<'_> {
    pub(super) fn align(&mut self, remainder: u16) {
        if self.assembly.location() & 1 != remainder {
            let end = self.assembly.module.sections[self.assembly.section.index()].location + 1;
            self.assembly.move_to(end);
        }
    }

    pub(super) fn align_word(&mut self, span: Span) {
        if self.assembly.location() & 1 == 1 {
            let problem = Problem::new('B', span, "a word cannot begin at an odd address");
            self.assembly.report(problem.help("put .EVEN after the bytes or text above"));
            self.align(0);
        }
    }

    pub(super) fn words(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.align_word(cursor.at..cursor.at + 1);
        self.list(Field::Word, cursor)
    }

    /// Values between commas. One that is left out is zero.
    pub(super) fn list(&mut self, field: Field, cursor: &mut Cursor<'_>) -> Parsed {
        loop {
            if cursor.at_end() || cursor.peek() == Some(b',') {
                self.assembly.emit(field, Value::Absolute(0), 0..0);
            } else {
                let term = self.expression(cursor)?;
                self.assembly.emit(field, term.value, term.span);
            }
            if !cursor.skip_blanks().eat(b',') {
                return cursor.expect_end();
            }
        }
    }

    /// .BLKB and .BLKW.
    pub(super) fn block(&mut self, size: u32, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        if size == 2 {
            self.align_word(span);
        }
        let count = if cursor.at_end() { 1 } else { self.constant(cursor)? };
        self.assembly.reserve(u32::from(count) * size);
        cursor.expect_end()
    }

    /// .ASCII and .ASCIZ.
    pub(super) fn ascii(&mut self, ends_in_zero: bool, cursor: &mut Cursor<'_>) -> Parsed {
        for piece in self.pieces(cursor)? {
            match piece {
                Piece::Character(code, span) => self.assembly.emit(Field::Byte, Value::Absolute(code), span),
                Piece::Bracketed(term) => self.assembly.emit(Field::Byte, term.value, term.span),
            }
        }
        if ends_in_zero {
            self.assembly.emit(Field::Byte, Value::Absolute(0), 0..0);
        }
        Ok(())
    }

    pub(super) fn rad50(&mut self, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        self.align_word(span);
        let mut codes = Vec::new();
        for piece in self.pieces(cursor)? {
            let (code, span) = match piece {
                Piece::Character(code, span) => (radix50(code), span),
                Piece::Bracketed(term) => (Some(self.assembly.constant(&term.value, term.span.clone())), term.span),
            };
            codes.push(code.filter(|&code| code < 40).unwrap_or_else(|| {
                self.assembly.report(Problem::new('I', span, "Radix-50 has only letters, digits, blank, `$` and `.`"));
                0
            }));
        }
        codes.chunks(3).for_each(|three| self.assembly.emit_word(pack_radix50(three)));
        Ok(())
    }

    /// Strings, each between two of any character, and single values in angle brackets.
    fn pieces(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Vec<Piece>> {
        if cursor.at_end() {
            return Err(cursor.expected("text between delimiters, such as /TEXT/"));
        }
        let mut pieces = Vec::new();
        while !cursor.at_end() {
            if cursor.peek() == Some(b'<') {
                pieces.push(Piece::Bracketed(self.term(cursor)?));
                continue;
            }
            let text = delimited(cursor)?;
            let mut inside = cursor.within(text);
            while inside.peek().is_some() {
                let start = inside.at;
                pieces.push(Piece::Character(self.character(&mut inside)?, start..inside.at));
            }
        }
        Ok(pieces)
    }
}

/// Reads text that stands between two of the next character, and says where the text is.
pub(super) fn delimited(cursor: &mut Cursor<'_>) -> Parsed<Span> {
    let opening = cursor.skip_blanks().at;
    let delimiter = cursor.next_char().ok_or_else(|| cursor.expected("text between delimiters"))?;
    let start = cursor.at;
    let text = start..start + cursor.take_until(&[delimiter]).len();
    match cursor.next_char() {
        Some(_) => Ok(text),
        None => Err(Problem::new('A', opening..cursor.at, format!("this text has no closing `{delimiter}`"))),
    }
}
