//! The one way in which the engine gets a user's files.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

/// What a path names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// An ordinary file.
    File {
        /// Its length.
        bytes: u64,
    },
    /// A folder, a device or a pipe.
    Other,
}

/// A user's files, wherever they are kept. The engine only reads them; a front end writes what it returns.
pub trait FileSystem {
    /// Opens a file to be read. Every file that the engine uses passes through here.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>>;
    /// What is at a path, if anything is.
    fn entry(&self, path: &Path) -> Option<Entry>;
    /// The one true name of a file or folder, with no `..` or link in it.
    fn canonical(&self, path: &Path) -> Option<PathBuf>;
    /// The names of everything in a folder.
    fn names_in(&self, folder: &Path) -> Vec<OsString>;

    /// Tells the front end that a file is being used for a name that differs from its own in letter case.
    fn note_other_case(&self, _asked: &Path, _found: &Path) {}
}

/// Files that are held in memory, for a front end that has no disk.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(BTreeMap<PathBuf, Vec<u8>>);

impl MemoryFiles {
    /// No files at all.
    pub const NONE: &'static MemoryFiles = &MemoryFiles(BTreeMap::new());

    /// Adds or replaces a file.
    pub fn insert(&mut self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) {
        self.0.insert(normal(path.as_ref()), bytes.into());
    }
}

/// The path from the root, which is also the current folder.
fn normal(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut normal, component| {
        match component {
            Component::Normal(name) => normal.push(name),
            Component::ParentDir => drop(normal.pop()),
            Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
        }
        normal
    })
}

impl FileSystem for MemoryFiles {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(self.0.get(&normal(path)).ok_or(io::ErrorKind::NotFound)?.as_slice()))
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        let path = normal(path);
        match self.0.get(&path) {
            Some(contents) => Some(Entry::File { bytes: contents.len() as u64 }),
            None => self.0.keys().any(|file| file.starts_with(&path)).then_some(Entry::Other),
        }
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        self.entry(path).map(|_| normal(path))
    }

    fn names_in(&self, folder: &Path) -> Vec<OsString> {
        let folder = normal(folder);
        let mut names = Vec::from_iter(self.0.keys().filter_map(|file| file.strip_prefix(&folder).ok()?.iter().next()));
        names.dedup();
        names.into_iter().map(OsString::from).collect()
    }
}
