//! `emu M listing`

use super::files::{self, HOST};
use super::{Status, args, say, show};
use crate::Architecture;
use anyhow::Result;
use emu_engine::restore::check_listings;
use emu_engine::text::printable;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(super) fn listing(architecture: Architecture, options: &args::Listing) -> Result<Status> {
    let document = emu_engine::files::read(&HOST, &options.file)?;
    let errata =
        options.errata.as_deref().map(|path| emu_engine::files::find(&HOST, architecture, path)).transpose()?;
    let checked = check_listings(&document, errata.as_ref(), &options.assembly.options(architecture))?;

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
    let _ = checked
        .iter()
        .try_for_each(|module| writeln!(io::stdout(), "{}", show::listing::verdict(&options.file, module).join("\n")));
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
