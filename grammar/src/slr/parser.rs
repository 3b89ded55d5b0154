//! States with the terminals on which each reduces, however those were found.

use super::characteristic::{Characteristic, State};
use super::look_ahead::{Need, Test};
use crate::grammar::{Associativity, Grammar, ProductionNumber, Symbol};
use crate::sets::Bits;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;

/// Conflicts, counted as Bison counts them: by state and terminal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Between reading and reducing.
    pub shift_reduce: usize,
    /// Between reductions.
    pub reduce_reduce: usize,
}

impl Counts {
    pub(super) fn is_none(self) -> bool {
        self == Counts::default()
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} shift/reduce, {} reduce/reduce", self.shift_reduce, self.reduce_reduce)
    }
}

#[derive(Clone)]
pub(super) struct Node {
    /// The state of the characteristic machine that it is, or was split from.
    pub(super) core: State,
    pub(super) moves: Vec<(Symbol, usize)>,
    pub(super) reductions: Vec<(ProductionNumber, Bits)>,
    /// Tests of longer look-ahead. If there are any, they are used instead of the reductions' sets.
    pub(super) tests: Vec<Test>,
    pub(super) arrival: Option<(usize, Symbol)>,
}

impl Node {
    pub(super) fn unsplit(machine: &Characteristic, core: State, reductions: Vec<(ProductionNumber, Bits)>) -> Node {
        let moves = machine.moves(core).iter().map(|&(symbol, state)| (symbol, state.index())).collect();
        let arrival = machine.set(core).arrival.map(|(state, symbol)| (state.index(), symbol));
        Node { core, moves, reductions, tests: Vec::new(), arrival }
    }

    pub(super) fn counts(&self) -> Counts {
        if !self.tests.is_empty() {
            return Counts::default();
        }
        let mut any = Bits::new();
        self.reductions.iter().for_each(|(_, set)| any.union_with(set));
        Counts {
            shift_reduce: self.moves.iter().filter(|each| any.contains(each.0.index())).count(),
            reduce_reduce: self.reductions.iter().map(|(_, set)| set.count_ones(..)).sum::<usize>()
                - any.count_ones(..),
        }
    }
}

#[derive(Clone)]
pub(super) struct Parser(pub(super) Vec<Node>);

impl Parser {
    /// The SLR(1) parser. It reduces to a nonterminal A when the next terminal is in F(A).
    pub(super) fn simple(grammar: &Grammar, machine: &Characteristic, follow: &[Bits]) -> Parser {
        let set = |&number: &ProductionNumber| (number, follow[grammar[number].left.index()].clone());
        Parser(
            machine
                .states()
                .map(|state| Node::unsplit(machine, state, machine.set(state).reductions.iter().map(set).collect()))
                .collect(),
        )
    }

    pub(super) fn counts(&self) -> Counts {
        self.0.iter().map(Node::counts).fold(Counts::default(), |sum, each| Counts {
            shift_reduce: sum.shift_reduce + each.shift_reduce,
            reduce_reduce: sum.reduce_reduce + each.reduce_reduce,
        })
    }

    /// Gives longer look-ahead to each state that still has a conflict, where that resolves it. Returns the longest
    /// look-ahead used.
    pub(super) fn look_further(&mut self, needs: &BTreeMap<State, Need>) -> usize {
        let mut furthest = 0;
        for node in self.0.iter_mut().filter(|node| !node.counts().is_none()) {
            if let Some(need @ Need::More(tests)) = needs.get(&node.core) {
                node.tests.clone_from(tests);
                furthest = need.k().unwrap_or(0).max(furthest);
            }
        }
        furthest
    }

    /// Applies declared precedences as yacc does, and says whether they resolved any conflict.
    pub(super) fn resolve_by_precedence(&mut self, grammar: &Grammar) -> bool {
        let mut has_resolved = false;
        for Node { moves, reductions, .. } in &mut self.0 {
            for (number, set) in reductions {
                let Some(precedence) = grammar[*number].precedence else { continue };
                moves.retain(|&(symbol, _)| {
                    let Some(next) = grammar.entry(symbol).precedence.filter(|_| set.contains(symbol.index())) else {
                        return true;
                    };
                    let (reads, reduces) = match (next.level.cmp(&precedence.level), next.associativity) {
                        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => (true, false),
                        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => (false, true),
                        (Ordering::Equal, Associativity::NonAssociative) => (false, false),
                        (Ordering::Equal, Associativity::Unspecified) => return true,
                    };
                    has_resolved = true;
                    set.set(symbol.index(), reduces);
                    reads
                });
            }
        }
        has_resolved
    }
}
