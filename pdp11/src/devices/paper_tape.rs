//! The PC11 paper-tape reader and punch. Both interrupt at priority 4.
//!
//! | address | register | use |
//! |---|---|---|
//! | 177550 | reader status | bit 15: no tape; 11: busy; 7: done; 6: interrupt through 70; 0: read a frame |
//! | 177552 | reader buffer | the frame; reading it clears bit 7 |
//! | 177554 | punch status | bit 15: no tape; 7: ready; 6: interrupt through 74 |
//! | 177556 | punch buffer | writing punches |

use super::Data;
use super::csr::{Csr, ERROR, error_bit};
use emu_machine::{Board, Completions, Nanos};

const READER_STATUS: u16 = 0o177550;
const READER_BUFFER: u16 = 0o177552;
const PUNCH_STATUS: u16 = 0o177554;
const PUNCH_BUFFER: u16 = 0o177556;

const BUSY: u16 = 0o4000;
const READ: u16 = 1;
/// 50 frames a second.
const PUNCH_TIME: Nanos = Nanos::millis(20);

#[derive(Clone, Debug)]
pub(super) struct PaperTape {
    reader: Csr,
    is_reading: bool,
    frame: u8,
    punch: Csr,
}

impl Default for PaperTape {
    fn default() -> Self {
        PaperTape { reader: Csr::new(0o70, false), is_reading: false, frame: 0, punch: Csr::new(0o74, true) }
    }
}

/// The last frame can still be taken, so the tape is out only when another is asked for.
///
/// RESET does not change this, though it does in SIMH. By DEC's handbook, the error bit is set and cleared by the
/// out-of-tape sensor and the off-line switch alone.
fn is_out_of_tape(board: &Board) -> bool {
    board.reader.ran_out() || board.reader.is_empty()
}

impl PaperTape {
    pub(super) fn peek(&self, address: u16, board: &Board) -> Option<u16> {
        Some(match address {
            READER_STATUS => {
                self.reader.bits() + u16::from(self.is_reading) * BUSY + u16::from(is_out_of_tape(board)) * ERROR
            }
            READER_BUFFER => self.frame.into(),
            PUNCH_STATUS => self.punch.bits() | error_bit(&board.punch),
            PUNCH_BUFFER => 0,
            _ => return None,
        })
    }

    pub(super) fn note_read(&mut self, address: u16, board: &mut Board) {
        match address {
            READER_STATUS => self.reader.note_poll(board),
            READER_BUFFER => {
                board.note_write(self.reader.is_done.into(), 0);
                self.reader.set_done(false);
            }
            PUNCH_STATUS => self.punch.note_poll(board),
            _ => {}
        }
    }

    pub(super) fn write(&mut self, address: u16, data: Data, board: &mut Board) -> Option<()> {
        match (address, data.low_byte()) {
            (READER_STATUS, _) => self.command_reader(data, board),
            (PUNCH_STATUS, _) => self.punch.write(data, board),
            (PUNCH_BUFFER, Some(frame)) => {
                self.punch.set_done(false);
                board.punch_frame(frame, PUNCH_TIME);
            }
            (READER_BUFFER | PUNCH_BUFFER, _) => {}
            _ => return None,
        }
        Some(())
    }

    fn command_reader(&mut self, data: Data, board: &mut Board) {
        let could_interrupt = self.reader.interrupts;
        self.reader.write(data, board);
        let reads = data.value & READ != 0;
        if reads {
            (self.frame, self.is_reading) = (0, board.reader.has_tape());
            self.reader.set_done(false);
            board.read_frame();
        }
        // An error interrupts as Done would.
        if is_out_of_tape(board) && (reads || !could_interrupt) {
            self.reader.request();
        }
    }

    pub(super) fn advance(&mut self, completions: Completions) {
        if let Some(frame) = completions.frame {
            (self.frame, self.is_reading) = (frame, false);
            self.reader.set_done(true);
        }
        self.punch.set_done(self.punch.is_done || completions.punched);
    }

    pub(super) fn grant(&mut self) -> Option<u16> {
        self.reader.grant().or_else(|| self.punch.grant())
    }
}
