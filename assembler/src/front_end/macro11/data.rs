//! The directives that fill memory.

use super::Macro11;
use super::arguments::delimited;
use super::expression::Term;
use super::options::Options;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::radix50;
use crate::module::{Field, Kind, Value};
use crate::syntax::{Cursor, Float};

/// One byte of a string directive.
enum Piece {
    Character(u16, Span),
    Bracketed(Term),
}

impl Macro11<'_> {
    pub(super) fn align(&mut self, remainder: u16) {
        if self.assembly.location() & 1 != remainder {
            let end = self.assembly.current_section().location + 1;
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

    /// .FLT2 and .FLT4.
    pub(super) fn floats(&mut self, words: u32, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        self.align_word(span);
        while !cursor.at_end() {
            let number = self.float(words, cursor)?;
            number[..words as usize].iter().for_each(|&word| self.assembly.emit_word(word));
            cursor.skip_blanks().eat(b',');
        }
        Ok(())
    }

    /// A floating-point number, of which the first `words` count.
    pub(super) fn float(&mut self, words: u32, cursor: &mut Cursor<'_>) -> Parsed<[u16; 4]> {
        let start = cursor.skip_blanks().at;
        let number = Float::read(cursor).ok_or_else(|| cursor.expected("a decimal number, such as 1.5 or 2E-3"))?;
        Ok(number.dec(words, !self.options.contains(Options::FPT)).unwrap_or_else(|| {
            let problem = Problem::new('N', cursor.since(start), "this is out of range");
            self.assembly.report(problem.help("the PDP-11's floating point goes from about 3E-39 to 1.7E38"));
            [0; 4]
        }))
    }

    /// .PACKED: two decimal digits to a byte, and then the sign. A name after it gets their number.
    pub(super) fn packed(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        const MOST_DIGITS: usize = 31;
        let start = cursor.skip_blanks().at;
        let sign = if cursor.eat(b'+') {
            0o14
        } else if cursor.eat(b'-') {
            0o15
        } else {
            0o17
        };
        let digits = cursor.take_while(|byte| byte.is_ascii_digit());
        if digits.len() > MOST_DIGITS {
            return Err(Problem::new(
                'Q',
                cursor.since(start),
                format!("a packed number has {MOST_DIGITS} digits at most"),
            ));
        }
        let padding = std::iter::repeat_n(0, 1 - digits.len() % 2);
        let halves: Vec<u16> = padding.chain(digits.bytes().map(|digit| (digit - b'0').into())).chain([sign]).collect();
        halves
            .chunks(2)
            .for_each(|pair| self.assembly.emit(Field::Byte, Value::Absolute(pair[0] << 4 | pair[1]), 0..0));
        if cursor.skip_blanks().eat(b',') {
            let (symbol, span) = cursor.expect_name()?;
            self.assembly.assign(symbol, span, Value::Absolute(digits.len() as u16), Kind::Assigned)?;
        }
        cursor.expect_end()
    }

    pub(super) fn limit(&mut self, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        self.align_word(span);
        [Field::LowLimit, Field::HighLimit]
            .into_iter()
            .for_each(|field| self.assembly.emit(field, Value::Absolute(0), 0..0));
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
                Piece::Character(code, span) => (radix50::code(code as u8), span),
                Piece::Bracketed(term) => (Some(self.assembly.constant(&term.value, term.span.clone())), term.span),
            };
            codes.push(code.filter(|&code| code < 40).unwrap_or_else(|| {
                self.assembly.report(Problem::new('I', span, "Radix-50 has only letters, digits, blank, `$` and `.`"));
                0
            }));
        }
        codes.chunks(3).for_each(|three| self.assembly.emit_word(radix50::pack(three)));
        Ok(())
    }

    /// Strings, each between two of any character, and single values in angle brackets.
    fn pieces(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Vec<Piece>> {
        // Even a semicolon is a delimiter when it comes first.
        if cursor.at_end() && cursor.rest().matches(';').count() < 2 {
            return Err(cursor.expected("text between delimiters, such as /TEXT/"));
        }
        let (mut pieces, start) = (Vec::new(), cursor.at);
        while cursor.at == start || !cursor.at_end() {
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
