//! The names of symbols, macros and sections.

use super::dialect::Dialect;
use super::spelling::SpellingId;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// How much of a name counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum NameLength {
    /// As much as counted in the maker's assembler.
    #[default]
    Short,
    Long,
}

/// A name in capitals. Two names are equal if the characters that count are the same, but each remembers how it
/// was spelt.
#[derive(Clone, Copy, Default)]
pub(crate) struct Name {
    /// The characters that the maker's assembler kept, padded with zeros.
    short: [u8; 6],
    /// All the characters, if there are more.
    spelling: Option<SpellingId>,
    length: NameLength,
}

impl Name {
    /// The name that the maker's assembler would make of `text`. It forgets any other characters.
    pub(crate) fn new(text: &str, dialect: Dialect) -> Name {
        let mut name = Name::default();
        for (slot, character) in name.short[..dialect.name_length()].iter_mut().zip(text.bytes()) {
            *slot = if character.is_ascii() { character.to_ascii_uppercase() } else { b'?' };
        }
        name
    }

    /// The name that a source writes as `text`.
    pub(crate) fn spelt(text: &str, dialect: Dialect, length: NameLength) -> Name {
        let spelling = (text.len() > dialect.name_length()).then(|| SpellingId::of(text)).flatten();
        Name { spelling, length, ..Name::new(text, dialect) }
    }

    /// The same spelling, with all of it counting.
    pub(crate) fn whole(self) -> Name {
        Name { length: NameLength::Long, ..self }
    }

    /// The same spelling, with only as much counting as in the maker's assembler.
    pub(crate) fn short(self) -> Name {
        Name { length: NameLength::Short, ..self }
    }

    /// What to look for among the built-in names. Those that begin with a point have several spellings in use,
    /// such as `.SYST` and `.SYSTM`, so they keep the maker's rule even where names are long.
    pub(crate) fn as_built_in(self) -> Name {
        if self.has_point() { self.short() } else { self }
    }

    pub(crate) fn has_point(self) -> bool {
        self.short[0] == b'.'
    }

    /// Whether it is spelt with more characters than the maker's assembler kept.
    pub(crate) fn is_long(self) -> bool {
        self.spelling.is_some()
    }

    fn long_part(self) -> Option<SpellingId> {
        self.spelling.filter(|_| self.length == NameLength::Long)
    }

    fn short_part(&self) -> &[u8] {
        &self.short[..self.short.iter().position(|&byte| byte == 0).unwrap_or(self.short.len())]
    }

    /// The characters to compare with those of a built-in name.
    pub(crate) fn as_bytes(&self) -> &[u8] {
        self.as_built_in().long_part().map_or_else(|| self.short_part(), |spelling| spelling.text().as_bytes())
    }

    /// As [`as_bytes`](Name::as_bytes).
    pub(crate) fn as_str(&self) -> &str {
        std::str::from_utf8(self.as_bytes()).unwrap_or_default()
    }

    /// The characters that count.
    pub(crate) fn text(&self) -> &str {
        self.long_part().map_or_else(|| std::str::from_utf8(self.short_part()).unwrap_or_default(), |id| id.text())
    }

    /// All the characters, whether they count or not.
    pub(crate) fn spelling(&self) -> &str {
        self.spelling.map_or_else(|| self.text(), |id| id.text())
    }

    /// Which of `names` a word is. This is for text that may be prose, whose spellings are not worth keeping.
    pub(crate) fn position_among(names: &[Name], word: &str, dialect: Dialect) -> Option<usize> {
        let short = Name::new(word, dialect).short;
        let is_all_of = |name: &Name| name.length == NameLength::Short || name.text().eq_ignore_ascii_case(word);
        names.iter().position(|name| name.short == short && is_all_of(name))
    }

    /// The first three characters. DEC's directives ignore the rest of a keyword.
    pub(crate) fn keyword(&self) -> &str {
        self.as_str().get(..3).unwrap_or(self.as_str())
    }

    /// The candidate that is most like this name, if any is close enough for this to be a misspelling of it.
    pub(crate) fn closest_match(self, candidates: impl Iterator<Item = Name>) -> Option<Name> {
        // Comparing two names takes time in proportion to the product of their lengths.
        const LONGEST: usize = 40;
        const MOST_COMPARED: usize = 1000;
        let text = Some(self.text()).filter(|text| text.len() <= LONGEST)?;
        let allowed = text.len() / 3;
        // A quick filter: each typing error adds at most one character to the set and removes at most one.
        let characters = |text: &str| text.bytes().fold(0_u128, |set, character| set | 1 << character);
        let own = characters(text);
        // A point or a dollar sign at either end is easily missed, so such a name wins however short it is.
        let mut has_same_letters = None;
        let close = candidates.filter(|other| {
            if *other != self && other.text().trim_matches(['.', '$']) == text.trim_matches(['.', '$']) {
                has_same_letters = Some(has_same_letters.map_or(*other, |earlier: Name| earlier.min(*other)));
            }
            other.text().len().abs_diff(text.len()) <= allowed
                && (own ^ characters(other.text())).count_ones() as usize <= 2 * allowed
        });
        let scored = close.take(MOST_COMPARED).map(|other| (strsim::osa_distance(text, other.text()), other));
        let nearest = scored.filter(|&(distance, _)| (1..=allowed).contains(&distance)).min();
        has_same_letters.or(nearest.map(|(_, name)| name))
    }
}

/// The width of a column that holds these names, and is at least `usual`. A very long name overflows it.
pub(crate) fn column_width(names: impl Iterator<Item = Name>, usual: usize) -> usize {
    const WIDEST: usize = 32;
    names.map(|name| name.text().len().min(WIDEST)).fold(usual, usize::max)
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        self.short == other.short && self.long_part() == other.long_part()
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.short.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        self.long_part().inspect(|spelling| spelling.hash(state));
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        let long_text = |name: &Name| name.long_part().map(SpellingId::text);
        self.short.cmp(&other.short).then_with(|| long_text(self).cmp(&long_text(other)))
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Dialect {
    /// `name` as the maker's assembler keeps it: in capitals, and cut to its significant characters.
    pub fn symbol(self, name: &str) -> String {
        Name::new(name, self).to_string()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}
