//! The library's program, which is built from the host's files.

use crate::host_files::HostFiles;
use crate::{Address, Architecture, Error};
use emu_engine::build::{self, BuildOptions, Inputs, Linking};
use std::path::Path;

/// An assembled and linked program. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Program(pub(crate) build::Program);

impl Program {
    /// Assembles and links sources, and reads object files and tapes.
    ///
    /// A source with no `.END` is read as the beginning of the next. A bare name that is not in
    /// the current folder is looked up among the bundled programs. PARSE is linked from a
    /// `parse.mac` or `parse.sr` beside the first source, or else from the bundled one, unless the
    /// sources define it or call for a generated table's driver; the executive is linked if they call it.
    pub fn build(architecture: Architecture, files: &[impl AsRef<Path>]) -> Result<Program, Error> {
        Inputs::find(files, BuildOptions::new(architecture, &HostFiles))?.link(Linking::TO_PARSE).map(Program)
    }

    /// The value of a symbol: the global one, or else that of the first module that has it.
    pub fn symbol(&self, name: &str) -> Option<Address> {
        self.0.symbol(name)
    }

    /// The program as an absolute paper tape, which SIMH or a real machine can load.
    pub fn tape(&self) -> Vec<u8> {
        self.0.tape()
    }
}
