//! Dividing a grammar between the scanner and the parser.
//!
//! EBNF is used both for phrases, between whose parts blanks may come, and for spelling, where they may not. Few files
//! say which rules are which. The rules that spell become tokens. If no scanner could find those tokens without knowing
//! what the parser expects, every character becomes a terminal and no blank is skipped.
//!
//! | file | what it holds |
//! |---|---|
//! | `spelling` | the guess at which rules spell a token |
//! | `regex`, `dfa` | those rules as regular expressions, and their exceptions |
//! | `longest_match` | blanks, line breaks and signs, which a scanner would otherwise get wrong |
//! | `overlap` | terminals for tokens and classes that share texts |

mod dfa;
mod longest_match;
mod overlap;
mod regex;
mod spelling;

use super::char_set::CharSet;
use super::syntax::{Atom, Expr, Node, Rule, Source};
use super::{Report, listed};
use crate::fault::{Fault, Span};
use crate::read::tokens::Tokens;
use overlap::Leaf;
use regex::Regex;
use rustc_hash::FxHashMap;
use spelling::{Spelling, is_open};

/// A class of no more characters than this becomes a choice among literals.
const LARGEST_CHOICE: usize = 6;

/// Which rules are tokens.
#[derive(PartialEq)]
pub(super) enum Division {
    Guessed,
    /// Those with these indexes.
    Given(Vec<usize>),
    /// None: each character is a terminal.
    Characters,
}

/// The rules with their tokens cut out, and all that the scanner must find.
struct Cutter<'a> {
    written: &'a [Rule],
    source: &'a Source,
    spelling: &'a Spelling,
    division: &'a Division,
    rules: Vec<Rule>,
    leaves: Vec<Leaf>,
    /// The leaf that each terminal of `rules` is.
    indexes: FxHashMap<Atom, usize>,
}

/// Gives the rules for the parser, and declares the tokens. A rule that became a token is left with no alternatives.
pub(super) fn divide(
    mut written: Vec<Rule>,
    start: usize,
    division: Division,
    source: &Source,
    tokens: &mut Tokens,
    report: &mut Report,
) -> Result<Vec<Rule>, Fault> {
    written.iter_mut().for_each(|rule| longest_match::drop_returns(&mut rule.alternatives));
    let written = &written[..];
    let (mut spelling, Rule { name, span, .. }) = (Spelling::of(written, start), &written[start]);
    if let Division::Given(indexes) = &division {
        spelling.is_token = (0..written.len()).map(|index| indexes.contains(&index)).collect();
    }
    let cut = |division| Cutter::run(written, start, source, &spelling, division);
    let mut cutter = cut(&division)?;
    let open = cutter.leaves.iter().find(|leaf| leaf.is_token() && is_open(&leaf.regex));
    let reason = match open {
        _ if division != Division::Guessed => None,
        _ if spelling.is_token[start] => Some((span.clone(), format!("`{name}` spells out its characters"))),
        Some(leaf) => Some((leaf.span.clone(), format!("`{}` can begin with nearly any character", leaf.name()))),
        None => None,
    };
    if let Some((span, reason)) = reason {
        let cure = "`%lexical NAME...` would name the tokens instead";
        report.guess(&span, format!("{reason}, so each character is a terminal and no blank is skipped; {cure}"));
        cutter = cut(&Division::Characters)?;
    }
    if *cutter.division == Division::Characters {
        tokens.keep_blanks(span.clone());
    } else {
        cutter.settle_blanks(tokens, report);
    }
    if *cutter.division == Division::Guessed {
        cutter.say_tokens(report);
        cutter.free_signs(report);
    }
    let terminals = overlap::terminals(&cutter.leaves, tokens, report)?;
    cutter.replace_leaves(|index, span| {
        let parts: Vec<Expr> = terminals[index].iter().map(|atom| Expr::atom(atom.clone(), span.clone())).collect();
        (!parts.is_empty()).then(|| Expr::joined(Node::Choice, parts, span.clone()).node)
    });
    Ok(cutter.rules)
}

