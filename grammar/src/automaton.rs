//! Rules as finite automata, which is how both top-down methods begin.

use crate::grammar::{Grammar, ProductionNumber, Step, Symbol};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, VecDeque};
use std::hash::Hash;

pub(crate) const MOST_STATES: usize = 10_000;
const MOST_NFA_STATES: usize = 200_000;
const MOST_WORK: usize = 10_000_000;
const ENTRY: usize = 0;
const EXIT: usize = 1;

/// An automaton has passed a limit.
#[derive(Debug)]
pub(crate) struct TooLarge;

/// A step of a production, counting from 0.
pub(crate) type Place = (ProductionNumber, usize);

#[derive(Clone, Copy)]
struct NfaEdge {
    /// An edge with no step is an epsilon edge: it reads nothing.
    step: Option<(Step, Place)>,
    to: usize,
}

/// How to lay out a rule.
#[derive(Clone, Copy)]
pub(crate) struct Layout<'a> {
    /// Recursion at either end of a production becomes a loop.
    pub(crate) loops: bool,
    /// These nonterminals are replaced by their rules.
    pub(crate) inlines: &'a dyn Fn(Symbol) -> bool,
    /// The rules that, with this one, call each other only at the left.
    pub(crate) left_group: &'a dyn Fn(Symbol) -> Option<&'a [Symbol]>,
}

/// A nondeterministic automaton. A state may have several edges for one step, and edges that read nothing.
struct Nfa<'a> {
    grammar: &'a Grammar,
    layout: Layout<'a>,
    links: Vec<Vec<NfaEdge>>,
    /// Edges on a nonterminal, each to be replaced by a copy of its rule.
    waiting: Vec<(usize, Symbol, usize)>,
}

impl Nfa<'_> {
    fn add_state(&mut self) -> usize {
        self.links.push(Vec::new());
        self.links.len() - 1
    }

    fn add_epsilon(&mut self, from: usize, to: usize) {
        self.links[from].push(NfaEdge { step: None, to });
    }

    /// Lays out a copy of a rule that leads to `exit`, and gives its entry.
    fn add_rule(&mut self, rule: Symbol, exit: usize) -> usize {
        let (grammar, entry, alone) = (self.grammar, self.add_state(), [rule]);
        let group = (self.layout.left_group)(rule).unwrap_or(&alone);
        let productions =
            || group.iter().flat_map(|&member| grammar.rule(member)).map(|&number| (number, grammar.steps(number)));
        let loops = self.layout.loops;
        let member = |step: Option<&Step>| group.iter().position(|&member| loops && step == Some(&Step::Read(member)));
        // Without left recursion the copy ends at `exit` itself, so that a call at its end finds the copies that exist.
        let is_left_recursive = productions().any(|(_, steps)| member(steps.first()).is_some());
        let ends: Vec<usize> = group.iter().map(|_| if is_left_recursive { self.add_state() } else { exit }).collect();
        let end_of = |symbol| ends[group.iter().position(|&member| member == symbol).unwrap_or(0)];
        self.add_epsilon(end_of(rule), exit);
        for (number, steps) in productions() {
            let (mut places, mut from, mut to) = (0..steps.len(), entry, end_of(grammar[number].left));
            if let Some(first) = member(steps.first()) {
                (places.start, from) = (1, ends[first]);
            }
            if !places.is_empty() && group.len() == 1 && member(steps.last()).is_some() {
                (places.end, to) = (places.end - 1, entry);
            }
            if places.is_empty() {
                self.add_epsilon(from, to);
            }
            for place in places.clone() {
                let next = if place + 1 == places.end { to } else { self.add_state() };
                match steps[place] {
                    Step::Read(symbol) if !grammar.is_terminal(symbol) && (self.layout.inlines)(symbol) => {
                        self.waiting.push((from, symbol, next))
                    }
                    step => self.links[from].push(NfaEdge { step: Some((step, (number, place))), to: next }),
                }
                from = next;
            }
        }
        entry
    }

    /// The epsilon closure: the states that can be reached from these without reading. States that have only
    /// epsilon edges are left out, except the exit.
    fn closure(&self, mut stack: Vec<usize>, work: &mut usize) -> Vec<usize> {
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(nfa_state) = stack.pop() {
            if seen.insert(nfa_state) {
                *work += self.links[nfa_state].len() + 1;
                stack.extend(self.links[nfa_state].iter().filter(|link| link.step.is_none()).map(|link| link.to));
            }
        }
        let matters =
            |&nfa_state: &usize| nfa_state == EXIT || self.links[nfa_state].iter().any(|link| link.step.is_some());
        let mut nfa_states: Vec<usize> = seen.into_iter().filter(matters).collect();
        nfa_states.sort_unstable();
        nfa_states
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) step: Step,
    /// The earliest place in the grammar that this edge stands for.
    pub(crate) place: Place,
    pub(crate) to: usize,
}

