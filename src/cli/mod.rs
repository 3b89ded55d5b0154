//! The `emu` command. It reads arguments, files, keys and signals, and shows what the engine returns.

mod args;
mod asm;
mod debug;
mod disasm;
mod examples;
mod explain;
mod files;
mod grammar;
mod lines;
mod listing;
mod messages;
mod new;
mod parse;
mod prompt;
mod restore;
mod run;
mod show;
mod signals;
mod streams;
mod table;
mod terminal;
mod test;
mod translators;

use crate::{Architecture, Error};
use anyhow::{Context, Result};
use args::{Command, InputFiles, MachineCommand};
use emu_engine::build::{Inputs, Linking, Program};
use emu_engine::files::TextFile;
use emu_grammar::{Faults, counted};
use files::{HOST, Kind, Output};
use messages::warn;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

/// How a command ends. A later one outranks an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done,
    BadInput,
    Usage,
    GuestFault,
    Signalled(u8),
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let done = match args::parse() {
        Ok(command) => obey(command),
        Err(error) if error.use_stderr() => error.exit(),
        Err(help) => streams::unless_closed(help.print()).context("standard output").map(|()| Status::Done),
    };
    let status = done.unwrap_or_else(|error| report(&error));
    ExitCode::from(match signals::ending().map_or(status, Status::Signalled) {
        Status::Done => 0,
        Status::BadInput => 1,
        Status::Usage => 2,
        Status::GuestFault => 3,
        Status::Signalled(signal) => 128 + signal,
    })
}

fn obey(command: Command) -> Result<Status> {
    match command {
        Command::Pdp11(command) => on_machine(Architecture::Pdp11, command),
        Command::Nova(command) => on_machine(Architecture::Nova, command),
        Command::Grammar(command) => grammar::grammar(&command),
        Command::Reductions(command) => translators::reductions::reductions(&command),
        Command::Simple(command) => translators::simple::simple(&command),
        Command::Commands(command) => translators::commands::commands(&command),
        Command::Restore(options) => restore::restore(&options),
        Command::Examples { dir } => examples::examples(dir.as_deref()),
        Command::Completions { shell } => completions(shell),
    }
}

fn on_machine(architecture: Architecture, command: MachineCommand) -> Result<Status> {
    match command {
        MachineCommand::Run(options) => run::run(architecture, &options),
        MachineCommand::Boot(options) => run::boot(architecture, &options),
        MachineCommand::Debug(options) => debug::debug(architecture, &options),
        MachineCommand::Parse(options) => parse::parse(architecture, &options),
        MachineCommand::Table(options) => table::table(architecture, &options),
        MachineCommand::Test(options) => test::test(architecture, &options),
        MachineCommand::New { name } => new::new(architecture, &name),
        MachineCommand::Listing(options) => listing::listing(architecture, &options),
        MachineCommand::Explain(options) => explain::explain(architecture, &options),
        MachineCommand::Asm(options) => asm::asm(architecture, &options),
        MachineCommand::Disasm(options) => disasm::disasm(architecture, &options),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::command(), "emu", &mut script);
    streams::print(&String::from_utf8_lossy(&script))?;
    Ok(Status::Done)
}

/// Shows an error, and says what it means for the exit status.
fn report(error: &anyhow::Error) -> Status {
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return Status::Done; // Whoever was reading has seen enough.
    }
    messages::error(error);
    match error.downcast_ref::<Error>() {
        Some(Error::Setup(_)) => Status::Usage,
        Some(Error::Guest(_)) => Status::GuestFault,
        _ => Status::BadInput,
    }
}

/// Writes a command's result to the file given, or else to standard output.
fn write_output(output: Option<&Path>, kind: Kind, text: &str) -> Result<()> {
    match output {
        Some(path) => Ok(HOST.write(&[Output::new(path, kind, text)])?),
        None => Ok(streams::print(text)?),
    }
}

/// Tells the user something that is not the guest's output.
fn say(message: &str) {
    to_stderr(&format!("emu: {}", emu_engine::text::printable_lines(message)));
}

fn to_stderr(text: &str) {
    messages::remark(text);
}

/// Unlike `eprintln!`, this does not panic if the terminal has gone.
fn write_stderr(text: &str) {
    let _ = streams::Stderr.write_all(format!("{text}\n").as_bytes());
}

fn wants_colour() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    io::stderr().is_terminal() && !is_dumb && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

fn assemble(architecture: Architecture, inputs: &InputFiles) -> Result<Inputs<'static>, Error> {
    Inputs::find(&inputs.files, inputs.assembly.options(architecture).with_macros(&inputs.macros)?)
}

/// What was read from a file, once any warnings about it have been shown.
fn checked<T>(file: &TextFile, read: Result<(T, Faults), Faults>) -> Result<T, Error> {
    let (value, warnings) = read.map_err(|faults| file.diagnostics(&faults))?;
    warn(&file.diagnostics(&warnings));
    Ok(value)
}

/// One line of JSON.
fn json(value: &impl serde::Serialize) -> Result<String> {
    Ok(serde_json::to_string(value)? + "\n")
}

/// Links, and tells the user of any warnings and of what was added.
fn link(inputs: &mut Inputs<'_>, linking: Linking) -> Result<Program, Error> {
    let program = inputs.link(linking)?;
    warn(&program.warnings);
    if !program.linked.is_empty() {
        say(&format!("linked {}", program.linked.join(", ")));
    }
    Ok(program)
}
