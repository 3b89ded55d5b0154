//! What the teletype prints, as host text.

/// Drops the eighth bit and the fill characters, and turns CR LF into LF.
#[derive(Default)]
pub(crate) struct Paper {
    /// A return is held back until it is known whether a line feed follows.
    holds_return: bool,
}

impl Paper {
    pub(crate) fn print(&mut self, printed: &[u8]) -> String {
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
    pub(crate) fn finish(&mut self) -> &'static str {
        if std::mem::take(&mut self.holds_return) { "\r" } else { "" }
    }
}

#[cfg(test)]
mod tests {
    use super::Paper;

    #[test]
    fn a_line_end_split_by_fill_and_by_reads_is_one_line_feed() {
        let mut paper = Paper::default();
        assert_eq!(paper.print(b"A\x8d\0"), "A");
        assert_eq!(paper.print(b"\x7f\nB\rC\r"), "\nB\rC");
        assert_eq!(paper.finish(), "\r");
    }
}
