//! C's escapes, for writing control characters on a command line or in a script.

/// The bytes that `text` stands for.
pub(crate) fn unescape(text: &str) -> Result<Vec<u8>, String> {
    let (mut bytes, mut rest) = (Vec::new(), text);
    while let Some((plain, after)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        let number = |digits: &str, radix, most| {
            let length = digits.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
            u8::from_str_radix(&digits[..length], radix).ok().map(|byte| (byte, length))
        };
        let escape = match after.bytes().next() {
            Some(b'0'..=b'7') => number(after, 8, 3),
            Some(b'x') => number(&after[1..], 16, 2).map(|(byte, length)| (byte, length + 1)),
            Some(letter) => b"abefnrtv\\\"'?"
                .iter()
                .position(|&known| known == letter)
                .map(|at| (b"\x07\x08\x1b\x0c\n\r\t\x0b\\\"'?"[at], 1)),
            None => None,
        };
        let shown: String = after.chars().take(3).collect();
        let (byte, length) =
            escape.ok_or_else(|| format!("`\\{shown}` is not an escape; write `\\\\` for a backslash"))?;
        bytes.push(byte);
        rest = &after[length..];
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}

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

/// A caret under byte `position` of the escaped text.
pub(crate) fn caret(bytes: &[u8], position: usize) -> String {
    let before = escape(&bytes[..position.min(bytes.len())]);
    format!("{}^", " ".repeat(before.len()))
}

#[cfg(test)]
mod tests {
    use super::unescape;

    #[test]
    fn escapes_are_those_of_c() {
        assert_eq!(unescape(r"A\r\0331\0\x41\\\377").unwrap(), b"A\r\x1b1\0A\\\xff");
        for bad in [r"\q", r"\400", "\\", r"\xé"] {
            assert!(unescape(bad).is_err(), "{bad}");
        }
    }
}
