//! Following any PARSE through its table.
//!
//! Nothing here matches text. A transition is tried when the machine reads its type, and has
//! matched when the machine reads its action's address and then goes there.

mod expected;

use super::{Instruction, Parser, ParserObserver};
use crate::Architecture;
use crate::architecture::TextPointer;
use crate::build::{Program, SourceMap};
use crate::inspect::table::{self, Kind, Table, Transition};
use crate::inspect::trace::{BYTES_PER_EVENT, Frame, ParseEvent, Top};
use crate::inspect::{Outcome, TableView, Trace};
use emu_grammar::trace::{Move, Step};
use emu_machine::{Address, Clock, Machine};
use std::sync::Arc;

pub(super) const KIND: super::Kind =
    super::Kind { entry_point: "PARSE", check: |_| Ok(()), read: |_, _, start| Arc::new(Parse { start }) };

/// Its table is read afresh at each use, since a program may change it as it runs.
struct Parse {
    start: Address,
}

impl Parser for Parse {
    fn table(&self, map: &SourceMap<'_>, machine: &dyn Machine) -> TableView {
        Table::read(map, machine, self.start).view(map, None)
    }

    fn observer(self: Arc<Self>, program: &Program, machine: &dyn Machine, _: &mut Trace) -> Box<dyn ParserObserver> {
        Box::new(Observer {
            architecture: program.architecture,
            half_word: (program.symbol("DTEM").map(HalfWord::HeldByte))
                .or(program.symbol("TXBP").map(HalfWord::BytePointer))
                .unwrap_or(HalfWord::None),
            text: machine.register(program.architecture.facts().parse.text),
            tried: Vec::new(),
            type_readers: Vec::new(),
            callers: Vec::new(),
            has_read_action: false,
        })
    }
}

struct Observer {
    architecture: Architecture,
    half_word: HalfWord,
    text: u16,
    /// The transition of each event.
    tried: Vec<Arc<Transition>>,
    /// The instructions that have been seen to read types. The 1977 PDP-11 PARSE has another that
    /// looks at a target's type only in passing.
    type_readers: Vec<Address>,
    /// The events whose subexpressions are open, each with the stack inside it.
    callers: Vec<(usize, Top)>,
    /// PARSE has read the address of the current transition's action.
    has_read_action: bool,
}

/// Where a PARSE keeps the half of a word that `TXPT` does not tell.
#[derive(Clone, Copy)]
enum HalfWord {
    None,
    /// A byte pointer, as in ours.
    BytePointer(Address),
    /// The byte that has been fetched and not yet used, as in Brimble's.
    HeldByte(Address),
}

impl ParserObserver for Observer {
    fn observe(&mut self, instruction: &Instruction<'_>, trace: &mut Trace) {
        let Instruction { address: pc, began, machine, .. } = *instruction;
        if let Some(address) = instruction.reads().next_back()
            && (self.type_readers.contains(&pc)
                || self.is_due(address, trace) && !instruction.reads().any(|read| self.is_in_current(read, trace)))
        {
            if !self.type_readers.contains(&pc) {
                self.type_readers.push(pc);
            }
            return self.begin(address, began, machine, trace);
        }
        for read in instruction.reads() {
            self.note_read(read, began, trace);
        }
        if let Some(index) = trace.current.filter(|_| self.has_read_action)
            && self.tried[index].on_match.is_some_and(|on_match| on_match.action == machine.pc())
        {
            self.decide(index, Outcome::Matched, machine, trace);
        }
    }

    fn finish(&mut self, machine: &dyn Machine, trace: &mut Trace) {
        let is_accepted = trace.result == Some(0);
        if let Some(index) = trace.current {
            self.decide(index, if is_accepted { Outcome::Matched } else { Outcome::Failed }, machine, trace);
        }
        for (caller, _) in std::mem::take(&mut self.callers) {
            self.decide(caller, Outcome::Failed, machine, trace);
        }
        if !is_accepted {
            trace.refusal = expected::refusal(trace, &self.tried);
        }
    }
}

impl Observer {
    /// The text pointer, in bytes from the start.
    fn position(&self, machine: &dyn Machine) -> usize {
        let word = |address| machine.peek(address).unwrap_or(0);
        usize::from(match (self.architecture.facts().parse.pointer, self.half_word) {
            (TextPointer::Register(register), _) => machine.register(register).wrapping_sub(self.text),
            (_, HalfWord::BytePointer(pointer)) if word(pointer) != 0 => {
                word(pointer).wrapping_sub(self.text.wrapping_mul(2))
            }
            (TextPointer::Word(last), half_word) => {
                let is_half_used = matches!(half_word, HalfWord::HeldByte(held) if word(held) != 0);
                word(last).wrapping_sub(self.text).wrapping_mul(2).wrapping_add(2 - u16::from(is_half_used))
            }
        })
    }

