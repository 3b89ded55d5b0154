//! `--junit`: the results as JUnit's XML, which CI systems and autograders read.

use super::record::{CaseRecord, Record};
use anyhow::Result;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

/// Each script on each program is a suite.
pub(super) fn report(records: &[Record]) -> Result<String> {
    let mut report = Report::new("emu");
    report.add_test_suites(records.iter().map(suite));
    Ok(report.to_string()?)
}

fn suite(record: &Record) -> TestSuite {
    let Record { program, script, .. } = record;
    let named = |name: String, status| {
        let mut case = TestCase::new(text(&name), status);
        case.set_classname(text(program));
        case
    };
    let case = |CaseRecord { line, statement, passed, reason, message }: &CaseRecord| {
        let status = if *passed { TestCaseStatus::success() } else { failed(NonSuccessKind::Failure, reason, message) };
        named(format!("{script}:{line}: {statement}"), status)
    };
    let mut suite = TestSuite::new(text(&format!("{program}: {script}")));
    suite.add_test_cases(record.cases.iter().map(case));
    // A script that could not be read has no cases to fail, and an empty suite would count as a success.
    if record.error.is_some() && record.failed == 0 {
        suite.add_test_case(named(script.clone(), failed(NonSuccessKind::Error, &record.reason, &record.error)));
    }
    suite.add_properties(record.bundled.iter().map(|file| ("bundled", file.as_str())));
    let said: Vec<_> = record.error.iter().chain(&record.warnings).map(|each| text(each)).collect();
    if !said.is_empty() {
        suite.set_system_err(said.join("\n"));
    }
    suite
}

fn failed(kind: NonSuccessKind, reason: &Option<String>, details: &Option<String>) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(kind);
    status.set_message(text(reason.as_deref().unwrap_or_default()));
    status.set_description(text(details.as_deref().unwrap_or_default()));
    status
}

/// XML cannot hold control characters, or Unicode's last two, in any form.
fn text(text: &str) -> String {
    emu_engine::text::printable_lines(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
