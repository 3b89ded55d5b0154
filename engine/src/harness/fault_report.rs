//! Explaining why a guest stopped, in the terms of its source.

use super::Registers;
use super::checks::StrayHalt;
use super::refused_call::{at_refused_call, refused_call};
use crate::architecture::{RT11_CONSOLE, RT11_EXTRAS};
use crate::build::{Program, SourceMap};
use crate::text::printable;
use crate::{Architecture, Error};
use emu_machine::{Address, Machine, Stop};
use std::fmt::Write;
use std::path::Path;

pub(crate) const LIMIT_REACHED: &str = "the limit on instructions was reached";
const WILD_HALT: &str = "the program jumped to memory that holds no code, and halted there";

/// What a guest did wrong, and the instruction or word to blame.
pub(super) struct Mistake {
    pub(super) cause: String,
    pub(super) at: Address,
    /// Further lines of the report.
    pub(super) notes: Vec<String>,
}

impl Mistake {
    pub(super) fn new(cause: impl ToString, at: Address) -> Mistake {
        Mistake { cause: cause.to_string(), at, notes: Vec::new() }
    }

    pub(super) fn with_note(mut self, note: String) -> Mistake {
        self.notes.push(note);
        self
    }

    pub(super) fn with_help(self, help: impl std::fmt::Display) -> Mistake {
        self.with_note(format!("help: {help}"))
    }
}

impl Program {
    /// The error that a stop amounts to, if it is one.
    pub fn fault_report(&self, stop: Stop, machine: &dyn Machine) -> Option<Error> {
        let seen = match stop {
            Stop::Fault(fault) => Mistake::new(fault.cause, fault.at),
            Stop::Halt(at) => match refused_call(self, machine) {
                Some((cause, at)) => return Some(self.fault_at(&cause, at, &*at_refused_call(self, machine))),
                None if self.is_wild_halt(at, machine) => Mistake::new(WILD_HALT, at),
                None => return None,
            },
            Stop::Stuck => Mistake::new(self.why_stuck(machine), machine.pc()),
            Stop::InstructionLimit => Mistake::new(LIMIT_REACHED, machine.pc()),
            Stop::AwaitingInput | Stop::Breakpoint | Stop::Printed | Stop::TimeLimit => return None,
        };
        Some(Error::Guest(self.report(&self.trace_back(stop, seen, machine), machine)))
    }

    /// The report of a halt that came only because control ran off the end of the code. The real machine stops quietly
    /// there, and many short programs rely on that, so it is not an error in itself.
    pub fn ran_off_the_end(&self, stop: Stop, machine: &dyn Machine) -> Option<String> {
        let Stop::Halt(at) = stop else { return None };
        let mistake = || self.trace_back(stop, Mistake::new(WILD_HALT, at), machine);
        (self.stray_halt(at, machine)? == StrayHalt::OffTheEnd).then(|| self.report(&mistake(), machine))
    }

    /// The error for any stop that comes before a subroutine has returned. `cause` serves if no better is known.
    pub(super) fn unfinished(&self, cause: &str, stop: Stop, machine: &dyn Machine) -> Error {
        let at = if let Stop::Halt(at) = stop { at } else { machine.pc() };
        let report = || self.report(&self.trace_back(stop, Mistake::new(cause, at), machine), machine);
        self.fault_report(stop, machine).unwrap_or_else(|| Error::Guest(report()))
    }

    /// Why a guest that has stopped with `Stop::Stuck` can never go on.
    pub fn why_stuck(&self, machine: &dyn Machine) -> &'static str {
        let reader = &machine.board().reader;
        match self.architecture {
            Architecture::Nova if machine.peek(machine.pc()) == Ok(0) => {
                "the program ran into empty memory, which reads as JMP 0, and loops there"
            }
            _ if reader.ran_out() && reader.is_empty() => {
                "the program waits for ever; it wants a tape in the reader, which --reader gives"
            }
            _ if reader.ran_out() => "the program waits for ever; it has read past the end of its tape",
            _ => "the program loops or waits for ever, and no key could stop it",
        }
    }

    /// A report of this cause, with the place, its source line and the registers.
    pub(crate) fn fault_at(&self, cause: &str, at: Address, machine: &dyn Machine) -> Error {
        Error::Guest(self.report(&Mistake::new(cause, at), machine))
    }

    fn report(&self, mistake: &Mistake, machine: &dyn Machine) -> String {
        format!("{}\n  {}", self.locate(mistake, machine), Registers::of(machine))
    }

    /// A report without the registers.
    pub(super) fn locate(&self, Mistake { cause, at, notes }: &Mistake, machine: &dyn Machine) -> String {
        let mut message = format!("{cause}\n  at {}", self.place(*at));
        let _ = match self.symbols.line(*at) {
            Some(line) => write!(message, ", {}:{}\n    {}", line.file, line.number, printable(line.text.trim())),
            None => write!(message, "\n    {}", SourceMap::new(self).instruction(machine, *at).0),
        };
        notes.iter().fold(message, |message, note| format!("{message}\n  {note}"))
    }

    /// Where the guest halted and with what in its registers, unless the executive halted to end it.
    pub fn halt_notice(&self, stop: Stop, machine: &dyn Machine) -> Option<String> {
        let Stop::Halt(at) = stop else { return None };
        match self.ran_off_the_end(stop, machine) {
            Some(report) => Some(format!("halted at {at}, because {report}")),
            None if self.is_in_executive(at) => None,
            None => Some(format!("halted at {}\n  {}", self.place(at), Registers::of(machine))),
        }
    }

    /// Whether a halt here is the executive's way of ending the program.
    pub(crate) fn is_in_executive(&self, address: Address) -> bool {
        let facts = self.architecture.facts();
        let stems = facts.executives.iter().map(|executive| executive.name).chain([RT11_CONSOLE]).chain(RT11_EXTRAS);
        let mut names = stems.map(|stem| format!("{stem}.{}", facts.source_ending));
        // A user's own copy of an executive is one too, if it was linked as such.
        let is_linked =
            |file: &str| self.linked.iter().any(|linked| Path::new(linked).ends_with(file.trim_start_matches("./")));
        self.symbols.line(address).is_some_and(|line| {
            let own_name = Path::new(&*line.file).file_name().unwrap_or_default();
            names.any(|name| *line.file == name || own_name.eq_ignore_ascii_case(name) && is_linked(&line.file))
        })
    }

    /// Empty memory reads as HALT on the PDP-11, so a wild jump ends in one. An executive leaves word 0 empty too.
    fn is_wild_halt(&self, at: Address, machine: &dyn Machine) -> bool {
        self.stray_halt(at, machine) == Some(StrayHalt::AfterJump) || at == Address(0) && self.is_in_executive(at)
    }
}
