//! Calling PARSE with no main program and no teletype in the way.

use super::{Entry, Harness, Observer, Parse, has_register};
use crate::Error;
use crate::build::Program;
use emu_machine::{Address, Machine, Register, SourceLine, Stop};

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

    /// Puts the text here, instead of in the empty memory above the program. The call is refused if
    /// the text would overwrite code or a table.
    pub fn buffer(self, address: Address) -> Self {
        Call { buffer: Some(address), ..self }
    }

    /// Gives a register this value on entry, instead of zero. The call is refused if the machine
    /// has no such register.
    pub fn register(mut self, register: Register, value: u16) -> Self {
        self.registers.push((register, value));
        self
    }
}

impl Program {
    /// An empty word above the program, to which a call from the host returns.
    pub(super) fn return_address(&self) -> Option<Address> {
        u16::try_from(self.end.next_multiple_of(2).max(USUAL_STACK.into()) + 2).ok().map(Address)
    }
}

impl Harness {
    /// Calls PARSE in a freshly loaded machine.
    pub fn call(&mut self, call: &Call<'_>, observer: &mut dyn Observer) -> Result<Parse, Error> {
        let entry = self.begin(call)?;
        let stop = self.run_parse(&entry, self.bound(0), observer);
        self.finish(&entry, stop)
    }

    fn begin(&mut self, call: &Call<'_>) -> Result<Entry, Error> {
        self.reload();
        call.set_up(&self.program, &mut *self.machine, self.table)?;
        Ok(self.note_entry())
    }

    fn finish(&mut self, entry: &Entry, stop: Stop) -> Result<Parse, Error> {
        (self.last_stop, self.has_gone_wrong) = (Some(stop), stop != Stop::Breakpoint);
        if stop != Stop::Breakpoint {
            return Err(self.program.unfinished("the program stopped before PARSE returned", stop, &*self.machine));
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
        self.check(program, machine)?;
        self.prepare(program, machine, table).ok_or_else(|| {
            Error::Unsuitable(format!("a text of {} bytes does not fit in the machine's memory", self.text.len()))
        })?;
        machine.set_register(Register::Pc, entry_point.0);
        Ok(())
    }

    /// Refuses a register that the machine lacks, and a buffer that would overwrite the program.
    fn check(&self, program: &Program, machine: &dyn Machine) -> Result<(), Error> {
        let title = program.architecture.facts().title;
        if let Some((absent, _)) = self.registers.iter().find(|(register, _)| !has_register(machine, *register)) {
            return Err(Error::Setup(format!("the {title} has no register {absent:?}")));
        }
        let Some(buffer) = self.buffer else { return Ok(()) };
        let is_labelled = program.symbols.names.iter().any(|symbol| symbol.is_label && symbol.value == buffer.0);
        // The other library modules, such as the executive, may take no part in a direct call.
        let parser = program.symbol("PARSE").and_then(|entry| program.symbols.line(entry)).map(|line| &line.file);
        let is_unused =
            |line: &SourceLine| Some(&line.file) != parser && program.linked.iter().any(|name| **name == *line.file);
        let is_spare = |address: Address, cell: u16| {
            program.symbols.line(address).is_none_or(|line| {
                let statement = line.text.split(';').next().unwrap_or_default().to_ascii_uppercase();
                let has_any = |words: [&str; 3]| words.iter().any(|word| statement.contains(word));
                // A program may have a buffer of its own that begins as zeros or as some text.
                let is_filler = cell == 0 && !has_any(["END.", "HALT", ".ASCIZ"]);
                is_unused(line) || is_filler || is_labelled && has_any([".ASCI", ".TXT", ".BYTE"])
            })
        };
        let covered = usize::from(buffer.0)..usize::from(buffer.0) + program.architecture.pack_text(self.text).len();
        let mut cells = program.image.cells().filter(|(address, _)| covered.contains(&address.0.into()));
        match cells.find(|&(address, cell)| !is_spare(address, cell)) {
            Some((address, _)) => Err(Error::Setup(format!(
                "a text at {buffer} would overwrite the program at {}; put the buffer in empty memory",
                program.place(address)
            ))),
            None => Ok(()),
        }
    }

    /// Lays out, above the program, a word to return to, room for a stack, and the text.
    fn prepare(&self, program: &Program, machine: &mut dyn Machine, table: Address) -> Option<()> {
        let architecture = program.architecture;
        let convention = &architecture.facts().parse;
        let lines = &program.symbols.lines;
        let returns_to = program.return_address()?.0;
        let above_stack = u16::try_from(u32::from(returns_to) + 2 + STACK_ROOM).ok()?;

        let buffer = self.buffer.unwrap_or(Address(above_stack));
        for (index, cell) in architecture.pack_text(self.text).into_iter().enumerate() {
            let address = buffer.0.checked_add(index.try_into().ok()?)?;
            machine.deposit(Address(address), cell).ok()?;
        }
        machine.set_register(convention.text, buffer.0);
        machine.set_register(convention.table, table.0);
        if let Some(pointer) = convention.stack_pointer() {
            let is_taken = lines.iter().any(|line| line.address.0 < USUAL_STACK && line.end() > STACK_ROOM);
            machine.set_register(pointer, if is_taken { above_stack } else { USUAL_STACK });
        }
        convention.link_to(Address(returns_to), machine)?;
        self.registers.iter().for_each(|&(register, value)| machine.set_register(register, value));
        Some(())
    }
}
