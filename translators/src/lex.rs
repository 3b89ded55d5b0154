//! `lex_string_`: cuts a whole text into tokens, statements and comments.
//!
//! ```
//! use emu_translators::lex::{Conventions, Status, lex};
//!
//! let lexed = lex("Title: \"A \"\"B\"\"\"; /* c */\nEnd;", &Conventions::default());
//! let values: Vec<&str> = lexed.tokens.iter().map(|token| &*token.value).collect();
//! assert_eq!(values, ["Title", ":", "A \"B\"", ";", "End", ";"]);
//! assert_eq!((lexed.statements[1].text, lexed.statements[1].line, lexed.status), ("End;", 2, Status::Complete));
//! ```

use crate::Span;
use std::borrow::Cow;
use std::ops::Range;

/// How a language is cut up. The default is the memo's Figure 5. An empty delimiter is not used.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conventions {
    /// What opens a quoted string, and what closes it.
    pub quotes: [String; 2],
    /// What opens a comment, and what closes it.
    pub comments: [String; 2],
    /// What ends a statement.
    pub statement_delimiter: String,
    /// The break characters, which separate tokens and are also tokens themselves.
    pub breaks: String,
    /// The characters that separate tokens but are not tokens.
    pub ignored_breaks: String,
    /// The quotes round a string make no tokens.
    pub suppresses_quotes: bool,
    /// A statement's delimiter makes no token.
    pub suppresses_statement_delimiters: bool,
    /// A descriptor is made for each statement.
    pub describes_statements: bool,
    /// A descriptor is also made for each comment of those statements.
    pub describes_comments: bool,
    /// A doubled closing quote stays doubled in a string's value.
    pub retains_doubled_quotes: bool,
    /// If what closes a comment is also the statement delimiter, it ends the statement too.
    pub comment_ends_statement: bool,
}

impl Default for Conventions {
    fn default() -> Conventions {
        Conventions {
            quotes: ["\"".into(), "\"".into()],
            comments: ["/*".into(), "*/".into()],
            statement_delimiter: ";".into(),
            breaks: ":,\x08".into(),
            ignored_breaks: ('\0'..=' ').filter(|&each| each != '\x08').chain(['\x7f']).collect(),
            suppresses_quotes: true,
            suppresses_statement_delimiters: false,
            describes_statements: true,
            describes_comments: false,
            retains_doubled_quotes: false,
            comment_ends_statement: false,
        }
    }
}

/// A token's descriptor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'t> {
    /// Its text; for a string, what is inside the quotes.
    pub value: Cow<'t, str>,
    /// Where it was written, with any quotes that made no tokens.
    pub span: Span,
    /// The line on which it begins, from 1.
    pub line: usize,
    /// The index of its statement. With no statement delimiter, all are in statement 0.
    pub statement: usize,
    /// Its place in that statement, from 1.
    pub place: usize,
    /// `Nvalue`, which is for the caller's use. `<decimal-integer>` sets it.
    pub number: i64,
    /// It is the last of a statement.
    pub ends_statement: bool,
    /// It was a quoted string.
    pub is_quoted: bool,
    /// The string had closing quotes inside it.
    pub has_quotes: bool,
    /// Those quotes are still doubled in `value`.
    pub has_doubled_quotes: bool,
}

/// A statement's descriptor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement<'t> {
    /// From its first token to its delimiter.
    pub text: &'t str,
    /// The indices of its tokens.
    pub tokens: Range<usize>,
    /// The indices of the comments in it, and between it and the statement before.
    pub comments: Range<usize>,
    /// The line of its first token.
    pub line: usize,
    /// Its place among the statements that begin on that line, from 1.
    pub place: usize,
}

/// A comment's descriptor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comment<'t> {
    /// What is between its delimiters.
    pub text: &'t str,
    /// The line on which it begins.
    pub line: usize,
    /// No token of its statement comes before it.
    pub is_before_statement: bool,
    /// No token separates it from the previous comment of its statement.
    pub is_contiguous: bool,
}

