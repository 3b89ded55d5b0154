//! Macros, which end at `%` and call their arguments `^1` to `^9`, and .DO.

use super::{Dg, next_field, operator};
use crate::Dialect;
use crate::cursor::Cursor;
use crate::diagnostic::Parsed;
use crate::input::{Expansion, LONGEST_LINE};
use crate::name::Name;
use crate::source::Line;
use std::sync::Arc;

/// Whether `operator` begins something that .ENDC ends.
pub(super) fn opens_block(operator: Name) -> bool {
    matches!(operator.as_str(), ".IFE" | ".IFN" | ".IFG" | ".IFL" | ".DO")
}

/// Puts arguments for `^1` to `^9`. An underscore takes away the meaning of a `^` or `%` after it.
pub(crate) fn substitute(line: &str, _: &[Name], arguments: &[String]) -> Option<String> {
    line.find(['^', '_'])?;
    let (mut result, mut characters) = (String::new(), line.chars().peekable());
    while let Some(character) = characters.next().filter(|_| result.len() <= LONGEST_LINE) {
        match (character, characters.peek()) {
            ('_', Some('^' | '%' | '_')) => result.extend(characters.next()),
            ('^', Some(&digit @ '1'..='9')) => {
                result += arguments.get(digit as usize - '1' as usize).map_or("", String::as_str);
                characters.next();
            }
            _ => result.push(character),
        }
    }
    Some(result)
}

/// Where the `%` that ends a macro is.
fn closer(line: &str) -> Option<usize> {
    line.match_indices('%').map(|(at, _)| at).find(|&at| !line[..at].ends_with('_'))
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

impl Dg<'_> {
    pub(super) fn define_macro(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let found = self.assembly.read_body("`%`", |line| closer(line).is_some());
        let (name, _) = cursor.expect_name()?;
        if let Some((mut body, last)) = found {
            let before = &last.text[..closer(&last.text).unwrap_or(0)];
            if !before.trim().is_empty() {
                body.push(Line { text: before.into(), call: None, ..last.clone() });
            }
            self.macros.insert(name, body.into());
        }
        Ok(())
    }

    pub(super) fn call_macro(&mut self, name: Name, body: Arc<[Line]>, cursor: &mut Cursor<'_>) -> Parsed {
        let mut arguments = Vec::new();
        while next_field(cursor) {
            arguments.push(argument(cursor).to_string());
        }
        let argument_count = Some(arguments.len() as u16);
        self.assembly
            .expand(name, Expansion { arguments: vec![arguments], argument_count, ..Expansion::repeat(body, 1) });
        Ok(())
    }

    pub(super) fn repeat(&mut self, name: Name, cursor: &mut Cursor<'_>) -> Parsed {
        let mut depth = 1;
        let found = self.assembly.read_body(".ENDC", |line| {
            match operator(&mut Cursor::new(line, Dialect::Dg)) {
                Some((inner, _)) if opens_block(inner) => depth += 1,
                Some((inner, _)) if inner.as_str() == ".ENDC" => depth -= 1,
                _ => {}
            }
            depth == 0
        });
        let rounds = (self.shown_constant(cursor)? as i16).max(0) as usize;
        if let Some((body, _)) = found {
            self.assembly.expand(name, Expansion::repeat(body.into(), rounds));
        }
        Ok(())
    }
}
