//! The look-ahead sets that belong to each left context: merged for LALR(1), or kept apart for LR(1).

use super::characteristic::{Characteristic, ConfigurationSet, Item, MOST_STATES, State};
use super::parser::{Node, Parser};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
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

/// The flow of look-ahead sets through every state of one machine.
pub(super) struct Contexts {
    flows: Vec<Flow>,
    empty: Bits,
}

/// Where each nonterminal of a state's closure is among the state's sources.
fn places(grammar: &Grammar, set: &ConfigurationSet) -> FxHashMap<Symbol, usize> {
    set.moves.iter().map(|each| each.0).filter(|&symbol| !grammar.is_terminal(symbol)).zip(set.basis..).collect()
}

impl Flow {
    fn of(grammar: &Grammar, sets: &Sets, machine: &Characteristic, state: State) -> Flow {
        let (set, terminals) = (machine.set(state), grammar.terminal_count);
        let places = places(grammar, set);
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

impl Contexts {
    pub(super) fn new(grammar: &Grammar, sets: &Sets, machine: &Characteristic) -> Self {
        let flows = machine.states().map(|state| Flow::of(grammar, sets, machine, state)).collect();
        Contexts { flows, empty: Bits::with_capacity(grammar.terminal_count) }
    }

    /// For each state, the LALR(1) look-ahead set of each item of its basis.
    fn bases(&self, machine: &Characteristic) -> Vec<Vec<Bits>> {
        let mut bases: Vec<Vec<Bits>> = machine.0.iter().map(|set| vec![self.empty.clone(); set.basis]).collect();
        let (mut queue, mut is_queued) = (machine.states().collect::<VecDeque<_>>(), vec![true; bases.len()]);
        while let Some(state) = queue.pop_front() {
            is_queued[state.index()] = false;
            let flow = &self.flows[state.index()];
            let sets = flow.sets(&bases[state.index()]);
            for (&(_, target), sources) in machine.moves(state).iter().zip(&flow.moves) {
                for (set, &source) in bases[target.index()].iter_mut().zip(sources) {
                    if !sets[source].is_subset(set) {
                        set.union_with(&sets[source]);
                        queue.extend((!std::mem::replace(&mut is_queued[target.index()], true)).then_some(target));
                    }
                }
            }
        }
        bases
    }

    /// For each state, the LALR(1) look-ahead set of each of its items.
    pub(super) fn of_items(&self, grammar: &Grammar, machine: &Characteristic) -> Vec<Vec<Bits>> {
        let of_state = |((set, flow), basis): ((&ConfigurationSet, &Flow), Vec<Bits>)| {
            let (sets, places) = (flow.sets(&basis), places(grammar, set));
            let closure = set.items[set.basis..].iter().map(|item| &sets[places[&grammar[item.production].left]]);
            basis.iter().chain(closure).cloned().collect()
        };
        machine.0.iter().zip(&self.flows).zip(self.bases(machine)).map(of_state).collect()
    }

    /// The LALR(1) parser.
    pub(super) fn merged(&self, machine: &Characteristic) -> Parser {
        let bases = self.bases(machine);
        let node = |(state, flow): (State, &Flow)| {
            Node::unsplit(machine, state, flow.reductions(&flow.sets(&bases[state.index()])))
        };
        Parser(machine.states().zip(&self.flows).map(node).collect())
    }

    /// Knuth's LR(1) parser, unless it has too many states.
    pub(super) fn split(&self, machine: &Characteristic) -> Option<Parser> {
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
            for (&(symbol, target), sources) in machine.moves(core).iter().zip(&flow.moves) {
                let fresh = known.len() + 1;
                let basis: Vec<usize> = sources.iter().map(|&source| sets[source]).collect();
                let index = *known.entry((target, basis)).or_insert_with_key(|(_, basis)| {
                    queue.push_back((target, basis.clone(), Some((nodes.len(), symbol))));
                    fresh
                });
                moves.push((symbol, index));
            }
            moves_made += moves.len();
            nodes.push(Node { core, moves, reductions, arrival, ..Node::default() });
            if known.len() >= MOST_STATES || moves_made > MOST_MOVES {
                return None;
            }
        }
        Some(Parser(nodes))
    }
}
