//! The host's files, as the engine reads them.

use emu_engine::files::{Entry, FileSystem};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(crate) struct HostFiles;

impl FileSystem for HostFiles {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(File::open(path)?))
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        let found = path.metadata().ok()?;
        Some(if found.is_file() { Entry::File { bytes: found.len() } } else { Entry::Other })
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok()
    }

    fn names_in(&self, folder: &Path) -> Vec<OsString> {
        Path::new(".").join(folder).read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name()).collect()
    }
}
