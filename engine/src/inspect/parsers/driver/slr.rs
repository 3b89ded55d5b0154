//! The tables of slr.mac and slr.sr, whose header gives the format.
//!
//! A step begins when the driver reads a state's kind. It is a shift if the driver then reads a cell of a row, and a
//! reduction if it reads the address of an action. The cell that it reads after that gives the state to go to.

use super::{Comments, Format, Listing, MOST_MOVES, Memory, Watch};
use crate::inspect::trace::{Frame, ParseEvent, Stacks, address};
use emu_grammar::trace::Move;
use emu_grammar::{ProductionNumber, Symbol};
use emu_machine::Address;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// The kind of the words that stand before the first state, in a table that recovers from errors.
const RECOVER: u16 = 4;

pub(in crate::inspect) struct Slr {
    first: Address,
    /// Yacc's `error`, if the driver is to recover from errors.
    error: Option<Symbol>,
    states: BTreeMap<Address, State>,
    words: FxHashMap<Address, Word>,
    nonterminals: BTreeSet<Symbol>,
    /// The words of each look-ahead set, which have a bit to a terminal.
    sets: FxHashMap<Address, Vec<u16>>,
}

enum State {
    Read(BTreeMap<Symbol, Cell>),
    Reduce(Reduce),
    Look { past: u16, cases: BTreeMap<Symbol, Cell>, other: Option<Cell> },
    Exit,
}

/// A word that leads to a state.
#[derive(Clone, Copy)]
struct Cell {
    at: Address,
    target: Address,
}

struct Reduce {
    other: Option<Address>,
    /// With none, it always reduces.
    set: Option<Address>,
    production: Option<ProductionNumber>,
    text: Option<String>,
    length: usize,
    left: Symbol,
    action: Address,
}

/// What it means when the driver reads a word.
#[derive(Clone, Copy)]
enum Word {
    Kind,
    /// The beginning of a row.
    Row,
    Cell(Symbol, Address),
    /// The cell for `error` of the read state at this address.
    Error(Address),
    /// That of the reduce state at this address.
    Action(Address),
    /// Where a look leads.
    Case,
}

impl State {
    /// Gives nothing if the first word is no kind of state.
    fn read(memory: &Memory<'_>, at: Address, comments: &mut Comments<'_>) -> Option<State> {
        let cell = |(at, target)| (target != 0).then_some(Cell { at, target: Address(target) });
        Some(match memory.words(at, 0).next()?.1 {
            0 => {
                let symbols = (memory.word(at, 1)..u16::MAX).take(memory.word(at, 2).into());
                let row =
                    symbols.zip(memory.words(at, 3)).filter_map(|(symbol, word)| Some((symbol.into(), cell(word)?)));
                let row: BTreeMap<Symbol, Cell> = row.collect();
                row.iter().for_each(|(&symbol, cell)| comments.name(symbol, cell.at));
                State::Read(row)
            }
            1 => State::Reduce(Reduce {
                other: memory.optional_link(at, 1),
                set: memory.optional_link(at, 2),
                production: comments.production(at),
                text: comments.at(at),
                length: memory.word(at, 3).wrapping_add(1).into(),
                left: memory.word(at, 4).into(),
                action: memory.link(at, 5),
            }),
            2 => {
                let symbols = memory.words(at, 3).step_by(2).take_while(|word| word.1.cast_signed() >= 0);
                let cases = symbols.zip(memory.words(at, 4).step_by(2));
                let cases = cases.filter_map(|((_, symbol), word)| Some((symbol.into(), cell(word)?))).collect();
                State::Look { past: memory.word(at, 2), cases, other: memory.words(at, 1).next().and_then(cell) }
            }
            3 => State::Exit,
            _ => return None,
        })
    }

    /// Where it leads if the next terminal is nothing special to it.
    fn other(&self) -> Option<Address> {
        match self {
            State::Reduce(reduce) => reduce.other,
            State::Look { other, .. } => other.map(|cell| cell.target),
            State::Read(_) | State::Exit => None,
        }
    }

    /// Its cell for a symbol, if it is a read state.
    fn cell(&self, symbol: Symbol) -> Option<Cell> {
        if let State::Read(row) = self { row.get(&symbol).copied() } else { None }
    }

