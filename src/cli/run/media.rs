//! The host files that a run writes: the disks, the punch, the printer and the final state.

use super::disks::Disks;
use crate::Error;
use crate::cli::args::Session;
use crate::cli::files::{HOST, Kind, Output};
use crate::cli::{counted, json, say};
use anyhow::Result;
use emu_engine::harness::{FinalState, StopReason};
use emu_machine::{Machine, OutputDevice};
use std::path::Path;

pub(in crate::cli) struct Media<'a> {
    options: &'a Session,
    pub(in crate::cli) disks: Disks,
}

impl<'a> Media<'a> {
    /// Checks, before the guest does any work, that the outputs can be written and will harm nothing.
    pub(super) fn new(options: &'a Session, disks: Disks) -> Result<Media<'a>, Error> {
        let outputs = [(&options.state, Kind::State), (&options.punch, Kind::Punch), (&options.printer, Kind::Printer)];
        let outputs =
            outputs.into_iter().filter_map(|(path, kind)| Some(Output { path: path.as_ref()?, kind, bytes: None }));
        HOST.check(&outputs.collect::<Vec<_>>())?;
        Ok(Media { options, disks })
    }

    /// Saves what has changed on the disks, and gives any news for the user.
    pub(in crate::cli) fn update(&mut self, machine: &dyn Machine) -> Result<Option<String>, Error> {
        self.disks.update(machine.disks())
    }

    /// Writes everything out. One that fails does not stop the rest.
    pub(super) fn finish(&mut self, machine: &dyn Machine, reason: StopReason) -> Result<()> {
        let (board, options, state) = (machine.board(), self.options, json(&FinalState::new(machine, reason))?);
        let written = [
            self.disks.finish(machine.disks()),
            keep(&board.punch, options.punch.as_deref(), Kind::Punch, "punch"),
            keep(&board.printer, options.printer.as_deref(), Kind::Printer, "printer"),
            options.state.iter().try_for_each(|path| HOST.write(&[Output::new(path, Kind::State, &state)])),
        ];
        let mut failures = Vec::from_iter(written.into_iter().filter_map(Result::err));
        let last = failures.pop();
        failures.iter().for_each(|failure| say(&failure.to_string()));
        last.map_or(Ok(()), |failure| Err(failure.into()))
    }
}

fn keep(device: &OutputDevice, path: Option<&Path>, kind: Kind, name: &str) -> Result<(), Error> {
    if !device.has_paper() {
        say(&format!("the {name} ran out of paper at {} MB", OutputDevice::CAPACITY >> 20));
    }
    match (path, device.bytes().len()) {
        (Some(path), 0) if path.metadata().is_ok_and(|old| old.is_file() && old.len() > 0) => {
            say(&format!("nothing went to the {name}, so {} is left as it was", path.display()))
        }
        (Some(path), _) => HOST.write(&[Output::new(path, kind, device.bytes())])?,
        (None, 0) => {}
        (None, count) => {
            say(&format!("{} went to the {name}; give --{name} FILE to keep them", counted(count, "byte")))
        }
    }
    Ok(())
}
