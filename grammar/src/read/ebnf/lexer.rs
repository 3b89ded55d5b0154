//! Splitting EBNF into tokens. One lexer serves every dialect, and [`Hints`] settle what they disagree on.

use super::char_set::{CharSet, hexadecimal};
use crate::fault::{Fault, Span};
use crate::read::raw_grammar::is_action_name;
use crate::read::{PRINTED_OPENERS, bracketed};
use rustc_hash::FxHashSet;

/// What may stand between a rule's name and its right side.
pub(super) const SIGNS: [&str; 8] = ["::=", ":=", "-->", "->", "→", "⟶", "=", ":"];
/// No quoted literal, class or special sequence is looked for further than this.
const LONGEST_TOKEN: usize = 2000;
const MOST_TOKENS: usize = 200_000;

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    Word,
    /// `<name>`
    Bracketed,
    Literal(String),
    /// `[a-z]`, and whether nothing else could be meant.
    Class {
        set: CharSet,
        is_certain: bool,
    },
    /// `#x41`
    Code(char),
    /// `? prose ?`
    Special,
    /// `@NAME`
    Action,
    /// `{2,5}` after an operand. The second number is absent from `{2,}`.
    Count(usize, Option<usize>),
    /// A rule's number, such as `[12]`.
    Label,
    /// `@terminals` or `<?TOKENS?>`, after which the rules are those of tokens.
    TokenSection,
    /// Punctuation.
    Mark,
    Bad(String),
}

#[derive(Clone)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) span: Span,
    pub(super) starts_line: bool,
    pub(super) follows_blank: bool,
}

impl Token<'_> {
    pub(super) fn is(&self, marks: &[&str]) -> bool {
        self.kind == Kind::Mark && marks.contains(&self.text)
    }

    pub(super) fn fault(&self) -> Option<Fault> {
        if let Kind::Bad(message) = &self.kind { Some(Fault::error(self.span.clone(), message)) } else { None }
    }

    pub(super) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Bracketed)
    }

    pub(super) fn ends_operand(&self) -> bool {
        self.kind != Kind::Mark || self.is(&[")", "]", "}", "/)", ":)"])
    }

    pub(super) fn begins_operand(&self) -> bool {
        self.kind != Kind::Mark || self.is(&["(", "[", "{", "(/", "(:"])
    }
}

/// What a first reading of the whole file has shown.
#[derive(Default)]
pub(super) struct Hints {
    /// The names that have rules.
    pub(super) defined: FxHashSet<String>,
    /// `[ab]` is an option, and not a class.
    pub(super) prefers_options: bool,
    /// A backslash in quotes is always itself.
    pub(super) has_no_escapes: bool,
}

pub(super) struct Lexer<'a, 'h> {
    text: &'a str,
    pub(super) hints: &'h Hints,
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) comments: Vec<Span>,
    /// That of the first rule.
    pub(super) sign: Option<&'a str>,
    at: usize,
    line_end: usize,
    /// No comment has yet had a `(*` in it that was not closed.
    nests_comments: bool,
    starts_line: bool,
}

impl<'a, 'h> Lexer<'a, 'h> {
    pub(super) fn run(text: &'a str, hints: &'h Hints) -> Self {
        let mut lexer = Lexer {
            text,
            hints,
            tokens: Vec::new(),
            comments: Vec::new(),
            sign: None,
            at: 0,
            line_end: 0,
            nests_comments: true,
            starts_line: true,
        };
        while let Some(next) = lexer.rest().chars().next() {
            if next.is_whitespace() {
                lexer.starts_line |= next == '\n';
                lexer.at += next.len_utf8();
                continue;
            }
            if lexer.at >= lexer.line_end {
                lexer.line_end = lexer.at + lexer.rest().find('\n').unwrap_or(lexer.rest().len());
            }
            if lexer.tokens.len() == MOST_TOKENS {
                let message = format!("the grammar has more than the limit of {MOST_TOKENS} words and marks");
                lexer.push((Kind::Bad(message), next.len_utf8()));
                break;
            }
            match lexer.comment() {
                Some(Ok(length)) => {
                    lexer.starts_line |= lexer.rest()[..length].contains('\n');
                    lexer.comments.push(lexer.at..lexer.at + length);
                    lexer.at += length;
                }
                Some(Err(close)) => {
                    lexer.push((Kind::Bad(format!("this comment has no `{close}`")), 2));
                    break;
                }
                None => lexer.push(lexer.token(next)),
            }
        }
        lexer
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The rest of the line, or as much of it as a token could take.
    pub(super) fn line(&self) -> &'a str {
        let longest = self.line_end.min(self.at + LONGEST_TOKEN);
        &self.text[self.at..(self.at..=longest).rfind(|&end| self.text.is_char_boundary(end)).unwrap_or(self.at)]
    }

