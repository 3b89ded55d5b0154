//! C's escapes, for writing control characters on a command line or in a script.

pub(crate) use emu_assembler::text::unescape;

/// Bytes as printable text.
pub(crate) fn escape(bytes: &[u8]) -> String {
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
pub(crate) fn quoted(bytes: &[u8]) -> String {
    let one =
        |&byte: &u8| if matches!(byte, b'"' | b'\\') { format!("\\{}", char::from(byte)) } else { escape(&[byte]) };
    format!("\"{}\"", bytes.iter().map(one).collect::<String>())
}

/// A caret under byte `position` of the escaped text.
pub(crate) fn caret(bytes: &[u8], position: usize) -> String {
    let before = escape(&bytes[..position.min(bytes.len())]);
    format!("{}^", " ".repeat(before.len()))
}
