//! Guessing which rules spell a token, character by character.
//!
//! An *alphabet* is a set of letters or digits, as `[a-z]` and `digit` are. A regular rule spells a token if it puts a
//! character of an alphabet straight after another, since its writer can hardly have meant blanks to come between them.

use super::regex::Regex;
use crate::read::ebnf::char_set::CharSet;
use crate::read::ebnf::syntax::{Atom, Expr, Node, Rule};

/// A choice among so many letters or digits is an alphabet, whatever its name.
const SMALLEST_ALPHABET: usize = 8;
const ALPHABET_NAMES: [&str; 3] = ["digit", "letter", "char"];
/// A rule whose name ends in one of these spells a token, if it is regular and is made of alphabets.
const TOKEN_NAMES: [&str; 12] = [
    "number", "numeral", "integer", "int", "real", "float", "decimal", "fraction", "frac", "exponent", "string", "lit",
];

/// What can stand at one end of an expression.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Edge {
    #[default]
    Other,
    /// A rule that spells something.
    Word,
    /// A character of an alphabet.
    Letter,
}

/// What can stand at the ends of an expression, and whether a letter can touch another letter or a word inside it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) is_nullable: bool,
    first: Edge,
    last: Edge,
    pub(super) joins: bool,
}

impl Shape {
    const EMPTY: Shape = Shape { is_nullable: true, first: Edge::Other, last: Edge::Other, joins: false };

    pub(super) fn edged(edge: Edge) -> Shape {
        Shape { first: edge, last: edge, ..Shape::default() }
    }

    fn then(self, next: Shape) -> Shape {
        Shape {
            is_nullable: self.is_nullable && next.is_nullable,
            first: if self.is_nullable { self.first.max(next.first) } else { self.first },
            last: if next.is_nullable { self.last.max(next.last) } else { next.last },
            joins: self.joins
                || next.joins
                || self.last.max(next.first) == Edge::Letter && self.last.min(next.first) > Edge::Other,
        }
    }

    pub(super) fn or(self, other: Shape) -> Shape {
        Shape {
            is_nullable: self.is_nullable || other.is_nullable,
            first: self.first.max(other.first),
            last: self.last.max(other.last),
            joins: self.joins || other.joins,
        }
    }

    /// `known` gives the shape of any part that is not to be looked into.
    pub(super) fn of(expr: &Expr, known: &impl Fn(&Expr) -> Option<Shape>) -> Shape {
        let parts = || expr.parts().iter().map(|part| Shape::of(part, known));
        let twice = || parts().fold(Shape::EMPTY, |_, once| once.then(once));
        known(expr).unwrap_or_else(|| match &expr.node {
            Node::Atom(Atom::Action(_)) => Shape::EMPTY,
            Node::Atom(_) => Shape::default(),
            Node::Sequence(_) => parts().fold(Shape::EMPTY, Shape::then),
            Node::Choice(_) => parts().fold(Shape::default(), Shape::or),
            Node::Option(_) => parts().fold(Shape::EMPTY, Shape::or),
            Node::ZeroOrMore(_) => twice().or(Shape::EMPTY),
            Node::OneOrMore(_) => twice(),
            Node::Except(_) => parts().next().unwrap_or_default(),
        })
    }
}

/// Whether it can begin with nearly any character, as the inside of a string or a comment can.
pub(super) fn is_open(regex: &Regex) -> bool {
    let first = regex.first();
    first.count(char::is_ascii_alphanumeric) >= 36 && first.count(char::is_ascii_punctuation) >= 16
}

/// Whether it matches spaces, and nothing but blanks.
pub(super) fn is_blank(regex: &Regex) -> bool {
    let characters = regex.characters();
    characters.contains(' ') && characters.without(&CharSet::of(" \t\n\r\x0b\x0c")).is_empty()
}

/// Whether it looks like a keyword.
pub(super) fn is_word(literal: &str) -> bool {
    literal.chars().filter(|each| each.is_alphabetic()).count() > 1 && literal.starts_with(char::is_alphabetic)
}

/// What is known of each rule.
pub(super) struct Spelling {
    pub(super) regexes: Vec<Option<Regex>>,
    is_alphabet: Vec<bool>,
    /// It uses an alphabet or a class, directly or not.
    has_letters: Vec<bool>,
    pub(super) is_token: Vec<bool>,
}

/// The rules, each after those that it uses, except where they use each other.
fn callees_first(rules: &[Rule]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; rules.len()]);
    let mut waiting: Vec<(usize, bool)> = (0..rules.len()).map(|index| (index, false)).collect();
    while let Some((index, is_finished)) = waiting.pop() {
        if is_finished {
            order.push(index);
        } else if !std::mem::replace(&mut is_seen[index], true) {
            waiting.push((index, true));
            waiting.extend(rules[index].uses().map(|used| (used, false)));
        }
    }
    order
}

/// The last word of a name, whether blanks, punctuation or capitals divide it.
fn last_word(name: &str) -> String {
    let word = name.rsplit(|each: char| !each.is_alphabetic()).find(|word| !word.is_empty()).unwrap_or_default();
    word[word.rfind(char::is_uppercase).filter(|_| word.contains(char::is_lowercase)).unwrap_or(0)..].to_lowercase()
}

