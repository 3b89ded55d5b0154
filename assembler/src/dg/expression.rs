//! Expressions, which go strictly from left to right in sixteen bits and group with parentheses.

use super::{Dg, next_field};
use crate::cursor::{self, Cursor};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::name::Name;
use crate::value::{Operator, Value};
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// The comparisons, longest first, each with the orderings that make it true.
const COMPARISONS: [(&str, &[Ordering]); 6] = [
    ("==", &[Equal]),
    ("<>", &[Less, Greater]),
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];

impl Dg<'_> {
    /// Passes over separators, noting any `@` or `#` among them; says whether a field follows.
    pub(super) fn next_field(&mut self, cursor: &mut Cursor<'_>) -> bool {
        while next_field(cursor) && self.modifier(cursor) {}
        !cursor.at_end()
    }

    fn modifier(&mut self, cursor: &mut Cursor<'_>) -> bool {
        let span = Some(cursor.at..cursor.at + 1);
        match cursor.peek() {
            Some(b'@') => self.indirect = span,
            Some(b'#') => self.no_load = span,
            _ => return false,
        }
        cursor.at += 1;
        true
    }

    /// The next field, which must be there.
    pub(super) fn field(&mut self, cursor: &mut Cursor<'_>) -> Parsed<(Value, Span)> {
        self.next_field(cursor);
        let start = cursor.at;
        let value = self.expression(cursor)?;
        let span = start..cursor.at;
        if !value.is_external() && !matches!(value, Value::Absolute(_) | Value::Relative { times: 1 | 2, .. }) {
            let help = "only an address, twice an address, or the difference of two can be relocated";
            self.assembly.report(Problem::new('R', span.clone(), "the linker cannot move this value").help(help));
            return Ok((Value::Absolute(value.offset()), span));
        }
        Ok((value, span))
    }

    /// A field that must be a number now.
    pub(super) fn constant(&mut self, cursor: &mut Cursor<'_>) -> Parsed<u16> {
        let (value, span) = self.field(cursor)?;
        Ok(self.assembly.constant(&value, span))
    }

    pub(super) fn expression(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        let mut left = self.term(cursor)?;
        loop {
            if let Some(operator) = cursor.peek().and_then(Operator::from_character) {
                cursor.at += 1;
                left = left.combine(operator, self.term(cursor)?);
            } else if let Some((sign, wanted)) = COMPARISONS.iter().find(|(sign, _)| cursor.rest().starts_with(sign)) {
                cursor.at += sign.len();
                let ordering = (left.offset() as i16).cmp(&(self.term(cursor)?.offset() as i16));
                left = Value::Absolute(wanted.contains(&ordering).into());
            } else {
                return Ok(left);
            }
        }
    }

    fn term(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        while self.modifier(cursor) {}
        if let Some((name, span)) = cursor.name() {
            return Ok(self.symbol(name, span));
        } else if cursor.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return self.number(cursor);
        }
        let before = *cursor;
        cursor.nested(|cursor| match cursor.next_char() {
            Some('+') => self.term(cursor),
            Some('-') => self.term(cursor).map(Value::negated),
            Some('"') => cursor.ascii().map(Value::Absolute),
            Some('\'') => two_characters(cursor).map(Value::Absolute),
            Some('(') => {
                let inner = self.expression(cursor.skip_blanks())?;
                cursor.expect(b')')?;
                self.placed_at_bit(inner, cursor)
            }
            Some(' ' | '\t') => Err(before.expected("a value").help("a blank ends a field: write `.+1`, not `. + 1`")),
            _ => Err(before.expected("a value")),
        })
    }

    fn symbol(&mut self, name: Name, span: Span) -> Value {
        match name.as_str() {
            "." => self.assembly.here(),
            ".ARGC" => Value::Absolute(self.assembly.input.argument_count().unwrap_or(0)),
            _ => match (self.assembly.module.symbols.get(name), self.mnemonics.value(name)) {
                (Some(symbol), _) => symbol.value.clone(),
                (None, Some(word)) => Value::Absolute(word),
                (None, None) => self.assembly.external(name, span),
            },
        }
    }

    fn number(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        let start = cursor.at;
        let digits = cursor.take_while(|byte| char::from(byte).is_digit(self.radix.max(10)));
        let radix = if cursor.eat(b'.') { 10 } else { self.radix };
        let (value, problem) = cursor::number(digits, radix, start..cursor.at, ['D', 'N']);
        let value = self.placed_at_bit(Value::Absolute(value), cursor)?;
        if !cursor.word().is_empty() {
            let problem = Problem::new('N', start..cursor.at, "this is not a one-word whole number");
            return Err(problem.help("floating-point and double-word constants are not supported"));
        }
        problem.into_iter().for_each(|problem| self.assembly.report(problem));
        Ok(value)
    }

    /// `12B7` is 12 with its last bit at bit 7, where bit 0 is the highest and 7 is decimal.
    fn placed_at_bit(&mut self, value: Value, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        if !cursor.eat(b'B') && !cursor.eat(b'b') {
            return Ok(value);
        }
        let (start, radix) = (cursor.at, std::mem::replace(&mut self.radix, 10));
        let bit = cursor.nested(|cursor| self.term(cursor));
        self.radix = radix;
        match self.assembly.constant(&bit?, start..cursor.at) {
            bit @ 0..=15 => Ok(value.combine(Operator::Multiply, Value::Absolute(1 << (15 - bit)))),
            _ => Err(Problem::new('O', start..cursor.at, "bits are numbered from 0 to 15")),
        }
    }
}

/// `'AB'`, with the first character in the high byte. Any after the second are passed over.
fn two_characters(cursor: &mut Cursor<'_>) -> Parsed<u16> {
    let mut codes = Vec::new();
    while !cursor.eat(b'\'') {
        codes.push(cursor.ascii()?);
    }
    codes.resize(2, 0);
    Ok(codes[0] << 8 | codes[1])
}