    /// Whether PARSE could be about to try the transition here.
    fn is_due(&self, address: Address, trace: &Trace) -> bool {
        trace.current.map_or(address == trace.start, |index| {
            let transition = &self.tried[index];
            match trace.events[index].outcome {
                // The action is running, and may read what it likes.
                Outcome::Matched => false,
                _ => {
                    transition.on_match.is_some() && address == transition.next
                        || transition.kind == Kind::Subx(address)
                }
            }
        })
    }

    fn is_in_current(&self, address: Address, trace: &Trace) -> bool {
        trace.current.is_some_and(|index| (self.tried[index].address..self.tried[index].next).contains(&address))
    }

    fn note_read(&mut self, address: Address, clock: Clock, trace: &mut Trace) {
        let has_action_here = |index: usize| self.tried[index].on_match.is_some_and(|on_match| on_match.at == address);
        let Some(index) = trace.current else { return };
        if has_action_here(index) {
            self.has_read_action = true;
        } else if self.tried[index].kind == Kind::Endx
            && let Some((caller, _)) = self.callers.pop_if(|caller| has_action_here(caller.0))
        {
            trace.charge(clock);
            (trace.current, self.has_read_action) = (Some(caller), true);
        }
    }

    fn decide(&self, index: usize, outcome: Outcome, machine: &dyn Machine, trace: &mut Trace) {
        let event = &mut trace.events[index];
        if event.outcome != Outcome::Open || outcome == Outcome::Open {
            return;
        }
        event.outcome = outcome;
        if event.step.action == Move::Undecided {
            event.step.action = if outcome == Outcome::Matched { Move::Read } else { Move::Miss(None) };
        }
        if outcome == Outcome::Matched {
            event.step.text.end = self.position(machine);
            trace.taken.extend(event.entry);
        }
    }

    /// Settles the current attempt, now that PARSE has come to the transition at `address`. Gives that one's state.
    fn move_on(&mut self, address: Address, machine: &dyn Machine, trace: &mut Trace) -> Option<usize> {
        let first = Some(address.0.into());
        let Some(mut index) = trace.current else { return first };
        let (last, kind) = (&mut trace.events[index], &self.tried[index].kind);
        if last.outcome == Outcome::Open && *kind == Kind::Subx(address) {
            self.callers.push((index, trace.stacks.push(last.stack, Frame::Subexpression(address.0.into()))));
            return first;
        } else if last.outcome == Outcome::Matched {
            // Some move their pointer only after the action.
            last.step.text.end = self.position(machine);
            return first;
        } else if *kind == Kind::Close {
            index = self.callers.pop().map_or(index, |caller| caller.0);
        }
        self.decide(index, Outcome::Failed, machine, trace);
        trace.events[index].step.state
    }

    fn begin(&mut self, address: Address, clock: Clock, machine: &dyn Machine, trace: &mut Trace) {
        trace.charge(clock);
        let (state, position) = (self.move_on(address, machine, trace), self.position(machine));
        (trace.current, self.has_read_action) = (None, false);
        let Some(transition) = table::transition(self.architecture, machine, address).map(Arc::new) else { return };
        let stack = self.callers.last().map_or(Top::default(), |caller| caller.1);
        let (action, outcome) = match (&transition.kind, stack.depth()) {
            (Kind::Close, 0) => (Move::Reject, Outcome::Failed),
            (Kind::Close, _) => (Move::Fail, Outcome::Failed),
            (Kind::Endx, 1..) => (Move::Succeed, Outcome::Matched),
            (Kind::End | Kind::Endx, _) => (Move::Accept, Outcome::Open),
            (Kind::Subx(_), _) => (Move::Enter(None), Outcome::Open),
            _ => (Move::Undecided, Outcome::Open),
        };
        let step = Step {
            state,
            target: transition.target().map(|target| target.0.into()),
            calls: transition.on_match.map(|on_match| on_match.action.0.into()),
            ..Step::on_text(position..position, action)
        };
        let (entry, test) = (Some(address.into()), Some(transition.clone() as _));
        let event = ParseEvent { entry, test, outcome: Outcome::Open, ..ParseEvent::new(step, stack) };
        let Some(index) = trace.begin(event) else { return };
        if let Kind::Key(key) = &transition.kind {
            trace.room = trace.room.saturating_sub(key.len() / BYTES_PER_EVENT);
        }
        self.tried.truncate(index);
        self.tried.push(transition);
        self.decide(index, outcome, machine, trace);
    }
}
