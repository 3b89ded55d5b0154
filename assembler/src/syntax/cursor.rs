//! A position in one line of source, and the ways of reading on from it.

use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::{Dialect, Name, NameLength};

/// Brackets and prefix operators may nest this deep.
const MAX_NESTING: u8 = 100;

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    text: &'a str,
    pub(crate) at: usize,
    dialect: Dialect,
    name_length: NameLength,
    depth: u8,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str, dialect: Dialect) -> Self {
        Cursor { text, at: 0, dialect, name_length: NameLength::Short, depth: 0 }
    }

    pub(crate) fn with_name_length(self, name_length: NameLength) -> Self {
        Cursor { name_length, ..self }
    }

    /// A cursor over part of the same line, so that spans still fit it.
    pub(crate) fn within(&self, span: Span) -> Cursor<'a> {
        Cursor { text: &self.text[..span.end], at: span.start, ..*self }
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(crate) fn slice(&self, span: Span) -> &'a str {
        &self.text[span]
    }

    /// From `start` to here, less any blanks at either end.
    pub(crate) fn since(&self, start: usize) -> Span {
        let read = &self.text[start..self.at];
        let start = start + read.len() - read.trim_start().len();
        start..start + read.trim().len()
    }

    pub(crate) fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    pub(crate) fn next_char(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        Some(character)
    }

    /// Passes over ASCII characters that satisfy `wanted`.
    pub(crate) fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        while self.peek().is_some_and(|byte| byte.is_ascii() && wanted(byte)) {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    /// Passes over everything before the first of `stops`.
    pub(crate) fn take_until(&mut self, stops: &[char]) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(stops).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub(crate) fn skip_blanks(&mut self) -> &mut Self {
        self.take_while(|byte| matches!(byte, b' ' | b'\t' | 0o13));
        self
    }

    /// Passes over `byte` if it is next.
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// Passes over blanks, and says whether only a comment is left.
    pub(crate) fn at_end(&mut self) -> bool {
        matches!(self.skip_blanks().peek(), None | Some(b';'))
    }

    /// A run of the characters that make names and numbers.
    pub(crate) fn word(&mut self) -> &'a str {
        let dialect = self.dialect;
        self.take_while(|byte| dialect.is_name_character(byte))
    }

    /// A name, if one is next.
    pub(crate) fn name(&mut self) -> Option<(Name, Span)> {
        let start = self.at;
        self.peek().filter(|&byte| self.dialect.is_name_character(byte) && !byte.is_ascii_digit())?;
        Some((Name::spelt(self.word(), self.dialect, self.name_length), start..self.at))
    }

    pub(crate) fn expect_name(&mut self) -> Parsed<(Name, Span)> {
        self.skip_blanks().name().ok_or_else(|| self.expected("a name"))
    }

    pub(crate) fn expect(&mut self, byte: u8) -> Parsed {
        match self.skip_blanks().eat(byte) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{}`", char::from(byte)))),
        }
    }

    pub(crate) fn expect_end(&mut self) -> Parsed {
        match self.at_end() {
            true => Ok(()),
            false if self.is_at_stray_underscore() => Err(self.expected("the end of the statement")),
            false => Err(self.expected("the end of the statement").help("a comment begins with `;`")),
        }
    }

    fn is_at_stray_underscore(&self) -> bool {
        self.peek() == Some(b'_') && !self.dialect.is_name_character(b'_')
    }

    /// Says that `what` should have come next, and what came instead.
    pub(crate) fn expected(&self, what: &str) -> Problem {
        let mut after = *self;
        let found = match (after.word(), self.rest().chars().next()) {
            (_, None | Some(';')) => "the end of the statement".into(),
            ("", Some(' ' | '\t')) => "a blank".into(),
            ("", Some(character)) if character.is_ascii_graphic() => format!("`{character}`"),
            ("", Some(character)) => format!("the character U+{:04X}", u32::from(character)),
            (word, _) => format!("`{word}`"),
        };
        let letter = self.dialect.syntax_error_letter();
        let problem =
            Problem::new(letter, self.at..after.at.max(self.at + 1), format!("expected {what}, found {found}"));
        if self.is_at_stray_underscore() {
            problem.help("a name cannot have an underscore; use `.` or `$`")
        } else {
            problem
        }
    }

    /// Calls `read` one level deeper. The depth is limited, so that no input can overflow the stack.
    pub(crate) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return Err(Problem::new(
                'O',
                self.at..self.at + 1,
                format!("this is nested more than {MAX_NESTING} deep"),
            ));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// A character that is to become data, and so must be ASCII.
    pub(crate) fn ascii(&mut self) -> Parsed<u16> {
        let start = self.at;
        match self.next_char() {
            Some(character) if character.is_ascii() => Ok(character as u16),
            Some(other) => Err(Problem::new('I', start..self.at, format!("`{other}` is not an ASCII character"))),
            None => Err(self.expected("a character")),
        }
    }
}
