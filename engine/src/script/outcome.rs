//! How a script went, and how what happened differs from what was expected.

use crate::Error;
use crate::build::Program;
use crate::inspect::Warning;

/// How a script went.
#[derive(Debug, Default)]
pub struct Outcome {
    /// The files that it tested.
    pub programs: Vec<String>,
    /// Those of them that were not the user's, but bundled.
    pub bundled: Vec<String>,
    /// The script is bundled too.
    pub is_script_bundled: bool,
    /// Every case of the script, in order.
    pub cases: Vec<CaseResult>,
    /// The programs that failed a case and also drew warnings, which may be the cause.
    pub warned: Vec<Warned>,
    /// Why the script stopped before its end.
    pub error: Option<Error>,
}

impl Outcome {
    /// How many cases passed.
    pub fn passed(&self) -> usize {
        self.cases.len() - self.failures().count()
    }

    /// The cases that did not.
    pub fn failures(&self) -> impl Iterator<Item = &CaseResult> {
        self.cases.iter().filter(|case| case.problem.is_some())
    }
}

/// A program with what is doubtful in it. The assembler's warnings are the program's own.
#[derive(Debug)]
pub struct Warned {
    /// The program.
    pub program: Program,
    /// The mistakes in its table.
    pub table: Vec<Warning>,
}

/// How one case went.
#[derive(Debug)]
pub struct CaseResult {
    /// Its line in the script.
    pub line: usize,
    /// That line, as it is written.
    pub statement: String,
    /// The text that was typed or parsed, if there was one.
    pub input: Option<Vec<u8>>,
    /// What went wrong, if it failed.
    pub problem: Option<Problem>,
    /// What else the user should know about it.
    pub notes: Vec<String>,
}

/// Why a case failed.
#[derive(Debug)]
pub enum Problem {
    /// The guest went wrong, or lacks what the case needs. This is the report.
    Fault(String),
    /// These checks did not hold.
    Differences(Vec<Difference>),
    /// The script had stopped, for the reason in [`Outcome::error`].
    NotRun,
}

/// A check that did not hold.
#[derive(Debug)]
pub struct Difference {
    /// Its line in the script.
    pub line: usize,
    /// What it asked for.
    pub expected: Value,
    /// What there was instead, if PARSE gave any such result.
    pub actual: Option<Value>,
    /// Where PARSE rejected a text that it should have accepted.
    pub rejection: Option<Rejection>,
}

/// The place where a text was rejected.
#[derive(Debug)]
pub struct Rejection {
    /// The byte.
    pub at: usize,
    /// What the table would have taken there, as a sentence.
    pub expectation: Option<String>,
}

/// Something that a check looks at.
#[derive(Debug, PartialEq, Eq)]
pub enum Value {
    /// R0 or AC0, as PARSE returned it.
    Result(u16),
    /// The byte at which PARSE stopped.
    Position(usize),
    /// `NUM.`
    Num(u16),
    /// `CHAR.`
    Char(u16),
    /// Some output that has this text in it.
    OutputWith(String),
    /// Some output that has this as a whole line.
    OutputWithLine(String),
    /// Some output that lacks this text.
    OutputWithout(String),
    /// All that was printed.
    Output {
        /// The text.
        text: String,
        /// The line was typed, and any echo of it has been left out.
        is_after_echo: bool,
    },
    /// What a register holds, or some words or bytes of memory.
    Contents {
        /// As the script names it.
        place: String,
        /// The values, from the lowest address.
        values: Vec<u16>,
    },
    /// The text in memory at a place.
    Text {
        /// As the script names it.
        place: String,
        /// The characters.
        text: Vec<u8>,
    },
    /// No more instructions than this.
    AtMost(u64),
    /// How many instructions were run.
    Instructions(u64),
}
