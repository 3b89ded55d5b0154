//! The host's files: the one way in for the engine, and writing what it returns.

use crate::Error;
use crate::host_files::HostFiles;
use std::io::Write;
use std::path::{Path, PathBuf};

pub(super) static HOST: HostFiles = HostFiles;

/// Replaces a file whole or not at all.
pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written = || -> std::io::Result<()> {
        let existing = std::fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            // Renaming over a device or a pipe would replace the thing itself.
            return std::fs::write(path, bytes);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder = target.parent().unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
        file.write_all(bytes)?;
        if let Some(old) = existing {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    written().map_err(|error| Error::file(path, error))
}

/// Writes files, and makes their folders.
pub(super) fn write_all(files: &[(PathBuf, &[u8])]) -> Result<(), Error> {
    files.iter().try_for_each(|(path, bytes)| {
        path.parent()
            .map_or(Ok(()), |folder| std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, error)))?;
        write(path, bytes)
    })
}

/// As `write_all`, but writes nothing if it would change a file that exists.
pub(super) fn write_new(files: &[(PathBuf, &[u8])], advice: &str) -> Result<(), Error> {
    let would_change = |(path, bytes): &&(PathBuf, &[u8])| {
        path.exists() && !(path.is_file() && emu_engine::files::read(&HOST, path).is_ok_and(|old| old.bytes == *bytes))
    };
    match files.iter().find(would_change) {
        Some((path, _)) => Err(Error::file(path, format!("exists and differs, so nothing was written; {advice}"))),
        None => write_all(files),
    }
}

/// Refuses outputs that are inputs, that are one another, or that have no folder to go in.
pub(super) fn check_outputs(outputs: &[&PathBuf], inputs: &[PathBuf]) -> Result<(), Error> {
    let mut seen = Vec::new();
    for &output in outputs {
        check_not_input(output, inputs)?;
        let folder = Path::new(".")
            .join(output)
            .parent()
            .unwrap_or(Path::new("/"))
            .canonicalize()
            .map_err(|error| Error::file(output, error))?;
        let full = output.canonicalize().unwrap_or_else(|_| folder.join(output.file_name().unwrap_or_default()));
        // A device or a pipe can take any number.
        if seen.contains(&full) && full.metadata().ok().is_none_or(|found| found.is_file()) {
            return Err(Error::Setup(format!("{}: two outputs need different names", output.display())));
        }
        seen.push(full);
    }
    Ok(())
}

/// Refuses an output that is one of the inputs.
pub(super) fn check_not_input(output: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let same = |input: &PathBuf| {
        input.canonicalize().is_ok_and(|input| output.canonicalize().is_ok_and(|output| input == output))
    };
    if inputs.iter().any(same) {
        Err(Error::file(output, "this is also an input, and would be overwritten"))
    } else {
        Ok(())
    }
}
