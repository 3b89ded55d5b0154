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
//! | `reductions/` | reading reductions (`read`, `error_table`), checking them (`control_flow`), and running them (`run` and the rest) |
//! | `reductions/semantics/` | semantic actions: their templates, and the little PL/I that can be run |
//! | `simple/` | SIMPLE's `settings`, `listing`, `scanner`, `parser` and `hints`, and the `constructor` of its semantics |
//! | `template/` | the text templates that both systems use in place of PL/I |
//! | `commands/` | the `generator` of command tables, and the `scanner` that reads a command with one |

pub mod commands;
pub mod lex;
pub mod reductions;
pub mod simple;
mod template;

pub use emu_grammar::{Fault, Faults, Span};
