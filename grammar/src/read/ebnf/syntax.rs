//! The rules of a grammar in EBNF, as trees.

use super::char_set::CharSet;
use crate::fault::Span;
use crate::scanner::Class;

/// A name that is made from a piece of the grammar is cut to so many bytes.
const LONGEST_TEXT: usize = 120;

/// Part of a right side, and where it was written.
#[derive(Clone)]
pub(super) struct Expr {
    pub(super) node: Node,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) enum Node {
    Atom(Atom),
    /// With no parts, it is the empty string.
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Option(Box<Expr>),
    ZeroOrMore(Box<Expr>),
    OneOrMore(Box<Expr>),
    /// What the first matches and the second does not.
    Except(Box<[Expr; 2]>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    /// A name that has not been looked up yet.
    Name(String),
    /// Prose that stands for a terminal: ISO's special sequence, or a comment in place of a right side.
    Prose(String),
    /// The rule with this index.
    Rule(usize),
    Literal(String),
    /// Any one of these characters.
    Characters(CharSet),
    /// A built-in class, and the name that it was given.
    BuiltIn(Class, String),
    /// A terminal that has a pattern.
    Token(String),
    Action(String),
}

pub(super) struct Rule {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) alternatives: Vec<Expr>,
    /// It stands in a section of the file that is for tokens.
    pub(super) is_marked_lexical: bool,
}

impl Expr {
    pub(super) fn atom(atom: Atom, span: Span) -> Expr {
        Expr { node: Node::Atom(atom), span }
    }

    pub(super) fn empty(span: Span) -> Expr {
        Expr { node: Node::Sequence(Vec::new()), span }
    }

    /// One part stands for itself.
    pub(super) fn joined(join: fn(Vec<Expr>) -> Node, parts: Vec<Expr>, span: Span) -> Expr {
        match <[Expr; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Expr { node: join(parts), span },
        }
    }

    pub(super) fn wrapped(self, wrap: fn(Box<Expr>) -> Node, span: Span) -> Expr {
        Expr { node: wrap(self.into()), span }
    }

    pub(super) fn parts(&self) -> &[Expr] {
        match &self.node {
            Node::Atom(_) => &[],
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Option(inner) | Node::ZeroOrMore(inner) | Node::OneOrMore(inner) => std::slice::from_ref(inner),
            Node::Except(both) => &both[..],
        }
    }

    pub(super) fn parts_mut(&mut self) -> &mut [Expr] {
        match &mut self.node {
            Node::Atom(_) => &mut [],
            Node::Sequence(parts) | Node::Choice(parts) => parts,
            Node::Option(inner) | Node::ZeroOrMore(inner) | Node::OneOrMore(inner) => std::slice::from_mut(inner),
            Node::Except(both) => &mut both[..],
        }
    }

    /// Itself and all that is in it, in the order written.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|next| waiting.extend(next.parts().iter().rev())))
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.descendants().filter_map(Expr::as_atom)
    }

    pub(super) fn as_atom(&self) -> Option<&Atom> {
        if let Node::Atom(atom) = &self.node { Some(atom) } else { None }
    }

    /// Puts what `new` gives in the place of each atom.
    pub(super) fn replace_atoms(&mut self, new: &mut impl FnMut(&Atom, &Span) -> Option<Node>) {
        match self.as_atom().map(|atom| new(atom, &self.span)) {
            Some(Some(node)) => self.node = node,
            Some(None) => {}
            None => self.parts_mut().iter_mut().for_each(|part| part.replace_atoms(new)),
        }
    }

    /// Whether its brackets alone let it be empty.
    pub(super) fn is_optional(&self) -> bool {
        match &self.node {
            Node::Atom(_) | Node::Except(_) => false,
            Node::Option(_) | Node::ZeroOrMore(_) => true,
            Node::Choice(parts) => parts.iter().any(Expr::is_optional),
            Node::Sequence(_) | Node::OneOrMore(_) => self.parts().iter().all(Expr::is_optional),
        }
    }
}

impl Rule {
    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.alternatives.iter().flat_map(Expr::atoms)
    }

    /// The rules that it names.
    pub(super) fn uses(&self) -> impl Iterator<Item = usize> {
        self.atoms().filter_map(|atom| if let Atom::Rule(index) = atom { Some(*index) } else { None })
    }
}

/// For each rule, whether it is `start` or can be reached from it.
pub(super) fn reached_from(rules: &[Rule], start: usize) -> Vec<bool> {
    let (mut is_reached, mut waiting) = (vec![false; rules.len()], vec![start]);
    while let Some(index) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[index], true) {
            waiting.extend(rules[index].uses());
        }
    }
    is_reached
}

/// The text of a grammar, with blanks in place of its comments.
pub(super) struct Source(String);

impl Source {
    pub(super) fn new(text: &str, comments: &[Span]) -> Source {
        let mut source = String::with_capacity(text.len());
        for comment in comments {
            source += &text[source.len()..comment.start];
            source.extend(std::iter::repeat_n(' ', comment.len()));
        }
        source += &text[source.len()..];
        Source(source)
    }

    /// What was written there, on one line, and cut short if it is long.
    pub(super) fn text(&self, span: &Span) -> String {
        let mut text = String::new();
        for word in self.0[span.clone()].split_whitespace() {
            text += if text.is_empty() { "" } else { " " };
            for each in word.chars().filter(|each| !each.is_control()) {
                if text.len() >= LONGEST_TEXT {
                    return text + "…";
                }
                text.push(each);
            }
        }
        text
    }
}
