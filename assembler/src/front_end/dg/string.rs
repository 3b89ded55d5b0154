//! .TXT and its family, which pack two characters to a word.

use super::Dg;
use crate::diagnostic::{Parsed, Problem};
use crate::language::{Dialect, Name};
use crate::syntax::Cursor;

/// The numbers that .TXTM and .TXTN were last given. Any but zero means yes.
#[derive(Clone, Copy, Default)]
pub(super) struct Packing {
    pub(super) high_byte_first: u16,
    /// Text of even length gets no word of zeros after it.
    pub(super) omits_zero_word: u16,
}

pub(super) fn is_text_operator(operator: Name) -> bool {
    matches!(operator.as_str(), ".TXT" | ".TXTE" | ".TXTO" | ".TXTF")
}

/// `code` with the eighth bit that the operator asks for: even parity, odd parity or always set.
fn with_parity(operator: Name, code: u16) -> u16 {
    let is_odd = code.count_ones() % 2 == 1;
    match operator.as_str() {
        ".TXTE" => code | u16::from(is_odd) << 7,
        ".TXTO" => code | u16::from(!is_odd) << 7,
        ".TXTF" => code | 0o200,
        _ => code,
    }
}

impl Dg<'_> {
    pub(super) fn text(&mut self, operator: Name, cursor: &mut Cursor<'_>) -> Parsed {
        // A comma straight after the pseudo-op only separates it from the text.
        cursor.eat(b',');
        let opening = cursor.skip_blanks().at;
        let delimiter = cursor.next_char().ok_or_else(|| cursor.expected("text between delimiters, such as /TEXT/"))?;
        let mut codes = Vec::new();
        if self.characters(cursor, delimiter, &mut codes)? {
            cursor.expect_end()?;
        } else if let Some((middle, last)) =
            self.assembly.read_body(&format!("`{delimiter}`"), |line| line.contains(delimiter))
        {
            // Text may run over the ends of lines, which are not stored.
            for line in middle.iter().chain([&last]) {
                let mut more =
                    Cursor::new(&line.text, Dialect::Dg).with_name_length(self.assembly.module.symbols.name_length);
                let read = self.characters(&mut more, delimiter, &mut codes).and_then(|_| more.expect_end());
                read.map_err(|problem| {
                    let help =
                        format!("the text runs on to line {}; is its closing `{delimiter}` missing?", line.number);
                    Problem { span: opening..opening + 1, ..problem }.help(help)
                })?;
            }
        }
        codes.iter_mut().for_each(|code| *code = with_parity(operator, *code));
        if codes.len() % 2 == 1 || self.packing.omits_zero_word == 0 {
            codes.resize((codes.len() + 2) & !1, 0);
        }
        for pair in codes.chunks(2) {
            let word = pair[0] << 8 | pair[1];
            self.assembly.emit_word(if self.packing.high_byte_first != 0 { word } else { word.swap_bytes() });
        }
        Ok(())
    }

    /// Reads to the delimiter or the end of the line, and says whether it found the delimiter.
    fn characters(&mut self, cursor: &mut Cursor<'_>, delimiter: char, codes: &mut Vec<u16>) -> Parsed<bool> {
        while let Some(next) = cursor.rest().chars().next() {
            if next == delimiter {
                cursor.next_char();
                return Ok(true);
            } else if cursor.eat(b'<') {
                let start = cursor.at;
                cursor.take_until(&['>']);
                let mut inside = cursor.within(start..cursor.at);
                let help = "in a text, `<` begins the code of a character; for `<` itself, write <74>";
                cursor.expect(b'>').map_err(|problem| problem.help(help))?;
                codes.push(self.constant(&mut inside).map_err(|problem| problem.help(help))? & 0o377);
                inside.expect_end()?;
            } else {
                codes.push(cursor.ascii()?);
            }
        }
        Ok(false)
    }
}
