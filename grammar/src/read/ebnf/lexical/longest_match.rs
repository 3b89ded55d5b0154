//! Allowing for a scanner that skips blanks and takes the longest text that it can.

use super::Cutter;
use super::overlap::Leaf;
use super::regex::Regex;
use super::spelling::{Edge, Shape, is_blank};
use crate::read::ebnf::Report;
use crate::read::ebnf::char_set::CharSet;
use crate::read::ebnf::syntax::{Atom, Expr, Node};
use crate::read::tokens::Tokens;

impl Cutter<'_> {
    /// A grammar that says where its spaces go is taken at its word. But where two of its runs of blanks can meet,
    /// it is ambiguous, and its writer can only have meant that blanks do not matter.
    pub(super) fn settle_blanks(&mut self, tokens: &mut Tokens, report: &mut Report) {
        let Some(first) = self.leaves.iter().find(|leaf| leaf.regex.first().contains(' ')) else { return };
        let (name, span) = (first.name().to_string(), first.span.clone());
        let blanks: Vec<bool> = self.leaves.iter().map(|leaf| is_blank(&leaf.regex)).collect();
        if !is_blank(&first.regex) || !self.runs_of_blanks_meet() {
            report.guess(
                &span,
                format!("`{name}` matches a blank, so blanks are allowed only where the rules have them"),
            );
            return tokens.keep_blanks(span);
        }
        report.guess(
            &span,
            format!("`{name}` can follow itself, so it is left out, and blanks are skipped between all terminals"),
        );
        self.replace_leaves(|index, _| blanks[index].then(|| Node::Sequence(Vec::new())));
        self.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).for_each(drop_empty_brackets);
        self.leaves.retain(|leaf| !is_blank(&leaf.regex));
        self.indexes = self.leaves.iter().map(|leaf| leaf.atom.clone()).zip(0..).collect();
    }

    fn runs_of_blanks_meet(&self) -> bool {
        let is_run = |&index: &usize| is_blank(&self.leaves[index].regex) && self.leaves[index].regex.has_star();
        let mut shapes = vec![Shape::default(); self.rules.len()];
        loop {
            let mut has_changed = false;
            for (index, rule) in self.rules.iter().enumerate().rev() {
                let known = |expr: &Expr| match expr.as_atom()? {
                    Atom::Rule(used) => Some(shapes[*used]),
                    atom => self.indexes.get(atom).is_some_and(is_run).then(|| Shape::edged(Edge::Letter)),
                };
                let shape = rule.alternatives.iter().map(|each| Shape::of(each, &known)).fold(shapes[index], Shape::or);
                has_changed |= std::mem::replace(&mut shapes[index], shape) != shape;
            }
            if !has_changed {
                return shapes.iter().any(|shape| shape.joins);
            }
        }
    }

    /// If a number could begin with a minus, the scanner would find two numbers in `1-2`. So where the sign is also an
    /// operator, it is left to the parser.
    pub(super) fn free_signs(&mut self, report: &mut Report) {
        let operators: String =
            ["+", "-"].into_iter().filter(|&sign| self.indexes.contains_key(&Atom::Literal(sign.into()))).collect();
        for index in 0..self.leaves.len() {
            let Leaf { atom, regex, span } = &self.leaves[index];
            if !self.leaves[index].is_token()
                || regex.as_set().is_some()
                || !operators.chars().any(|sign| regex.first().contains(sign))
            {
                continue;
            }
            let (atom, span, name) = (atom.clone(), span.clone(), self.leaves[index].name().to_string());
            let Some((signs, unsigned)) = optional_sign(regex) else {
                report.guess(
                    &span,
                    format!("a sign that could begin `{name}` is taken as part of it, and not as an operator"),
                );
                continue;
            };
            report.guess(&span, format!("the sign of `{name}` is a terminal by itself, since it is also an operator"));
            self.leaves[index].regex = unsigned;
            let signs: Vec<Node> = signs
                .chars()
                .map(String::from)
                .map(|sign| self.leaf(Atom::Literal(sign.clone()), Regex::literal(&sign), &span))
                .collect();
            self.replace_leaves(|found, span| {
                let at = |node: &Node| Expr { node: node.clone(), span: span.clone() };
                let sign = Expr::joined(Node::Choice, signs.iter().map(at).collect(), span.clone())
                    .wrapped(Node::Option, span.clone());
                (found == index).then(|| Node::Sequence(vec![sign, Expr::atom(atom.clone(), span.clone())]))
            });
        }
    }
}

/// The signs that it may begin with, and what follows them.
fn optional_sign(regex: &Regex) -> Option<(CharSet, Regex)> {
    let Regex::Sequence(parts) = regex else { return None };
    let (Regex::Choice(first), rest) = parts.split_first()? else { return None };
    let (rest, signs) = (Regex::sequence(rest.to_vec()), first[0].as_set().filter(|_| first[1..] == [Regex::EMPTY])?);
    (signs.without(&CharSet::of("+-")).is_empty() && !rest.is_nullable()).then(|| (signs.clone(), rest))
}

fn drop_empty_brackets(expr: &mut Expr) {
    if expr.atoms().next().is_none() {
        expr.node = Node::Sequence(Vec::new());
    }
    expr.parts_mut().iter_mut().for_each(drop_empty_brackets);
}

/// Every line break reaches the scanner as one line feed. So a carriage return is taken out where it stands before a
/// line feed, or is one of several choices.
pub(super) fn drop_returns(choices: &mut Vec<Expr>) {
    if choices.iter().any(|each| is_only(each, '\n')) {
        choices.retain(|each| each.is_optional() || !is_only(each, '\r'));
    }
    choices.iter_mut().for_each(drop_returns_inside);
}

fn drop_returns_inside(expr: &mut Expr) {
    match &mut expr.node {
        Node::Atom(Atom::Literal(text)) => *text = text.replace("\r\n", "\n"),
        Node::Choice(parts) => return drop_returns(parts),
        Node::Sequence(parts) => {
            while let Some(at) = parts.windows(2).position(|pair| is_only(&pair[0], '\r') && is_only(&pair[1], '\n')) {
                parts.remove(at);
            }
        }
        _ => {}
    }
    expr.parts_mut().iter_mut().for_each(drop_returns_inside);
}

/// Whether it is just this character. A carriage return may also be optional.
fn is_only(expr: &Expr, control: char) -> bool {
    match &expr.node {
        Node::Atom(Atom::Characters(set)) => set.chars().eq([control]),
        Node::Atom(Atom::Literal(text)) => text.chars().eq([control]),
        Node::Option(inner) => control == '\r' && is_only(inner, control),
        _ => false,
    }
}
