//! Host text, as keys on the teletype.

use encoding_rs::{Decoder, UTF_8};

/// The key for a character. The teletype has only ASCII; anything else is typed as `?`, since
/// its bytes, cut to seven bits, would be other characters altogether.
pub fn key(character: char) -> u8 {
    u8::try_from(emu_assembler::text::plain(character)).ok().filter(u8::is_ascii).unwrap_or(b'?')
}

/// The keys for a line, and a return.
pub fn line(text: &str) -> Vec<u8> {
    text.chars().map(key).chain([b'\r']).collect()
}

/// Decodes text that comes in pieces, and ends each line with one CR. The text is UTF-8, unless a
/// byte-order mark says otherwise.
pub struct KeyDecoder {
    decoder: Decoder,
    after_return: bool,
}

impl Default for KeyDecoder {
    fn default() -> KeyDecoder {
        KeyDecoder { decoder: UTF_8.new_decoder(), after_return: false }
    }
}

impl KeyDecoder {
    /// The text of the next piece.
    pub fn text(&mut self, bytes: &[u8], is_last: bool) -> String {
        let mut text = String::with_capacity(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
        let _ = self.decoder.decode_to_string(bytes, &mut text, is_last);
        let typed = |character| match (std::mem::replace(&mut self.after_return, character == '\r'), character) {
            (true, '\n') => None,
            (false, '\n') => Some('\r'),
            _ => Some(character),
        };
        text.chars().filter_map(typed).collect()
    }

    /// The keys for the next piece.
    pub fn keys(&mut self, bytes: &[u8], is_last: bool) -> Vec<u8> {
        self.text(bytes, is_last).chars().map(key).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::KeyDecoder;

    #[test]
    fn pieces_may_split_a_line_end_or_a_character() {
        let mut decoder = KeyDecoder::default();
        let pieces: [&[u8]; 4] = [b"\xef\xbb", b"\xbfA\r", b"\nB\n\xc3", b"\xa9"];
        assert_eq!(pieces.map(|piece| decoder.keys(piece, false)).concat(), b"A\rB\r?");
    }
}
