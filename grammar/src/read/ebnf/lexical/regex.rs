//! Regular expressions, into which the rules that spell a token are turned.

use crate::fault::Span;
use crate::read::ebnf::char_set::CharSet;
use crate::read::ebnf::syntax::{Atom, Expr, Node, Rule};
use crate::scanner::Class;

/// A rule that is larger or deeper than this, with the rules that it uses written out, is not taken as regular.
const LARGEST_SIZE: usize = 2000;
const DEEPEST_NESTING: usize = 60;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Regex {
    /// Any one of these characters. With none, it matches nothing.
    Set(CharSet),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Star(Box<Regex>),
}

impl Regex {
    pub(super) const EMPTY: Regex = Regex::Sequence(Vec::new());

    pub(super) fn nothing() -> Regex {
        Regex::Set(CharSet::default())
    }

    pub(super) fn literal(text: &str) -> Regex {
        Regex::sequence(text.chars().map(|each| Regex::Set(CharSet::range(each, each))))
    }

    pub(super) fn sequence(parts: impl IntoIterator<Item = Regex>) -> Regex {
        let flat = |part| if let Regex::Sequence(parts) = part { parts } else { vec![part] };
        let mut parts: Vec<Regex> = parts.into_iter().flat_map(flat).collect();
        match parts.len() {
            _ if parts.contains(&Regex::nothing()) => Regex::nothing(),
            1 => parts.remove(0),
            _ => Regex::Sequence(parts),
        }
    }

    /// The single characters among the parts become one set.
    pub(super) fn choice(parts: impl IntoIterator<Item = Regex>) -> Regex {
        let (mut set, mut others) = (CharSet::default(), Vec::new());
        for part in parts.into_iter().flat_map(|part| if let Regex::Choice(parts) = part { parts } else { vec![part] })
        {
            match part {
                Regex::Set(more) => set = set.union(&more),
                _ if others.last() == Some(&part) => {}
                _ => others.push(part),
            }
        }
        if others.is_empty() || !set.is_empty() {
            others.insert(0, Regex::Set(set));
        }
        if others.len() == 1 { others.remove(0) } else { Regex::Choice(others) }
    }

    pub(super) fn star(self) -> Regex {
        match self {
            _ if self == Regex::nothing() || self == Regex::EMPTY => Regex::EMPTY,
            Regex::Star(_) => self,
            _ => Regex::Star(self.into()),
        }
    }

    fn plus(self) -> Regex {
        Regex::sequence([self.clone(), self.star()])
    }

    pub(super) fn of_class(class: Class) -> Regex {
        let set = |ranges| Regex::Set(CharSet::read(ranges).unwrap_or_default());
        let quoted = |quote, others| Regex::sequence([set(quote), set(others).star(), set(quote)]).plus();
        match class {
            Class::Letter => set("A-Za-z"),
            Class::Word => set("A-Za-z").plus(),
            Class::Identifier => Regex::sequence([set("A-Za-z"), set("A-Za-z0-9_").star()]),
            Class::Digit => set("0-9"),
            Class::Number => set("0-9").plus(),
            Class::String => Regex::choice([quoted("'", "^'\n"), quoted("\"", "^\"\n")]),
        }
    }

    /// `rules` has the expression of each rule that is regular.
    pub(super) fn of(expr: &Expr, rules: &[Option<Regex>]) -> Option<Regex> {
        let parts = Regex::of_each(expr.parts(), rules)?;
        let regex = match &expr.node {
            Node::Atom(Atom::Rule(index)) => rules[*index].clone()?,
            Node::Atom(Atom::Literal(text)) => Regex::literal(text),
            Node::Atom(Atom::Characters(set)) => Regex::Set(set.clone()),
            Node::Atom(Atom::BuiltIn(class, _)) => Regex::of_class(*class),
            Node::Atom(_) => return None,
            Node::Sequence(_) => Regex::sequence(parts),
            Node::Choice(_) => Regex::choice(parts),
            Node::Option(_) => Regex::choice(parts.into_iter().chain([Regex::EMPTY])),
            Node::ZeroOrMore(_) => Regex::sequence(parts).star(),
            Node::OneOrMore(_) => Regex::sequence(parts).plus(),
            Node::Except(_) => parts[0].except(&parts[1])?,
        };
        regex.within_limits()
    }

    pub(super) fn of_each(exprs: &[Expr], rules: &[Option<Regex>]) -> Option<Vec<Regex>> {
        let mut size = 0;
        let mut is_small = move |regex: &Regex| {
            size += regex.size();
            size <= LARGEST_SIZE
        };
        exprs.iter().map(|expr| Regex::of(expr, rules).filter(&mut is_small)).collect()
    }

