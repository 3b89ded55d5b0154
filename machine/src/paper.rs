//! The mechanisms that move paper: a tape reader, a tape punch and a line printer.
//!
//! Each machine has its own registers for them. The host loads tape and collects what comes out.

use crate::Nanos;
use std::sync::Arc;

/// Both makers' fast readers took 300 frames a second.
const FRAME_TIME: Nanos = Nanos(3_333_333);
/// A printer takes a character into its buffer at once, and prints 300 lines a minute.
const BUFFER_TIME: Nanos = Nanos(6_000);
const LINE_TIME: Nanos = Nanos::millis(200);

/// A paper-tape reader.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    tape: Arc<[u8]>,
    position: usize,
    arriving: Option<Nanos>,
    ran_out: bool,
}

impl Reader {
    /// Puts a tape in, at its first frame.
    pub fn load(&mut self, tape: &[u8]) {
        *self = Reader { tape: tape.into(), ..Reader::default() };
    }

    /// Whether it has no tape at all.
    pub fn is_empty(&self) -> bool {
        self.tape.is_empty()
    }

    /// Whether a frame is left to read.
    pub fn has_tape(&self) -> bool {
        self.position < self.tape.len()
    }

    /// Whether the guest has asked for a frame when there was none.
    pub fn ran_out(&self) -> bool {
        self.ran_out
    }

    pub(crate) fn start(&mut self, now: Nanos) {
        self.ran_out |= !self.has_tape();
        self.arriving = self.has_tape().then(|| self.arriving.unwrap_or(now + FRAME_TIME));
    }

    #[inline]
    pub(crate) fn next_event(&self) -> Option<Nanos> {
        self.arriving
    }

    /// Says whether it was moving.
    pub(crate) fn stop(&mut self) -> bool {
        self.arriving.take().is_some()
    }

    #[inline]
    pub(crate) fn advance(&mut self, now: Nanos) -> Option<u8> {
        self.arriving.take_if(|at| *at <= now)?;
        self.position += 1;
        Some(self.tape[self.position - 1])
    }
}

/// A punch or a line printer, with all that it has put out.
#[derive(Clone, Debug, Default)]
pub struct Recorder {
    bytes: Vec<u8>,
    busy_until: Option<Nanos>,
}

impl Recorder {
    /// Beyond this many bytes it has no more paper, so a guest cannot fill the host's memory.
    pub const PAPER: usize = 16 << 20;

    /// What has come out.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether it can take more.
    pub fn has_paper(&self) -> bool {
        self.bytes.len() < Recorder::PAPER
    }

    /// Without paper it never finishes.
    pub(crate) fn record(&mut self, byte: u8, until: Nanos) {
        if self.has_paper() {
            self.bytes.push(byte);
            self.busy_until = Some(until);
        }
    }

    pub(crate) fn print(&mut self, character: u8, now: Nanos) {
        let character = character & 0o177;
        self.record(character, now + if matches!(character, b'\n' | b'\x0c') { LINE_TIME } else { BUFFER_TIME });
    }

    #[inline]
    pub(crate) fn next_event(&self) -> Option<Nanos> {
        self.busy_until
    }

    /// Says whether it was busy.
    pub(crate) fn stop(&mut self) -> bool {
        self.busy_until.take().is_some()
    }

    /// Says whether it has just finished.
    #[inline]
    pub(crate) fn advance(&mut self, now: Nanos) -> bool {
        self.busy_until.take_if(|until| *until <= now).is_some()
    }
}
