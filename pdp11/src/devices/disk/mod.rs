//! The RK11 disk controller, with up to eight RK05 drives. It interrupts through 220 at priority 5.
//!
//! | address | register | use |
//! |---|---|---|
//! | 177400 | drive status | of the drive that 177412 names; bits 15-13 name the one that last interrupted |
//! | 177402 | errors | |
//! | 177404 | control | bit 0: go; 3-1: function; 5-4: top of the bus address; 6: interrupt; 7: ready; 13: a seek is done; 15: error |
//! | 177406 | word count | negative, and counted up to zero |
//! | 177410 | bus address | |
//! | 177412 | disk address | bits 15-13: drive; 12-5: cylinder; 4: surface; 3-0: sector |
//! | 177416 | data buffer | the last word moved |
//!
//! A transfer waits for the heads and the sector, and moves each sector as it finishes passing.

mod drive;

pub use drive::{DiskError, read_disk_image};

use super::Data;
use super::csr::{Csr, ERROR};
use crate::memory::Memory;
use drive::{CYLINDERS, Drive, SECTORS};
use emu_machine::{Board, DiskImage, Nanos};

const DRIVE_STATUS: u16 = 0o177400;
const ERRORS: u16 = 0o177402;
const CONTROL: u16 = 0o177404;
const WORD_COUNT: u16 = 0o177406;
const BUS_ADDRESS: u16 = 0o177410;
const DISK_ADDRESS: u16 = 0o177412;
const DATA_BUFFER: u16 = 0o177416;

// The bits of the control register.
const GO: u16 = 1;
const HIGH_ADDRESS: u16 = 0o60;
const STOPS_ON_SOFT_ERROR: u16 = 0o400;
const FORMATS: u16 = 0o2000;
const HOLDS_ADDRESS: u16 = 0o4000;
const SEEK_DONE: u16 = 0o20000;
const HARD_ERROR: u16 = 0o40000;
/// Those that a program sets and that are kept in `command`.
const COMMAND: u16 = 0o7476;

