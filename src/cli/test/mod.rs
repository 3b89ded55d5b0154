//! `emu M test`

mod junit;
mod marks;
mod record;

use super::args::Test;
use super::files::{HOST, Kind, Output};
use super::streams::{print, print_lines};
use super::{Status, json, messages, report, say, show};
use crate::{Architecture, Error};
use anyhow::Result;
use emu_engine::build::SourceMap;
use emu_engine::files;
use emu_engine::harness::new_machine;
use emu_engine::inspect::Coverage;
use emu_engine::script::{Outcome, Problem, Replay, Script, Warned};
use emu_engine::text::printable;
use record::Record;
use std::path::{Path, PathBuf};

pub(super) fn test(architecture: Architecture, options: &Test) -> Result<Status> {
    let (paths, hand_ins) = options.scripts_and_hand_ins()?;
    new_machine(architecture, &options.hardware.setup())?;
    let junit = |bytes| options.junit.as_deref().map(|path| Output { path, kind: Kind::TestReport, bytes });
    HOST.check(junit(None).as_slice())?;

    let mut status = Status::Done;
    let mut records = Vec::new();
    if hand_ins.is_empty() {
        let mut coverage = options.coverage.then(Vec::new);
        for path in &paths {
            let outcome = match read(architecture, path) {
                Ok(script) => replay(architecture, options, &script, None, coverage.as_mut()),
                Err(error) => Outcome { error: Some(error), ..Outcome::default() },
            };
            records.push(Record::new(architecture, path, None, &outcome));
            status = status.max(present(architecture, options, path, None, outcome)?);
        }
        let reports = coverage.iter().flatten().filter_map(Coverage::report);
        print_lines(reports.flat_map(show::table::coverage))?;
    } else {
        // A fault in a script is the teacher's, and must not become a mark.
        let scripts: Vec<_> = paths.iter().map(|path| read(architecture, path)).collect::<Result<_, _>>()?;
        if hand_ins.iter().any(|path| path.is_file()) {
            for (path, _) in paths.iter().zip(&scripts).filter(|(_, script)| script.has_several_programs()) {
                let advice = "a file stands for each of them, but a folder can hold them all";
                say(&format!("{} tests more than one program; {advice}", path.display()));
            }
        }
        let jobs: Vec<_> =
            hand_ins.iter().flat_map(|hand_in| paths.iter().zip(&scripts).map(move |it| (hand_in, it))).collect();
        let run = |hand_in: &Path, script, coverage: Option<&mut _>| {
            replay(architecture, options, script, Some(hand_in), coverage)
        };
        if hand_ins.len() == 1 {
            let mut coverage = options.coverage.then(Vec::new);
            for (hand_in, (path, script)) in jobs {
                let outcome = run(hand_in, script, coverage.as_mut());
                records.push(Record::new(architecture, path, Some(hand_in), &outcome));
                present(architecture, options, path, Some(hand_in), outcome)?;
            }
            print_lines(coverage.iter().flatten().filter_map(Coverage::report).flat_map(show::table::coverage))?;
        } else if options.coverage {
            return Err(Error::Setup("--coverage is for one program at a time".into()).into());
        } else {
            records = marks::in_parallel(&jobs, |&(hand_in, (path, script)): &(&PathBuf, (&PathBuf, &Script))| {
                Record::new(architecture, path, Some(hand_in), &run(hand_in, script, None))
            });
        }
        if !options.json {
            print_lines(marks::table(&records, paths.len()))?;
        }
    }
    if options.json {
        records.iter().try_for_each(|record| -> Result<()> { Ok(print(&json(record)?)?) })?;
    }
    if options.junit.is_some() {
        HOST.write(junit(Some(junit::report(&records)?.as_bytes())).as_slice())?;
    }
    Ok(status.max(if records.iter().all(Record::is_perfect) { Status::Done } else { Status::BadInput }))
}

fn read(architecture: Architecture, path: &Path) -> Result<Script, Error> {
    Script::read(architecture, &files::find(&HOST, architecture, path)?)
}

fn replay(
    architecture: Architecture,
    options: &Test,
    script: &Script,
    hand_in: Option<&Path>,
    coverage: Option<&mut Vec<Coverage>>,
) -> Outcome {
    let (build, setup) = (options.assembly.options(architecture), options.hardware.setup());
    Replay { options: &build, setup: &setup, hand_in, limit: options.max_instructions }.run(script, coverage)
}

/// Shows all that is known of one run of a script, and says what any error in it means for the exit status.
fn present(
    architecture: Architecture,
    options: &Test,
    script: &Path,
    hand_in: Option<&Path>,
    outcome: Outcome,
) -> Result<Status> {
    if !options.json {
        let cases = outcome.cases.iter().filter(|case| !matches!(case.problem, Some(Problem::NotRun)));
        print_lines(cases.filter_map(|case| Some(show::script::case(script, case, architecture)? + "\n")))?;
        for Warned { program, table } in &outcome.warned {
            messages::warn(&program.warnings);
            messages::table_warnings(table, &SourceMap::new(program));
        }
        if outcome.error.is_none() && hand_in.is_none() {
            let (name, passed) = (printable(&script.display().to_string()), outcome.passed());
            for file in &outcome.bundled {
                // Under a script of the user's, this changes what the counts mean, so it goes with them.
                match outcome.is_script_bundled {
                    true => say(&format!("{name}: testing the bundled {file}, since this folder has none")),
                    false => print(&format!("{name}: testing the bundled {file}, since there is none beside it\n"))?,
                }
            }
            print(&format!("{name}: {passed} passed, {} failed\n", outcome.cases.len() - passed))?;
        }
    }
    Ok(outcome.error.map_or(Status::Done, |error| report(&error.into())))
}
