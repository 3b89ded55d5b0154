//! Expressions, which go strictly from left to right and group with angle brackets.

use super::options::Options;
use super::{Macro11, local_number, mnemonics, quotes};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::{Name, radix50};
use crate::module::{NameClass, Operator, Pass, SymbolKind, Usage, Value};
use crate::syntax::{Cursor, integer};

/// An expression's value, and where it was written.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) value: Value,
    /// A register anywhere in an expression makes the whole of it a register.
    pub(super) is_register: bool,
    pub(super) span: Span,
}

impl Macro11<'_> {
    pub(super) fn predefined_register(&self, name: Name) -> Option<u16> {
        let number = match name.as_bytes() {
            [b'R', digit @ b'0'..=b'5'] => (digit - b'0').into(),
            b"SP" => 6,
            b"PC" => 7,
            _ => return None,
        };
        self.options.contains(Options::REG).then_some(number)
    }

    pub(super) fn expression(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Term> {
        let mut left = self.term(cursor)?;
        while let Some(operator) = cursor.skip_blanks().peek().and_then(Operator::from_character) {
            cursor.at += 1;
            let mut right = self.term(cursor)?;
            if operator == Operator::Divide && right.value == Value::Absolute(0) {
                self.assembly.report(Problem::new('A', right.span.clone(), "division by zero gives zero").warning());
                (left.value, right.value) = (Value::Absolute(0), Value::Absolute(1));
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

    /// As `constant`, but an address in this module counts as its offset.
    pub(super) fn number_or_offset(&mut self, cursor: &mut Cursor<'_>) -> Parsed<u16> {
        let term = self.expression(cursor)?;
        Ok(if term.value.is_external() { self.assembly.constant(&term.value, term.span) } else { term.value.offset() })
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
            Some('~') => return Ok((self.term(cursor)?.value.complemented(), false)),
            Some('%') => Term { is_register: true, ..self.term(cursor)? },
            Some('^') => return self.prefixed(cursor).map(|value| (value, false)),
            Some(quote @ ('\'' | '"')) => {
                let low = self.character(cursor)?;
                let high = if quote == '"' { self.character(cursor)? } else { 0 };
                self.closed_constants.extend(quotes::closed_constant(cursor, before.at));
                return Ok((Value::Absolute(low | high << 8), false));
            }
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
        Ok(if self.options.contains(Options::LC) { code } else { (code as u8).to_ascii_uppercase().into() })
    }

    fn symbol(&mut self, name: Name, span: Span) -> (Value, bool) {
        if let Some(number) = self.predefined_register(name) {
            return (Value::Absolute(number), true);
        } else if name.as_bytes() == b"." {
            return (self.assembly.here(), false);
        }
        self.assembly.cross_reference(NameClass::Symbol, name, Usage::Used);
        let symbols = &self.assembly.module.symbols;
        if let Some(symbol) = symbols.get(name) {
            (symbol.value.clone(), symbol.kind == SymbolKind::Register)
        } else if symbols.is_declared_global(name) {
            (self.assembly.external(name, span), false)
        } else if let Some(row) = mnemonics::named(name) {
            (self.assembly.mnemonic_value(name, span, row.opcode), false)
        } else if let [b'R', digit @ (b'6' | b'7')] = name.as_bytes() {
            // DEC left these two to the program, but textbooks take them for granted.
            (Value::Absolute((digit - b'0').into()), true)
        } else if self.options.contains(Options::GBL) || self.assembly.pass == Pass::First {
            (self.assembly.external(name, span), false)
        } else {
            self.assembly.report(self.assembly.undefined(name, span));
            (Value::Absolute(0), false)
        }
    }

    fn number(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        let start = cursor.at;
        let word = cursor.word();
        let span = start..cursor.at;
        if let Some(number) = local_number(word) {
            let label = self.assembly.module.symbols.find(self.local_block.key(number));
            return Ok(label.map(|label| label.value.clone()).unwrap_or_else(|| {
                let problem = Problem::new('U', span, format!("`{word}` is not defined here"));
                self.assembly.report(problem.help(
                    "a local label can be used only between the ordinary label before it and the \
                        ordinary label after it",
                ));
                // The first pass takes a label that is still to come as 0, which conditionals can see. Later,
                // a missing one is taken as near, so that a branch to it makes one error and not two.
                if self.assembly.pass == Pass::First { Value::Absolute(0) } else { self.assembly.here() }
            }));
        }
        let (digits, radix) = word.strip_suffix('.').map_or((word, self.radix), |digits| (digits, 10));
        if !digits.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            let problem = Problem::new('N', span, format!("`{word}` is not a whole number"));
            return Err(if word.contains('.') {
                problem.help("a floating-point number goes in .FLT2, in .FLT4 or after `^F`")
            } else {
                problem
            });
        } else if let Some(hexadecimal) = word.strip_prefix("0x").or(word.strip_prefix("0X")) {
            let problem = Problem::new('N', span, format!("`{word}` is not a number in MACRO-11"));
            return Err(problem.help(format!("hexadecimal is written `^X0{hexadecimal}`")));
        }
        let (value, problem) = integer::parse(digits, radix, span, ['N', 'T']);
        match problem {
            // DEC's assembler lets this one pass as zero, and programs count on it.
            Some(_) if radix == 10 && digits == "65536" => {}
            // Students put a point after octal numbers, and their programs often work anyway, so this only warns.
            Some(problem) if problem.letter == 'T' && word.ends_with('.') => self
                .assembly
                .report(problem.help(format!("the point makes it decimal; the word will be {value:06o}")).warning()),
            Some(problem) => self.assembly.report(problem),
            None => {}
        }
        Ok(Value::Absolute(value))
    }

    /// What follows `^`: a change of radix, a complement, a floating-point word or three Radix-50 characters.
    fn prefixed(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        let before = *cursor;
        let radix = match cursor.next_char().map(|letter| letter.to_ascii_uppercase()) {
            Some('B') => 2,
            Some('O') => 8,
            Some('D') => 10,
            Some('X') => 16,
            Some('C') => return Ok(self.term(cursor)?.value.complemented()),
            Some('F') => return Ok(Value::Absolute(self.float(1, cursor)?[0])),
            Some('R') => return three_characters(cursor).map(Value::Absolute),
            _ => return Err(before.expected("B, C, D, F, O, R or X after `^`")),
        };
        let outer = std::mem::replace(&mut self.radix, radix);
        // DEC reads `^XFF` as the symbol FF. If there is no such symbol, the number must be meant.
        let mut ahead = *cursor;
        let word = ahead.word();
        let is_hexadecimal = radix == 16 && !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_hexdigit());
        let value = match is_hexadecimal && !self.assembly.module.defines(word) {
            true => self.number(cursor),
            false => self.term(cursor).map(|term| term.value),
        };
        self.radix = outer;
        value
    }
}

/// What follows `^R`. Characters after the third are passed over.
fn three_characters(cursor: &mut Cursor<'_>) -> Parsed<u16> {
    let is_bracketed = cursor.eat(b'<');
    let start = cursor.at;
    let first = cursor.rest().bytes().take(3).map_while(|byte| radix50::code(byte).filter(|_| byte != b'%'));
    let codes: Vec<u16> = first.collect();
    cursor.at += codes.len();
    if !cursor.slice(start..cursor.at).ends_with(' ') {
        cursor.word();
    }
    if is_bracketed {
        cursor.expect(b'>')?;
    }
    Ok(radix50::pack(&codes))
}
