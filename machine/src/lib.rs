//! What the PDP-11 and the Nova have in common: the run loop, emulated time, the peripherals, and the types that
//! describe a program in memory. The *guest* is the program that runs in the emulator. The *host* is the real
//! computer.
//!
//! A user of an emulator sees a [`Machine`]. An emulator implements [`Processor`] too, and gives itself to
//! [`run_processor`], the one run loop.
//!
//! | files | what they hold |
//! |---|---|
//! | `machine`, `stop`, `device_register` | the interface of an emulator, the reasons why a run ends, and a device seen from outside |
//! | `run_loop`, `fast_path` | the work between instructions, and running many instructions without a pause |
//! | `checks` | where run-time checks look at the guest |
//! | `idle_detector`, `idle_timer` | finding that the guest only waits, and measuring how long it has waited |
//! | `board`, `clock`, `event_log` | the state that every machine has, emulated time, and the record of what the guest does |
//! | `teletype`, `paper_tape`, `output_device`, `disk_image` | the peripherals, without the registers that each machine has for them |
//! | `image`, `symbols`, `decoded` | a program's memory image, its labels and source lines, and a disassembled instruction |

mod board;
mod checks;
mod clock;
mod decoded;
mod device_register;
mod disk_image;
mod event_log;
mod fast_path;
mod idle_detector;
mod idle_timer;
mod image;
mod machine;
mod output_device;
mod paper_tape;
mod run_loop;
mod stop;
mod symbols;
mod teletype;

pub use board::{Board, Completions};
pub use checks::{Arrival, Checkpoint, Checks, install_checks};
pub use clock::{Clock, Nanos};
pub use decoded::{Decoded, Labels};
pub use device_register::DeviceRegister;
pub use disk_image::{DiskImage, Sector};
pub use event_log::Event;
pub use fast_path::{ByWord, Cost, StopFlags, TimeBudget, by_word, keep_branch};
pub use image::{Address, Image, LoadedTape, Presets, Segment, TapeError};
pub use machine::{Bounds, Machine, NoMemory, Register, SetupError};
pub use output_device::OutputDevice;
pub use paper_tape::TapeReader;
pub use run_loop::{Processor, Schedule, run_processor};
pub use stop::{Cause, Fault, Stop};
pub use symbols::{SourceLine, SourceText, Symbol, Symbols};
pub use teletype::{Teletype, Typing};
