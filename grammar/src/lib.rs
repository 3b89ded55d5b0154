//! Grammars, and four ways of making parsing tables from them.
//!
//! [`read`] turns text into a [`Grammar`]. [`Method::attempt`] gives that method's [`Table`], or the
//! conflicts that rule it out, and [`Table::parse`] runs it. Nothing here knows a machine or prints.

mod automaton;
mod earley;
mod examples;
mod fault;
pub mod fsm;
mod grammar;
pub mod graph;
mod method;
mod outcome;
pub mod precedence;
mod read;
mod scanner;
mod sets;
pub mod slr;
mod text;

pub use earley::Expectations;
pub use examples::{Conflict, Example};
pub use fault::{Fault, Faults, Span, did_you_mean};
pub use grammar::{Action, Grammar, Production, ProductionNumber, Symbol};
pub use method::{Attempt, Construction, Method, Options, Table};
pub use outcome::{Outcome, TreeNode, Verdict};
pub use read::{Form, SimpleKeywords, read, read_simple};
pub use scanner::Class;
pub use text::counted;
