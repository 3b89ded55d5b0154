//! What the debugger has to tell, as data.

use super::observations::Executed;
use super::{Debugger, Form, Help, MemoryRow, Pause, Profile};
use crate::harness::Registers;
use crate::inspect::{Entry, TableView, Trace};
use emu_machine::{Address, DeviceRegister, Register, Stop};
use std::sync::Arc;

/// What a command has to show.
#[derive(Clone, Debug)]
pub enum Answer {
    /// It has been done, and there is nothing to say.
    Nothing,
    /// Lines that are in words already.
    Sentences(Vec<String>),
    /// One answer after another.
    Several(Vec<Answer>),
    /// What the display with this number shows.
    Display(usize, Box<Answer>),
    /// All the registers.
    Registers(Registers),
    /// Registers, each to be shown in several forms.
    RegisterLines(Vec<RegisterLine>),
    /// The registers of devices.
    Devices(Vec<DeviceRegister>),
    /// One register, or the result of a calculation.
    Value {
        /// Its name, or the calculation.
        name: String,
        /// What it holds.
        value: u16,
        /// The same, as characters.
        text: Vec<u8>,
        /// How to show it.
        form: Form,
    },
    /// Numbers in memory.
    Memory {
        /// The numbers.
        rows: Vec<MemoryRow>,
        /// How to show them.
        form: Form,
        /// They are bytes, and not words.
        is_bytes: bool,
    },
    /// Text in memory.
    Text {
        /// Where it begins.
        at: Location,
        /// Its bytes.
        text: Vec<u8>,
    },
    /// Instructions in order of address.
    Code(Vec<ListedLine>),
    /// The last instructions that were run.
    History(Vec<HistoryEntry>),
    /// The place in each open routine, the innermost first.
    Backtrace(Vec<CodeLine>),
    /// Where the time went.
    Profile(Profile),
    /// PARSE's table, and the entry that it is at.
    Table(TableView, Option<Entry>),
    /// The latest parse, so far.
    Trace(Box<Trace>),
    /// The lines that the teletype has printed.
    Teletype(Vec<String>),
    /// Commands and terms to explain.
    Help(Help),
}

impl Answer {
    pub(super) fn sentence(text: impl Into<String>) -> Answer {
        Answer::Sentences(vec![text.into()])
    }

    pub(super) fn sentences_or(lines: Vec<String>, if_none: &str) -> Answer {
        if lines.is_empty() { Answer::sentence(if_none) } else { Answer::Sentences(lines) }
    }

    pub(super) fn with_note(self, note: impl Into<String>) -> Answer {
        Answer::Several(vec![self, Answer::sentence(note)])
    }
}

/// A register, for `info registers`.
#[derive(Clone, Debug)]
pub struct RegisterLine {
    /// Its name.
    pub name: &'static str,
    /// What it holds.
    pub value: u16,
    /// The label that it points at, or its flags.
    pub meaning: Option<String>,
}

/// An address, with its label if it has one.
#[derive(Clone, Debug)]
pub struct Location {
    /// The address.
    pub address: Address,
    /// Such as `LOOP` or `LOOP+4`.
    pub label: Option<String>,
}

/// An instruction in memory.
#[derive(Clone, Debug)]
pub struct CodeLine {
    /// Where it is.
    pub at: Location,
    /// Its disassembly.
    pub statement: String,
    /// The `file:line` and the text of the source that it came from.
    pub source: Option<(String, Arc<str>)>,
}

/// An instruction in a list.
#[derive(Clone, Debug)]
pub struct ListedLine {
    /// The instruction.
    pub code: CodeLine,
    /// There is a breakpoint on it.
    pub has_breakpoint: bool,
    /// It is the next to be run.
    pub is_next: bool,
}

/// An instruction that has been run.
#[derive(Clone, Debug)]
pub struct HistoryEntry {
    /// The instruction.
    pub code: CodeLine,
    /// The registers that it changed, other than the program counter, with their new values.
    pub changed: Vec<(&'static str, u16)>,
}

/// Why a run has stopped, and where.
#[derive(Clone, Debug)]
pub struct StopReport {
    /// Why, unless that goes without saying.
    pub reason: Option<String>,
    /// Where, unless the guest can go no further.
    pub position: Option<Position>,
    /// What each display shows there.
    pub displays: Vec<Answer>,
}

/// Where a run stands.
#[derive(Clone, Debug)]
pub enum Position {
    /// Before this instruction.
    Instruction(CodeLine),
    /// At the last step of this trace.
    Transition(Box<Trace>),
}

impl Debugger<'_> {
    pub(super) fn location(&self, address: Address) -> Location {
        let device = || {
            self.machine().peek_device(address)?;
            let mut registers = self.machine().device_registers().into_iter();
            registers.find(|register| register.number == address.0).map(|register| register.name.into())
        };
        Location { address, label: self.map.label(address).or_else(device) }
    }

