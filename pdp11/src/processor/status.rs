//! The processor status word.

use crate::Pdp11;
use crate::mmu::Space;
use crate::model::Features;

pub(super) const TRACE: u16 = 0o20;
pub(super) const PRIORITY: u16 = 0o340;
pub(super) const PREVIOUS_MODE: u16 = 0o030000;
pub(super) const CURRENT_MODE: u16 = 0o140000;

/// The condition codes are kept apart from the rest, since nearly every instruction sets them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Status {
    /// N is the sign of this value, and Z is set if its low half is zero. So one store sets both.
    pub(super) result: i32,
    pub(super) v: bool,
    pub(super) c: bool,
    rest: u16,
}

impl Default for Status {
    fn default() -> Status {
        Status { result: 1, v: false, c: false, rest: 0 }
    }
}

impl Status {
    #[inline(always)]
    pub(super) fn n(&self) -> bool {
        self.result < 0
    }

    #[inline(always)]
    pub(super) fn z(&self) -> bool {
        self.result as u16 == 0
    }

    pub(crate) fn word(&self) -> u16 {
        self.rest | u16::from(self.n()) << 3 | u16::from(self.z()) << 2 | u16::from(self.v) << 1 | u16::from(self.c)
    }

    #[inline(always)]
    pub(super) fn set_n_and_z(&mut self, n: bool, z: bool) {
        self.result = i32::from(n) << 31 | i32::from(!z);
    }

    pub(crate) fn priority(&self) -> u16 {
        (self.rest & PRIORITY) >> 5
    }

    pub(super) fn traces(&self) -> bool {
        self.rest & TRACE != 0
    }

    pub(crate) fn space(&self) -> Space {
        Space(self.rest >> 14)
    }

    pub(crate) fn previous_space(&self) -> Space {
        Space(self.rest >> 12 & 3)
    }

    pub(crate) fn in_kernel(&self) -> bool {
        self.rest & CURRENT_MODE == 0
    }

    pub(super) fn was_in_kernel(&self) -> bool {
        self.rest & PREVIOUS_MODE == 0
    }
}

impl Pdp11 {
    /// Sets every bit that this model has, and changes stacks if the mode changes.
    pub(crate) fn load_status(&mut self, word: u16) {
        let modes = if self.features.contains(Features::MMU) { CURRENT_MODE | PREVIOUS_MODE } else { 0 };
        let (was_in_kernel, old_priority) = (self.status.in_kernel(), self.status.priority());
        self.status.rest = word & (modes | PRIORITY | TRACE);
        self.status.set_n_and_z(word & 8 != 0, word & 4 != 0);
        (self.status.v, self.status.c) = (word & 2 != 0, word & 1 != 0);
        if self.status.in_kernel() != was_in_kernel {
            std::mem::swap(&mut self.registers[6], &mut self.other_sp);
        }
        if self.status.priority() < old_priority || self.status.traces() {
            self.board.request_service();
        }
    }

    /// Loads the status word, except for the bits in `kept`.
    pub(super) fn load_status_keeping(&mut self, word: u16, kept: u16) {
        self.load_status(word & !kept | self.status.word() & kept);
    }

    /// A program's write to 177776.
    pub(crate) fn write_status(&mut self, word: u16) {
        let kept = if self.features.contains(Features::WRITABLE_TRACE) { 0 } else { TRACE };
        self.load_status_keeping(word, kept);
    }
}
