//! All that lies between a user's files and what a front end shows.
//!
//! The engine has no terminal, file system, clock or signal, so that it can run anywhere. It asks
//! for files through [`files::FileSystem`], and it returns data for a front end to draw.
//!
//! The modules stand in the order in which the data goes, and each uses only those before it.
//!
//! | module | what it does |
//! |---|---|
//! | [`text`], [`files`] | read users' text and files |
//! | [`build`] | turns files into a program: assembles, adds library modules and links |
//! | [`harness`] | puts a program in a machine, types at it or calls it, and says why it stopped |
//! | [`inspect`] | looks at a parser from outside: its table, trace, warnings and coverage |
//! | [`debugger`] | steps a program forwards and back |
//! | [`script`] | reads and replays test scripts |
//! | [`restore`] | checks printed listings, and recovers the 1977 programs |
//! | [`codegen`] | writes a grammar's tables as assembly language |
//! | [`grammars`] | runs those tables on the host or on a machine, and compares the methods |
//! | [`diagram`] | draws tables and automata as SVG or DOT |
//!
//! This crate is a part of `emu`. Only what `emu` itself exports is kept from release to release.

mod architecture;
pub mod build;
pub mod codegen;
pub mod debugger;
pub mod diagram;
mod error;
pub mod files;
pub mod grammars;
pub mod harness;
pub mod inspect;
pub mod restore;
pub mod script;
pub mod text;

pub use architecture::{Architecture, Facts};
pub use error::Error;