    pub(super) fn code(&self, address: Address) -> CodeLine {
        CodeLine {
            at: self.location(address),
            statement: self.map.instruction(self.machine(), address).0,
            source: self.map.line(address).map(|line| (self.map.position(address), line.text.clone())),
        }
    }

    /// Why it has stopped, unless that goes without saying.
    pub fn reason(&self, pause: Pause) -> Option<String> {
        let (program, machine) = (self.map.program, self.machine());
        let description = |number: usize| self.triggers[number - 1].description();
        let word = |value: Option<u16>| value.map_or("no memory".into(), |value| self.radix.show(value, false));
        Some(match pause {
            Pause::Arrived | Pause::AtTransition => return None,
            Pause::Breakpoint(number) => description(number),
            Pause::Watch { number, old, new } => format!("{}: {} -> {}", description(number), word(old), word(new)),
            Pause::Exit => self.verdict(machine.register(program.architecture.facts().parse.result)),
            Pause::Beginning => "this is as far back as it goes".into(),
            Pause::Restarted if self.count() == 0 => "restarted".into(),
            Pause::Restarted => "restarted from as far back as it goes".into(),
            Pause::StillWaiting => "the program is still waiting; `info devices` shows which are ready".into(),
            Pause::Interrupted => "stopped".into(),
            Pause::Guest(Stop::AwaitingInput) => "the program is waiting for input; `type` gives it a line".into(),
            Pause::Guest(stop) => (program.fault_report(stop, machine).map(|report| report.to_string()))
                .or_else(|| program.halt_notice(stop, self.machine()))
                .unwrap_or_else(|| "the program has ended".into()),
        })
    }

    /// What PARSE's result means, as a sentence.
    pub fn verdict(&self, result: u16) -> String {
        let register = self.map.architecture().facts().parse.result_name;
        format!("PARSE has returned {register}={result:06o}: {}", if result == 0 { "accepted" } else { "rejected" })
    }

    /// Why it has stopped, and where.
    pub fn report(&mut self, pause: Pause) -> StopReport {
        let position = match pause {
            Pause::Exit | Pause::Guest(Stop::Halt(_) | Stop::Fault(_) | Stop::Stuck | Stop::InstructionLimit) => None,
            Pause::AtTransition => {
                self.look_back();
                self.trace().ok().map(|trace| Position::Transition(trace.clone().into()))
            }
            _ => Some(Position::Instruction(self.code(self.machine().pc()))),
        };
        let reason = self.reason(pause).into_iter().chain(self.advice(pause).map(String::from));
        StopReport {
            reason: reason.reduce(|first, second| first + "\n" + &second),
            position,
            displays: self.displays(),
        }
    }

    fn advice(&mut self, pause: Pause) -> Option<&'static str> {
        match pause {
            Pause::Arrived if !self.has_advised_on_waits => {
                self.wait_advice().inspect(|_| self.has_advised_on_waits = true)
            }
            Pause::Exit | Pause::Guest(Stop::Halt(_)) if self.count() == self.command_began.count => {
                Some("`restart` begins again")
            }
            _ => None,
        }
    }

    pub(super) fn trace(&self) -> Result<&Trace, String> {
        Ok(&self.observations.tracer.as_ref().ok_or("PARSE has not been called lately")?.trace)
    }

    pub(super) fn table_answer(&self) -> Result<Answer, String> {
        let table = self.table().ok_or("PARSE has not been called lately, and there is no table at START")?;
        let current = self.observations.tracer.as_ref().and_then(|tracer| tracer.trace.current_entry());
        let current = current.and_then(|entry| table.row_of(entry));
        Ok(Answer::Table(table, current))
    }

    pub(super) fn history(&self, count: u64) -> Answer {
        let entry = |Executed { address, before, after, .. }: &Executed| {
            let changed = after.iter().zip(before.iter()).filter(|(new, old)| new != old && new.1 != Register::Pc);
            HistoryEntry {
                code: self.code(*address),
                changed: changed.map(|((name, _, new), _)| (name, new)).collect(),
            }
        };
        let history = &self.observations.history;
        let earlier = history.len().saturating_sub(count.try_into().unwrap_or(usize::MAX));
        Answer::History(history.iter().skip(earlier).map(entry).collect())
    }

    pub(super) fn backtrace(&self, count: u64) -> Answer {
        let sites = self.observations.calls.frames.iter().rev().map(|frame| frame.site);
        let places = [self.machine().pc()].into_iter().chain(sites).take(count.try_into().unwrap_or(usize::MAX));
        Answer::Backtrace(places.map(|address| self.code(address)).collect())
    }
}
