//! One sentence that has two parse trees, which proves that a grammar is ambiguous.
//!
//! No method can decide that for every grammar. This one looks from the LALR(1) conflicts, much as Isradisaikul and
//! Myers (2015) do, for a bounded number of steps.

mod search;

use super::characteristic::State;
use super::{Analysis, explain};
use crate::examples::{Event, Examples};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::outcome::{Outcome, OutcomeBuilder, Verdict};
use crate::scanner::Token;
use crate::sets::Sets;
use rustc_hash::FxHashSet;
use search::{Fork, Search, Step, Ways};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Many conflicts are tried for a few steps each, and then a few for many.
const ROUNDS: [(usize, usize); 3] = [(200, 600), (20, 8000), (3, 60_000)];
/// The most meetings from one conflict that are tried for a sentence that can be shown.
const MOST_MEETINGS: usize = 10;
/// A meeting that has more states below it than this would need a sentence too long to explain anything.
const DEEPEST_CONTEXT: usize = 100;

/// A sentence with two parses.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    /// As it would be typed.
    pub sentence: String,
    /// Each has a tree of the whole sentence, and its reductions.
    pub parses: [Outcome; 2],
}

impl Analysis {
    /// A short sentence that has two parses, if the search finds one. It starts only from the conflicts that declared
    /// precedences leave. To find none proves nothing.
    pub fn ambiguity(&self, grammar: &Grammar) -> Option<Ambiguity> {
        if self.kind.is_some() || self.remaining.is_none() {
            return None;
        }
        let (sets, parser) = (Sets::of(grammar), &self.with_precedences);
        let examples = Examples::new(grammar, &sets);
        let ways = Ways::new(grammar, parser, &examples);
        // Where longer look-ahead decides, there is only one parse.
        let is_open = |&state: &usize| self.needs.get(&parser.0[state].core).is_none_or(|need| need.k().is_none());
        let mut states: Vec<_> = parser.conflicted().filter(is_open).filter(|&it| ways.nearest[it].is_some()).collect();
        states.sort_by_key(|&state| ways.nearest[state]);
        let forks_of = |state| {
            let pairs = explain::conflicting_pairs(parser, state).into_iter();
            pairs.map(move |(choices, terminals)| Fork { state, choices, terminals })
        };
        let forks: Vec<Fork> = states.into_iter().flat_map(forks_of).take(ROUNDS[0].0).collect();
        ROUNDS.into_iter().find_map(|(count, budget)| {
            let found = forks.iter().take(count).filter_map(|fork| {
                Search::new(&ways, fork, budget).take(MOST_MEETINGS).find_map(|(steps, stack)| {
                    let moves = self.moves(grammar, &examples, &ways, fork, &steps, &stack)?;
                    Ambiguity::of(grammar, &examples, &moves)
                })
            });
            found.min_by_key(|ambiguity| ambiguity.parses[0].tree.iter().filter(|node| node.text.is_some()).count())
        })
    }

    /// All that each parser does, from the start of the text to its end.
    fn moves(
        &self,
        grammar: &Grammar,
        examples: &Examples<'_>,
        ways: &Ways<'_>,
        fork: &Fork,
        steps: &[Step],
        stack: &[usize],
    ) -> Option<[Vec<Event>; 2]> {
        let before = |&state: &usize| Some(ways.nearest[state]?.1).filter(|_| state != 0);
        let mut lowest: Vec<usize> = std::iter::successors(before(&stack[0]), before).collect();
        if lowest.len() > DEEPEST_CONTEXT {
            return None;
        }
        lowest.reverse();
        let below =
            steps.iter().rev().filter_map(|step| if let Step::Below(state) = step { Some(state) } else { None });
        let to_fork = lowest.iter().chain(below).chain([&fork.state]);
        let beginning: Vec<Event> = to_fork.map(|&state| Event::Read(ways.symbol_before(state))).collect();
        let ending = self.ending(grammar, examples, &[&lowest, stack].concat())?;
        Some([0, 1].map(|side| {
            let own = steps.iter().filter_map(|step| match *step {
                Step::Read(symbol) => Some(Event::Read(symbol)),
                Step::Reduce(whose, number) if whose == side => Some(Event::Reduce(number)),
                Step::Reduce(..) | Step::Below(_) => None,
            });
            beginning.iter().copied().chain(own).chain(ending.iter().copied()).collect()
        }))
    }

    /// The shortest way from a stack to the end of a sentence: finish an item of the top state, again and again.
    fn ending(&self, grammar: &Grammar, examples: &Examples<'_>, stack: &[usize]) -> Option<Vec<Event>> {
        let mut queue = BinaryHeap::from([Reverse((0, stack.len() - 1, State::new(*stack.last()?), Vec::new()))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((length, depth, state, events))) = queue.pop() {
            let set = self.machine.set(state);
            for item in set.items[..set.basis].iter().filter(|_| !seen.contains(&(depth, state))) {
                if item.production == ProductionNumber::GOAL && item.dot > 1 {
                    return Some(events);
                }
                let production = &grammar[item.production];
                let (rest, below) = (&production.right[item.dot..], depth - item.dot);
                let moves = self.machine.moves(State::new(stack[below]));
                let Some(&(_, target)) = moves.iter().find(|each| each.0 == production.left) else { continue };
                let finish = rest.iter().copied().map(Event::Read).chain([Event::Reduce(item.production)]);
                let events = events.iter().copied().chain(finish).collect();
                queue.push(Reverse((length + examples.length(rest), below + 1, target, events)));
            }
            seen.insert((depth, state));
        }
        None
    }
}

impl Ambiguity {
    /// Builds both trees, and checks them against the grammar. So a fault in the search can never make a false claim.
    fn of(grammar: &Grammar, examples: &Examples<'_>, moves: &[Vec<Event>; 2]) -> Option<Ambiguity> {
        let [one, other] = moves.each_ref().map(|moves| parse(grammar, examples, &examples.in_terminals(moves)?));
        let ((sentence, terminals, one), (_, same_terminals, other)) = (one?, other?);
        (terminals == same_terminals && one != other).then_some(Ambiguity { sentence, parses: [one, other] })
    }
}

/// The text, the terminals and the outcome of these moves, if they are a parse of a sentence that can be typed.
fn parse(grammar: &Grammar, examples: &Examples<'_>, events: &[Event]) -> Option<(String, Vec<Symbol>, Outcome)> {
    let (mut text, mut terminals, mut stack, mut record) = (String::new(), vec![], vec![], OutcomeBuilder::default());
    for &event in events {
        match event {
            Event::Read(Symbol::END) => {}
            Event::Read(symbol) if Some(symbol) == grammar.error_token() => return None,
            Event::Read(symbol) => {
                terminals.push(symbol);
                stack.push(symbol);
                let word = examples.text_of(&[symbol]);
                text += if text.is_empty() { "" } else { " " };
                record.leaf(&Token { symbol: Some(symbol), span: text.len()..text.len() + word.len() });
                text += &word;
            }
            Event::Reduce(number) => {
                let kept = stack.strip_suffix(&grammar[number].right[..])?.len();
                stack.splice(kept.., [grammar[number].left]);
                record.reduce(grammar, number);
            }
        }
    }
    let mut outcome = (stack == [grammar.start()]).then(|| record.end(Verdict::Accepted))?;
    // Two parses that differ only in EBNF's helpers would look the same.
    outcome.tree = grammar.without_helpers(outcome.tree);
    outcome.reductions = outcome.reductions.iter().filter_map(|&number| grammar.as_written(number)).collect();
    Some((text, terminals, outcome))
}
