//! A user's text, in the form in which every scanner is given it.
//!
//! On a machine a text ends at a return or a zero byte. So line breaks and some other characters must be replaced, and
//! the host's scanner is given the same bytes, so that it gets the same result.

use crate::fault::Span;
use crate::grammar::{Grammar, Symbol};
use crate::read::Form;
use crate::scanner::{Scanner, Token, YACC_NEWLINE};

/// No literal has this byte, since none has a control character.
const IN_NO_LITERAL: u8 = 1;
/// No pattern matches this byte, since UTF-8 never has it.
const IN_NO_PATTERN: u8 = 0xff;

/// A text that is ready to be parsed with one grammar.
pub struct PreparedText {
    /// What the scanner reads.
    pub bytes: Vec<u8>,
    /// Pairs of a position in `bytes` and the same one in the user's text, wherever their difference changes.
    shifts: Vec<(usize, usize)>,
}

/// What the scanner finds at some position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// The end of the text.
    End,
    /// A terminal.
    Token(Span),
    /// The beginning of a token or a comment, which the next character does not go on with.
    Unfinished(Span),
    /// A character that begins no token.
    Stray,
}

impl PreparedText {
    /// A line may end in LF, CR LF or CR.
    pub fn new(grammar: &Grammar, text: &str) -> PreparedText {
        let has_patterns = grammar.token_automaton().is_some();
        let is_newline = |symbol| grammar.entry(symbol).literals.iter().any(|literal| literal == YACC_NEWLINE);
        let line_break = match has_patterns {
            true => "\n",
            false if grammar.form() == Form::Yacc && grammar.terminals().any(is_newline) => YACC_NEWLINE,
            false => " ",
        };
        let (mut bytes, mut shifts, mut breaks) = (Vec::with_capacity(text.len()), vec![(0, 0)], Vec::new());
        let mut rest = text.bytes().enumerate().peekable();
        while let Some((at, byte)) = rest.next() {
            match byte {
                b'\r' | b'\n' => {
                    let length = 1 + usize::from(rest.next_if(|next| (byte, next.1) == (b'\r', b'\n')).is_some());
                    breaks.push(bytes.len());
                    bytes.extend(line_break.bytes());
                    shifts.extend((length != line_break.len()).then_some((bytes.len(), at + length)));
                }
                0 if has_patterns => bytes.push(IN_NO_PATTERN),
                // PARSE's `ANY.` refuses a form feed or a rubout.
                _ if !has_patterns && byte.is_ascii_control() && byte != b'\t' => bytes.push(IN_NO_LITERAL),
                _ => bytes.push(byte),
            }
        }
        let mut prepared = PreparedText { bytes, shifts };
        if !has_patterns && !breaks.is_empty() {
            prepared.end_strings_at(grammar, &breaks);
        }
        prepared
    }

    /// The built-in string ends on its own line, but the scanner cannot see where lines end. So a quote that its line
    /// does not close is replaced by a byte that begins nothing.
    fn end_strings_at(&mut self, grammar: &Grammar, breaks: &[usize]) {
        let (scanner, mut from) = (Scanner::new(grammar), 0);
        while from < self.bytes.len() {
            let Token { span, .. } = scanner.token(&self.bytes, from);
            let has_break = breaks.get(breaks.partition_point(|&at| at < span.start)).is_some_and(|&at| at < span.end);
            from = span.end.max(span.start + 1);
            if has_break && matches!(self.bytes[span.start], b'"' | b'\'') {
                (self.bytes[span.start], from) = (IN_NO_LITERAL, span.start + 1);
            }
        }
    }

    /// Where a position of `bytes` lies in the user's text.
    pub fn original(&self, position: usize) -> usize {
        let (prepared, original) = self.shifts[self.shifts.partition_point(|shift| shift.0 <= position) - 1];
        original + (position - prepared)
    }

    /// Whether it has more tokens than this.
    pub fn has_more_tokens_than(&self, grammar: &Grammar, most: usize) -> bool {
        self.bytes.len() > most && Scanner::new(grammar).each_token(&self.bytes).nth(most + 1).is_some()
    }

    /// What begins at a position of `bytes`.
    pub fn found_at(&self, grammar: &Grammar, position: usize) -> Found {
        let scanner = Scanner::new(grammar);
        let Token { symbol, span } = scanner.token(&self.bytes, position);
        let reach =
            |start| start + grammar.token_automaton().map_or(0, |automaton| automaton.reach(&self.bytes[start..]));
        // A comment that is never closed is read as other tokens, so the error is at the `(` or the `*` of its `(*`.
        let sign_before = span.start.checked_sub(1).filter(|&at| {
            self.bytes[at].is_ascii_punctuation() && scanner.token(&self.bytes, at).span == (at..span.start)
        });
        let is_unclosed = |&start: &usize| span.end < self.bytes.len() && reach(start) == self.bytes.len();
        match (symbol, sign_before.into_iter().chain([span.start]).find(is_unclosed)) {
            (Some(Symbol::END), _) => Found::End,
            (_, Some(start)) => Found::Unfinished(start..self.bytes.len()),
            (Some(_), None) => Found::Token(span),
            (None, None) if reach(span.start) > span.start => Found::Unfinished(span.start..reach(span.start)),
            (None, None) => Found::Stray,
        }
    }
}
