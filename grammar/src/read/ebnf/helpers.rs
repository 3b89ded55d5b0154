//! Turning each group, option and repetition into a helper, in the way that suits a top-down parser.
//!
//! `[a]` becomes `H ::= a | ε` and `{a}` becomes `H ::= a H | ε`. The result is LL(1) just when the EBNF is LL(1) in
//! Wirth's sense. `bottom_up` makes the other expansion from this one.

use super::syntax::{Atom, Expr, Node, Rule, Source};
use crate::fault::{Fault, Span};
use crate::grammar::ProductionNumber;
use crate::origin::{Construct, Origin};
use crate::read::raw_grammar::{Kind, Mention, Piece, RawGrammar};
use rustc_hash::FxHashMap;

/// A helper whose productions are still to be added.
struct Helper {
    mention: Mention,
    rights: Vec<Vec<Piece>>,
    part_of: ProductionNumber,
}

struct Expander<'a> {
    rules: &'a [Rule],
    source: &'a Source,
    raw: &'a mut RawGrammar,
    helpers: Vec<Helper>,
    /// The helper for each class that is a choice among terminals. There may be many of those, so it is made once.
    classes: FxHashMap<Vec<Atom>, Piece>,
}

/// Adds the productions of the rules, in the order written, and then those of their helpers.
pub(super) fn expand(rules: &[Rule], source: &Source, raw: &mut RawGrammar) -> Result<(), Fault> {
    let mut written: Vec<_> =
        rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |each| (rule, each))).collect();
    written.sort_by_key(|(_, alternative)| alternative.span.start);
    let mut expander = Expander { rules, source, raw, helpers: Vec::new(), classes: FxHashMap::default() };
    for (rule, alternative) in written {
        expander.raw.begin(Mention::new(Kind::Name, &rule.name, rule.span.clone()), alternative.span.clone())?;
        expander.pieces(alternative).into_iter().try_for_each(|piece| expander.raw.add(piece))?;
        let (text, added) = (source.text(&alternative.span), expander.raw.latest(&rule.span)?);
        (added.text, added.span) = (Some(if text.is_empty() { "ε".into() } else { text }), alternative.span.clone());
    }
    for Helper { mention, rights, part_of } in expander.helpers {
        for right in rights {
            raw.begin(mention.clone(), mention.span.clone())?;
            // With this after it, an action is never the last piece. So it is a symbol, which can be moved.
            let nothing = Piece::Symbol(Mention::new(Kind::Quoted, "", mention.span.clone()));
            let end = matches!(right.last(), Some(Piece::Action(..))).then_some(nothing);
            right.into_iter().chain(end).try_for_each(|piece| raw.add(piece))?;
            raw.latest(&mention.span)?.part_of = Some(part_of);
        }
    }
    Ok(())
}

fn alternatives(expr: &Expr) -> Vec<&Expr> {
    if let Node::Choice(parts) = &expr.node { parts.iter().flat_map(alternatives).collect() } else { vec![expr] }
}

/// What a repetition of `expr` repeats, with nothing that can be empty: `{ [a] {b} }` is `{ a | b }`. This is the star
/// normal form of Brüggemann-Klein (1993).
fn repeated(expr: &Expr) -> Vec<&Expr> {
    match &expr.node {
        Node::Atom(_) | Node::Except(_) => vec![expr],
        Node::Sequence(_) if !expr.is_optional() => vec![expr],
        _ => expr.parts().iter().flat_map(repeated).collect(),
    }
}

impl Expander<'_> {
    fn pieces(&mut self, expr: &Expr) -> Vec<Piece> {
        let (span, text) = (&expr.span, || self.source.text(&expr.span));
        match &expr.node {
            Node::Atom(atom) => vec![self.piece(atom, span)],
            Node::Sequence(parts) => parts.iter().flat_map(|part| self.pieces(part)).collect(),
            Node::Choice(parts) if parts.iter().all(|part| part.span == *span && part.as_atom().is_some()) => {
                let terminals: Vec<Atom> = expr.atoms().cloned().collect();
                let piece = match self.classes.get(&terminals) {
                    Some(piece) => piece.clone(),
                    None => self.helper(Construct::Group, text(), span, |this, _| this.each(alternatives(expr))),
                };
                vec![self.classes.entry(terminals).or_insert(piece).clone()]
            }
            Node::Choice(_) | Node::Except(_) => {
                vec![self.helper(Construct::Group, text(), span, |this, _| this.each(alternatives(expr)))]
            }
            Node::Option(inner) => {
                let is_nothing = |part: &&Expr| part.atoms().next().is_none();
                let parts = alternatives(inner).into_iter().filter(|part| !is_nothing(part)).collect();
                vec![
                    self.helper(Construct::Option, text(), span, |this, _| {
                        [this.each(parts), vec![Vec::new()]].concat()
                    }),
                ]
            }
            Node::OneOrMore(inner) if !inner.is_optional() => {
                let (text, parts) = (text(), repeated(inner));
                // One copy of what is repeated serves for the first time and for the others.
                let once = match parts[..] {
                    [only] => self.pieces(only),
                    _ => vec![self.helper(Construct::Group, self.source.text(&inner.span), &inner.span, |this, _| {
                        this.each(parts)
                    })],
                };
                let name = text
                    .strip_suffix('+')
                    .map_or(text.trim_end_matches([' ', '-']).into(), |start| format!("{start}*"));
                let more = self.helper(Construct::Repetition, name, span, |_, own| looped(vec![once.clone()], own));
                [once, vec![more]].concat()
            }
            Node::ZeroOrMore(inner) | Node::OneOrMore(inner) => {
                vec![
                    self.helper(Construct::Repetition, text(), span, |this, own| {
                        looped(this.each(repeated(inner)), own)
                    }),
                ]
            }
        }
    }

    fn each(&mut self, parts: Vec<&Expr>) -> Vec<Vec<Piece>> {
        parts.into_iter().map(|part| self.pieces(part)).collect()
    }

    fn piece(&self, atom: &Atom, span: &Span) -> Piece {
        let (kind, name) = match atom {
            Atom::Action(name) => return Piece::Action(Some(name.clone()), span.clone()),
            Atom::Rule(index) => (Kind::Name, self.rules[*index].name.clone()),
            Atom::Token(name) | Atom::Name(name) | Atom::Prose(name) => (Kind::Name, name.clone()),
            Atom::Characters(set) => (Kind::Name, set.show()),
            Atom::Literal(text) => (Kind::Quoted, text.clone()),
            Atom::BuiltIn(class, name) => (Kind::Class(*class), name.clone()),
        };
        Piece::Symbol(Mention { name, kind, span: span.clone() })
    }

    /// Makes a helper. `rights` is given its symbol, and gives its right sides.
    fn helper(
        &mut self,
        construct: Construct,
        name: String,
        span: &Span,
        rights: impl FnOnce(&mut Self, &Piece) -> Vec<Vec<Piece>>,
    ) -> Piece {
        let (index, production) = (self.helpers.len(), ProductionNumber::new(self.raw.alternatives.len()));
        let mention = Mention { name, kind: Kind::Helper(index, Origin { construct, production }), span: span.clone() };
        let piece = Piece::Symbol(mention.clone());
        self.helpers.push(Helper { mention, rights: Vec::new(), part_of: production });
        self.helpers[index].rights = rights(self, &piece);
        piece
    }
}

fn looped(mut rights: Vec<Vec<Piece>>, own: &Piece) -> Vec<Vec<Piece>> {
    rights.iter_mut().for_each(|right| right.push(own.clone()));
    rights.push(Vec::new());
    rights
}
