//! A text to be parsed, which may have many lines, and the places in it.

use crate::Error;
use crate::files::InputFile;
use crate::text::printable;
use emu_grammar::{Found, Grammar, PreparedText};
use serde::Serialize;

/// The parse tree of a longer text would take gigabytes.
const MOST_TOKENS: usize = 4_000_000;
const BYTE_ORDER_MARK: char = '\u{feff}';
/// A long line is shown for only so many characters on each side of a place.
const NEARBY: usize = 60;
/// The most characters of a token that a message quotes.
const LONGEST_QUOTED: usize = 30;

/// One sentence, as the user gave it and as a table sees it.
pub struct Sentence {
    file: Option<String>,
    text: String,
    /// The length of the byte order mark, which `text` does not have.
    mark: usize,
    prepared: PreparedText,
    /// Where each line begins in `text`.
    lines: Vec<usize>,
}

/// A place in a sentence.
#[derive(Clone, Debug, Serialize)]
pub struct Place {
    /// Its line, from 1.
    pub line: usize,
    /// Its column, from 1. Each character takes one, even a tab.
    pub column: usize,
    /// That line, or the nearby part of a long one.
    pub source_line: String,
    /// How many characters of `source_line` come before the place.
    #[serde(skip)]
    pub caret: usize,
}

impl Sentence {
    /// A text that was typed. A word processor's quotes and dashes are made plain, unless the grammar has patterns,
    /// which can tell them apart.
    pub fn typed(grammar: &Grammar, text: &str) -> Sentence {
        match grammar.token_automaton() {
            Some(_) => Sentence::new(grammar, None, text),
            None => Sentence::new(grammar, None, &text.chars().map(emu_assembler::text::plain).collect::<String>()),
        }
    }

    /// A whole file, which must be UTF-8.
    pub fn of_file(grammar: &Grammar, InputFile { path, bytes, .. }: &InputFile) -> Result<Sentence, Error> {
        let first = bytes.utf8_chunks().next();
        let (text, invalid) = first.map_or(("", &[][..]), |chunk| (chunk.valid(), chunk.invalid()));
        let sentence = Sentence::new(grammar, Some(path.display().to_string()), text);
        let problem = if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
            "this is UTF-16; save it as UTF-8".into()
        } else if let Some(byte) = invalid.first() {
            let Place { line, column, .. } = sentence.place_in_text(sentence.text.len());
            format!("line {line}, column {column}: the byte 0x{byte:02X} is not UTF-8 here; save the file as UTF-8")
        } else if sentence.prepared.has_more_tokens_than(grammar, MOST_TOKENS) {
            format!("it has more than the limit of {MOST_TOKENS} tokens")
        } else {
            return Ok(sentence);
        };
        Err(Error::file(path, problem))
    }

    fn new(grammar: &Grammar, file: Option<String>, whole: &str) -> Sentence {
        let text = whole.strip_prefix(BYTE_ORDER_MARK).unwrap_or(whole);
        let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
        let lines = std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect();
        let prepared = PreparedText::new(grammar, text);
        Sentence { file, text: text.into(), mark: whole.len() - text.len(), prepared, lines }
    }

    /// The name of its file, unless it was typed.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it is one typed line, so that a byte's number is enough to name a place.
    pub fn is_one_line(&self) -> bool {
        self.file.is_none() && self.lines.len() == 1
    }

    /// What a table reads. The positions that the other functions take are in this.
    pub fn bytes(&self) -> &[u8] {
        &self.prepared.bytes
    }

    /// The number that a position has among the user's own bytes.
    pub fn offset(&self, position: usize) -> usize {
        self.mark + self.prepared.original(position)
    }

    /// The line and column of a position. The end of a text of many lines is just after the last thing in it.
    pub fn place(&self, position: usize) -> Place {
        let is_end = position >= self.bytes().len() && !self.is_one_line();
        self.place_in_text(if is_end { self.text.trim_ascii_end().len() } else { self.in_text(position) })
    }

    /// What stands at a position, in words.
    pub fn found(&self, grammar: &Grammar, position: usize) -> String {
        let start = self.in_text(position);
        match self.prepared.found_at(grammar, position) {
            Found::End => "the end".into(),
            Found::Token(span) => quoted(&self.text[self.in_text(span.start)..self.in_text(span.end)]),
            Found::Unfinished(span) if self.in_text(span.end) > start => {
                let (start, end) = (self.in_text(span.start), self.in_text(span.end));
                let stop = match self.text[end..].chars().next() {
                    Some(next) => format!("cannot go on with {}", character(next)),
                    None => "is not finished when the text ends".into(),
                };
                format!("{}, which {stop}", quoted(&self.text[start..end]))
            }
            _ => match self.text[start..].chars().next().unwrap_or_default() {
                quote @ ('"' | '\'') if grammar.classes().iter().any(|each| each.0 == emu_grammar::Class::String) => {
                    format!("{}, which is not closed on its line", character(quote))
                }
                other => format!("{}, which begins no token", character(other)),
            },
        }
    }

    /// The start, in `text`, of the character at a position.
    fn in_text(&self, position: usize) -> usize {
        (0..=self.prepared.original(position)).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    fn place_in_text(&self, at: usize) -> Place {
        let line = self.lines.partition_point(|&start| start <= at);
        let before = &self.text[self.lines[line - 1]..at];
        let hidden = before.char_indices().nth_back(NEARBY).map(|(at, each)| at + each.len_utf8());
        let mut source_line = hidden.map_or(before.into(), |hidden| format!("...{}", &before[hidden..]));
        let caret = source_line.chars().count();
        let mut after = self.text[at..].chars().take_while(|each| !matches!(each, '\n' | '\r'));
        source_line.extend(after.by_ref().take(NEARBY + NEARBY.saturating_sub(caret)));
        source_line.extend(after.next().map(|_| "..."));
        Place { line, column: before.chars().count() + 1, source_line, caret }
    }
}

/// The beginning of a token's first line.
fn quoted(token: &str) -> String {
    let shown: String = token.chars().take_while(|each| !matches!(each, '\n' | '\r')).take(LONGEST_QUOTED).collect();
    match shown.len() {
        0 => character('\n'),
        length => format!("`{}{}`", printable(&shown), if length < token.len() { "..." } else { "" }),
    }
}

/// A character's code is given if it may be hard to see, or to tell from another.
fn character(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        '\n' | '\r' => "a line break".into(),
        '\t' => "a tab".into(),
        ' ' => "a blank".into(),
        '!'..='~' => format!("`{character}`"),
        _ if character.is_control() => format!("the control character {code}"),
        _ => format!("`{character}` ({code})"),
    }
}
