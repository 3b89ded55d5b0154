//! A yacc file's declarations. They may stand before the rules or among them, and hold for the whole file.

use super::lexer::{Token, as_typed};
use super::{Expected, Item, LrType, Settings};
use crate::fault::{Fault, Span, did_you_mean};
use crate::grammar::{Associativity, Precedence};
use rustc_hash::{FxHashMap, FxHashSet};

/// The directives that are read.
const READ: &str = "token left right nonassoc precedence start expect expect-rr define no-default-prec default-prec";
/// Those of Bison, Berkeley yacc and Jison that concern only the program that they write.
const PASSED_OVER: &str = "type nterm union code debug defines header destructor printer error-verbose file-prefix \
    fixed-output-files initial-action language lex-param parse-param param locations name-prefix no-lines output \
    nondeterministic-parser pure-parser require skeleton token-table verbose yacc ident options include parser-type";

#[derive(Default)]
pub(super) struct Declarations<'a> {
    pub(super) tokens: FxHashSet<&'a str>,
    /// The token that each alias stands for.
    pub(super) aliases: FxHashMap<&'a str, Token<'a>>,
    /// The named tokens that may be typed as their aliases.
    pub(super) spellings: Vec<(String, String)>,
    /// The tokens that have the number 0, which a scanner returns at the end of the text.
    pub(super) ends: FxHashSet<&'a str>,
    pub(super) precedences: Vec<(Item<'a>, Precedence)>,
    pub(super) start: Option<(&'a str, Span)>,
    pub(super) settings: Settings,
    pub(super) warnings: Vec<Fault>,
    level: usize,
}

impl<'a> Declarations<'a> {
    /// Takes in one directive, which is at `span`, with all that follows it.
    pub(super) fn declare(&mut self, directive: &str, span: Span, arguments: &[Item<'a>]) -> Result<(), Fault> {
        match (directive, arguments) {
            ("token", _) => self.list(arguments, None)?,
            ("left", _) => self.list(arguments, Some(Associativity::Left))?,
            ("right", _) => self.list(arguments, Some(Associativity::Right))?,
            ("nonassoc", _) => self.list(arguments, Some(Associativity::NonAssociative))?,
            ("precedence", _) => self.list(arguments, Some(Associativity::Unspecified))?,
            ("start", [(Token::Name(name), span)]) => self.start = Some((name, span.clone())),
            ("start", _) => return Err(Fault::error(span, "expected the name of one rule after %start")),
            ("expect" | "expect-rr", _) => {
                let count = if let [(Token::Number(digits), _)] = arguments { digits.parse().ok() } else { None };
                let missing = || Fault::error(span, format!("expected a number of conflicts after %{directive}"));
                let Expected { shift_reduce, reduce_reduce } = &mut self.settings.expected;
                *(if directive == "expect" { shift_reduce } else { reduce_reduce }) = Some(count.ok_or_else(missing)?);
            }
            ("define", [(Token::Name("lr.type"), _), (Token::Name(value) | Token::Text(value), span)]) => {
                self.settings.lr_type = match *value {
                    "lalr" => LrType::Lalr,
                    "ielr" => LrType::Ielr,
                    "canonical-lr" => LrType::Canonical,
                    _ => return Err(Fault::error(span.clone(), "expected lalr, ielr or canonical-lr")),
                }
            }
            ("define", _) => {}
            ("no-default-prec" | "default-prec", _) => self.settings.needs_prec = directive == "no-default-prec",
            ("glr-parser", _) => self.warnings.push(Fault::warning(
                span,
                "%glr-parser is passed over: at a conflict, the table makes yacc's one choice and tries no other",
            )),
            _ if PASSED_OVER.split(' ').any(|known| known == directive) => {}
            _ => {
                let hint = did_you_mean(directive, READ.split(' ').chain(["term", "binary"]));
                let message = format!("%{directive} is not a declaration that emu knows, and is passed over{hint}");
                self.warnings.push(Fault::warning(span, message));
            }
        }
        Ok(())
    }

    /// A list of tokens. A name may be followed by its number and, after `%token`, by its alias.
    fn list(&mut self, items: &[Item<'a>], associativity: Option<Associativity>) -> Result<(), Fault> {
        self.level += 1;
        let mut latest: Option<&Token<'a>> = None;
        for item @ (token, span) in items {
            match (token, latest) {
                (Token::Number(number), Some(Token::Name(name))) if number.bytes().all(|digit| digit == b'0') => {
                    self.ends.insert(name);
                }
                (Token::Number(_) | Token::Tag | Token::Mark(','), _) => {}
                (Token::Text(alias), Some(owner)) if associativity.is_none() => {
                    self.alias(alias, owner);
                    latest = None;
                }
                (Token::Name(_) | Token::Character(_) | Token::Text(_), _) => {
                    self.tokens.extend(if let Token::Name(name) = token { Some(*name) } else { None });
                    let precedence = associativity.map(|associativity| Precedence { level: self.level, associativity });
                    self.precedences.extend(precedence.map(|precedence| (item.clone(), precedence)));
                    latest = Some(token).filter(|token| !matches!(token, Token::Text(_)));
                }
                (Token::Mark(':'), _) => return Err(Fault::error(span.clone(), "there is no `%%` before this rule")),
                _ => return Err(Fault::error(span.clone(), "expected a token: a name, or a character in quotes")),
            }
        }
        Ok(())
    }

    fn alias(&mut self, alias: &'a str, owner: &Token<'a>) {
        const LONGEST: usize = 100;
        self.aliases.insert(alias, owner.clone());
        let typed = as_typed(alias);
        let is_typable =
            (1..LONGEST).contains(&typed.len()) && !typed.starts_with(' ') && !typed.contains(char::is_control);
        if let (Token::Name(name), true) = (owner, is_typable) {
            self.spellings.push(((*name).into(), typed));
        }
    }
}
