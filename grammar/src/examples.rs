//! Conflicts, and short sentences that show them.

use crate::earley::{Chart, Column, Item};
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::scanner::{Class, Scanner};
use crate::sets::{Bits, Sets};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;

/// A longer example, in terminals, would explain nothing.
const LONGEST: usize = 80;
/// Nor would a tree with more nodes.
const MOST_EVENTS: usize = 1000;
/// The most conflicts of one method that are explained. The rest are only counted.
pub(crate) const MOST_EXPLAINED: usize = 100;

/// A sentence, cut where the table cannot decide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The text up to there.
    pub before: String,
    /// The rest.
    pub after: String,
}

impl Example {
    /// As it would be typed.
    pub fn text(&self) -> String {
        format!("{} {}", self.before, self.after).trim().into()
    }

    /// The byte of that text at which it is cut.
    pub fn position(&self) -> usize {
        self.text().len() - self.after.len()
    }
}

impl fmt::Display for Example {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{} • {}", self.before, self.after).trim())
    }
}

/// Something in a grammar that a method finds hard or impossible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// What it is.
    pub message: String,
    /// An input that meets it, if there is a short one.
    pub example: Option<Example>,
}

impl From<String> for Conflict {
    fn from(message: String) -> Conflict {
        Conflict { message, example: None }
    }
}

/// One thing that a bottom-up parser does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Event {
    Read(Symbol),
    Reduce(ProductionNumber),
}

pub(crate) struct Examples<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    scanner: Scanner,
    /// A chart of no text yet. In a large grammar, to copy one is much quicker than to make one.
    chart: Chart<'a>,
    /// For each symbol, the length of its shortest text and the production that gives it.
    shortest: Vec<(usize, ProductionNumber)>,
}

