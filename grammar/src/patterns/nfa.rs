//! Thompson's construction: regular expressions as one nondeterministic automaton over the bytes of UTF-8.

use super::automaton::Match;
use super::expression::Expression;
use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::Utf8Sequences;

const MOST_NODES: usize = 200_000;

/// What a node does. Its numbers are those of other nodes.
pub(super) enum Step {
    Read {
        first: u8,
        last: u8,
        next: usize,
    },
    /// Goes on to all of these without reading, the preferred one first.
    Split(Vec<usize>),
    Accept,
}

/// One expression, and what it means when it matches.
pub(super) struct Rule {
    pub(super) start: usize,
    pub(super) found: Match,
    /// It has a lazy repetition, so the order of its choices matters.
    pub(super) is_lazy: bool,
}

#[derive(Default)]
pub(super) struct Nfa {
    /// Each node's step, with the rule that it belongs to.
    pub(super) nodes: Vec<(Step, usize)>,
    /// Of two that match the same text, the earlier wins.
    pub(super) rules: Vec<Rule>,
}

impl Nfa {
    /// Gives the new rule's number, unless the automaton has grown too large.
    pub(super) fn add(&mut self, expression: &Expression, found: Match) -> Option<usize> {
        let rule = self.rules.len();
        self.rules.push(Rule { start: 0, found, is_lazy: false });
        let accept = self.node(Step::Accept)?;
        self.rules[rule].start = self.before(expression, accept)?;
        Some(rule)
    }

    fn node(&mut self, step: Step) -> Option<usize> {
        self.nodes.push((step, self.rules.len() - 1));
        (self.nodes.len() <= MOST_NODES).then_some(self.nodes.len() - 1)
    }

    /// A node that matches the expression, and then goes on to `next`.
    fn before(&mut self, expression: &Expression, mut next: usize) -> Option<usize> {
        match *expression {
            Expression::Character(ref class) => self.character(class, next),
            Expression::Sequence(ref parts) => parts.iter().rev().try_fold(next, |next, part| self.before(part, next)),
            Expression::Choice(ref parts) => {
                let starts = parts.iter().map(|part| self.before(part, next)).collect::<Option<_>>()?;
                self.node(Step::Split(starts))
            }
            Expression::Repetition { ref inner, mut least, most, is_lazy } => {
                self.rules.last_mut()?.is_lazy |= is_lazy;
                let exit = next;
                let again_or_exit = |again| Step::Split(if is_lazy { vec![exit, again] } else { vec![again, exit] });
                if let Some(most) = most {
                    for _ in least..most {
                        let again = self.before(inner, next)?;
                        next = self.node(again_or_exit(again))?;
                    }
                } else {
                    let fork = self.node(Step::Accept)?;
                    let again = self.before(inner, fork)?;
                    self.nodes[fork].0 = again_or_exit(again);
                    // The loop's body also serves as the last of the copies that must be there.
                    (next, least) = if least == 0 { (fork, 0) } else { (again, least - 1) };
                }
                (0..least).try_fold(next, |next, _| self.before(inner, next))
            }
        }
    }

    fn character(&mut self, class: &ClassUnicode, next: usize) -> Option<usize> {
        let mut starts = Vec::new();
        for sequence in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
            let mut bytes = sequence.as_slice().iter().rev();
            starts.push(
                bytes.try_fold(next, |next, each| self.node(Step::Read { first: each.start, last: each.end, next }))?,
            );
        }
        if let [only] = starts[..] { Some(only) } else { self.node(Step::Split(starts)) }
    }
}
