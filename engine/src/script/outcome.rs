//! How a script went, and how what happened differs from what was expected.

use super::Check;
use crate::Architecture;
use crate::harness::Reply;

/// How a script went.
#[derive(Debug, Default)]
pub struct Outcome {
    /// How many cases passed.
    pub passed: usize,
    /// The cases that did not.
    pub failures: Vec<Failure>,
}

/// A case that failed.
#[derive(Debug)]
pub struct Failure {
    /// Its line in the script.
    pub line: usize,
    /// The text that was typed or parsed.
    pub input: Vec<u8>,
    /// What went wrong.
    pub problem: Problem,
}

/// Why a case failed.
#[derive(Debug)]
pub enum Problem {
    /// The guest went wrong, and this is the fault report.
    Fault(String),
    /// These checks did not hold.
    Differences(Vec<Difference>),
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
    /// The byte at which PARSE rejected a text that it should have accepted.
    pub rejected_at: Option<usize>,
}

/// Something that a check looks at.
#[derive(Debug, PartialEq, Eq)]
pub enum Value {
    /// R0 or AC0.
    Result(u16),
    /// The byte at which PARSE stopped.
    Position(usize),
    /// `NUM.`
    Num(u16),
    /// `CHAR.`
    Char(u16),
    /// Some output that has this text in it.
    OutputWith(String),
    /// All that was printed.
    Output {
        /// The text.
        text: String,
        /// The line was typed, and any echo of it has been left out.
        is_after_echo: bool,
    },
}

impl Check {
    pub(super) fn difference(
        &self,
        line: usize,
        reply: &Reply,
        architecture: Architecture,
        is_typed: bool,
    ) -> Option<Difference> {
        let parse = reply.parses.first();
        let result = parse.map(|parse| Value::Result(parse.result));
        let (expected, actual) = match *self {
            // A program may turn a line down without calling PARSE, as when it is too long.
            Check::Accepted(false) if parse.is_none() && !reply.ended => return None,
            Check::Accepted(false) => (Value::Result(architecture.facts().parse.failure), result),
            Check::Accepted(true) => (Value::Result(0), result),
            Check::Result(word) => (Value::Result(word), result),
            Check::Position(byte) => (Value::Position(byte), parse.map(|parse| Value::Position(parse.position))),
            Check::Num(word) => (Value::Num(word), parse.and_then(|parse| parse.num).map(Value::Num)),
            Check::Char(byte) => (Value::Char(byte.into()), parse.and_then(|parse| parse.char).map(Value::Char)),
            Check::Prints(ref wanted) if reply.output.contains(wanted) => return None,
            Check::Prints(ref wanted) => (
                Value::OutputWith(wanted.clone()),
                Some(Value::Output { text: reply.output.clone(), is_after_echo: is_typed }),
            ),
        };
        let rejected = parse.filter(|parse| matches!(self, Check::Accepted(true)) && !parse.accepted());
        let rejected_at = rejected.map(|parse| parse.position);
        (actual.as_ref() != Some(&expected)).then_some(Difference { line, expected, actual, rejected_at })
    }
}
