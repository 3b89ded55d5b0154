//! The command line of `emu grammar`.

use crate::Architecture;
use crate::cli::args::Drawing;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand, ValueEnum};
use emu_grammar::{Form, Method, Options};
use std::path::PathBuf;

#[derive(Subcommand)]
pub(in crate::cli) enum Command {
    /// Say which methods can make a table for a grammar, and explain each conflict
    Check(Check),
    /// Show how a method constructs its table, or write the table as assembly language
    Tables(Tables),
    /// Parse lines or files with a method's table, on this computer or on an emulated machine
    Parse(Parse),
    /// Measure the size and speed of each method's parser on both machines
    Compare(Compare),
    /// Draw a method's automaton, graph or table
    Draw(Draw),
}

/// Takes the name of one of `all`.
fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&each| name(each)))
        .map(move |given| all.iter().copied().find(|&each| name(each) == given).unwrap_or(all[0]))
}

fn method() -> impl TypedValueParser<Value = Method> {
    one_of(&Method::ALL, Method::name)
}

#[derive(Args)]
pub(in crate::cli) struct Input {
    /// A grammar. A name that is not in this folder may be that of a bundled grammar
    pub(super) grammar: PathBuf,
    /// The notation that it is written in [default: guessed from its text]
    #[arg(long, value_parser = one_of(&Form::ALL, Form::name))]
    pub(super) form: Option<Form>,
    /// For slr, the most symbols that a state may look ahead
    #[arg(long, value_name = "K", default_value_t = Options::default().most_look_ahead as u8, value_parser = clap::value_parser!(u8).range(1..=100))]
    max_k: u8,
    /// For precedence, do not rewrite the grammar to remove violations
    #[arg(long)]
    no_repair: bool,
    /// For graph, leave out the terminal reduction, which the paper does not have
    #[arg(long)]
    no_terminal_reduction: bool,
}

impl Input {
    pub(super) fn options(&self) -> Options {
        Options {
            most_look_ahead: self.max_k.into(),
            repairs: !self.no_repair,
            reduces_terminals: !self.no_terminal_reduction,
        }
    }
}

#[derive(Args)]
pub(in crate::cli) struct Check {
    /// Try only this method, and fail if it does not fit
    #[arg(long, value_parser = method())]
    pub(super) method: Option<Method>,
    /// Also list which nonterminals are nullable, and their FIRST and FOLLOW sets
    #[arg(long)]
    pub(super) sets: bool,
    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) input: Input,
}

#[derive(Args)]
pub(in crate::cli) struct Tables {
    /// The method to use
    #[arg(long, default_value = "slr", value_parser = method())]
    pub(super) method: Method,
    /// Write assembly language for this machine [default: by the ending of OUT, .mac or .sr]
    #[arg(long = "for", value_name = "MACHINE", value_parser = one_of(&Architecture::ALL, |each| each.facts().name))]
    pub(super) machine: Option<Architecture>,
    /// Write it here, instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    /// When writing assembly language, add a main program that asks for lines
    #[arg(long)]
    pub(super) main: bool,
    /// When writing assembly language, the label to give the table
    #[arg(long, value_name = "SYMBOL", default_value = "START")]
    pub(super) label: String,
    /// For slr, also list the sets of K symbols that can follow each nonterminal
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u8).range(1..=16), conflicts_with = "machine")]
    pub(super) look_ahead: Option<u8>,
    #[command(flatten)]
    pub(super) input: Input,
}

const PLACES: [Option<Architecture>; 3] = [None, Some(Architecture::Pdp11), Some(Architecture::Nova)];

#[derive(Args)]
pub(in crate::cli) struct Parse {
    /// The method to use
    #[arg(long, default_value = "slr", value_parser = method())]
    pub(super) method: Method,
    /// Where to run the parser; the host is this computer
    #[arg(long, value_name = "WHERE", default_value = "host", value_parser = one_of(&PLACES, |each| each.map_or("host", |each| each.facts().name)))]
    pub(super) on: std::option::Option<Architecture>,
    /// A line to parse; without this, lines come from standard input
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub(super) text: Vec<String>,
    /// A file to parse as one sentence, however many lines it has; `-` is standard input
    #[arg(long, value_name = "INPUT")]
    pub(super) file: Vec<PathBuf>,
    /// Show the stack, the input and the action at each step
    #[arg(long)]
    pub(super) trace: bool,
    /// Show the tree as well as the reductions
    #[arg(long)]
    pub(super) tree: bool,
    /// Draw the tree of each accepted text in this file, as SVG, or as DOT if its name ends in .dot
    #[arg(short, long, value_name = "TREE.svg")]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) drawing: Drawing,
    /// Print each result as one line of JSON
    #[arg(long)]
    pub(super) json: bool,
    /// The machine's model, as for `run`
    #[arg(long)]
    pub(super) model: Option<String>,
    /// The size of its memory, in units of 1024 words [default: all that the model takes]
    #[arg(long, value_name = "KWORDS")]
    pub(super) memory: Option<u16>,
    #[command(flatten)]
    pub(super) input: Input,
}

#[derive(Args)]
pub(in crate::cli) struct Compare {
    /// A line to parse; without this, lines come from standard input
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub(super) text: Vec<String>,
    /// A file to parse as one sentence, however many lines it has; `-` is standard input
    #[arg(long, value_name = "INPUT")]
    pub(super) file: Vec<PathBuf>,
    /// A model to use, as for `run`. Give this option once for each machine
    #[arg(long)]
    pub(super) model: Vec<String>,
    /// Print one JSON object for each method and machine
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Picture {
    Svg,
    Dot,
}

#[derive(Args)]
pub(in crate::cli) struct Draw {
    /// The method to use
    #[arg(long, default_value = "slr", value_parser = method())]
    pub(super) method: Method,
    /// How to draw it [default: by the ending of OUT, or else svg]
    #[arg(long, value_enum)]
    pub(super) format: Option<Picture>,
    #[command(flatten)]
    pub(super) drawing: Drawing,
    /// Write it here, instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) input: Input,
}
