//! The library's program, which is built from the host's files.

use crate::host_files::HostFiles;
use crate::{Address, Architecture, Diagnostics, Error};
use emu_engine::build::{self, BuildOptions, Inputs, Linking};
use std::fmt;
use std::path::{Path, PathBuf};

/// An assembled and linked program. It is cheap to clone.
#[derive(Clone)]
pub struct Program(pub(crate) build::Program);

impl Program {
    /// Assembles and links sources, and reads object files and tapes.
    ///
    /// There must be at least one file. A source with no `.END` is read as the beginning of the next.
    /// A name with no folder in it, which is not in the current folder in any letter case, is looked
    /// up among the bundled programs.
    ///
    /// PARSE is linked unless the sources define it or call for a generated table's driver, and an
    /// executive is linked if they call one. A file beside the first source with the name of such a
    /// library module, such as `parse.mac`, is used in place of the bundled one.
    pub fn build(architecture: Architecture, files: &[impl AsRef<Path>]) -> Result<Program, Error> {
        Program::builder(architecture).build(files)
    }

    /// For a build that needs what the command line's `-I`, `-m`, `-D` or `--long-names` gives.
    ///
    /// ```
    /// use emu::{Architecture, Program};
    ///
    /// let program = Program::builder(Architecture::Nova).define("DEBUG", 1).long_names(true).build(&["testp.sr"])?;
    /// assert!(program.warnings().is_empty());
    /// # Ok::<(), emu::Error>(())
    /// ```
    pub fn builder(architecture: Architecture) -> Builder {
        let (folders, macros, definitions) = Default::default();
        Builder { architecture, folders, macros, definitions, has_long_names: false, memory_kwords: None }
    }

    /// What the assembler and the linker warned of. It displays as the command line shows it.
    pub fn warnings(&self) -> &Diagnostics {
        &self.0.warnings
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

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The options for building a [`Program`]. [`Program::builder`] makes one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    architecture: Architecture,
    folders: Vec<PathBuf>,
    macros: Vec<PathBuf>,
    definitions: Vec<(String, u16)>,
    has_long_names: bool,
    memory_kwords: Option<u16>,
}

impl Builder {
    /// Also looks in this folder for included files and macro libraries.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Builder {
        self.folders.push(folder.into());
        self
    }

    /// Also looks in this library for the macros that `.MCALL` names.
    pub fn macros(mut self, library: impl Into<PathBuf>) -> Builder {
        self.macros.push(library.into());
        self
    }

    /// Defines a symbol before the first line of each source.
    pub fn define(mut self, name: impl Into<String>, value: u16) -> Builder {
        self.definitions.push((name.into(), value));
        self
    }

    /// Chooses whether all of a name counts, or only its first six characters (on the Nova, five).
    pub fn long_names(self, are_long: bool) -> Builder {
        Builder { has_long_names: are_long, ..self }
    }

    /// Links for a memory of this many times 1024 words. Only [`Program::tape`] needs this, since a
    /// [`Harness`](crate::Harness) fits the program to its own machine.
    pub fn memory_kwords(self, kwords: u16) -> Builder {
        Builder { memory_kwords: Some(kwords), ..self }
    }

    /// As [`Program::build`], with these options.
    pub fn build(&self, files: &[impl AsRef<Path>]) -> Result<Program, Error> {
        let options = BuildOptions::new(self.architecture, &HostFiles).with_folders(&self.folders);
        let options = options.with_macros(&self.macros)?.with_long_names(self.has_long_names);
        let options =
            self.definitions.iter().try_fold(options, |all, (name, value)| all.with_definition(name, *value))?;
        Inputs::find(files, options)?.link_movable(Linking::TO_PARSE.in_memory(self.memory_kwords)).map(Program)
    }
}
