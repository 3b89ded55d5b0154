//! A linked program, and the machine that it is loaded into.

use crate::library::{DRIVERS, Linking};
use crate::parts::Parts;
use crate::search::SearchPath;
use crate::{Architecture, Error, Setup};
use emu_assembler::Diagnostics;
use emu_machine::{Address, Image, Machine, Register, Symbols};
use std::path::Path;
use std::sync::Arc;

/// An assembled and linked program. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) architecture: Architecture,
    pub(crate) image: Arc<Image>,
    pub(crate) symbols: Arc<Symbols>,
    pub(crate) likely_start: Option<Address>,
    /// The first address after it.
    pub(crate) end: u32,
    /// Where the PDP-11's stack has room.
    pub(crate) stack: Address,
    /// It uses a stack and never says where.
    pub(crate) lacks_stack: bool,
    /// The modules that were added to it.
    pub(crate) linked: Vec<String>,
    pub(crate) warnings: Diagnostics,
}

impl Program {
    /// Assembles and links sources, and reads object files and tapes.
    ///
    /// A source with no `.END` is read as the beginning of the next. A bare name that is not in
    /// the current folder is looked up among the bundled programs. PARSE is linked from a
    /// `parse.mac` or `parse.sr` beside the first source, or else from the bundled one, unless the
    /// sources define it or call for a generated table's driver; the executive is linked if they call it.
    pub fn build(architecture: Architecture, files: &[impl AsRef<Path>]) -> Result<Program, Error> {
        Parts::find(files, SearchPath::new(architecture, &[]))?.link(Linking::TO_PARSE)
    }

    /// The value of a symbol: the global one, or else that of the first module that has it.
    pub fn symbol(&self, name: &str) -> Option<Address> {
        self.symbols.value(&self.architecture.facts().dialect.symbol(name)).map(Address)
    }

    /// The program as an absolute paper tape, which SIMH or a real machine can load.
    pub fn tape(&self) -> Vec<u8> {
        (self.architecture.facts().punch_tape)(&self.image)
    }

    pub(crate) fn require(&self, name: &str) -> Result<Address, Error> {
        let why = if self.symbols.names.is_empty() { " (a tape has no symbols; give the source)" } else { "" };
        self.symbol(name).ok_or_else(|| Error::Unsuitable(format!("the program has no symbol `{name}`{why}")))
    }

    /// Refuses to read a table as one of Brimble's when PARSE is another driver.
    pub(crate) fn require_finite_state(&self) -> Result<(), Error> {
        let parse = self.symbol("PARSE");
        match DRIVERS.iter().find(|(_, names)| parse.is_some() && self.symbol(names[0]) == parse) {
            Some((driver, _)) => Err(Error::Unsuitable(format!(
                "this program's PARSE is the {driver} driver, whose tables `emu grammar` shows"
            ))),
            None => Ok(()),
        }
    }

    /// Where a run begins.
    pub(crate) fn start(&self, setup: &Setup) -> Result<Address, Error> {
        let missing =
            || Error::Unsuitable("the program has no start address: name one on its .END, or give --start".into());
        setup.start.or(self.likely_start).ok_or_else(missing)
    }

    /// Stands for a program that the guest brings in for itself.
    pub(crate) fn absent(architecture: Architecture) -> Program {
        Program {
            architecture,
            image: Arc::default(),
            symbols: Arc::default(),
            likely_start: None,
            end: 0,
            stack: Address(0),
            lacks_stack: false,
            linked: Vec::new(),
            warnings: Diagnostics::default(),
        }
    }

    /// A machine with the program in it, ready to run if there is anywhere to start.
    pub(crate) fn load(&self, setup: &Setup) -> Result<Box<dyn Machine>, Error> {
        let mut machine = setup.machine(self.architecture)?;
        self.load_into(&mut *machine, setup).map(|()| machine)
    }

    pub(crate) fn load_into(&self, machine: &mut dyn Machine, setup: &Setup) -> Result<(), Error> {
        machine.load(&self.image).map_err(|error| Error::Unsuitable(format!("the program does not fit: {error}")))?;
        machine.set_register(Register::Pc, self.start(setup).unwrap_or_default().0);
        Ok(())
    }
}
