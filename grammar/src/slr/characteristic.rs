//! The characteristic finite-state machine of section III, which today is called the LR(0) automaton.
//!
//! DeRemer's configuration is today's item, his basis is the kernel, and to read is to shift.

use crate::automaton::TooLarge;
use crate::grammar::{Grammar, ProductionNumber, Symbol, index_type};
use rustc_hash::FxHashMap;

pub(super) const MOST_STATES: usize = 20_000;
const MOST_ITEMS: usize = 2_000_000;

index_type! {
    /// A configuration set's number, in order of discovery.
    pub State
}

/// A production with a dot in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Item {
    pub(super) production: ProductionNumber,
    pub(super) dot: usize,
}

impl Item {
    pub(super) fn next(self, grammar: &Grammar) -> Option<Symbol> {
        grammar[self.production].right.get(self.dot).copied()
    }

    pub(super) fn advanced(self) -> Item {
        Item { dot: self.dot + 1, ..self }
    }
}

#[derive(Default)]
pub(super) struct ConfigurationSet {
    /// The basis, sorted, and then the closure.
    pub(super) items: Vec<Item>,
    pub(super) basis: usize,
    /// In order of first appearance after a dot.
    pub(super) moves: Vec<(Symbol, State)>,
    pub(super) reductions: Vec<ProductionNumber>,
    /// The state and the symbol that first led here.
    pub(super) arrival: Option<(State, Symbol)>,
}

/// The configuration sets that are not empty. The first is before the left pad.
pub struct Characteristic(pub(super) Vec<ConfigurationSet>);

impl Characteristic {
    pub(super) fn of(grammar: &Grammar) -> Result<Characteristic, TooLarge> {
        let first = vec![Item { production: ProductionNumber::GOAL, dot: 0 }];
        let mut sets = vec![ConfigurationSet { items: first, basis: 1, ..ConfigurationSet::default() }];
        let (mut known, mut done, mut size) = (FxHashMap::default(), 0, 0);
        while let Some(set) = sets.get_mut(done) {
            let (mut bases, mut places): (Vec<(Symbol, Vec<Item>)>, _) = (Vec::new(), FxHashMap::default());
            let mut index = 0;
            while let Some(&item) = set.items.get(index) {
                index += 1;
                let Some(symbol) = item.next(grammar) else {
                    set.reductions.push(item.production);
                    continue;
                };
                let place = *places.entry(symbol).or_insert_with(|| {
                    set.items.extend(grammar.rule(symbol).iter().map(|&production| Item { production, dot: 0 }));
                    bases.push((symbol, Vec::new()));
                    bases.len() - 1
                });
                bases[place].1.push(item.advanced());
            }
            size += set.items.len();
            for (symbol, mut basis) in bases {
                basis.sort();
                let target = *known.entry(basis).or_insert_with_key(|basis: &Vec<Item>| {
                    let arrival = Some((State::new(done), symbol));
                    sets.push(ConfigurationSet {
                        items: basis.clone(),
                        basis: basis.len(),
                        arrival,
                        ..ConfigurationSet::default()
                    });
                    State::new(sets.len() - 1)
                });
                sets[done].moves.push((symbol, target));
            }
            done += 1;
            if sets.len() > MOST_STATES || size > MOST_ITEMS {
                return Err(TooLarge);
            }
        }
        Ok(Characteristic(sets))
    }

    pub(super) fn set(&self, state: State) -> &ConfigurationSet {
        &self.0[state.index()]
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Every state. DeRemer counts one more than Bison, which has none before the left pad.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State> + use<> {
        (0..self.0.len()).map(State::new)
    }

    /// A state's transitions.
    pub fn moves(&self, state: State) -> &[(Symbol, State)] {
        &self.set(state).moves
    }

    /// The configurations that say what a state is: its basis, and any empty production.
    pub fn basis(&self, grammar: &Grammar, state: State) -> Vec<String> {
        let set = self.set(state);
        let shown =
            set.items.iter().enumerate().filter(|(index, item)| *index < set.basis || item.next(grammar).is_none());
        shown.map(|(_, item)| grammar.show_with_dot(item.production, Some(item.dot))).collect()
    }

    /// The inadequate states: those that could reduce and also read, or reduce in two ways.
    pub(super) fn inadequate(&self) -> impl Iterator<Item = State> {
        self.states().filter(|&state| self.set(state).reductions.len() + usize::from(!self.moves(state).is_empty()) > 1)
    }
}
