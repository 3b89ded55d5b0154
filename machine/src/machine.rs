//! The interface of both emulators.

use crate::{Address, Board, Checks, DeviceRegister, DiskImage, Image, Nanos, Stop};

/// A processor register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// R0 to R5 and SP, or AC0 to AC3.
    General(u8),
    /// The program counter.
    Pc,
    /// The PDP-11's status word, or the Nova's carry.
    Status,
}

/// Where a run must stop, if the guest has not stopped by then. Bounds never alter a run. A run that is divided
/// into any number of calls ends in the same state at the same emulated time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds<'a> {
    /// When the clock has counted this many instructions.
    pub instructions: Option<u64>,
    /// If the processor is in a WAIT at that count, let the wait finish, so that the run stops just before an
    /// instruction.
    pub finishes_wait: bool,
    /// At the first instruction that begins at or after this time.
    pub time: Option<Nanos>,
    /// Before an instruction at any of these addresses.
    pub breakpoints: &'a [Address],
    /// Whenever the teletype holds output that has not been taken.
    pub on_output: bool,
}

/// The machine has no memory at this address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the machine has no memory at {0}")]
pub struct NoMemory(pub Address);

/// The machine that was asked for never existed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SetupError {
    /// The model's name is not known.
    #[error("no model `{given}`; the models are {known}")]
    Model {
        /// The name asked for.
        given: String,
        /// The names there are.
        known: &'static str,
    },
    /// The model has no such option to leave out.
    #[error("`{given}` is not an option that can be left out; on this model you can leave out {known}")]
    Option {
        /// The name asked for.
        given: String,
        /// The names there are.
        known: &'static str,
    },
    /// The size of memory is out of range.
    #[error("memory must be from 1 to {most} K words on this model, not {given}")]
    Memory {
        /// The size asked for.
        given: u16,
        /// The most that fits.
        most: u16,
    },
}

/// An emulated computer with its teletype.
pub trait Machine: Send {
    /// The clock, the teletype and the other peripherals.
    fn board(&self) -> &Board;
    /// The clock, the teletype and the other peripherals.
    fn board_mut(&mut self) -> &mut Board;
    /// A copy of the whole state, which runs on exactly as the original would.
    fn snapshot(&self) -> Box<dyn Machine>;
    /// The model's name.
    fn model(&self) -> &'static str;
    /// Whether the model's instruction times are borrowed from another, because it has no table of its own.
    fn timing_is_estimated(&self) -> bool;
    /// The registers, with the names that the maker gave them.
    fn registers(&self) -> &'static [(&'static str, Register)];
    /// Reads a register.
    fn register(&self, register: Register) -> u16;
    /// Writes a register.
    fn set_register(&mut self, register: Register, value: u16);
    /// Sets the console switches.
    fn set_switches(&mut self, word: u16);
    /// The word of memory that holds `address`. Devices are not touched.
    fn peek(&self, address: Address) -> Result<u16, NoMemory>;
    /// Writes one cell: a byte on the PDP-11, a word on the Nova.
    fn deposit(&mut self, address: Address, cell: u16) -> Result<(), NoMemory>;
    /// Runs until the guest stops or a bound is reached.
    fn run(&mut self, bounds: &Bounds<'_>) -> Stop;
    /// Has these checks look at every later run, in place of any others.
    fn install_checks(&mut self, checks: Box<dyn Checks>);

    /// The registers of its devices, as they are. Unlike a read by the guest, this changes nothing.
    fn device_registers(&self) -> Vec<DeviceRegister>;

    /// The device's register that holds `address`, on a machine whose devices have addresses. This changes nothing.
    fn peek_device(&self, _address: Address) -> Option<u16> {
        None
    }

    /// The disks in its drives, from the first.
    fn disks(&self) -> &[DiskImage] {
        &[]
    }

    /// The address of the next instruction.
    fn pc(&self) -> Address {
        Address(self.register(Register::Pc))
    }

    /// Puts an image in memory, and points the program counter at its start.
    fn load(&mut self, image: &Image) -> Result<(), NoMemory> {
        image.cells().try_for_each(|(address, cell)| self.deposit(address, cell))?;
        if let Some(start) = image.start {
            self.set_register(Register::Pc, start.0);
        }
        Ok(())
    }
}
