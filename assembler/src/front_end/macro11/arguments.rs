//! The arguments of macros and of the directives that take text in the same way.

use super::Macro11;
use super::underscore::{Operands, Place};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::{Dialect, Name};
use crate::module::SymbolTable;
use crate::source::MAX_LINE_LENGTH;
use crate::syntax::{Cursor, integer};

/// Replaces each parameter by its argument. An apostrophe beside a parameter only separates it from its
/// neighbour, and is removed.
pub(super) fn substitute(
    line: &str,
    parameters: &[Name],
    arguments: &[String],
    symbols: &SymbolTable,
) -> Option<String> {
    let mut cursor = Cursor::new(line, Dialect::Macro11);
    let (mut result, mut copied) = (String::new(), 0);
    while let Some((index, span)) = next_parameter(&mut cursor, parameters, symbols) {
        let before = &line[copied..span.start];
        result += before.strip_suffix('\'').unwrap_or(before);
        result += &arguments[index];
        cursor.eat(b'\'');
        copied = cursor.at;
        if result.len() > MAX_LINE_LENGTH {
            break;
        }
    }
    (copied > 0).then(|| result + &line[copied..])
}

/// Finds the next word of a line that stands for a parameter. Says which parameter, and where the word is.
pub(super) fn next_parameter(
    cursor: &mut Cursor<'_>,
    parameters: &[Name],
    symbols: &SymbolTable,
) -> Option<(usize, Span)> {
    const DIALECT: Dialect = Dialect::Macro11;
    let line = cursor.slice(0..cursor.at + cursor.rest().len());
    let position = |word: &str| Name::position_among(parameters, word, DIALECT);
    let mut operands = None;
    while cursor.peek().is_some() && !parameters.is_empty() {
        // A name may begin straight after digits, as in `1A`.
        cursor.take_while(|byte| byte.is_ascii_digit() || !DIALECT.is_name_character(byte));
        let start = cursor.at;
        let mut word = cursor.word();
        if word.is_empty() {
            cursor.next_char();
            continue;
        } else if let Some(underscore) = word.find('_')
            && !position(word).is_some_and(|index| parameters[index].spelling().contains('_'))
        {
            let is_split = match operands.get_or_insert_with(|| Operands::of(line)).place(line, start) {
                Place::Code => false,
                Place::Text => true,
                Place::Argument => symbols.get(Name::spelt(word, DIALECT, symbols.name_length)).is_none(),
            };
            if is_split {
                word = &word[..underscore.max(1)];
                cursor.at = start + word.len();
            }
        }
        if let Some(index) = position(word) {
            return Some((index, start..cursor.at));
        }
    }
    None
}

/// One argument: in angle brackets, between delimiters after `^`, or up to a separator.
pub(super) fn argument<'a>(cursor: &mut Cursor<'a>) -> Parsed<&'a str> {
    let start = cursor.skip_blanks().at;
    if cursor.eat(b'<') {
        let mut depth = 1;
        while depth > 0 {
            cursor.take_until(&['<', '>']);
            match cursor.next_char() {
                Some(bracket) => depth += if bracket == '<' { 1 } else { -1 },
                None => return Err(Problem::new('A', start..cursor.at, "this argument has no closing `>`")),
            }
        }
        return Ok(cursor.slice(start + 1..cursor.at - 1));
    }
    let mut ahead = *cursor;
    if let Some(delimiter) = ahead.eat(b'^').then(|| ahead.next_char()).flatten() {
        let text = ahead.take_until(&[delimiter.to_ascii_lowercase(), delimiter.to_ascii_uppercase()]);
        let is_closed = ahead.next_char().is_some();
        // `^C1,^C2` and `^D10,DATA` are likelier to be meant as expressions.
        let is_expression = delimiter.is_ascii_alphabetic()
            && (text.contains(';') || text.ends_with('^') || !{ ahead }.word().is_empty());
        if is_closed && !is_expression {
            *cursor = ahead;
            return Ok(text);
        } else if !delimiter.is_ascii_alphabetic() {
            return Err(Problem::new('A', start..ahead.at, format!("this argument has no closing `{delimiter}`")));
        }
    }
    Ok(cursor.take_until(&[' ', '\t', ',', ';']))
}

/// Skips the separator after an argument, and says whether another argument, perhaps empty, follows.
pub(super) fn has_next_argument(cursor: &mut Cursor<'_>) -> bool {
    cursor.skip_blanks().eat(b',') || !cursor.at_end()
}

/// Reads names, separated by commas or blanks, to the end of the statement.
pub(super) fn each_name(cursor: &mut Cursor<'_>, mut take: impl FnMut(Name, Span) -> Parsed) -> Parsed {
    loop {
        cursor.take_while(|byte| matches!(byte, b' ' | b'\t' | b','));
        if cursor.at_end() {
            return Ok(());
        }
        let (name, span) = cursor.expect_name()?;
        take(name, span)?;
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

impl Macro11<'_> {
    /// As `argument`, but `\` before an expression gives the digits of its value.
    pub(super) fn actual_argument(&mut self, cursor: &mut Cursor<'_>) -> Parsed<String> {
        if !cursor.skip_blanks().eat(b'\\') {
            return argument(cursor).map(String::from);
        }
        let digits = integer::digits(self.number_or_offset(cursor)?, self.radix);
        // A hexadecimal number must not look like a name.
        Ok(if digits.starts_with(char::is_alphabetic) { format!("0{digits}") } else { digits })
    }
}
