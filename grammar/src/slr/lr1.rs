//! The look-ahead sets that belong to each left context: merged for LALR(1), or kept apart for LR(1).

use super::characteristic::{Characteristic, Item, MOST_STATES, State};
use super::parser::{Node, Parser};
use crate::grammar::{Grammar, ProductionNumber};
use crate::sets::{Bits, Sets, members, propagate};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// How the look-ahead sets of one state's items come from those of its basis.
struct Flow {
    /// First one for each item of the basis, then one for each nonterminal of the closure: the
    /// terminals that it always has, and the items of the basis whose sets it also has.
    sources: Vec<(Bits, Vec<usize>)>,
    /// For each transition, the source of each item of its target's basis.
    moves: Vec<Vec<usize>>,
    reductions: Vec<(ProductionNumber, usize)>,
}

pub(super) struct Contexts<'a> {
    machine: &'a Characteristic,
    flows: Vec<Flow>,
    empty: Bits,
}

impl Flow {
    fn of(grammar: &Grammar, sets: &Sets, machine: &Characteristic, state: State) -> Flow {
        let (set, terminals) = (machine.set(state), grammar.terminal_count);
        let nonterminals = set.moves.iter().map(|each| each.0).filter(|&symbol| !grammar.is_terminal(symbol));
        let places: FxHashMap<_, usize> = nonterminals.zip(set.basis..).collect();
        let source =
            |index: usize, item: Item| if index < set.basis { index } else { places[&grammar[item.production].left] };

        // A bit past the terminals stands for the set of an item of the basis.
        let mut marks = vec![Bits::with_capacity(terminals + set.basis); set.basis + places.len()];
        (0..set.basis).for_each(|index| marks[index].insert(terminals + index));
        let (mut flows, mut advanced, mut reductions) = (Vec::new(), FxHashMap::default(), Vec::new());
        for (index, &item) in set.items.iter().enumerate() {
            let Some(symbol) = item.next(grammar) else {
                reductions.push((item.production, source(index, item)));
                continue;
            };
            advanced.insert(item.advanced(), source(index, item));
            if let Some(&place) = places.get(&symbol)
                && sets.add_first(&grammar[item.production].right[item.dot + 1..], &mut marks[place])
            {
                flows.push((source(index, item), place));
            }
        }
        propagate(&mut marks, flows);
        let split = |marks: Bits| {
            let mut always = Bits::with_capacity(terminals);
            always.extend(members(&marks).map(|each| each.index()).take_while(|&bit| bit < terminals));
            (always, marks.ones().filter_map(|bit| bit.checked_sub(terminals)).collect())
        };
        let basis =
            |state| machine.set(state).items[..machine.set(state).basis].iter().map(|item| advanced[item]).collect();
        Flow {
            sources: marks.into_iter().map(split).collect(),
            moves: set.moves.iter().map(|each| basis(each.1)).collect(),
            reductions,
        }
    }

    /// The set of each source.
    fn sets(&self, basis: &[Bits]) -> Vec<Bits> {
        let set = |(always, items): &(Bits, Vec<usize>)| {
            let mut set = always.clone();
            items.iter().for_each(|&item| set.union_with(&basis[item]));
            set
        };
        self.sources.iter().map(set).collect()
    }

    fn reductions(&self, sets: &[Bits]) -> Vec<(ProductionNumber, Bits)> {
        self.reductions.iter().map(|&(number, source)| (number, sets[source].clone())).collect()
    }
}

impl<'a> Contexts<'a> {
    pub(super) fn new(grammar: &Grammar, sets: &Sets, machine: &'a Characteristic) -> Self {
        let flows = machine.states().map(|state| Flow::of(grammar, sets, machine, state)).collect();
        Contexts { machine, flows, empty: Bits::with_capacity(grammar.terminal_count) }
    }

    /// The LALR(1) parser.
    pub(super) fn merged(&self) -> Parser {
        let mut bases: Vec<Vec<Bits>> = self.machine.0.iter().map(|set| vec![self.empty.clone(); set.basis]).collect();
        let (mut queue, mut is_queued) = (self.machine.states().collect::<VecDeque<_>>(), vec![true; bases.len()]);
        while let Some(state) = queue.pop_front() {
            is_queued[state.index()] = false;
            let flow = &self.flows[state.index()];
            let sets = flow.sets(&bases[state.index()]);
            for (&(_, target), sources) in self.machine.moves(state).iter().zip(&flow.moves) {
                for (set, &source) in bases[target.index()].iter_mut().zip(sources) {
                    if !sets[source].is_subset(set) {
                        set.union_with(&sets[source]);
                        queue.extend((!std::mem::replace(&mut is_queued[target.index()], true)).then_some(target));
                    }
                }
            }
        }
        let node = |(state, flow): (State, &Flow)| {
            Node::unsplit(self.machine, state, flow.reductions(&flow.sets(&bases[state.index()])))
        };
        Parser(self.machine.states().zip(&self.flows).map(node).collect())
    }

    /// Knuth's LR(1) parser, unless it has too many states.
    pub(super) fn split(&self) -> Option<Parser> {
        const MOST_MOVES: usize = 1_000_000;
        // Few sets differ, so a state is known by the numbers of its sets.
        let (mut distinct, mut numbers) = (vec![self.empty.clone()], FxHashMap::from_iter([(self.empty.clone(), 0)]));
        let mut queue = VecDeque::from([(State::new(0), vec![0], None)]);
        let (mut nodes, mut known, mut moves_made) = (Vec::new(), FxHashMap::default(), 0);
        while let Some((core, basis, arrival)) = queue.pop_front() {
            let flow = &self.flows[core.index()];
            let sets = flow.sets(&basis.iter().map(|&number: &usize| distinct[number].clone()).collect::<Vec<_>>());
            let reductions = flow.reductions(&sets);
            let number = |set: Bits| {
                *numbers.entry(set).or_insert_with_key(|set| {
                    distinct.push(set.clone());
                    distinct.len() - 1
                })
            };
            let sets: Vec<usize> = sets.into_iter().map(number).collect();
            let mut moves = Vec::new();
            for (&(symbol, target), sources) in self.machine.moves(core).iter().zip(&flow.moves) {
                let fresh = known.len() + 1;
                let basis: Vec<usize> = sources.iter().map(|&source| sets[source]).collect();
                let index = *known.entry((target, basis)).or_insert_with_key(|(_, basis)| {
                    queue.push_back((target, basis.clone(), Some((nodes.len(), symbol))));
                    fresh
                });
                moves.push((symbol, index));
            }
            moves_made += moves.len();
            nodes.push(Node { core, moves, reductions, tests: Vec::new(), arrival });
            if known.len() >= MOST_STATES || moves_made > MOST_MOVES {
                return None;
            }
        }
        Some(Parser(nodes))
    }
}
