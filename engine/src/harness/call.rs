//! Calling PARSE with no main program and no teletype in the way.

use super::{Entry, Harness, Observer, Parse};
use crate::Error;
use crate::architecture::Link;
use crate::build::Program;
use emu_machine::{Address, Bounds, Machine, Register, Stop};

/// The stack has this many cells, unless it can go below the program.
const STACK_ROOM: u32 = 0o400;
const USUAL_STACK: u16 = 0o1000;

/// The arguments of a direct call of PARSE.
#[derive(Clone, Debug)]
pub struct Call<'a> {
    text: &'a [u8],
    buffer: Option<Address>,
    registers: Vec<(Register, u16)>,
}

impl<'a> Call<'a> {
    /// A call on exactly these bytes. No terminator is added.
    pub fn new(text: &'a [u8]) -> Self {
        Call { text, buffer: None, registers: Vec::new() }
    }

    /// Puts the text here, instead of in the empty memory above the program.
    pub fn buffer(self, address: Address) -> Self {
        Call { buffer: Some(address), ..self }
    }

    /// Gives a register this value on entry, instead of zero.
    pub fn register(mut self, register: Register, value: u16) -> Self {
        self.registers.push((register, value));
        self
    }
}

impl Harness {
    /// Calls PARSE in a freshly loaded machine.
    pub fn call(&mut self, call: &Call<'_>, observer: &mut dyn Observer) -> Result<Parse, Error> {
        let entry = self.begin(call)?;
        let stop = self.run_parse(&entry, self.bound(0), observer);
        self.finish(&entry, stop)
    }

    /// The same, but also gives the index of each of these addresses, which ascend, as it is reached.
    pub(crate) fn call_watching(&mut self, call: &Call<'_>, watched: &[Address]) -> Result<(Parse, Vec<usize>), Error> {
        let (entry, mut reached) = (self.begin(call)?, Vec::new());
        let breakpoints = [watched, &[entry.returns_to]].concat();
        let bounds =
            Bounds { instructions: self.bound(call.text.len()), breakpoints: &breakpoints, ..Bounds::default() };
        loop {
            let stop = self.machine.run(&bounds);
            match watched.binary_search(&self.machine.pc()) {
                Ok(index) if stop == Stop::Breakpoint => reached.push(index),
                _ => return Ok((self.finish(&entry, stop)?, reached)),
            }
        }
    }

    fn begin(&mut self, call: &Call<'_>) -> Result<Entry, Error> {
        self.reload();
        call.set_up(&self.program, &mut *self.machine, self.table)?;
        Ok(self.note_entry())
    }

    fn finish(&mut self, entry: &Entry, stop: Stop) -> Result<Parse, Error> {
        if stop != Stop::Breakpoint {
            let at = if let Stop::Halt(at) = stop { at } else { self.machine.pc() };
            let unexplained = || self.program.fault_at("the program stopped before PARSE returned", at, &*self.machine);
            return Err(self.program.fault_report(stop, &*self.machine).unwrap_or_else(unexplained));
        }
        let output = self.take_output();
        Ok(self.note_return(entry, output))
    }
}

impl Call<'_> {
    /// Puts a loaded machine at PARSE's first instruction. The table is `START` unless one is given.
    pub(crate) fn set_up(
        &self,
        program: &Program,
        machine: &mut dyn Machine,
        table: Option<Address>,
    ) -> Result<(), Error> {
        let entry_point = program.require("PARSE")?;
        let table = table.map_or_else(|| program.require("START"), Ok)?;
        self.prepare(program, machine, table).ok_or_else(|| {
            Error::Unsuitable(format!("a text of {} bytes does not fit in the machine's memory", self.text.len()))
        })?;
        machine.set_register(Register::Pc, entry_point.0);
        Ok(())
    }

    /// Lays out, above the program, a word to return to, room for a stack, and the text.
    fn prepare(&self, program: &Program, machine: &mut dyn Machine, table: Address) -> Option<()> {
        let architecture = program.architecture;
        let convention = &architecture.facts().parse;
        let lines = &program.symbols.lines;
        let top = program.end.next_multiple_of(2).max(USUAL_STACK.into());
        let returns_to = u16::try_from(top + 2).ok()?;
        let above_stack = u16::try_from(top + 4 + STACK_ROOM).ok()?;

        let buffer = self.buffer.unwrap_or(Address(above_stack));
        for (index, cell) in architecture.pack_text(self.text).into_iter().enumerate() {
            let address = buffer.0.checked_add(index.try_into().ok()?)?;
            machine.deposit(Address(address), cell).ok()?;
        }
        machine.set_register(convention.text, buffer.0);
        machine.set_register(convention.table, table.0);
        match convention.link {
            Link::Register(link) => machine.set_register(link, returns_to),
            Link::Stack(pointer) => {
                let is_taken = lines.iter().any(|line| line.address.0 < USUAL_STACK && line.end() > STACK_ROOM);
                let slot = Address(if is_taken { above_stack } else { USUAL_STACK } - 2);
                for (byte, value) in (0..).zip(returns_to.to_le_bytes()) {
                    machine.deposit(slot.plus(byte), value.into()).ok()?;
                }
                machine.set_register(pointer, slot.0);
            }
        }
        self.registers.iter().for_each(|&(register, value)| machine.set_register(register, value));
        Some(())
    }
}
