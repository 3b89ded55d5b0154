//! The harness: types at a program, or calls its PARSE, and watches PARSE return.

mod call;
mod parse;
mod tracing;

pub use call::Call;
pub use parse::Parse;

use crate::paper::Paper;
use crate::trace::Trace;
use crate::{Error, Program, Setup, keys};
use emu_machine::{Address, Bounds, Machine, Register, Stop};
use parse::Entry;

const USUAL_LIMIT: u64 = 50_000_000;
/// Added to the usual limit for each key, since waiting for the teletype counts too.
const LIMIT_PER_KEY: u64 = 10_000;
const ESCAPE: u8 = 0o33;

/// What came of typing a line.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reply {
    /// Each return from PARSE. Most programs call it once for a line.
    pub parses: Vec<Parse>,
    /// All that was printed, from the echo of the line to the next prompt, with LF for CR LF.
    pub output: String,
    /// The program ended instead of waiting for another line.
    pub ended: bool,
}

impl From<Parse> for Reply {
    fn from(parse: Parse) -> Reply {
        Reply { output: parse.output.clone(), parses: vec![parse], ended: false }
    }
}

/// A program in an emulated machine. The same lines always give the same results, to the instruction.
pub struct Harness {
    program: Program,
    start: Option<Address>,
    fresh: Box<dyn Machine>,
    machine: Box<dyn Machine>,
    /// The program has been started, and is waiting for a line.
    is_listening: bool,
    paper: Paper,
    names: parse::Names,
    table: Option<Address>,
    limit: Option<u64>,
    /// Those of the calls of PARSE since they were last taken, if they are wanted.
    traces: Option<Vec<Trace>>,
}

impl Harness {
    /// Loads a program. It is started when the first line is typed.
    pub fn new(program: &Program, setup: &Setup) -> Result<Harness, Error> {
        let fresh = program.load(setup)?;
        Ok(Harness {
            program: program.clone(),
            start: setup.start,
            machine: fresh.snapshot(),
            fresh,
            is_listening: false,
            paper: Paper::default(),
            names: parse::Names::of(program),
            table: None,
            limit: None,
            traces: None,
        })
    }

    /// Has PARSE begin at the state with this label. Otherwise a typed line gets the table that
    /// the program passes, and a direct call gets `START`.
    pub fn use_table(&mut self, label: &str) -> Result<(), Error> {
        self.table = Some(self.program.require(label)?);
        Ok(())
    }

    /// Sets how many instructions one line may take. Unless it is set, the limit is 50 million,
    /// and more for a long line.
    pub fn limit_instructions(&mut self, limit: u64) {
        self.limit = Some(limit);
    }

    /// Starts the program afresh, and gives what it prints before it first waits for a key.
    pub fn restart(&mut self) -> Result<Reply, Error> {
        self.program.start(&Setup { start: self.start, ..Setup::default() })?;
        self.reload();
        self.converse(&[])
    }

    /// Types a line and a return, and runs until the program waits for more.
    ///
    /// A line that ends in ESC gets no return. If the program has not been started, or has ended,
    /// or was displaced by [`call`](Harness::call), it is started afresh first.
    pub fn type_line(&mut self, line: &str) -> Result<Reply, Error> {
        if !self.is_listening && self.restart()?.ended {
            return Err(Error::Unsuitable(
                "the program ends without reading a line; its PARSE can be called directly".into(),
            ));
        }
        let mut keys: Vec<u8> = line.chars().map(keys::key).collect();
        if keys.last() != Some(&ESCAPE) {
            keys.push(b'\r');
        }
        self.converse(&keys)
    }

    /// As `type_line`; but a table with no main program is given the line and a return directly.
    pub(crate) fn enter(&mut self, line: &str) -> Result<Reply, Error> {
        let is_only_a_table = self.start.or(self.program.image.start).is_none();
        if !is_only_a_table {
            return self.type_line(line);
        }
        self.call(&Call::new(&keys::line(line))).map(Reply::from)
    }

    /// A register, as the last line or call left it.
    pub fn register(&self, register: Register) -> u16 {
        self.machine.register(register)
    }

    /// A word of memory, as the last line or call left it.
    pub fn word(&self, address: Address) -> Option<u16> {
        self.machine.peek(address).ok()
    }

    pub(crate) fn machine(&self) -> &dyn Machine {
        &*self.machine
    }

    fn reload(&mut self) {
        self.machine = self.fresh.snapshot();
        self.paper = Paper::default();
        self.is_listening = false;
    }

    /// The instruction count at which a line of this length is given up.
    fn bound(&self, keys: usize) -> Option<u64> {
        let allowed = self.limit.unwrap_or(USUAL_LIMIT + LIMIT_PER_KEY * keys as u64);
        Some(self.machine.board().clock.instructions.saturating_add(allowed))
    }

    fn take_output(&mut self) -> String {
        self.paper.print(&self.machine.board_mut().teletype.take_output())
    }

    fn converse(&mut self, keys: &[u8]) -> Result<Reply, Error> {
        self.is_listening = false;
        self.machine.board_mut().teletype.type_keys(keys);
        let instructions = self.bound(keys.len());
        let (mut reply, mut inside) = (Reply::default(), None::<Entry>);
        loop {
            let stop = match &inside {
                Some(entry) => self.run_parse(entry, instructions),
                None => self.machine.run(&Bounds {
                    instructions,
                    breakpoints: self.names.parse.as_slice(),
                    ..Bounds::default()
                }),
            };
            let printed = self.take_output();
            reply.output += &printed;
            if let Some(error) = self.program.trouble(stop, &*self.machine) {
                return Err(error);
            } else if stop != Stop::Breakpoint {
                self.is_listening = stop == Stop::AwaitingInput;
                return Ok(Reply { ended: !self.is_listening, ..reply });
            }
            match inside.take() {
                Some(entry) => reply.parses.push(self.note_return(&entry, printed)),
                None => inside = Some(self.note_entry()),
            }
        }
    }
}
