//! The command line.

use super::{grammar, translators};
use crate::{Error, Setup, escapes};
use clap::{Args, Parser, Subcommand, ValueEnum};
use emu_machine::Address;
use std::path::{Path, PathBuf};

/// Runs 1970s table-driven parsers on the machines they were written for.
#[derive(Parser)]
#[command(name = "emu", version, after_help = "Try `emu pdp11 run testp.mac`, and type UFD DK1:[200,200]")]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Work with DEC's PDP-11 and MACRO-11
    #[command(subcommand)]
    Pdp11(MachineCommand),
    /// Work with Data General's Nova and its assembler
    #[command(subcommand)]
    Nova(MachineCommand),
    /// Make parsing tables from a grammar by four methods, and run them
    #[command(subcommand)]
    Grammar(grammar::Command),
    /// Check and run translators in Dixon's reduction language
    #[command(subcommand)]
    Reductions(translators::reductions::Command),
    /// Translate text with George's SIMPLE
    #[command(subcommand)]
    Simple(translators::simple::Command),
    /// Make and use the tables of George's command meta system
    #[command(subcommand)]
    Commands(translators::commands::Command),
    /// Recover Brimble's 1977 programs from the text of his report
    Restore(Restore),
    /// List the bundled programs, grammars and course files, or copy them out
    Examples {
        /// The folder to copy them to
        dir: Option<PathBuf>,
    },
    /// Print a completion script for a shell
    Completions {
        /// Which shell
        shell: clap_complete::Shell,
    },
}

#[derive(Subcommand)]
pub(super) enum MachineCommand {
    /// Assemble, link, load and run, with the terminal as the teletype
    Run(Run),
    /// Start a PDP-11 from an RK05 disk, or a Nova from a self-loading tape
    Boot(Boot),
    /// Step through a program, forwards and back, at a prompt or on the full screen
    Debug(Debug),
    /// Feed lines to a program, and report each return from PARSE
    Parse(Parse),
    /// Read a program's table out of memory; show it, draw it, and warn of its mistakes
    Table(Table),
    /// Replay test scripts
    Test(Test),
    /// Assemble to an absolute tape; or, for the PDP-11, to an object file or an RT-11 program
    Asm(Asm),
    /// Turn a tape or another program back into source
    Disasm(Disasm),
    /// Reassemble a printed listing and compare it with its own octal column
    Listing(Listing),
}

#[derive(Args)]
pub(super) struct Includes {
    /// Also look here for included files and macro libraries
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub(super) folders: Vec<PathBuf>,
}

#[derive(Args)]
pub(super) struct Inputs {
    /// Sources, object files or tapes; a bare name may be a bundled program
    #[arg(required = true, value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// On the PDP-11, also look in this library for the macros that .MCALL names
    #[arg(short = 'm', long, value_name = "LIBRARY")]
    pub(super) macros: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) includes: Includes,
}

#[derive(Args)]
pub(super) struct Hardware {
    /// 11/05, 11/10, 11/20, 11/34 (the default) or 11/40; nova, 800, 1200 (the default), 2 or 3
    #[arg(long)]
    model: Option<String>,
    /// The size of memory, in K words [default: all that the model takes]
    #[arg(long, value_name = "KWORDS")]
    memory: Option<u16>,
    /// Start at this octal address
    #[arg(long, value_name = "ADDR", value_parser = octal)]
    start: Option<u16>,
    /// The console switches, in octal [default: 0]
    #[arg(long, value_name = "WORD", value_parser = octal)]
    pub(super) switches: Option<u16>,
    /// The speed of the teletype's line [default: 9600]
    #[arg(long, value_parser = clap::value_parser!(u32).range(50..=1_000_000))]
    baud: Option<u32>,
    /// The frequency of the mains, for the clock [default: 60 on the PDP-11, 50 on the Nova]
    #[arg(long, value_parser = clap::value_parser!(u16).range(50..=60))]
    hertz: Option<u16>,
    /// Leave out an option: clock; on the 11/40, eis or mmu; on the Nova, mdv
    #[arg(long, value_name = "OPTION", value_delimiter = ',')]
    without: Vec<String>,
}

