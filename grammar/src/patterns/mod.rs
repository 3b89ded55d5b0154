//! Tokens and comments that a grammar defines by pattern.
//!
//! All the terminals of such a grammar become one deterministic automaton over bytes. The host's scanner, the machines'
//! scanners and the finite-state method all run that automaton, so they cannot disagree.
//!
//! | file | what it holds |
//! |---|---|
//! | `expression` | a pattern's text, read as a regular expression |
//! | `nfa` | Thompson's construction, from expressions to a nondeterministic automaton |
//! | `automaton` | the subset construction, and the automaton that it gives |
//! | `search` | running it on the host |

mod automaton;
mod expression;
mod nfa;
mod search;

pub use automaton::{ByteRange, Match, ScanState, TokenAutomaton};
pub(crate) use expression::{Expression, Flags};
pub(crate) use search::Search;

use crate::fault::{Fault, Span};
use crate::grammar::{Entry, Grammar};
use crate::read::Form;
use crate::scanner::{Class, YACC_NEWLINE};
use nfa::Nfa;

/// One declaration of a token or a comment.
pub(crate) struct Pattern {
    /// The terminal that it defines. Without one, its text is skipped.
    pub(crate) terminal: Option<String>,
    pub(crate) expression: Expression,
    pub(crate) span: Span,
}

/// What a grammar says about scanning, beyond its literals and classes.
#[derive(Default)]
pub(crate) struct Lexicon {
    /// In the order written, which settles a tie.
    pub(crate) patterns: Vec<Pattern>,
    /// Where it says that the letters of literals match in either case.
    pub(crate) caseless: Option<Span>,
    /// Where it says that blanks are not skipped.
    pub(crate) keeps_blanks: Option<Span>,
}

impl Lexicon {
    /// Gives the grammar its automaton, if it needs one.
    pub(crate) fn compile(&self, grammar: &mut Grammar, faults: &mut Vec<Fault>) {
        // A yacc token may be typed as its name for want of a scanner. With one, that name must be free for identifiers.
        if !self.patterns.is_empty() {
            let has_alias = |entry: &&mut Entry| entry.literals.iter().any(|literal| *literal != entry.name);
            let aliased = grammar.entries.iter_mut().filter(has_alias);
            aliased.for_each(|Entry { literals, name, .. }| literals.retain(|literal| literal != name));
        }
        let first = self.patterns.first().map(|pattern| &pattern.span);
        if let Some(place) = first.or(self.caseless.as_ref()).or(self.keeps_blanks.as_ref()) {
            match self.automaton(grammar, faults) {
                Some(automaton) => attach(automaton, grammar),
                None => faults.push(Fault::error(place.clone(), automaton::too_large())),
            }
        }
    }

    fn automaton(&self, grammar: &Grammar, faults: &mut Vec<Fault>) -> Option<TokenAutomaton> {
        let mut nfa = Nfa::default();
        let flags = Flags { is_caseless: self.caseless.is_some(), ..Flags::default() };
        let literals = grammar.literals();
        let literal_rules: Vec<usize> = literals
            .iter()
            .map(|(text, symbol)| nfa.add(&Expression::literal(text, flags), Match::Literal(*symbol)))
            .collect::<Option<_>>()?;
        if let Some((_, symbol)) = literals.iter().find(|each| grammar.form() == Form::Yacc && each.0 == YACC_NEWLINE) {
            nfa.add(&Expression::literal("\n", flags), Match::Literal(*symbol))?;
        }
        let mut pattern_rules = Vec::new();
        for pattern in &self.patterns {
            let is_named =
                |name| move |&each: &_| grammar.entry(each).pattern_sample.is_some() && grammar.name(each) == name;
            let found = match &pattern.terminal {
                None => Some(Match::Skip),
                Some(name) => grammar.terminals().find(is_named(name)).map(Match::Class),
            };
            match found {
                Some(found) => pattern_rules.push((nfa.add(&pattern.expression, found)?, pattern)),
                None => faults.push(pattern.unused(grammar)),
            }
        }
        for (class, symbol) in grammar.classes() {
            nfa.add(&built_in(class_pattern(class)), Match::Class(symbol))?;
        }
        if self.keeps_blanks.is_none() {
            nfa.add(&built_in(r"[ \t\n]"), Match::Skip)?;
        }
        let (automaton, winners) = TokenAutomaton::of(&nfa)?;
        let winner = |rule: usize| winners[rule].map(|winner| nfa.rules[winner].found);
        for (rule, pattern) in
            pattern_rules.into_iter().filter(|&(rule, _)| winner(rule) != Some(nfa.rules[rule].found))
        {
            faults.push(pattern.hidden(grammar, winner(rule)));
        }
        for ((text, symbol), rule) in literals.iter().zip(literal_rules) {
            if let (Some(place), Some(Match::Literal(other))) = (&self.caseless, winner(rule))
                && other != *symbol
            {
                let message = format!("this makes `{text}` the same as `{}`", grammar.name(other));
                faults.push(Fault::error(place.clone(), message));
            }
        }
        Some(automaton)
    }
}

impl Pattern {
    fn unused(&self, grammar: &Grammar) -> Fault {
        let name = self.terminal.as_deref().unwrap_or_default();
        if grammar.nonterminals().any(|each| grammar.name(each) == name) {
            return Fault::error(self.span.clone(), format!("`{name}` has both a pattern and a rule"));
        }
        let near = crate::did_you_mean(name, grammar.terminals().map(|each| grammar.name(each)));
        Fault::warning(self.span.clone(), format!("no rule uses `{name}`, so this pattern is left out{near}"))
    }

    /// The warning for a pattern that wins no text. `winner` takes one of its texts.
    fn hidden(&self, grammar: &Grammar, winner: Option<Match>) -> Fault {
        let reason = match winner {
            None => r"it matches no text that a scanner can be given; a line break is always `\n`, never `\r`".into(),
            Some(Match::Skip) => "all that it matches is taken first, such as by an earlier %skip".into(),
            Some(Match::Literal(other) | Match::Class(other)) => {
                format!("literals and earlier patterns, such as `{}`, take all that it matches", grammar.name(other))
            }
        };
        Fault::warning(self.span.clone(), format!("this pattern is never used: {reason}"))
    }
}

/// Gives a grammar its automaton, and each pattern a shortest printable text for examples.
fn attach(automaton: TokenAutomaton, grammar: &mut Grammar) {
    let mut samples: Vec<_> = automaton.states().zip(automaton.samples()).collect();
    samples.sort_by_key(|(_, text)| text.len());
    for (state, text) in samples.into_iter().rev().filter(|(_, text)| !text.iter().any(u8::is_ascii_control)) {
        if let Some(Match::Class(symbol)) = automaton.found(state)
            && let Some(sample) = &mut grammar.entries[symbol.index()].pattern_sample
        {
            *sample = String::from_utf8_lossy(&text).into();
        }
    }
    grammar.token_automaton = Some(automaton.into());
}

fn class_pattern(class: Class) -> &'static str {
    match class {
        Class::Letter => "[A-Za-z]",
        Class::Word => "[A-Za-z]+",
        Class::Identifier => r"[A-Za-z]\w*",
        Class::Digit => r"\d",
        Class::Number => r"\d+",
        Class::String => r#"('[^'\n]*')+|("[^"\n]*")+"#,
    }
}

fn built_in(pattern: &str) -> Expression {
    Expression::read(pattern, Flags::default()).expect("the built-in patterns are well formed")
}