    fn cells(&self) -> impl Iterator<Item = (Symbol, Cell)> {
        let cells = if let State::Read(cells) | State::Look { cases: cells, .. } = self { Some(cells) } else { None };
        cells.into_iter().flatten().map(|(&symbol, &cell)| (symbol, cell))
    }
}

impl Format for Slr {
    fn read(memory: &Memory<'_>, own: Address, comments: &mut Comments<'_>) -> Slr {
        let (first, error) = match memory.link(own, 0) {
            at if memory.word(at, 0) == RECOVER => (memory.link(at, 1), Some(memory.word(at, 2).into())),
            first => (first, None),
        };
        let (mut states, mut words, mut waiting) = (BTreeMap::new(), FxHashMap::default(), vec![first]);
        let mut nonterminals = BTreeSet::new();
        while let Some(at) = waiting.pop() {
            let Some(state) =
                words.insert(at, Word::Kind).is_none().then(|| State::read(memory, at, comments)).flatten()
            else {
                continue;
            };
            match &state {
                State::Read(_) => {
                    words.insert(memory.after(at, 1), Word::Row);
                    words.extend(state.cells().map(|(on, cell)| (cell.at, Word::Cell(on, cell.target))));
                    words.extend(error.and_then(|error| Some((state.cell(error)?.at, Word::Error(at)))));
                }
                State::Look { cases, other, .. } => {
                    words.extend(cases.values().chain(other).map(|cell| (cell.at, Word::Case)));
                }
                State::Reduce(reduce) => {
                    words.insert(memory.after(at, 5), Word::Action(at));
                    nonterminals.insert(reduce.left);
                }
                State::Exit => {}
            }
            waiting.extend(state.cells().map(|(_, cell)| cell.target).chain(state.other()));
            states.insert(at, state);
        }
        let mut table = Slr { first, error, states, words, nonterminals, sets: FxHashMap::default() };
        table.read_sets(memory);
        table
    }

    fn list(&self, listing: &mut Listing<'_>) {
        let (map, names) = (listing.map, listing.names);
        for (&at, state) in &self.states {
            for (symbol, cell) in state.cells() {
                let (kind, argument) = match state {
                    State::Look { past: 0, .. } => ("see", names.symbol(symbol)),
                    State::Look { past, .. } => ("see", format!("{} {} ahead", names.symbol(symbol), past + 1)),
                    _ if at == self.first => ("shift", names.leading(symbol)),
                    _ => (if self.nonterminals.contains(&symbol) { "goto" } else { "shift" }, names.symbol(symbol)),
                };
                listing.add(at, cell.at, kind, argument).leads_to(Some(cell.target));
            }
            match state {
                State::Reduce(Reduce { production, text, left, action, other, .. }) => {
                    let number = production.map(|number| format!("{number}: ")).unwrap_or_default();
                    let text = text.clone().unwrap_or_else(|| format!("to {}", names.symbol(*left)));
                    listing.add(at, at, "reduce", number + &text).calls(*action).or_else(other.map(|it| map.name(it)));
                }
                State::Look { other: Some(cell), .. } => {
                    listing.add(at, cell.at, "otherwise", String::new()).leads_to(Some(cell.target));
                }
                _ => {}
            }
        }
    }

    fn stacks(&self) -> Stacks {
        Stacks::of_lr(self.first.0.into())
    }

    fn on_read(&self, at: Address, watch: &mut Watch<'_>) {
        match self.words.get(&at) {
            Some(Word::Kind) => watch.open().into_iter().for_each(|event| event.entry = Some(at.into())),
            // After it has dropped a terminal, the driver looks for a state that can read `error`.
            Some(Word::Row) if watch.last().is_some_and(|last| last.step.action == Move::Discard) => drop(watch.open()),
            Some(&Word::Error(reader)) => self.recover(reader, watch),
            Some(Word::Case) => watch.note_used(at),
            Some(&Word::Action(state)) => {
                if let Some(State::Reduce(reduce)) = self.states.get(&state) {
                    let Reduce { production, left, length, action, .. } = *reduce;
                    let step = watch.decide(Move::Reduce { production, left, length }, Some(state.into()));
                    step.into_iter().for_each(|step| step.calls = Some(action.0.into()));
                }
            }
            Some(&Word::Cell(symbol, target)) => {
                watch.note_used(at);
                let step = match self.nonterminals.contains(&symbol) {
                    true => watch.last().map(|event| &mut event.step),
                    false => watch.decide(Move::Shift(symbol), Some(at.into())),
                };
                step.into_iter().for_each(|step| step.target = Some(target.0.into()));
            }
            _ => {}
        }
    }

