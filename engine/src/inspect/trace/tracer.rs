//! Following any PARSE through its table, from the machine's event log.
//!
//! Nothing here matches text. A transition is tried when the machine reads its type, and has
//! matched when the machine reads its action's address and then goes there.

use super::{Attempt, BYTES_PER_ATTEMPT, MOST_ATTEMPTS, Outcome, Trace};
use crate::Architecture;
use crate::architecture::TextPointer;
use crate::build::Program;
use crate::inspect::table::{self, Kind};
use emu_machine::{Address, Clock, Event, Machine};

/// Text is copied this far beyond its first zero byte.
const TEXT_MARGIN: usize = 2;

#[derive(Clone)]
pub(crate) struct Tracer {
    architecture: Architecture,
    half_word: HalfWord,
    text: u16,
    pub(crate) trace: Trace,
    /// The instructions that have been seen to read types. The 1977 PDP-11 PARSE has another that
    /// looks at a target's type only in passing.
    type_readers: Vec<Address>,
    /// The attempts whose subexpressions are open.
    callers: Vec<usize>,
    /// The attempt that PARSE is working on, and whether it has read the action's address.
    current: Option<(usize, bool)>,
    /// All the work up to here has been charged to some attempt.
    charged: Clock,
    /// How many more attempts it may keep.
    pub(super) room: usize,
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

impl Tracer {
    /// The machine is at PARSE's first instruction.
    pub(crate) fn new(program: &Program, machine: &dyn Machine) -> Tracer {
        let (architecture, convention) = (program.architecture, &program.architecture.facts().parse);
        let text = machine.register(convention.text);
        let bytes = || architecture.text_at(machine, Address(text));
        let length = bytes().take_while(|&byte| byte != 0).count() + TEXT_MARGIN;
        let start = Address(machine.register(convention.table));
        Tracer {
            architecture,
            half_word: (program.symbol("DTEM").map(HalfWord::HeldByte))
                .or(program.symbol("TXBP").map(HalfWord::BytePointer))
                .unwrap_or(HalfWord::None),
            text,
            trace: Trace { start, text: bytes().take(length).collect(), ..Trace::default() },
            type_readers: Vec::new(),
            callers: Vec::new(),
            current: None,
            charged: machine.board().clock,
            room: MOST_ATTEMPTS,
        }
    }

    /// The attempt that PARSE is working on.
    pub(crate) fn current(&self) -> Option<&Attempt> {
        self.current.map(|(index, _)| &self.trace.attempts[index])
    }

    /// The attempts whose subexpressions are open, the outermost first.
    pub(crate) fn callers(&self) -> impl Iterator<Item = &Attempt> {
        self.callers.iter().map(|&index| &self.trace.attempts[index])
    }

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

    /// Takes the events of one instruction, which has just run. Says whether it began an attempt.
    pub(crate) fn observe(&mut self, events: &[Event], machine: &dyn Machine) -> bool {
        let Some(&Event::Began(pc, began)) = events.iter().find(|event| matches!(event, Event::Began(..))) else {
            return false;
        };
        let reads =
            || events.iter().filter_map(|event| if let Event::Read(address) = event { Some(*address) } else { None });
        if self.trace.is_cut_short {
            return false;
        } else if let Some(address) = reads().next_back()
            && (self.type_readers.contains(&pc)
                || self.is_due(address) && !reads().any(|read| self.is_in_current(read)))
        {
            if !self.type_readers.contains(&pc) {
                self.type_readers.push(pc);
            }
            return self.begin(address, began, machine);
        }
        for read in reads() {
            self.note_read(read, began);
        }
        if let Some((index, true)) = self.current
            && self.trace.attempts[index].transition.on_match.is_some_and(|on_match| on_match.action == machine.pc())
        {
            self.decide(index, Outcome::Matched, machine);
        }
        false
    }

