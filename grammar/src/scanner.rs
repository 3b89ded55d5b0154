//! Splitting text into terminals, by longest match.

use crate::fault::Span;
use crate::grammar::{Grammar, Symbol};
use crate::patterns::{Search, TokenAutomaton};
use std::cmp::Reverse;
use std::sync::Arc;

pub(crate) const BLANKS: [u8; 2] = *b" \t";
/// The literal that yacc's `'\n'` becomes: a backslash and an n. A line break also matches it.
pub(crate) const YACC_NEWLINE: &str = "\\n";

/// A terminal that matches many different texts. If a literal and a class match the same text, the literal wins.
/// Between two classes, the first in this list wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    /// One letter, of either case.
    Letter,
    /// One or more letters.
    Word,
    /// A letter, then any letters, digits and underscores.
    Identifier,
    /// One digit.
    Digit,
    /// One or more digits.
    Number,
    /// Anything between single or double quotes, in which that quote is doubled.
    String,
}

impl Class {
    pub(crate) fn named(name: &str) -> Option<Class> {
        Some(match name.to_ascii_lowercase().as_str() {
            "<letter>" => Class::Letter,
            "<word>" => Class::Word,
            "<identifier>" => Class::Identifier,
            "<digit>" => Class::Digit,
            "<number>" => Class::Number,
            "<string>" => Class::String,
            _ => return None,
        })
    }

    /// How many bytes of it `text` begins with.
    pub(crate) fn length(self, text: &[u8]) -> usize {
        let run = |test: fn(&u8) -> bool| text.iter().take_while(|byte| test(byte)).count();
        match (self, text.first()) {
            (Class::Letter, Some(first)) => first.is_ascii_alphabetic().into(),
            (Class::Digit, Some(first)) => first.is_ascii_digit().into(),
            (Class::Word, _) => run(u8::is_ascii_alphabetic),
            (Class::Number, _) => run(u8::is_ascii_digit),
            (Class::Identifier, Some(b'A'..=b'Z' | b'a'..=b'z')) => {
                run(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
            }
            (Class::String, Some(quote @ (b'\'' | b'"'))) => {
                let mut length = 0;
                while text.get(length) == Some(quote)
                    && let Some(inside) = text[length + 1..].iter().position(|byte| byte == quote)
                {
                    length += inside + 2;
                }
                length
            }
            _ => 0,
        }
    }

    pub(crate) fn may_begin_with(self, byte: u8) -> bool {
        self.length(&[byte, byte]) > 0
    }
}

/// A terminal, or the end of the text. If it has no symbol, it marks a character that begins no terminal.
#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(crate) symbol: Option<Symbol>,
    pub(crate) span: Span,
}

/// The terminals, in the order in which they are tried.
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    pub(crate) literals: Vec<(String, Symbol)>,
    pub(crate) classes: Vec<(Class, Symbol)>,
    /// A parser that recovers from errors needs the tokens after a byte that begins no terminal.
    resumes: bool,
    /// If the grammar has one, it takes the place of the two lists.
    automaton: Option<Arc<TokenAutomaton>>,
}

impl Grammar {
    /// Each literal with its terminal, the longest first.
    pub fn literals(&self) -> Vec<(String, Symbol)> {
        let of = |symbol| self.entry(symbol).literals.iter().map(move |literal| (literal.clone(), symbol));
        let mut literals: Vec<_> = self.terminals().flat_map(of).collect();
        literals.sort_by_key(|(literal, _)| Reverse(literal.len()));
        literals
    }

    /// The terminals that are classes, the narrowest first.
    pub fn classes(&self) -> Vec<(Class, Symbol)> {
        let mut classes: Vec<_> =
            self.terminals().filter_map(|symbol| Some((self.entry(symbol).class?, symbol))).collect();
        classes.sort();
        classes
    }

    /// The automaton that finds all its terminals, if it declares tokens or comments.
    pub fn token_automaton(&self) -> Option<&TokenAutomaton> {
        self.token_automaton.as_deref()
    }
}

impl Scanner {
    pub(crate) fn new(grammar: &Grammar) -> Scanner {
        let resumes = grammar.error_token().is_some();
        Scanner {
            resumes,
            literals: grammar.literals(),
            classes: grammar.classes(),
            automaton: grammar.token_automaton.clone(),
        }
    }

    /// The tokens, as far as the end or, unless it resumes, the first that is no terminal.
    pub(crate) fn tokens(&self, text: &[u8]) -> Vec<Token> {
        self.each_token(text).collect()
    }

    /// The same, one at a time.
    pub(crate) fn each_token<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Token> {
        let (mut search, mut next) = (self.automaton.as_deref().map(|automaton| Search::new(automaton, text)), Some(0));
        std::iter::from_fn(move || {
            let from = next?;
            let token = search.as_mut().map_or_else(|| self.token(text, from), |search| search.token(from));
            next = match token.symbol {
                Some(symbol) => (symbol != Symbol::END).then_some(token.span.end),
                None => self.resumes.then_some(token.span.start + 1),
            };
            Some(token)
        })
    }

    pub(crate) fn token(&self, text: &[u8], from: usize) -> Token {
        if let Some(automaton) = &self.automaton {
            return Search::new(automaton, text).token(from);
        }
        let start = from + text[from..].iter().take_while(|byte| BLANKS.contains(byte)).count();
        let rest = &text[start..];
        let literal = self.literals.iter().find(|(literal, _)| rest.starts_with(literal.as_bytes()));
        let mut best =
            literal.map_or((0, rest.is_empty().then_some(Symbol::END)), |(text, symbol)| (text.len(), Some(*symbol)));
        for &(class, symbol) in &self.classes {
            let length = class.length(rest);
            if length > best.0 {
                best = (length, Some(symbol));
            }
        }
        Token { symbol: best.1, span: start..start + best.0 }
    }
}
