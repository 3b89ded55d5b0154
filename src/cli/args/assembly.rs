//! The arguments of every command that assembles source.

use crate::Architecture;
use crate::cli::files::HOST;
use clap::Args;
use emu_engine::build::BuildOptions;
use std::path::PathBuf;

#[derive(Args)]
pub(in crate::cli) struct AssemblyOptions {
    /// Also look in this folder for the files that a source asks for
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub(in crate::cli) folders: Vec<PathBuf>,
}

impl AssemblyOptions {
    pub(in crate::cli) fn options(&self, architecture: Architecture) -> BuildOptions<'static> {
        BuildOptions::new(architecture, &HOST).with_folders(&self.folders)
    }
}

#[derive(Args)]
pub(in crate::cli) struct InputFiles {
    #[arg(required = true, value_name = "FILE")]
    pub(in crate::cli) files: Vec<PathBuf>,
    #[arg(short = 'm', long, value_name = "LIBRARY")]
    pub(in crate::cli) macros: Vec<PathBuf>,
    #[command(flatten)]
    pub(in crate::cli) assembly: AssemblyOptions,
}
