//! `emu M listing`

use super::files::{HOST, Kind, Output};
use super::streams::print_lines;
use super::{Status, args, say, show};
use crate::Architecture;
use anyhow::Result;
use emu_engine::restore::check_listings;
use emu_engine::text::printable;
use std::path::{Path, PathBuf};

pub(super) fn listing(architecture: Architecture, options: &args::Listing) -> Result<Status> {
    let document = emu_engine::files::read(&HOST, &options.file)?;
    let errata =
        options.errata.as_deref().map(|path| emu_engine::files::find(&HOST, architecture, path)).transpose()?;
    let checked = check_listings(&document, errata.as_ref(), &options.assembly.options(architecture))?;

    if let Some(first) = &options.output {
        let paths: Vec<PathBuf> = (1..=checked.len()).map(|number| numbered(first, number)).collect();
        let sources =
            paths.iter().zip(&checked).map(|(path, module)| Output::new(path, Kind::RecoveredSource, &module.source));
        HOST.write(&sources.collect::<Vec<_>>())?;
        paths
            .iter()
            .zip(&checked)
            .for_each(|(path, module)| say(&format!("wrote {} to {}", printable(&module.name), path.display())));
    }
    print_lines(checked.iter().flat_map(|module| show::listing::verdict(&options.file, module)))?;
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
