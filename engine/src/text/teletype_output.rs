//! What the teletype prints, as host text.

use std::collections::VecDeque;

/// Drops the eighth bit and the fill characters, and turns CR LF into LF.
#[derive(Clone, Default)]
pub struct TeletypeOutput {
    /// A return is held back until it is known whether a line feed follows.
    holds_return: bool,
}

impl TeletypeOutput {
    /// The text for the next bytes that the guest printed.
    pub fn print(&mut self, printed: &[u8]) -> String {
        let mut text = String::with_capacity(printed.len());
        for character in printed.iter().map(|&byte| char::from(byte & 0o177)) {
            match character {
                '\0' | '\x7f' => {}
                '\r' => self.holds_return = true,
                _ => {
                    if std::mem::take(&mut self.holds_return) && character != '\n' {
                        text.push('\r');
                    }
                    text.push(character);
                }
            }
        }
        text
    }

    /// Whatever is still held back.
    pub fn finish(&mut self) -> &'static str {
        if std::mem::take(&mut self.holds_return) { "\r" } else { "" }
    }
}

/// Finds some text in output that comes in pieces.
#[derive(Clone)]
pub struct TextFinder {
    wanted: Vec<u8>,
    latest: VecDeque<u8>,
}

impl TextFinder {
    /// Looks for these bytes, of which there is at least one.
    pub fn new(wanted: Vec<u8>) -> TextFinder {
        TextFinder { wanted, latest: VecDeque::new() }
    }

    /// Whether the text ends somewhere in this piece.
    pub fn sees(&mut self, bytes: &[u8]) -> bool {
        bytes.iter().any(|&byte| {
            if self.latest.len() == self.wanted.len() {
                self.latest.pop_front();
            }
            self.latest.push_back(byte);
            self.latest == self.wanted
        })
    }
}

#[cfg(test)]
mod tests {
    use super::TeletypeOutput;

    #[test]
    fn a_line_end_split_by_fill_and_by_reads_is_one_line_feed() {
        let mut output = TeletypeOutput::default();
        assert_eq!(output.print(b"A\x8d\0"), "A");
        assert_eq!(output.print(b"\x7f\nB\rC\r"), "\nB\rC");
        assert_eq!(output.finish(), "\r");
    }
}
