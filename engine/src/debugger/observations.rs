//! What can be known only by watching each instruction: the open calls, the recent past and the parse.

use super::calls::Calls;
use super::timeline::{Edits, Moment};
use crate::architecture::Link;
use crate::build::Program;
use crate::harness::Registers;
use crate::inspect::parsers;
use crate::inspect::trace::Tracer;
use emu_machine::{Address, Bounds, Event, Machine, Stop};
use std::collections::VecDeque;

/// How many instructions `history` can show.
pub(super) const HISTORY: usize = 1000;

/// An instruction that has been run.
pub(super) struct Executed {
    pub(super) address: Address,
    pub(super) before: Registers,
    pub(super) after: Registers,
    /// Where it changed memory, other than on the stack.
    pub(super) stored: Option<Address>,
}

pub(super) struct Observations {
    /// The count of instructions that it has watched up to.
    pub(super) count: u64,
    pub(super) calls: Calls,
    pub(super) history: VecDeque<Executed>,
    /// Of the latest call of PARSE.
    pub(super) tracer: Option<Tracer>,
    /// The recent counts at which the parser had just begun a step, or returned.
    pub(super) transition_counts: VecDeque<u64>,
    parse: Option<Address>,
    /// Where PARSE will return to, while it is running.
    pub(super) returns_to: Option<Address>,
}

fn store(program: &Program, machine: &dyn Machine, event: &Event) -> Option<Address> {
    let &Event::Wrote(address) = event else { return None };
    let is_on_stack = match program.architecture.facts().parse.link {
        Link::Stack(pointer) => address.0 == machine.register(pointer),
        Link::Register(_) => false,
    };
    (!is_on_stack && machine.peek(address).is_ok()).then_some(address)
}

impl Observations {
    pub(super) fn new(program: &Program, moment: &Moment) -> Observations {
        let mut observations = Observations {
            count: moment.count(),
            calls: Calls::new(program.architecture),
            history: VecDeque::new(),
            tracer: None,
            transition_counts: VecDeque::new(),
            parse: program.symbol("PARSE").filter(|_| parsers::check(program).is_ok()),
            returns_to: None,
        };
        observations.notice_entry(program, &*moment.machine);
        observations
    }

    fn notice_entry(&mut self, program: &Program, machine: &dyn Machine) {
        if self.returns_to.is_none() && Some(machine.pc()) == self.parse {
            self.returns_to = Some(program.architecture.facts().parse.returns_to(machine));
            self.tracer = Some(Tracer::new(program, machine));
        }
    }

    /// Runs one instruction, if the machine can.
    pub(super) fn step(&mut self, program: &Program, moment: &mut Moment, edits: &Edits, fresh: &mut Vec<u8>) -> Stop {
        let before = Registers::of(&*moment.machine);
        moment.machine.board_mut().keep_event_log(true);
        let stop = moment.run(edits, &Bounds { instructions: Some(self.count + 1), ..Bounds::default() }, fresh);
        let events = moment.machine.board_mut().take_events();
        moment.machine.board_mut().keep_event_log(false);
        self.count = moment.count();

        let machine = &*moment.machine;
        let Some(&Event::Began(address, _)) = events.iter().find(|event| matches!(event, Event::Began(..))) else {
            return stop;
        };
        self.calls.note(address, machine.peek(address).unwrap_or(0), machine.pc(), machine.board().clock.now);
        let stored = events.iter().find_map(|event| store(program, machine, event));
        self.history.drain(..self.history.len() / HISTORY);
        self.history.push_back(Executed { address, before, after: Registers::of(machine), stored });
        if let Some(tracer) = self.tracer.as_mut().filter(|_| self.returns_to.is_some()) {
            let has_begun_one = tracer.observe(&events, machine);
            let has_returned = self.returns_to.take_if(|address| *address == machine.pc()).is_some();
            if has_returned {
                tracer.finish(machine);
            }
            if has_begun_one || has_returned {
                self.transition_counts.drain(..self.transition_counts.len() / HISTORY);
                self.transition_counts.push_back(self.count);
            }
        }
        self.notice_entry(program, machine);
        stop
    }
}
