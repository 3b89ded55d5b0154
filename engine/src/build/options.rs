//! What a build needs to know besides its files.

use super::search::read_source;
use crate::files::{FileSystem, MemoryFiles};
use crate::{Architecture, Error};
use emu_assembler::{Module, Source};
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
}

impl<'a> BuildOptions<'a> {
    /// Builds for a machine from these files.
    pub fn new(architecture: Architecture, files: &'a dyn FileSystem) -> BuildOptions<'a> {
        BuildOptions { architecture, files, folders: Vec::new(), macros: Vec::new() }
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

    /// Assembles sources as far as the first `.END`.
    pub(super) fn assemble(&self, sources: &[Source]) -> Module {
        emu_assembler::assemble(self.architecture.facts().dialect, sources, self)
    }
}