impl Spelling {
    pub(super) fn of(rules: &[Rule], start: usize) -> Spelling {
        let none = || vec![false; rules.len()];
        let mut this =
            Spelling { regexes: vec![None; rules.len()], is_alphabet: none(), has_letters: none(), is_token: none() };
        let marks_by_capitals = rules[start].name.contains(char::is_lowercase);
        for index in callees_first(rules) {
            let rule @ Rule { name, alternatives, .. } = &rules[index];
            let Some(regex) = Regex::of_rule(rule, index, &this.regexes) else { continue };
            let has_letters = alternatives.iter().any(|each| this.has_letters(each));
            let is_named = ALPHABET_NAMES.iter().any(|word| name.to_lowercase().contains(word));
            this.is_alphabet[index] = regex.as_set().is_some_and(|set| {
                let letters = set.count(char::is_ascii_alphanumeric);
                letters >= SMALLEST_ALPHABET || (letters > 0 || set.count(|_| true) == 0) && (is_named || has_letters)
            });
            this.has_letters[index] = has_letters || this.is_alphabet[index];

            let is_capitals = marks_by_capitals && name.len() > 1 && !name.contains(char::is_lowercase) && has_letters;
            let is_plain =
                |each: &Expr| each.descendants().all(|part| matches!(part.node, Node::Atom(_) | Node::Choice(_)));
            let has_token_name =
                TOKEN_NAMES.contains(&&*last_word(name)) && has_letters && !alternatives.iter().all(is_plain);
            let is_exception =
                regex.as_set().is_none() && matches!(alternatives[..], [Expr { node: Node::Except(_), .. }]);
            // While its own alternatives are looked at, a rule that uses itself counts as a word.
            this.is_token[index] = true;
            let is_spelled = alternatives.iter().any(|each| this.is_spelled(each));
            this.is_token[index] = is_capitals
                || is_exception
                || is_blank(&regex)
                || (is_spelled || has_token_name) && !has_keyword(rule.atoms());
            this.regexes[index] = Some(regex);
        }
        this
    }

    fn has_letters(&self, expr: &Expr) -> bool {
        expr.descendants().any(|part| match part.as_atom() {
            Some(Atom::Rule(index)) => self.has_letters[*index],
            Some(Atom::Characters(_) | Atom::BuiltIn(..)) => true,
            _ => self.is_alphabet(part),
        })
    }

    fn is_alphabet(&self, expr: &Expr) -> bool {
        let letters = || Some(Regex::of(expr, &self.regexes)?.as_set()?.count(char::is_ascii_alphanumeric));
        match &expr.node {
            Node::Atom(Atom::Rule(index)) => self.is_alphabet[*index],
            Node::Atom(Atom::Characters(set)) => {
                set.chars().nth(1).is_some() && set.chars().take(300).any(char::is_alphanumeric)
            }
            Node::Atom(Atom::BuiltIn(..)) => letters().is_some(),
            Node::Choice(parts) => parts.len() >= SMALLEST_ALPHABET && letters() >= Some(SMALLEST_ALPHABET),
            _ => false,
        }
    }

    /// Whether blanks could hardly be meant to come between its parts.
    fn is_spelled(&self, expr: &Expr) -> bool {
        let known = |part: &Expr| match part.as_atom() {
            _ if self.is_alphabet(part) => Some(Shape::edged(Edge::Letter)),
            Some(&Atom::Rule(index)) if self.is_token[index] && !self.regexes[index].as_ref().is_some_and(is_blank) => {
                Some(Shape::edged(Edge::Word))
            }
            _ => None,
        };
        let is_open_atom = |atom: &Atom| match atom {
            Atom::Rule(index) => self.regexes[*index].as_ref().is_some_and(is_open),
            Atom::Characters(set) => is_open(&Regex::Set(set.clone())),
            _ => false,
        };
        Shape::of(expr, &known).joins || expr.as_atom().is_none() && expr.atoms().any(is_open_atom)
    }

    /// The token that part of a rule spells, if it spells one.
    pub(super) fn token(&self, expr: &Expr) -> Option<Regex> {
        let is_whole = !matches!(expr.node, Node::Choice(_) | Node::Option(_));
        let regex = Regex::of(expr, &self.regexes).filter(|_| is_whole)?;
        (is_blank(&regex) || self.is_spelled(expr) && !has_keyword(expr.atoms())).then_some(regex)
    }

    /// Whether it is made of alphabets alone.
    pub(super) fn is_letters(&self, expr: &Expr) -> bool {
        self.is_alphabet(expr) || !expr.parts().is_empty() && expr.parts().iter().all(|part| self.is_letters(part))
    }
}

fn has_keyword<'a>(mut atoms: impl Iterator<Item = &'a Atom>) -> bool {
    atoms.any(|atom| matches!(atom, Atom::Literal(text) if is_word(text) && text.chars().all(char::is_alphabetic)))
}
