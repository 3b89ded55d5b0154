//! The tables of ll1.mac and ll1.sr, whose header gives the format.
//!
//! A step begins when the driver asks what kind of thing it has popped, by reading one of the table's first words. It
//! is an expansion if the driver then reads a cell of a row, a match if it takes a terminal, and a call if it reads the
//! address of an action.

use super::{Comments, Format, Listing, MOST_MOVES, Memory, Watch};
use crate::inspect::trace::{Frame, ParseEvent, Stacks, symbols};
use emu_grammar::ll1::Goal;
use emu_grammar::trace::Move;
use emu_grammar::{ProductionNumber, Symbol};
use emu_machine::Address;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

pub(in crate::inspect) struct Ll1 {
    start: Symbol,
    first_nonterminal: u16,
    rows: BTreeMap<Symbol, Address>,
    /// The cells that are not errors, by nonterminal and terminal.
    cells: BTreeMap<(Symbol, Symbol), Cell>,
    productions: FxHashMap<Address, Production>,
    words: FxHashMap<Address, Word>,
}

#[derive(Clone, Copy)]
struct Cell {
    at: Address,
    production: Address,
}

struct Production {
    number: ProductionNumber,
    right: Box<[Goal]>,
}

/// What it means when the driver reads a word.
#[derive(Clone, Copy)]
enum Word {
    Popped,
    Cell(Symbol, Symbol),
    Action(Address),
}

impl Format for Ll1 {
    fn read(memory: &Memory<'_>, own: Address, comments: &mut Comments<'_>) -> Ll1 {
        let (start, first_nonterminal) = (memory.word(own, 0), memory.word(own, 1));
        let words = [1, 3].map(|index| (memory.after(own, index), Word::Popped)).into_iter().collect();
        let (rows, cells, productions) = Default::default();
        let mut table = Ll1 { start: start.into(), first_nonterminal, rows, cells, productions, words };
        // Nothing says how many rows there are, so they are found as the driver finds them.
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(rule) = waiting.pop() {
            let index = rule.checked_sub(first_nonterminal).filter(|_| seen.insert(rule));
            let Some(row) = index.and_then(|index| memory.optional_link(memory.link(own, 2), index.into())) else {
                continue;
            };
            comments.name(rule.into(), row);
            table.rows.insert(rule.into(), row);
            let terminals = (memory.word(row, 0)..u16::MAX).take(memory.word(row, 1).into());
            for (terminal, (at, production)) in terminals.zip(memory.words(row, 2)).filter(|cell| cell.1.1 != 0) {
                let (rule, terminal, production) = (rule.into(), terminal.into(), Address(production));
                comments.name(terminal, at);
                comments.name_production(memory.word(production, 0).into(), production);
                table.cells.insert((rule, terminal), Cell { at, production });
                table.words.insert(at, Word::Cell(rule, terminal));
                waiting.extend(table.read_production(memory, production, memory.link(own, 3)));
            }
        }
        table
    }

    fn list(&self, listing: &mut Listing<'_>) {
        let names = listing.names;
        for (&(rule, terminal), cell) in &self.cells {
            let Production { number, right } = &self.productions[&cell.production];
            let expansion = names.production(Some(*number), rule, &symbols(right));
            listing.add(self.rows[&rule], cell.at, "on", format!("{}, expand {expansion}", names.symbol(terminal)));
        }
    }

    fn stacks(&self) -> Stacks {
        Stacks::of_ll1(self.start)
    }

    fn on_read(&self, at: Address, watch: &mut Watch<'_>) {
        match self.words.get(&at) {
            Some(Word::Popped) if !watch.is_open() => {
                watch.open();
                let row = watch.frames().next().and_then(Frame::symbol).and_then(|top| self.rows.get(&top));
                watch.last().into_iter().for_each(|event| event.entry = row.map(|&row| row.into()));
            }
            Some(&Word::Cell(left, terminal)) => {
                let Production { number, right } = &self.productions[&self.cells[&(left, terminal)].production];
                watch.decide(Move::Expand { production: *number, left, right: right.clone() }, Some(at.into()));
            }
            Some(Word::Action(routine)) => {
                watch.decide(Move::Call, None).into_iter().for_each(|step| step.calls = Some(routine.0.into()));
            }
            _ => {}
        }
    }

    fn on_take(&self, watch: &mut Watch<'_>) {
        if let Some(next) = watch.open().and_then(|event| event.step.next) {
            watch.decide(Move::Match(next), None);
        }
    }

    fn expected(&self, since: &[ParseEvent], stacks: &Stacks) -> Vec<Symbol> {
        let mut stack: Vec<Symbol> = stacks.down_from(since[0].stack).filter_map(Frame::symbol).collect();
        stack.reverse();
        let terminals = (0..self.first_nonterminal).map(Symbol::from);
        terminals.filter(|&next| self.would_match(stack.clone(), next).is_some()).collect()
    }
}

impl Ll1 {
    /// Gives the symbols in a production that has not been read before.
    fn read_production(&mut self, memory: &Memory<'_>, at: Address, actions: Address) -> Vec<u16> {
        if self.productions.contains_key(&at) {
            return Vec::new();
        }
        let mut right = Vec::new();
        for (_, word) in memory.words(at, 1).take_while(|word| word.1 != 0) {
            right.push(super::memory::symbol(word).map(Goal::Symbol).unwrap_or_else(|| {
                let routine = memory.link(actions, (!word).into());
                self.words.insert(memory.after(actions, (!word).into()), Word::Action(routine));
                Goal::Action(routine.0.into())
            }));
        }
        right.reverse();
        let found = symbols(&right).into_iter().map(|symbol| symbol.index() as u16).collect();
        self.productions.insert(at, Production { number: memory.word(at, 0).into(), right: right.into() });
        found
    }

    /// Gives something if it would come to match a terminal, after any expansions.
    fn would_match(&self, mut stack: Vec<Symbol>, next: Symbol) -> Option<()> {
        for _ in 0..MOST_MOVES {
            let top = stack.pop()?;
            if top == next {
                return Some(());
            }
            stack.extend(symbols(&self.productions[&self.cells.get(&(top, next))?.production].right).into_iter().rev());
        }
        None
    }
}
