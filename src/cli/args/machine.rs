//! The commands that both machines have. Help that differs between the machines is in `help.rs`.

use super::{AssemblyOptions, InputFiles, Test, by_ending};
use crate::{Address, Error, Setup};
use clap::{Args, Subcommand, ValueEnum};
use emu_engine::text::escapes;
use std::path::PathBuf;

#[derive(Subcommand)]
pub(in crate::cli) enum MachineCommand {
    /// Assemble and run a program, with your terminal as its teletype
    Run(Run),
    Boot(Boot),
    /// Step through a program, forwards and back, at a prompt or on the full screen
    Debug(Debug),
    /// Type lines at a program, and report what PARSE makes of each
    Parse(Parse),
    /// Show or draw a program's table for PARSE, and warn of mistakes in it
    Table(Table),
    /// Run test scripts, which type lines at a program and check the results
    Test(Test),
    /// Make a folder with a small working command language and its test script, for you to change
    New {
        /// The folder to make. The files are named after it
        name: PathBuf,
    },
    Asm(Asm),
    /// Turn a tape or another program back into source
    Disasm(Disasm),
    /// Check a printed listing: assemble its source, and compare that with its octal words
    Listing(Listing),
    /// Say what an instruction, addressing mode, directive or table type does
    Explain(crate::cli::explain::Explain),
}

#[derive(Args)]
pub(in crate::cli) struct Hardware {
    #[arg(long)]
    model: Option<String>,
    /// The size of memory, in units of 1024 words [default: all that the model takes]
    #[arg(long, value_name = "KWORDS")]
    memory: Option<u16>,
    /// Start at this octal address, instead of where the program says
    #[arg(long, value_name = "ADDR", value_parser = octal)]
    start: Option<u16>,
    /// Set the switches on the front panel to this octal word [default: 0]
    #[arg(long, value_name = "WORD", value_parser = octal)]
    pub(in crate::cli) switches: Option<u16>,
    /// The speed of the teletype's line, in bits a second [default: 9600]
    #[arg(long, value_parser = clap::value_parser!(u32).range(50..=1_000_000))]
    baud: Option<u32>,
    #[arg(long, value_parser = clap::value_parser!(u16).range(50..=60))]
    hertz: Option<u16>,
    #[arg(long, value_name = "OPTION", value_delimiter = ',')]
    without: Vec<String>,
    /// Do not report a jump to where there is no code, or an action that breaks PARSE's convention
    #[arg(long)]
    no_checks: bool,
}

impl Hardware {
    pub(in crate::cli) fn setup(&self) -> Setup {
        let mut setup = Setup::default();
        setup.model.clone_from(&self.model);
        setup.memory_kwords = self.memory;
        setup.start = self.start.map(Address);
        setup.switches = self.switches.unwrap_or(0);
        setup.baud = self.baud;
        setup.hertz = self.hertz;
        setup.without.clone_from(&self.without);
        setup.no_checks = self.no_checks;
        setup
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(in crate::cli) enum Speed {
    /// As fast as the real machine
    Real,
    /// As fast as possible
    Max,
}

/// Text with its escapes already read.
#[derive(Clone)]
pub(in crate::cli) struct Bytes(pub(in crate::cli) Vec<u8>);

#[derive(Args)]
pub(in crate::cli) struct Run {
    #[command(flatten)]
    pub(in crate::cli) inputs: InputFiles,
    #[arg(long = "disk", value_name = "IMAGE")]
    pub(in crate::cli) disks: Vec<PathBuf>,
    #[command(flatten)]
    pub(in crate::cli) session: Session,
}

#[derive(Args)]
pub(in crate::cli) struct Debug {
    /// Show the source, registers, text and table on the full screen
    #[arg(long)]
    pub(in crate::cli) tui: bool,
    /// A line to type at the program. If there is only a table, PARSE is called on the line directly
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub(in crate::cli) text: Vec<String>,
    /// Call PARSE directly on the line that --text gives, beginning at the state with this label
    #[arg(long, value_name = "SYMBOL", requires = "text")]
    pub(in crate::cli) table: Option<String>,
    #[command(flatten)]
    pub(in crate::cli) run: Run,
}

#[derive(Args)]
pub(in crate::cli) struct Boot {
    #[arg(required = true, value_name = "IMAGE")]
    pub(in crate::cli) media: Vec<PathBuf>,
    #[command(flatten)]
    pub(in crate::cli) session: Session,
}

#[derive(Args)]
pub(in crate::cli) struct Session {
    #[command(flatten)]
    pub(in crate::cli) hardware: Hardware,
    /// Type the contents of this file, instead of reading standard input
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) input: Option<PathBuf>,
    /// Stop with status 0 once this text has been printed. It may have C escapes, such as \n
    #[arg(long, value_name = "TEXT", value_parser = some_bytes, allow_hyphen_values = true)]
    pub(in crate::cli) until: Option<Bytes>,
    /// Stop with status 3 after this many instructions
    #[arg(long, value_name = "N")]
    pub(in crate::cli) max_instructions: Option<u64>,
    /// How fast to run
    #[arg(long, value_enum, default_value = "max")]
    pub(in crate::cli) speed: Speed,
    /// At the end, report how many instructions were run and how long they took
    #[arg(long)]
    pub(in crate::cli) stats: bool,
    /// However the run ends, write the registers, the counts and the reason to this file as JSON
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) state: Option<PathBuf>,
    /// Put this tape in the paper-tape reader
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) reader: Option<PathBuf>,
    /// Keep the paper tape that is punched in this file
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) punch: Option<PathBuf>,
    /// Keep what the line printer prints in this file
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) printer: Option<PathBuf>,
    #[arg(long)]
    pub(in crate::cli) write: bool,
}