/// The status code. The descriptors can be used whatever it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// 0
    Complete,
    /// `zero_length_seg`
    NoTokens,
    /// `no_stmt_delim`: the last statement is not ended.
    NoStatementDelimiter,
    /// `unbalanced_quotes`: the last string is not closed.
    UnbalancedQuotes,
}

/// A text, cut up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lexed<'t> {
    /// In order.
    pub tokens: Vec<Token<'t>>,
    /// In order, if they are described.
    pub statements: Vec<Statement<'t>>,
    /// In order, if they are described. Any after the last statement belong to none.
    pub comments: Vec<Comment<'t>>,
    /// How the text ended.
    pub status: Status,
    pub(crate) conventions: Conventions,
}

/// Cuts up all of a text.
pub fn lex<'t>(text: &'t str, conventions: &Conventions) -> Lexed<'t> {
    lex_from(text, 0, conventions)
}

/// Passes over the bytes before `start`, except to count their lines.
pub fn lex_from<'t>(text: &'t str, start: usize, conventions: &Conventions) -> Lexed<'t> {
    let Conventions { quotes, comments, statement_delimiter, breaks, ignored_breaks, .. } = conventions;
    // Most bytes can begin no delimiter, and need no closer look.
    let mut may_delimit = [false; 256];
    let firsts =
        [&quotes[0], &comments[0], statement_delimiter].into_iter().filter_map(|delimiter| delimiter.chars().next());
    firsts
        .chain(breaks.chars())
        .chain(ignored_breaks.chars())
        .for_each(|each| may_delimit[usize::from(each.encode_utf8(&mut [0; 4]).as_bytes()[0])] = true);

    let lexed = Lexed {
        tokens: Vec::new(),
        statements: Vec::new(),
        comments: Vec::new(),
        status: Status::Complete,
        conventions: conventions.clone(),
    };
    let mut lexer = Lexer {
        text,
        conventions,
        lexed,
        line: 1,
        counted: 0,
        statement: 0,
        first_token: 0,
        first_comment: 0,
        tokens_at_comment: None,
    };
    let mut word = (start..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
    let mut at = word;
    while let Some(skipped) = text.as_bytes()[at..].iter().position(|&byte| may_delimit[usize::from(byte)]) {
        at += skipped;
        let rest = &text[at..];
        let (begins, next) = (
            |delimiter: &str| !delimiter.is_empty() && rest.starts_with(delimiter),
            rest.chars().next().unwrap_or_default(),
        );
        let after = at + next.len_utf8();
        let is_delimiter = begins(&quotes[0]) || begins(&comments[0]) || begins(statement_delimiter);
        let is_ignored = !is_delimiter && ignored_breaks.contains(next);
        if !is_delimiter && !is_ignored && !breaks.contains(next) {
            at = after;
            continue;
        }
        lexer.token(word..at);
        at = if begins(&quotes[0]) {
            lexer.string(at)
        } else if begins(&comments[0]) {
            lexer.comment(at)
        } else if is_delimiter {
            lexer.delimiter(at)
        } else {
            lexer.token(at..if is_ignored { at } else { after });
            after
        };
        word = at;
    }
    lexer.token(word..text.len());
    lexer.finish()
}

struct Lexer<'t, 'c> {
    text: &'t str,
    conventions: &'c Conventions,
    lexed: Lexed<'t>,
    /// The line of byte `counted`.
    line: usize,
    counted: usize,
    /// The open statement, and where its tokens and comments begin.
    statement: usize,
    first_token: usize,
    first_comment: usize,
    /// How many tokens there were at its latest comment.
    tokens_at_comment: Option<usize>,
}

