//! `emu simple`

use super::{FOLDER, description, input};
use crate::Error;
use crate::cli::files::{HOST, Kind};
use crate::cli::{Status, checked, write_output};
use anyhow::Result;
use clap::Subcommand;
use emu_engine::files::TextFile;
use emu_translators::simple::{Language, Settings, Templates};
use std::path::PathBuf;

#[derive(Subcommand)]
pub(in crate::cli) enum Command {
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

pub(in crate::cli) fn simple(
    Command::Run { syntax, semantics, input: text, settings: data, output }: &Command,
) -> Result<Status> {
    let mut settings = Settings::default();
    if let Some(data) = data.as_deref().map(description).transpose()? {
        settings.read_heading(&data.text).map_err(|faults| Error::from(data.diagnostics(&faults)))?;
    }
    let (syntax, semantics) = (description(syntax)?, TextFile::find(&HOST, FOLDER, semantics)?);
    let language = checked(&syntax, Language::read(&syntax.text, settings))?;
    let templates = checked(&semantics, Templates::read(&semantics.text, &language))?;
    let text = input(text)?;
    let translation = templates.translate(&text.text);
    if translation.errors.is_empty() || output.is_none() {
        write_output(output.as_deref(), Kind::Translation, &translation.output)?;
    }
    if translation.errors.is_empty() {
        Ok(Status::Done)
    } else {
        Err(Error::from(text.diagnostics(&translation.errors)).into())
    }
}
