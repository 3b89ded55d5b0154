//! Text files as people and old systems save them.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

const END_OF_FILE: char = '\x1a';

/// Decodes a file to text whose lines end in LF.
///
/// It takes UTF-8 and UTF-16, with or without a byte-order mark; ASCII with a parity bit; and
/// otherwise assumes Windows-1252. Lines may end in LF, CR LF or CR. NULs and rubouts, which
/// padded tapes and disk blocks, are dropped, and Ctrl-Z ends the file.
pub fn decode(bytes: &[u8]) -> String {
    let characters = characters(bytes);
    let text = characters.split(END_OF_FILE).next().unwrap_or_default();
    if !text.contains(['\r', '\0', '\x7f', '\u{feff}']) {
        return text.into();
    }
    let text = text.replace(['\0', '\x7f', '\u{feff}'], "");
    // CR CR LF comes of converting a file twice, and is one line end.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn characters(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(encoding) = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes)) {
        encoding.decode(bytes).0
    } else if let Ok(text) = std::str::from_utf8(bytes) {
        text.into()
    } else if has_parity(bytes) {
        bytes.iter().map(|&byte| char::from(byte & 0o177)).collect::<String>().into()
    } else {
        WINDOWS_1252.decode(bytes).0
    }
}

/// Text that is mostly ASCII has, in UTF-16, a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes.len().min(512) / 2;
    let lone_zeros =
        |side: usize| bytes.chunks_exact(2).take(pairs).filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| lone_zeros(side) * 4 > pairs * 3).map(|found| found.1)
}

/// Whether the eighth bit is even parity, odd parity or always set. A real tape has a stray frame
/// or two, and an editor may have added a line end of its own.
fn has_parity(bytes: &[u8]) -> bool {
    let punched = || bytes.iter().filter(|&&byte| !matches!(byte, 0 | 0o377 | b'\n' | b'\r' | b'\x1a'));
    let nearly_all = |test: fn(&u8) -> bool| punched().filter(|byte| !test(byte)).count() * 50 <= punched().count();
    nearly_all(|byte| byte.count_ones() % 2 == 0)
        || nearly_all(|byte| byte.count_ones() % 2 == 1)
        || nearly_all(|byte| !byte.is_ascii())
}

/// Whether a character takes no room on a line: a form feed, a soft hyphen or a mark of no width.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\x0c' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
}

/// The ASCII character that a word processor or a PDF has replaced by `character`. Any other character is given
/// back unchanged.
pub fn plain(character: char) -> char {
    match character {
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => ' ',
        '\u{2018}' | '\u{2019}' | '\u{2032}' => '\'',
        '\u{201c}' | '\u{201d}' | '\u{2033}' => '"',
        '\u{2010}'..='\u{2014}' | '\u{2212}' => '-',
        other => other,
    }
}

/// The bytes that `text`, with C's escapes, stands for.
pub fn unescape(text: &str) -> Result<Vec<u8>, String> {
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