    /// Whether PARSE could be about to try the transition here.
    fn is_due(&self, address: Address) -> bool {
        self.current().map_or(address == self.trace.start, |attempt| {
            let transition = &attempt.transition;
            match attempt.outcome {
                // The action is running, and may read what it likes.
                Outcome::Matched => false,
                _ => {
                    transition.on_match.is_some() && address == transition.next
                        || transition.kind == Kind::Subx(address)
                }
            }
        })
    }

    fn is_in_current(&self, address: Address) -> bool {
        self.current().is_some_and(|attempt| (attempt.transition.address..attempt.transition.next).contains(&address))
    }

    fn note_read(&mut self, address: Address, clock: Clock) {
        let has_action_here =
            |attempt: &Attempt| attempt.transition.on_match.is_some_and(|on_match| on_match.at == address);
        let Some((index, _)) = self.current else { return };
        if has_action_here(&self.trace.attempts[index]) {
            self.current = Some((index, true));
        } else if self.trace.attempts[index].transition.kind == Kind::Endx
            && self.callers().last().is_some_and(has_action_here)
        {
            self.charge(clock);
            self.current = self.callers.pop().map(|caller| (caller, true));
        }
    }

    fn charge(&mut self, until: Clock) {
        if let Some((index, _)) = self.current {
            self.trace.attempts[index].spent += until.since(std::mem::replace(&mut self.charged, until));
        }
    }

    fn decide(&mut self, index: usize, outcome: Outcome, machine: &dyn Machine) {
        let position = self.position(machine);
        let attempt = &mut self.trace.attempts[index];
        if attempt.outcome == Outcome::Open {
            attempt.outcome = outcome;
            if outcome == Outcome::Matched {
                attempt.end = position;
                self.trace.taken.insert(attempt.transition.address);
            }
        }
    }

    fn begin(&mut self, address: Address, clock: Clock, machine: &dyn Machine) -> bool {
        self.charge(clock);
        let (mut state, position) = (address, self.position(machine));
        if let Some((mut index, _)) = self.current {
            let last = &self.trace.attempts[index];
            if last.outcome == Outcome::Open && last.transition.kind == Kind::Subx(address) {
                self.callers.push(index);
            } else if last.outcome == Outcome::Matched {
                // Some move their pointer only after the action.
                self.trace.attempts[index].end = position;
            } else {
                if last.transition.kind == Kind::Close {
                    index = self.callers.pop().unwrap_or(index);
                }
                self.decide(index, Outcome::Failed, machine);
                state = self.trace.attempts[index].state;
            }
        }
        self.trace.is_cut_short = self.room == 0;
        let found = table::transition(self.architecture, machine, address).filter(|_| !self.trace.is_cut_short);
        self.current = found.as_ref().map(|_| (self.trace.attempts.len(), false));
        let Some(transition) = found else { return false };
        let (depth, kind) = (self.callers.len(), transition.kind.clone());
        let (outcome, key_bytes) = (Outcome::Open, if let Kind::Key(key) = &kind { key.len() } else { 0 });
        self.room = self.room.saturating_sub(1 + key_bytes / BYTES_PER_ATTEMPT);
        self.trace.attempts.push(Attempt {
            state,
            transition,
            depth,
            position,
            end: position,
            outcome,
            spent: Clock::default(),
        });
        match kind {
            Kind::Close => self.decide(self.trace.attempts.len() - 1, Outcome::Failed, machine),
            Kind::Endx if depth > 0 => self.decide(self.trace.attempts.len() - 1, Outcome::Matched, machine),
            _ => {}
        }
        true
    }

    /// PARSE has returned.
    pub(crate) fn finish(&mut self, machine: &dyn Machine) {
        self.charge(machine.board().clock);
        let result = machine.register(self.architecture.facts().parse.result);
        self.trace.result = Some(result);
        if let Some((index, _)) = self.current {
            self.decide(index, if result == 0 { Outcome::Matched } else { Outcome::Failed }, machine);
        }
        for caller in std::mem::take(&mut self.callers) {
            self.decide(caller, Outcome::Failed, machine);
        }
    }
}
