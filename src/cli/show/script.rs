//! A case of a test script that failed, with what was expected beside what happened.

use crate::Architecture;
use emu_engine::script::{CaseResult, Difference, Problem, Rejection, Value};
use emu_engine::text::escapes::{caret, escape};
use emu_engine::text::printable;
use std::path::Path;

/// No more of a program's output than this is shown.
const LONGEST_OUTPUT: usize = 2000;

/// All that there is to say about a case. One that passed with no note has nothing.
pub(in crate::cli) fn case(script: &Path, case: &CaseResult, architecture: Architecture) -> Option<String> {
    let CaseResult { line, statement, input, problem, notes } = case;
    let text = input.as_deref().unwrap_or_default();
    let difference = |difference: &Difference| {
        let pointer = difference.rejection.as_ref().map(|Rejection { at, expectation }| {
            format!("            {} {}", caret(text, *at), expectation.as_deref().unwrap_or_default())
        });
        let pointer = pointer.map(|line| format!("{}\n", line.trim_end())).unwrap_or_default();
        let [expected, actual] = sides(difference, text, architecture);
        format!("{pointer}  expected  {expected}  (line {})\n  actual    {actual}", difference.line)
    };
    let indented = |text: &str| format!("  {}", text.replace('\n', "\n  "));
    let (verdict, details) = match problem {
        None if notes.is_empty() => return None,
        None => ("passed, with a warning", Vec::new()),
        Some(Problem::NotRun) => ("NOT RUN", Vec::new()),
        Some(Problem::Fault(report)) => ("FAILED", vec![indented(report)]),
        Some(Problem::Differences(all)) => ("FAILED", all.iter().map(difference).collect()),
    };
    let what = match input {
        Some(input) => format!("input     {}", escape(input)),
        None => format!("case      {}", printable(statement)),
    };
    let heading = format!("{}:{line}: {verdict}\n  {what}", printable(&script.display().to_string()));
    let notes = notes.iter().map(|note| indented(&format!("note: {note}")));
    Some(Vec::from_iter([heading].into_iter().chain(details).chain(notes)).join("\n"))
}

/// Why a case that was run failed, in one line.
pub(in crate::cli) fn reason(case: &CaseResult, architecture: Architecture) -> Option<String> {
    let why = match case.problem.as_ref()? {
        Problem::NotRun => return None,
        Problem::Fault(report) => {
            let place = report.lines().nth(1).and_then(|line| line.split_once(", ")).map(|(_, line)| line);
            format!("{}{}", report.lines().next()?, place.map(|line| format!(" ({line})")).unwrap_or_default())
        }
        Problem::Differences(all) => {
            let [expected, actual] = sides(all.first()?, &[], architecture).map(|side| side.replace("^ ", ""));
            format!("expected {}, but got {}", expected.trim(), actual.trim())
        }
    };
    Some(format!("{}: {why}", printable(&case.statement)))
}

fn sides(Difference { expected, actual, .. }: &Difference, input: &[u8], architecture: Architecture) -> [String; 2] {
    let shown = |each| value(each, input, architecture);
    [shown(expected), actual.as_ref().map_or("no such result from PARSE".into(), shown)]
}

fn value(value: &Value, input: &[u8], architecture: Architecture) -> String {
    let quoted = |text: &[u8]| match text.split_at_checked(LONGEST_OUTPUT).filter(|(_, rest)| !rest.is_empty()) {
        Some((start, rest)) => format!("\"{}\" and {} more characters", escape(start), rest.len()),
        None => format!("\"{}\"", escape(text)),
    };
    match value {
        Value::Result(word) => {
            let verdict = if *word == 0 { "accepted" } else { "rejected" };
            format!("{} = {word:06o} ({verdict})", architecture.facts().result_register())
        }
        Value::Position(byte) => format!("{} byte {byte}", caret(input, *byte)),
        Value::Num(word) => format!("NUM. = {word}"),
        Value::Char(word) => format!("CHAR. = {} ({word:03o})", escape(&[*word as u8])),
        Value::OutputWith(text) => format!("output with {} in it", quoted(text.as_bytes())),
        Value::OutputWithLine(text) => format!("output with the whole line {}", quoted(text.as_bytes())),
        Value::OutputWithout(text) => format!("output without {}", quoted(text.as_bytes())),
        Value::Output { text, is_after_echo } => {
            quoted(text.as_bytes()) + if *is_after_echo { " after any echo" } else { "" }
        }
        Value::Contents { place, values } => {
            let row = |show: fn(&u16) -> String| values.iter().map(show).collect::<Vec<_>>().join(" ");
            let (octal, decimal) = (row(|word| format!("{word:06o}")), row(|&word| format!("{}.", word as i16)));
            format!("{} = {octal} ({decimal})", printable(place))
        }
        Value::Text { place, text } => format!("{} = {}", printable(place), quoted(text)),
        Value::AtMost(count) => format!("at most {count} instructions"),
        Value::Instructions(count) => format!("{count} instructions"),
    }
}
