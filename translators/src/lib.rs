//! Two translator-writing systems of the 1970s, with Rust closures in place of PL/I.
//!
//! - [`lex`] and [`reductions`] are Multics' `lex_string_` and reduction compiler (Dixon 1974).
//! - [`simple`] and [`commands`] are SIMPLE and its command meta system (George 1971).
//!
//! Each module opens with an example. Nothing here reads a file or prints.

pub mod commands;
pub mod lex;
pub mod reductions;
pub mod simple;

pub use emu_grammar::{Fault, Faults, Span};
