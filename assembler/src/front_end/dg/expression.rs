//! Expressions, which go strictly from left to right in sixteen bits and group with parentheses.

use super::constants::no_immediates;
use super::{Dg, next_field};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::Name;
use crate::module::{NameClass, Operator, Pass, Usage, Value};
use crate::syntax::Cursor;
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
            let help = "it can adjust only an address, twice an address, or the difference of two addresses";
            self.assembly.report(
                Problem::new(
                    'R',
                    span.clone(),
                    "the linker cannot adjust this value when it decides where the program goes",
                )
                .help(help),
            );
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

    pub(super) fn term(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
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
            // The character is the carriage return that ends the line.
            Some('"') if cursor.peek().is_none() => Ok(Value::Absolute(0o15)),
            Some('"') => cursor.ascii().map(Value::Absolute),
            Some('\'') => two_characters(cursor).map(Value::Absolute),
            Some('(') => {
                let inner = self.expression(cursor.skip_blanks())?;
                cursor.expect(b')')?;
                self.placed_at_bit(inner, cursor)
            }
            Some(' ' | '\t') => {
                Err(before.expected("a value").help("an expression cannot contain blanks: write `.+1`, not `. + 1`"))
            }
            Some('=') => Err(before.expected("a value").help(no_immediates(cursor.take_until(&[';']).trim()))),
            _ => Err(before.expected("a value")),
        })
    }

    fn symbol(&mut self, name: Name, span: Span) -> Value {
        // Programs for the assembler that had no macros use .POP and the like as names of their own.
        if let Some(symbol) = self.assembly.module.symbols.get(name) {
            let value = symbol.value.clone();
            self.assembly.cross_reference(NameClass::Symbol, name, Usage::Used);
            return value;
        }
        let current = self.assembly.input.current_macro();
        let number = match name.as_bytes() {
            b"." | b".LOC" => return self.assembly.here(),
            _ if self.is_own_name(name) => return self.external(name, span),
            b".NREL" | b".ZREL" => return self.next_address(name.as_bytes() == b".ZREL"),
            b".POP" | b".TOP" => {
                let saved = if name.as_bytes() == b".POP" { self.stack.pop() } else { self.stack.last().cloned() };
                return saved.unwrap_or_else(|| {
                    self.assembly.report(Problem::new(
                        'O',
                        span,
                        "the assembler's stack is empty: no value saved by .PUSH is left",
                    ));
                    Value::Absolute(0)
                });
            }
            b".ARGC" => current.and_then(|expansion| expansion.argument_count).unwrap_or(0xffff),
            b".QUOT" if current.is_some() => {
                super::library::quoted_length(current.and_then(|expansion| expansion.arguments.first()?.first()))
            }
            b".MCAL" => current.map_or(0xffff, |expansion| expansion.was_called.into()),
            b".PASS" => (self.assembly.pass == Pass::Second).into(),
            b".RDX" => self.radix as u16,
            b".TXTM" => self.packing.high_byte_first,
            b".TXTN" => self.packing.omits_zero_word,
            b".NOLO" => self.list_settings.no_location,
            b".NOCO" => self.list_settings.no_conditionals,
            b".NOMA" => self.list_settings.no_macros,
            b".RDXO" => self.list_settings.radix,
            b".LIST" => {
                let problem = Problem::new('U', span, "`.LIST` does not give its setting, and is taken as 0");
                self.assembly
                    .report(problem.help("if another module defines this name, declare it with .EXTN").warning());
                0
            }
            _ => match self.mnemonics.value(name) {
                Some(word) => {
                    self.note_if_predefined(name, span.clone());
                    return self.assembly.mnemonic_value(name, span, word);
                }
                None => return self.external(name, span),
            },
        };
        Value::Absolute(number)
    }

    fn external(&mut self, name: Name, span: Span) -> Value {
        self.assembly.cross_reference(NameClass::Symbol, name, Usage::Used);
        self.assembly.external(name, span)
    }

    pub(super) fn note_if_predefined(&mut self, name: Name, span: Span) {
        if super::mnemonics::is_predefined(name) && !self.mnemonics.is_reserved(name) {
            self.assembly.note_predefined(name, span);
        }
    }

    /// Whether the program has defined or declared this name, which hides any predefined meaning.
    pub(super) fn is_own_name(&self, name: Name) -> bool {
        let symbols = &self.assembly.module.symbols;
        symbols.get(name).is_some() || symbols.is_declared_global(name) && !self.mnemonics.is_reserved(name)
    }
}

/// `'AB'`, with the first character in the high byte. Any after the second are passed over.
fn two_characters(cursor: &mut Cursor<'_>) -> Parsed<u16> {
    let mut codes = Vec::new();
    while !cursor.eat(b'\'') {
        let help = "`'` needs a closing quote, as in `'AB'`; one character is written `\"A`";
        codes.push(
            cursor.ascii().map_err(|problem| if cursor.peek().is_none() { problem.help(help) } else { problem })?,
        );
    }
    codes.resize(2, 0);
    Ok(codes[0] << 8 | codes[1])
}
