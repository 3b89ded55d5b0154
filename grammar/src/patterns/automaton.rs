//! The deterministic automaton that finds a grammar's tokens, and the subset construction that makes it.

use super::nfa::{Nfa, Step};
use crate::automaton::equivalence_classes;
use crate::grammar::{Symbol, index_type};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

const MOST_STATES: usize = 10_000;
/// How many nodes the construction may visit.
const MOST_WORK: usize = 30_000_000;
/// A machine's text ends at either of these, so no token has them.
const TERMINATORS: [u8; 2] = *b"\0\r";

pub(super) fn too_large() -> String {
    format!(
        "the scanner for these tokens would exceed the limit of {MOST_STATES} states, or take too long to make; a large \
         count such as `{{50}}` is the usual cause"
    )
}

index_type! {
    /// A state of the automaton.
    pub ScanState
}

impl ScanState {
    /// The state in which nothing has been read.
    pub const START: ScanState = ScanState::new(0);
}

/// What a text is, if it is a whole token or comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Match {
    /// This terminal, as one of its literals.
    Literal(Symbol),
    /// This terminal, by a pattern or a built-in class. Actions may want its text.
    Class(Symbol),
    /// A blank or a comment.
    Skip,
}

impl Match {
    /// Its terminal, unless it is skipped.
    pub fn terminal(self) -> Option<Symbol> {
        match self {
            Match::Literal(symbol) | Match::Class(symbol) => Some(symbol),
            Match::Skip => None,
        }
    }
}

/// Consecutive bytes that lead to the same state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteRange {
    /// The least of them.
    pub first: u8,
    /// The greatest.
    pub last: u8,
    /// The state. With none, no token goes on with these bytes.
    pub next: Option<ScanState>,
}

/// A minimal deterministic automaton over bytes.
#[derive(Clone, Debug)]
pub struct TokenAutomaton {
    /// The column of each byte. Consecutive bytes that every pattern treats alike share one.
    columns: Vec<usize>,
    rows: Vec<Row>,
}

#[derive(Clone, Debug)]
struct Row {
    found: Option<Match>,
    next: Vec<Option<ScanState>>,
}

impl TokenAutomaton {
    /// With it comes, for each rule, the rule that wins its texts: itself if it wins any, and none if it has no texts.
    pub(super) fn of(nfa: &Nfa) -> Option<(TokenAutomaton, Vec<Option<usize>>)> {
        let columns = columns(nfa);
        let mut subsets = Subsets { nfa, visits: vec![0; nfa.nodes.len()], closures: 0, work: 0 };
        let mut sets = vec![subsets.closure(nfa.rules.iter().map(|rule| rule.start).collect())];
        // The start is not among the numbers. It stays apart, because an empty text is never a token.
        let (mut numbers, mut rows, mut winners) = (FxHashMap::default(), Vec::new(), vec![None; nfa.rules.len()]);
        while let Some(set) = sets.get_mut(rows.len()).map(std::mem::take) {
            let (mut kernels, mut winner) = (vec![Vec::new(); columns[255] + 1], None);
            for node in set {
                match nfa.nodes[node] {
                    (Step::Read { first, last, next }, _) => {
                        let reached = &mut kernels[columns[usize::from(first)]..=columns[usize::from(last)]];
                        reached.iter_mut().for_each(|kernel| kernel.push(next));
                    }
                    (Step::Accept, rule) if !rows.is_empty() && winners[rule] != Some(rule) => {
                        winners[rule] = Some(*winner.get_or_insert(rule));
                    }
                    (Step::Accept, rule) if !rows.is_empty() => _ = winner.get_or_insert(rule),
                    _ => {}
                }
            }
            TERMINATORS.iter().for_each(|&byte| kernels[columns[usize::from(byte)]].clear());
            let mut state_of = |kernel: Vec<usize>| {
                let set = Some(subsets.closure(kernel)).filter(|set| !set.is_empty())?;
                Some(*numbers.entry(set).or_insert_with_key(|set| {
                    sets.push(set.clone());
                    ScanState::new(sets.len() - 1)
                }))
            };
            let next = kernels.into_iter().map(&mut state_of).collect();
            rows.push(Row { found: winner.map(|rule| nfa.rules[rule].found), next });
            if sets.len() > MOST_STATES || subsets.work > MOST_WORK {
                return None;
            }
        }
        Some((TokenAutomaton { columns, rows }.minimized(), winners))
    }

    fn minimized(self) -> TokenAutomaton {
        let ranges: Vec<Vec<ByteRange>> = self.states().map(|state| self.ranges(state)).collect();
        let alike = equivalence_classes(self.rows.len(), |state, alike| {
            let mut steps: Vec<_> =
                ranges[state].iter().map(|each| (each.first, each.next.map(|next| alike[next.index()]))).collect();
            steps.dedup_by_key(|step| step.1);
            (state == 0, self.rows[state].found, steps)
        });
        let kept: Vec<usize> = (0..alike.len()).filter(|&state| alike[state] == state).collect();
        let renumbered = |old: ScanState| ScanState::new(kept.partition_point(|&each| each < alike[old.index()]));
        let row = |&state: &usize| Row {
            found: self.rows[state].found,
            next: self.rows[state].next.iter().map(|next| next.map(renumbered)).collect(),
        };
        TokenAutomaton { rows: kept.iter().map(row).collect(), columns: self.columns }
    }

