//! `emu reductions`, `emu simple` and `emu commands`

pub(super) mod commands;
mod language;
pub(super) mod reductions;
pub(super) mod simple;

use super::Text;
use crate::Error;
use std::path::Path;

const FOLDER: &str = "translators";

/// A file that describes a language.
fn description(path: &Path) -> Result<Text, Error> {
    Text::find(FOLDER, path).map(Text::plain)
}

/// A file to translate, which is taken as it is. `-` is standard input.
fn input(path: &Path) -> Result<Text, Error> {
    if path == Path::new("-") { Text::standard_input() } else { Text::find(FOLDER, path) }
}
