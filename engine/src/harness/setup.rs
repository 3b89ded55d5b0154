//! Choosing a machine and its fittings.

use crate::{Architecture, Error};
use emu_machine::{Address, Machine, SetupError};
use emu_nova::Nova;
use emu_pdp11::Pdp11;

/// The machine to run a program on. The default is the usual model with all its memory.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Setup {
    /// As for `--model`: `11/10`, `11/20`, `11/34` or `11/40`; `nova`, `800`, `1200`, `2` or `3`.
    pub model: Option<String>,
    /// The size of memory, in units of 1024 words.
    pub memory_kwords: Option<u16>,
    /// Where to start, instead of where the program says.
    pub start: Option<Address>,
    /// The console switches.
    pub switches: u16,
    /// The speed of the teletype's line, if it is not 9600 baud.
    pub baud: Option<u32>,
    /// The frequency of the mains, if it is not 60 Hz on the PDP-11 and 50 on the Nova.
    pub hertz: Option<u16>,
    /// As for `--without`: options that are not fitted.
    pub without: Vec<String>,
    /// As for `--no-checks`: a wild jump, or an action that breaks PARSE's convention, is not reported.
    pub no_checks: bool,
}

impl From<SetupError> for Error {
    fn from(error: SetupError) -> Error {
        Error::Setup(error.to_string())
    }
}

/// A machine, switched on and empty.
pub fn new_machine(architecture: Architecture, setup: &Setup) -> Result<Box<dyn Machine>, Error> {
    Ok(match architecture {
        Architecture::Pdp11 => Box::new(setup.pdp11()?),
        Architecture::Nova => Box::new(setup.nova()?),
    })
}

impl Setup {
    pub(super) fn pdp11(&self) -> Result<Pdp11, Error> {
        let mut machine =
            Pdp11::new(self.model.as_deref().map(str::parse).transpose()?.unwrap_or_default(), self.memory_kwords)?;
        self.without.iter().try_for_each(|option| machine.remove(option))?;
        self.adjusted(machine)
    }

    fn nova(&self) -> Result<Nova, Error> {
        let mut machine =
            Nova::new(self.model.as_deref().map(str::parse).transpose()?.unwrap_or_default(), self.memory_kwords)?;
        self.without.iter().try_for_each(|option| machine.remove(option))?;
        self.adjusted(machine)
    }

    fn adjusted<M: Machine>(&self, mut machine: M) -> Result<M, Error> {
        if self.baud == Some(0) || self.hertz == Some(0) {
            return Err(Error::Setup("the baud rate and the frequency of the mains must be more than 0".into()));
        }
        machine.set_switches(self.switches);
        let board = machine.board_mut();
        board.hertz = self.hertz.unwrap_or(board.hertz);
        self.baud.into_iter().for_each(|baud| board.teletype.set_baud(baud));
        Ok(machine)
    }
}
