//! Yacc's grammars, with Bison's and Jison's declarations. The code in them is passed over.

use super::Form;
use super::raw_grammar::{Kind, Mention, Piece, RawGrammar, Start, is_action_name};
use crate::fault::{Fault, Span};
use crate::grammar::{Associativity, Precedence};
use crate::scanner::Class;
use rustc_hash::{FxHashMap, FxHashSet};

/// Yacc leaves scanning to another program. Tokens with these names get the class that they suggest.
const CLASSES: [(&str, Class); 6] = [
    ("IDENTIFIER", Class::Identifier),
    ("IDENT", Class::Identifier),
    ("ID", Class::Identifier),
    ("NAME", Class::Identifier),
    ("NUMBER", Class::Number),
    ("NUM", Class::Number),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
    Name(&'a str),
    /// What is between its quotes.
    Literal(&'a str),
    /// What follows `%`.
    Directive(&'a str),
    Code(&'a str),
    Mark(char),
    /// `%%`, or the end of the file.
    Section,
}

#[derive(Clone)]
struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Steps over everything from `open` to `close`, if the text is at `open`.
    fn skip(&mut self, open: &str, close: &str) -> Result<bool, Fault> {
        let Some(inside) = self.rest().strip_prefix(open) else { return Ok(false) };
        let unclosed = || Fault::error(self.at..self.at + open.len(), format!("this `{open}` has no `{close}`"));
        let length = inside.find(close).map(|end| end + close.len()).or((close == "\n").then_some(inside.len()));
        self.at += open.len() + length.ok_or_else(unclosed)?;
        Ok(true)
    }

    fn skip_comment(&mut self) -> Result<bool, Fault> {
        Ok(self.skip("/*", "*/")? || self.skip("//", "\n")?)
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

    fn code(&mut self) -> Result<&'a str, Fault> {
        let (start, mut depth) = (self.at, 0_usize);
        while let Some(next) = self.rest().chars().next() {
            if !self.skip_comment()? {
                self.at += self.quoted().unwrap_or(next.len_utf8());
                depth = depth + usize::from(next == '{') - usize::from(next == '}');
                if depth == 0 {
                    return Ok(&self.text[start + 1..self.at - 1]);
                }
            }
        }
        Err(Fault::error(start..start + 1, "this `{` has no `}`"))
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|each: char| !each.is_alphanumeric() && !"_.-".contains(each)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn next(&mut self) -> Result<(Token<'a>, Span), Fault> {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let is_lexer = self.rest().strip_prefix("%lex").is_some_and(|rest| rest.starts_with(char::is_whitespace));
            // Types and the names of values mean nothing to the grammar.
            let is_skipped =
                self.skip_comment()? || self.skip("%{", "%}")? || self.skip("<", ">")? || self.skip("[", "]")?;
            if !(is_skipped || is_lexer && self.skip("%lex", "/lex")?) {
                break;
            }
        }
        let (start, rest) = (self.at, self.rest());
        let token = match rest.chars().next() {
            None => Token::Section,
            Some('{') => Token::Code(self.code()?),
            Some('"' | '\'') => {
                let length = self.quoted().ok_or_else(|| Fault::error(start..start + 1, "this quote is not closed"))?;
                self.at += length;
                Token::Literal(&rest[1..length - 1])
            }
            Some('%') if rest.starts_with("%%") => {
                self.at += 2;
                Token::Section
            }
            Some('%') => {
                self.at += 1;
                Token::Directive(self.word())
            }
            Some(first) if first.is_alphanumeric() || "_.".contains(first) => Token::Name(self.word()),
            Some(other) => {
                self.at += other.len_utf8();
                Token::Mark(other)
            }
        };
        Ok((token, start..self.at))
    }
}

/// How a literal is typed. A line cannot hold `'\n'`, so that is typed as a backslash and an n.
fn as_typed(literal: &str) -> String {
    match literal {
        "\\\\" | "\\'" | "\\\"" => literal[1..].into(),
        " " => "\\040".into(),
        _ => literal.into(),
    }
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    raw: RawGrammar,
    declared: FxHashSet<&'a str>,
    /// The token that each alias stands for.
    aliases: FxHashMap<&'a str, &'a str>,
}

pub(super) fn read(text: &str) -> Result<RawGrammar, Fault> {
    let mut raw = RawGrammar::new(Form::Yacc, Start::First);
    raw.classes = CLASSES.map(|(name, class)| (name.into(), class)).into();
    let mut reader = Reader {
        lexer: Lexer { text, at: 0 },
        raw,
        declared: ["error"].into_iter().collect(),
        aliases: FxHashMap::default(),
    };
    reader.declarations()?;
    reader.rules()?;
    Ok(reader.raw)
}

impl<'a> Reader<'a> {
    fn mention(&self, token: Token<'a>, span: Span) -> Option<Mention> {
        Some(match token {
            Token::Name(name) if self.declared.contains(name) => Mention::new(Kind::Bare, name, span),
            Token::Name(name) => Mention::new(Kind::Name, name, span),
            Token::Literal(literal) => {
                match self.aliases.get(literal).filter(|_| self.lexer.text[span.start..].starts_with('"')) {
                    Some(name) => Mention::new(Kind::Bare, name, span),
                    None => Mention::new(Kind::Quoted, &as_typed(literal), span),
                }
            }
            _ => return None,
        })
    }

    fn declarations(&mut self) -> Result<(), Fault> {
        let (mut directive, mut level, mut latest) = ("", 0, None);
        loop {
            let (token, span) = self.lexer.next()?;
            let associativity = match directive {
                "left" => Some(Associativity::Left),
                "right" => Some(Associativity::Right),
                "nonassoc" | "binary" => Some(Associativity::NonAssociative),
                "precedence" => Some(Associativity::Unspecified),
                _ => None,
            };
            match token {
                Token::Section if span.is_empty() => {
                    return Err(Fault::error(0..0, "there is no `%%` before the rules"));
                }
                Token::Section => return Ok(()),
                Token::Directive(name) => (directive, level, latest) = (name, level + 1, None),
                Token::Name(number) if number.starts_with(|first: char| first.is_ascii_digit()) => continue,
                Token::Name(name) if directive == "start" => {
                    self.raw.start = Start::Named(Mention::new(Kind::Name, name, span.clone()))
                }
                Token::Name(name) if directive == "token" || associativity.is_some() => {
                    self.declared.insert(name);
                    latest = Some(name);
                }
                Token::Literal(alias) if directive == "token" && self.lexer.text[span.start..].starts_with('"') => {
                    if let Some(name) = latest.take() {
                        self.aliases.insert(alias, name);
                        let is_typable = !alias.is_empty()
                            && alias.len() < 100
                            && !alias.starts_with(' ')
                            && !alias.contains(char::is_control);
                        self.raw.aliases.extend(is_typable.then(|| (name.into(), as_typed(alias))));
                    }
                }
                _ => {}
            }
            if let Some((associativity, mention)) = associativity.zip(self.mention(token, span)) {
                self.raw.precedences.insert(mention.name, Precedence { level, associativity });
            }
        }
    }

    fn rules(&mut self) -> Result<(), Fault> {
        let mut is_in_rule = false;
        loop {
            let (token, span) = self.lexer.next()?;
            match token {
                Token::Section => return Ok(()),
                Token::Name(name) if self.lexer.clone().next()?.0 == Token::Mark(':') => {
                    self.lexer.next()?;
                    self.raw.begin(Mention::new(Kind::Name, name, span.clone()), span)?;
                    is_in_rule = true;
                }
                Token::Mark(';') => is_in_rule = false,
                Token::Mark('|') => {
                    self.raw.again(span)?;
                    is_in_rule = true;
                }
                _ if !is_in_rule => return Err(Fault::error(span, "expected a rule: a name and a colon")),
                Token::Directive("empty") | Token::Mark('=') => {}
                Token::Directive("dprec" | "expect" | "expect-rr") => _ = self.lexer.next()?,
                Token::Directive("prec") => {
                    let (token, span) = self.lexer.next()?;
                    let mention = self
                        .mention(token, span.clone())
                        .ok_or_else(|| Fault::error(span.clone(), "expected a terminal after %prec"))?;
                    self.raw.latest(&span)?.precedence_of = Some(mention.name);
                }
                Token::Code(code) => {
                    self.raw.add(Piece::Action(is_action_name(code.trim()).then(|| code.trim().into()), span))?
                }
                _ => {
                    let mention = self
                        .mention(token, span.clone())
                        .ok_or_else(|| Fault::error(span, "this is not allowed in a yacc rule"))?;
                    self.raw.add(Piece::Symbol(mention))?;
                }
            }
        }
    }
}
