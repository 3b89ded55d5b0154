//! The directives that fill memory.

use super::Macro11;
use super::arguments::delimited;
use super::expression::Term;
use super::options::Options;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::radix50;
use crate::module::{Encoding, SymbolKind, Value};
use crate::syntax::{Cursor, Float};

/// One byte of a string directive.
pub(super) enum StringItem {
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
        self.list(Encoding::Word, cursor)
    }

    /// Values between commas. One that is left out is zero.
    pub(super) fn list(&mut self, encoding: Encoding, cursor: &mut Cursor<'_>) -> Parsed {
        loop {
            if cursor.at_end() || cursor.peek() == Some(b',') {
                self.assembly.emit(encoding, Value::Absolute(0), 0..0);
            } else {
                let term = self.expression(cursor)?;
                self.assembly.emit(encoding, term.value, term.span);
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
        Ok(number.to_dec(words, !self.options.contains(Options::FPT)).unwrap_or_else(|| {
            let problem = Problem::new('N', cursor.since(start), "this floating-point number is out of range");
            self.assembly.report(problem.help("the PDP-11's floating point goes from about 3E-39 to 1.7E38"));
            [0; 4]
        }))
    }

    /// .PACKED: two decimal digits to a byte, and then the sign. A symbol after the number is set to the count
    /// of digits.
    pub(super) fn packed(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        const MAX_DIGITS: usize = 31;
        let start = cursor.skip_blanks().at;
        let sign = if cursor.eat(b'+') {
            0o14
        } else if cursor.eat(b'-') {
            0o15
        } else {
            0o17
        };
        let digits = cursor.take_while(|byte| byte.is_ascii_digit());
        if digits.len() > MAX_DIGITS {
            return Err(Problem::new(
                'Q',
                cursor.since(start),
                format!("a packed number has {MAX_DIGITS} digits at most"),
            ));
        }
        let padding = std::iter::repeat_n(0, 1 - digits.len() % 2);
        let halves: Vec<u16> = padding.chain(digits.bytes().map(|digit| (digit - b'0').into())).chain([sign]).collect();
        halves
            .chunks(2)
            .for_each(|pair| self.assembly.emit(Encoding::Byte, Value::Absolute(pair[0] << 4 | pair[1]), 0..0));
        if cursor.skip_blanks().eat(b',') {
            let (symbol, span) = cursor.expect_name()?;
            self.assembly.assign(symbol, span, Value::Absolute(digits.len() as u16), SymbolKind::Assigned)?;
        }
        cursor.expect_end()
    }

    pub(super) fn limit(&mut self, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        self.align_word(span);
        [Encoding::LowLimit, Encoding::HighLimit]
            .into_iter()
            .for_each(|encoding| self.assembly.emit(encoding, Value::Absolute(0), 0..0));
        cursor.expect_end()
    }

    /// .ASCII and .ASCIZ.
    pub(super) fn ascii(&mut self, ends_in_zero: bool, cursor: &mut Cursor<'_>) -> Parsed {
        let texts = self.bracketed_texts(*cursor);
        for item in self.string_items(cursor, &texts)? {
            match item {
                StringItem::Character(code, span) => self.assembly.emit(Encoding::Byte, Value::Absolute(code), span),
                StringItem::Bracketed(term) => self.assembly.emit(Encoding::Byte, term.value, term.span),
            }
        }
        if ends_in_zero {
            self.assembly.emit(Encoding::Byte, Value::Absolute(0), 0..0);
        }
        Ok(())
    }

    pub(super) fn rad50(&mut self, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        self.align_word(span);
        let mut codes = Vec::new();
        for item in self.string_items(cursor, &[])? {
            let (code, span) = match item {
                StringItem::Character(code, span) => (radix50::code(code as u8), span),
                StringItem::Bracketed(term) => {
                    (Some(self.assembly.constant(&term.value, term.span.clone())), term.span)
                }
            };
            codes.push(code.filter(|&code| code < 40).unwrap_or_else(|| {
                self.assembly.report(Problem::new(
                    'I',
                    span,
                    "Radix-50 text can hold only letters, digits, blank, `$` and `.`",
                ));
                0
            }));
        }
        codes.chunks(3).for_each(|three| self.assembly.emit_word(radix50::pack(three)));
        Ok(())
    }

    /// Reads strings, each between two copies of any delimiter, and single values in angle brackets. `texts`
    /// says which pairs of brackets hold a string instead.
    pub(super) fn string_items(&mut self, cursor: &mut Cursor<'_>, texts: &[Span]) -> Parsed<Vec<StringItem>> {
        // Even a semicolon is a delimiter when it comes first.
        if cursor.at_end() && cursor.rest().matches(';').count() < 2 {
            return Err(cursor.expected("text between delimiters, such as /TEXT/"));
        }
        let (mut items, start, mut texts) = (Vec::new(), cursor.at, texts.iter().peekable());
        while cursor.at == start || !cursor.at_end() {
            let text = if let Some(text) = texts.next_if(|text| text.start == cursor.at) {
                cursor.at = text.end;
                text.start + 1..text.end - 1
            } else if cursor.peek() == Some(b'<') {
                items.push(StringItem::Bracketed(self.term(cursor)?));
                continue;
            } else {
                delimited(cursor)?
            };
            let mut inside = cursor.within(text);
            while inside.peek().is_some() {
                let start = inside.at;
                items.push(StringItem::Character(self.character(&mut inside)?, start..inside.at));
            }
        }
        Ok(items)
    }
}
