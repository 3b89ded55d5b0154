//! Finding and reading files: the user's, which a front end supplies, and the bundled ones.

mod any_case;
mod bundled;
mod file_system;
mod starter;
mod text_file;

pub(crate) use any_case::in_any_case;
pub use file_system::{Entry, FileSystem, MemoryFiles};
pub use starter::{Starter, StarterFile};
pub use text_file::TextFile;

use crate::{Architecture, Error};
use emu_assembler::Source;
use std::io::Read;
use std::path::{Path, PathBuf};

const LARGEST_FILE: u64 = 16 << 20;
/// A line of assembly language costs far more memory than its bytes, so blank lines need a limit of their own.
const MOST_LINES: usize = 1_000_000;

/// A file's contents, and where they came from.
pub struct InputFile {
    /// Its name, as the user gave it.
    pub path: PathBuf,
    /// Its contents.
    pub bytes: Vec<u8>,
    /// It is `emu`'s own, and lies in no folder of the user's.
    pub is_bundled: bool,
}

impl InputFile {
    /// Reads a stream, which `path` only names.
    pub fn from_stream(path: &Path, stream: impl Read) -> Result<InputFile, Error> {
        let mut bytes = Vec::new();
        match stream.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(|error| Error::file(path, error))? as u64 {
            ..=LARGEST_FILE => Ok(InputFile { path: path.into(), bytes, is_bundled: false }),
            _ => Err(Error::file(path, "larger than the limit of 16 MB")),
        }
    }

    pub(crate) fn bundled(architecture: Architecture, name: &str) -> Option<InputFile> {
        bundled::find(architecture, name).map(|bytes| InputFile::built_in(name, bytes))
    }

    /// A file that `emu` itself has or makes.
    pub(crate) fn built_in(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> InputFile {
        InputFile { path: name.into(), bytes: bytes.into(), is_bundled: true }
    }

    pub(crate) fn source(&self) -> Source {
        Source::new(&self.path.to_string_lossy(), &self.bytes)
    }

    /// The folder that holds it. A bundled file is taken to be in the current folder, so that the
    /// user's files there win over the other bundled ones.
    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path.parent()
    }

    fn within_lines(self) -> Result<InputFile, Error> {
        let count = |end: u8| self.bytes.iter().filter(|&&byte| byte & 0o177 == end).count();
        if count(b'\n').max(count(b'\r')) > MOST_LINES {
            return Err(Error::file(self.path, "longer than the limit of a million lines"));
        }
        Ok(self)
    }
}

/// Reads a file that may have any number of lines, such as a tape or a disk image.
pub fn read_binary(files: &dyn FileSystem, path: &Path) -> Result<InputFile, Error> {
    let stream = files.open(path).map_err(|error| Error::file(path, error))?;
    match files.entry(path) {
        Some(Entry::File { bytes }) if bytes > LARGEST_FILE => {
            Err(Error::file(path, format!("it has {bytes} bytes, and is larger than the limit of 16 MB")))
        }
        _ => InputFile::from_stream(path, stream),
    }
}

/// Reads a file that may be text.
pub fn read(files: &dyn FileSystem, path: &Path) -> Result<InputFile, Error> {
    read_binary(files, path)?.within_lines()
}

/// Reads `path`; or, if it is a bare name that is not in the current folder, the bundled file.
pub fn find(files: &dyn FileSystem, architecture: Architecture, path: &Path) -> Result<InputFile, Error> {
    let path = &users_name(files, path)?;
    let name = path.to_string_lossy();
    let (own, other) = (bundled::find(architecture, &name), architecture.other());
    if own.is_none() && is_absent_bare_name(files, path) && bundled::find(other, &name).is_some() {
        return Err(Error::file(
            path,
            format!("this program is for the other machine: use `emu {}`", other.facts().name),
        ));
    }
    read_or(files, path, own)?.within_lines()
}

/// The same, for a file of a bundled folder that is no machine's. It may have any number of lines.
pub fn find_in(files: &dyn FileSystem, folder: &str, path: &Path) -> Result<InputFile, Error> {
    let path = &users_name(files, path)?;
    read_or(files, path, bundled::find_in(folder, &path.to_string_lossy()))
}

/// A user's file wins over a bundled one, even if its name is in another letter case.
fn users_name(files: &dyn FileSystem, path: &Path) -> Result<PathBuf, Error> {
    if !is_absent_bare_name(files, path) {
        return Ok(path.into());
    }
    let found = in_any_case(files, Path::new(""), &path.to_string_lossy())?;
    Ok(found.inspect(|found| files.note_other_case(path, found)).unwrap_or_else(|| path.into()))
}

fn is_absent_bare_name(files: &dyn FileSystem, path: &Path) -> bool {
    !path.to_string_lossy().contains(std::path::is_separator) && files.entry(path).is_none()
}

fn read_or(files: &dyn FileSystem, path: &Path, bundled: Option<&[u8]>) -> Result<InputFile, Error> {
    match bundled {
        _ if !is_absent_bare_name(files, path) => read_binary(files, path),
        Some(bytes) => Ok(InputFile::built_in(path, bytes)),
        None => Err(Error::file(path, "no such file, here or among the bundled programs (`emu examples` lists them)")),
    }
}

/// Whether a name ends in a dot and one of these, in either case.
pub fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|ending| endings.iter().any(|wanted| ending.eq_ignore_ascii_case(wanted)))
}

/// Whether more than a fiftieth of the bytes are control characters that no text has.
pub fn is_binary(bytes: &[u8]) -> bool {
    let text = emu_assembler::text::decode(&bytes[..bytes.len().min(4096)]);
    text.bytes().filter(|byte| matches!(byte, 1..=6 | 0o16..=0o31)).count() > 1 + text.len() / 50
}
