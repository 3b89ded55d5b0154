//! The KW11-L line clock, at 177546.
//!
//! Each cycle of the mains sets bit 7, which stays set until a program clears it. If bit 6 is set,
//! each also interrupts through 100 at priority 6.

use super::Data;
use super::csr::{DONE, INTERRUPT};
use emu_machine::{Board, Nanos};

const VECTOR: u16 = 0o100;

#[derive(Clone, Debug)]
pub(crate) struct LineClock {
    status: u16,
    is_requesting: bool,
    /// The next tick, if it would change anything.
    due: Option<Nanos>,
}

impl Default for LineClock {
    fn default() -> Self {
        LineClock { status: DONE, is_requesting: false, due: None }
    }
}

impl LineClock {
    pub(super) const STATUS: u16 = 0o177546;
    pub(super) const PRIORITY: u16 = 6;

    pub(super) fn peek(&self) -> u16 {
        self.status
    }

    pub(super) fn note_read(&self, board: &mut Board) {
        if self.status & DONE == 0 {
            board.note_busy_poll();
        }
    }

    pub(super) fn write(&mut self, data: Data, board: &mut Board) {
        let status = data.over(self.status) & (self.status & DONE | INTERRUPT);
        board.note_write(std::mem::replace(&mut self.status, status), status);
        self.is_requesting &= status == DONE | INTERRUPT;
        self.schedule(board);
        board.request_service();
    }

    fn schedule(&mut self, board: &Board) {
        let matters = self.status & DONE == 0 || self.status & INTERRUPT != 0 && !self.is_requesting;
        self.due = matters.then(|| self.due.unwrap_or_else(|| board.next_tick(board.hertz)));
    }

    pub(super) fn next_tick(&self) -> Option<Nanos> {
        self.due
    }

    pub(super) fn advance(&mut self, board: &mut Board) {
        if self.due.take_if(|due| *due <= board.clock.now).is_none() {
            return;
        }
        if board.ticks_allowed != Some(0) {
            board.ticks_allowed = board.ticks_allowed.map(|left| left - 1);
            self.status |= DONE;
            self.is_requesting = self.status & INTERRUPT != 0;
            board.note_tick();
        }
        self.schedule(board);
    }

    pub(super) fn grant(&mut self, board: &Board) -> Option<u16> {
        std::mem::take(&mut self.is_requesting).then(|| self.schedule(board)).map(|()| VECTOR)
    }
}
