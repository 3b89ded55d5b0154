//! The I/O instructions, and those for device 77, which is the processor itself.

use super::interrupts::Enable;
use super::{Flow, accumulator};
use crate::Nova;
use crate::devices::{Device, Flags, Pulse};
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
    pub(super) fn input_output(&mut self, word: u16, pc: u16) -> Flow {
        let (device, transfer, control) = (word & 0o77, word >> 8 & 7, word >> 6 & 3);
        if device == EXTENSIONS
            && let Some(next) = self.extended(word)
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
                let cost = self.timing.device_skip;
                return self.cycle().skip_if(is_set == (control & 1 == 0), cost);
            }
        }
        self.pulse(device, [Pulse::None, Pulse::Start, Pulse::Clear, Pulse::Special][usize::from(control)]);
        Flow::Next
    }

    /// What goes to the accumulator. A device that is not there leaves the bus at zero.
    fn input(&mut self, device: u16, buffer: Buffer) -> Option<u16> {
        Some(match (device, buffer) {
            (CPU, Buffer::A) => self.switches,
            (CPU, Buffer::B) => self.devices.request(self.interrupts.mask).unwrap_or(0),
            (CPU, Buffer::C) => {
                // Only the C of IORST turns interrupts off; Regnecentralen's logic test checks it.
                self.devices.reset(&mut self.board);
                self.interrupts.mask = 0;
                // A stack fault that has not been taken is a request like a device's, and SIMH forgets it too.
                self.stack.overflowed = false;
                return None;
            }
            (_, Buffer::A) => Device::with_code(device).map_or(0, |device| self.devices.input(device, &self.board)),
            _ => 0,
        })
    }

    fn output(&mut self, device: u16, buffer: Buffer, value: u16, pc: u16) {
        match (device, buffer) {
            (_, Buffer::A) => Device::with_code(device)
                .into_iter()
                .for_each(|device| self.devices.output(device, value, &mut self.board)),
            (CPU, Buffer::B) => {
                self.interrupts.mask = value;
                self.board.request_service();
            }
            (CPU, Buffer::C) => self.stop_with(Stop::Halt(Address(pc))),
            _ => {}
        }
    }

    /// The processor's Busy is Interrupt On, and its Done is power failure.
    fn flags(&mut self, device: u16) -> Flags {
        match Device::with_code(device) {
            Some(device) => self.devices.test(device, &mut self.board),
            None if device == CPU && self.interrupts.are_on() => Flags::BUSY,
            None => Flags::empty(),
        }
    }

    fn pulse(&mut self, device: u16, pulse: Pulse) {
        if pulse != Pulse::None {
            self.spend(self.timing.pulse);
        }
        match (device, pulse) {
            (CPU, Pulse::Start) if !self.interrupts.are_on() => {
                self.interrupts.enable = Enable::AfterNext;
                self.board.request_service();
            }
            (CPU, Pulse::Clear) => self.interrupts.enable = Enable::Off,
            _ => Device::with_code(device)
                .into_iter()
                .for_each(|device| self.devices.pulse(device, pulse, &mut self.board)),
        }
    }
}
