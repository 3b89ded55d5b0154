//! Test scripts: what to do to a program, and what should come of it. docs/testing.md has the format.

mod case;
mod judge;
mod outcome;
mod programs;
mod read;
mod replay;

pub use outcome::{CaseResult, Difference, Outcome, Problem, Rejection, Value, Warned};
pub use replay::Replay;

use std::path::PathBuf;

/// A test script that has been read, for one machine.
pub struct Script {
    path: PathBuf,
    is_bundled: bool,
    statements: Vec<Statement>,
}

/// One statement of a script, with any checks under it.
struct Statement {
    line: usize,
    action: Action,
}

enum Action {
    Program(Vec<String>),
    With(Vec<String>),
    Model(String),
    Table(String),
    Direct(bool),
    /// A place and its values, as the debugger reads them. Their symbols are known only once there is a program.
    Set(String),
    Case(Case),
}

struct Case {
    /// As it is written.
    statement: String,
    stimulus: Stimulus,
    /// Each with its line.
    checks: Vec<(usize, Check)>,
}

/// What a case does to the program.
enum Stimulus {
    Text(Vec<u8>),
    Run,
    Call(String),
}

enum Check {
    Accepted(bool),
    Position(usize),
    Result(u16),
    Num(u16),
    Char(u8),
    Prints(String),
    Line(String),
    Never(String),
    /// A place and its values, as for [`Action::Set`].
    Expect(String),
    Within(u64),
}

impl Script {
    /// Whether it tests more than one program, so that one file can hardly stand for them all.
    pub fn has_several_programs(&self) -> bool {
        let mut programs = self.statements.iter().filter_map(|statement| match &statement.action {
            Action::Program(names) => Some(names),
            _ => None,
        });
        programs.next().is_some_and(|first| programs.any(|other| other != first))
    }

    fn cases(&self) -> impl Iterator<Item = (usize, &Case)> {
        self.statements.iter().filter_map(|statement| match &statement.action {
            Action::Case(case) => Some((statement.line, case)),
            _ => None,
        })
    }

    /// Whether any case gives the program a text, so that it may be only a table.
    fn has_text(&self) -> bool {
        self.cases().any(|(_, case)| matches!(case.stimulus, Stimulus::Text(_)))
    }
}
