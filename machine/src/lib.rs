//! The vocabulary that both machines, the assemblers and the harness share.
//!
//! [`Machine`] is what a user of an emulator sees. [`Processor`] is what an emulator supplies to
//! [`drive`], the one run loop, which keeps the clock, serves the devices and skips idle loops.

mod board;
mod clock;
mod decoded;
mod driver;
mod idle;
mod image;
mod log;
mod machine;
mod pack;
mod paper;
mod rest;
mod sprint;
mod stop;
mod symbols;
mod teletype;

pub use board::{Board, Events};
pub use clock::{Clock, Nanos};
pub use decoded::{Decoded, Labels};
pub use driver::{Agenda, Processor, drive};
pub use image::{Address, Image, Segment, TapeError};
pub use log::Deed;
pub use machine::{Bounds, Machine, NoMemory, Register, SetupError};
pub use pack::{Pack, Sector};
pub use paper::{Reader, Recorder};
pub use sprint::{ByWord, Cost, Fuel, Gates, by_word, keep_branch};
pub use stop::{Cause, Fault, Stop};
pub use symbols::{SourceLine, SourceText, Symbol, Symbols};
pub use teletype::{Teletype, Typing};
