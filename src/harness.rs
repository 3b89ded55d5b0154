//! The library's harness. It offers only the part of the engine's that later releases will keep.

use crate::{Address, Call, Error, Parse, Program, Register, Reply, Setup};
use emu_engine::harness::{self, Registers, Unobserved, has_register};
use std::fmt;

/// A program in an emulated machine. The same lines always give the same results, to the instruction.
pub struct Harness(harness::Harness);

impl Harness {
    /// Loads a program. It is started when the first line is typed. The RT-11 executive, which lies at
    /// the top of memory, is moved to suit the size of memory in `setup`.
    pub fn new(program: &Program, setup: &Setup) -> Result<Harness, Error> {
        harness::Harness::new(&program.0.for_memory(setup.memory_kwords)?, setup).map(Harness)
    }

    /// Has PARSE begin at the state with this label. Otherwise a typed line gets the table that
    /// the program passes, and a direct call gets `START`.
    pub fn use_table(&mut self, label: &str) -> Result<(), Error> {
        self.0.use_table(label)
    }

    /// Sets how many instructions one line may take. Unless it is set, the limit is 50 million,
    /// and more for a long line.
    pub fn limit_instructions(&mut self, limit: u64) {
        self.0.limit_instructions(limit);
    }

    /// Starts the program afresh, and gives what it prints before it first waits for a key.
    pub fn restart(&mut self) -> Result<Reply, Error> {
        self.0.restart(&mut Unobserved)
    }

    /// Types a line and a return, and runs until the program waits for more.
    ///
    /// A line that ends in ESC gets no return, and one that has a line end already gets only one. If the program has not been started, or has ended,
    /// or was displaced by [`call`](Harness::call), it is started afresh first.
    pub fn type_line(&mut self, line: &str) -> Result<Reply, Error> {
        let line = ["\r\n", "\n", "\r"].into_iter().find_map(|end| line.strip_suffix(end)).unwrap_or(line);
        self.0.type_line(line, &mut Unobserved)
    }

    /// Calls PARSE in a freshly loaded machine.
    pub fn call(&mut self, call: &Call<'_>) -> Result<Parse, Error> {
        self.0.call(call, &mut Unobserved)
    }

    /// A register, as the last line or call left it. One that the machine lacks reads as 0;
    /// [`checked_register`](Harness::checked_register) tells the difference.
    pub fn register(&self, register: Register) -> u16 {
        self.checked_register(register).unwrap_or(0)
    }

    /// A register, or nothing if the machine has no such register.
    pub fn checked_register(&self, register: Register) -> Option<u16> {
        has_register(self.0.machine(), register).then(|| self.0.machine().register(register))
    }

    /// A word of memory, as the last line or call left it.
    pub fn word(&self, address: Address) -> Option<u16> {
        self.0.machine().peek(address).ok()
    }
}

impl fmt::Debug for Harness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let machine = self.0.machine();
        f.debug_struct("Harness")
            .field("model", &machine.model())
            .field("instructions", &machine.board().clock.instructions)
            .field("registers", &format_args!("{}", Registers::of(machine)))
            .finish_non_exhaustive()
    }
}
