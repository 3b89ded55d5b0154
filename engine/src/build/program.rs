//! A linked program.

use super::autolink::{DRIVERS, resident_top};
use crate::{Architecture, Error};
use emu_assembler::{Diagnostics, Module, link};
use emu_machine::{Address, Image, Register, Symbols};
use std::fmt;
use std::sync::Arc;

/// An assembled and linked program. It is cheap to clone.
#[derive(Clone)]
pub struct Program {
    /// The machine that it is for.
    pub architecture: Architecture,
    pub(crate) image: Arc<Image>,
    /// Its names and lines of source.
    pub symbols: Arc<Symbols>,
    pub(crate) default_start: Option<Address>,
    /// Where its own code begins, after any executive has started.
    pub(crate) main: Option<Address>,
    /// Some of it came with no source.
    pub(crate) has_tapes: bool,
    /// The first address after it.
    pub(crate) end: u32,
    /// Where the PDP-11's stack has room.
    pub(crate) stack: Address,
    /// It uses a stack and never says where.
    pub(crate) lacks_stack: bool,
    /// The modules that were added to it.
    pub linked: Vec<String>,
    /// What the assembler and the linker warned of.
    pub warnings: Diagnostics,
    /// Its modules, if its executive lies at the top of memory and may have to be moved.
    pub(super) movable: Option<Arc<[Module]>>,
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("architecture", &self.architecture)
            .field("start", &self.default_start)
            .field("symbols", &self.symbols.names.len())
            .field("linked", &self.linked)
            .finish_non_exhaustive()
    }
}

impl Program {
    /// The value of a symbol: the global one, or else that of the first module that has it.
    pub fn symbol(&self, name: &str) -> Option<Address> {
        let dialect = self.architecture.facts().dialect;
        // A program that kept any long name was built with all of a name counting.
        let has_long_names = || self.symbols.names.iter().any(|symbol| dialect.symbol(&symbol.name) != symbol.name);
        let (whole, short) = (name.to_ascii_uppercase(), dialect.symbol(name));
        let by_beginning = || self.symbols.value(&short).filter(|_| !has_long_names());
        self.symbols.value(&whole).or_else(by_beginning).map(Address)
    }

    /// The same program, with any executive that can be moved at the top of a memory of this size.
    pub fn for_memory(&self, memory_kwords: Option<u16>) -> Result<Program, Error> {
        let Some(modules) = self.movable.as_ref().filter(|_| memory_kwords.is_some()) else { return Ok(self.clone()) };
        let moved = |module: &Module| match module.is_resident() {
            true => module.clone().into_resident(resident_top(memory_kwords)),
            false => module.clone(),
        };
        let whole = link(self.architecture.facts().dialect, &Vec::from_iter(modules.iter().map(moved)))?;
        Ok(Program {
            default_start: whole.image.start.or(whole.default_start),
            end: whole.end,
            stack: whole.stack,
            image: whole.image.into(),
            symbols: whole.symbols.into(),
            ..self.clone()
        })
    }

    /// Whether its files set registers or switches, which a tape or a `.sav` has no place for. The
    /// status word does not count, since every SIMH script sets that.
    pub fn sets_registers(&self) -> bool {
        let presets = &self.image.presets;
        presets.switches.is_some() || presets.registers.iter().any(|(register, _)| *register != Register::Status)
    }

    /// The program as an absolute paper tape, which SIMH or a real machine can load.
    pub fn tape(&self) -> Vec<u8> {
        (self.architecture.facts().punch_tape)(&self.image)
    }

    /// The same as [`symbol`](Program::symbol), with an error if there is none.
    pub fn require(&self, name: &str) -> Result<Address, Error> {
        let why = if self.symbols.names.is_empty() { " (a tape has no symbols; give the source)" } else { "" };
        self.symbol(name).ok_or_else(|| Error::Unsuitable(format!("the program has no symbol `{name}`{why}")))
    }

    /// An address, with its nearest label if it has one.
    pub fn place(&self, address: Address) -> String {
        self.symbols.label(address).map_or_else(|| address.to_string(), |label| format!("{address} ({label})"))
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

    /// Stands for a program that the guest brings in for itself.
    pub fn absent(architecture: Architecture) -> Program {
        Program {
            architecture,
            image: Arc::default(),
            symbols: Arc::default(),
            default_start: None,
            main: None,
            has_tapes: false,
            end: 0,
            stack: Address(0),
            lacks_stack: false,
            linked: Vec::new(),
            warnings: Diagnostics::default(),
            movable: None,
        }
    }
}
