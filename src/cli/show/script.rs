//! A case of a test script that failed, with what was expected beside what happened.

use crate::Architecture;
use emu_engine::script::{Difference, Failure, Problem, Value};
use emu_engine::text::escapes::{caret, escape};
use std::path::Path;

pub(in crate::cli) fn failure(script: &Path, failure: &Failure, architecture: Architecture) -> String {
    let Failure { line, input, problem } = failure;
    let difference = |Difference { line, expected, actual, rejected_at }: &Difference| {
        let pointer = rejected_at.map(|byte| format!("            {}\n", caret(input, byte))).unwrap_or_default();
        let shown = |each| value(each, input, architecture);
        let actual = actual.as_ref().map_or("no such result from PARSE".into(), shown);
        format!("{pointer}  expected  {}  (line {line})\n  actual    {actual}", shown(expected))
    };
    let problem = match problem {
        Problem::Fault(report) => format!("  {}", report.replace('\n', "\n  ")),
        Problem::Differences(all) => all.iter().map(difference).collect::<Vec<_>>().join("\n"),
    };
    format!("{}:{line}: FAILED\n  input     {}\n{problem}", script.display(), escape(input))
}

fn value(value: &Value, input: &[u8], architecture: Architecture) -> String {
    let quoted = |text: &str| format!("\"{}\"", escape(text.as_bytes()));
    match *value {
        Value::Result(word) => {
            let verdict = if word == 0 { "accepted" } else { "rejected" };
            format!("{} = {word:06o} ({verdict})", architecture.facts().result_register())
        }
        Value::Position(byte) => format!("{} byte {byte}", caret(input, byte)),
        Value::Num(word) => format!("NUM. = {word}"),
        Value::Char(word) => format!("CHAR. = {} ({word:03o})", escape(&[word as u8])),
        Value::OutputWith(ref text) => format!("output with {} in it", quoted(text)),
        Value::Output { ref text, is_after_echo } => quoted(text) + if is_after_echo { " after any echo" } else { "" },
    }
}
