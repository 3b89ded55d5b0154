//! The host files behind the tape reader, the punch, the printer and the disks.

use crate::Error;
use crate::cli::args::Session;
use crate::cli::{counted, files, say};
use emu_machine::{Machine, OutputDevice};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// With `--write`, no more than this much work is lost if `emu` itself is killed.
const SAVE_EVERY: Duration = Duration::from_secs(5);

pub(in crate::cli) struct Media<'a> {
    options: &'a Session,
    disks: &'a [PathBuf],
    /// How many writes each disk had had when it was last saved.
    saved: Vec<u64>,
    last_saved: Instant,
    has_told: bool,
}

impl<'a> Media<'a> {
    /// Checks, before any work is done, that the outputs can be written and will harm no input.
    pub(in crate::cli) fn new(
        options: &'a Session,
        disks: &'a [PathBuf],
        programs: &[PathBuf],
    ) -> Result<Media<'a>, Error> {
        let written_disks = if options.write { disks } else { &[] };
        let outputs: Vec<&PathBuf> =
            [&options.state, &options.punch, &options.printer].into_iter().flatten().chain(written_disks).collect();
        let read_disks = if options.write { &[] } else { disks };
        let inputs: Vec<PathBuf> =
            programs.iter().chain(&options.input).chain(&options.reader).chain(read_disks).cloned().collect();
        files::check_outputs(&outputs, &inputs)?;
        Ok(Media { options, disks, saved: vec![0; disks.len()], last_saved: Instant::now(), has_told: false })
    }

    /// Saves the disks now and then; or gives, once, the news that they are not being saved.
    pub(in crate::cli) fn update(&mut self, machine: &dyn Machine) -> Result<Option<String>, Error> {
        if self.options.write && self.last_saved.elapsed() >= SAVE_EVERY {
            self.save_disks(machine)?;
        }
        let changed = machine.disks().iter().position(|disk| disk.writes() > 0).filter(|_| !self.options.write);
        let news = changed.filter(|_| !std::mem::replace(&mut self.has_told, true));
        Ok(news
            .map(|unit| format!("writes to {} stay in memory; give --write to keep them", self.disks[unit].display())))
    }

    fn save_disks(&mut self, machine: &dyn Machine) -> Result<(), Error> {
        self.last_saved = Instant::now();
        for ((disk, path), saved) in machine.disks().iter().zip(self.disks).zip(&mut self.saved) {
            if disk.writes() != *saved {
                files::write(path, &disk.to_bytes())?;
                *saved = disk.writes();
            }
        }
        Ok(())
    }

    /// Writes everything out. One that fails does not stop the rest.
    pub(in crate::cli) fn finish(&mut self, machine: &dyn Machine) -> Result<(), Error> {
        let (board, options) = (machine.board(), self.options);
        let disks = if options.write { self.save_disks(machine) } else { Ok(()) };
        let punched = keep(&board.punch, options.punch.as_deref(), "punch");
        let printed = keep(&board.printer, options.printer.as_deref(), "printer");
        disks.and(punched).and(printed)
    }
}

fn keep(recorder: &OutputDevice, path: Option<&Path>, name: &str) -> Result<(), Error> {
    if !recorder.has_paper() {
        say(&format!("the {name} ran out of paper at {} MB", OutputDevice::CAPACITY >> 20));
    }
    match (path, recorder.bytes().len()) {
        (Some(path), _) => files::write(path, recorder.bytes())?,
        (None, 0) => {}
        (None, count) => {
            say(&format!("{} went to the {name}; give --{name} FILE to keep them", counted(count, "byte")))
        }
    }
    Ok(())
}
