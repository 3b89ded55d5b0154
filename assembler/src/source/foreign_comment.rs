//! Comments that are written as in other languages.

use std::ops::Range;

/// The directives whose text stands between two of any character, by the start of their names.
const TAKE_TEXT: [&str; 3] = [".ASCI", ".TXT", ".RAD50"];

/// Where a line has a sign that seems meant to begin a comment. Each of these signs also has a proper use, so ask
/// only about a line that has an error.
pub(crate) fn foreign_comment(line: &str) -> Option<Range<usize>> {
    let code = line.split(';').next()?;
    let sign_at = |at: usize| {
        let (before, rest) = code.split_at(at);
        let sign = ["//", "/*", "*/", "#"].into_iter().find(|sign| rest.starts_with(sign))?;
        let after = &rest[sign.len()..];
        let is_apart = before.is_empty() || before.ends_with([' ', '\t', ':']) || after.starts_with([' ', '\t']);
        let is_comment = if sign == "#" { is_comment_sign(before, after) } else { is_apart };
        (is_comment && !is_in_text(before, rest)).then(|| at..at + sign.len())
    };
    code.match_indices(['/', '*', '#']).find_map(|(at, _)| sign_at(at))
}

/// Whether a `#` stands where it would not mark a constant, or the Nova's "no load".
fn is_comment_sign(before: &str, after: &str) -> bool {
    let statement = before.rsplit(':').next().unwrap_or_default().trim();
    let stands_alone = after.is_empty() || after.starts_with([' ', '\t', '#']);
    if statement.is_empty() {
        return stands_alone || !after.contains(',');
    }
    let follows_operand = statement.contains([' ', '\t', '=']) && !statement.ends_with([',', '@']);
    stands_alone && follows_operand && before.ends_with([' ', '\t'])
}

/// Whether `rest` begins inside a text, or with a text's own delimiter.
fn is_in_text(before: &str, rest: &str) -> bool {
    let capitals = before.to_ascii_uppercase();
    let Some(directive) = TAKE_TEXT.iter().find_map(|name| capitals.find(name)) else {
        let is_bracketed = before.rfind('<') > before.rfind('>') && rest.contains('>');
        return is_bracketed || before.matches('"').count() % 2 == 1 && rest.contains('"');
    };
    let operand = before[directive + 1..].trim_start_matches(|next: char| next.is_ascii_alphanumeric()).trim_start();
    operand.chars().next().is_none_or(|delimiter| operand.matches(delimiter).count() % 2 == 1)
}
