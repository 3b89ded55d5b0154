//! `emu simple`

use super::{FOLDER, description, input};
use crate::Error;
use crate::cli::files::{HOST, Kind};
use crate::cli::streams::print;
use crate::cli::{Status, checked, json, write_output};
use anyhow::Result;
use clap::Subcommand;
use emu_engine::files::TextFile;
use emu_engine::text::printable_lines;
use emu_translators::simple::{Language, Listing, Settings, Templates};
use std::path::{Path, PathBuf};

#[derive(Subcommand)]
pub(in crate::cli) enum Command {
    /// List a syntax's productions, symbols, tables, precedence matrix and violations
    Check {
        /// The file of productions, which may begin with settings. It may be a bundled file
        syntax: PathBuf,
        /// A file of templates, to check against the syntax
        semantics: Option<PathBuf>,
        /// First read settings, such as QUOTES and TERMINAL, from this file
        #[arg(long, value_name = "FILE")]
        settings: Option<PathBuf>,
        /// Print the listing as one line of JSON
        #[arg(long)]
        json: bool,
    },
    /// Translate a text, given a syntax and a template for each production
    Run {
        /// The file of productions, which may begin with settings. It may be a bundled file
        syntax: PathBuf,
        /// The file of templates, which say what to write for each production
        semantics: PathBuf,
        /// The text, or - for standard input
        input: PathBuf,
        /// First read settings, such as QUOTES and TERMINAL, from this file
        #[arg(long, value_name = "FILE")]
        settings: Option<PathBuf>,
        /// Write the translation here, if it has no errors, instead of to standard output
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
}

pub(in crate::cli) fn simple(command: &Command) -> Result<Status> {
    match command {
        Command::Check { syntax, semantics, settings, json } => {
            check(syntax, semantics.as_deref(), read_settings(settings.as_deref())?, *json)
        }
        Command::Run { syntax, semantics, input, settings, output } => {
            run(syntax, semantics, input, read_settings(settings.as_deref())?, output.as_deref())
        }
    }
}

fn read_settings(file: Option<&Path>) -> Result<Settings> {
    let mut settings = Settings::default();
    if let Some(data) = file.map(description).transpose()? {
        settings.read_heading(&data.text).map_err(|faults| Error::from(data.diagnostics(&faults)))?;
    }
    Ok(settings)
}

/// The listing comes first, because it is most needed when the syntax cannot be used.
fn check(syntax: &Path, semantics: Option<&Path>, settings: Settings, is_json: bool) -> Result<Status> {
    let syntax = description(syntax)?;
    let semantics = semantics.map(|path| TextFile::find(&HOST, FOLDER, path)).transpose()?;
    let listing =
        Listing::read(&syntax.text, settings.clone()).map_err(|faults| Error::from(syntax.diagnostics(&faults)))?;
    print(&if is_json { json(&listing)? } else { printable_lines(&listing.to_string()) })?;
    let language = checked(&syntax, Language::read(&syntax.text, settings))?;
    if let Some(semantics) = semantics {
        checked(&semantics, Templates::read(&semantics.text, &language))?;
    }
    Ok(Status::Done)
}

fn run(syntax: &Path, semantics: &Path, text: &Path, settings: Settings, output: Option<&Path>) -> Result<Status> {
    let (syntax, semantics) = (description(syntax)?, TextFile::find(&HOST, FOLDER, semantics)?);
    let language = checked(&syntax, Language::read(&syntax.text, settings))?;
    let templates = checked(&semantics, Templates::read(&semantics.text, &language))?;
    let text = input(text)?;
    let translation = templates.translate(&text.text);
    if translation.errors.is_empty() || output.is_none() {
        write_output(output, Kind::Translation, &translation.output)?;
    }
    if translation.errors.is_empty() {
        Ok(Status::Done)
    } else {
        Err(Error::from(text.diagnostics(&translation.errors)).into())
    }
}
