//! The DL11 console line.
//!
//! | address | register | use |
//! |---|---|---|
//! | 177560 | keyboard status | bit 7: a key is waiting; bit 6: interrupt through 60 when one is |
//! | 177562 | keyboard buffer | the key; reading it clears bit 7 |
//! | 177564 | printer status | bit 7: ready; bit 6: interrupt through 64 when it is |
//! | 177566 | printer buffer | writing prints, and clears bit 7 for one character time |
//!
//! Both sides interrupt at priority 4, the keyboard first. A request is made when the two bits
//! come to be set together, and lasts until it is granted or either bit is cleared.

use emu_machine::{Board, TeletypeEvents};

const KEYBOARD_STATUS: u16 = 0o177560;
const KEYBOARD_BUFFER: u16 = 0o177562;
const PRINTER_STATUS: u16 = 0o177564;
const PRINTER_BUFFER: u16 = 0o177566;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug)]
    struct Control: u16 {
        const DONE = 0o200;
        const INTERRUPT = 0o100;
    }
}

/// The keyboard's or the printer's half of the interface.
#[derive(Clone, Copy, Debug)]
struct Side {
    control: Control,
    requesting: bool,
    vector: u16,
}

impl Side {
    fn set(&mut self, bit: Control, on: bool) {
        let was_armed = self.control.is_all();
        self.control.set(bit, on);
        self.requesting = self.control.is_all() && (self.requesting || !was_armed);
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Console {
    keyboard: Side,
    printer: Side,
    key: u8,
}

impl Default for Console {
    fn default() -> Self {
        Console {
            keyboard: Side { control: Control::empty(), requesting: false, vector: 0o60 },
            printer: Side { control: Control::DONE, requesting: false, vector: 0o64 },
            key: 0,
        }
    }
}

impl Console {
    pub(crate) const FIRST: u16 = KEYBOARD_STATUS;
    pub(crate) const LAST: u16 = PRINTER_BUFFER;
    pub(crate) const PRIORITY: u16 = 4;

    pub(crate) fn read(&mut self, address: u16, board: &mut Board) -> u16 {
        match address {
            KEYBOARD_STATUS => {
                if !self.keyboard.control.contains(Control::DONE) {
                    board.note_keyboard_poll();
                }
                self.keyboard.control.bits()
            }
            KEYBOARD_BUFFER => {
                self.keyboard.set(Control::DONE, false);
                board.acknowledge_key();
                self.key.into()
            }
            PRINTER_STATUS => {
                if !self.printer.control.contains(Control::DONE) {
                    board.note_busy_poll();
                }
                self.printer.control.bits()
            }
            _ => 0,
        }
    }

    pub(crate) fn write(&mut self, address: u16, value: u16, board: &mut Board) {
        let side = if address < PRINTER_STATUS { &mut self.keyboard } else { &mut self.printer };
        match address {
            KEYBOARD_BUFFER => {
                side.set(Control::DONE, false);
                board.acknowledge_key();
            }
            PRINTER_BUFFER => {
                side.set(Control::DONE, false);
                board.print(value as u8);
            }
            _ => {
                let before = side.control.bits();
                side.set(Control::INTERRUPT, value & Control::INTERRUPT.bits() != 0);
                board.note_write(before, side.control.bits());
                board.call_attention();
            }
        }
    }

    pub(crate) fn note(&mut self, events: TeletypeEvents) {
        if let Some(key) = events.key {
            self.key = key;
            self.keyboard.set(Control::DONE, true);
        }
        if events.printed {
            self.printer.set(Control::DONE, true);
        }
    }

    /// Grants the foremost interrupt request, and gives its vector.
    pub(crate) fn grant(&mut self) -> Option<u16> {
        let side = [&mut self.keyboard, &mut self.printer].into_iter().find(|side| side.requesting)?;
        side.requesting = false;
        Some(side.vector)
    }

    pub(crate) fn keys_interrupt(&self) -> bool {
        self.keyboard.control.contains(Control::INTERRUPT)
    }
}