impl<'t> Lexer<'t, '_> {
    fn line_at(&mut self, at: usize) -> usize {
        self.line += self.text.as_bytes()[self.counted..at].iter().filter(|&&byte| byte == b'\n').count();
        self.counted = at;
        self.line
    }

    fn push(&mut self, token: Token<'t>) {
        let (line, place) = (self.line_at(token.span.start), self.lexed.tokens.len() - self.first_token + 1);
        self.lexed.tokens.push(Token { line, place, statement: self.statement, ..token });
    }

    /// Makes a token of this text, unless it is empty.
    fn token(&mut self, span: Span) {
        if !span.is_empty() {
            self.push(Token { value: self.text[span.clone()].into(), span, ..Token::default() });
        }
    }

    /// Each of these reads what begins at `at`, and gives where it ends.
    fn string(&mut self, at: usize) -> usize {
        let (text, Conventions { quotes: [open, close], suppresses_quotes, retains_doubled_quotes, .. }) =
            (self.text, self.conventions);
        let (start, close) = (at + open.len(), if close.is_empty() { open } else { close });
        let (mut end, mut has_quotes) = (start, false);
        let after = loop {
            let Some(length) = text[end..].find(&**close) else {
                (end, self.lexed.status) = (text.len(), Status::UnbalancedQuotes);
                break end;
            };
            end += length;
            if !text[end + close.len()..].starts_with(&**close) {
                break end + close.len();
            }
            (end, has_quotes) = (end + 2 * close.len(), true);
        };
        let has_doubled_quotes = has_quotes && *retains_doubled_quotes;
        let value = if has_quotes && !has_doubled_quotes {
            text[start..end].replace(&close.repeat(2), close).into()
        } else {
            text[start..end].into()
        };
        let span = if *suppresses_quotes { at..after } else { start..end };
        self.token(at..span.start);
        self.push(Token {
            value,
            span: span.clone(),
            is_quoted: true,
            has_quotes,
            has_doubled_quotes,
            ..Token::default()
        });
        self.token(span.end..after);
        after
    }

    fn comment(&mut self, at: usize) -> usize {
        let Conventions { comments: [open, close], statement_delimiter, comment_ends_statement, .. } = self.conventions;
        let (start, close) = (at + open.len(), if close.is_empty() { open } else { close });
        let end = self.text[start..].find(&**close).map_or(self.text.len(), |length| start + length);
        if self.conventions.describes_comments && self.describes_statements() {
            let (line, tokens) = (self.line_at(at), self.lexed.tokens.len());
            let is_contiguous = self.tokens_at_comment.replace(tokens) == Some(tokens);
            self.lexed.comments.push(Comment {
                text: &self.text[start..end],
                line,
                is_before_statement: tokens == self.first_token,
                is_contiguous,
            });
        }
        if *comment_ends_statement && close == statement_delimiter {
            end
        } else {
            self.text.len().min(end + close.len())
        }
    }

    fn delimiter(&mut self, at: usize) -> usize {
        let after = at + self.conventions.statement_delimiter.len();
        if !self.conventions.suppresses_statement_delimiters {
            self.token(at..after);
        }
        if let Some(last) = self.lexed.tokens[self.first_token..].last_mut() {
            last.ends_statement = true;
            self.end_statement(after);
        }
        after
    }

    fn describes_statements(&self) -> bool {
        self.conventions.describes_statements && !self.conventions.statement_delimiter.is_empty()
    }

    fn end_statement(&mut self, end: usize) {
        let (tokens, comments) =
            (self.first_token..self.lexed.tokens.len(), self.first_comment..self.lexed.comments.len());
        (self.statement, self.first_token, self.first_comment, self.tokens_at_comment) =
            (self.statement + 1, tokens.end, comments.end, None);
        if self.describes_statements() {
            let Token { span, line, .. } = &self.lexed.tokens[tokens.start];
            let place = self.lexed.statements.last().filter(|last| last.line == *line).map_or(1, |last| last.place + 1);
            self.lexed.statements.push(Statement {
                text: &self.text[span.start..end],
                tokens,
                comments,
                line: *line,
                place,
            });
        }
    }

    fn finish(mut self) -> Lexed<'t> {
        match self.lexed.tokens.last().map(|last| (last.ends_statement, last.span.end)) {
            None => self.lexed.status = Status::NoTokens,
            Some((false, end)) if !self.conventions.statement_delimiter.is_empty() => {
                self.end_statement(end);
                if self.lexed.status == Status::Complete {
                    self.lexed.status = Status::NoStatementDelimiter;
                }
            }
            Some(_) => {}
        }
        self.lexed
    }
}
