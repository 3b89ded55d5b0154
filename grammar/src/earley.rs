//! Earley's item sets, which say what can come next in any grammar. They give look-ahead strings,
//! the endings of examples, and what a rejected text should have had.

use crate::grammar::{Grammar, ProductionNumber, Symbol, index_type};
use crate::scanner::Scanner;
use crate::sets::Sets;
use rustc_hash::{FxHashMap, FxHashSet};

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
#[derive(Clone)]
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
        self.waiting(column, symbol).iter().map(|&(_, item)| Item { dot: item.dot + 1, ..item })
    }

    fn waiting(&self, column: Column, symbol: Symbol) -> &[(Symbol, Item)] {
        let items = &self.columns[column.index()];
        &items[items.partition_point(|entry| entry.0 < symbol)..items.partition_point(|entry| entry.0 <= symbol)]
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

/// Reads a long text in time and room that depend on how much it varies, and hardly on its length.
///
/// A column is settled by its items that began earlier. Columns that agree in those are made one, so each turn of a
/// list comes back to the same column, and the step from there is known already.
struct Recogniser<'a> {
    chart: Chart<'a>,
    steps: FxHashMap<(Column, Symbol), Column>,
    columns: FxHashMap<Vec<Item>, Column>,
    /// Columns of one item each, which stand for a chain of right recursion.
    shortcuts: FxHashMap<(Symbol, Item), Column>,
}

impl Recogniser<'_> {
    /// The column after a terminal, if that can come next.
    fn after(&mut self, column: Column, terminal: Symbol) -> Option<Column> {
        if let Some(&known) = self.steps.get(&(column, terminal)) {
            return Some(known);
        }
        self.chart.waiting(column, terminal).first()?;
        let new = self.chart.after(Some((column, terminal)), []);
        let mut items = std::mem::take(&mut self.chart.columns[new.index()]);
        let mut earlier = Vec::new();
        for (_, item) in items.iter_mut().filter(|(_, item)| item.origin != new) {
            item.origin = self.shortcut(*item).unwrap_or(item.origin);
            earlier.push(*item);
        }
        earlier.sort_by_key(|item| (item.production, item.dot, item.origin));
        earlier.dedup();
        let next = *self.columns.entry(earlier).or_insert(new);
        if next == new {
            self.chart.columns[new.index()] = items;
        }
        self.steps.insert((column, terminal), next);
        Some(next)
    }

    /// Leo's (1991) improvement. If finishing an item can only finish another, and so on, the item is given an origin
    /// that holds just the last of those.
    fn shortcut(&mut self, item: Item) -> Option<Column> {
        let (grammar, mut last) = (self.chart.grammar, item);
        while last.production != ProductionNumber::GOAL
            && let [(_, only)] = *self.chart.waiting(last.origin, grammar[last.production].left)
            && only.dot + 1 == grammar[only.production].right.len()
        {
            last = only;
        }
        let entry = (last != item).then_some((grammar[item.production].left, last))?;
        Some(*self.shortcuts.entry(entry).or_insert_with(|| {
            self.chart.columns.push(vec![entry]);
            Column::new(self.chart.columns.len() - 1)
        }))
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
        const MOST_WORK: usize = 8_000_000;
        let most_work = MOST_WORK.min(200_000 + 200 * text.len());
        let (steps, columns, shortcuts) = Default::default();
        let mut recogniser = Recogniser { chart: Chart::new(self.grammar, &self.sets), steps, columns, shortcuts };
        let mut column = recogniser.chart.beginning();
        for token in self.scanner.each_token(text) {
            match token.symbol.and_then(|symbol| recogniser.after(column, symbol)) {
                None => return Some((token.span.start, recogniser.chart.next(column).collect())),
                Some(_) if recogniser.chart.work > most_work => break,
                Some(next) => column = next,
            }
        }
        None
    }
}
