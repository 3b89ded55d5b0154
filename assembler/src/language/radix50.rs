//! Radix-50, in which DEC packs three characters into a word.

use super::dialect::Dialect;
use super::name::Name;

const ALPHABET: &[u8] = b" ABCDEFGHIJKLMNOPQRSTUVWXYZ$.%0123456789";

pub(crate) fn code(character: u8) -> Option<u16> {
    ALPHABET.iter().position(|&known| known == character.to_ascii_uppercase()).map(|index| index as u16)
}

/// The first three codes as one word, with blanks for any that are missing.
pub(crate) fn pack(codes: &[u16]) -> u16 {
    (0..3).fold(0, |word, index| word * 40 + codes.get(index).unwrap_or(&0))
}

/// The four bytes that stand for a name in DEC's files.
pub(crate) fn encode(name: Name) -> [u8; 4] {
    let mut codes = [0; 6];
    codes.iter_mut().zip(name.text().bytes()).for_each(|(slot, character)| *slot = code(character).unwrap_or(0));
    (u32::from(pack(&codes)) | u32::from(pack(&codes[3..])) << 16).to_le_bytes()
}

pub(crate) fn decode(words: [u16; 2]) -> Name {
    let codes = words.into_iter().flat_map(|word| [word / 1600 % 40, word / 40 % 40, word % 40]);
    let text: String = codes.map(|code| char::from(ALPHABET[usize::from(code)])).collect();
    Name::new(text.trim_end(), Dialect::Macro11)
}
