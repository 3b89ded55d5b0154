//! Numbers and character constants. The assembler gives their values.

use super::statement::Statement;
use super::{Encoding, Explanation, Kind, Part};
use crate::{Architecture, Error};

const NAMED_CHARACTERS: [(u16, &str); 8] = [
    (0o7, "the bell"),
    (0o11, "a tab"),
    (0o12, "a line feed (LF)"),
    (0o14, "a form feed (FF)"),
    (0o15, "a carriage return (CR)"),
    (0o33, "escape (ESC)"),
    (0o40, "a space"),
    (0o177, "rubout (DEL)"),
];

/// Gives `None` if the question does not look like a constant, and an error if it is a faulty one.
pub(super) fn explain(architecture: Architecture, question: &str) -> Option<Result<Explanation, Error>> {
    let is_pdp11 = architecture == Architecture::Pdp11;
    let text = question.strip_prefix('#').filter(|_| is_pdp11).unwrap_or(question);
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_number = digits.starts_with(|first: char| first.is_ascii_digit())
        && digits.trim_end_matches('.').chars().all(|each| each.is_ascii_alphanumeric());
    let is_character = text.len() > 1 && text.starts_with(['\'', '"']);
    let description = match (is_number, is_character) {
        (true, _) => "A number is octal (base 8), unless it ends in a point, which makes it decimal.",
        (_, true) => "A character constant is another way to write a number: the character's ASCII code.",
        _ => return None,
    };
    Some(Statement::assemble(architecture, text).map(|statement| {
        let word = statement.words[0];
        let summary = format!("{word:o} in octal, {word} in decimal");
        let mut it = Explanation::new(Kind::Number, text, &summary, text.into(), description.into());
        it.parts = readings(word);
        it.encoding = Some(Encoding::new(&[word], &[1, 3, 3, 3, 3, 3], &[]));
        it.notes = statement.notes;
        it
    }))
}

fn readings(word: u16) -> Vec<Part> {
    let mut parts = vec![Part::new("octal", format!("`{word:o}`")), Part::new("decimal", format!("`{word}.`"))];
    if (word as i16) < 0 {
        parts.push(Part::new("signed", format!("`{}.`", word as i16)));
    }
    let named = NAMED_CHARACTERS.iter().find(|named| named.0 == word).map(|named| named.1.to_string());
    let printing = u8::try_from(word).ok().filter(u8::is_ascii_graphic).map(|code| format!("`{}`", char::from(code)));
    parts.extend(named.or(printing).map(|character| Part::new("character", character)));
    parts
}
