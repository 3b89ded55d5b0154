//! The result of one script on one program, as `--json` gives it. JUnit and the table of marks are made from it too.

use crate::cli::files::HOST;
use crate::cli::show;
use crate::{Architecture, Error};
use emu_engine::build::SourceMap;
use emu_engine::messages::{Message, Severity};
use emu_engine::script::{CaseResult, Outcome, Problem, Warned};
use serde::Serialize;
use std::path::Path;

#[derive(Serialize)]
pub(super) struct Record {
    pub(super) program: String,
    pub(super) script: String,
    pub(super) passed: usize,
    pub(super) failed: usize,
    /// The bundled programs that stood in for the user's.
    pub(super) bundled: Vec<String>,
    /// Why the script could not be run to its end.
    pub(super) error: Option<String>,
    /// The error or the first failure, in one line.
    pub(super) reason: Option<String>,
    pub(super) warnings: Vec<String>,
    pub(super) cases: Vec<CaseRecord>,
}

#[derive(Serialize)]
pub(super) struct CaseRecord {
    pub(super) line: usize,
    pub(super) statement: String,
    pub(super) passed: bool,
    /// Why it failed, in one line.
    pub(super) reason: Option<String>,
    /// All that `test` would show for it.
    pub(super) message: Option<String>,
}

impl Record {
    pub(super) fn new(architecture: Architecture, script: &Path, hand_in: Option<&Path>, outcome: &Outcome) -> Record {
        let stopped = outcome.error.as_ref().map(in_one_line);
        let case = |case: &CaseResult| CaseRecord {
            line: case.line,
            statement: case.statement.clone(),
            passed: case.problem.is_none(),
            reason: show::script::reason(case, architecture).or(case.problem.as_ref().and(stopped.clone())),
            message: match case.problem {
                Some(Problem::NotRun) => stopped.clone(),
                _ => show::script::case(script, case, architecture),
            },
        };
        let cases: Vec<_> = outcome.cases.iter().map(case).collect();
        let first = cases.iter().find_map(|case| Some(format!("line {}: {}", case.line, case.reason.as_ref()?)));
        let warnings = outcome.warned.iter().flat_map(|Warned { program, table }| {
            let map = SourceMap::new(program);
            let mut messages = Message::of_diagnostics(&program.warnings, &HOST);
            messages.extend(table.iter().map(|warning| Message::of_table(warning, &map)));
            Vec::from_iter(messages.iter().flat_map(Message::short))
        });
        Record {
            program: hand_in.map_or_else(|| outcome.programs.join(" "), |path| path.display().to_string()),
            script: script.display().to_string(),
            passed: outcome.passed(),
            failed: outcome.failures().count(),
            bundled: outcome.bundled.clone(),
            error: outcome.error.as_ref().map(Error::to_string),
            reason: stopped.or(first),
            warnings: warnings.collect(),
            cases,
        }
    }

    pub(super) fn is_perfect(&self) -> bool {
        self.failed == 0 && self.error.is_none()
    }
}

fn in_one_line(error: &Error) -> String {
    let Error::Assembly(_) = error else { return error.to_string().lines().next().unwrap_or_default().into() };
    let messages = Message::of_error(error, &HOST);
    let first = messages.iter().find(|message| message.severity == Severity::Error).map(Message::short);
    format!("does not assemble: {}", first.into_iter().flatten().next().unwrap_or_default())
}