#[derive(Args)]
pub(in crate::cli) struct Parse {
    #[command(flatten)]
    pub(in crate::cli) inputs: InputFiles,
    /// A line to parse; without this, lines come from standard input
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub(in crate::cli) text: Vec<String>,
    /// The label of the first state [default: the program's own choice; with --direct, START]
    #[arg(long, value_name = "SYMBOL")]
    pub(in crate::cli) table: Option<String>,
    /// Call PARSE directly, in a fresh machine for each line. C escapes are read, and no return is added
    #[arg(long)]
    pub(in crate::cli) direct: bool,
    /// With --direct, put the text at this octal address [default: above the program]
    #[arg(long, value_name = "ADDR", value_parser = octal, requires = "direct")]
    pub(in crate::cli) buffer: Option<u16>,
    /// Show each transition that PARSE tries
    #[arg(long)]
    pub(in crate::cli) trace: bool,
    /// Print each result as one line of JSON
    #[arg(long)]
    pub(in crate::cli) json: bool,
    /// Give up on a line after this many instructions [default: 50 million, and more for a long line]
    #[arg(long, value_name = "N")]
    pub(in crate::cli) max_instructions: Option<u64>,
    #[command(flatten)]
    pub(in crate::cli) hardware: Hardware,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(in crate::cli) enum Format {
    Text,
    Json,
    Svg,
    Dot,
}

#[derive(Args)]
pub(in crate::cli) struct Table {
    #[command(flatten)]
    pub(in crate::cli) inputs: InputFiles,
    /// The label of the first state [default: the program's own choice, or START]
    #[arg(long, value_name = "SYMBOL")]
    pub(in crate::cli) table: Option<String>,
    /// Mark the path that PARSE takes on this line
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub(in crate::cli) text: Option<String>,
    /// How to show the table [default: by the ending of OUT, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    pub(in crate::cli) drawing: super::Drawing,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Write it here, instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    pub(in crate::cli) output: Option<PathBuf>,
    #[command(flatten)]
    pub(in crate::cli) hardware: Hardware,
}

impl Table {
    pub(in crate::cli) fn format(&self) -> Result<Format, Error> {
        self.format
            .or(self.json.then_some(Format::Json))
            .map_or_else(|| by_ending(self.output.as_deref(), Format::Text), Ok)
    }
}

#[derive(Args)]
pub(in crate::cli) struct Asm {
    #[command(flatten)]
    pub(in crate::cli) inputs: InputFiles,
    #[arg(short, long, value_name = "OUT")]
    pub(in crate::cli) output: Option<PathBuf>,
    /// Also write a listing, which shows each line of source beside its words
    #[arg(short, long, value_name = "LISTING")]
    pub(in crate::cli) listing: Option<PathBuf>,
    /// Also write a link map, which shows where each section and global name went
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) map: Option<PathBuf>,
}

#[derive(Args)]
pub(in crate::cli) struct Disasm {
    #[command(flatten)]
    pub(in crate::cli) inputs: InputFiles,
    /// Write the source here, instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    pub(in crate::cli) output: Option<PathBuf>,
}

#[derive(Args)]
pub(in crate::cli) struct Listing {
    /// A listing, or a document with listings in it
    pub(in crate::cli) file: PathBuf,
    /// First apply the corrections in this file, which may be a bundled one
    #[arg(long, value_name = "FILE")]
    pub(in crate::cli) errata: Option<PathBuf>,
    /// Write the recovered source here. The source of a second listing gets -2 in its name
    #[arg(short, long, value_name = "OUT")]
    pub(in crate::cli) output: Option<PathBuf>,
    #[command(flatten)]
    pub(in crate::cli) assembly: AssemblyOptions,
}

fn octal(text: &str) -> Result<u16, &'static str> {
    u16::from_str_radix(text, 8).map_err(|_| "expected an octal number from 0 to 177777")
}

fn some_bytes(text: &str) -> Result<Bytes, String> {
    if text.is_empty() { Err("the text is empty".into()) } else { escapes::unescape(text).map(Bytes) }
}
