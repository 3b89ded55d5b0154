//! Test scripts: lines to type, and what should come of them. docs/testing.md has the format.

mod outcome;
mod read;
mod replay;

pub use outcome::{Difference, Failure, Outcome, Problem, Value};
pub use replay::replay;

/// One statement of a script, with any checks under it.
struct Statement {
    line: usize,
    action: Action,
}

enum Action {
    Program(Vec<String>),
    Model(String),
    Table(String),
    Direct(bool),
    /// Text to parse, and each check with its line.
    Case(Vec<u8>, Vec<(usize, Check)>),
}

enum Check {
    Accepted(bool),
    Position(usize),
    Result(u16),
    Num(u16),
    Char(u8),
    Prints(String),
}
