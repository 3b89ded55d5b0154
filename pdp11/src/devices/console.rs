//! The DL11 console line.
//!
//! | address | register | use |
//! |---|---|---|
//! | 177560 | keyboard status | bit 7: a key is waiting; bit 6: interrupt through 60; bit 0: clear bit 7 |
//! | 177562 | keyboard buffer | the key; reading it clears bit 7 |
//! | 177564 | printer status | bit 7: ready; bit 6: interrupt through 64; bit 2: maintenance |
//! | 177566 | printer buffer | writing prints, and clears bit 7 for one character time |
//!
//! Both sides interrupt at priority 4, the keyboard first. For maintenance, what is printed goes
//! round to the keyboard side and not to the teletype.

use super::Data;
use super::csr::Csr;
use emu_machine::{Board, Completions, Nanos};

const KEYBOARD_STATUS: u16 = 0o177560;
const KEYBOARD_BUFFER: u16 = 0o177562;
const PRINTER_STATUS: u16 = 0o177564;
const PRINTER_BUFFER: u16 = 0o177566;

const READER_ENABLE: u16 = 1;
const MAINTENANCE: u16 = 4;

#[derive(Clone, Debug)]
pub(crate) struct Console {
    keyboard: Csr,
    printer: Csr,
    key: u8,
    maintenance: u16,
    /// In maintenance mode, the character that is being looped back, and when it arrives.
    looped: Option<(Nanos, u8)>,
}

impl Default for Console {
    fn default() -> Self {
        Console { keyboard: Csr::new(0o60, false), printer: Csr::new(0o64, true), key: 0, maintenance: 0, looped: None }
    }
}

impl Console {
    pub(super) const FIRST: u16 = KEYBOARD_STATUS;
    pub(super) const LAST: u16 = PRINTER_BUFFER;
    pub(crate) const PRIORITY: u16 = 4;

    pub(super) fn peek(&self, address: u16) -> u16 {
        match address {
            KEYBOARD_STATUS => self.keyboard.bits(),
            KEYBOARD_BUFFER => self.key.into(),
            PRINTER_STATUS => self.printer.bits() | self.maintenance,
            _ => 0,
        }
    }

    pub(super) fn note_read(&mut self, address: u16, board: &mut Board) {
        match address {
            KEYBOARD_STATUS if !self.keyboard.is_done => board.note_keyboard_poll(),
            KEYBOARD_BUFFER => self.take_key(board),
            PRINTER_STATUS => self.printer.note_poll(board),
            _ => {}
        }
    }

    fn take_key(&mut self, board: &mut Board) {
        board.note_write(self.keyboard.is_done.into(), 0);
        self.keyboard.set_done(false);
        board.acknowledge_key();
    }

    pub(super) fn write(&mut self, address: u16, data: Data, board: &mut Board) {
        match (address, data.low_byte()) {
            (_, None) => {}
            (KEYBOARD_STATUS, _) => {
                self.keyboard.write(data, board);
                if data.value & READER_ENABLE != 0 {
                    self.keyboard.set_done(false);
                    board.refuse_key();
                }
            }
            (KEYBOARD_BUFFER, _) => self.take_key(board),
            (PRINTER_STATUS, _) => {
                self.printer.write(data, board);
                board.note_write(
                    std::mem::replace(&mut self.maintenance, data.value & MAINTENANCE),
                    data.value & MAINTENANCE,
                );
            }
            (_, Some(character)) => {
                self.printer.set_done(false);
                if self.maintenance == 0 {
                    board.print(character);
                } else {
                    self.looped = Some((board.clock.now + board.teletype.character_time(), character));
                    board.note_device_change();
                }
            }
        }
    }

    pub(super) fn next_completion(&self) -> Option<Nanos> {
        self.looped.map(|(at, _)| at)
    }

    pub(super) fn advance(&mut self, completions: Completions, board: &mut Board) {
        let looped = self.looped.take_if(|(at, _)| *at <= board.clock.now).inspect(|_| board.note_device_change());
        if let Some(key) = completions.key.or(looped.map(|(_, character)| character)) {
            self.key = key;
            self.keyboard.set_done(true);
        }
        if completions.printed || looped.is_some() {
            self.printer.set_done(true);
        }
    }

    pub(super) fn grant(&mut self) -> Option<u16> {
        self.keyboard.grant().or_else(|| self.printer.grant())
    }

    pub(crate) fn is_requesting(&self) -> bool {
        self.keyboard.is_requesting() || self.printer.is_requesting()
    }

    pub(crate) fn keys_interrupt(&self) -> bool {
        self.keyboard.interrupts
    }
}
