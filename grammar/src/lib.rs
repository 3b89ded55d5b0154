//! Grammars, and four ways of making parsing tables from them.
//!
//! [`read`] turns text into a [`Grammar`]. [`Method::attempt`] gives that method's [`Table`], or the
//! conflicts that rule it out, and [`Table::parse`] runs it. Nothing here knows a machine or prints.

mod columns;
mod earley;
mod examples;
mod fault;
pub mod fsm;
mod grammar;
pub mod graph;
mod method;
mod network;
mod outcome;
pub mod precedence;
mod read;
mod scan;
mod sets;
pub mod slr;

pub use columns::counted;
pub use earley::Expectations;
pub use examples::{Conflict, Example};
pub use fault::{Fault, Faults, Span, likely};
pub use grammar::{Action, Grammar, Number, Production, Symbol};
pub use method::{Attempt, Method, Options, Table, Working};
pub use outcome::{Branch, Outcome, Verdict};
pub use read::{Form, Markers, read, read_simple};
pub use scan::Class;
