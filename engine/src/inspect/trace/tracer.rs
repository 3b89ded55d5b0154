//! Making the trace of one call of a parser, from the machine's event log.

use super::{BYTES_PER_EVENT, MOST_EVENTS, Trace};
use crate::Architecture;
use crate::build::Program;
use crate::inspect::parsers::{self, Instruction, Parser, ParserObserver};
use emu_machine::{Address, Event, Machine};
use std::sync::Arc;

/// Text is copied this far beyond its first zero byte.
const TEXT_MARGIN: usize = 2;

pub(crate) struct Tracer {
    architecture: Architecture,
    observer: Box<dyn ParserObserver>,
    pub(crate) trace: Trace,
}

impl Tracer {
    /// The machine is at the parser's first instruction.
    pub(crate) fn new(program: &Program, machine: &dyn Machine) -> Tracer {
        let start = Address(machine.register(program.architecture.facts().parse.table));
        Tracer::of(parsers::read(program, machine, start), program, machine, MOST_EVENTS)
    }

    /// The same, for a table that has been read already, and with room for so many events.
    pub(super) fn of(parser: Arc<dyn Parser>, program: &Program, machine: &dyn Machine, room: usize) -> Tracer {
        let (architecture, convention) = (program.architecture, &program.architecture.facts().parse);
        let bytes = || architecture.text_at(machine, Address(machine.register(convention.text)));
        let text: Vec<u8> = bytes().take(bytes().take_while(|&byte| byte != 0).count() + TEXT_MARGIN).collect();
        let mut trace = Trace {
            start: Address(machine.register(convention.table)),
            length: text.iter().position(|&byte| matches!(byte, 0 | b'\r' | 0o14 | 0o33)).unwrap_or(text.len()),
            room: room.saturating_sub(text.len() / BYTES_PER_EVENT),
            charged: Some(machine.board().clock),
            text,
            ..Trace::default()
        };
        Tracer { architecture, observer: parser.observer(program, machine, &mut trace), trace }
    }

    /// Takes the events of one instruction, which has just run. Says whether it began a step.
    pub(crate) fn observe(&mut self, events: &[Event], machine: &dyn Machine) -> bool {
        let before = self.trace.events.len();
        if let Some(&Event::Began(address, began)) = events.iter().find(|event| matches!(event, Event::Began(..)))
            && !self.trace.is_cut_short
        {
            self.observer.observe(&Instruction { address, began, events, machine }, &mut self.trace);
        }
        self.trace.events.len() > before
    }

    /// The parser has returned.
    pub(crate) fn finish(&mut self, machine: &dyn Machine) {
        self.trace.result = Some(machine.register(self.architecture.facts().parse.result));
        self.observer.finish(machine, &mut self.trace);
        self.trace.charge(machine.board().clock);
    }
}