    fn follows_blank(&self) -> bool {
        self.tokens.last().is_none_or(|last| last.span.end < self.at)
    }

    fn follows_operand(&self) -> bool {
        self.tokens.last().is_some_and(Token::ends_operand)
    }

    fn push(&mut self, (kind, length): (Kind, usize)) {
        let (text, follows_blank) = (&self.rest()[..length], self.follows_blank());
        let token = Token { kind, text, span: self.at..self.at + length, starts_line: self.starts_line, follows_blank };
        if self.sign.is_none() && token.is(&SIGNS) {
            self.sign = Some(text);
        }
        self.tokens.push(token);
        (self.at, self.starts_line) = (self.at + length, false);
    }

    /// The length of the comment that is next, or the mark that it lacks.
    fn comment(&mut self) -> Option<Result<usize, &'static str>> {
        let rest = self.rest();
        if let Some(inside) = rest.strip_prefix("(*") {
            // In `(* | /)` the star is a terminal.
            let is_group = inside.trim_start_matches(' ').starts_with('|')
                && self.line().split_once(')').is_some_and(|(group, _)| !group.ends_with('*'));
            if is_group {
                return None;
            }
            let nested = self.nests_comments.then(|| nested_comment(rest)).flatten();
            self.nests_comments = nested.is_some();
            Some(nested.or_else(|| Some(inside.find("*)")? + 4)).ok_or("*)"))
        } else if let Some(inside) = rest.strip_prefix("/*") {
            Some(inside.find("*/").map(|end| end + 4).ok_or("*/"))
        } else if rest.starts_with("//") || rest.starts_with('#') && hexadecimal(rest).is_none() && self.follows_blank()
        {
            Some(Ok(self.line_end - self.at))
        } else {
            // The W3C's well-formedness and validity constraints.
            let inside = rest.strip_prefix('[')?.trim_start_matches(' ');
            let begins = |word: &&str| inside.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
            ["wfc:", "vc:", "nsc:"].iter().any(begins).then(|| rest.find(']').map(|end| end + 1).ok_or("]"))
        }
    }

    fn token(&self, first: char) -> (Kind, usize) {
        let rest = self.rest();
        if self.starts_line && rest.starts_with("@pass") && word(&rest[1..]) == "pass" {
            return (Kind::Bad("`@pass` is not read; say what is skipped by `%skip /pattern/`".into()), "@pass".len());
        }
        let section = ["@terminals", "<?TOKENS?>"].into_iter().find(|each| self.starts_line && rest.starts_with(each));
        let found =
            section.map(|each| (Kind::TokenSection, each.len())).or_else(|| self.label()).or_else(|| match first {
                '"' | '\'' | '`' => self.literal(first),
                '[' => self.class(),
                '{' => self.count(),
                '?' => self.special(),
                first if first == '<' || PRINTED_OPENERS.contains(&first) => {
                    bracketed(self.line()).map(|name| (Kind::Bracketed, name.len()))
                }
                '#' => hexadecimal(rest).map(|(code, length)| (code.map_or_else(Kind::Bad, Kind::Code), length)),
                '@' => Some(word(&rest[1..]))
                    .filter(|name| is_action_name(name))
                    .map(|name| (Kind::Action, name.len() + 1)),
                '%' | '\\' => Some(&rest[..1 + word(&rest[1..]).len()])
                    .filter(|name| crate::read::empty::is_sign(name))
                    .map(|name| (Kind::Word, name.len())),
                _ => Some(word(rest).len()).filter(|&length| length > 0).map(|length| (Kind::Word, length)),
            });
        found.unwrap_or_else(|| (Kind::Mark, self.mark(first)))
    }

    /// `[12]`, `[12a]`, `(12)` or `12.`, before the name of a rule.
    fn label(&self) -> Option<(Kind, usize)> {
        let line = self.starts_line.then(|| self.line())?;
        let number = line.strip_prefix(['[', '(']).unwrap_or(line);
        let after = number.starts_with(|first: char| first.is_ascii_digit()).then(|| &number[word(number).len()..])?;
        let after = after.strip_prefix([']', ')', '.'])?;
        let head = &self.rest()[line.len() - after.len()..].trim_start();
        let name = bracketed(head).unwrap_or_else(|| word(head));
        let sign = head[name.len()..].trim_start();
        (!name.is_empty() && SIGNS.iter().any(|each| sign.starts_with(each)))
            .then_some((Kind::Label, line.len() - after.len()))
    }

    fn count(&self) -> Option<(Kind, usize)> {
        let (inside, _) =
            self.line()[1..].split_once('}').filter(|_| self.follows_operand() && !self.follows_blank())?;
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        let most = if most.is_empty() { None } else { Some(most.trim().parse().ok()?) };
        Some((Kind::Count(least.parse().ok()?, most), inside.len() + 2))
    }

    /// A special sequence, unless the question mark is the W3C's.
    fn special(&self) -> Option<(Kind, usize)> {
        let is_iso = self.sign == Some("=");
        let could_be_operator = self.follows_operand() && !(is_iso && self.follows_blank());
        let within = if is_iso && !self.follows_operand() { self.rest() } else { self.line() };
        let length = within.bytes().skip(1).take(LONGEST_TOKEN).position(|byte| byte == b'?')?;
        let is_prose =
            within[1..=length].contains(char::is_alphanumeric) && !within[1..].trim_start().starts_with(['|', '<']);
        (!could_be_operator && is_prose).then_some((Kind::Special, length + 2))
    }

    /// The length of the punctuation that is next. A terminal without quotes may have several characters, as `<=` does.
    fn mark(&self, first: char) -> usize {
        let rest = self.rest();
        let is_loose = |&(at, each): &(usize, char)| {
            each.is_ascii_punctuation() && !"()[]{}|\"'`#_".contains(each) && bracketed(&rest[at..]).is_none()
        };
        let run = rest.char_indices().take(4).take_while(is_loose).count();
        let sign = SIGNS.into_iter().find(|&sign| rest.starts_with(sign) && self.sign.is_none_or(|only| only == sign));
        let is_iso_bracket = |mark: &&str| {
            self.sign == Some("=") && !rest[2..].trim_start().starts_with(['|', '=']) && mark.starts_with('(')
                || self.sign == Some("=") && self.follows_operand() && mark.ends_with(')')
        };
        if rest.starts_with("..") {
            2 + usize::from(rest.starts_with("..."))
        } else if let Some(sign) = sign.filter(|sign| sign.len() > 1 || !rest[1..].starts_with(['=', '>', ':', '-'])) {
            sign.len()
        } else if ["(/", "/)", "(:", ":)"].iter().filter(|mark| rest.starts_with(*mark)).any(is_iso_bracket) {
            2
        } else if run > 1 && !rest[..run].contains([';', '.', ',']) && (self.follows_blank() || !self.follows_operand())
        {
            run
        } else {
            first.len_utf8()
        }
    }
}

