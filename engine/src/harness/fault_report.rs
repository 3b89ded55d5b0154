//! Explaining why a guest stopped, in the terms of its source.

use super::Registers;
use super::refused_call::{at_refused_call, refused_call};
use crate::architecture::{RT11_CONSOLE, RT11_EXTRAS};
use crate::build::{Program, SourceMap};
use crate::text::printable;
use crate::{Architecture, Error};
use emu_machine::{Address, Machine, Stop};
use std::fmt::Write;
use std::path::Path;

impl Program {
    /// The error that a stop amounts to, if it is one.
    pub fn fault_report(&self, stop: Stop, machine: &dyn Machine) -> Option<Error> {
        let (cause, at) = match stop {
            Stop::Fault(fault) => (fault.cause.to_string(), fault.at),
            Stop::Halt(at) => match refused_call(self, machine) {
                Some((cause, at)) => return Some(self.fault_at(&cause, at, &*at_refused_call(self, machine))),
                None => self.stray_halt(at)?,
            },
            Stop::Stuck => (self.why_stuck(machine).into(), machine.pc()),
            Stop::InstructionLimit => ("the limit on instructions was reached".into(), machine.pc()),
            Stop::AwaitingInput | Stop::Breakpoint | Stop::Printed | Stop::TimeLimit => return None,
        };
        Some(self.fault_at(&cause, at, machine))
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
        let mut message = format!("{cause}\n  at {}", self.place(at));
        let _ = match self.symbols.line(at) {
            Some(line) => write!(message, ", {}:{}\n    {}", line.file, line.number, printable(line.text.trim())),
            None => write!(message, "\n    {}", SourceMap::new(self).instruction(machine, at).0),
        };
        Error::Guest(format!("{message}\n  {}", Registers::of(machine)))
    }

    /// Where the guest halted, unless the executive did so to end it.
    pub fn halt_notice(&self, stop: Stop) -> Option<String> {
        match stop {
            Stop::Halt(at) if !self.is_in_executive(at) => Some(format!("halted at {}", self.place(at))),
            _ => None,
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

    /// Empty memory reads as HALT on the PDP-11, so a wild jump ends in one. Running off the end
    /// of the last statement is a common way to stop, and is let pass.
    fn stray_halt(&self, at: Address) -> Option<(String, Address)> {
        let lines = &self.symbols.lines;
        let is_near = lines.iter().any(|line| line.address <= at && u32::from(at.0) <= line.end());
        let is_empty_vector = at == Address(0) && self.is_in_executive(at);
        let is_stray = self.architecture == Architecture::Pdp11
            && !lines.is_empty()
            && (is_empty_vector || !is_near && self.image.cell(at).is_none());
        is_stray.then(|| ("the program jumped to memory that holds no code, and halted there".into(), at))
    }
}
