//! The declarations of tokens and comments, which are the same in every form of grammar.
//!
//! Each is a line to itself. They are taken out of the text before any reader sees it.

use super::raw_grammar::RawGrammar;
use super::span_of;
use crate::fault::{Fault, Span};
use crate::patterns::{Expression, Flags, Lexicon, Pattern};

const MOST_PATTERNS: usize = 2000;
/// The comments of many lines that some forms have.
const BLOCK_COMMENTS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];
const COMMENT_OPENERS: [&str; 4] = ["#", "//", "/*", "(*"];

/// What a grammar has said about its tokens, and what was wrong with that.
#[derive(Default)]
pub(super) struct Tokens {
    pub(super) lexicon: Lexicon,
    pub(super) faults: Vec<Fault>,
}

impl Tokens {
    /// Reads the declarations. Gives them, and the text with blanks in their place.
    pub(super) fn take_from(text: &str) -> (Tokens, String) {
        let (mut tokens, mut rest, mut comment_end) = (Tokens::default(), String::with_capacity(text.len()), 0);
        let is_yacc = super::yacc::has_sections(text);
        let last_closers = BLOCK_COMMENTS.map(|(_, close)| text.rfind(close));
        for line in text.split_inclusive('\n') {
            let body = line.trim();
            let Span { start, end } = span_of(text, body);
            if start >= comment_end && tokens.declaration(text, body, is_yacc) {
                rest.extend(std::iter::repeat_n(' ', end - rest.len()));
                rest += &text[end..span_of(text, line).end];
                continue;
            }
            rest += line;
            for ((open, close), last) in BLOCK_COMMENTS.into_iter().zip(last_closers) {
                if start >= comment_end && body.starts_with(open) && last >= Some(start + open.len()) {
                    comment_end = start + open.len() + text[start + open.len()..].find(close).unwrap_or(0);
                }
            }
        }
        (tokens, rest)
    }

    /// Puts these declarations before any that the reader has made.
    pub(super) fn added_to(self, mut raw: RawGrammar) -> RawGrammar {
        let Tokens { lexicon, faults } = &mut raw.tokens;
        lexicon.patterns.splice(..0, self.lexicon.patterns);
        lexicon.caseless = self.lexicon.caseless.or(lexicon.caseless.take());
        lexicon.keeps_blanks = self.lexicon.keeps_blanks.or(lexicon.keeps_blanks.take());
        faults.extend(self.faults);
        raw
    }

    /// Makes `name` a terminal that matches `pattern`, which is a regular expression without its slashes. Faults are
    /// reported at `span`. A name may be given several patterns.
    pub(super) fn define(&mut self, name: &str, pattern: &str, span: Span) {
        self.add(Some(name), pattern, Flags::default(), span, None);
    }

    /// Stops blanks and line breaks from being skipped.
    pub(super) fn keep_blanks(&mut self, span: Span) {
        self.lexicon.keeps_blanks = Some(span);
    }

