//! The simple k-look-ahead sets of section IV.
//!
//! They grow exponentially with k, so only the strings that two choices share are ever extended.
//! That also gives each string the least length that decides, as the paper suggests.

use super::characteristic::{Characteristic, State};
use crate::earley::{Chart, Column};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::sets::{Bits, Sets};
use std::collections::{BTreeMap, VecDeque};

/// This many shared strings are tried shortest first, to find a short one that ends the text.
const SHORTEST_FIRST: usize = 24;
const MOST_SHARED: usize = 2000;
const MOST_WORK: usize = 5_000_000;
/// The limit when a search can change no table and no figure, but only the words of an explanation.
const MOST_IDLE_WORK: usize = 200_000;
const MOST_STRINGS: usize = 10_000;

/// What a parser may do in an inadequate state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    /// Read the next terminal.
    Read,
    /// Reduce by this production.
    Reduce(ProductionNumber),
}

/// What the terminal at some depth decides.
#[derive(Clone, Copy, Debug)]
pub(super) enum Case {
    Chosen(Choice),
    /// The index of the test of the terminal after it.
    Deeper(usize),
}

/// A test of one terminal of the look-ahead.
#[derive(Clone, Debug)]
pub struct Test {
    pub(super) depth: usize,
    pub(super) cases: Vec<(Symbol, Case)>,
    /// A choice that suits the terminals before it. If no case fits, the text is wrong, and this lets the parser
    /// continue to the place of the error.
    pub(super) otherwise: Choice,
}

/// How far an inadequate state must look.
#[derive(Clone, Debug)]
pub enum Need {
    /// Its simple 1-look-ahead sets are disjoint.
    One,
    /// Its longer look-ahead sets are disjoint. The first test is of the next terminal.
    More(Vec<Test>),
    /// Two choices share this string. If it ends in the pad, no k is enough. Otherwise the search reached a limit.
    Shared([Choice; 2], Vec<Symbol>),
}

impl Need {
    /// The least k that is enough.
    pub fn k(&self) -> Option<usize> {
        match self {
            Need::One => Some(1),
            Need::More(tests) => tests.iter().map(|test| test.depth + 1).max(),
            Need::Shared(..) => None,
        }
    }
}

/// What can come after a choice and some terminals. Reading follows the machine until that
/// reduces; from there on, what counts is all that can follow the production's left side.
#[derive(Clone, Copy)]
struct Probe {
    choice: Choice,
    state: Option<State>,
    column: Column,
}

pub(super) struct LookAheadSearch<'a> {
    grammar: &'a Grammar,
    machine: &'a Characteristic,
    chart: Chart<'a>,
    most_work: usize,
}

impl<'a> LookAheadSearch<'a> {
    pub(super) fn new(grammar: &'a Grammar, sets: &'a Sets, machine: &'a Characteristic) -> Self {
        LookAheadSearch { grammar, machine, chart: Chart::new(grammar, sets), most_work: MOST_WORK }
    }