/// The name that `text` begins with. It may have hyphens inside it, and primes at its end.
fn word(text: &str) -> &str {
    let is_letter = |each: char| each.is_alphanumeric() || each == '_';
    let is_past = |&(at, each): &(usize, char)| {
        !(is_letter(each) || each == '-' && at > 0 && text[at + 1..].starts_with(is_letter))
    };
    let length = text.char_indices().find(is_past).map_or(text.len(), |(end, _)| end);
    let after = text[length..].trim_start_matches('\'');
    let is_primed = length > 0
        && (after.is_empty()
            || after.starts_with([' ', '\t', '\r', '\n', ')', ']', '}']) && !after[1..].starts_with('\''));
    &text[..if is_primed { text.len() - after.len() } else { length }]
}

/// The length of a comment in `(*` and `*)`. As in ISO 14977 it may have others inside it, if all of them are closed.
fn nested_comment(text: &str) -> Option<usize> {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 1, 2);
    while at + 1 < bytes.len() {
        let is_quoted = matches!(bytes[at - 1], b'"' | b'\'') && bytes.get(at + 2) == Some(&bytes[at - 1]);
        match &bytes[at..at + 2] {
            b"(*" if !is_quoted => (depth, at) = (depth + 1, at + 2),
            b"*)" if !is_quoted && depth == 1 => return Some(at + 2),
            b"*)" if !is_quoted => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    None
}
