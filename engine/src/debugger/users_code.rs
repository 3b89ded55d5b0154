//! Telling the user's code from the library's, and code from data.

use super::expression::Reader;
use super::{Debugger, Goal};
use crate::text::printable;
use emu_machine::{Address, Bounds, SourceLine, Stop};
use std::path::Path;

/// An executive starts the user's program within this many instructions.
const LONGEST_START: u64 = 200_000;

impl<'a> Debugger<'a> {
    /// Whether the user named the file, as against its being linked from the library.
    pub(super) fn is_users_file(&self, file: &str) -> bool {
        !self.map.program.linked.iter().any(|linked| Path::new(linked).ends_with(file.trim_start_matches("./")))
    }

    fn is_users(&self, address: Address) -> bool {
        self.map.line(address).is_some_and(|line| self.is_users_file(&line.file))
    }

    fn users_lines(&self) -> impl Iterator<Item = &'a SourceLine> {
        self.map.program.symbols.lines.iter().filter(|line| self.is_users_file(&line.file))
    }

    /// The place in the user's own files that says most about what is going on: the next instruction, or else the
    /// transition that PARSE is at, or else the call of the library, or else the table's start.
    pub fn users_place(&self) -> Option<Address> {
        let tracer = self.observations.tracer.as_ref();
        let transition = tracer.and_then(|tracer| Some(tracer.trace.current_entry()?.address));
        let calls = self.observations.calls.frames.iter().rev().map(|frame| frame.site);
        let table = [transition, tracer.map(|tracer| tracer.trace.start)];
        let in_parse = table.into_iter().filter(|_| self.observations.returns_to.is_some()).flatten();
        let places = [self.machine().pc()].into_iter().chain(in_parse).chain(calls).chain(table.into_iter().flatten());
        places.into_iter().find(|&address| self.is_users(address))
    }

    /// Where memory was last changed by the user's code, or in the user's data. Pushes on the stack do not count.
    pub fn last_store(&self) -> Option<Address> {
        let is_librarys = |address: Address| self.map.line(address).is_some() && !self.is_users(address);
        let mut history = self.observations.history.iter().rev();
        history.find_map(|executed| executed.stored.filter(|&at| !is_librarys(executed.address) || self.is_users(at)))
    }

    /// The user's first data that has room to change, or else any that has a label, or else the start of their program.
    pub(super) fn users_data(&self) -> Address {
        let reserved = self.users_lines().find(|line| line.text.to_ascii_uppercase().contains(".BLK"));
        let line = reserved.or_else(|| {
            self.users_lines().find(|line| !line.is_instruction && self.map.label_at(line.address).is_some())
        });
        let first = line.or_else(|| self.users_lines().next()).map(|line| line.address);
        first.or(self.map.program.default_start).unwrap_or_default()
    }

    /// The run that takes an executive as far as the user's first instruction, if the program is in one.
    pub fn way_to_users_code(&self) -> Option<Goal> {
        if self.exit.is_some() || self.map.line(self.machine().pc()).is_none() || self.is_users(self.machine().pc()) {
            return None;
        }
        let lines: Vec<Address> = self.users_lines().map(|line| line.address).collect();
        let (mut machine, instructions) = (self.machine().snapshot(), Some(self.count() + LONGEST_START));
        let stop = machine.run(&Bounds { instructions, breakpoints: &lines, ..Bounds::default() });
        (stop == Stop::Breakpoint).then(|| Goal::Count(machine.board().clock.instructions))
    }

    pub(super) fn even(&self, address: Address) -> Result<Address, String> {
        let is_even = address.0.is_multiple_of(self.word_size());
        is_even.then_some(address).ok_or_else(|| format!("no instruction can begin at {address}, which is odd"))
    }

    /// A WHERE that the program could come to.
    pub(super) fn code_address(&self, reader: &mut Reader<'_>) -> Result<Address, String> {
        let hint = self.line_meant(reader.rest).map(|hint| format!("; {hint}")).unwrap_or_default();
        reader.address().and_then(|address| self.even(address)).map_err(|problem| problem + &hint)
    }

    /// The same, as a place to run to. A warning would come too late, so what looks like a line's number is refused.
    pub(super) fn destination(&self, text: &str) -> Result<Address, String> {
        if let Some(hint) = self.line_meant(text) {
            return Err(format!("{hint}; if you mean the address, write 0{text}"));
        }
        self.whole_address(text)
    }

    /// A WHERE that is all of a command's argument.
    pub(super) fn whole_address(&self, text: &str) -> Result<Address, String> {
        let mut reader = self.reader(text);
        let address = self.code_address(&mut reader)?;
        reader.finish().map(|()| address)
    }

    /// To gdb a bare number is a line. This says how to write that, if the number could be a line of the user's file
    /// and is no address in it.
    pub(super) fn line_meant(&self, text: &str) -> Option<String> {
        let digits = text.split([' ', '\t', ',']).next()?;
        let number: usize = digits.parse().ok().filter(|_| !digits.starts_with(['0', '+']))?;
        let here = self.map.line(self.machine().pc()).filter(|line| self.is_users_file(&line.file));
        let file = &here.or_else(|| self.users_lines().next())?.file;
        let is_address = u16::from_str_radix(digits, 8).is_ok_and(|address| self.is_users(Address(address)));
        (!is_address && number <= self.map.text(file).len())
            .then(|| format!("a bare number is an address, and line {number} is written {}:{number}", printable(file)))
    }

    /// A warning, if the program is unlikely ever to come to the address that was written as `text`.
    pub(super) fn doubt_about(&self, address: Address, text: &str) -> Option<String> {
        let program = self.map.program;
        let is_inside = |line: &SourceLine| self.instructions(line.address).find(|&at| at >= address) != Some(address);
        let is_state = || self.table().is_some_and(|table| table.states.iter().any(|state| state.address == address));
        let why = match self.map.line(address) {
            _ if address == self.machine().pc() => None,
            _ if is_state() => Some("; it is a state of the table, and `transition` steps through those".into()),
            Some(line) if !line.is_instruction => Some(format!("; {} is data", self.map.position(address))),
            Some(line) if is_inside(line) => Some(format!("; it is inside {}", self.map.position(address))),
            Some(_) => None,
            // A guest that was booted brings in its own code.
            None if program.image.cells().next().is_none() || program.image.cell(address).is_some() => None,
            None => Some(String::new()),
        };
        let parts =
            why.map(|why| format!("there is no code at {address}{why}")).into_iter().chain(self.line_meant(text));
        parts.reduce(|first, second| format!("{first}; {second}")).map(|doubt| format!("warning: {doubt}"))
    }
}
