//! The vocabulary that both machines, the assemblers and the harness share.
//!
//! [`Machine`] is what a user of an emulator sees. [`Processor`] is what an emulator supplies to
//! [`drive`], the one run loop, which keeps the clock, serves the devices and skips idle loops.

mod board;
mod clock;
mod decoded;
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
pub use clock::{Clock, Nanos};
pub use decoded::{Decoded, Labels};
pub use disk_image::{DiskImage, Sector};
pub use event_log::Event;
pub use fast_path::{ByWord, Cost, StopFlags, TimeBudget, by_word, keep_branch};
pub use image::{Address, Image, Segment, TapeError};
pub use machine::{Bounds, Machine, NoMemory, Register, SetupError};
pub use output_device::OutputDevice;
pub use paper_tape::TapeReader;
pub use run_loop::{Processor, Schedule, run_processor};
pub use stop::{Cause, Fault, Stop};
pub use symbols::{SourceLine, SourceText, Symbol, Symbols};
pub use teletype::{Teletype, Typing};
