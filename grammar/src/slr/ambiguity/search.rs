//! The search for two ways through a conflict that read the same symbols and come to the same stack.
//!
//! Two copies of the parser start in the state of a conflict, and each takes one of its choices. Each may then
//! reduce as it likes, but they read together. They read nonterminals as well as terminals, which keeps the ways
//! short. What is below the first state is left open until a reduction needs it. The cheapest pair is tried first.

use super::super::look_ahead::Choice;
use super::super::parser::Parser;
use crate::examples::Examples;
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::sets::{Bits, members};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most states on either stack.
const DEEPEST: usize = 24;
/// A terminal of the sentence costs as much as so many reductions, which add nothing to its length.
const TERMINAL_COST: usize = 4;

/// What the two parsers do in one step.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// This state is found to be below the lowest of both stacks.
    Below(usize),
    Read(Symbol),
    /// The first or the second parser reduces.
    Reduce(usize, ProductionNumber),
}

/// A conflict: a state, two of its choices, and the terminals for which it has both.
pub(super) struct Fork {
    pub(super) state: usize,
    pub(super) choices: [Choice; 2],
    pub(super) terminals: Bits,
}

/// Where the two parsers stand.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    stacks: [Vec<u32>; 2],
    /// The reduction that a parser has decided on, and needs more states below for.
    owed: [Option<ProductionNumber>; 2],
    has_read: bool,
}

/// The parser's transitions, arranged for going both ways.
pub(super) struct Ways<'a> {
    grammar: &'a Grammar,
    parser: &'a Parser,
    examples: &'a Examples<'a>,
    /// Each state's transitions, sorted.
    forward: Vec<Vec<(Symbol, usize)>>,
    backward: Vec<Vec<usize>>,
    /// For each state that can be reached, the fewest terminals that lead to it, and the state before it on that way.
    pub(super) nearest: Vec<Option<(usize, usize)>>,
}

impl<'a> Ways<'a> {
    pub(super) fn new(grammar: &'a Grammar, parser: &'a Parser, examples: &'a Examples<'a>) -> Self {
        let mut forward: Vec<_> = parser.0.iter().map(|node| node.moves.clone()).collect();
        for moves in &mut forward {
            moves.retain(|each| Some(each.0) != grammar.error_token());
            moves.sort();
        }
        let (mut backward, mut nearest) = (vec![Vec::new(); forward.len()], vec![None; forward.len()]);
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        while let Some(Reverse((length, state, from))) = queue.pop() {
            if nearest[state].is_none() {
                nearest[state] = Some((length, from));
                for &(symbol, target) in &forward[state] {
                    backward[target].push(state);
                    let further = Reverse((length + examples.length(&[symbol]), target, state));
                    queue.extend(nearest[target].is_none().then_some(further));
                }
            }
        }
        Ways { grammar, parser, examples, forward, backward, nearest }
    }

    fn after(&self, state: u32, symbol: Symbol) -> Option<u32> {
        let moves = &self.forward[state as usize];
        moves.binary_search_by_key(&symbol, |each| each.0).ok().map(|at| moves[at].1 as u32)
    }

    /// The symbol by which every transition enters a state.
    pub(super) fn symbol_before(&self, state: usize) -> Symbol {
        self.parser.0[state].arrival.map_or(Symbol::END, |arrival| arrival.1)
    }

    fn distance(&self, state: usize) -> usize {
        self.nearest[state].map_or(0, |nearest| nearest.0)
    }
}

