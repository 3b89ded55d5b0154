//! What a build needs to know besides its files.

use super::search::read_source;
use crate::files::{FileSystem, MemoryFiles};
use crate::{Architecture, Error};
use emu_assembler::{Module, Settings, Source};
use std::path::{Path, PathBuf};

/// The machine to build for, and where sources find other files.
#[derive(Clone)]
pub struct BuildOptions<'a> {
    pub(crate) architecture: Architecture,
    pub(crate) files: &'a dyn FileSystem,
    /// A source may read what is under its own folder, or under one of these.
    pub(super) folders: Vec<PathBuf>,
    /// The macro libraries that the user names.
    pub(super) macros: Vec<Source>,
    pub(super) settings: Settings,
}

/// How one of the first lines of a generated table begins. The names in such a table have been cut short.
const GENERATED: &str = "; Made by emu grammar tables";

impl<'a> BuildOptions<'a> {
    /// Builds for a machine from these files.
    pub fn new(architecture: Architecture, files: &'a dyn FileSystem) -> BuildOptions<'a> {
        BuildOptions { architecture, files, folders: Vec::new(), macros: Vec::new(), settings: Settings::default() }
    }

    /// For `emu`'s own sources, which use nothing of the user's.
    pub(crate) fn bundled(architecture: Architecture) -> BuildOptions<'static> {
        BuildOptions::new(architecture, MemoryFiles::NONE)
    }

    /// Also looks in these folders for included files and macro libraries.
    pub fn with_folders(mut self, folders: &[PathBuf]) -> Self {
        self.folders.extend_from_slice(folders);
        self
    }

    /// Also looks in these libraries for the macros that `.MCALL` names.
    pub fn with_macros(mut self, libraries: &[impl AsRef<Path>]) -> Result<Self, Error> {
        for path in libraries {
            self.macros.push(read_source(self.files, path.as_ref())?);
        }
        Ok(self)
    }

    /// Chooses whether all of a name counts, or only its first six characters (on the Nova, five).
    pub fn with_long_names(mut self, are_long: bool) -> Self {
        self.settings.set_long_names(are_long);
        self
    }

    /// Defines a symbol before the first line of each of the user's modules. A later definition of the same name
    /// replaces an earlier one.
    pub fn with_definition(mut self, name: &str, value: u16) -> Result<Self, Error> {
        match self.settings.define(self.architecture.facts().dialect, name, value) {
            Ok(()) => Ok(self),
            Err(why) => Err(Error::Setup(format!("cannot define `{}`: {why}", name.escape_debug()))),
        }
    }

    /// Assembles sources as far as the first `.END`.
    pub(super) fn assemble(&self, sources: &[Source]) -> Module {
        let module = emu_assembler::assemble(self.architecture.facts().dialect, sources, self);
        let is_generated = |source: &Source| source.lines().take(5).any(|line| line.starts_with(GENERATED));
        if sources.iter().take(module.sources_used()).any(is_generated) { module.with_cut_names() } else { module }
    }
}
