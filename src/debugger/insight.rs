//! What can be known only by watching each instruction: the open calls, the recent past and the parse.

use super::calls::{Calls, Frame};
use super::timeline::{Edits, Moment};
use crate::Program;
use crate::trace::Tracer;
use emu_machine::{Address, Bounds, Deed, Machine, Stop};
use std::collections::VecDeque;

/// How many instructions `history` can show.
pub(super) const HISTORY: usize = 1000;
const MOST_REGISTERS: usize = 9;

/// The registers, in the machine's own order.
pub(crate) type Registers = [u16; MOST_REGISTERS];

pub(crate) fn registers_of(machine: &dyn Machine) -> Registers {
    let mut values = Registers::default();
    values.iter_mut().zip(machine.registers()).for_each(|(value, &(_, register))| *value = machine.register(register));
    values
}

/// An instruction that has been run.
pub(super) struct Past {
    pub(super) address: Address,
    pub(super) before: Registers,
    pub(super) after: Registers,
}

pub(crate) struct Insight {
    /// The count of instructions that it has watched up to.
    pub(super) count: u64,
    pub(super) calls: Calls,
    pub(super) history: VecDeque<Past>,
    /// Of the latest call of PARSE.
    pub(crate) tracer: Option<Tracer>,
    /// The recent counts at which PARSE had just read a type, or returned.
    pub(super) milestones: VecDeque<u64>,
    parse: Option<Address>,
    /// Where PARSE will return to, while it is running.
    pub(super) returns_to: Option<Address>,
}

impl Insight {
    pub(super) fn new(program: &Program, moment: &Moment) -> Insight {
        let mut insight = Insight {
            count: moment.count(),
            calls: Calls::new(program.architecture),
            history: VecDeque::new(),
            tracer: None,
            milestones: VecDeque::new(),
            parse: program.symbol("PARSE").filter(|_| program.require_finite_state().is_ok()),
            returns_to: None,
        };
        insight.notice_entry(program, &*moment.machine);
        insight
    }

    /// The open calls, the outermost first.
    pub(crate) fn frames(&self) -> &[Frame] {
        &self.calls.frames
    }

    fn notice_entry(&mut self, program: &Program, machine: &dyn Machine) {
        if self.returns_to.is_none() && Some(machine.pc()) == self.parse {
            self.returns_to = Some(program.architecture.facts().parse.returns_to(machine));
            self.tracer = Some(Tracer::new(program, machine));
        }
    }

    /// Runs one instruction, if the machine can.
    pub(super) fn step(&mut self, program: &Program, moment: &mut Moment, edits: &Edits, fresh: &mut Vec<u8>) -> Stop {
        let before = registers_of(&*moment.machine);
        moment.machine.board_mut().keep_log(true);
        let stop = moment.run(edits, &Bounds { instructions: Some(self.count + 1), ..Bounds::default() }, fresh);
        let deeds = moment.machine.board_mut().take_log();
        moment.machine.board_mut().keep_log(false);
        self.count = moment.count();

        let machine = &*moment.machine;
        let Some(&Deed::Began(address, _)) = deeds.iter().find(|deed| matches!(deed, Deed::Began(..))) else {
            return stop;
        };
        self.calls.note(address, machine.peek(address).unwrap_or(0), machine.pc(), machine.board().clock.now);
        self.history.drain(..self.history.len() / HISTORY);
        self.history.push_back(Past { address, before, after: registers_of(machine) });
        if let Some(tracer) = self.tracer.as_mut().filter(|_| self.returns_to.is_some()) {
            let has_begun_one = tracer.observe(&deeds, machine);
            let has_returned = self.returns_to.take_if(|address| *address == machine.pc()).is_some();
            if has_returned {
                tracer.finish(machine);
            }
            if has_begun_one || has_returned {
                self.milestones.drain(..self.milestones.len() / HISTORY);
                self.milestones.push_back(self.count);
            }
        }
        self.notice_entry(program, machine);
        stop
    }
}