/// One search, from one conflict.
pub(super) struct Search<'a> {
    ways: &'a Ways<'a>,
    fork: &'a Fork,
    /// Each pair that has been made, with the pair and the step that it came from.
    pairs: Vec<(Pair, Option<(usize, Step)>)>,
    seen: FxHashSet<Pair>,
    /// For each pair that waits: its cost with a guess at what is to come, its place, and its cost so far.
    queue: BinaryHeap<Reverse<(usize, usize, usize)>>,
    /// How many more steps may be looked at.
    budget: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(ways: &'a Ways<'a>, fork: &'a Fork, budget: usize) -> Self {
        let owed = fork.choices.map(|choice| if let Choice::Reduce(number) = choice { Some(number) } else { None });
        let first = Pair { stacks: [vec![fork.state as u32], vec![fork.state as u32]], owed, has_read: false };
        let (pairs, queue) = (vec![(first, None)], BinaryHeap::from([Reverse((0, 0, 0))]));
        Search { ways, fork, pairs, seen: FxHashSet::default(), queue, budget }
    }

    fn add(&mut self, from: usize, cost: usize, step: Step, pair: Pair) {
        self.budget = self.budget.saturating_sub(1);
        if pair.stacks.iter().all(|stack| stack.len() <= DEEPEST) {
            self.queue.push(Reverse((cost + TERMINAL_COST * pair.difference(), self.pairs.len(), cost)));
            self.pairs.push((pair, Some((from, step))));
        }
    }

    /// Makes one parser reduce, or comes one state nearer to that.
    fn reduce(&mut self, from: usize, cost: usize, pair: &Pair, side: usize, number: ProductionNumber) {
        let (ways, mut next) = (self.ways, pair.clone());
        let (production, stack) = (&ways.grammar[number], &mut next.stacks[side]);
        if let Some(kept) = stack.len().checked_sub(production.right.len()).filter(|&kept| kept > 0) {
            stack.truncate(kept);
            let Some(target) = ways.after(stack[kept - 1], production.left) else { return };
            stack.push(target);
            next.owed[side] = None;
            return self.add(from, cost + 1, Step::Reduce(side, number), next);
        }
        let lowest = stack[0] as usize;
        next.owed[side] = Some(number);
        let length = ways.examples.length(&[ways.symbol_before(lowest)]);
        for &below in &ways.backward[lowest] {
            let mut deeper = next.clone();
            deeper.stacks.iter_mut().for_each(|stack| stack.insert(0, below as u32));
            let detour = ways.distance(below) + length - ways.distance(lowest);
            self.add(from, cost + TERMINAL_COST * detour, Step::Below(below), deeper);
        }
    }

    fn read(&mut self, from: usize, cost: usize, pair: &Pair, symbol: Symbol) {
        let (ways, tops) = (self.ways, pair.tops());
        let [Some(one), Some(other)] = tops.map(|top| ways.after(top, symbol)) else { return };
        let mut next = Pair { has_read: true, ..pair.clone() };
        next.stacks[0].push(one);
        next.stacks[1].push(other);
        self.add(from, cost + 1 + TERMINAL_COST * ways.examples.length(&[symbol]), Step::Read(symbol), next);
    }

    fn go_on(&mut self, from: usize, cost: usize, pair: &Pair) {
        let (ways, fork, tops) = (self.ways, self.fork, pair.tops());
        if let Some((side, number)) = (0..2).find_map(|side| Some((side, pair.owed[side]?))) {
            return self.reduce(from, cost, pair, side, number);
        }
        for side in (0..2).filter(|&side| pair.has_read || fork.choices[side] != Choice::Read) {
            for (number, set) in &ways.parser.0[tops[side] as usize].reductions {
                if !set.is_clear() && (pair.has_read || !set.is_disjoint(&fork.terminals)) {
                    self.reduce(from, cost, pair, side, *number);
                }
            }
        }
        // Trying a symbol that one parser cannot read is much quicker than a step, but it is not free.
        self.budget = self.budget.saturating_sub(ways.forward[tops[0] as usize].len() / 32);
        if !pair.has_read {
            return members(&fork.terminals).for_each(|terminal| self.read(from, cost, pair, terminal));
        }
        // A symbol that only begins something new for both is a detour, since they could read that whole instead.
        for &(symbol, target) in &ways.forward[tops[0] as usize] {
            let Some(other) = ways.after(tops[1], symbol) else { continue };
            let detour = if target == other as usize { 3 * TERMINAL_COST } else { 0 };
            self.read(from, cost + detour, pair, symbol);
        }
    }
}

impl Pair {
    /// How many states are above the part that both stacks share. Each must be reduced away before they can meet.
    fn difference(&self) -> usize {
        let [one, other] = &self.stacks;
        one.len() + other.len() - 2 * one.iter().zip(other).take_while(|(one, other)| one == other).count()
    }

    fn tops(&self) -> [u32; 2] {
        self.stacks.each_ref().map(|stack| stack[stack.len() - 1])
    }
}

/// Each item is the steps to one meeting, and the stack that both parsers then have.
impl Iterator for Search<'_> {
    type Item = (Vec<Step>, Vec<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(Reverse((_, index, cost))) = self.queue.pop().filter(|_| self.budget > 0) {
            let pair = self.pairs[index].0.clone();
            if !self.seen.insert(pair.clone()) {
                continue;
            }
            let has_parted = pair.owed == [None; 2] && (pair.has_read || self.fork.choices[0] != Choice::Read);
            if has_parted && pair.stacks[0] == pair.stacks[1] {
                let back = std::iter::successors(self.pairs[index].1, |&(from, _)| self.pairs[from].1);
                let mut steps: Vec<Step> = back.map(|each| each.1).collect();
                steps.reverse();
                return Some((steps, pair.stacks[0].iter().map(|&state| state as usize).collect()));
            }
            self.go_on(index, cost, &pair);
        }
        None
    }
}
