//! The one door to the host's files.
//!
//! The engine reads through it, so it knows every file that a command has read. Every output is
//! written through it, so the rules that keep a slip from destroying a file are all here.

mod kind;
mod record;
mod target;

pub(super) use kind::Kind;

use super::say;
use crate::Error;
use crate::host_files::HostFiles;
use emu_engine::files::{Entry, FileSystem};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use target::{Identity, Target};

const ALSO_AN_INPUT: &str = "this is also an input, and would be overwritten";
const IN_USE: &str = "another run is writing to this disk image; wait for it to end, or use a copy";

pub(super) static HOST: Host =
    Host { read: Mutex::new(Vec::new()), locked: Mutex::new(Vec::new()), is_forced: AtomicBool::new(false) };

pub(super) struct Host {
    read: Mutex<Vec<Identity>>,
    /// The disk images that are being changed in place.
    locked: Mutex<Vec<Identity>>,
    is_forced: AtomicBool,
}

/// A file to write.
#[derive(Clone, Copy)]
pub(super) struct Output<'a> {
    pub(super) path: &'a Path,
    pub(super) kind: Kind,
    /// They are not known when an output is checked before a run.
    pub(super) bytes: Option<&'a [u8]>,
}

impl<'a> Output<'a> {
    pub(super) fn new(path: &'a Path, kind: Kind, bytes: &'a (impl AsRef<[u8]> + ?Sized)) -> Output<'a> {
        Output { path, kind, bytes: Some(bytes.as_ref()) }
    }
}

fn list(mutex: &Mutex<Vec<Identity>>) -> std::sync::MutexGuard<'_, Vec<Identity>> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl FileSystem for Host {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        let (mut read, identity) = (list(&self.read), Identity::of(path));
        if !identity.as_ref().is_some_and(|identity| read.contains(identity)) {
            read.extend(identity);
        }
        HostFiles.open(path)
    }

    fn entry(&self, path: &Path) -> Option<Entry> {
        HostFiles.entry(path)
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        HostFiles.canonical(path)
    }

    fn names_in(&self, folder: &Path) -> Vec<OsString> {
        HostFiles.names_in(folder)
    }

    fn note_other_case(&self, asked: &Path, found: &Path) {
        say(&format!("there is no {}, so {} is used", asked.display(), found.display()));
    }
}

impl Host {
    /// For `--force`.
    pub(super) fn force(&self) {
        self.is_forced.store(true, Ordering::Relaxed);
    }

    fn is_forced(&self) -> bool {
        self.is_forced.load(Ordering::Relaxed)
    }

    fn has_read(&self, path: &Path) -> bool {
        Identity::of(path).is_some_and(|file| list(&self.read).contains(&file) || Identity::of_stdin() == Some(file))
    }

    /// For a command whose input has errors. A slip on the command line is the likelier cause, so it is named too.
    pub(super) fn mention_if_read(&self, output: Option<&Path>) {
        if let Some(output) = output.filter(|output| self.has_read(output) && !self.is_forced()) {
            say(&Error::file(output, ALSO_AN_INPUT).to_string());
        }
    }

    /// Refuses outputs that would destroy something, that are one another, or that could not be written.
    /// All the command's inputs must have been read by now.
    pub(super) fn check(&self, outputs: &[Output<'_>]) -> Result<(), Error> {
        let mut seen = Vec::new();
        for output in outputs {
            let failed = |error| Error::file(output.path, error);
            // A stream or a device can take any number, and loses nothing.
            let Target::File(file) = Target::of(output.path).map_err(failed)? else { continue };
            if seen.contains(&file) || Identity::of(&file).is_some_and(|file| list(&self.locked).contains(&file)) {
                return Err(same_name(output.path));
            } else if target::is_locked(&file) {
                return Err(Error::file(output.path, IN_USE));
            } else if let Some(objection) = self.objection(&file, output).map_err(failed)? {
                let advice = "Nothing was written. Choose another name, or give --force to replace it";
                return Err(Error::file(output.path, format!("{objection}. {advice}")));
            } else if !target::holds(&file, output.bytes) {
                target::try_folder(&file).map_err(failed)?;
            }
            seen.push(file);
        }
        Ok(())
    }

    fn objection(&self, file: &Path, output: &Output<'_>) -> io::Result<Option<String>> {
        if self.is_forced() || !file.exists() {
            return Ok(None);
        } else if self.has_read(file) {
            return Ok(Some(ALSO_AN_INPUT.into()));
        } else if output.kind == Kind::Copy && target::holds(file, output.bytes) {
            return Ok(None);
        } else if target::is_read_only(file) {
            return Ok(Some("this file is read-only".into()));
        } else if target::holds(file, output.bytes) {
            return Ok(None);
        }
        let old = target::beginning(file)?;
        let is_recorded = record::matches(file, output.kind, &old);
        Ok(output.kind.objection(&[output.path, file], &old).filter(|_| !is_recorded))
    }

    /// Checks them all, and only then writes each. A file is replaced whole or not at all.
    pub(super) fn write(&self, outputs: &[Output<'_>]) -> Result<(), Error> {
        self.check(outputs)?;
        outputs.iter().try_for_each(|output| {
            let bytes = output.bytes.unwrap_or_default();
            let written = Target::of(output.path).and_then(|target| match &target {
                Target::File(file) if output.kind == Kind::Copy && target::holds(file, output.bytes) => Ok(()),
                _ => target.write(bytes, |file| record::keep(file, output.kind, bytes)),
            });
            written.map_err(|error| Error::file(output.path, error))
        })
    }

    /// The same, for files whose folders may have to be made.
    pub(super) fn write_with_folders(&self, outputs: &[Output<'_>]) -> Result<(), Error> {
        self.check(&Vec::from_iter(outputs.iter().copied().filter(|output| output.path.exists())))?;
        for folder in outputs.iter().filter_map(|output| output.path.parent()) {
            std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
        }
        self.write(outputs)
    }

    /// Opens a disk image that is to be changed in place, and keeps any other `emu` from doing the same
    /// while the file stays open. With `is_loaded`, it has already been read as that disk.
    pub(super) fn lock_disk(&self, path: &Path, is_loaded: bool) -> Result<File, Error> {
        let refuse = |problem: &str| Err(Error::file(path, problem));
        path.metadata().map_err(|error| Error::file(path, error))?;
        let Some(identity) = Identity::of(path) else {
            return refuse("this is not an ordinary file, so what is written to the disk could not be saved in it");
        };
        if list(&self.locked).contains(&identity) {
            return Err(same_name(path));
        } else if !is_loaded && self.has_read(path) && !self.is_forced() {
            return refuse(ALSO_AN_INPUT);
        } else if target::is_read_only(path) && !self.is_forced() {
            return refuse("this file is read-only, so what is written to the disk could not be saved in it");
        }
        match target::open_locked(path) {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => refuse(IN_USE),
            opened => opened.inspect(|_| list(&self.locked).push(identity)).map_err(|error| Error::file(path, error)),
        }
    }

    /// Gives up a lock that [`lock_disk`](Host::lock_disk) took.
    pub(super) fn unlock_disk(&self, path: &Path, file: File) {
        list(&self.locked).retain(|locked| Some(locked) != Identity::of(path).as_ref());
        drop(file);
    }
}

fn same_name(path: &Path) -> Error {
    Error::Setup(format!("{}: two outputs need different names", path.display()))
}
