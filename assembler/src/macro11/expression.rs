//! Expressions, which go strictly from left to right and group with angle brackets.

use super::{Macro11, data, instruction, local_number};
use crate::cursor::{self, Cursor};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::name::Name;
use crate::symbols::{Key, Kind};
use crate::value::{Operator, Value};

/// An expression's value, and where it was written.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) value: Value,
    /// A register anywhere in an expression makes the whole of it a register.
    pub(super) is_register: bool,
    pub(super) span: Span,
}

pub(super) fn register_number(name: Name) -> Option<u16> {
    match name.as_str().as_bytes() {
        [b'R', digit @ b'0'..=b'7'] => Some((digit - b'0').into()),
        b"SP" => Some(6),
        b"PC" => Some(7),
        _ => None,
    }
}

impl Macro11<'_> {
    pub(super) fn expression(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Term> {
        let mut left = self.term(cursor)?;
        while let Some(operator) = cursor.skip_blanks().peek().and_then(Operator::from_character) {
            cursor.at += 1;
            let right = self.term(cursor)?;
            if operator == Operator::Divide && right.value == Value::Absolute(0) {
                self.assembly.report(Problem::new('A', right.span.clone(), "division by zero"));
            }
            left = Term {
                value: left.value.combine(operator, right.value),
                is_register: left.is_register || right.is_register,
                span: left.span.start..right.span.end,
            };
        }
        Ok(left)
    }

    /// An expression that must be a number now.
    pub(super) fn constant(&mut self, cursor: &mut Cursor<'_>) -> Parsed<u16> {
        let term = self.expression(cursor)?;
        Ok(self.assembly.constant(&term.value, term.span))
    }

    pub(super) fn term(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Term> {
        let start = cursor.skip_blanks().at;
        let (value, is_register) = cursor.nested(|cursor| self.primary(cursor))?;
        Ok(Term { value, is_register, span: cursor.since(start) })
    }

    fn primary(&mut self, cursor: &mut Cursor<'_>) -> Parsed<(Value, bool)> {
        if let Some((name, span)) = cursor.name() {
            return Ok(self.symbol(name, span));
        } else if cursor.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return Ok((self.number(cursor)?, false));
        }
        let before = *cursor;
        let term = match cursor.next_char() {
            Some('+') => self.term(cursor)?,
            Some('-') => self.term(cursor).map(|term| Term { value: term.value.negated(), ..term })?,
            Some('%') => Term { is_register: true, ..self.term(cursor)? },
            Some('^') => return self.prefixed(cursor).map(|value| (value, false)),
            Some('\'') => return Ok((Value::Absolute(self.character(cursor)?), false)),
            Some('"') => return Ok((Value::Absolute(self.character(cursor)? | self.character(cursor)? << 8), false)),
            Some('<') => {
                let inner = self.expression(cursor)?;
                cursor.expect(b'>')?;
                inner
            }
            Some('(') => return Err(before.expected("a value").help("expressions are grouped with `<` and `>`")),
            _ => return Err(before.expected("a value")),
        };
        Ok((term.value, term.is_register))
    }

    /// The next character, as data.
    pub(super) fn character(&self, cursor: &mut Cursor<'_>) -> Parsed<u16> {
        let code = cursor.ascii()?;
        Ok(if self.options.keeps_lower_case { code } else { (code as u8).to_ascii_uppercase().into() })
    }

    fn symbol(&mut self, name: Name, span: Span) -> (Value, bool) {
        if name.as_str() == "." {
            (self.assembly.here(), false)
        } else if let Some(symbol) = self.assembly.module.symbols.get(name) {
            (symbol.value.clone(), symbol.kind == Kind::Register)
        } else if let Some(number) = register_number(name) {
            (Value::Absolute(number), true)
        } else if let Some(row) =
            instruction::named(name).filter(|_| !self.assembly.module.symbols.is_declared_global(name))
        {
            (Value::Absolute(row.opcode), false)
        } else {
            (self.assembly.external(name, span), false)
        }
    }

    fn number(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        let start = cursor.at;
        let word = cursor.word();
        let span = start..cursor.at;
        if let Some(number) = local_number(word) {
            let label = self.assembly.module.symbols.find(Key::Local { block: self.local_block, number });
            return Ok(label.map(|label| label.value.clone()).unwrap_or_else(|| {
                let problem = Problem::new('U', span, format!("`{word}` is not defined here"));
                self.assembly
                    .report(problem.help("a local label can be seen only between the two ordinary labels round it"));
                self.assembly.here()
            }));
        }
        let (digits, radix) = word.strip_suffix('.').map_or((word, self.radix), |digits| (digits, 10));
        if !digits.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return Err(Problem::new('N', span, format!("`{word}` is not a whole number")));
        }
        let (value, problem) = cursor::number(digits, radix, span, ['N', 'T']);
        problem.into_iter().for_each(|problem| self.assembly.report(problem));
        Ok(Value::Absolute(value))
    }

    /// What follows `^`: a change of radix, a complement or three Radix-50 characters.
    fn prefixed(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        let before = *cursor;
        let radix = match cursor.next_char().map(|letter| letter.to_ascii_uppercase()) {
            Some('B') => 2,
            Some('O') => 8,
            Some('D') => 10,
            Some('X') => 16,
            Some('C') => return Ok(Value::Absolute(0xffff).combine(Operator::Subtract, self.term(cursor)?.value)),
            Some('R') => {
                let codes: Vec<u16> = cursor.word().bytes().filter_map(|byte| data::radix50(byte.into())).collect();
                return Ok(Value::Absolute(data::pack_radix50(&codes)));
            }
            _ => return Err(before.expected("B, C, D, O, R or X after `^`")),
        };
        let outer = std::mem::replace(&mut self.radix, radix);
        let value = match cursor.peek() {
            Some(first) if radix == 16 && first.is_ascii_hexdigit() => self.number(cursor),
            _ => self.term(cursor).map(|term| term.value),
        };
        self.radix = outer;
        value
    }
}
