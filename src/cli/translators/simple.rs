//! `emu simple`

use super::{FOLDER, description, input};
use crate::cli::{Status, Text, deliver};
use crate::{Error, files};
use anyhow::Result;
use clap::Subcommand;
use emu_translators::simple::{Language, Settings, Templates};
use std::path::PathBuf;

#[derive(Subcommand)]
pub(in crate::cli) enum Command {
    /// Translate a text, by a syntax and a template for each production
    Run {
        /// The productions, after any of the executive's settings; a bare name may be a bundled file
        syntax: PathBuf,
        /// A *SEMANTICS* file of templates
        semantics: PathBuf,
        /// The text, or - for standard input
        input: PathBuf,
        /// Read the executive's settings from this file first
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
    let inputs: Vec<PathBuf> = [syntax, semantics, text].into_iter().chain(data).cloned().collect();
    files::check_outputs(&Vec::from_iter(output), &inputs)?;
    let mut settings = Settings::default();
    if let Some(data) = data.as_deref().map(description).transpose()? {
        settings.read_heading(&data.text).map_err(|faults| Error::from(data.diagnostics(&faults)))?;
    }
    let (syntax, semantics) = (description(syntax)?, Text::find(FOLDER, semantics)?);
    let language = syntax.checked(Language::read(&syntax.text, settings))?;
    let templates = semantics.checked(Templates::read(&semantics.text, &language))?;
    let text = input(text)?;
    let translation = templates.translate(&text.text);
    if translation.errors.is_empty() || output.is_none() {
        deliver(output.as_deref(), &translation.output)?;
    }
    if translation.errors.is_empty() {
        Ok(Status::Done)
    } else {
        Err(Error::from(text.diagnostics(&translation.errors)).into())
    }
}
