//! The LP11 line printer. It interrupts through 200 at priority 4.
//!
//! | address | register | use |
//! |---|---|---|
//! | 177514 | status | bit 15: no paper; 7: ready; 6: interrupt |
//! | 177516 | buffer | writing prints |

use super::Data;
use super::csr::{Csr, error_bit};
use emu_machine::{Board, Completions};

const STATUS: u16 = 0o177514;
const BUFFER: u16 = 0o177516;

#[derive(Clone, Debug)]
pub(super) struct LinePrinter {
    status: Csr,
}

impl Default for LinePrinter {
    fn default() -> Self {
        LinePrinter { status: Csr::new(0o200, true) }
    }
}

impl LinePrinter {
    pub(super) const FIRST: u16 = STATUS;
    pub(super) const LAST: u16 = BUFFER;

    pub(super) fn peek(&self, address: u16, board: &Board) -> u16 {
        if address == STATUS { self.status.bits() | error_bit(&board.printer) } else { 0 }
    }

    pub(super) fn note_read(&self, address: u16, board: &mut Board) {
        if address == STATUS {
            self.status.note_poll(board);
        }
    }

    pub(super) fn write(&mut self, address: u16, data: Data, board: &mut Board) {
        if address == STATUS {
            self.status.write(data, board);
        } else if let Some(character) = data.low_byte() {
            self.status.set_done(false);
            board.print_on_line_printer(character);
        }
    }

    pub(super) fn advance(&mut self, completions: Completions) {
        self.status.set_done(self.status.is_done || completions.line_printer_ready);
    }

    pub(super) fn grant(&mut self) -> Option<u16> {
        self.status.grant()
    }
}
