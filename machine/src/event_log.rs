//! The event log: a record of what the guest does, for the debugger and the trace.

use crate::{Address, Board, Clock};

/// One thing that a guest did. Addresses are the program's own, before any mapping.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// It began the instruction at this address, having done this much work before.
    Began(Address, Clock),
    /// It read an operand: a word, or on the PDP-11 perhaps a byte.
    Read(Address),
    /// It wrote an operand.
    Wrote(Address),
}

impl Board {
    /// Starts or stops the event log. While it is kept, every instruction takes the slow path, which changes only
    /// the host's speed. The skipped iterations of an idle loop are not logged.
    pub fn keep_event_log(&mut self, keeps: bool) {
        self.event_log = keeps.then(Vec::new);
    }

    /// Takes what has been logged since the last call.
    pub fn take_events(&mut self) -> Vec<Event> {
        self.event_log.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Adds to the log, if one is being kept.
    #[inline(always)]
    pub fn log_event(&mut self, event: Event) {
        if let Some(event_log) = &mut self.event_log {
            push(event_log, event);
        }
    }
}

#[cold]
fn push(event_log: &mut Vec<Event>, event: Event) {
    event_log.push(event);
}
