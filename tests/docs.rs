//! Runs the examples in the README and the manual.
//!
//! A page's `console` blocks are one shell script. In what they show, `...` stands for the rest
//! of a line or, alone, for any lines; and what follows `TST>` is typed. A block after
//! `<!-- file: NAME -->` is written to that file first. A lesson is run among the course's files.

#![cfg(unix)]

mod common;

use common::{Folder, report, repository};
use std::path::PathBuf;

const MARKER: &str = "=== next command";

struct Example<'a> {
    command: &'a str,
    shown: Vec<&'a str>,
}

fn pages() -> Vec<PathBuf> {
    ["docs", "docs/course"]
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(repository(folder)).unwrap())
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([repository("README.md")])
        .collect()
}

fn examples<'a>(page: &'a str, folder: &Folder, with_report: bool) -> Vec<Example<'a>> {
    let mut examples: Vec<Example<'_>> = Vec::new();
    for pair in page.split("```").collect::<Vec<_>>().chunks_exact(2) {
        let (note, (language, body)) = (pair[0].lines().last().unwrap_or_default(), pair[1].split_once('\n').unwrap());
        if let Some(name) = note.strip_prefix("<!-- file: ") {
            folder.write(name.trim_end_matches(" -->"), body);
        } else if language == "console" && with_report == (note == "<!-- needs the report -->") {
            for line in body.lines() {
                match line.strip_prefix("$ ") {
                    Some(command) => examples.push(Example { command, shown: Vec::new() }),
                    None => examples.last_mut().unwrap().shown.push(line),
                }
            }
        }
    }
    examples
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], []) => true,
        (["...", rest @ ..], _) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        ([line, rest @ ..], [actual, more @ ..]) => {
            line.strip_suffix("...").map_or(line == actual, |start| actual.starts_with(start)) && matches(rest, more)
        }
        _ => false,
    }
}

/// Gives how many commands it ran.
fn run_pages(report: Option<&str>) -> usize {
    let (mut count, mut wrong) = (0, Vec::new());
    for page in pages() {
        let (text, folder) =
            (std::fs::read_to_string(&page).unwrap(), Folder::with("REPORT.txt", report.unwrap_or_default()));
        let examples = examples(&text, &folder, report.is_some());
        let mut script = String::from("exec 2>&1\n");
        if page.file_name().unwrap().as_encoded_bytes()[0].is_ascii_digit() {
            script += "emu examples work 2>/dev/null; cd work/course\n";
        }
        for Example { command, shown } in &examples {
            let typed: String =
                shown.iter().filter_map(|line| line.strip_prefix("TST>")).map(|line| format!("{line}\n")).collect();
            script += &format!("{{ {command}\n}} <<'EOF'\n{typed}EOF\necho '{MARKER}'\n");
        }
        let output = folder.shell(&script).out;
        assert_eq!(output.matches(MARKER).count(), examples.len(), "{}: {output}", page.display());
        for (example, printed) in examples.iter().zip(output.split(&format!("{MARKER}\n"))) {
            let lines: Vec<&str> =
                printed.lines().filter(|line| !line.starts_with("emu: linked") && *line != "TST>").collect();
            let is_only_an_error =
                example.shown == ["..."] && !printed.contains("TST>") && !printed.contains("digests");
            if !matches(&example.shown, &lines) || is_only_an_error {
                wrong.push(format!("{}: {}\n{printed}", page.display(), example.command));
            }
        }
        count += examples.len();
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    count
}

#[test]
fn the_examples_print_what_the_pages_show() {
    assert!(run_pages(None) > 10);
}

#[test]
#[ignore = "needs ../shared"]
fn the_examples_on_the_report_print_what_the_pages_show() {
    assert!(run_pages(Some(&report())) > 25);
}
