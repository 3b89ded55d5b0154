//! Finding an instruction's time by running it, so that the time is always the one that a program will see.

use super::statement::{ORIGIN, Statement};
use super::{Case, Timing};
use crate::harness::{Setup, new_machine};
use crate::{Architecture, Error};
use emu_machine::{Address, Bounds, Cause, Machine, Nanos, Register, Stop};
use std::ops::Range;

/// An address that does no harm. Every register and word holds it, unless a trial says otherwise.
const POINTER: u16 = 0o4000;
/// The memory that is filled. It leaves the PDP-11's vectors 4 and 10 empty, so that a fault stops the machine.
const FILLED: Range<u16> = 0o14..0o6000;
/// The extremes for a multiplier, a shift, a count and a quotient.
const DATA: [u16; 6] = [POINTER, 0, 1, 0o40, 0o52525, 0o177777];

/// What an instruction's time or outcome can depend on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Varies {
    WithFlags,
    WithData,
}

/// One run of an instruction.
#[derive(Clone, Copy)]
struct Trial {
    time: Nanos,
    /// Whether the next instruction is the one after it.
    goes_on: bool,
}

pub(super) struct Stopwatch {
    architecture: Architecture,
    machine: Box<dyn Machine>,
}

impl Stopwatch {
    pub(super) fn new(architecture: Architecture, setup: &Setup) -> Result<Stopwatch, Error> {
        Ok(Stopwatch { architecture, machine: new_machine(architecture, setup)? })
    }

    pub(super) fn machine(&self) -> Box<dyn Machine> {
        self.machine.snapshot()
    }

    pub(super) fn timing(&self, cases: Vec<Case>) -> Option<Timing> {
        let (model, is_estimated) = (self.machine.model(), self.machine.timing_is_estimated());
        (!cases.is_empty()).then_some(Timing { model, is_estimated, cases })
    }

    /// Why the instruction cannot be run, if it cannot.
    pub(super) fn fault(&self, words: &[u16]) -> Option<Cause> {
        self.run(&self.loaded(words, POINTER), [POINTER; 2], 0).err()
    }

    /// One case; or, if it is an instruction that `may` branch or skip, one for each outcome that was seen.
    pub(super) fn cases(&self, statement: &Statement, varies: Varies, may: Option<&str>) -> Vec<Case> {
        let trials = self.trials(&statement.words, varies);
        let case = |example: String, goes_on: Option<bool>| {
            let times = || trials.iter().filter(|trial| goes_on.is_none_or(|it| it == trial.goes_on)).map(|it| it.time);
            let (least, most) = (times().min()?, times().max()?);
            Some(Case { example, microseconds: least.microseconds(), most_microseconds: most.microseconds() })
        };
        let text = &statement.text;
        match may {
            None => Vec::from_iter(case(text.clone(), None)),
            Some(verb) => [("does", false), ("does not", true)]
                .into_iter()
                .filter_map(|(does, goes_on)| case(format!("{text}, if it {does} {verb}"), Some(goes_on)))
                .collect(),
        }
    }

    fn trials(&self, words: &[u16], varies: Varies) -> Vec<Trial> {
        let flags = 1 << self.architecture.facts().flags.len();
        let plain = self.loaded(words, POINTER);
        let mut trials = Vec::from_iter((0..flags).flat_map(|status| self.run(&plain, [POINTER; 2], status)));
        for in_memory in DATA.into_iter().filter(|_| varies == Varies::WithData) {
            let machine = self.loaded(words, in_memory);
            let registers = DATA.into_iter().flat_map(|value| [[value, value], [0, value], [value, 0]]);
            trials.extend(registers.flat_map(|registers| self.run(&machine, registers, 0)));
        }
        trials
    }

    fn loaded(&self, words: &[u16], in_memory: u16) -> Loaded {
        let (mut machine, size) = (self.machine(), self.architecture.facts().dialect.word_size());
        let filling = FILLED.step_by(size.into()).map(|at| (at, in_memory));
        for (at, word) in filling.chain((ORIGIN.0..).step_by(size.into()).zip(words.iter().copied())) {
            let cells = if size == 2 { [word & 0o377, word >> 8] } else { [word; 2] };
            // Too small a memory shows as a fault when the instruction is run.
            (0..size).for_each(|cell| _ = machine.deposit(Address(at + cell), cells[usize::from(cell)]));
        }
        Loaded { machine, next: ORIGIN.plus(size * words.len() as u16) }
    }

    /// `registers` has a value for the even registers and one for the odd.
    fn run(&self, loaded: &Loaded, registers: [u16; 2], status: u16) -> Result<Trial, Cause> {
        let mut machine = loaded.machine.snapshot();
        for &(name, register) in machine.registers() {
            let value = match register {
                Register::General(_) if name == "SP" => POINTER,
                Register::General(number) => registers[usize::from(number % 2)],
                Register::Pc => ORIGIN.0,
                Register::Status => status,
            };
            machine.set_register(register, value);
        }
        match machine.run(&Bounds { instructions: Some(1), ..Bounds::default() }) {
            Stop::Fault(fault) => Err(fault.cause),
            _ => Ok(Trial { time: machine.board().clock.now, goes_on: machine.pc() == loaded.next }),
        }
    }
}

/// A machine with an instruction in it.
struct Loaded {
    machine: Box<dyn Machine>,
    /// The address after the instruction.
    next: Address,
}
