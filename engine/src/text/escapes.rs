//! C's escapes, for writing control characters on a command line or in a script.

pub use emu_assembler::text::unescape;

use std::borrow::Borrow;

/// Bytes as printable text.
pub fn escape(bytes: &[u8]) -> String {
    let one = |&byte: &u8| match byte {
        b'\r' => "\\r".into(),
        b'\n' => "\\n".into(),
        b'\t' => "\\t".into(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    bytes.iter().map(one).collect()
}

/// The same, in double quotes.
pub fn quoted(bytes: &[u8]) -> String {
    let one =
        |&byte: &u8| if matches!(byte, b'"' | b'\\') { format!("\\{}", char::from(byte)) } else { escape(&[byte]) };
    format!("\"{}\"", bytes.iter().map(one).collect::<String>())
}

/// The same items, with each run of quoted characters in order as a range, such as `"A".."Z"`.
pub(crate) fn with_ranges(items: &[String]) -> Vec<String> {
    const SHORTEST_RANGE: usize = 4;
    let follows = |one: &String, next: &String| matches!((one.as_bytes(), next.as_bytes()), (&[b'"', a, b'"'], &[b'"', b, b'"']) if a + 1 == b);
    let fold = |run: &[String]| match run {
        [first, .., last] if run.len() >= SHORTEST_RANGE => vec![format!("{first}..{last}")],
        _ => run.to_vec(),
    };
    items.chunk_by(follows).flat_map(fold).collect()
}

/// The beginning of a line, to name it in a message.
pub fn abridged(line: &str) -> String {
    format!("`{}`", escape(line.as_bytes()).chars().take(80).collect::<String>())
}

/// `a`, `a or b`, or `a, b or c`.
pub fn either(items: &[impl Borrow<str>]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} or {}", others.join(", "), last.borrow()),
        _ => items.concat(),
    }
}

/// A caret under byte `position` of the escaped text.
pub fn caret(bytes: &[u8], position: usize) -> String {
    let before = escape(&bytes[..position.min(bytes.len())]);
    format!("{}^", " ".repeat(before.len()))
}
