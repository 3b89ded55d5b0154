//! `emu M listing`

use super::{Status, args, counted, say};
use crate::trouble::printable;
use crate::{Architecture, files, listings};
use anyhow::Result;
use emu_assembler::listing::Checked;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(super) fn listing(architecture: Architecture, options: &args::Listing) -> Result<Status> {
    let document = files::read(&options.file)?;
    let errata = options.errata.as_deref().map(|path| files::find(architecture, path)).transpose()?;
    let checked = listings::check(architecture, &document, errata.as_ref(), &options.includes.folders)?;

    if let Some(first) = &options.output {
        let inputs: Vec<PathBuf> = options.errata.iter().chain([&options.file]).cloned().collect();
        let paths: Vec<PathBuf> = (1..=checked.len()).map(|number| numbered(first, number)).collect();
        paths.iter().try_for_each(|path| files::check_not_input(path, &inputs))?;
        // Only the first name was asked for, so only that file may be replaced.
        let sources: Vec<_> =
            paths.iter().zip(&checked).map(|(path, module)| (path.clone(), module.source.as_bytes())).collect();
        files::write_new(&sources[1..], "move it, or choose another name")?;
        files::write(first, sources[0].1)?;
        paths
            .iter()
            .zip(&checked)
            .for_each(|(path, module)| say(&format!("wrote {} to {}", printable(&module.name), path.display())));
    }
    // The verdict must stand even if nobody is reading.
    let _ = checked.iter().try_for_each(|module| show(&options.file, module));
    Ok(if checked.iter().all(|module| module.disagreements.is_empty()) { Status::Done } else { Status::BadInput })
}

/// `a.mac`, then `a-2.mac`, and so on.
fn numbered(first: &Path, number: usize) -> PathBuf {
    let ending = first.extension().map(|ending| format!(".{}", ending.display())).unwrap_or_default();
    if number == 1 {
        first.into()
    } else {
        first.with_file_name(format!("{}-{number}{ending}", first.file_stem().unwrap_or_default().display()))
    }
}

fn show(file: &Path, module: &Checked) -> io::Result<()> {
    let mut out = io::stdout().lock();
    for disagreement in &module.disagreements {
        let report: Vec<String> = disagreement.report.lines().map(printable).collect();
        writeln!(out, "{}:{}: {}\n", file.display(), disagreement.line, report.join("\n"))?;
    }
    let (name, found) = (printable(&module.name), counted(module.disagreements.len(), "disagreement"));
    writeln!(out, "{name}, from line {}: {found}\n  {}", module.line, listings::summary(&module.tally))?;
    if !module.externals.is_empty() {
        writeln!(out, "  left to the linker: {}", module.externals.join(" "))?;
    }
    Ok(())
}