/// Whether the scanner can take it as a literal.
fn is_typable(text: &str) -> bool {
    !text.starts_with(char::is_whitespace) && !text.contains(char::is_control)
}

impl<'a> Cutter<'a> {
    fn run(
        written: &'a [Rule],
        start: usize,
        source: &'a Source,
        spelling: &'a Spelling,
        division: &'a Division,
    ) -> Result<Self, Fault> {
        let bare =
            |rule: &Rule| Rule { name: rule.name.clone(), span: rule.span.clone(), alternatives: Vec::new(), ..*rule };
        let rules = written.iter().map(bare).collect();
        let mut cutter =
            Cutter { written, source, spelling, division, rules, leaves: Vec::new(), indexes: FxHashMap::default() };
        let mut waiting = vec![start];
        while let Some(index) = waiting.pop() {
            if cutter.rules[index].alternatives.is_empty() {
                cutter.rules[index].alternatives = cutter.cut_each(&written[index].alternatives)?;
                waiting.extend(cutter.rules[index].uses());
            }
        }
        Ok(cutter)
    }

    fn cut_each(&mut self, exprs: &[Expr]) -> Result<Vec<Expr>, Fault> {
        exprs.iter().map(|expr| self.cut(expr)).collect()
    }

    fn cut(&mut self, expr: &Expr) -> Result<Expr, Fault> {
        let (span, is_characters) = (&expr.span, *self.division == Division::Characters);
        let text = || self.source.text(span);
        let node = match &expr.node {
            &Node::Atom(Atom::Rule(index)) if self.spelling.is_token[index] && !is_characters => {
                let Rule { name, span: at, .. } = &self.written[index];
                let cause =
                    "it uses itself in its middle, or a rule that does, or an action or a `%token`, or is too large";
                let irregular = || Fault::error(at.clone(), format!("`{name}` cannot be a token: {cause}"));
                self.token(name.clone(), self.spelling.regexes[index].clone().ok_or_else(irregular)?, at, span)?
            }
            Node::Atom(Atom::Rule(_) | Atom::Action(_) | Atom::Token(_) | Atom::Name(_) | Atom::Prose(_)) => {
                expr.node.clone()
            }
            Node::Atom(Atom::Characters(set)) => self.characters(set, span)?,
            Node::Atom(Atom::Literal(literal)) if is_typable(literal) && !is_characters => {
                self.leaf(Atom::Literal(literal.clone()), Regex::literal(literal), span)
            }
            Node::Atom(atom @ Atom::BuiltIn(class, _)) if !is_characters => {
                self.leaf(atom.clone(), Regex::of_class(*class), span)
            }
            Node::Atom(_) | Node::Except(_) => match self.regular(expr)? {
                Regex::Set(set) if matches!(expr.node, Node::Except(_)) => self.characters(&set, span)?,
                regex if is_characters => self.cut(&regex.expr(span))?.node,
                regex => self.token(text(), regex, span, span)?,
            },
            _ => match (*self.division == Division::Guessed).then(|| self.spelling.token(expr)).flatten() {
                Some(regex) => self.token(text(), regex, span, span)?,
                None => self.cut_parts(expr)?,
            },
        };
        Ok(Expr { node, span: span.clone() })
    }

    fn cut_parts(&mut self, expr: &Expr) -> Result<Node, Fault> {
        if let (Node::Sequence(parts), Division::Guessed) = (&expr.node, self.division) {
            // Alphabets that stand together are one token, as in `"let" letter {letter}`.
            let runs =
                parts.chunk_by(|first, second| self.spelling.is_letters(first) && self.spelling.is_letters(second));
            let joined = |run: &[Expr]| {
                Expr::joined(Node::Sequence, run.to_vec(), run[0].span.start..run[run.len() - 1].span.end)
            };
            let runs: Vec<Expr> = runs.map(joined).collect();
            if runs.len() > 1 {
                return self.cut_each(&runs).map(Node::Sequence);
            }
        }
        let mut cut = expr.clone();
        cut.parts_mut().swap_with_slice(&mut self.cut_each(expr.parts())?);
        Ok(cut.node)
    }

