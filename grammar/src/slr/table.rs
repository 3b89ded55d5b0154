//! The table form of Appendices II and III, with states added for looking further than one symbol.

use super::look_ahead::{Case, Choice};
use super::parser::{Node, Parser};
use super::{Analysis, State};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::sets::{Bits, members};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A state of the table, by its kind and its number among that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A look-ahead-reduce state.
    Reduce(usize),
    /// A read state. The parser begins at the first, which reads the left pad.
    Read(usize),
    /// A state that looks at one of the symbols ahead.
    Look(usize),
    /// Success.
    Exit,
    /// Failure.
    Error,
}

/// A state that reduces if the next symbol is in its set.
pub struct Reduce {
    /// XLATION_RULE.
    pub production: ProductionNumber,
    /// Its row of the look-ahead table. With none, it always reduces.
    pub set: Option<usize>,
    /// DEFAULT_XITION: where to go if the next symbol is not in the set. After an empty production,
    /// the read state that these lead to is the one that reads its left side.
    pub default: Target,
    /// SYM_BEFORE.
    pub before: Symbol,
}

/// A state that reads a terminal, or the left side of a reduction.
pub struct Read {
    /// Its row of READ_XITIONS_TABLE, in order, less the errors.
    pub row: Vec<(Symbol, Target)>,
    /// SYM_BEFORE, which the first state lacks.
    pub before: Option<Symbol>,
}

/// A state that chooses by a symbol further ahead, without reading it.
pub struct Look {
    /// 0 for the next symbol.
    pub depth: usize,
    /// Where each symbol leads.
    pub cases: Vec<(Symbol, Target)>,
    /// Where any other symbol leads.
    pub default: Target,
}

/// A deterministic pushdown automaton, whose stack holds the states that have read a symbol.
#[derive(Default)]
pub struct Table {
    /// The look-ahead-reduce states.
    pub reduces: Vec<Reduce>,
    /// The read states.
    pub reads: Vec<Read>,
    /// The states that look further, which the paper's program does not have.
    pub looks: Vec<Look>,
    /// LOOK_AHEAD_TABLE: F(A) for each nonterminal, and then any narrower sets.
    pub sets: Vec<Vec<Symbol>>,
    /// Yacc's `error`, if the parser recovers from errors through it.
    pub error: Option<Symbol>,
    /// Each state that a transition can enter, with the configuration set that it stands for.
    pub item_sets: Vec<(Target, State)>,
}

/// Numbers the states of each kind as DeRemer's program comes upon them.
struct Builder<'a> {
    parser: &'a Parser,
    grammar: &'a Grammar,
    follow: &'a [Bits],
    table: Table,
    narrower: FxHashMap<&'a Bits, usize>,
    /// For each node, the state that a transition to it enters.
    entries: Vec<Option<Target>>,
    read_halves: FxHashMap<usize, Target>,
    queue: VecDeque<usize>,
}

impl<'a> Builder<'a> {
    fn discover(&mut self, index: usize) {
        let node = &self.parser.0[index];
        if self.entries[index].is_some() || self.read_halves.contains_key(&index) {
            return;
        }
        if node.moves.is_empty() {
            self.entries[index] = Some(self.entry(node, Target::Error));
        } else {
            self.read_halves.insert(index, Target::Read(self.read_halves.len()));
            self.queue.push_back(index);
        }
    }

