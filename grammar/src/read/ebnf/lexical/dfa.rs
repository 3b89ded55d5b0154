//! One automaton for several regular expressions, which shows what texts they share and what texts they do not.

use super::regex::Regex;
use crate::automaton::equivalence_classes;
use crate::read::ebnf::char_set::CharSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

const MOST_STATES: usize = 10_000;
const MOST_WORK: usize = 20_000_000;

pub(super) struct State {
    /// The expressions, by index, that match a text which ends here.
    pub(super) matched: Vec<usize>,
    edges: BTreeMap<usize, CharSet>,
}

impl State {
    /// Its edges, when each state is replaced by the one that `alike` gives.
    fn edges_to(&self, alike: &[usize]) -> BTreeMap<usize, CharSet> {
        let mut edges: BTreeMap<usize, CharSet> = BTreeMap::new();
        for (&to, set) in &self.edges {
            let known = edges.entry(alike[to]).or_default();
            *known = known.union(set);
        }
        edges
    }
}

/// It begins at state 0.
pub(super) struct Dfa(pub(super) Vec<State>);

/// For each state, its edges. One with no characters reads nothing. State `i` ends expression `i`.
struct Nfa<'a>(Vec<Vec<(Option<&'a CharSet>, usize)>>);

impl<'a> Nfa<'a> {
    /// Adds a state from which `regex` leads to `to`.
    fn add(&mut self, regex: &'a Regex, to: usize) -> usize {
        let from = self.0.len();
        self.0.push(Vec::new());
        self.0[from] = match regex {
            Regex::Set(set) => vec![(Some(set), to)],
            Regex::Sequence(parts) => vec![(None, parts.iter().rfold(to, |next, part| self.add(part, next)))],
            Regex::Choice(parts) => parts.iter().map(|part| (None, self.add(part, to))).collect(),
            Regex::Star(inner) => vec![(None, self.add(inner, from)), (None, to)],
        };
        from
    }

    /// The states that are reached without reading, less those that have only such edges.
    fn closure(&self, mut waiting: Vec<usize>, work: &mut usize) -> Vec<usize> {
        let mut seen = FxHashSet::default();
        while let Some(state) = waiting.pop() {
            if seen.insert(state) {
                waiting.extend(self.0[state].iter().filter(|edge| edge.0.is_none()).map(|edge| edge.1));
            }
        }
        *work += seen.len();
        let mut states: Vec<usize> =
            seen.into_iter().filter(|&state| self.0[state].iter().all(|edge| edge.0.is_some())).collect();
        states.sort_unstable();
        states
    }
}

impl Dfa {
    /// Gives nothing if it would be too large.
    pub(super) fn of(regexes: &[&Regex]) -> Option<Dfa> {
        let (mut nfa, mut work) = (Nfa(vec![Vec::new(); regexes.len()]), 0);
        let entries = regexes.iter().enumerate().map(|(index, regex)| nfa.add(regex, index)).collect();
        let mut subsets = vec![nfa.closure(entries, &mut work)];
        let (mut known, mut states) = (FxHashMap::from_iter([(subsets[0].clone(), 0)]), Vec::new());
        while let Some(subset) = subsets.get(states.len()).cloned() {
            let moves: Vec<(&CharSet, usize)> =
                subset.iter().flat_map(|&state| &nfa.0[state]).filter_map(|&(set, to)| Some((set?, to))).collect();
            let mut boundaries: Vec<u32> = moves.iter().flat_map(|each| each.0.boundaries()).copied().collect();
            boundaries.sort_unstable();
            boundaries.dedup();
            work += boundaries.len() * moves.len();
            let mut edges: BTreeMap<usize, CharSet> = BTreeMap::new();
            for pair in boundaries.windows(2) {
                if subsets.len() > MOST_STATES || work > MOST_WORK {
                    return None;
                }
                let targets: Vec<usize> =
                    moves.iter().filter(|each| each.0.has_code(pair[0])).map(|each| each.1).collect();
                let characters = CharSet::codes(pair[0], pair[1]);
                if !targets.is_empty() && !characters.is_empty() {
                    let to = *known.entry(nfa.closure(targets, &mut work)).or_insert_with_key(|subset| {
                        subsets.push(subset.clone());
                        subsets.len() - 1
                    });
                    edges.entry(to).and_modify(|set| *set = set.union(&characters)).or_insert(characters);
                }
            }
            states.push(State {
                matched: subset.into_iter().take_while(|&state| state < regexes.len()).collect(),
                edges,
            });
        }
        Some(Dfa(states))
    }

    /// An expression for the texts that just these expressions match, made by taking the states away one by one.
    pub(super) fn regex(&self, matched: &[usize]) -> Option<Regex> {
        let (entry, exit) = (self.0.len(), self.0.len() + 1);
        // Equivalent states are merged first, since each state more can double the length of the expression.
        let alike =
            equivalence_classes(entry, |each, alike| (self.0[each].matched == matched, self.0[each].edges_to(alike)));
        let leaving = |(index, state): (usize, &State)| {
            let edges = state.edges_to(&alike).into_iter().map(|(to, set)| (to, Regex::Set(set)));
            edges
                .chain((state.matched == matched).then_some((exit, Regex::EMPTY)))
                .filter(|_| alike[index] == index)
                .collect()
        };
        let mut edges: Vec<BTreeMap<usize, Regex>> = self.0.iter().enumerate().map(leaving).collect();
        edges.push(BTreeMap::from([(0, Regex::EMPTY)]));
        let mut work = 0;
        for state in (0..entry).rev() {
            let mut onward = std::mem::take(&mut edges[state]);
            let round = onward.remove(&state).map_or(Regex::EMPTY, Regex::star);
            for from in &mut edges {
                let Some(into) = from.remove(&state) else { continue };
                work = Some(work + 100 * onward.len()).filter(|&work| work < MOST_WORK)?;
                for (&to, out) in &onward {
                    let through = Regex::sequence([into.clone(), round.clone(), out.clone()]);
                    let both = Regex::choice(from.remove(&to).into_iter().chain([through]));
                    from.insert(to, both.within_limits()?);
                }
            }
        }
        Some(edges[entry].remove(&exit).unwrap_or_else(Regex::nothing))
    }
}
