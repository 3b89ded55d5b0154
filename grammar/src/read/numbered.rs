//! The numbers and bullets that books and slides put before their productions.

/// What stands before a production.
#[derive(Clone, Copy)]
pub(super) struct Label<'a> {
    pub(super) text: &'a str,
    /// A bullet has none.
    pub(super) number: Option<usize>,
}

/// The label that a line seems to begin with, and the rest of the line. It may be `1`, `1.`, `1)`, `(1)`, `[1]`,
/// `1:`, `r1:` or a bullet. Only what follows can show whether it is one.
pub(super) fn split(line: &str) -> Option<(Label<'_>, &str)> {
    let line = line.trim_start();
    let (number, rest) = match line.strip_prefix(['•', '◦', '▪', '●', '‣', '-', '*']) {
        Some(rest) => (None, rest.strip_prefix(char::is_whitespace)?),
        None => {
            let digits = line.strip_prefix(['(', '[', 'r', 'R', 'p', 'P']).unwrap_or(line);
            let after = digits.trim_start_matches(|each: char| each.is_ascii_digit());
            let bare = || after.strip_prefix(char::is_whitespace).filter(|_| digits.len() == line.len());
            let rest = after.strip_prefix([')', ']', '.', ':']).or_else(bare)?;
            (Some(digits[..digits.len() - after.len()].parse().ok()?), rest)
        }
    };
    Some((Label { text: line[..line.len() - rest.len()].trim_end(), number }, rest.trim_start()))
}