    /// The names that have been given patterns.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.lexicon.patterns.iter().filter_map(|pattern| pattern.terminal.as_deref())
    }

    /// `written_at` is where the pattern stands in the text, if it does.
    fn add(&mut self, name: Option<&str>, pattern: &str, flags: Flags, span: Span, written_at: Option<usize>) {
        let fault = match Expression::read(pattern, flags) {
            Err(fault) => {
                Fault { span: written_at.map_or(span, |at| at + fault.span.start..at + fault.span.end), ..fault }
            }
            Ok(_) if self.lexicon.patterns.len() == MOST_PATTERNS => {
                Fault::error(span, format!("the grammar has more than the limit of {MOST_PATTERNS} patterns"))
            }
            Ok(expression) if name.is_some() && expression.matches_empty() => Fault::error(
                span,
                "this pattern matches an empty text, and a token needs at least one character; `+` in place of `*` may be meant",
            ),
            Ok(expression) => {
                return self.lexicon.patterns.push(Pattern { terminal: name.map(String::from), expression, span });
            }
        };
        self.faults.push(fault);
    }

    /// Reads a line, if it is a declaration. Yacc has a `%token` of its own, which has no pattern.
    fn declaration(&mut self, text: &str, line: &str, is_yacc: bool) -> bool {
        let (keyword, rest) = line.split_at(line.find([' ', '\t', '/']).unwrap_or(line.len()));
        let (rest, span) = (rest.trim_start(), span_of(text, line));
        let read = match keyword {
            "%caseless" => nothing_more(text, rest).map(|()| self.lexicon.caseless = Some(span)),
            "%keep-blanks" => nothing_more(text, rest).map(|()| self.keep_blanks(span)),
            "%skip" | "%ignore" => self.pattern(text, None, rest),
            "%token" => match pattern_start(rest) {
                Some(at) => token_name(rest[..at].trim_end())
                    .ok_or_else(|| {
                        Fault::error(span, "expected one name and its pattern, as in `%token HEX /0x[0-9A-F]+/`")
                    })
                    .and_then(|name| self.pattern(text, Some(&name), &rest[at..])),
                None if is_yacc => return false,
                None => Err(Fault::error(
                    span,
                    "expected a pattern between slashes, as in `%token HEX /0x[0-9A-F]+/`; or, if this is for yacc, a \
                     line `%%` before the rules",
                )),
            },
            _ => return false,
        };
        self.faults.extend(read.err());
        true
    }

    /// Reads a pattern between slashes, and what follows it on its line.
    fn pattern(&mut self, text: &str, name: Option<&str>, written: &str) -> Result<(), Fault> {
        let error = |message| Fault::error(span_of(text, written), message);
        let inside =
            written.strip_prefix('/').ok_or_else(|| error("expected a pattern between slashes, such as `/#.*/`"))?;
        let length = pattern_length(inside)
            .ok_or_else(|| error(r"this pattern has no closing `/`, or has a `[` with no `]`"))?;
        let (pattern, after) = (&inside[..length], &inside[length + 1..]);
        let rest = after.trim_start_matches(['i', 's']);
        if pattern.is_empty() || nothing_more(text, rest).is_err() {
            return Err(error(
                r"only the flags `i` and `s`, or a comment, may follow a pattern; a `/` inside one is written `\/`",
            ));
        }
        let letters = &after[..after.len() - rest.len()];
        let flags = Flags { is_caseless: letters.contains('i'), dot_matches_line_break: letters.contains('s') };
        self.add(name, pattern, flags, span_of(text, &written[..length + 2]), Some(span_of(text, pattern).start));
        Ok(())
    }
}

/// Allows only a full stop or semicolon, and then a comment that ends on this line.
fn nothing_more(text: &str, rest: &str) -> Result<(), Fault> {
    let end = rest.trim_start().trim_start_matches([';', '.']);
    let is_unclosed = |comment: &str| {
        BLOCK_COMMENTS.iter().any(|(open, close)| comment.starts_with(open) && !comment.ends_with(close))
    };
    let comment = end.trim_start();
    let follows_blank = text[..span_of(text, comment).start].ends_with([' ', '\t']);
    if comment.is_empty()
        || follows_blank && COMMENT_OPENERS.iter().any(|open| comment.starts_with(open)) && !is_unclosed(comment)
    {
        Ok(())
    } else {
        Err(Fault::error(span_of(text, comment), "nothing but a comment may follow this declaration"))
    }
}

/// Where a pattern begins among the words after `%token`. A slash in quotes, or in a comment, begins none.
fn pattern_start(words: &str) -> Option<usize> {
    let mut quote = None;
    let mut bytes = words.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' | b'\'' if quote.is_none() => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            b'/' if quote.is_none() => return (!words[at + 1..].starts_with(['/', '*'])).then_some(at),
            _ => {}
        }
    }
    None
}

/// The one name in these words. Yacc's `<type>` may come before it, and an arrow after it.
fn token_name(words: &str) -> Option<String> {
    let words = ["::=", "=", ":", "->"].iter().find_map(|arrow| words.strip_suffix(arrow)).unwrap_or(words).trim_end();
    let is_bare =
        |name: &&str| !name.is_empty() && !name.contains(|each: char| each.is_whitespace() || "\"'".contains(each));
    let name = match super::bracketed(words) {
        Some(name) if name == words => name,
        Some(kind) => Some(words[kind.len()..].trim_start()).filter(is_bare)?,
        None => Some(words).filter(is_bare)?,
    };
    Some(name.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// How far it is to the closing slash. One after a backslash, or between square brackets, does not close a pattern.
fn pattern_length(inside: &str) -> Option<usize> {
    let (mut bytes, mut depth) = (inside.bytes().enumerate(), 0_usize);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'/' if depth == 0 => return Some(at),
            b'[' => {
                depth += 1;
                // A `]` that comes first in a class stands for itself.
                let opening = ["]", "^]"].into_iter().find(|opening| inside[at + 1..].starts_with(opening));
                opening.into_iter().for_each(|opening| _ = bytes.nth(opening.len() - 1));
            }
            b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}