    fn regular(&self, expr: &Expr) -> Result<Regex, Fault> {
        Regex::of(expr, &self.spelling.regexes).ok_or_else(|| {
            let cause = match Regex::of_each(expr.parts(), &self.spelling.regexes) {
                Some(_) => "it is too large to work out",
                None => "both of its sides must be regular, with no `%token` and no rule that nests inside itself",
            };
            Fault::error(
                expr.span.clone(),
                format!("this exception cannot be honoured: {cause}; write out what is left instead"),
            )
        })
    }

    fn characters(&mut self, set: &CharSet, span: &Span) -> Result<Node, Fault> {
        let set = &if set.chars().nth(1).is_some() { set.without(&CharSet::of("\r")) } else { set.clone() };
        let few: Vec<String> = set.chars().take(LARGEST_CHOICE + 1).map(String::from).collect();
        if few.is_empty() || few.len() > LARGEST_CHOICE || !few.iter().all(|each| is_typable(each)) {
            let written = Some(self.source.text(span))
                .filter(|text| !text.is_empty() && (*self.division != Division::Characters));
            return self.token(written.unwrap_or_else(|| set.show()), Regex::Set(set.clone()), span, span);
        }
        let literal = |text: String| Expr {
            node: self.leaf(Atom::Literal(text.clone()), Regex::literal(&text), span),
            span: span.clone(),
        };
        Ok(Expr::joined(Node::Choice, few.into_iter().map(literal).collect(), span.clone()).node)
    }

    /// A token that is defined `at` one place and used at `span`. No token is empty, so one that could be is optional.
    fn token(&mut self, mut name: String, regex: Regex, at: &Span, span: &Span) -> Result<Node, Fault> {
        if regex.is_nullable() {
            let too_large = || Fault::error(at.clone(), format!("`{name}` is too large to be a token"));
            let solid = regex.except(&Regex::EMPTY).ok_or_else(too_large)?;
            if solid == Regex::nothing() {
                return Ok(Node::Sequence(Vec::new()));
            }
            return Ok(Node::Option(Expr { node: self.token(name, solid, at, span)?, span: span.clone() }.into()));
        }
        while self.indexes.get(&Atom::Token(name.clone())).is_some_and(|&index| self.leaves[index].regex != regex) {
            name.push('\'');
        }
        Ok(self.leaf(Atom::Token(name), regex, at))
    }

    fn leaf(&mut self, atom: Atom, regex: Regex, span: &Span) -> Node {
        self.indexes.entry(atom.clone()).or_insert_with(|| {
            self.leaves.push(Leaf { atom: atom.clone(), regex, span: span.clone() });
            self.leaves.len() - 1
        });
        Node::Atom(atom)
    }

    fn replace_leaves(&mut self, mut new: impl FnMut(usize, &Span) -> Option<Node>) {
        for alternative in self.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            alternative.replace_atoms(&mut |atom, span| new(*self.indexes.get(atom)?, span));
        }
    }

    fn say_tokens(&self, report: &mut Report) {
        let mut tokens: Vec<&Leaf> =
            self.leaves.iter().filter(|leaf| leaf.is_token() && leaf.regex.as_set().is_none()).collect();
        tokens.sort_by_key(|leaf| leaf.span.start);
        if let Some(first) = tokens.first() {
            let list = listed(tokens.iter().map(|leaf| leaf.name()));
            let cure = "`%lexical NAME...` or `%characters` would change that";
            report.guess(&first.span, format!("read as tokens, with no blanks skipped inside them: {list}; {cure}"));
        }
    }
}