impl<'a> Examples<'a> {
    pub(crate) fn new(grammar: &'a Grammar, sets: &'a Sets) -> Examples<'a> {
        // Yacc's `error` cannot be typed, so any short way round it is better.
        let length = |terminal| if Some(terminal) == grammar.error_token() { LONGEST / 4 } else { 1 };
        let at_first =
            |symbol| (if grammar.is_terminal(symbol) { length(symbol) } else { LONGEST + 1 }, ProductionNumber::GOAL);
        let shortest = grammar.symbols().map(at_first).collect();
        let mut examples =
            Examples { grammar, sets, scanner: Scanner::new(grammar), chart: Chart::new(grammar, sets), shortest };
        // Rules are mostly written from the top down, so backwards is quicker.
        let productions: Vec<_> = grammar.useful_productions().collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &(number, production) in productions.iter().rev() {
                let length = examples.length(&production.right);
                if length < examples.shortest[production.left.index()].0 {
                    examples.shortest[production.left.index()] = (length, number);
                    has_changed = true;
                }
            }
        }
        examples
    }

    /// How many terminals the shortest text of these symbols has.
    pub(crate) fn length(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().map(|symbol| self.shortest[symbol.index()].0).sum()
    }

    /// The shortest terminals that these symbols derive.
    pub(crate) fn expand(&self, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        let (mut terminals, mut stack) = (Vec::new(), symbols.iter().rev().copied().collect::<Vec<_>>());
        while let Some(symbol) = stack.pop() {
            match self.shortest[symbol.index()] {
                (0, _) => {}
                (length, _) if terminals.len() + length > LONGEST => return None,
                _ if self.grammar.is_terminal(symbol) => terminals.push(symbol),
                (_, number) => stack.extend(self.grammar[number].right.iter().rev()),
            }
        }
        Some(terminals)
    }

    /// The same parse, in which each nonterminal that is read whole gives way to the parse of its shortest text.
    pub(crate) fn in_terminals(&self, events: &[Event]) -> Option<Vec<Event>> {
        let (mut done, mut stack) = (Vec::new(), events.iter().rev().copied().collect::<Vec<_>>());
        while let Some(event) = stack.pop() {
            match event {
                _ if done.len() > MOST_EVENTS => return None,
                Event::Read(symbol) if !self.grammar.is_terminal(symbol) => {
                    let (_, number) = Some(self.shortest[symbol.index()]).filter(|shortest| shortest.0 <= LONGEST)?;
                    stack.push(Event::Reduce(number));
                    stack.extend(self.grammar[number].right.iter().rev().copied().map(Event::Read));
                }
                _ => done.push(event),
            }
        }
        Some(done)
    }

    /// The shortest symbols that a sentence can have before `rule`, where `next` can come after it.
    fn before(&self, rule: Symbol, next: Option<Symbol>) -> Option<Vec<Symbol>> {
        let follows_start = next.is_none_or(|next| next == Symbol::END);
        let mut queue = BinaryHeap::from([Reverse((0, self.grammar.start(), follows_start, Vec::new()))]);
        let (mut seen, mut first) = (FxHashSet::default(), Bits::with_capacity(self.grammar.terminal_count));
        let mut least = vec![[usize::MAX; 2]; self.grammar.entries.len()];
        while let Some(Reverse((length, symbol, follows, prefix))) = queue.pop() {
            if symbol == rule && follows {
                return Some(prefix);
            } else if length > LONGEST || !seen.insert((symbol, follows)) {
                continue;
            }
            for right in self.grammar.rule(symbol).iter().map(|&number| &self.grammar[number].right) {
                for (place, &inner) in right.iter().enumerate().filter(|(_, inner)| !self.grammar.is_terminal(**inner))
                {
                    let (longer, least) = (length + self.length(&right[..place]), &mut least[inner.index()]);
                    if longer > least[1] {
                        continue;
                    }
                    first.clear();
                    let is_last = self.sets.add_first(&right[place + 1..], &mut first);
                    let follows = is_last && follows || next.is_none_or(|next| first.contains(next.index()));
                    if longer <= least[usize::from(follows)] && !seen.contains(&(inner, follows)) {
                        least[usize::from(follows)] = longer;
                        let non_nullable = right[..place].iter().filter(|&&each| !self.sets.is_nullable(each));
                        let prefix: Vec<Symbol> = prefix.iter().chain(non_nullable).copied().collect();
                        queue.push(Reverse((longer, inner, follows, prefix)));
                    }
                }
            }
        }
        None
    }

    /// A sentence cut within `rule`, after `read`, where `next` comes next if it is given.
    pub(crate) fn within(&self, rule: Symbol, read: &[Symbol], next: Option<Symbol>) -> Option<Example> {
        self.at(&[&self.before(rule, None)?, read].concat(), next)
    }

    /// As `within`, but at a place where `next` could also come after the rule.
    pub(crate) fn at_end_of(&self, rule: Symbol, read: &[Symbol], next: Symbol) -> Option<Example> {
        self.at(&[&self.before(rule, Some(next))?, read].concat(), Some(next))
    }

    /// The shortest sentence that begins with `read` and then `next`, if there is one.
    pub(crate) fn at(&self, read: &[Symbol], next: Option<Symbol>) -> Option<Example> {
        let before = self.expand(read)?;
        let mut after: Vec<Symbol> = next.into_iter().collect();
        let mut chart = self.chart.clone();
        let mut column = chart.beginning();
        for &terminal in before.iter().chain(&after) {
            chart.next(column).find(|&possible| possible == terminal)?;
            column = chart.after(Some((column, terminal)), []);
        }
        if next != Some(Symbol::END) {
            after.extend(self.expand(&self.ending(&chart, column)?)?);
        }
        Some(Example { before: self.text_of(&before), after: self.text_of(&after) })
    }

    /// The shortest symbols that finish a sentence from this column.
    fn ending(&self, chart: &Chart<'_>, column: Column) -> Option<Vec<Symbol>> {
        let finished = |so_far: &[Symbol], item: Item| {
            let production = &self.grammar[item.production];
            let rest = production.right[item.dot..].iter().filter(|&&each| !self.sets.is_nullable(each));
            let symbols: Vec<Symbol> = so_far.iter().chain(rest).copied().collect();
            Reverse((self.length(&symbols), item.origin, production.left, symbols))
        };
        let mut queue: BinaryHeap<_> =
            chart.items(column).filter(|item| item.dot > 0).map(|item| finished(&[], item)).collect();
        let mut seen = FxHashSet::default();
        while let Some(Reverse((length, origin, left, symbols))) = queue.pop() {
            if left == self.grammar[ProductionNumber::GOAL].left {
                return Some(symbols);
            } else if length <= LONGEST && seen.insert((origin, left)) {
                queue.extend(chart.advanced(origin, left).map(|item| finished(&symbols, item)));
            }
        }
        None
    }

    pub(crate) fn text_of(&self, terminals: &[Symbol]) -> String {
        let words = terminals.iter().filter(|&&symbol| symbol != Symbol::END).map(|&symbol| self.sample(symbol));
        words.collect::<Vec<_>>().join(" ")
    }

    /// Text that scans as this terminal.
    fn sample(&self, symbol: Symbol) -> &str {
        let entry = self.grammar.entry(symbol);
        let samples: &[&str] = match entry.class {
            Some(Class::Letter) => &["A", "B", "q", "z"],
            Some(Class::Word) => &["abc", "xyz"],
            Some(Class::Identifier) => &["x", "x1", "a_1"],
            Some(Class::Digit) => &["7", "3", "9"],
            Some(Class::Number) => &["1", "42", "1970"],
            Some(Class::String) => &["'s'", "\"s\""],
            None => &[],
        };
        let mut texts =
            samples.iter().copied().chain(entry.literals.iter().rev().chain(&entry.pattern_sample).map(String::as_str));
        texts.find(|text| self.scanner.token(text.as_bytes(), 0).symbol == Some(symbol)).unwrap_or(&entry.name)
    }

    /// The conflict of a grammar in which a nonterminal derives just itself.
    pub(crate) fn cycle(&self) -> Option<Conflict> {
        let number = self.sets.cycle(self.grammar)?;
        let production = &self.grammar[number];
        let (name, cited) = (self.grammar.name(production.left), self.grammar.cite(number));
        let message = format!(
            "{name} can derive {name} alone, through production {cited}, so some texts have infinitely many parses"
        );
        Some(Conflict { message, example: self.within(production.left, &production.right, None) })
    }
}
