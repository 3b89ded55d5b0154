//! Symbol recognition (section 3.5.3), and the text that is passed through or inserted.

use super::Language;
use crate::Span;
use emu_grammar::Symbol;
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Integer,
    String,
    Reserved,
    UnclosedString,
}

/// One symbol of the input.
#[derive(Clone)]
pub(crate) struct Lexeme<'t> {
    pub(crate) text: Cow<'t, str>,
    /// Where it was written. For inserted text, this is the place of the substitution. For SCAN_STOP, it is the
    /// text that was passed through.
    pub(crate) span: Span,
    pub(super) kind: Kind,
    /// `None` if the syntax has no such class.
    pub(super) symbol: Option<Symbol>,
}

impl Lexeme<'_> {
    pub(super) fn is(&self, word: &str) -> bool {
        self.kind != Kind::String && self.text == word
    }

    /// As the diagnostics name it.
    pub(super) fn described(&self) -> String {
        let kind = match self.kind {
            Kind::Word => "WORD",
            Kind::Integer => "INTEGER",
            Kind::String | Kind::UnclosedString => "STRING",
            Kind::Reserved if self.text.is_empty() => return "THE END".into(),
            Kind::Reserved => "RESERVED WORD",
        };
        format!("{} (TYPE-{kind})", super::parser::abridged(&self.text))
    }
}

enum Pending<'t> {
    /// A symbol that was looked at before text was inserted ahead of it.
    Lexeme(Lexeme<'t>),
    /// Inserted text, how much of it has been read, and where it was inserted.
    Text(String, usize, Span),
}

pub(super) struct Scanner<'l, 't> {
    language: &'l Language,
    pub(super) text: &'t str,
    pub(super) at: usize,
    pending: Vec<Pending<'t>>,
    pub(super) quotes: String,
    /// The reserved words of one character, which end a word as a blank does.
    separators: Vec<char>,
}

impl<'l, 't> Scanner<'l, 't> {
    pub(super) fn new(language: &'l Language, text: &'t str) -> Self {
        let separators = language.reserved.keys().filter_map(|word| word.parse().ok()).collect();
        Scanner { language, text, at: 0, pending: Vec::new(), quotes: language.settings.quotes.clone(), separators }
    }

    /// Makes `text` the next to be read, followed by `ahead`.
    pub(super) fn insert(&mut self, text: String, ahead: Lexeme<'t>, place: Span) {
        self.pending.extend([Pending::Lexeme(ahead), Pending::Text(text, 0, place)]);
    }

    pub(super) fn next(&mut self) -> Lexeme<'t> {
        while let Some(pending) = self.pending.pop() {
            let (text, at, place) = match pending {
                Pending::Lexeme(lexeme) => return lexeme,
                Pending::Text(text, at, place) => (text, at, place),
            };
            if let Some(Lexeme { text: found, span, kind, symbol }) = self.look(&text, at) {
                let lexeme = Lexeme { text: found.into_owned().into(), span: place.clone(), kind, symbol };
                self.pending.push(Pending::Text(text, span.end, place));
                return lexeme;
            }
        }
        // The end of the text counts as TERMINAL.
        let end = self.text.len();
        let lexeme = self.look(self.text, self.at);
        self.at = lexeme.as_ref().map_or(end, |lexeme| lexeme.span.end);
        lexeme.unwrap_or_else(|| {
            let last = self.text.trim_end().len();
            Lexeme { text: "".into(), span: last..last, kind: Kind::Reserved, symbol: Some(Symbol::END) }
        })
    }

    fn look<'a>(&self, text: &'a str, from: usize) -> Option<Lexeme<'a>> {
        let rest = text[from..].trim_start();
        let (start, first) = (text.len() - rest.len(), rest.chars().next()?);
        let quote = self.quotes.parse::<char>().ok();
        let is_separator = |each: char| each.is_whitespace() || Some(each) == quote || self.separators.contains(&each);
        let length = match first {
            _ if is_separator(first) => Some(first.len_utf8()),
            '0'..='9' => rest.find(|each: char| !each.is_ascii_digit()),
            _ => rest.find(is_separator),
        };
        let (word, after) = rest.split_at(length.unwrap_or(rest.len()));
        let [word_class, integer_class, string_class] = self.language.classes;
        let (kind, symbol) = match self.language.reserved.get(word) {
            _ if word == self.quotes => {
                // Quotes of several characters count only as a word of their own.
                let stands_alone = |&at: &usize| {
                    let is_edge = |next: Option<char>| next.is_none_or(char::is_whitespace);
                    quote.is_some()
                        || is_edge(after[..at].chars().next_back()) && is_edge(after[at + word.len()..].chars().next())
                };
                let Some(inside) =
                    after.match_indices(word).map(|found| found.0).find(stands_alone).map(|end| &after[..end])
                else {
                    return Some(Lexeme {
                        text: word.into(),
                        span: start..text.len(),
                        kind: Kind::UnclosedString,
                        symbol: None,
                    });
                };
                let value = if inside.contains('\n') { inside.replace('\n', " ").into() } else { inside.into() };
                return Some(Lexeme {
                    text: value,
                    span: start..start + inside.len() + 2 * word.len(),
                    kind: Kind::String,
                    symbol: string_class,
                });
            }
            Some(&symbol) => (Kind::Reserved, Some(symbol)),
            None if first.is_ascii_digit() => (Kind::Integer, integer_class),
            None => (Kind::Word, word_class),
        };
        Some(Lexeme { text: word.into(), span: start..start + word.len(), kind, symbol })
    }

    /// The alternate scanner. It takes the text as far as SCAN_START, which it drops. `None` if there is none.
    pub(super) fn pass_through(&mut self) -> Option<(&str, Option<Span>)> {
        let marker = &self.language.settings.scan_start;
        let (text, at, is_source) = match self.pending.last_mut() {
            Some(Pending::Text(text, at, _)) => (&**text, at, false),
            _ => (self.text, &mut self.at, true),
        };
        let span = *at..*at + text[*at..].find(&**marker)?;
        *at = span.end + marker.len();
        Some((&text[span.clone()], is_source.then_some(span)))
    }
}
