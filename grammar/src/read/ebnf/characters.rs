//! The tokens that stand for characters: literals in quotes, and classes in square brackets.

use super::char_set::{CharSet, escape};
use super::lexer::{Kind, Lexer};
use crate::read::bracketed;

impl Lexer<'_, '_> {
    /// None of the three standards has escapes, but many files do. So a backslash is itself unless it is in a literal
    /// that has nothing but escapes, or before a quote that cannot be the closing one.
    pub(super) fn literal(&self, quote: char) -> Option<(Kind, usize)> {
        let line = self.line();
        let ends_at = |at: usize| {
            line[at..].chars().next().is_none_or(|next| next.is_whitespace() || ",|;.)]}*+?-".contains(next))
        };
        // Wirth writes a quote as `""""`, and his Oberon report as `"""`.
        let quotes = line.chars().take_while(|&each| each == quote).count();
        if matches!(quotes, 3 | 4) && ends_at(quotes) {
            return Some((Kind::Literal(quote.into()), quotes));
        }
        let Some(length) = line[1..].find(quote) else {
            let message = "this quote is not closed; to have it as a terminal, put it in quotes of the other kind";
            return (quote != '`').then(|| (Kind::Bad(message.into()), 1));
        };
        let inside = &line[1..=length];
        if let Some(before) =
            inside.strip_suffix('\\').filter(|_| quote != '`' && line[length + 2..].starts_with(quote))
        {
            let before = unescaped(before).unwrap_or_else(|| before.into());
            return Some((Kind::Literal(format!("{before}{quote}")), length + 3));
        }
        let escaped = unescaped(inside).filter(|_| quote != '`' && !self.hints.has_no_escapes);
        Some((Kind::Literal(escaped.unwrap_or_else(|| inside.into())), length + 2))
    }

    /// A class of characters, unless the bracket begins an option.
    pub(super) fn class(&self) -> Option<(Kind, usize)> {
        let line = self.line();
        let inside = &line[1..line.find(']')?];
        let is_negated = inside.starts_with('^') && !inside.starts_with("^ <") && inside.len() > 1;
        let is_spaced =
            inside.trim().contains(' ') || inside.starts_with(' ') && inside.ends_with(' ') && inside.len() > 2;
        if inside.is_empty()
            || !is_negated
                && (is_spaced && !has_range(inside) && !inside.contains("#x") || self.is_option(line, inside))
        {
            return None;
        }
        let is_repeated = line[inside.len() + 2..].starts_with(['+', '*']) && !is_spaced;
        let is_certain =
            is_negated || has_range(inside) || inside.contains("#x") || inside.contains('\\') || is_repeated;
        let kind = || CharSet::read(inside).map_or_else(Kind::Bad, |set| Kind::Class { set, is_certain });
        (is_certain || !self.hints.prefers_options).then(|| (kind(), inside.len() + 2))
    }

    /// Whether the brackets hold a name or a quoted literal.
    fn is_option(&self, line: &str, inside: &str) -> bool {
        let start = line[1..].trim_start_matches([' ', '(', '[', '{']);
        let quoted =
            start.chars().next().filter(|first| "\"'".contains(*first)).and_then(|quote| start[1..].split_once(quote));
        let is_quoted = quoted.is_some_and(|(literal, after)| {
            !literal.is_empty()
                && (!literal.contains(']') || literal.len() <= 2)
                && after.starts_with([' ', ',', '|', ']', ')', '\t'])
        });
        let is_name = |name: &str| self.hints.defined.contains(name);
        let has_names = inside.split([' ', ',', '|', '(', ')', '[', '{', '}', '*', '+', '?']).any(is_name);
        is_quoted
            || has_names
            || inside.contains(" \"") && inside.matches('"').count() > 1
            || inside.match_indices('<').any(|(at, _)| bracketed(&inside[at..]).is_some())
    }
}

/// Whether it has a range such as `a-z`, and no word with a hyphen such as `else-part`.
fn has_range(inside: &str) -> bool {
    let characters: Vec<char> = inside.chars().collect();
    let kinds: [fn(&char) -> bool; 4] =
        [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase, |each| !each.is_ascii()];
    let is_range = |three: &[char]| {
        three[1] == '-' && three[0] < three[2] && kinds.iter().any(|is_kind| is_kind(&three[0]) && is_kind(&three[2]))
    };
    let has_word = inside.split(|each: char| !each.is_ascii_lowercase()).any(|run| run.len() > 3);
    characters.windows(3).any(is_range) && !has_word
}

/// What a literal stands for, if it is nothing but escapes.
fn unescaped(mut inside: &str) -> Option<String> {
    let mut literal = String::new();
    while !inside.is_empty() {
        let (character, length) = escape(inside)?;
        literal.push(character);
        inside = &inside[length..];
    }
    Some(literal)
}
