//! Runs 1970s table-driven parsers on emulators of the machines they were written for.
//!
//! Build a [`Program`] from source or tape, put it in a [`Harness`], and then either type lines
//! at its teletype or call its PARSE directly.
//!
//! ```
//! use emu::{Architecture, Call, Harness, Program, Setup};
//!
//! // A name that is not in the current folder is one of the bundled programs.
//! let program = Program::build(Architecture::Pdp11, &["testp.mac"])?;
//! let mut harness = Harness::new(&program, &Setup::default())?;
//!
//! let reply = harness.type_line("UFD DK1:[200,200]/ALLOC=300")?;
//! assert!(reply.output.contains("SUCCESS!"));
//! let parse = &reply.parses[0];
//! assert_eq!((parse.result, parse.num), (0, Some(300))); // R0 and NUM.
//!
//! let parse = harness.call(&Call::new(b"UFD DK1:[200;200]\r"))?;
//! assert_eq!((parse.result, parse.position), (0o177776, 12)); // At the semicolon
//! assert!(parse.instructions > 0 && parse.microseconds > 0.0);
//! # Ok::<(), emu::Error>(())
//! ```
//!
//! The default feature `cli` builds the `emu` command. A program that uses only this library can
//! turn it off with `default-features = false`, and then compiles much less.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod harness;
mod host_files;
mod program;

pub use emu_assembler::Diagnostics;
pub use emu_engine::harness::{Call, Parse, Reply, Setup};
pub use emu_engine::{Architecture, Error};
pub use emu_machine::{Address, Register};
pub use harness::Harness;
pub use program::{Builder, Program};
