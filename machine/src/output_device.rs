//! The paper-tape punch and the line printer. Both keep what they put out, for the host to collect.
//!
//! Each machine has its own registers for them.

use crate::Nanos;

/// A printer takes a character into its buffer at once, and prints 300 lines a minute.
const BUFFER_TIME: Nanos = Nanos(6_000);
const LINE_TIME: Nanos = Nanos::millis(200);

/// A punch or a line printer, with all that it has put out.
#[derive(Clone, Debug, Default)]
pub struct OutputDevice {
    bytes: Vec<u8>,
    busy_until: Option<Nanos>,
}

impl OutputDevice {
    /// Beyond this many bytes it has no more paper, so a guest cannot fill the host's memory.
    pub const CAPACITY: usize = 16 << 20;

    /// What has come out.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether it can take more.
    pub fn has_paper(&self) -> bool {
        self.bytes.len() < OutputDevice::CAPACITY
    }

    /// Starts to put out a byte. If the paper has run out, the operation never finishes.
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
    pub(crate) fn next_completion(&self) -> Option<Nanos> {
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
