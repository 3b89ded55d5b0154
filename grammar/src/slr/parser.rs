//! States with the terminals on which each reduces, however those were found.

use super::characteristic::{Characteristic, State};
use super::look_ahead::{Need, Test};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::sets::Bits;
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
    /// Whether there are no conflicts.
    pub fn is_none(self) -> bool {
        self == Counts::default()
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} shift/reduce, {} reduce/reduce", self.shift_reduce, self.reduce_reduce)
    }
}

#[derive(Clone, Default)]
pub(super) struct Node {
    /// The state of the characteristic machine that it is, or was split from.
    pub(super) core: State,
    pub(super) moves: Vec<(Symbol, usize)>,
    pub(super) reductions: Vec<(ProductionNumber, Bits)>,
    /// Tests of longer look-ahead. If there are any, they are used instead of the reductions' sets.
    pub(super) tests: Vec<Test>,
    /// The terminals that `%nonassoc` makes errors here.
    pub(super) forbidden: Vec<Symbol>,
    /// The reduction that it takes even if the text that is next is no terminal.
    pub(super) default: Option<ProductionNumber>,
    pub(super) arrival: Option<(usize, Symbol)>,
}

impl Node {
    pub(super) fn unsplit(machine: &Characteristic, core: State, reductions: Vec<(ProductionNumber, Bits)>) -> Node {
        let moves = machine.moves(core).iter().map(|&(symbol, state)| (symbol, state.index())).collect();
        let arrival = machine.set(core).arrival.map(|(state, symbol)| (state.index(), symbol));
        Node { core, moves, reductions, arrival, ..Node::default() }
    }

    /// The first production that it reduces by when this terminal is next.
    pub(super) fn reduction_on(&self, next: Symbol) -> Option<ProductionNumber> {
        self.reductions.iter().find(|each| each.1.contains(next.index())).map(|each| each.0)
    }

    pub(super) fn counts(&self) -> Counts {
        if !self.tests.is_empty() || self.reductions.is_empty() {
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
}
