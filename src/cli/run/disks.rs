//! The image files behind the disk drives.
//!
//! With `--write`, the sectors that have changed go to the file each time that the guest is looked at,
//! and before its output is shown. So a write that it has been seen to finish survives even if `emu` is
//! killed. A thread then has the host put them on its own disk.

use crate::cli::files::{HOST, Kind, Output};
use crate::{Architecture, Error};
use emu_engine::debugger::SaveRequest;
use emu_engine::files::read_binary;
use emu_engine::harness::read_disks;
use emu_machine::DiskImage;
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::JoinHandle;
use std::time::Duration;

/// A busy guest is not synced more often than this.
const BETWEEN_SYNCS: Duration = Duration::from_millis(200);

pub(in crate::cli) struct Disks {
    drives: Vec<Drive>,
    has_told: bool,
}

struct Drive {
    path: PathBuf,
    /// What the file holds.
    saved: DiskImage,
    /// It is there with `--write`.
    writer: Option<Writer>,
}

/// A locked image file, and the thread that syncs it.
struct Writer {
    file: Arc<File>,
    requests: SyncSender<()>,
    syncer: Option<JoinHandle<io::Result<()>>>,
}

impl Writer {
    fn new(file: File) -> Writer {
        let (file, (requests, requested)) = (Arc::new(file), sync_channel(1));
        let shared = file.clone();
        let sync = move |()| shared.sync_data().map(|()| std::thread::sleep(BETWEEN_SYNCS));
        Writer { file, requests, syncer: Some(std::thread::spawn(move || requested.into_iter().try_for_each(sync))) }
    }

    /// Has the file synced soon, and gives the error if an earlier sync failed.
    fn sync_soon(&mut self) -> io::Result<()> {
        let _ = self.requests.try_send(());
        self.failure()
    }

    fn failure(&mut self) -> io::Result<()> {
        self.syncer.take_if(|syncer| syncer.is_finished()).and_then(|syncer| syncer.join().ok()).unwrap_or(Ok(()))
    }
}

/// Says whether anything had changed.
fn write_changes(mut file: &File, saved: &mut DiskImage, disk: &DiskImage) -> io::Result<bool> {
    let changes = disk.changes_from(saved);
    for (offset, bytes) in &changes {
        file.seek(SeekFrom::Start(*offset))?;
        file.write_all(bytes)?;
    }
    if disk.file_length() < saved.file_length() {
        file.set_len(disk.file_length())?;
    }
    if !changes.is_empty() {
        saved.clone_from(disk);
    }
    Ok(!changes.is_empty())
}

impl Disks {
    /// Reads the images. If they are to be written, each is first locked, or refused if it could not be saved.
    pub(super) fn open(architecture: Architecture, paths: &[PathBuf], writes: bool) -> Result<Disks, Error> {
        let writes = writes && architecture == Architecture::Pdp11;
        let files = paths.iter().map(|path| writes.then(|| HOST.lock_disk(path, false)).transpose());
        let files = files.collect::<Result<Vec<_>, _>>()?;
        let drives = paths.iter().zip(read_disks(&HOST, architecture, paths)?).zip(files);
        let drive = |((path, saved), file): ((&PathBuf, _), Option<File>)| Drive {
            path: path.clone(),
            saved,
            writer: file.map(Writer::new),
        };
        Ok(Disks { drives: drives.map(drive).collect(), has_told: false })
    }

    pub(super) fn images(&self) -> Vec<DiskImage> {
        self.drives.iter().map(|drive| drive.saved.clone()).collect()
    }

    /// Saves what has changed; or gives, once, the news that a disk is not being saved.
    pub(super) fn update(&mut self, disks: &[DiskImage]) -> Result<Option<String>, Error> {
        let mut news = None;
        for (Drive { path, saved, writer }, disk) in self.drives.iter_mut().zip(disks) {
            if let Some(writer) = writer {
                let written = write_changes(&writer.file, saved, disk);
                written
                    .and_then(|has_changed| if has_changed { writer.sync_soon() } else { Ok(()) })
                    .map_err(|error| Error::file(&*path, error))?;
            } else if disk.writes() > 0 && !std::mem::replace(&mut self.has_told, true) {
                let advice = "give --write to keep them, or use the debugger's `save`";
                news = Some(format!("writes to {} stay in memory; {advice}", path.display()));
            }
        }
        Ok(news)
    }

    /// Saves and syncs each disk that is being written. One that fails does not stop the rest.
    pub(super) fn finish(&mut self, disks: &[DiskImage]) -> Result<(), Error> {
        let each = self.drives.iter_mut().zip(disks).filter(|(drive, _)| drive.writer.is_some());
        each.map(|(drive, disk)| drive.save(disk).map(drop)).fold(Ok(()), Result::and)
    }

    /// The debugger's `save`. Gives a line for each disk.
    pub(in crate::cli) fn save(&mut self, disks: &[DiskImage], request: &SaveRequest) -> Result<Vec<String>, Error> {
        let chosen = self.drives.iter_mut().zip(disks).enumerate();
        let chosen = chosen.filter(|(unit, _)| request.drive.is_none_or(|wanted| wanted == *unit));
        let save = |(unit, (drive, disk)): (usize, (&mut Drive, &DiskImage))| {
            let is_own = |path: &&Path| path.canonicalize().ok() == drive.path.canonicalize().ok();
            if let Some(path) = request.file.as_deref().filter(|path| !is_own(path)) {
                HOST.write(&[Output::new(path, Kind::Disk, &disk.to_bytes())])?;
                return Ok(format!("saved a copy of drive {unit} in {}", path.display()));
            }
            Ok(match drive.save(disk)? {
                true => format!("saved drive {unit} in {}", drive.path.display()),
                false => format!("{} already holds what is on drive {unit}", drive.path.display()),
            })
        };
        chosen.map(save).collect()
    }
}

impl Drive {
    /// Brings the file up to date and syncs it. Says whether it was out of date.
    fn save(&mut self, disk: &DiskImage) -> Result<bool, Error> {
        let Drive { path, saved, writer } = self;
        let is_stale = !disk.changes_from(saved).is_empty();
        let failed = |error| Error::file(&*path, error);
        if let Some(writer) = writer {
            let written = write_changes(&writer.file, saved, disk).and_then(|_| writer.file.sync_data());
            return written.and_then(|()| writer.failure()).map(|()| is_stale).map_err(failed);
        } else if !is_stale {
            return Ok(false);
        }
        let file = HOST.lock_disk(path, true)?;
        let written = match read_binary(&HOST, path) {
            Ok(now) if now.bytes == saved.to_bytes() => {
                write_changes(&file, saved, disk).and_then(|_| file.sync_data()).map_err(failed)
            }
            Ok(_) => {
                Err(Error::file(&*path, "this file has changed since it was read; `save` with a new name keeps both"))
            }
            Err(error) => Err(error),
        };
        HOST.unlock_disk(path, file);
        written.map(|()| is_stale)
    }
}