impl Hardware {
    pub(super) fn setup(&self) -> Setup {
        Setup {
            model: self.model.clone(),
            memory_kwords: self.memory,
            start: self.start.map(Address),
            switches: self.switches.unwrap_or(0),
            baud: self.baud,
            hertz: self.hertz,
            without: self.without.clone(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Speed {
    /// As fast as the real machine
    Real,
    /// As fast as possible
    Max,
}

/// Text with its escapes already read.
#[derive(Clone)]
pub(super) struct Bytes(pub(super) Vec<u8>);

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// An RK05 image for the PDP-11's next drive
    #[arg(long = "disk", value_name = "IMAGE")]
    pub(super) disks: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) session: Session,
}

#[derive(Args)]
pub(super) struct Debug {
    /// Show the source, registers, text and table on the full screen
    #[arg(long)]
    pub(super) tui: bool,
    /// A line to type at the program; a table with no main program is given it directly
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub(super) text: Vec<String>,
    /// Call PARSE directly, on --text, with this first state
    #[arg(long, value_name = "SYMBOL", requires = "text")]
    pub(super) table: Option<String>,
    #[command(flatten)]
    pub(super) run: Run,
}

#[derive(Args)]
pub(super) struct Boot {
    /// The PDP-11's disks, from drive 0 on; or the Nova's tape
    #[arg(required = true, value_name = "IMAGE")]
    pub(super) media: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) session: Session,
}

#[derive(Args)]
pub(super) struct Session {
    #[command(flatten)]
    pub(super) hardware: Hardware,
    /// Type this file instead of standard input
    #[arg(long, value_name = "FILE")]
    pub(super) input: Option<PathBuf>,
    /// Stop with status 0 once this has been printed (C escapes)
    #[arg(long, value_name = "TEXT", value_parser = some_bytes, allow_hyphen_values = true)]
    pub(super) until: Option<Bytes>,
    /// Stop with status 3 after this many instructions
    #[arg(long, value_name = "N")]
    pub(super) max_instructions: Option<u64>,
    /// How fast to run
    #[arg(long, value_enum, default_value = "max")]
    pub(super) speed: Speed,
    /// Report instructions and time at the end
    #[arg(long)]
    pub(super) stats: bool,
    /// Write the registers, the counts and the reason for stopping, as JSON, however the run ends
    #[arg(long, value_name = "FILE")]
    pub(super) state: Option<PathBuf>,
    /// Put this tape in the paper-tape reader
    #[arg(long, value_name = "FILE")]
    pub(super) reader: Option<PathBuf>,
    /// Keep what is punched in this file
    #[arg(long, value_name = "FILE")]
    pub(super) punch: Option<PathBuf>,
    /// Keep what the line printer prints in this file
    #[arg(long, value_name = "FILE")]
    pub(super) printer: Option<PathBuf>,
    /// Let the guest's writes change the disk images
    #[arg(long)]
    pub(super) write: bool,
}

#[derive(Args)]
pub(super) struct Parse {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// A line to parse; without this, lines come from standard input
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub(super) text: Vec<String>,
    /// The label of the first state [default: the program's own choice; with --direct, START]
    #[arg(long, value_name = "SYMBOL")]
    pub(super) table: Option<String>,
    /// Call PARSE in a fresh machine for each line, reading C escapes and adding no terminator
    #[arg(long)]
    pub(super) direct: bool,
    /// With --direct, put the text at this octal address [default: above the program]
    #[arg(long, value_name = "ADDR", value_parser = octal, requires = "direct")]
    pub(super) buffer: Option<u16>,
    /// Show each transition that PARSE tries
    #[arg(long)]
    pub(super) trace: bool,
    /// Print one JSON object a line
    #[arg(long)]
    pub(super) json: bool,
    /// Give up on a line after this many instructions [default: 50 million, and more for a long line]
    #[arg(long, value_name = "N")]
    pub(super) max_instructions: Option<u64>,
    #[command(flatten)]
    pub(super) hardware: Hardware,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Svg,
    Dot,
}

#[derive(Args)]
pub(super) struct Table {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// The label of the first state [default: the program's own choice, or START]
    #[arg(long, value_name = "SYMBOL")]
    pub(super) table: Option<String>,
    /// Mark the path that PARSE takes on this line
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub(super) text: Option<String>,
    /// How to show it [default: by the ending of OUT, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Write it here, instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) hardware: Hardware,
}

impl Table {
    pub(super) fn format(&self) -> Result<Format, Error> {
        self.format
            .or(self.json.then_some(Format::Json))
            .map_or_else(|| by_ending(self.output.as_deref(), Format::Text), Ok)
    }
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

#[derive(Args)]
pub(super) struct Test {
    /// Test scripts; a bare name may be a bundled one
    #[arg(required = true, value_name = "SCRIPT")]
    pub(super) scripts: Vec<PathBuf>,
    /// List the transitions that the scripts never took
    #[arg(long)]
    pub(super) coverage: bool,
    #[command(flatten)]
    pub(super) includes: Includes,
    #[command(flatten)]
    pub(super) hardware: Hardware,
}

#[derive(Args)]
pub(super) struct Asm {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// What to write: .lda, .obj or .sav for the PDP-11, .ab for the Nova [default: named after the first source]
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    /// Also write a listing
    #[arg(short, long, value_name = "LISTING")]
    pub(super) listing: Option<PathBuf>,
    /// Also write a link map
    #[arg(long, value_name = "FILE")]
    pub(super) map: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Disasm {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// Write the source here, instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Listing {
    /// A listing, or a document with listings in it
    pub(super) file: PathBuf,
    /// Apply these corrections first; a bare name may be a bundled file
    #[arg(long, value_name = "FILE")]
    pub(super) errata: Option<PathBuf>,
    /// Write the recovered source here; a second listing's goes beside it, with -2 in its name
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) includes: Includes,
}

#[derive(Args)]
pub(super) struct Restore {
    /// The text of WRE-TR-1842(A), DTIC accession ADA048023
    pub(super) report: PathBuf,
    /// The folder for testp.mac, parse.mac and testp.sr
    #[arg(short, long, value_name = "DIR")]
    pub(super) output: PathBuf,
    /// Replace files that are there already
    #[arg(long)]
    pub(super) force: bool,
}

fn octal(text: &str) -> Result<u16, &'static str> {
    u16::from_str_radix(text, 8).map_err(|_| "expected an octal number from 0 to 177777")
}

fn some_bytes(text: &str) -> Result<Bytes, String> {
    if text.is_empty() { Err("the text is empty".into()) } else { escapes::unescape(text).map(Bytes) }
}
