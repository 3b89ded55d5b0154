//! A control and status register (CSR): the Done and Interrupt Enable bits that most devices have, and the
//! interrupt request that they make.

use super::Data;
use emu_machine::{Board, OutputDevice};

pub(super) const ERROR: u16 = 0o100000;
pub(super) const DONE: u16 = 0o200;
pub(super) const INTERRUPT: u16 = 0o100;

/// The Error bit of the punch or the line printer, which is set when the paper has run out.
pub(super) fn error_bit(device: &OutputDevice) -> u16 {
    if device.has_paper() { 0 } else { ERROR }
}

/// A request is made when the two bits come to be set together, and lasts until it is granted or
/// either bit is cleared.
#[derive(Clone, Copy, Debug)]
pub(super) struct Csr {
    pub(super) is_done: bool,
    pub(super) interrupts: bool,
    is_requesting: bool,
    vector: u16,
}

impl Csr {
    pub(super) const fn new(vector: u16, is_done: bool) -> Csr {
        Csr { is_done, interrupts: false, is_requesting: false, vector }
    }

    pub(super) fn bits(self) -> u16 {
        u16::from(self.is_done) * DONE + u16::from(self.interrupts) * INTERRUPT
    }

    /// A program has read the bits, and may be waiting for Done.
    pub(super) fn note_poll(self, board: &mut Board) {
        if !self.is_done {
            board.note_busy_poll();
        }
    }

    fn set(&mut self, is_done: bool, interrupts: bool) {
        let (was_done, was_armed) = (self.is_done, self.is_done && self.interrupts);
        (self.is_done, self.interrupts) = (is_done, interrupts);
        self.is_requesting = interrupts && (self.is_requesting && is_done >= was_done || is_done && !was_armed);
    }

    pub(super) fn set_done(&mut self, is_done: bool) {
        self.set(is_done, self.interrupts);
    }

    /// Asks for an interrupt, if they are on, for some reason other than Done.
    pub(super) fn request(&mut self) {
        self.is_requesting = self.interrupts;
    }

    /// A program can change only the bit for interrupts.
    pub(super) fn write(&mut self, data: Data, board: &mut Board) {
        let before = self.bits();
        self.set(self.is_done, data.over(before) & INTERRUPT != 0);
        board.note_write(before, self.bits());
        board.request_service();
    }

    pub(super) fn is_requesting(self) -> bool {
        self.is_requesting
    }

    pub(super) fn grant(&mut self) -> Option<u16> {
        std::mem::take(&mut self.is_requesting).then_some(self.vector)
    }
}
