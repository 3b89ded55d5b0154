//! Two translator-writing systems of the 1970s. With them a program describes a small language in a table, and then
//! reads text in that language. Rust closures take the place of the PL/I routines.
//!
//! - [`lex`] and [`reductions`] are Multics' `lex_string_` and reduction compiler (Dixon 1974).
//! - [`simple`] and [`commands`] are SIMPLE and its command meta system (George 1971).
//!
//! Each module opens with an example. Nothing here reads a file or prints.
//!
//! | files | what they hold |
//! |---|---|
//! | `lex` | splitting a text into tokens, statements and comments |
//! | `reductions/` | reading reductions (`read`, `pl1`), checking them (`control_flow`), and running them (`run` and the rest) |
//! | `simple/` | SIMPLE's `settings`, `scanner` and `parser`, and its semantics as text templates (`constructor`, `template`, `rope`) |
//! | `commands/` | the `generator` of command tables, and the `scanner` that reads a command with one |

pub mod commands;
pub mod lex;
pub mod reductions;
pub mod simple;

pub use emu_grammar::{Fault, Faults, Span};
