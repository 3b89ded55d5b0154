//! Earley's item sets, which say what can come next in any grammar. They give look-ahead strings,
//! the endings of examples, and what a rejected text should have had.

use crate::grammar::{Grammar, ProductionNumber, Symbol, index_type};
use crate::scanner::Scanner;
use crate::sets::Sets;
use rustc_hash::FxHashSet;

index_type! {
    /// An item set of a chart.
    pub(crate) Column
}

/// The column that holds every item. An item that began here may have any text before it.
const ANYWHERE: Column = Column::new(0);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub(crate) production: ProductionNumber,
    pub(crate) dot: usize,
    pub(crate) origin: Column,
}

/// Columns that may branch, so that many texts can share a beginning.
pub(crate) struct Chart<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    /// The unfinished items of each column, sorted by the symbol after the dot.
    columns: Vec<Vec<(Symbol, Item)>>,
    /// How many items have been looked at.
    pub(crate) work: usize,
}

impl<'a> Chart<'a> {
    pub(crate) fn new(grammar: &'a Grammar, sets: &'a Sets) -> Chart<'a> {
        let places = grammar
            .useful_productions()
            .flat_map(|(number, production)| (0..production.right.len()).map(move |dot| (number, dot)));
        let item = |(production, dot): (ProductionNumber, usize)| {
            (grammar[production].right[dot], Item { production, dot, origin: ANYWHERE })
        };
        let mut all: Vec<_> = places.chain([(ProductionNumber::GOAL, 1)]).map(item).collect();
        all.sort_by_key(|entry| entry.0);
        Chart { grammar, sets, columns: vec![all], work: 0 }
    }

    /// The column at the start of a sentence.
    pub(crate) fn beginning(&mut self) -> Column {
        self.close(vec![Item { production: ProductionNumber::GOAL, dot: 1, origin: ANYWHERE }])
    }

    /// Makes a new column. It holds the items that follow from reading a symbol in the column given, and those that
    /// follow from any symbol of `ended` in any context.
    pub(crate) fn after(&mut self, read: Option<(Column, Symbol)>, ended: impl IntoIterator<Item = Symbol>) -> Column {
        let sources = read.into_iter().chain(ended.into_iter().map(|symbol| (ANYWHERE, symbol)));
        let kernel = sources.flat_map(|(column, symbol)| self.advanced(column, symbol)).collect();
        self.close(kernel)
    }

    pub(crate) fn items(&self, column: Column) -> impl Iterator<Item = Item> {
        self.columns[column.index()].iter().map(|entry| entry.1)
    }

    /// The items that wait for `symbol`, with the dot moved over it.
    pub(crate) fn advanced(&self, column: Column, symbol: Symbol) -> impl Iterator<Item = Item> {
        let items = &self.columns[column.index()];
        let waiting = items[items.partition_point(|entry| entry.0 < symbol)..].iter();
        waiting.take_while(move |entry| entry.0 == symbol).map(|&(_, item)| Item { dot: item.dot + 1, ..item })
    }

    /// The terminals that can come next, in order.
    pub(crate) fn next(&self, column: Column) -> impl Iterator<Item = Symbol> {
        let runs = self.columns[column.index()].chunk_by(|one, other| one.0 == other.0);
        runs.map(|run| run[0].0).take_while(|&symbol| self.grammar.is_terminal(symbol))
    }

    fn close(&mut self, mut queue: Vec<Item>) -> Column {
        let here = Column::new(self.columns.len());
        let (mut seen, mut expanded, mut items) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
        while let Some(item) = queue.pop() {
            self.work += 1;
            // An item with the dot at its start comes only from a prediction, and each prediction is made once.
            if item.dot > 0 && !seen.insert(item) {
                continue;
            }
            let production = &self.grammar[item.production];
            if let Some(&symbol) = production.right.get(item.dot) {
                items.push((symbol, item));
                if !self.grammar.is_terminal(symbol) && expanded.insert((here, symbol)) {
                    queue.extend(self.grammar.rule(symbol).iter().map(|&production| Item {
                        production,
                        dot: 0,
                        origin: here,
                    }));
                }
                queue.extend(self.sets.is_nullable(symbol).then_some(Item { dot: item.dot + 1, ..item }));
            } else if item.origin != here
                && item.production != ProductionNumber::GOAL
                && expanded.insert((item.origin, production.left))
            {
                queue.extend(self.advanced(item.origin, production.left));
            }
        }
        items.sort_by_key(|entry| entry.0);
        self.columns.push(items);
        here
    }
}

/// Finds which terminals were expected where a text was rejected.
pub struct Expectations<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    scanner: Scanner,
}

impl<'a> Expectations<'a> {
    /// Prepares for the texts of this grammar.
    pub fn of(grammar: &'a Grammar) -> Self {
        Expectations { grammar, sets: Sets::of(grammar), scanner: Scanner::new(grammar) }
    }

    /// The first byte at which no sentence can go on as the text does, and the terminals that could
    /// stand there. It gives up on a text that would take long.
    pub fn first_error(&self, text: &[u8]) -> Option<(usize, Vec<Symbol>)> {
        const MOST_WORK: usize = 200_000;
        let mut chart = Chart::new(self.grammar, &self.sets);
        let mut column = chart.beginning();
        for token in self.scanner.tokens(text) {
            match token.symbol.filter(|&symbol| chart.next(column).any(|next| next == symbol)) {
                None => return Some((token.span.start, chart.next(column).collect())),
                Some(_) if chart.work > MOST_WORK => break,
                Some(symbol) => column = chart.after(Some((column, symbol)), []),
            }
        }
        None
    }
}