    fn on_take(&self, watch: &mut Watch<'_>) {
        if watch.is_open() {
            watch.decide(Move::Discard, None);
        }
    }

    fn expected(&self, since: &[ParseEvent], stacks: &Stacks) -> Vec<Symbol> {
        let mut stack: Vec<Address> = stacks.down_from(since[0].stack).filter_map(state).chain([self.first]).collect();
        stack.reverse();
        let terminals = self.terminals().into_iter().filter(|&terminal| Some(terminal) != self.error);
        terminals.filter(|&terminal| self.would_shift(&stack, terminal)).collect()
    }
}

fn state(frame: Frame) -> Option<Address> {
    if let Frame::Symbol(_, state) = frame { state.map(address) } else { None }
}

impl Slr {
    /// The driver has popped its stack as far as this read state, and found `error` in its row.
    fn recover(&self, reader: Address, watch: &mut Watch<'_>) {
        let Some((error, cell)) = self.error.and_then(|error| Some((error, self.states.get(&reader)?.cell(error)?)))
        else {
            return;
        };
        let is_other = |&state: &Address| self.cell(state, error).is_none_or(|own| own.at != cell.at);
        let pops = watch.frames().filter_map(state).take_while(is_other).count();
        let step = watch.decide(Move::Recover { pops, error }, Some(cell.at.into()));
        step.into_iter().for_each(|step| step.target = Some(cell.target.0.into()));
    }

    fn terminals(&self) -> BTreeSet<Symbol> {
        let symbols = self.states.values().flat_map(State::cells).map(|(symbol, _)| symbol);
        symbols.filter(|symbol| !self.nonterminals.contains(symbol)).collect()
    }

    fn read_sets(&mut self, memory: &Memory<'_>) {
        let length = self.terminals().last().map_or(0, |last| last.index() / 16 + 1);
        for state in self.states.values() {
            if let State::Reduce(Reduce { set: Some(set), .. }) = *state {
                self.sets.entry(set).or_insert_with(|| memory.words(set, 0).take(length).map(|it| it.1).collect());
            }
        }
    }

    fn is_in(&self, set: Address, terminal: Symbol) -> bool {
        self.sets[&set].get(terminal.index() / 16).is_some_and(|bits| bits & 0x8000 >> (terminal.index() % 16) != 0)
    }

    /// The cell for a symbol in the read state that a state comes to if it does not reduce.
    fn cell(&self, state: Address, symbol: Symbol) -> Option<Cell> {
        let mut chain = std::iter::successors(self.states.get(&state), |state| self.states.get(&state.other()?));
        let row = chain.by_ref().take(self.states.len()).find(|state| matches!(state, State::Read(_)));
        row?.cell(symbol)
    }

    /// Whether it would come to shift a terminal, after any reductions and whatever lay further ahead.
    fn would_shift(&self, stack: &[Address], terminal: Symbol) -> bool {
        let mut ways: Vec<_> = stack.last().map(|&top| (top, stack.to_vec())).into_iter().collect();
        for _ in 0..MOST_MOVES {
            let Some((at, mut stack)) = ways.pop() else { break };
            match self.states.get(&at) {
                Some(State::Read(row)) if row.contains_key(&terminal) => return true,
                Some(State::Reduce(reduce)) if reduce.set.is_none_or(|set| self.is_in(set, terminal)) => {
                    stack.truncate(stack.len().saturating_sub(reduce.length));
                    if let Some(cell) = stack.last().and_then(|&top| self.cell(top, reduce.left)) {
                        stack.push(cell.target);
                        ways.push((cell.target, stack));
                    }
                }
                Some(State::Look { past: 0, cases, .. }) if cases.contains_key(&terminal) => {
                    ways.push((cases[&terminal].target, stack));
                }
                Some(state) => {
                    let further = state.cells().filter(|_| matches!(state, State::Look { past: 1.., .. }));
                    ways.extend(further.map(|(_, cell)| (cell.target, stack.clone())));
                    ways.extend(state.other().map(|other| (other, stack)));
                }
                None => {}
            }
        }
        false
    }
}
