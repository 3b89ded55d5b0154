//! Keeping a parser whose conflicts were settled from reducing for ever.
//!
//! Such a parser never reads again. So there is a lowest state that stays on its stack, and a nonterminal that this
//! state reads. For each next terminal, every such pair is found, and is led to a copy of its target in which that
//! terminal is an error. No parse that would have ended is changed.

use super::parser::Parser;
use crate::automaton::TooLarge;
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::sets::Sets;
use std::collections::BTreeMap;

/// The most pairs of a next terminal and a transition on a nonterminal that are tried.
const MOST_WORK: usize = 30_000_000;

/// The next terminal, or `None` for a text that is no terminal.
type Next = Option<Symbol>;

/// What comes of the reductions that begin in a state, while the next terminal stays the same.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    /// The parser reads, or finds an error.
    Stops,
    /// A reduction to `left` pops that state, and so many below it.
    Pops {
        below: usize,
        left: Symbol,
    },
    Loops,
}

/// A state on the stack, the nonterminal that it is about to read, and how many it has read there already.
struct Frame {
    state: usize,
    left: Symbol,
    turns: usize,
}

struct Search<'a> {
    grammar: &'a Grammar,
    parser: &'a Parser,
    /// Each state's transitions on nonterminals, sorted.
    gotos: &'a [Vec<(Symbol, usize)>],
    next: Next,
    fates: Vec<Option<Fate>>,
    work: usize,
}

impl Search<'_> {
    fn reduction(&self, state: usize) -> Option<ProductionNumber> {
        let node = &self.parser.0[state];
        self.next.map_or(node.default, |next| node.reduction_on(next))
    }

    /// What comes of `state` reading `left`. Each empty production that is met opens another frame.
    fn fate_after(&mut self, state: usize, left: Symbol) -> Fate {
        let mut frames = vec![Frame { state, left, turns: 0 }];
        loop {
            self.work += 1;
            let last = frames.len() - 1;
            let (frame, gotos) = (&mut frames[last], self.gotos);
            let gotos = &gotos[frame.state];
            let target = gotos[gotos.partition_point(|each| each.0 < frame.left)].1;
            let above = match (self.fates[target], self.reduction(target).map(|number| &self.grammar[number])) {
                (Some(fate), _) => fate,
                (None, None) => Fate::Stops,
                (None, Some(production)) if production.right.is_empty() => {
                    // If it is met again before its frame is closed, the stack grows without end.
                    self.fates[target] = Some(Fate::Loops);
                    frames.push(Frame { state: target, left: production.left, turns: 0 });
                    continue;
                }
                (None, Some(production)) => Fate::Pops { below: production.right.len() - 1, left: production.left },
            };
            let fate = match above {
                Fate::Pops { below: 0, left } if frame.turns < gotos.len() => {
                    (frame.left, frame.turns) = (left, frame.turns + 1);
                    continue;
                }
                Fate::Pops { below: 0, .. } => Fate::Loops,
                Fate::Pops { below, left } => Fate::Pops { below: below - 1, left },
                other => other,
            };
            if last == 0 {
                return fate;
            }
            self.fates[frame.state] = Some(fate);
            frames.pop();
        }
    }
}

impl Parser {
    /// Whether states can pile up with nothing read: whether transitions on nullable symbols go round in a circle.
    fn can_pile_up(&self, sets: &Sets) -> bool {
        let targets = |state: usize| self.0[state].moves.iter().filter(|it| sets.is_nullable(it.0)).map(|it| it.1);
        let mut arrivals = vec![0_usize; self.0.len()];
        (0..self.0.len()).flat_map(targets).for_each(|target| arrivals[target] += 1);
        let mut free: Vec<usize> = (0..self.0.len()).filter(|&state| arrivals[state] == 0).collect();
        while let Some(state) = free.pop() {
            for target in targets(state) {
                arrivals[target] -= 1;
                free.extend((arrivals[target] == 0).then_some(target));
            }
        }
        arrivals.iter().any(|&count| count > 0)
    }

    /// Makes an error of each place where this parser, which has one choice everywhere, would reduce for ever.
    /// Gives the state and the terminal of one such place.
    pub(super) fn break_loops(&mut self, grammar: &Grammar, sets: &Sets) -> Result<Option<(usize, Next)>, TooLarge> {
        if sets.cycle(grammar).is_none() && !self.can_pile_up(sets) {
            return Ok(None);
        }
        let loops = self.loops(grammar)?;
        let (mut copies, mut first) = (BTreeMap::new(), None);
        for ((state, left), nexts) in &loops {
            let fresh = self.0.len() + copies.len();
            for (_, target) in self.0[*state].moves.iter_mut().filter(|each| each.0 == *left) {
                first = first.or(Some((*target, nexts[0])));
                *target = *copies.entry((*target, nexts)).or_insert(fresh);
            }
        }
        let mut copies: Vec<_> = copies.into_iter().collect();
        copies.sort_by_key(|each| each.1);
        for ((original, nexts), _) in copies {
            let mut copy = self.0[original].clone();
            for (_, set) in &mut copy.reductions {
                nexts.iter().flatten().for_each(|next| set.remove(next.index()));
            }
            copy.default = copy.default.filter(|_| !nexts.contains(&None));
            self.0.push(copy);
        }
        Ok(first)
    }

    /// The transitions that begin a loop, each with the next terminals for which it does.
    fn loops(&self, grammar: &Grammar) -> Result<BTreeMap<(usize, Symbol), Vec<Next>>, TooLarge> {
        let mut gotos: Vec<Vec<_>> = self.0.iter().map(|node| node.moves.clone()).collect();
        for moves in &mut gotos {
            moves.retain(|each| !grammar.is_terminal(each.0));
            moves.sort();
        }
        let (mut loops, mut work) = (BTreeMap::<_, Vec<Next>>::new(), 0);
        for next in grammar.scanned().map(Some).chain([None]) {
            let mut search =
                Search { grammar, parser: self, gotos: &gotos, next, fates: vec![None; self.0.len()], work };
            for (state, left) in gotos.iter().enumerate().flat_map(|(at, all)| all.iter().map(move |it| (at, it.0))) {
                if search.fate_after(state, left) == Fate::Loops {
                    loops.entry((state, left)).or_default().push(next);
                }
                if search.work > MOST_WORK {
                    return Err(TooLarge);
                }
            }
            work = search.work;
        }
        Ok(loops)
    }
}
