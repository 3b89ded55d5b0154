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

mod architecture;
mod atlas;
mod bundled;
#[doc(hidden)]
pub mod cli;
mod debugger;
mod diagram;
mod error;
mod escapes;
mod files;
mod grammars;
mod harness;
mod keys;
mod library;
mod listings;
mod paper;
mod parts;
mod program;
mod restore;
mod script;
mod search;
mod setup;
mod table;
mod trace;
mod trouble;

pub use architecture::Architecture;
pub use emu_machine::{Address, Register};
pub use error::Error;
pub use harness::{Call, Harness, Parse, Reply};
pub use program::Program;
pub use setup::Setup;
