//! Reading and writing the host's files.

use crate::{Architecture, Error, bundled};
use emu_assembler::Source;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

const LARGEST_FILE: u64 = 16 << 20;
/// A line of assembly language costs far more memory than its bytes, so blank lines need a limit of their own.
const MOST_LINES: usize = 1_000_000;

/// A file's contents, and where they came from.
pub(crate) struct Found {
    pub(crate) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
    pub(crate) is_bundled: bool,
}

impl Found {
    pub(crate) fn source(&self) -> Source {
        Source::new(&self.path.to_string_lossy(), &self.bytes)
    }

    /// The folder that holds it, unless it is bundled.
    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path.parent().filter(|_| !self.is_bundled)
    }
}

pub(crate) fn read_binary(path: &Path) -> Result<Vec<u8>, Error> {
    read_within_limit(path, std::fs::File::open(path).map_err(|error| Error::file(path, error))?)
}

/// Reads a stream, which `path` only names.
pub(crate) fn read_from(path: &Path, stream: impl Read) -> Result<Found, Error> {
    Ok(Found { path: path.into(), bytes: read_within_limit(path, stream)?, is_bundled: false })
}

fn read_within_limit(path: &Path, stream: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = stream.take(LARGEST_FILE + 1).read_to_end(&mut bytes);
    match read.map_err(|error| Error::file(path, error))? as u64 {
        ..=LARGEST_FILE => Ok(bytes),
        _ => {
            let size = path
                .metadata()
                .ok()
                .filter(|found| found.is_file())
                .map(|found| format!("it has {} bytes, and is ", found.len()));
            Err(Error::file(path, format!("{}larger than the limit of 16 MB", size.unwrap_or_default())))
        }
    }
}

/// Reads a file that may be text.
pub(crate) fn read(path: &Path) -> Result<Found, Error> {
    within_lines(Found { path: path.into(), bytes: read_binary(path)?, is_bundled: false })
}

fn within_lines(found: Found) -> Result<Found, Error> {
    let count = |end: u8| found.bytes.iter().filter(|&&byte| byte & 0o177 == end).count();
    if count(b'\n').max(count(b'\r')) > MOST_LINES {
        return Err(Error::file(found.path, "longer than the limit of a million lines"));
    }
    Ok(found)
}

pub(crate) fn read_bundled(architecture: Architecture, name: &str) -> Option<Found> {
    bundled::find(architecture, name).map(|bytes| Found { path: name.into(), bytes: bytes.into(), is_bundled: true })
}

/// Reads `path`; or, if it is a bare name that is not in the current folder, the bundled file.
pub(crate) fn find(architecture: Architecture, path: &Path) -> Result<Found, Error> {
    let name = path.to_string_lossy();
    let (own, other) = (bundled::find(architecture, &name), architecture.other());
    if own.is_none() && is_bare(path) && bundled::find(other, &name).is_some() {
        return Err(Error::file(
            path,
            format!("this program is for the other machine: use `emu {}`", other.facts().name),
        ));
    }
    within_lines(read_or(path, own)?)
}

/// The same, for a file of a bundled folder that is no machine's. It may have any number of lines.
pub(crate) fn find_in(folder: &str, path: &Path) -> Result<Found, Error> {
    read_or(path, bundled::find_in(folder, &path.to_string_lossy()))
}

fn is_bare(path: &Path) -> bool {
    !path.to_string_lossy().contains(std::path::is_separator) && !path.exists()
}

fn read_or(path: &Path, bundled: Option<&[u8]>) -> Result<Found, Error> {
    match bundled {
        _ if !is_bare(path) => Ok(Found { path: path.into(), bytes: read_binary(path)?, is_bundled: false }),
        Some(bytes) => Ok(Found { path: path.into(), bytes: bytes.into(), is_bundled: true }),
        None => Err(Error::file(path, "no such file, here or among the bundled programs (`emu examples` lists them)")),
    }
}

/// The file in `folder` called `name`, as written, in small letters or in capitals.
pub(crate) fn in_any_case(folder: &Path, name: &str) -> Option<PathBuf> {
    [name.into(), name.to_lowercase(), name.to_uppercase()]
        .into_iter()
        .map(|name| folder.join(name))
        .find(|path| path.is_file())
}

pub(crate) fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|ending| endings.iter().any(|wanted| ending.eq_ignore_ascii_case(wanted)))
}

/// Replaces a file whole or not at all.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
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
pub(crate) fn write_all(files: &[(PathBuf, &[u8])]) -> Result<(), Error> {
    files.iter().try_for_each(|(path, bytes)| {
        path.parent()
            .map_or(Ok(()), |folder| std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, error)))?;
        write(path, bytes)
    })
}

/// As `write_all`, but writes nothing if it would change a file that exists.
pub(crate) fn write_new(files: &[(PathBuf, &[u8])], advice: &str) -> Result<(), Error> {
    let would_change = |(path, bytes): &&(PathBuf, &[u8])| {
        path.exists() && !(path.is_file() && read(path).is_ok_and(|old| old.bytes == *bytes))
    };
    match files.iter().find(would_change) {
        Some((path, _)) => Err(Error::file(path, format!("exists and differs, so nothing was written; {advice}"))),
        None => write_all(files),
    }
}

/// Refuses outputs that are inputs, that are one another, or that have no folder to go in.
pub(crate) fn check_outputs(outputs: &[&PathBuf], inputs: &[PathBuf]) -> Result<(), Error> {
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
pub(crate) fn check_not_input(output: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let same = |input: &PathBuf| {
        input.canonicalize().is_ok_and(|input| output.canonicalize().is_ok_and(|output| input == output))
    };
    if inputs.iter().any(same) {
        Err(Error::file(output, "this is also an input, and would be overwritten"))
    } else {
        Ok(())
    }
}

/// Whether more than a fiftieth of the bytes are control characters that no text has.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let text = emu_assembler::text::decode(&bytes[..bytes.len().min(4096)]);
    text.bytes().filter(|byte| matches!(byte, 1..=6 | 0o16..=0o31)).count() > 1 + text.len() / 50
}
