//! The arguments of `emu M test`.

use super::{AssemblyOptions, Hardware};
use crate::Error;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub(in crate::cli) struct Test {
    /// Test scripts. A name that is not in this folder may be that of a bundled script
    #[arg(required_unless_present = "program", value_name = "SCRIPT")]
    scripts: Vec<PathBuf>,
    /// Mark each of these files or folders by itself, in place of the program that a script names
    #[arg(long, value_name = "FILE", num_args = 1..)]
    program: Vec<PathBuf>,
    /// Print one line of JSON for each program and script
    #[arg(long)]
    pub(in crate::cli) json: bool,
    /// Also write the results to this file as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) junit: Option<PathBuf>,
    /// Give up on a case after this many instructions [default: 50 million, and more for a long line]
    #[arg(long, value_name = "N")]
    pub(in crate::cli) max_instructions: Option<u64>,
    /// List the transitions that the scripts never took
    #[arg(long, conflicts_with = "json")]
    pub(in crate::cli) coverage: bool,
    #[command(flatten)]
    pub(in crate::cli) assembly: AssemblyOptions,
    #[command(flatten)]
    pub(in crate::cli) hardware: Hardware,
}

impl Test {
    /// `--program` takes every name after it, so a script that was given last is found there.
    pub(in crate::cli) fn scripts_and_hand_ins(&self) -> Result<(Vec<PathBuf>, Vec<PathBuf>), Error> {
        let is_script = |path: &PathBuf| self.scripts.is_empty() && emu_engine::files::has_ending(path, &["test"]);
        let (mut scripts, hand_ins): (Vec<_>, Vec<_>) = self.program.iter().cloned().partition(is_script);
        scripts.extend_from_slice(&self.scripts);
        match scripts.is_empty() || hand_ins.is_empty() != self.program.is_empty() {
            true => Err(Error::Setup("give a script, and then --program with the hand-ins".into())),
            false => Ok((scripts, hand_ins)),
        }
    }
}
