//! The state that every machine has, whatever its processor.

use crate::idle::Watch;
use crate::{Clock, Nanos, Teletype};

/// The clock and the teletype, and the calls by which a processor's devices use them.
#[derive(Clone, Debug, Default)]
pub struct Board {
    /// The work done so far.
    pub clock: Clock,
    /// The console terminal.
    pub teletype: Teletype,
    /// Instructions run back to back until this time, looking at nothing else.
    pub(crate) deadline: Nanos,
    /// When the last breakpoint was reported, so that the next run can get past it.
    pub(crate) last_break: Option<Nanos>,
    pub(crate) watch: Watch,
}

impl Board {
    /// Whether another instruction may run before the driver looks round.
    #[inline(always)]
    pub fn has_time(&self) -> bool {
        self.clock.now < self.deadline
    }

    /// Has the driver look round after this instruction: a trap, a halt or an interrupt may be due.
    #[inline]
    pub fn call_attention(&mut self) {
        self.deadline = Nanos(0);
    }

    /// Records a write to memory or a device. A loop that changes something is not idle.
    #[inline(always)]
    pub fn note_write(&mut self, old: u16, new: u16) {
        self.watch.changes |= old ^ new;
    }

    /// Records that the host changed a register or memory.
    pub fn note_host_change(&mut self) {
        self.watch.disturb(self.clock.now);
    }

    /// Records that the guest looked for a key and found none.
    pub fn note_keyboard_poll(&mut self) {
        self.watch.keyboard_polls += 1;
        self.note_busy_poll();
    }

    /// Records that the guest asked a device that was not ready, and so may be in a waiting loop.
    pub fn note_busy_poll(&mut self) {
        if self.watch.take_hint() {
            self.call_attention();
        }
    }

    /// Starts printing a character.
    pub fn print(&mut self, character: u8) {
        self.teletype.print(character, self.clock.now);
        self.note_device_change();
    }

    /// The guest has taken the key, so the next may be sent.
    pub fn acknowledge_key(&mut self) {
        if self.teletype.acknowledge_key(self.clock.now) {
            self.note_device_change();
        }
    }

    /// The bus was reset.
    pub fn reset_devices(&mut self) {
        if self.teletype.reset() {
            self.note_device_change();
        }
    }

    fn note_device_change(&mut self) {
        self.watch.disturb(self.clock.now);
        self.call_attention();
    }
}