    /// Its states, from the start on.
    pub fn states(&self) -> impl ExactSizeIterator<Item = ScanState> + Clone + use<> {
        (0..self.rows.len()).map(ScanState::new)
    }

    /// What the text that leads to this state is.
    pub fn found(&self, state: ScanState) -> Option<Match> {
        self.rows[state.index()].found
    }

    /// Where one more byte leads.
    pub fn next(&self, state: ScanState, byte: u8) -> Option<ScanState> {
        self.rows[state.index()].next[self.columns[usize::from(byte)]]
    }

    /// How many bytes of a text could be the beginning of a token.
    pub(crate) fn reach(&self, text: &[u8]) -> usize {
        let step = |state: &mut ScanState, &byte| self.next(*state, byte).map(|next| *state = next);
        text.iter().scan(ScanState::START, step).count()
    }

    /// Where each of the 256 bytes leads, in order.
    pub(crate) fn ranges(&self, state: ScanState) -> Vec<ByteRange> {
        self.ranges_where(state, |_| true)
    }

    /// A state as it is kept on a machine: perhaps another state that it copies, and the bytes in which it differs from
    /// that. With none to copy, those are the bytes that lead somewhere.
    ///
    /// A state copies only one that loops and that it leads to, as the beginning of a keyword leads to the state for
    /// names. A state that loops copies none, so there are no chains.
    pub fn differences(&self, state: ScanState) -> (Option<ScanState>, Vec<ByteRange>) {
        let loops = |each: &ScanState| self.rows[each.index()].next.contains(&Some(*each));
        let mut targets = self.rows[state.index()].next.clone();
        targets.sort();
        targets.dedup();
        let models = targets.into_iter().flatten().filter(|each| loops(each) && !loops(&state)).map(Some);
        let compared = |model: Option<ScanState>| {
            let differs = |byte| self.next(state, byte) != model.and_then(|model| self.next(model, byte));
            (model, self.ranges_where(state, differs))
        };
        std::iter::once(None).chain(models).map(compared).min_by_key(|each| each.1.len()).unwrap_or_default()
    }

    fn ranges_where(&self, state: ScanState, is_wanted: impl Fn(u8) -> bool) -> Vec<ByteRange> {
        let mut ranges: Vec<ByteRange> = Vec::new();
        for (byte, next) in (0..=u8::MAX).filter(|&byte| is_wanted(byte)).map(|byte| (byte, self.next(state, byte))) {
            match ranges.last_mut().filter(|range| range.next == next && range.last + 1 == byte) {
                Some(range) => range.last = byte,
                None => ranges.push(ByteRange { first: byte, last: byte, next }),
            }
        }
        ranges
    }

    /// For each state, a shortest text that leads to it, in letters and digits where there is a choice.
    pub fn samples(&self) -> Vec<Vec<u8>> {
        let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
        bytes.sort_by_key(|byte| (!byte.is_ascii_lowercase(), !byte.is_ascii_alphanumeric(), !byte.is_ascii_graphic()));
        let (mut samples, mut queue) = (vec![Vec::new(); self.rows.len()], VecDeque::from([ScanState::START]));
        while let Some(state) = queue.pop_front() {
            for (byte, next) in bytes.iter().filter_map(|&byte| Some((byte, self.next(state, byte)?))) {
                if samples[next.index()].is_empty() {
                    samples[next.index()] = [&samples[state.index()][..], &[byte]].concat();
                    queue.push_back(next);
                }
            }
        }
        samples
    }
}

fn columns(nfa: &Nfa) -> Vec<usize> {
    let mut ends_column = [false; 256];
    let read = nfa.nodes.iter().filter_map(|node| match node.0 {
        Step::Read { first, last, .. } => Some((first, last)),
        _ => None,
    });
    for (first, last) in read.chain(TERMINATORS.map(|byte| (byte, byte))) {
        ends_column[usize::from(first.wrapping_sub(1))] = true;
        ends_column[usize::from(last)] = true;
    }
    let numbered = |column: &mut usize, &ends| Some(std::mem::replace(column, *column + usize::from(ends)));
    ends_column.iter().scan(0, numbered).collect()
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    /// For each node, the latest closure that visited it.
    visits: Vec<usize>,
    closures: usize,
    work: usize,
}

impl Subsets<'_> {
    /// The nodes that read or accept, and that can be reached from these without reading. They are in order of rule.
    ///
    /// A lazy rule's nodes are in order of preference, and those after its accepting node are dropped. That is what
    /// makes `.*?` stop at its first chance.
    fn closure(&mut self, mut stack: Vec<usize>) -> Vec<usize> {
        let (Nfa { nodes, rules }, mut set, mut finished) = (self.nfa, Vec::new(), None);
        self.closures += 1;
        stack.reverse();
        while let Some(node) = stack.pop() {
            self.work += 1;
            let (step, rule) = &nodes[node];
            if finished == Some(rule) || std::mem::replace(&mut self.visits[node], self.closures) == self.closures {
                continue;
            }
            match step {
                Step::Split(next) => stack.extend(next.iter().rev()),
                Step::Read { .. } => set.push(node),
                Step::Accept => {
                    set.push(node);
                    finished = Some(rule).filter(|&&rule| rules[rule].is_lazy);
                }
            }
        }
        set.sort_by_key(|&node| (nodes[node].1, if rules[nodes[node].1].is_lazy { 0 } else { node }));
        set
    }
}
