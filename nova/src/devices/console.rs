//! The teletype interface: two devices.
//!
//! | device | code | mask bit | use |
//! |---|---|---|---|
//! | TTI | 10 | 2 | Done is set by a key. DIA reads it; S or C clears Done and lets the next come |
//! | TTO | 11 | 1 | DOA loads a character and S prints it. Done is set one character time later |
//!
//! Either asks for an interrupt while its Done is set and its mask bit clear, the keyboard first.

use super::{Flags, Pulse};
use emu_machine::{Board, TeletypeEvents};

#[derive(Clone, Debug, Default)]
pub(crate) struct Console {
    keyboard: Flags,
    printer: Flags,
    pub(crate) key: u8,
    pub(crate) to_print: u8,
}

impl Console {
    pub(crate) const KEYBOARD: u16 = 0o10;
    pub(crate) const PRINTER: u16 = 0o11;
    pub(crate) const KEYBOARD_MASK: u16 = 2;
    const PRINTER_MASK: u16 = 1;

    pub(crate) fn pulse_keyboard(&mut self, pulse: Pulse, board: &mut Board) {
        change(&mut self.keyboard, pulse, board);
        if !self.keyboard.contains(Flags::DONE) {
            board.acknowledge_key();
        }
    }

    pub(crate) fn pulse_printer(&mut self, pulse: Pulse, board: &mut Board) {
        change(&mut self.printer, pulse, board);
        if pulse == Pulse::Start {
            board.print(self.to_print);
        }
    }

    pub(crate) fn test_keyboard(&self, board: &mut Board) -> Flags {
        if !self.keyboard.contains(Flags::DONE) {
            board.note_keyboard_poll();
        }
        self.keyboard
    }

    pub(crate) fn test_printer(&self, board: &mut Board) -> Flags {
        if self.printer.contains(Flags::BUSY) {
            board.note_busy_poll();
        }
        self.printer
    }

    pub(crate) fn note(&mut self, events: TeletypeEvents) {
        if let Some(key) = events.key {
            (self.key, self.keyboard) = (key, Flags::DONE);
        }
        // Done is set only out of Busy, so a printer that was cleared finishes unnoticed.
        if events.printed && self.printer.contains(Flags::BUSY) {
            self.printer = Flags::DONE;
        }
    }

    /// The code of the nearest device that wants an interrupt.
    pub(crate) fn request(&self, mask: u16) -> Option<u16> {
        let sides =
            [(self.keyboard, Self::KEYBOARD_MASK, Self::KEYBOARD), (self.printer, Self::PRINTER_MASK, Self::PRINTER)];
        sides.into_iter().find(|&(flags, bit, _)| flags.contains(Flags::DONE) && mask & bit == 0).map(|side| side.2)
    }
}

fn change(flags: &mut Flags, pulse: Pulse, board: &mut Board) {
    board.note_write(flags.bits(), flags.after(pulse).bits());
    *flags = flags.after(pulse);
}
