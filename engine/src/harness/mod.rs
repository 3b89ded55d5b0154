//! A program in a machine: setting it up, typing at it or calling its PARSE, and saying why it stopped.

mod call;
mod checks;
mod exercise;
mod fault_report;
mod load;
mod observer;
mod parse;
mod refused_call;
mod routine;
mod setup;
mod state;

pub use call::Call;
pub(crate) use fault_report::LIMIT_REACHED;
pub use load::{boot_disk, boot_tape, read_disks};
pub use observer::{Observer, Unobserved};
pub use parse::Parse;
pub use setup::{Setup, new_machine};
pub use state::{FinalState, Registers, StopReason, has_register};

use crate::Error;
use crate::build::Program;
use crate::text::{TeletypeOutput, keys};
use emu_machine::{Address, Bounds, Clock, Machine, Stop};
use exercise::Edit;
use parse::Entry;

const USUAL_LIMIT: u64 = 50_000_000;
/// Added to the usual limit for each key, since waiting for the teletype counts too.
const LIMIT_PER_KEY: u64 = 10_000;
/// Each return from PARSE is kept, so a program that calls it for ever must be stopped.
const MOST_PARSES: usize = 200_000;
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
    output: TeletypeOutput,
    names: parse::Names,
    table: Option<Address>,
    limit: Option<u64>,
    /// The limit is raised to this, if it is lower.
    least_limit: u64,
    /// They are made again if the machine is loaded afresh.
    edits: Vec<Edit>,
    /// When the latest line, run or call began, and how it ended.
    began: Clock,
    last_stop: Option<Stop>,
    has_gone_wrong: bool,
    /// The table and the text of the latest call of PARSE.
    last_arguments: Option<(Address, Address)>,
}

impl Clone for Harness {
    fn clone(&self) -> Harness {
        Harness {
            program: self.program.clone(),
            fresh: self.fresh.snapshot(),
            machine: self.machine.snapshot(),
            output: self.output.clone(),
            edits: self.edits.clone(),
            ..*self
        }
    }
}

impl Harness {
    /// Loads a program. It is started when the first line is typed.
    pub fn new(program: &Program, setup: &Setup) -> Result<Harness, Error> {
        let mut fresh = program.load(setup, Vec::new())?;
        program.check_actions(&mut *fresh);
        Ok(Harness {
            program: program.clone(),
            start: setup.start,
            machine: fresh.snapshot(),
            fresh,
            is_listening: false,
            output: TeletypeOutput::default(),
            names: parse::Names::of(program),
            table: None,
            limit: None,
            least_limit: 0,
            edits: Vec::new(),
            began: Clock::default(),
            last_stop: None,
            has_gone_wrong: false,
            last_arguments: None,
        })
    }

    /// Has PARSE begin at the state with this label.
    pub fn use_table(&mut self, label: &str) -> Result<(), Error> {
        self.table = Some(self.program.require(label)?);
        Ok(())
    }

    /// Sets how many instructions one line may take.
    pub fn limit_instructions(&mut self, limit: u64) {
        self.limit = Some(limit);
    }

    /// Starts the program afresh, and gives what it prints before it first waits for a key.
    pub fn restart(&mut self, observer: &mut dyn Observer) -> Result<Reply, Error> {
        self.program.start(self.start)?;
        self.reload();
        self.exchange(&[], observer)
    }

    /// Types a line and a return, and runs until the program waits for more. A line that ends in ESC
    /// gets no return. A program that is not waiting for a line is started afresh first.
    pub fn type_line(&mut self, line: &str, observer: &mut dyn Observer) -> Result<Reply, Error> {
        if !self.is_listening && self.restart(observer)?.ended {
            return Err(Error::Unsuitable(
                "the program ends without reading a line; its PARSE can be called directly, and a script can `run` it \
                and `expect` what it leaves"
                    .into(),
            ));
        }
        let mut keys: Vec<u8> = line.chars().map(keys::key).collect();
        if keys.last() != Some(&ESCAPE) {
            keys.push(b'\r');
        }
        self.exchange(&keys, observer)
    }

    /// As `type_line`; but a table with no main program is given the line and a return directly.
    pub fn enter(&mut self, line: &str, observer: &mut dyn Observer) -> Result<Reply, Error> {
        if self.is_listening || self.program.has_main(self.start) {
            return self.type_line(line, observer);
        }
        self.call(&Call::new(&keys::line(line)), observer).map(Reply::from)
    }

    /// The machine, as the last line or call left it.
    pub fn machine(&self) -> &dyn Machine {
        &*self.machine
    }

    fn reload(&mut self) {
        self.machine = self.fresh.snapshot();
        self.output = TeletypeOutput::default();
        (self.is_listening, self.has_gone_wrong, self.last_stop) = (false, false, None);
        self.began = self.machine.board().clock;
        self.redo_edits();
    }

    /// The instruction count at which a line of this length is given up.
    fn bound(&self, keys: usize) -> Option<u64> {
        let allowed = self.limit.unwrap_or(USUAL_LIMIT + LIMIT_PER_KEY * keys as u64).max(self.least_limit);
        Some(self.machine.board().clock.instructions.saturating_add(allowed))
    }

    fn take_output(&mut self) -> String {
        self.output.print(&self.machine.board_mut().teletype.take_output())
    }

    /// Types keys, and runs until the program waits for more or ends.
    fn exchange(&mut self, keys: &[u8], observer: &mut dyn Observer) -> Result<Reply, Error> {
        (self.is_listening, self.has_gone_wrong, self.began) = (false, true, self.machine.board().clock);
        self.machine.board_mut().teletype.type_keys(keys);
        let instructions = self.bound(keys.len());
        let (mut reply, mut inside) = (Reply::default(), None::<Entry>);
        loop {
            let stop = match &inside {
                Some(entry) => self.run_parse(entry, instructions, observer),
                None => self.machine.run(&Bounds {
                    instructions,
                    breakpoints: self.names.parse.as_slice(),
                    ..Bounds::default()
                }),
            };
            self.last_stop = Some(stop);
            let printed = self.take_output();
            reply.output += &printed;
            if let Some(error) = self.program.fault_report(stop, &*self.machine) {
                return Err(error);
            } else if stop != Stop::Breakpoint {
                (self.is_listening, self.has_gone_wrong) = (stop == Stop::AwaitingInput, false);
                return Ok(Reply { ended: !self.is_listening, ..reply });
            }
            match inside.take() {
                Some(entry) => reply.parses.push(self.note_return(&entry, printed)),
                None if reply.parses.len() == MOST_PARSES => {
                    let cause = format!("the program has called PARSE {MOST_PARSES} times for one line");
                    return Err(self.program.fault_at(&cause, self.machine.pc(), &*self.machine));
                }
                None => inside = Some(self.note_entry()),
            }
        }
    }
}
