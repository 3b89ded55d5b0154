//! `emu M test`

use super::args::Test;
use super::{Status, report};
use crate::table::Coverage;
use crate::{Architecture, files, script};
use anyhow::Result;
use std::io::{self, Write};
use std::path::Path;

pub(super) fn test(architecture: Architecture, options: &Test) -> Result<Status> {
    let setup = options.hardware.setup();
    setup.machine(architecture)?;
    let mut coverage = options.coverage.then(Vec::new);
    let mut replay = |path: &Path| {
        let file = files::find(architecture, path)?;
        let steps = script::read(architecture, &file)?;
        script::replay(architecture, &file, &steps, &setup, &options.includes.folders, coverage.as_mut())
    };
    let (mut status, mut out) = (Status::Done, io::stdout());
    for path in &options.scripts {
        match replay(path) {
            Ok(outcome) => {
                status = status.max(if outcome.failures.is_empty() { Status::Done } else { Status::BadInput });
                // The verdict must stand even if nobody is reading.
                let _ = outcome.failures.iter().try_for_each(|failure| writeln!(out, "{failure}\n"));
                let _ =
                    writeln!(out, "{}: {} passed, {} failed", path.display(), outcome.passed, outcome.failures.len());
            }
            Err(error) => status = status.max(report(&error.into())),
        }
    }
    let _ = coverage.iter().flatten().flat_map(Coverage::report).try_for_each(|line| writeln!(out, "{line}"));
    Ok(status)
}
