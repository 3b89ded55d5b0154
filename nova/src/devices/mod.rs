//! The devices on the I/O bus. Each has a Busy flag, a Done flag and a bit of the interrupt mask.
//!
//! | device | code | mask | use |
//! |---|---|---|---|
//! | TTI | 10 | 2 | Done is set by a key. DIA reads it; S or C clears Done and lets the next come |
//! | TTO | 11 | 1 | DOA loads a character and S prints it |
//! | PTR | 12 | 20 | S reads a frame, which DIA gives once Done is set. With no tape it stays Busy |
//! | PTP | 13 | 4 | DOA loads a frame and S punches it |
//! | RTC | 14 | 4 | DOA picks the mains, 10, 100 or 1000 Hz. After S, the next tick sets Done |
//! | LPT | 17 | 10 | DOA loads a character and S prints it. DIA gives 1 while it has paper |
//!
//! A device asks for an interrupt while its Done is set and its mask bit clear.

mod clock;

use clock::RealTimeClock;
use emu_machine::{Board, Completions, DeviceRegister, Nanos};

/// 63.3 frames a second.
const PUNCH_TIME: Nanos = Nanos(15_797_788);

/// The signal that an I/O instruction sends after its transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pulse {
    None,
    Start,
    Clear,
    Special,
}

bitflags::bitflags! {
    /// A device is started by setting Busy, and answers by changing Busy to Done.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Flags: u16 {
        const BUSY = 1;
        const DONE = 2;
    }
}

/// In order along the bus: INTA names the first that is asking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Device {
    Printer,
    Clock,
    Reader,
    Punch,
    Keyboard,
    Teleprinter,
}

impl Device {
    /// Each with its code and its mask bit.
    const ALL: [(Device, u16, u16); 6] = [
        (Device::Printer, 0o17, 0o10),
        (Device::Clock, 0o14, 0o4),
        (Device::Reader, 0o12, 0o20),
        (Device::Punch, 0o13, 0o4),
        (Device::Keyboard, 0o10, 0o2),
        (Device::Teleprinter, 0o11, 0o1),
    ];

    pub(crate) fn with_code(code: u16) -> Option<Device> {
        Device::ALL.iter().find(|row| row.1 == code).map(|row| row.0)
    }

    pub(crate) fn is_masked_by(self, mask: u16) -> bool {
        Device::ALL[self as usize].2 & mask != 0
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Devices {
    flags: [Flags; 6],
    /// Register A of each.
    buffers: [u8; 6],
    clock: RealTimeClock,
}

impl Devices {
    /// DIA.
    pub(crate) fn input(&self, device: Device, board: &Board) -> u16 {
        match device {
            Device::Keyboard | Device::Reader => self.buffers[device as usize].into(),
            Device::Printer => board.printer.has_paper().into(),
            Device::Clock | Device::Punch | Device::Teleprinter => 0,
        }
    }

    /// Register A and the flags of each device, in order of code.
    pub(crate) fn registers(&self, board: &Board) -> Vec<DeviceRegister> {
        let register = |&(device, number, _): &(Device, u16, u16)| {
            let buffer = self.buffers[device as usize].into();
            let (name, purpose, value) = match device {
                Device::Keyboard => ("TTI", "keyboard buffer", buffer),
                Device::Teleprinter => ("TTO", "teleprinter buffer", buffer),
                Device::Reader => ("PTR", "tape reader buffer", buffer),
                Device::Punch => ("PTP", "tape punch buffer", buffer),
                Device::Clock => ("RTC", "clock rate", self.clock.rate),
                Device::Printer => ("LPT", "line printer status", self.input(device, board)),
            };
            let flags = [(Flags::BUSY, "busy"), (Flags::DONE, "done")].into_iter();
            let flags = flags.filter(|flag| self.flags[device as usize].contains(flag.0)).map(|flag| flag.1).collect();
            DeviceRegister { name, number, purpose, value, flags }
        };
        let mut registers: Vec<_> = Device::ALL.iter().map(register).collect();
        registers.sort_by_key(|register| register.number);
        registers
    }

    /// DOA.
    pub(crate) fn output(&mut self, device: Device, value: u16, board: &mut Board) {
        match device {
            Device::Clock => self.clock.choose_rate(value, board),
            Device::Printer | Device::Punch | Device::Teleprinter => self.buffers[device as usize] = value as u8,
            Device::Keyboard | Device::Reader => {}
        }
    }

    pub(crate) fn pulse(&mut self, device: Device, pulse: Pulse, board: &mut Board) {
        let flags = match pulse {
            Pulse::Start => Flags::BUSY,
            Pulse::Clear => Flags::empty(),
            Pulse::None | Pulse::Special => return,
        };
        board.note_write(std::mem::replace(&mut self.flags[device as usize], flags).bits(), flags.bits());
        let byte = self.buffers[device as usize];
        match (device, pulse) {
            (Device::Keyboard, _) => board.acknowledge_key(),
            (Device::Clock, _) => self.clock.run(pulse == Pulse::Start, board),
            (_, Pulse::Clear) => {}
            (Device::Teleprinter, _) => board.print(byte),
            (Device::Reader, _) => board.read_frame(),
            (Device::Punch, _) => board.punch_frame(byte, PUNCH_TIME),
            (Device::Printer, _) => board.print_on_line_printer(byte),
        }
    }

    pub(crate) fn test(&self, device: Device, board: &mut Board) -> Flags {
        let flags = self.flags[device as usize];
        if device == Device::Keyboard && !flags.contains(Flags::DONE) {
            board.note_keyboard_poll();
        } else if flags.contains(Flags::BUSY) {
            board.note_busy_poll();
        }
        flags
    }

    pub(crate) fn advance(&mut self, completions: Completions, board: &mut Board) {
        if let Some(key) = completions.key {
            (self.buffers[Device::Keyboard as usize], self.flags[Device::Keyboard as usize]) = (key, Flags::DONE);
        }
        if let Some(frame) = completions.frame {
            self.buffers[Device::Reader as usize] = frame;
        }
        let finished = [
            (Device::Teleprinter, completions.printed),
            (Device::Reader, completions.frame.is_some()),
            (Device::Punch, completions.punched),
            (Device::Printer, completions.line_printer_ready),
            (Device::Clock, self.clock.has_ticked(board)),
        ];
        // Done is set only if Busy is set. So a device that was cleared finishes without telling the program.
        for (device, has_finished) in finished {
            if has_finished && self.flags[device as usize] == Flags::BUSY {
                self.flags[device as usize] = Flags::DONE;
            }
        }
    }

    pub(crate) fn next_tick(&self) -> Option<Nanos> {
        self.clock.due
    }

    /// The code of the nearest device that wants an interrupt.
    pub(crate) fn request(&self, mask: u16) -> Option<u16> {
        let is_asking =
            |device: Device| self.flags[device as usize].contains(Flags::DONE) && !device.is_masked_by(mask);
        Device::ALL.iter().find(|row| is_asking(row.0)).map(|row| row.1)
    }

    /// IORST.
    pub(crate) fn reset(&mut self, board: &mut Board) {
        board.note_write(self.flags.iter().fold(0, |any, flags| any | flags.bits()), 0);
        (self.flags, self.clock) = Default::default();
        board.reset_devices();
    }
}
