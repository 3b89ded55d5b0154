//! Getting a machine ready to run: loading a program, or booting from a disk or a tape.

use super::{Setup, new_machine};
use crate::build::{BuildOptions, Inputs, Linking, Program};
use crate::files::{self, FileSystem, InputFile};
use crate::{Architecture, Error};
use emu_machine::{Address, DiskImage, Machine, Register};
use emu_pdp11::Pdp11;
use std::path::{Path, PathBuf};

/// The switches that pick the fast reader for a Nova's program load.
const READER_SWITCHES: u16 = 0o12;

impl Program {
    /// Whether it can be started. One that cannot is taken to be only a table.
    pub fn has_main(&self, given_start: Option<Address>) -> bool {
        given_start.or(self.image.start).is_some()
    }

    /// Where a run begins.
    pub(super) fn start(&self, given: Option<Address>) -> Result<Address, Error> {
        let how = if self.symbols.lines.is_empty() { "give" } else { "name one on its .END, or give" };
        let missing = || Error::Unsuitable(format!("the program has no start address: {how} --start"));
        given.or(self.default_start).ok_or_else(missing)
    }

    /// A machine with the program and these disks in it, ready to run if there is anywhere to start.
    pub fn load(&self, setup: &Setup, disks: Vec<DiskImage>) -> Result<Box<dyn Machine>, Error> {
        let setup = &self.preset(setup);
        let mut machine = match disks.is_empty() {
            true => new_machine(self.architecture, setup)?,
            false => Box::new(with_disks(setup, disks)?),
        };
        machine.load(&self.image).map_err(|error| Error::Unsuitable(format!("the program does not fit: {error}")))?;
        // The status goes first, since it says which of the PDP-11's stack pointers is SP.
        let (status, others): (Vec<_>, Vec<_>) =
            self.image.presets.registers.iter().partition(|(register, _)| *register == Register::Status);
        status.into_iter().chain(others).for_each(|&(register, value)| machine.set_register(register, value));
        machine.set_register(Register::Pc, self.start(setup.start).unwrap_or_default().0);
        if !setup.no_checks {
            self.check_control(&mut *machine);
        }
        Ok(machine)
    }

    /// The machine that the program's files ask for, in whatever the user has left open.
    fn preset(&self, setup: &Setup) -> Setup {
        let presets = &self.image.presets;
        Setup {
            model: setup.model.clone().or_else(|| presets.model.clone()),
            memory_kwords: setup.memory_kwords.or(presets.memory_kwords),
            switches: presets.switches.filter(|_| setup.switches == 0).unwrap_or(setup.switches),
            ..setup.clone()
        }
    }

    /// Says where a program with no start address is started, and why there.
    fn guessed_start(&self, start: Address) -> String {
        let why = match self.symbol("START") {
            _ if self.is_in_executive(start) => {
                "in the executive, which goes on to the instruction labelled START, or else to the first instruction"
            }
            Some(labelled) if labelled == start => "because that instruction is labelled START",
            _ => "because that is the first instruction",
        };
        format!(
            "no .END names a start address, so starting at {}, {why}; to start elsewhere, name the place on the .END \
            or give --start",
            self.place(start)
        )
    }

    /// Makes up for a start address or a stack that the program does not give, and says what it guessed.
    pub fn prepare_start(&self, machine: &mut dyn Machine, given: Option<Address>) -> Result<Vec<String>, Error> {
        if !self.has_main(given) && self.is_only_a_table() {
            let machine = self.architecture.facts().name;
            return Err(Error::Unsuitable(format!(
                "this is a table for PARSE, with no main program to run; use `emu {machine} parse` to try lines on it"
            )));
        }
        let start = self.start(given)?;
        let mut guesses = Vec::from_iter(self.hidden_vectors(machine).iter().map(|moved| self.locate(moved, machine)));
        if !self.has_main(given) {
            guesses.push(self.guessed_start(start));
        }
        if self.lacks_stack {
            guesses
                .push(format!("the program uses the stack and never sets SP, so starting with SP at {}", self.stack));
            machine.set_register(Register::General(6), self.stack.0);
        }
        Ok(guesses)
    }
}

/// Reads the images for a machine's drives, from the first drive on.
pub fn read_disks(
    files: &dyn FileSystem,
    architecture: Architecture,
    paths: &[PathBuf],
) -> Result<Vec<DiskImage>, Error> {
    if architecture == Architecture::Nova && !paths.is_empty() {
        return Err(Error::Setup("the Nova has no disks".into()));
    } else if paths.len() > Pdp11::DRIVES {
        return Err(Error::Setup(format!("there are only {} disk drives", Pdp11::DRIVES)));
    }
    let read = |path: &PathBuf| {
        emu_pdp11::read_disk_image(&files::read_binary(files, path)?.bytes).map_err(|error| Error::file(path, error))
    };
    paths.iter().map(read).collect()
}

fn with_disks(setup: &Setup, disks: Vec<DiskImage>) -> Result<Pdp11, Error> {
    let mut machine = setup.pdp11()?;
    machine.mount(disks);
    Ok(machine)
}

/// A PDP-11 that is about to run the bootstrap of its first disk, which messages call `name`.
pub fn boot_disk(setup: &Setup, disks: Vec<DiskImage>, name: &Path) -> Result<Box<dyn Machine>, Error> {
    let mut machine = with_disks(setup, disks)?;
    if !machine.boot() {
        return Err(Error::file(name, "block 0 holds no bootstrap; give a system disk first"));
    }
    setup.start.into_iter().for_each(|start| machine.set_register(Register::Pc, start.0));
    Ok(Box::new(machine))
}

/// A Nova that is about to read a self-loading tape. Unless switches are given, they pick the fast reader.
pub fn boot_tape(setup: &Setup, switches: Option<u16>, tape: &[u8]) -> Result<Box<dyn Machine>, Error> {
    let source = InputFile::bundled(Architecture::Nova, "load.sr");
    let loader = Inputs::new(source.as_slice(), BuildOptions::bundled(Architecture::Nova))?.link(Linking::BARE)?;
    let setup = Setup { switches: switches.unwrap_or(READER_SWITCHES), no_checks: true, ..setup.clone() };
    let mut machine = loader.load(&setup, Vec::new())?;
    machine.board_mut().reader.load(tape);
    Ok(machine)
}