#[derive(Default)]
pub(crate) struct DfaState {
    /// In the order written, and no two with one step.
    pub(crate) edges: Vec<Edge>,
    pub(crate) is_final: bool,
    /// The state and the step that first led here.
    arrival: Option<(usize, Step)>,
}

/// A deterministic automaton, which begins at state 0.
pub(crate) struct Dfa(pub(crate) Vec<DfaState>);

impl Dfa {
    /// Makes a rule's automaton by the subset construction. It adds to `work`, so that one limit covers all of a
    /// grammar's rules.
    pub(crate) fn of<'a>(
        grammar: &'a Grammar,
        rule: Symbol,
        layout: Layout<'a>,
        work: &mut usize,
    ) -> Result<Dfa, TooLarge> {
        let mut nfa = Nfa { grammar, layout, links: vec![Vec::new(); 2], waiting: vec![(ENTRY, rule, EXIT)] };
        let mut copies = FxHashMap::default();
        while let Some((from, symbol, to)) = nfa.waiting.pop() {
            let entry = *copies.entry((symbol, to)).or_insert_with(|| nfa.add_rule(symbol, to));
            nfa.add_epsilon(from, entry);
            *work += grammar.rule(symbol).len();
            if nfa.links.len() > MOST_NFA_STATES || *work > MOST_WORK {
                return Err(TooLarge);
            }
        }

        let first = nfa.closure(vec![ENTRY], work);
        let (mut dfa_states, mut known) = (vec![DfaState::default()], FxHashMap::from_iter([(first.clone(), 0)]));
        let mut queue = VecDeque::from([(0, first)]);
        while let Some((dfa_state, nfa_states)) = queue.pop_front() {
            let mut by_step: BTreeMap<Step, (Place, Vec<usize>)> = BTreeMap::new();
            for link in nfa_states.iter().flat_map(|&nfa_state| &nfa.links[nfa_state]) {
                if let Some((step, place)) = link.step {
                    let (earliest, targets) = by_step.entry(step).or_insert((place, Vec::new()));
                    *earliest = place.min(*earliest);
                    targets.push(link.to);
                }
            }
            let mut steps: Vec<_> = by_step.into_iter().collect();
            steps.sort_by_key(|(_, (place, _))| *place);
            dfa_states[dfa_state].is_final = nfa_states.contains(&EXIT);
            for (step, (place, targets)) in steps {
                let to = *known.entry(nfa.closure(targets, work)).or_insert_with_key(|nfa_states| {
                    queue.push_back((dfa_states.len(), nfa_states.clone()));
                    dfa_states.push(DfaState { arrival: Some((dfa_state, step)), ..DfaState::default() });
                    dfa_states.len() - 1
                });
                dfa_states[dfa_state].edges.push(Edge { step, place, to });
                if dfa_states.len() > MOST_STATES || *work > MOST_WORK {
                    return Err(TooLarge);
                }
            }
        }
        Ok(Dfa(dfa_states))
    }

    /// The fewest symbols that lead to a state.
    pub(crate) fn path_to(&self, dfa_state: usize) -> Vec<Symbol> {
        let arrivals = std::iter::successors(self.0[dfa_state].arrival, |&(from, _)| self.0[from].arrival);
        let mut path: Vec<_> =
            arrivals.filter_map(|(_, step)| if let Step::Read(symbol) = step { Some(symbol) } else { None }).collect();
        path.reverse();
        path
    }
}

/// Finds which of `count` things are equivalent, by partition refinement. For each thing, it returns the first
/// member of its class. `describe` gives all that distinguishes one thing, and uses the slice to find the present
/// class of each thing that it refers to.
pub(crate) fn equivalence_classes<D: Eq + Hash>(count: usize, describe: impl Fn(usize, &[usize]) -> D) -> Vec<usize> {
    let mut alike = vec![0; count];
    for _ in 0..=MOST_WORK / 4 / count.max(1) {
        let mut firsts = FxHashMap::default();
        let finer: Vec<usize> =
            (0..count).map(|each| *firsts.entry((alike[each], describe(each, &alike))).or_insert(each)).collect();
        if finer == std::mem::replace(&mut alike, finer.clone()) {
            return alike;
        }
    }
    (0..count).collect() // Merging only saves space, so it is not worth a long wait.
}