/// A function that moves no heads is over in a few microseconds.
const COMMAND_TIME: Nanos = Nanos(5_000);

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    struct Errors: u16 {
        /// The one soft error: a write check found a difference.
        const DIFFERS = 1;
        const NO_SECTOR = 0o40;
        const NO_CYLINDER = 0o100;
        const NO_DRIVE = 0o200;
        const NO_MEMORY = 0o2000;
        const PROGRAMMING = 0o4000;
        const WRITE_LOCKED = 0o20000;
        const OVERRUN = 0o40000;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    ControlReset,
    Write,
    Read,
    WriteCheck,
    Seek,
    ReadCheck,
    DriveReset,
    WriteLock,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rk11 {
    pub(crate) disks: Vec<DiskImage>,
    drives: [Drive; Rk11::DRIVES],
    registers: Registers,
}

/// All that a reset clears.
#[derive(Clone, Debug)]
struct Registers {
    control: Csr,
    command: u16,
    errors: Errors,
    word_count: u16,
    bus_address: u16,
    disk_address: u16,
    data_buffer: u16,
    /// The drive whose seek was last reported, and whether that was since the last function began.
    reported_drive: u16,
    is_seek_done: bool,
    /// When the function in hand takes its next step.
    due: Option<Nanos>,
}

impl Default for Registers {
    fn default() -> Self {
        Registers {
            control: Csr::new(0o220, true),
            command: 0,
            errors: Errors::empty(),
            word_count: 0,
            bus_address: 0,
            disk_address: 0,
            data_buffer: 0,
            reported_drive: 0,
            is_seek_done: false,
            due: None,
        }
    }
}

impl Registers {
    fn function(&self) -> Function {
        use Function::*;
        [ControlReset, Write, Read, WriteCheck, Seek, ReadCheck, DriveReset, WriteLock]
            [usize::from(self.command >> 1 & 7)]
    }

    fn unit(&self) -> usize {
        usize::from(self.disk_address >> 13)
    }

    fn cylinder(&self) -> u16 {
        self.disk_address >> 5 & 0o377
    }

    fn sector(&self) -> u16 {
        self.disk_address & 0o17
    }

    fn block(&self) -> usize {
        usize::from((self.disk_address >> 4 & 0o777) * SECTORS + self.sector())
    }

    fn has_hard_error(&self) -> bool {
        !(self.errors - Errors::DIFFERS).is_empty()
    }

    /// The address of the next word of memory, which is then counted.
    ///
    /// The register has all sixteen bits, BA00 to BA15, so an odd address stays odd; SIMH drops bit 0. But memory
    /// ignores that bit when a whole word is moved.
    fn next_word(&mut self) -> u32 {
        let address = u32::from(self.command & HIGH_ADDRESS) << 12 | u32::from(self.bus_address);
        let next = if self.command & HOLDS_ADDRESS == 0 { address + 2 } else { address };
        (self.bus_address, self.command) =
            (next as u16, self.command & !HIGH_ADDRESS | (next >> 12) as u16 & HIGH_ADDRESS);
        self.word_count = self.word_count.wrapping_add(1);
        address & !1
    }
}

impl Rk11 {
    pub(crate) const DRIVES: usize = 8;
    pub(crate) const CONTROL: u16 = CONTROL;
    pub(super) const FIRST: u16 = DRIVE_STATUS;
    pub(super) const LAST: u16 = DATA_BUFFER;
    pub(super) const PRIORITY: u16 = 5;

    pub(super) fn peek(&self, address: u16, board: &Board) -> u16 {
        let registers = &self.registers;
        match address {
            DRIVE_STATUS => self.drive_status(board),
            ERRORS => registers.errors.bits(),
            CONTROL => {
                let flags = [
                    (registers.is_seek_done, SEEK_DONE),
                    (registers.has_hard_error(), HARD_ERROR),
                    (!registers.errors.is_empty(), ERROR),
                ];
                flags
                    .iter()
                    .filter(|flag| flag.0)
                    .fold(registers.command | registers.control.bits(), |word, flag| word | flag.1)
            }
            WORD_COUNT => registers.word_count,
            BUS_ADDRESS => registers.bus_address,
            DISK_ADDRESS => registers.disk_address,
            DATA_BUFFER => registers.data_buffer,
            _ => 0,
        }
    }

    pub(super) fn note_read(&self, address: u16, board: &mut Board) {
        match address {
            DRIVE_STATUS if self.registers.unit() < self.disks.len() => board.note_time_dependent_read(),
            CONTROL => self.registers.control.note_poll(board),
            _ => {}
        }
    }

    fn drive_status(&self, board: &Board) -> u16 {
        /// It is an RK05, its sector counter is good, and it is up to speed.
        const READY: u16 = 0o4600;
        let (unit, now) = (self.registers.unit(), board.clock.now);
        if unit >= self.disks.len() {
            return self.registers.reported_drive << 13;
        }
        let (drive, sector) = (self.drives[unit], drive::sector_at(now));
        let flags = [sector == self.registers.sector(), drive.is_write_locked, drive.settles <= now];
        (4..).zip(flags).fold(self.registers.reported_drive << 13 | READY | sector, |word, (bit, is_set)| {
            word | u16::from(is_set) << bit
        })
    }

    pub(super) fn write(&mut self, address: u16, data: Data, board: &mut Board) {
        let registers = &mut self.registers;
        let register = match address {
            CONTROL => return self.command(data, board),
            WORD_COUNT => &mut registers.word_count,
            BUS_ADDRESS => &mut registers.bus_address,
            DISK_ADDRESS if registers.control.is_done => &mut registers.disk_address,
            _ => return,
        };
        let word = data.over(*register);
        board.note_write(std::mem::replace(register, word), word);
    }

    fn command(&mut self, data: Data, board: &mut Board) {
        let registers = &mut self.registers;
        let (goes, command) = (data.value & GO != 0, data.over(registers.command) & COMMAND);
        let resets = goes && command & 0o16 == 0;
        if registers.control.is_done || resets {
            board.note_write(std::mem::replace(&mut registers.command, command), command);
            // Clear Ready first. Otherwise, enabling interrupts in the same write would request one.
            registers.control.set_done(!goes);
            if goes {
                self.begin(board.clock.now);
                board.note_device_change();
            }
        }
        if !resets {
            self.registers.control.write(data, board);
        }
    }

    fn begin(&mut self, now: Nanos) {
        let function = self.registers.function();
        if function == Function::ControlReset {
            self.reset();
            self.registers.control.set_done(false);
        }
        let errors = if function == Function::ControlReset { Errors::empty() } else { self.initial_errors(function) };
        let registers = &mut self.registers;
        (registers.errors, registers.is_seek_done) = ((registers.errors - Errors::DIFFERS) | errors, false);
        registers.due = Some(now + COMMAND_TIME);
        let drive = &mut self.drives[registers.unit()];
        match function {
            _ if registers.has_hard_error() => {}
            Function::ControlReset => {}
            Function::WriteLock => drive.is_write_locked = true,
            Function::Seek | Function::DriveReset => {
                drive.move_to(if function == Function::Seek { registers.cylinder() } else { 0 }, now + COMMAND_TIME);
                drive.is_seeking = true;
            }
            Function::Write | Function::Read | Function::WriteCheck | Function::ReadCheck => {
                drive.move_to(registers.cylinder(), now);
                registers.due = Some(drive.sector_ends(registers.sector(), now));
            }
        }
    }

    /// The errors that can be found before a function starts.
    fn initial_errors(&self, function: Function) -> Errors {
        let registers = &self.registers;
        let has_address = !matches!(function, Function::DriveReset | Function::WriteLock);
        let found = [
            (
                registers.command & FORMATS != 0 && !matches!(function, Function::Read | Function::Write),
                Errors::PROGRAMMING,
            ),
            (registers.unit() >= self.disks.len(), Errors::NO_DRIVE),
            (has_address && registers.cylinder() >= CYLINDERS, Errors::NO_CYLINDER),
            (has_address && registers.sector() >= SECTORS, Errors::NO_SECTOR),
            (function == Function::Write && self.drives[registers.unit()].is_write_locked, Errors::WRITE_LOCKED),
        ];
        found.into_iter().filter(|each| each.0).map(|each| each.1).collect()
    }

    /// A seek is reported only while the controller is free.
    #[inline]
    pub(super) fn next_completion(&self) -> Option<Nanos> {
        let seeks =
            self.drives.iter().take(self.disks.len()).filter(|drive| drive.is_seeking).map(|drive| drive.settles);
        self.registers.due.or_else(|| seeks.min().filter(|_| !self.registers.control.is_requesting()))
    }

    pub(super) fn advance(&mut self, board: &mut Board, memory: &mut Memory) {
        while let Some(due) = self.next_completion().filter(|&due| due <= board.clock.now) {
            board.note_device_change();
            if self.registers.due.is_some() {
                self.registers.due = self.step(due, memory);
                self.registers.control.set_done(self.registers.due.is_none());
            } else if let Some(unit) = self.drives.iter().position(|drive| drive.is_seeking && drive.settles == due) {
                self.drives[unit].is_seeking = false;
                // The controller polls the drives only while interrupts are on (RK11-C manual, section 3.3.2), and
                // the bit says that a seek caused the interrupt (diagnostic ZRKK, test 37). SIMH always sets it.
                if self.registers.control.interrupts {
                    (self.registers.reported_drive, self.registers.is_seek_done) = (unit as u16, true);
                    self.registers.control.request();
                }
            }
        }
    }

    /// Moves the sector that has just passed, if the function moves any, and returns the time at which the next
    /// will have passed.
    fn step(&mut self, now: Nanos, memory: &mut Memory) -> Option<Nanos> {
        let function = self.registers.function();
        let moves_data =
            matches!(function, Function::Write | Function::Read | Function::WriteCheck | Function::ReadCheck);
        if !moves_data || self.registers.has_hard_error() {
            return None;
        }
        self.transfer(function, memory);
        let registers = &mut self.registers;
        registers.disk_address += if registers.sector() + 1 < SECTORS { 1 } else { 0o20 - registers.sector() };
        if registers.word_count != 0 && registers.cylinder() >= CYLINDERS {
            registers.errors |= Errors::OVERRUN;
        }
        let stops = !registers.errors.is_empty() && registers.command & STOPS_ON_SOFT_ERROR != 0;
        if registers.word_count == 0 || registers.has_hard_error() || stops {
            return None;
        }
        let drive = &mut self.drives[registers.unit()];
        drive.move_to(registers.cylinder(), now);
        Some(drive.sector_ends(registers.sector(), now))
    }

    fn transfer(&mut self, function: Function, memory: &mut Memory) {
        let registers = &mut self.registers;
        let (disk, block) = (&mut self.disks[registers.unit()], registers.block());
        // A short write fills the rest of the sector with zeros.
        let mut sector = if function == Function::Write { [0; 256] } else { disk.read(block) };
        // Reading the format gives only a sector's header, which is its cylinder.
        let reads_header = function == Function::Read && registers.command & FORMATS != 0;
        let mut header = [registers.cylinder() << 5];
        for word in if reads_header { &mut header[..] } else { &mut sector[..] } {
            if function == Function::ReadCheck {
                registers.word_count = registers.word_count.wrapping_add(1);
            } else if let Some(address) = Some(registers.next_word()).filter(|&address| address < memory.top) {
                let cell = memory.load(address, false);
                match function {
                    Function::Write => *word = cell,
                    Function::Read => memory.store(address, false, *word),
                    _ if cell != *word => registers.errors |= Errors::DIFFERS,
                    _ => {}
                }
                registers.data_buffer = *word;
            } else {
                registers.errors |= Errors::NO_MEMORY;
            }
            if registers.word_count == 0 || registers.has_hard_error() {
                break;
            }
        }
        if function == Function::Write {
            disk.write(block, sector);
        }
    }

    pub(super) fn grant(&mut self) -> Option<u16> {
        self.registers.control.grant()
    }

    /// The heads go on moving, but nobody is told when they stop.
    pub(super) fn reset(&mut self) {
        self.registers = Registers::default();
        self.drives.iter_mut().for_each(|drive| drive.is_seeking = false);
    }
}
