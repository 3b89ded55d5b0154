//! The names of symbols, macros and sections.

use super::dialect::Dialect;
use std::fmt;

/// A name in capitals, cut to its significant characters and padded with zeros.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Name([u8; 8]);

impl Name {
    pub(crate) fn new(text: &str, dialect: Dialect) -> Name {
        let mut name = Name::default();
        for (slot, character) in name.0[..dialect.name_length()].iter_mut().zip(text.bytes()) {
            *slot = if character.is_ascii() { character.to_ascii_uppercase() } else { b'?' };
        }
        name
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.0[..self.0.len() - u64::from_le_bytes(self.0).leading_zeros() as usize / 8]
    }

    pub(crate) fn as_str(&self) -> &str {
        std::str::from_utf8(self.as_bytes()).unwrap_or_default()
    }

    /// The first three characters. DEC's directives ignore the rest of a keyword.
    pub(crate) fn keyword(&self) -> &str {
        self.as_str().get(..3).unwrap_or(self.as_str())
    }

    /// The candidate that is most like this name, if any is close enough for this to be a misspelling of it.
    pub(crate) fn closest_match(self, candidates: impl Iterator<Item = Name>) -> Option<Name> {
        let allowed = self.as_str().len() / 3;
        // A quick filter: each typing error adds at most one character to the set and removes at most one.
        let characters = |name: &Name| name.0.iter().fold(0_u128, |set, character| set | 1 << character);
        let close =
            candidates.filter(|other| (characters(&self) ^ characters(other)).count_ones() as usize <= 2 * allowed);
        let scored = close.map(|other| (strsim::osa_distance(self.as_str(), other.as_str()), other));
        scored.filter(|&(distance, _)| (1..=allowed).contains(&distance)).min().map(|(_, name)| name)
    }
}

impl Dialect {
    /// `name` as the assembler keeps it: in capitals, and cut to its significant characters.
    pub fn symbol(self, name: &str) -> String {
        Name::new(name, self).to_string()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