    /// Adds the states that come before a node's read half.
    fn entry(&mut self, node: &'a Node, read_half: Target) -> Target {
        let (first, before) = (self.table.reduces.len(), node.arrival.map_or(Symbol::END, |arrival| arrival.1));
        let is_chosen_first = !node.tests.is_empty() || node.default.is_some();
        for (index, (production, set)) in node.reductions.iter().enumerate() {
            if *production == ProductionNumber::GOAL {
                return Target::Exit;
            }
            let is_last = index + 1 == node.reductions.len() || is_chosen_first;
            let default = if is_last { read_half } else { Target::Reduce(first + index + 1) };
            let set = (!is_chosen_first).then(|| self.row_for(self.grammar[*production].left, set));
            self.table.reduces.push(Reduce { production: *production, set, default, before });
        }
        let first_look = self.table.looks.len();
        let chosen = |choice| {
            node.reductions
                .iter()
                .position(|each| Choice::Reduce(each.0) == choice)
                .map_or(read_half, |index| Target::Reduce(first + index))
        };
        if let Some(default) = node.default.map(|number| chosen(Choice::Reduce(number))) {
            let case = |next| (next, chosen(node.reduction_on(next).map_or(Choice::Read, Choice::Reduce)));
            let cases: Vec<_> = self.grammar.scanned().map(case).filter(|case| case.1 != default).collect();
            if cases.is_empty() {
                return default;
            }
            self.table.looks.push(Look { depth: 0, cases, default });
        }
        for test in &node.tests {
            let default = if test.depth == 0 { read_half } else { chosen(test.otherwise) };
            let target = |&(symbol, case): &(Symbol, Case)| match case {
                Case::Chosen(choice) => (symbol, chosen(choice)),
                Case::Deeper(index) => (symbol, Target::Look(first_look + index)),
            };
            let cases = test.cases.iter().map(target).filter(|case| case.1 != default).collect();
            self.table.looks.push(Look { depth: test.depth, cases, default });
        }
        match node {
            _ if is_chosen_first => Target::Look(first_look),
            Node { reductions, .. } if !reductions.is_empty() => Target::Reduce(first),
            _ => read_half,
        }
    }

    fn row_for(&mut self, left: Symbol, set: &'a Bits) -> usize {
        if *set == self.follow[left.index()] {
            return left.index() - self.grammar.terminal_count;
        }
        *self.narrower.entry(set).or_insert_with(|| {
            self.table.sets.push(members(set).collect());
            self.table.sets.len() - 1
        })
    }
}

impl Table {
    pub(super) fn new(grammar: &Grammar, analysis: &Analysis, parser: &Parser) -> Table {
        let table = Table {
            sets: grammar.nonterminals().map(|symbol| analysis.follow(symbol).collect()).collect(),
            error: grammar.error_token(),
            ..Table::default()
        };
        let (narrower, read_halves, queue) = Default::default();
        let mut builder = Builder {
            parser,
            grammar,
            follow: &analysis.follow,
            table,
            narrower,
            entries: vec![None; parser.0.len()],
            read_halves,
            queue,
        };
        builder.discover(0);
        let mut readers = Vec::new();
        while let Some(index) = builder.queue.pop_front() {
            builder.entries[index] = Some(builder.entry(&parser.0[index], builder.read_halves[&index]));
            parser.0[index].moves.iter().for_each(|&(_, next)| builder.discover(next));
            readers.push(&parser.0[index]);
        }
        for node in readers {
            let mut row: Vec<_> =
                node.moves.iter().filter_map(|&(symbol, next)| Some((symbol, builder.entries[next]?))).collect();
            row.sort_by_key(|entry| entry.0);
            builder.table.reads.push(Read { row, before: node.arrival.map(|arrival| arrival.1) });
        }
        let entered = builder.entries.iter().zip(&parser.0);
        builder.table.item_sets = entered.filter_map(|(entry, node)| Some(((*entry)?, node.core))).collect();
        builder.table
    }

    /// A state's number among all of them: the reduce states first, as in Appendix III.
    pub fn number(&self, target: Target) -> usize {
        let (reduces, reads, looks) = (self.reduces.len(), self.reads.len(), self.looks.len());
        match target {
            Target::Reduce(index) => index,
            Target::Read(index) => reduces + index,
            Target::Look(index) => reduces + reads + index,
            Target::Exit => reduces + reads + looks,
            Target::Error => reduces + reads + looks + 1,
        }
    }

    /// Where a read state goes on a symbol.
    pub fn after(&self, read: usize, symbol: Symbol) -> Target {
        let row = &self.reads[read].row;
        row.binary_search_by_key(&symbol, |entry| entry.0).map_or(Target::Error, |index| row[index].1)
    }
}
