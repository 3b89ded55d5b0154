//! All that lies between a user's files and what a front end shows.
//!
//! The engine has no terminal, file system, clock or signal, so that it can run anywhere. It asks
//! for files through [`files::FileSystem`], and it returns data for a front end to draw.
//!
//! The modules stand in the order in which the data goes, and each uses only those before it.
//!
//! 1. `architecture` holds all that differs between the two machines.
//! 2. `error` says what can go wrong.
//! 3. [`text`] turns users' text into keys, and guests' output into text.
//! 4. [`files`] finds and reads files.
//! 5. [`build`] turns files into a program: it assembles, adds library modules and links.
//! 6. [`harness`] puts a program in a machine, types at it or calls it, and says why it stopped.
//! 7. [`inspect`] looks at a parser from outside: its table, trace, warnings and coverage.
//! 8. [`debugger`] steps a program forwards and back.
//! 9. [`script`] reads and replays test scripts.
//! 10. [`restore`] checks printed listings, and recovers the 1977 programs.
//! 11. [`codegen`] writes a grammar's tables as assembly language.
//! 12. [`grammars`] runs those tables on the host or on a machine, and compares the methods.
//! 13. [`diagram`] draws tables and automata as SVG or DOT.
//! 14. [`messages`] gives errors and warnings in the forms that an editor reads.
//! 15. [`explain`] says what an instruction, addressing mode, directive or table type does.
//!
//! This crate is a part of `emu`. Only what `emu` itself exports is kept from release to release.

mod architecture;
pub mod build;
pub mod codegen;
pub mod debugger;
pub mod diagram;
mod error;
pub mod explain;
pub mod files;
pub mod grammars;
pub mod harness;
pub mod inspect;
pub mod messages;
pub mod restore;
pub mod script;
pub mod text;

pub use architecture::{Architecture, Facts};
pub use error::Error;
