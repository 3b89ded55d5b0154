//! A grammar's tables as assembly language, for either machine.
//!
//! `layout` writes what is common to all tables, and each method has a file for the rest.

mod fsm;
mod graph;
mod layout;
mod ll1;
mod precedence;
mod scanner;
mod slr;
mod writer;

pub use layout::{Actions, Generated, TableOptions, generate};
