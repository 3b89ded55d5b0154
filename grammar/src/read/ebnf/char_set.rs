//! Sets of characters, and the W3C's way of writing one.

use std::fmt::Write;
use std::ops::RangeInclusive;

const PAST_UNICODE: u32 = char::MAX as u32 + 1;

/// The codes at which it changes between leaving out and taking in, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct CharSet(Vec<u32>);

impl CharSet {
    pub(super) fn range(first: char, last: char) -> CharSet {
        CharSet::codes(first.into(), u32::from(last) + 1)
    }

    pub(super) fn codes(first: u32, past: u32) -> CharSet {
        CharSet(if first < past { vec![first, past] } else { Vec::new() })
    }

    pub(super) fn of(characters: &str) -> CharSet {
        characters.chars().fold(CharSet::default(), |set, each| set.union(&CharSet::range(each, each)))
    }

    pub(super) fn boundaries(&self) -> &[u32] {
        &self.0
    }

    pub(super) fn has_code(&self, code: u32) -> bool {
        self.0.partition_point(|&boundary| boundary <= code) % 2 == 1
    }

    pub(super) fn contains(&self, character: char) -> bool {
        self.has_code(character.into())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.chars().next().is_none()
    }

    fn combined(&self, other: &CharSet, keeps: fn(bool, bool) -> bool) -> CharSet {
        let mut boundaries = [&self.0[..], &other.0].concat();
        boundaries.sort_unstable();
        let mut is_inside = false;
        boundaries.retain(|&code| {
            let is_kept = keeps(self.has_code(code), other.has_code(code));
            std::mem::replace(&mut is_inside, is_kept) != is_kept
        });
        CharSet(boundaries)
    }

    pub(super) fn union(&self, other: &CharSet) -> CharSet {
        self.combined(other, |first, second| first || second)
    }

    pub(super) fn without(&self, other: &CharSet) -> CharSet {
        self.combined(other, |first, second| first && !second)
    }

    pub(super) fn complement(&self) -> CharSet {
        CharSet::codes(0, PAST_UNICODE).without(self)
    }

    /// The surrogate codes, which are not characters, are left off the ends of each range.
    fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> {
        let range = |pair: &[u32]| {
            char::from_u32(pair[0]).unwrap_or('\u{E000}')..=char::from_u32(pair[1] - 1).unwrap_or('\u{D7FF}')
        };
        self.0.chunks(2).map(range).filter(|range| !range.is_empty())
    }

    pub(super) fn chars(&self) -> impl Iterator<Item = char> {
        self.ranges().flatten()
    }

    /// How many of its ASCII characters pass a test.
    pub(super) fn count(&self, test: fn(&char) -> bool) -> usize {
        self.chars().take_while(char::is_ascii).filter(test).count()
    }

    fn written(&self, character: fn(char) -> String) -> String {
        let mut text = String::new();
        for (first, last) in self.ranges().map(RangeInclusive::into_inner) {
            text += &character(first);
            if last != first {
                let dash = if u32::from(last) - u32::from(first) > 1 { "-" } else { "" };
                _ = write!(text, "{dash}{}", character(last));
            }
        }
        text
    }

    /// As a class in a regular expression.
    pub(super) fn pattern(&self) -> String {
        let inside = self.written(|each| {
            if each.is_ascii_alphanumeric() { each.into() } else { format!("\\x{{{:X}}}", u32::from(each)) }
        });
        if inside.is_empty() { r"[^\x{0}-\x{10FFFF}]".into() } else { format!("[{inside}]") }
    }

    /// As the W3C would write it.
    pub(super) fn show(&self) -> String {
        let character = |each: char| match each.is_ascii_graphic() && !"]-^#".contains(each) {
            true => each.to_string(),
            false => format!("#x{:X}", u32::from(each)),
        };
        match self.contains(char::MAX) && !self.complement().is_empty() {
            true => format!("[^{}]", self.complement().written(character)),
            false => format!("[{}]", self.written(character)),
        }
    }

    /// Reads what stands between the brackets of a class.
    pub(super) fn read(inside: &str) -> Result<CharSet, String> {
        let negated = inside.strip_prefix('^').filter(|rest| !rest.is_empty());
        let (mut rest, mut set) = (negated.unwrap_or(inside), CharSet::default());
        while !rest.is_empty() {
            let first = class_character(&mut rest)?;
            let mut last = first;
            if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
                rest = after;
                last = class_character(&mut rest)?;
            }
            set = set.union(&CharSet::ascending(first, last)?);
        }
        Ok(if negated.is_some() { set.complement() } else { set })
    }

    /// A range that a user wrote.
    pub(super) fn ascending(first: char, last: char) -> Result<CharSet, String> {
        match first <= last {
            true => Ok(CharSet::range(first, last)),
            false => Err(format!("this range runs backwards, from {first:?} to {last:?}")),
        }
    }
}

/// The character that the `#xN` at the start of `text` stands for, and the length of that.
pub(super) fn hexadecimal(text: &str) -> Option<(Result<char, String>, usize)> {
    let digits = text.strip_prefix("#x")?;
    let digits = &digits[..digits.bytes().take_while(u8::is_ascii_hexdigit).count()];
    let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    (!digits.is_empty()).then(|| (character.ok_or_else(|| "no character has this code".into()), digits.len() + 2))
}

/// The character that the C escape at the start of `text` stands for, and the length of that.
pub(super) fn escape(text: &str) -> Option<(char, usize)> {
    let code = |length: usize| {
        let digits = text.get(2..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, length))
    };
    match text.strip_prefix('\\')?.chars().next()? {
        'n' => Some(('\n', 2)),
        'r' => Some(('\r', 2)),
        't' => Some(('\t', 2)),
        'f' => Some(('\x0c', 2)),
        '\\' => Some(('\\', 2)),
        'x' => code(4),
        'u' => code(6),
        _ => None,
    }
}

/// Takes one character of a class. The W3C has no escapes, so a backslash that begins none of C's stands for itself.
fn class_character(rest: &mut &str) -> Result<char, String> {
    if let Some(name) =
        ["\\d", "\\w", "\\s", "\\p", "[:"].into_iter().find(|name| rest.starts_with(name) && rest.len() > 1)
        && (name != "[:" || rest[2..].starts_with(char::is_lowercase) && rest.ends_with(':'))
    {
        return Err(format!("a class in EBNF cannot use `{name}`; give ranges, such as `[a-z0-9]`, or use `%token`"));
    }
    let (character, length) = match hexadecimal(rest) {
        Some((character, length)) => (character?, length),
        None => escape(rest).or_else(|| rest.chars().next().map(|each| (each, each.len_utf8()))).unwrap_or_default(),
    };
    *rest = &rest[length..];
    Ok(character)
}
