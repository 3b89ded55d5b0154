//! The tokens of a yacc file, in the spellings of Unix V6 and V7, POSIX, Bison and Jison.

use crate::fault::{Fault, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    Number(&'a str),
    /// What is between single quotes.
    Character(&'a str),
    /// What is between double quotes.
    Text(&'a str),
    /// A word after `%`, in its modern spelling.
    Directive(String),
    /// What is between braces.
    Code(&'a str),
    /// An action that has no braces.
    Statement(&'a str),
    /// A type, in angle brackets.
    Tag,
    /// Bison's name for a value, in square brackets.
    Reference,
    /// Jison's description of a scanner.
    Scanner,
    Mark(char),
    /// `%%`.
    Section,
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || "_.$-".contains(character)
}

/// The modern word for a directive of one sign, or for one of its synonyms.
fn modern(directive: &str) -> String {
    let word = directive.to_lowercase().replace('_', "-");
    match &*word {
        "0" | "term" => "token".into(),
        "<" => "left".into(),
        ">" => "right".into(),
        "2" | "binary" => "nonassoc".into(),
        "=" => "prec".into(),
        _ => word,
    }
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Lexer { text, at: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Steps over everything from `open` to the first of `closers`, if the text is at `open`.
    fn skip(&mut self, open: &str, closers: &[&str]) -> Result<bool, Fault> {
        let Some(inside) = self.rest().strip_prefix(open) else { return Ok(false) };
        let end_of = |at: usize| closers.iter().find(|close| inside[at..].starts_with(**close)).map(|it| at + it.len());
        let length = inside.char_indices().find_map(|(at, _)| end_of(at));
        let unclosed = || Fault::error(self.at..self.at + open.len(), format!("this `{open}` has no `{}`", closers[0]));
        self.at += open.len() + length.or((closers == ["\n"]).then_some(inside.len())).ok_or_else(unclosed)?;
        Ok(true)
    }

    fn skip_comment(&mut self) -> Result<bool, Fault> {
        Ok(self.skip("/*", &["*/"])? || self.skip("//", &["\n"])?)
    }

    /// Steps over blanks, comments, and code that is for the top of the parser.
    fn skip_space(&mut self) -> Result<(), Fault> {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            if !(self.skip_comment()? || self.skip("%{", &["%}", "\n\\}"])? || self.skip("\\{", &["\\}", "%}"])?) {
                return Ok(());
            }
        }
    }

    /// The length of the string or character constant that is next, if its line closes it.
    fn quoted(&self) -> Option<usize> {
        const LONGEST: usize = 4000;
        let mut bytes = self.rest().bytes().enumerate().take(LONGEST);
        let quote = bytes.next().filter(|first| matches!(first.1, b'"' | b'\''))?.1;
        loop {
            match bytes.next()? {
                (_, b'\\') => _ = bytes.next(),
                (_, b'\n') => return None,
                (end, byte) if byte == quote => return Some(end + 1),
                _ => {}
            }
        }
    }

    /// Steps over C, up to the brace that closes the first one, or a semicolon outside braces.
    fn statement(&mut self) -> Result<Option<&'a str>, Fault> {
        let (start, mut depth) = (self.at, 0_isize);
        while let Some(next) = self.rest().chars().next() {
            if !self.skip_comment()? {
                self.at += self.quoted().unwrap_or(next.len_utf8());
                depth += isize::from(next == '{') - isize::from(next == '}');
                if depth <= 0 && matches!(next, '}' | ';') {
                    return Ok((depth == 0).then(|| &self.text[start..self.at]));
                }
            }
        }
        Ok(None)
    }

    /// The action after an `=`, which has just been read. It needs no braces if it is one statement.
    pub(super) fn old_action(&mut self, sign: Span) -> Result<(Token<'a>, Span), Fault> {
        self.skip_space()?;
        if self.rest().starts_with('{') {
            return self.next();
        }
        let unended = || Fault::error(sign.clone(), "this `=` begins an action, which has no `;`; a terminal is `'='`");
        Ok((Token::Statement(self.statement()?.ok_or_else(unended)?), sign.start..self.at))
    }

    fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    fn word(&mut self) -> &'a str {
        self.take(self.rest().find(|each| !is_in_name(each)).unwrap_or(self.rest().len()))
    }

    /// The length of a type. C++ puts angle brackets and arrows inside one.
    fn tag(&self) -> Option<usize> {
        const LONGEST: usize = 400;
        let (bytes, mut depth) = (self.rest().as_bytes(), 0);
        let last = (0..bytes.len().min(LONGEST)).find(|&at| {
            depth += i32::from(bytes[at] == b'<') - i32::from(bytes[at] == b'>' && bytes[at - 1] != b'-');
            depth == 0
        });
        last.map(|last| last + 1)
    }

    /// The length of `[name]`.
    fn reference(&self) -> Option<usize> {
        let after = self.rest()[1..].trim_start().strip_prefix(is_in_name)?.trim_start_matches(is_in_name);
        Some(self.rest().len() - after.trim_start().strip_prefix(']')?.len())
    }

    /// What follows `%`, for which the first yaccs also took a backslash.
    fn directive(&mut self) -> Result<Token<'a>, Fault> {
        let is_scanner = self.rest().strip_prefix("%lex").is_some_and(|rest| rest.starts_with(char::is_whitespace));
        if is_scanner && self.skip("%lex", &["/lex"])? {
            return Ok(Token::Scanner);
        }
        let escape = self.take(1);
        Ok(match self.rest().chars().next() {
            Some('%' | '\\') => {
                self.at += 1;
                Token::Section
            }
            Some('0' | '2' | '<' | '>' | '=' | '?') => Token::Directive(modern(self.take(1))),
            Some(first) if first.is_alphabetic() => Token::Directive(modern(self.word())),
            _ => Token::Mark(if escape == "%" { '%' } else { '\\' }),
        })
    }

    pub(super) fn next(&mut self) -> Result<(Token<'a>, Span), Fault> {
        self.skip_space()?;
        let (start, rest) = (self.at, self.rest());
        let Some(first) = rest.chars().next() else { return Ok((Token::End, start..start)) };
        let unclosed = |what: &str| Fault::error(start..start + 1, what);
        let bracketed = match first {
            '<' => self.tag().map(|length| (Token::Tag, length)),
            '[' => self.reference().map(|length| (Token::Reference, length)),
            _ => None,
        };
        let token = match (first, bracketed) {
            (_, Some((token, length))) => {
                self.at += length;
                token
            }
            ('{', _) => {
                let code = self.statement()?.ok_or_else(|| unclosed("this `{` has no `}`"))?;
                Token::Code(&code[1..code.len() - 1])
            }
            // Jison's short action.
            ('-', _) if rest.starts_with("->") => Token::Code(self.take(rest.find('\n').unwrap_or(rest.len()))),
            // Bison's mark on an alias that is to be translated.
            ('_', _) if rest.starts_with("_(\"") => {
                self.at += 2;
                let alias = self.next()?.0;
                self.at += usize::from(self.rest().starts_with(')'));
                alias
            }
            ('"' | '\'', _) => {
                let length = self.quoted().ok_or_else(|| unclosed("this quote is not closed"))?;
                let inside = &self.take(length)[1..length - 1];
                if first == '"' { Token::Text(inside) } else { Token::Character(inside) }
            }
            ('%' | '\\', _) => self.directive()?,
            ('0'..='9', _) => Token::Number(self.word()),
            _ if is_in_name(first) && first != '-' => Token::Name(self.word()),
            _ => {
                self.at += first.len_utf8();
                Token::Mark(first)
            }
        };
        Ok((token, start..self.at))
    }
}

/// How a literal is typed, which is the same for all the ways of writing it in C. A character that cannot be seen is
/// typed as an escape, such as a backslash and an n.
pub(super) fn as_typed(literal: &str) -> String {
    const NAMED: [(u8, char); 7] = [(7, 'a'), (8, 'b'), (9, 't'), (10, 'n'), (11, 'v'), (12, 'f'), (13, 'r')];
    let code = match literal.strip_prefix('\\') {
        Some(digits) if digits.starts_with('x') => u8::from_str_radix(&digits[1..], 16).ok(),
        Some(digits) => u8::from_str_radix(digits, 8).ok(),
        None => literal.bytes().next().filter(|_| literal.len() == 1),
    };
    if let Some(code) = code {
        return match NAMED.iter().find(|named| named.0 == code) {
            Some((_, letter)) => format!("\\{letter}"),
            None if code.is_ascii_graphic() => char::from(code).into(),
            None => format!("\\{code:03o}"),
        };
    }
    let (mut typed, mut characters) = (String::new(), literal.chars().peekable());
    while let Some(character) = characters.next() {
        typed.push(characters.next_if(|next| character == '\\' && "\\'\"?".contains(*next)).unwrap_or(character));
    }
    typed
}
