//! What the observers of all the drivers share: a look at the scanner, and the making of events.

use super::memory;
use crate::build::Program;
use crate::inspect::trace::{Frame, ParseEvent};
use crate::inspect::{Entry, Outcome, Trace};
use crate::{Architecture, Error};
use emu_grammar::trace::{Move, Step};
use emu_machine::{Address, Clock, Machine};

/// The places in scan.mac or scan.sr that are looked at.
#[derive(Clone, Copy)]
pub(super) struct Scanner {
    architecture: Architecture,
    /// The words that have the next terminal, its first byte, and the byte after it.
    next: [Address; 3],
    /// A pointer to the first byte of the text.
    text: u16,
    pub(super) take: Address,
    /// `GOOD.` and `BAD.`
    pub(super) exits: [Address; 2],
}

impl Scanner {
    pub(super) fn of(program: &Program) -> Result<Scanner, Error> {
        let (symbols, architecture) = (&program.symbols, program.architecture);
        let missing = |name| Error::Unsuitable(format!("the driver cannot be watched: its scanner has no `{name}`"));
        let global = |name| program.symbol(name).ok_or_else(|| missing(name));
        let next = global("NEXT.")?;
        // The user's program may have a label of the same name.
        let file = |address| symbols.line(address).map(|line| &line.file);
        let local = |name| {
            let named = symbols.names.iter().filter(|symbol| symbol.name == name).map(|symbol| Address(symbol.value));
            named.into_iter().find(|&address| file(address) == file(next)).ok_or_else(|| missing(name))
        };
        Ok(Scanner {
            architecture,
            next: [next, local(if architecture == Architecture::Nova { "BEGNS" } else { "BEGINS" })?, local("ENDS")?],
            text: 0,
            take: global("TAKE.")?,
            exits: [global("GOOD.")?, global("BAD.")?],
        })
    }

    /// The same, for the call that the machine is about to make.
    pub(super) fn called_on(self, machine: &dyn Machine) -> Scanner {
        let text = machine.register(self.architecture.facts().parse.text);
        // On the Nova, each routine is called through a word in page zero.
        let routine = |word| Address(machine.peek(word).unwrap_or(0));
        match self.architecture {
            Architecture::Pdp11 => Scanner { text, ..self },
            Architecture::Nova => {
                Scanner { text: text.wrapping_mul(2), take: routine(self.take), exits: self.exits.map(routine), ..self }
            }
        }
    }
}

/// A trace, while one instruction is being looked at.
pub(in crate::inspect) struct Watch<'a> {
    pub(super) trace: &'a mut Trace,
    pub(super) scanner: &'a Scanner,
    pub(super) machine: &'a dyn Machine,
    /// The clock before the instruction.
    pub(super) now: Clock,
}

impl Watch<'_> {
    /// The latest event.
    pub(super) fn last(&mut self) -> Option<&mut ParseEvent> {
        self.trace.events.get_mut(self.trace.current?)
    }

    /// Whether a step has begun, and the driver has not yet shown what it will do.
    pub(super) fn is_open(&self) -> bool {
        self.trace.current().is_some_and(|event| event.outcome == Outcome::Open)
    }

    /// The step that is open. If there is none, one begins here.
    pub(super) fn open(&mut self) -> Option<&mut ParseEvent> {
        if !self.is_open() {
            let [next, begins, ends] = self.scanner.next.map(|word| self.machine.peek(word).unwrap_or(0));
            let [begins, ends] = [begins, ends].map(|pointer| usize::from(pointer.wrapping_sub(self.scanner.text)));
            // The scanner steps over the return, which is no part of the text.
            let text = begins..ends.min(self.trace.length).max(begins);
            let step = Step { next: memory::symbol(next), ..Step::on_text(text, Move::Undecided) };
            self.trace.charge(self.now);
            let stack = self.trace.next_stack();
            self.trace.begin(ParseEvent::new(step, stack));
        }
        self.last()
    }

    /// The frames under the open step, from the top down.
    pub(super) fn frames(&self) -> impl Iterator<Item = Frame> {
        self.trace.current().into_iter().flat_map(|event| self.trace.stacks.down_from(event.stack))
    }

    /// Says what the open step does, and which entry of the table told it to.
    pub(super) fn decide(&mut self, action: Move, entry: Option<Entry>) -> Option<&mut Step> {
        self.open()?;
        let outcome = Outcome::of(&action);
        self.trace.taken.extend(entry.filter(|_| outcome == Outcome::Matched));
        let event = self.last()?;
        (event.step.action, event.outcome, event.entry) = (action, outcome, entry.or(event.entry));
        Some(&mut event.step)
    }

    /// Notes that an entry was used on the way to a decision.
    pub(super) fn note_used(&mut self, entry: impl Into<Entry>) {
        self.trace.taken.insert(entry.into());
    }
}
