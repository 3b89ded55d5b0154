//! Macros, which end at `%` and call their arguments `^1` to `^9`.

use super::{Dg, next_field, operator, string};
use crate::assembly::Expansion;
use crate::diagnostic::Parsed;
use crate::language::{Dialect, Name};
use crate::module::{LineKind, NameClass, SymbolTable, Usage};
use crate::source::{Line, MAX_LINE_LENGTH};
use crate::syntax::{Cursor, integer};
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Macro {
    body: Arc<[Line]>,
    was_called: bool,
}

/// Replaces `^1` to `^9` by those arguments, and `^NAME` by the argument whose number is that symbol's value.
/// An underscore makes the next character an ordinary one.
pub(super) fn substitute(line: &str, _: &[Name], arguments: &[String], symbols: &SymbolTable) -> Option<String> {
    line.find(['^', '_'])?;
    let (mut result, mut cursor) =
        (String::new(), Cursor::new(line, Dialect::Dg).with_name_length(symbols.name_length));
    while let Some(character) = cursor.next_char().filter(|_| result.len() <= MAX_LINE_LENGTH) {
        let mut ahead = cursor;
        let number = match (character, cursor.peek()) {
            ('^', Some(digit @ b'1'..=b'9')) => ahead.eat(digit).then_some((digit - b'0').into()),
            ('^', _) => ahead.name().and_then(|(name, _)| symbols.get(name)?.value.absolute()),
            _ => None,
        };
        match number {
            Some(number) => {
                result += arguments.get(usize::from(number).wrapping_sub(1)).map_or("", String::as_str);
                cursor = ahead;
            }
            None if character == '_' => result.extend(cursor.next_char()),
            None => result.push(character),
        }
    }
    Some(result)
}

/// Where the `%` that ends a macro is.
fn macro_end(line: &str) -> Option<usize> {
    line.match_indices('%')
        .map(|(at, _)| at)
        .find(|&at| line[..at].bytes().rev().take_while(|&byte| byte == b'_').count() % 2 == 0)
}

/// One argument. Text in double quotes is one argument whatever it holds, and keeps its quotes.
fn argument<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];
    let (start, mut quoted) = (cursor.at, *cursor);
    if quoted.eat(b'"') {
        quoted.take_until(&['"']);
        if quoted.eat(b'"') && quoted.take_until(&SEPARATORS).is_empty() {
            *cursor = quoted;
            return cursor.slice(start..cursor.at);
        }
    }
    cursor.take_until(&SEPARATORS)
}

/// Reads arguments to the end of the statement. Two commas together have an empty one between them.
fn arguments(cursor: &mut Cursor<'_>, given: &mut Vec<String>) {
    next_field(cursor);
    while !cursor.at_end() {
        given.push(argument(cursor).into());
        cursor.skip_blanks().eat(b',');
    }
}

impl Dg<'_> {
    pub(super) fn define_macro(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let found = self.assembly.read_body("`%`", |line| macro_end(line).is_some());
        next_field(cursor);
        let (name, _) = cursor.expect_name()?;
        self.assembly.record.kind = LineKind::Definition;
        self.assembly.cross_reference(NameClass::Macro, name, Usage::Defined);
        if let Some((mut body, last)) = found {
            let before = &last.text[..macro_end(&last.text).unwrap_or(0)];
            if !before.trim().is_empty() {
                body.push(Line { text: before.into(), call: None, ..last.clone() });
            }
            // A second definition adds to the first, unless one is a library's and so knows nothing of the other.
            let definition = self.macros.entry(name).or_default();
            if last.blames_caller || definition.body.first().is_some_and(|line| line.blames_caller) {
                *definition = Macro::default();
            }
            if !definition.body.is_empty()
                && let Err(limit) = self.assembly.input.count_lines(&definition.body)
            {
                self.assembly.abort(limit);
            }
            definition.body = definition.body.iter().cloned().chain(body).collect();
        }
        Ok(())
    }

    pub(super) fn call_macro(&mut self, name: Name, cursor: &mut Cursor<'_>) -> Parsed {
        self.assembly.record.kind = LineKind::Call;
        self.assembly.cross_reference(NameClass::Macro, name, Usage::Used);
        let mut given = Vec::new();
        if cursor.skip_blanks().eat(b'[') {
            // In square brackets, arguments may run over the ends of lines.
            let mut lines = vec![cursor.rest().into()];
            if !cursor.rest().contains(']') {
                let (middle, last) = self.assembly.read_body("`]`", |line| line.contains(']')).unwrap_or_default();
                lines.extend(middle.into_iter().chain([last]).map(|line| line.text));
            }
            for line in lines.iter().map(|line: &Arc<str>| line.split(']').next().unwrap_or_default()) {
                arguments(&mut Cursor::new(line, Dialect::Dg), &mut given);
            }
            cursor.take_until(&[']']);
            cursor.eat(b']');
        } else {
            arguments(cursor, &mut given);
        }
        let definition = self.macros.entry(name).or_default();
        let expansion = Expansion {
            argument_count: Some(given.len() as u16),
            arguments: vec![given],
            was_called: std::mem::replace(&mut definition.was_called, true),
            ..Expansion::repeat(definition.body.clone(), 1)
        };
        self.assembly.expand(name, expansion);
        cursor.expect_end()
    }

    /// The line with three digits of its value in place of each `\NAME`, if it has any. That is how
    /// a macro makes up labels.
    pub(super) fn expand_backslashes(&self, line: &str) -> Option<String> {
        let mut cursor = Cursor::new(line, Dialect::Dg).with_name_length(self.assembly.module.symbols.name_length);
        let mut result = String::new();
        line.find('\\')?;
        let is_text = operator(&mut { cursor }).is_some_and(|(operator, _)| string::is_text_operator(operator));
        let mut copied = 0;
        loop {
            cursor.take_until(if is_text { &['\\', ';', ':', ' ', '\t'] } else { &['\\', ';', '"'] });
            let start = cursor.at;
            match cursor.next_char() {
                Some('"') => drop(cursor.next_char()),
                Some('\\') => {
                    let Some(symbol) = cursor.name().and_then(|(name, _)| self.assembly.module.symbols.get(name))
                    else {
                        continue;
                    };
                    let digits = format!("{:0>3}", integer::digits(symbol.value.offset(), self.radix));
                    result = result + &line[copied..start] + &digits[digits.len() - 3..];
                    copied = cursor.at;
                }
                _ => return (copied > 0).then(|| result + &line[copied..]),
            }
        }
    }
}
