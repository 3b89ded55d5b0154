//! `emu M test`

use super::args::Test;
use super::files::HOST;
use super::streams::print_lines;
use super::{Status, report, show};
use crate::Architecture;
use anyhow::Result;
use emu_engine::harness::new_machine;
use emu_engine::inspect::Coverage;
use emu_engine::{files, script};
use std::path::Path;

pub(super) fn test(architecture: Architecture, options: &Test) -> Result<Status> {
    let setup = options.hardware.setup();
    new_machine(architecture, &setup)?;
    let mut coverage = options.coverage.then(Vec::new);
    let mut replay = |path: &Path| {
        let file = files::find(&HOST, architecture, path)?;
        script::replay(&file, &options.assembly.options(architecture), &setup, coverage.as_mut())
    };
    let mut status = Status::Done;
    for path in &options.scripts {
        match replay(path) {
            Ok(outcome) => {
                status = status.max(if outcome.failures.is_empty() { Status::Done } else { Status::BadInput });
                let failures =
                    outcome.failures.iter().map(|each| show::script::failure(path, each, architecture) + "\n");
                let counts =
                    format!("{}: {} passed, {} failed", path.display(), outcome.passed, outcome.failures.len());
                print_lines(failures.chain([counts]))?;
            }
            Err(error) => status = status.max(report(&error.into())),
        }
    }
    let reports = coverage.iter().flatten().filter_map(Coverage::report);
    print_lines(reports.flat_map(show::table::coverage))?;
    Ok(status)
}
