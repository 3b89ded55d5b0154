//! The paper-tape reader. The host loads the tape, and each machine has its own registers for reading it.
//!
//! The punch is an [`OutputDevice`](crate::OutputDevice).

use crate::Nanos;
use std::sync::Arc;

/// Both makers' fast readers took 300 frames a second.
const FRAME_TIME: Nanos = Nanos(3_333_333);

/// A paper-tape reader.
#[derive(Clone, Debug, Default)]
pub struct TapeReader {
    tape: Arc<[u8]>,
    position: usize,
    arriving: Option<Nanos>,
    ran_out: bool,
}

impl TapeReader {
    /// Puts a tape in, at its first frame.
    pub fn load(&mut self, tape: &[u8]) {
        *self = TapeReader { tape: tape.into(), ..TapeReader::default() };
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
    pub(crate) fn next_completion(&self) -> Option<Nanos> {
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