    /// A rule may use itself at one end of an alternative, as `digits = digit | digit digits` does (Arden's lemma).
    pub(super) fn of_rule(rule: &Rule, index: usize, rules: &[Option<Regex>]) -> Option<Regex> {
        let (mut before, mut middle, mut after, mut size) = (Vec::new(), Vec::new(), Vec::new(), 0);
        let is_own = |expr: &Expr| expr.as_atom() == Some(&Atom::Rule(index));
        for alternative in &rule.alternatives {
            let (list, parts) = match (&alternative.node, alternative.parts()) {
                (Node::Sequence(_), [first, rest @ ..]) if is_own(first) => (&mut after, rest),
                (Node::Sequence(_), [rest @ .., last]) if is_own(last) => (&mut before, rest),
                _ => (&mut middle, std::slice::from_ref(alternative)),
            };
            let regex = Regex::sequence(Regex::of_each(parts, rules)?);
            size = Some(size + regex.size()).filter(|&size| size <= LARGEST_SIZE)?;
            list.push(regex);
        }
        Regex::sequence([Regex::choice(before).star(), Regex::choice(middle), Regex::choice(after).star()])
            .within_limits()
    }

    pub(super) fn except(&self, other: &Regex) -> Option<Regex> {
        match (self, other) {
            (Regex::Set(first), Regex::Set(second)) => Some(Regex::Set(first.without(second))),
            _ => super::dfa::Dfa::of(&[self, other])?.regex(&[0]),
        }
    }

    fn parts(&self) -> &[Regex] {
        match self {
            Regex::Set(_) => &[],
            Regex::Sequence(parts) | Regex::Choice(parts) => parts,
            Regex::Star(inner) => std::slice::from_ref(inner),
        }
    }

    fn size(&self) -> usize {
        self.parts().iter().map(Regex::size).sum::<usize>().max(1)
    }

    fn depth(&self) -> usize {
        1 + self.parts().iter().map(Regex::depth).max().unwrap_or(0)
    }

    pub(super) fn within_limits(self) -> Option<Regex> {
        (self.size() <= LARGEST_SIZE && self.depth() <= DEEPEST_NESTING).then_some(self)
    }

    pub(super) fn as_set(&self) -> Option<&CharSet> {
        if let Regex::Set(set) = self { Some(set) } else { None }
    }

    pub(super) fn is_nullable(&self) -> bool {
        match self {
            Regex::Set(_) => false,
            Regex::Sequence(parts) => parts.iter().all(Regex::is_nullable),
            Regex::Choice(parts) => parts.iter().any(Regex::is_nullable),
            Regex::Star(_) => true,
        }
    }

    pub(super) fn has_star(&self) -> bool {
        matches!(self, Regex::Star(_)) || self.parts().iter().any(Regex::has_star)
    }

    /// The characters that can begin it.
    pub(super) fn first(&self) -> CharSet {
        let solid = self.parts().iter().position(|part| matches!(self, Regex::Sequence(_)) && !part.is_nullable());
        let leaders = solid.map_or(self.parts(), |last| &self.parts()[..=last]);
        leaders.iter().fold(self.as_set().cloned().unwrap_or_default(), |set, part| set.union(&part.first()))
    }

    /// The characters that can stand anywhere in it.
    pub(super) fn characters(&self) -> CharSet {
        self.parts().iter().fold(self.as_set().cloned().unwrap_or_default(), |set, part| set.union(&part.characters()))
    }

    /// As `%token` would have it.
    pub(super) fn pattern(&self) -> String {
        let parts = || self.parts().iter().map(Regex::pattern).collect::<Vec<_>>();
        match self {
            Regex::Set(set) => set.pattern(),
            Regex::Sequence(_) => parts().concat(),
            Regex::Choice(_) => format!("({})", parts().join("|")),
            Regex::Star(_) => format!("({})*", parts().concat()),
        }
    }

    /// As EBNF, all of it said to be written at `span`.
    pub(super) fn expr(&self, span: &Span) -> Expr {
        let parts = || self.parts().iter().map(|part| part.expr(span)).collect();
        let node = match self {
            Regex::Set(set) => Node::Atom(Atom::Characters(set.clone())),
            Regex::Sequence(_) => Node::Sequence(parts()),
            Regex::Choice(_) => Node::Choice(parts()),
            Regex::Star(inner) => Node::ZeroOrMore(inner.expr(span).into()),
        };
        Expr { node, span: span.clone() }
    }
}
