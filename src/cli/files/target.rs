//! What the name of an output leads to, and how each sort of thing is written.

use crate::cli::streams::{Stderr, Stdout};
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

/// As many as the host itself follows.
const MOST_LINKS: usize = 40;
/// No output that has to be recognised by its contents is longer than this.
const LONGEST_EXAMINED: u64 = 64 << 20;

/// The same for every name of one ordinary file.
#[derive(PartialEq, Eq)]
#[cfg(unix)]
pub(super) struct Identity(u64, u64);
#[derive(PartialEq, Eq)]
#[cfg(not(unix))]
pub(super) struct Identity(PathBuf);

#[cfg(unix)]
impl Identity {
    pub(super) fn of(path: &Path) -> Option<Identity> {
        Identity::from(path.metadata().ok()?)
    }

    pub(super) fn of_stdin() -> Option<Identity> {
        Identity::from(metadata_of(io::stdin())?)
    }

    fn from(found: std::fs::Metadata) -> Option<Identity> {
        use std::os::unix::fs::MetadataExt;
        found.is_file().then(|| Identity(found.dev(), found.ino()))
    }
}

#[cfg(unix)]
fn metadata_of(stream: impl std::os::fd::AsFd) -> Option<std::fs::Metadata> {
    File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()
}

#[cfg(not(unix))]
impl Identity {
    pub(super) fn of(path: &Path) -> Option<Identity> {
        path.canonicalize().ok().filter(|path| path.is_file()).map(Identity)
    }

    pub(super) fn of_stdin() -> Option<Identity> {
        None
    }
}

pub(super) enum Target {
    /// It is written through the process's own handle, so that it takes its place among the other output.
    Stdout,
    Stderr,
    /// A device, a pipe, or a file that the shell has opened. Renaming over it would replace the thing itself.
    Stream(PathBuf),
    /// An ordinary file, which may not exist yet, by its one true name.
    File(PathBuf),
}

impl Target {
    pub(super) fn of(path: &Path) -> io::Result<Target> {
        let mut path = Path::new(".").join(path);
        for _ in 0..MOST_LINKS {
            if path.is_dir() || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator) {
                return Err(io::Error::other("this is a folder; give the name of a file"));
            }
            let folder = path.parent().unwrap_or(&path).canonicalize()?;
            let full = folder.join(path.file_name().ok_or(ErrorKind::NotFound)?);
            let is_descriptor = folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"));
            match full.read_link() {
                _ if is_descriptor && full.ends_with("1") => return Ok(Target::Stdout),
                _ if is_descriptor && full.ends_with("2") => return Ok(Target::Stderr),
                _ if is_descriptor => return full.metadata().map(|_| Target::Stream(full)),
                Ok(next) => path = folder.join(next),
                Err(_) if full.exists() && !full.is_file() => return Ok(Target::Stream(full)),
                Err(_) => return Ok(redirected_to(&full).unwrap_or(Target::File(full))),
            }
        }
        Err(io::Error::other("this name leads through too many symbolic links"))
    }

    /// `label` is given a new ordinary file just before that takes the place of the old.
    pub(super) fn write(&self, bytes: &[u8], label: impl FnOnce(&File)) -> io::Result<()> {
        let path = match self {
            Target::Stdout => return crate::cli::streams::unless_closed(Stdout.write_all(bytes)),
            Target::Stderr => return Stderr.write_all(bytes),
            Target::Stream(path) => return OpenOptions::new().append(true).open(path)?.write_all(bytes),
            Target::File(path) => path,
        };
        let mut new = temporary_beside(path)?;
        new.as_file_mut().write_all(bytes)?;
        label(new.as_file());
        if let Ok(old) = path.metadata() {
            new.as_file().set_permissions(old.permissions())?;
        }
        // Otherwise a crash of the host could leave the new name on an empty file.
        new.as_file().sync_data()?;
        new.persist(path).map(drop).map_err(|failure| failure.error)
    }
}

/// The stream that the shell has sent to this file, if it has. Replacing the file would lose that output.
#[cfg(unix)]
fn redirected_to(file: &Path) -> Option<Target> {
    let file = Identity::of(file)?;
    let streams = [(metadata_of(io::stdout()), Target::Stdout), (metadata_of(io::stderr()), Target::Stderr)];
    streams.into_iter().find_map(|(found, stream)| (Identity::from(found?)? == file).then_some(stream))
}

#[cfg(not(unix))]
fn redirected_to(_: &Path) -> Option<Target> {
    None
}

fn temporary_beside(file: &Path) -> io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new().make_in(file.parent().unwrap_or(file), |name| File::create_new(name))
}

/// Finds out now, and not after the work is done, whether a file could be made here.
pub(super) fn try_folder(file: &Path) -> io::Result<()> {
    temporary_beside(file).map(drop)
}

/// Its mode counts even for an administrator, who could write it all the same.
pub(super) fn is_read_only(file: &Path) -> bool {
    let is_refused =
        |error: io::Error| matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem);
    file.metadata().is_ok_and(|found| found.permissions().readonly())
        || OpenOptions::new().write(true).open(file).is_err_and(is_refused)
}

pub(super) fn beginning(file: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(file)?.take(LONGEST_EXAMINED).read_to_end(&mut bytes).map(|_| bytes)
}

/// Whether a file already has exactly these contents.
pub(super) fn holds(file: &Path, bytes: Option<&[u8]>) -> bool {
    bytes.is_some_and(|bytes| {
        file.metadata().is_ok_and(|found| found.len() == bytes.len() as u64)
            && std::fs::read(file).is_ok_and(|old| old == bytes)
    })
}

/// Whether some run has locked it as a disk image.
pub(super) fn is_locked(file: &Path) -> bool {
    open_locked(file).is_err_and(|error| error.kind() == ErrorKind::WouldBlock)
}

/// Fails with `WouldBlock` if another process has it.
#[cfg(unix)]
pub(super) fn open_locked(path: &Path) -> io::Result<File> {
    let file = OpenOptions::new().read(true).write(true).open(path)?;
    rustix::fs::flock(&file, rustix::fs::FlockOperation::NonBlockingLockExclusive)?;
    Ok(file)
}

#[cfg(windows)]
pub(super) fn open_locked(path: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_SHARE_READ: u32 = 1;
    OpenOptions::new().read(true).write(true).share_mode(FILE_SHARE_READ).open(path)
}
