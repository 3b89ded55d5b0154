//! The tables of prec.mac and prec.sr, whose header gives the format.
//!
//! A step begins when the driver looks up the row of the symbol on top of its stack. It is a shift if the driver then
//! takes a terminal, and a reduction if it reads the address of a production's action.

use super::{Comments, Format, Listing, MOST_MOVES, Memory, Watch};
use crate::inspect::Entry;
use crate::inspect::trace::{Frame, ParseEvent, Stacks, sign};
use emu_grammar::precedence::Relation;
use emu_grammar::trace::Move;
use emu_grammar::{ProductionNumber, Symbol};
use emu_machine::Address;
use rustc_hash::FxHashMap;

pub(in crate::inspect) struct Precedence {
    goal: Symbol,
    /// For each symbol, the address of its row and the row's letters.
    rows: Vec<(Address, Vec<u8>)>,
    bytes_to_an_address: u16,
    productions: Vec<Production>,
    words: FxHashMap<Address, Word>,
}

struct Production {
    /// The list in PRTB that it is in.
    list: Address,
    at: Address,
    number: ProductionNumber,
    left: Symbol,
    right: Vec<Symbol>,
    action: Address,
}

/// What it means when the driver reads a word.
#[derive(Clone, Copy)]
enum Word {
    /// The address of this symbol's row.
    Row(Symbol),
    /// The action of the production with this index.
    Action(usize),
}

impl Format for Precedence {
    fn read(memory: &Memory<'_>, own: Address, comments: &mut Comments<'_>) -> Precedence {
        let (goal, matrix, key) = (memory.word(own, 0).into(), memory.link(own, 1), memory.link(own, 2));
        let (mut rows, mut productions, mut words) = (Vec::new(), Vec::new(), FxHashMap::default());
        // The matrix is square.
        let symbols = (0..u16::MAX).map(Symbol::from).take(memory.text(memory.link(matrix, 0)).len());
        for (symbol, (at, row)) in symbols.zip(memory.words(matrix, 0)) {
            words.insert(at, Word::Row(symbol));
            comments.name(symbol, Address(row));
            rows.push((Address(row), memory.text(Address(row))));

            let list = memory.link(key, symbol.index());
            let mut at = list;
            while memory.words(at, 0).next().is_some_and(|first| first.1 != 0) {
                let rest = memory.words(at, 0).map_while(|word| super::memory::symbol(word.1));
                let right: Vec<Symbol> = [symbol].into_iter().chain(rest).collect();
                let end = memory.after(at, right.len() - 1);
                let (number, left) = (memory.word(end, 0).wrapping_neg().into(), memory.word(end, 1).into());
                comments.name_production(number, at);
                words.insert(memory.after(end, 2), Word::Action(productions.len()));
                productions.push(Production { list, at, number, left, right, action: memory.link(end, 2) });
                at = memory.after(end, 3);
            }
        }
        Precedence { goal, rows, bytes_to_an_address: memory.bytes_to_an_address(), productions, words }
    }

    fn list(&self, listing: &mut Listing<'_>) {
        let (names, terminals) = (listing.names, self.terminals());
        for (top, (row, _)) in (0..u16::MAX).map(Symbol::from).zip(&self.rows) {
            for &next in &terminals {
                if let (Some(relation), Some(cell)) = (self.relation(top, next), self.cell(top, next)) {
                    let pair = format!("{} {} {}", names.leading(top), sign(relation), names.symbol(next));
                    listing.add(*row, cell, "relation", pair);
                }
            }
        }
        for Production { list, at, number, left, right, action } in &self.productions {
            listing.add(*list, *at, "reduce", names.production(Some(*number), *left, right)).calls(*action);
        }
    }

    fn stacks(&self) -> Stacks {
        Stacks::of_precedence()
    }

    fn on_read(&self, at: Address, watch: &mut Watch<'_>) {
        match self.words.get(&at) {
            // While a step is open, the driver is looking down its stack for the beginning of a phrase.
            Some(&Word::Row(top)) if !watch.is_open() => {
                let Some(event) = watch.open() else { return };
                event.entry = event.step.next.and_then(|next| self.cell(top, next));
                event.step.relation = event.step.next.and_then(|next| self.relation(top, next));
                event.entry.filter(|_| event.step.relation.is_some()).into_iter().for_each(|it| watch.note_used(it));
            }
            Some(&Word::Action(index)) => {
                let Production { at, number, left, ref right, action, .. } = self.productions[index];
                let reduce = Move::Reduce { production: Some(number), left, length: right.len() };
                watch.decide(reduce, Some(at.into())).into_iter().for_each(|step| step.calls = Some(action.0.into()));
            }
            _ => {}
        }
    }

    fn on_take(&self, watch: &mut Watch<'_>) {
        if let Some(next) = watch.open().and_then(|event| event.step.next) {
            watch.decide(Move::Shift(next), None);
        }
    }

    fn expected(&self, since: &[ParseEvent], stacks: &Stacks) -> Vec<Symbol> {
        let mut stack: Vec<Symbol> = stacks.down_from(since[0].stack).filter_map(Frame::symbol).collect();
        stack.reverse();
        self.terminals().into_iter().filter(|&next| self.would_take(stack.clone(), next).is_some()).collect()
    }
}

impl Precedence {
    fn terminals(&self) -> Vec<Symbol> {
        let mut is_terminal = vec![true; self.rows.len()];
        for production in &self.productions {
            is_terminal.get_mut(production.left.index()).into_iter().for_each(|each| *each = false);
        }
        (0..u16::MAX).zip(is_terminal).filter(|each| each.1).map(|each| each.0.into()).collect()
    }

    fn cell(&self, top: Symbol, next: Symbol) -> Option<Entry> {
        let (row, column, size) = (self.rows.get(top.index())?.0, next.index() as u16, self.bytes_to_an_address);
        Some(Entry { address: Address(row.0.wrapping_add(column / size)), half: (column % size) as u8 })
    }

    fn relation(&self, earlier: Symbol, later: Symbol) -> Option<Relation> {
        match self.rows.get(earlier.index())?.1.get(later.index())? {
            b'L' => Some(Relation::Less),
            b'E' => Some(Relation::Equal),
            b'G' => Some(Relation::Greater),
            _ => None,
        }
    }

    /// Gives something if it would come to take a terminal, after any reductions.
    fn would_take(&self, mut stack: Vec<Symbol>, next: Symbol) -> Option<()> {
        for _ in 0..MOST_MOVES {
            let is_whole = next == Symbol::END && stack == [Symbol::END, self.goal];
            if is_whole || self.relation(*stack.last()?, next)? != Relation::Greater {
                return Some(());
            }
            let before = |index: usize| self.relation(stack[index - 1], stack[index]);
            let first = (1..stack.len()).rfind(|&index| before(index) != Some(Relation::Equal));
            let phrase = stack.split_off(first.filter(|&first| before(first) == Some(Relation::Less))?);
            stack.push(self.productions.iter().find(|production| production.right == phrase)?.left);
        }
        None
    }
}