    fn reads(&self, state: State) -> impl Iterator<Item = Symbol> + use<'a> {
        let grammar = self.grammar;
        self.machine.moves(state).iter().map(|each| each.0).filter(|&symbol| grammar.is_terminal(symbol))
    }

    fn probes(&mut self, state: State) -> Vec<Probe> {
        let mut probes = vec![Probe { choice: Choice::Read, state: Some(state), column: self.chart.after(None, []) }];
        for &number in &self.machine.set(state).reductions {
            probes.push(Probe {
                choice: Choice::Reduce(number),
                state: None,
                column: self.chart.after(None, [self.grammar[number].left]),
            });
        }
        probes.retain(|&probe| !self.next(probe).is_empty());
        probes
    }

    fn next(&self, probe: Probe) -> Vec<Symbol> {
        let mut terminals: Vec<_> =
            probe.state.into_iter().flat_map(|state| self.reads(state)).chain(self.chart.next(probe.column)).collect();
        terminals.sort();
        terminals.dedup();
        terminals
    }

    fn after(&mut self, probe: Probe, terminal: Symbol) -> Probe {
        let (grammar, machine) = (self.grammar, self.machine);
        let state = probe
            .state
            .and_then(|state| machine.moves(state).iter().find(|each| each.0 == terminal))
            .map(|each| each.1);
        let ended = state.iter().flat_map(|&state| &machine.set(state).reductions).map(|&number| grammar[number].left);
        Probe { state, column: self.chart.after(Some((probe.column, terminal)), ended), ..probe }
    }

    /// What each inadequate state needs. If the table will not look further in any case, then the first state that
    /// no k is found for has settled that the grammar is not SLR(k).
    pub(super) fn needs(mut self, follow: &[Bits], most_k: usize, may_look_further: bool) -> BTreeMap<State, Need> {
        let mut needs = BTreeMap::new();
        for state in self.machine.inadequate() {
            let need = self.need(state, follow, most_k);
            if need.k().is_none() && !may_look_further {
                self.most_work = MOST_IDLE_WORK;
            }
            needs.insert(state, need);
        }
        needs
    }

    /// Two choices of a state whose simple 1-look-ahead sets share a terminal, and that terminal.
    fn clash(&self, state: State, follow: &[Bits]) -> Option<([Choice; 2], Symbol)> {
        let reductions = &self.machine.set(state).reductions;
        let set = |number: ProductionNumber| &follow[self.grammar[number].left.index()];
        let mut taken: Bits = self.reads(state).map(Symbol::index).collect();
        for (index, &number) in reductions.iter().enumerate() {
            if let Some(shared) = taken.intersection(set(number)).next() {
                let earlier = reductions[..index].iter().find(|&&earlier| set(earlier).contains(shared));
                let first = earlier.map_or(Choice::Read, |&earlier| Choice::Reduce(earlier));
                return Some(([first, Choice::Reduce(number)], Symbol::new(shared)));
            }
            taken.union_with(set(number));
        }
        None
    }

    fn need(&mut self, state: State, follow: &[Bits], most_k: usize) -> Need {
        let Some((choices, terminal)) = self.clash(state, follow) else { return Need::One };
        if self.chart.work > self.most_work {
            return Need::Shared(choices, vec![terminal]);
        }
        let mut tests: Vec<Option<Test>> = vec![None];
        let mut queue = VecDeque::from([(0, Vec::new(), self.probes(state))]);
        let mut tried = 0;
        while let Some((index, string, mut probes)) =
            if tried < SHORTEST_FIRST { queue.pop_front() } else { queue.pop_back() }
        {
            tried += 1;
            if let Some(&last) = string.last() {
                if string.len() >= most_k || tried > MOST_SHARED || self.chart.work > self.most_work {
                    return Need::Shared([probes[0].choice, probes[1].choice], string);
                }
                probes.iter_mut().for_each(|probe| *probe = self.after(*probe, last));
            }
            let mut by_terminal: BTreeMap<Symbol, Vec<Probe>> = BTreeMap::new();
            for &probe in &probes {
                self.next(probe).into_iter().for_each(|terminal| by_terminal.entry(terminal).or_default().push(probe));
            }
            let mut test = Test { depth: string.len(), cases: Vec::new(), otherwise: probes[0].choice };
            for (terminal, suited) in by_terminal {
                let longer = || [&string[..], &[terminal]].concat();
                test.cases.push(match suited[..] {
                    [only] => (terminal, Case::Chosen(only.choice)),
                    [one, other, ..] if terminal == Symbol::END => {
                        return Need::Shared([one.choice, other.choice], longer());
                    }
                    _ => {
                        queue.push_back((tests.len(), longer(), suited));
                        tests.push(None);
                        (terminal, Case::Deeper(tests.len() - 1))
                    }
                });
            }
            tests[index] = Some(test);
        }
        Need::More(tests.into_iter().flatten().collect())
    }

    pub(super) fn strings(&mut self, state: State, k: usize) -> Option<Vec<(Choice, Vec<Vec<Symbol>>)>> {
        let mut sets = Vec::new();
        for probe in self.probes(state) {
            let (mut strings, mut stack) = (Vec::new(), vec![(probe, Vec::new())]);
            while let Some((probe, string)) = stack.pop() {
                let probe = match string.last() {
                    _ if strings.len() > MOST_STRINGS => return None,
                    Some(&last) if last == Symbol::END || string.len() >= k => {
                        strings.push(string);
                        continue;
                    }
                    Some(&last) => self.after(probe, last),
                    None => probe,
                };
                stack.extend(
                    self.next(probe).into_iter().rev().map(|terminal| (probe, [&string[..], &[terminal]].concat())),
                );
            }
            sets.push((probe.choice, strings));
        }
        Some(sets)
    }
}
