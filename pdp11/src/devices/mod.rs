//! The devices on the bus, one to a file.

mod clock;
mod console;
mod csr;
mod disk;
mod line_printer;
mod names;
mod paper_tape;

pub(crate) use console::Console;
pub(crate) use disk::Rk11;
pub use disk::{DiskError, read_disk_image};
pub(crate) use names::named_registers;

use crate::memory::Memory;
use clock::LineClock;
use emu_machine::{Board, Completions, Nanos, Schedule};
use line_printer::LinePrinter;
use paper_tape::PaperTape;

/// What a write puts on the bus: a word, or one byte of one in its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Data {
    pub(crate) value: u16,
    /// The bits that are written.
    pub(crate) mask: u16,
}

impl Data {
    pub(crate) fn word(value: u16) -> Data {
        Data { value, mask: 0xffff }
    }

    #[inline(always)]
    pub(crate) fn byte(address: u16, byte: u16) -> Data {
        let shift = (address & 1) * 8;
        Data { value: (byte & 0o377) << shift, mask: 0o377 << shift }
    }

    /// The value, after this write, of a register that held `old`.
    #[inline(always)]
    pub(crate) fn over(self, old: u16) -> u16 {
        old & !self.mask | self.value
    }

    fn low_byte(self) -> Option<u8> {
        (self.mask & 1 == 1).then_some(self.value as u8)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Devices {
    pub(crate) console: Console,
    pub(crate) clock: Option<LineClock>,
    paper_tape: PaperTape,
    line_printer: LinePrinter,
    pub(crate) disk: Rk11,
}

impl Devices {
    pub(crate) fn new() -> Devices {
        Devices {
            console: Console::default(),
            clock: Some(LineClock::default()),
            paper_tape: PaperTape::default(),
            line_printer: LinePrinter::default(),
            disk: Rk11::default(),
        }
    }

    /// What a register holds. Returns `None` if no device answers. `address` is even.
    #[inline]
    pub(crate) fn peek(&self, address: u16, board: &Board) -> Option<u16> {
        Some(match address {
            Console::FIRST..=Console::LAST => self.console.peek(address),
            LineClock::STATUS => self.clock.as_ref()?.peek(),
            Rk11::FIRST..=Rk11::LAST => self.disk.peek(address, board),
            LinePrinter::FIRST..=LinePrinter::LAST => self.line_printer.peek(address, board),
            _ => self.paper_tape.peek(address, board)?,
        })
    }

    /// Does all that a read by the guest does, apart from giving the value.
    #[inline]
    pub(crate) fn note_read(&mut self, address: u16, board: &mut Board) {
        match address {
            Console::FIRST..=Console::LAST => self.console.note_read(address, board),
            LineClock::STATUS => self.clock.iter().for_each(|clock| clock.note_read(board)),
            Rk11::FIRST..=Rk11::LAST => self.disk.note_read(address, board),
            LinePrinter::FIRST..=LinePrinter::LAST => self.line_printer.note_read(address, board),
            _ => self.paper_tape.note_read(address, board),
        }
    }

    pub(crate) fn write(&mut self, address: u16, data: Data, board: &mut Board) -> Option<()> {
        match address {
            Console::FIRST..=Console::LAST => self.console.write(address, data, board),
            LineClock::STATUS => self.clock.as_mut()?.write(data, board),
            Rk11::FIRST..=Rk11::LAST => self.disk.write(address, data, board),
            LinePrinter::FIRST..=LinePrinter::LAST => self.line_printer.write(address, data, board),
            _ => self.paper_tape.write(address, data, board)?,
        }
        Some(())
    }

    pub(crate) fn advance(&mut self, completions: Completions, board: &mut Board, memory: &mut Memory) {
        self.console.advance(completions, board);
        self.paper_tape.advance(completions);
        self.line_printer.advance(completions);
        self.clock.iter_mut().for_each(|clock| clock.advance(board));
        if self.disk.next_completion().is_some_and(|due| due <= board.clock.now) {
            self.disk.advance(board, memory);
        }
    }

    pub(crate) fn schedule(&self) -> Schedule {
        let completion = Nanos::sooner(self.disk.next_completion(), self.console.next_completion());
        Schedule { completion, tick: self.clock.as_ref().and_then(LineClock::next_tick) }
    }

    /// Grants the foremost interrupt request above the processor's priority, and gives its vector.
    pub(crate) fn grant(&mut self, priority: u16, board: &mut Board) -> Option<u16> {
        let clock = self.clock.as_mut().filter(|_| priority < LineClock::PRIORITY).and_then(|clock| clock.grant(board));
        clock.or_else(|| (priority < Rk11::PRIORITY).then(|| self.disk.grant())?).or_else(|| {
            (priority < Console::PRIORITY).then(|| {
                self.console.grant().or_else(|| self.paper_tape.grant()).or_else(|| self.line_printer.grant())
            })?
        })
    }

    /// INIT, which the RESET instruction sends.
    pub(crate) fn reset(&mut self, board: &mut Board) {
        (self.console, self.paper_tape, self.line_printer) = Default::default();
        self.clock.iter_mut().for_each(|clock| *clock = LineClock::default());
        self.disk.reset();
        board.reset_devices();
    }
}
