//! Advice on the ways in which the scanner of section 3.5.3 surprises its users.

use super::Language;
use super::parser::abridged;
use super::scanner::{Kind, Scanner};
use crate::Span;

/// How far before an error to look for its cause, in bytes.
const FURTHEST_CAUSE: usize = 2000;

impl Language {
    /// Why a word on the line of an error, and not after it, may have been read as the writer did not mean it.
    pub(super) fn hint(&self, text: &str, error: Span) -> Option<String> {
        let line = text[..error.start].rfind('\n').map_or(0, |at| at + 1);
        let mut scanner = Scanner::new(self, text);
        scanner.at = if error.start - line > FURTHEST_CAUSE { error.start } else { line };
        let lexemes = std::iter::repeat_with(|| scanner.next());
        let before =
            lexemes.take_while(|lexeme| !lexeme.span.is_empty() && lexeme.span.start < error.end.max(error.start + 1));
        let mut words = before.take(FURTHEST_CAUSE).filter(|lexeme| lexeme.kind == Kind::Word);
        words.find_map(|word| self.joined(text, word.span).or_else(|| self.wrong_case(&word.text)))
    }

    /// A terminal such as `:=` that begins in the word. It may go on past the word's end.
    fn joined(&self, text: &str, word: Span) -> Option<String> {
        let marks = self.reserved.keys().filter(|name| !name.contains(char::is_alphanumeric));
        let place = |mark: &'_ String| {
            let starts = text[word.clone()].char_indices().take(FURTHEST_CAUSE).map(|(at, _)| word.start + at);
            starts.into_iter().find(|&at| text[at..].starts_with(&**mark))
        };
        let (at, mark) =
            marks.filter_map(|mark| Some((place(mark)?, mark))).min_by_key(|found| (found.0, !found.1.len()))?;
        let whole = abridged(&text[word.clone()]);
        if let Some(separator) = self.separator_in(mark) {
            return Some(format!("`{whole}` is one WORD, and {}", never_read(mark, separator)));
        }
        let parts = [&text[word.start..at], mark, text.get(at + mark.len()..word.end).unwrap_or_default()];
        Some(format!(
            "`{whole}` is one WORD, because only a blank, a quote or a terminal of one character ends a word, and \
             `{mark}` is longer; put blanks round it: `{}`",
            parts.map(abridged).join(" ").trim()
        ))
    }

    fn wrong_case(&self, word: &str) -> Option<String> {
        let meant = self.reserved.keys().filter(|name| name.eq_ignore_ascii_case(word)).min()?;
        Some(format!("`{word}` is a WORD, because capitals and small letters differ; the syntax has `{meant}`"))
    }

    /// A terminal of one character at which the scanner would split this longer one.
    pub(super) fn separator_in(&self, terminal: &str) -> Option<char> {
        let is_long = terminal.chars().nth(1).is_some();
        terminal.chars().find(|each| is_long && self.reserved.contains_key(&*each.encode_utf8(&mut [0; 4])))
    }
}

pub(super) fn never_read(terminal: &str, separator: char) -> String {
    format!(
        "the terminal `{terminal}` can never be read, because the input is split at every `{separator}`, which is a \
         terminal too; in the syntax, write it as separate terminals"
    )
}
