//! The I/O instructions, and those for device 77, which is the processor itself.

use super::accumulator;
use super::interrupts::Enable;
use crate::Nova;
use crate::devices::{Console, Flags, Pulse};
use emu_machine::{Address, Stop};

const EXTENSIONS: u16 = 0o01;
const CPU: u16 = 0o77;

/// Each device has up to three registers.
#[derive(Clone, Copy)]
enum Buffer {
    A,
    B,
    C,
}

impl Nova {
    #[inline(never)]
    pub(super) fn input_output(&mut self, word: u16, pc: u16) -> u16 {
        let (device, transfer, control) = (word & 0o77, word >> 8 & 7, word >> 6 & 3);
        if device == EXTENSIONS
            && let Some(next) = self.extended(word, pc)
        {
            return next;
        }
        let buffer = || [Buffer::A, Buffer::B, Buffer::C][usize::from(transfer - 1) / 2];
        match transfer {
            0 => self.spend(self.timing.no_transfer),
            1 | 3 | 5 => {
                self.spend(self.timing.input);
                if let Some(value) = self.input(device, buffer()) {
                    self.accumulators[accumulator(word)] = value;
                }
            }
            2 | 4 | 6 => {
                self.spend(self.timing.output);
                self.output(device, buffer(), self.accumulators[accumulator(word)], pc);
            }
            _ => {
                self.spend(self.timing.device_test);
                let is_set = self.flags(device).contains(if control < 2 { Flags::BUSY } else { Flags::DONE });
                return self.skip_if(is_set == (control & 1 == 0), pc, self.timing.device_skip);
            }
        }
        self.pulse(device, [Pulse::None, Pulse::Start, Pulse::Clear, Pulse::Special][usize::from(control)]);
        pc + 1
    }

    /// What goes to the accumulator. A device that is not there leaves the bus at zero.
    fn input(&mut self, device: u16, buffer: Buffer) -> Option<u16> {
        Some(match (device, buffer) {
            (Console::KEYBOARD, Buffer::A) => self.console.key.into(),
            (CPU, Buffer::A) => self.switches,
            (CPU, Buffer::B) => self.console.request(self.interrupts.mask).unwrap_or(0),
            (CPU, Buffer::C) => {
                // Only the C of IORST turns interrupts off; Regnecentralen's logic test checks it.
                self.console = Console::default();
                self.interrupts.mask = 0;
                self.board.reset_devices();
                return None;
            }
            _ => 0,
        })
    }

    fn output(&mut self, device: u16, buffer: Buffer, value: u16, pc: u16) {
        match (device, buffer) {
            (Console::PRINTER, Buffer::A) => self.console.to_print = value as u8,
            (CPU, Buffer::B) => {
                self.interrupts.mask = value;
                self.board.call_attention();
            }
            (CPU, Buffer::C) => self.stop_with(Stop::Halt(Address(pc))),
            _ => {}
        }
    }

    /// The processor's Busy is Interrupt On, and its Done is power failure.
    fn flags(&mut self, device: u16) -> Flags {
        match device {
            Console::KEYBOARD => self.console.test_keyboard(&mut self.board),
            Console::PRINTER => self.console.test_printer(&mut self.board),
            CPU if self.interrupts.are_on() => Flags::BUSY,
            _ => Flags::empty(),
        }
    }

    fn pulse(&mut self, device: u16, pulse: Pulse) {
        if pulse != Pulse::None {
            self.spend(self.timing.pulse);
        }
        match (device, pulse) {
            (Console::KEYBOARD, _) => self.console.pulse_keyboard(pulse, &mut self.board),
            (Console::PRINTER, _) => self.console.pulse_printer(pulse, &mut self.board),
            (CPU, Pulse::Start) if !self.interrupts.are_on() => {
                self.interrupts.enable = Enable::AfterNext;
                self.board.call_attention();
            }
            (CPU, Pulse::Clear) => self.interrupts.enable = Enable::Off,
            _ => {}
        }
    }
}
