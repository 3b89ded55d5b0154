//! The commands and their arguments.

mod assembly;
mod drawing;
mod help;
mod machine;
mod test;

pub(super) use assembly::{AssemblyOptions, InputFiles};
pub(super) use drawing::Drawing;
pub(super) use machine::*;
pub(super) use test::Test;

use super::files::HOST;
use super::messages::MessageFormat;
use super::{grammar, translators};
use crate::{Architecture, Error};
use clap::{Arg, ArgAction, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use emu_engine::text::escapes;
use std::path::{Path, PathBuf};

const FORCE: &str = "force";

/// Runs 1970s table-driven parsers on the machines they were written for.
#[derive(Parser)]
#[command(name = "emu", version, after_help = "Try `emu pdp11 run testp.mac`, and type UFD DK1:[200,200]")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How errors and warnings are written. An editor can read `short` and `json`
    #[arg(long, global = true, value_name = "FORMAT", value_enum, default_value_t, display_order = 900)]
    message_format: MessageFormat,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Assemble, run and debug programs for DEC's PDP-11
    #[command(subcommand)]
    Pdp11(MachineCommand),
    /// Assemble, run and debug programs for Data General's Nova
    #[command(subcommand)]
    Nova(MachineCommand),
    /// Make parsing tables from a grammar by five methods, and run them
    #[command(subcommand)]
    Grammar(grammar::Command),
    /// Check and run translators written in the reduction language of Multics (Dixon 1974)
    #[command(subcommand)]
    Reductions(translators::reductions::Command),
    /// Translate text with SIMPLE, a translator-writing system (George 1971)
    #[command(subcommand)]
    Simple(translators::simple::Command),
    /// Scan typed commands with a table made from their description (George 1971)
    #[command(subcommand)]
    Commands(translators::commands::Command),
    /// Recover Brimble's 1977 programs from the text of his report
    Restore(Restore),
    /// List the bundled programs, grammars and course files, or copy them out
    Examples {
        /// The folder to copy them to; without it, they are only listed
        dir: Option<PathBuf>,
    },
    /// Print a script that lets a shell complete emu's commands with Tab
    Completions {
        /// Which shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct Restore {
    /// The scanned text of the report, WRE-TR-1842(A), DTIC accession AD-A048 023
    pub(super) report: PathBuf,
    /// The folder to write testp.mac, parse.mac and testp.sr in
    #[arg(short, long, value_name = "DIR")]
    pub(super) output: PathBuf,
}

/// All the commands, with each machine's help made its own.
pub(super) fn command() -> clap::Command {
    Architecture::ALL.into_iter().fold(with_force(Cli::command()), |all, architecture| {
        all.mut_subcommand(architecture.facts().name, |machine| help::for_machine(machine, architecture))
    })
}

/// Gives `--force` to each command that can write a file.
fn with_force(command: clap::Command) -> clap::Command {
    let writes = command
        .get_arguments()
        .any(|argument| ["output", "state", "junit", "dir"].contains(&argument.get_id().as_str()));
    let force = Arg::new(FORCE).long(FORCE).action(ArgAction::SetTrue);
    match writes {
        true => {
            command.arg(force.help("Replace a file even if it is an input, is read-only, or is someone's own work"))
        }
        false => command.mut_subcommands(with_force),
    }
}

/// The command that the process was started with. `--help` and `--version` come back as errors.
pub(super) fn parse() -> Result<Command, clap::Error> {
    let matches = command().try_get_matches()?;
    let mut levels = std::iter::successors(Some(&matches), |level| Some(level.subcommand()?.1));
    if levels.any(|level| matches!(level.try_get_one(FORCE), Ok(Some(true)))) {
        HOST.force();
    }
    let cli = Cli::from_arg_matches(&matches)?;
    cli.message_format.choose();
    Ok(cli.command)
}

/// The format that an output's ending asks for.
pub(super) fn by_ending<F: ValueEnum>(output: Option<&Path>, usual: F) -> Result<F, Error> {
    let Some(ending) = output.and_then(Path::extension).map(|ending| ending.to_string_lossy().to_lowercase()) else {
        return Ok(usual);
    };
    let name = match &*ending {
        "txt" => "text",
        "gv" => "dot",
        other => other,
    };
    F::from_str(name, true).map_err(|_| {
        let names = F::value_variants().iter().filter_map(F::to_possible_value);
        let endings: Vec<_> = names.map(|each| format!(".{}", each.get_name().replace("text", "txt"))).collect();
        Error::Setup(format!("cannot write .{ending}; end OUT in {}, or give --format", escapes::either(&endings)))
    })
}
