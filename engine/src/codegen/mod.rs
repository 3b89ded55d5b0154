//! A grammar's tables as assembly language, for either machine.

mod layout;
mod writer;

pub use layout::{Actions, Generated, TableOptions, generate};
