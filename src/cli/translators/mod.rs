//! `emu reductions`, `emu simple` and `emu commands`

pub(super) mod commands;
mod language;
mod option_lines;
pub(super) mod reductions;
pub(super) mod simple;

use super::files::HOST;
use crate::Error;
use emu_engine::files::{InputFile, TextFile};
use std::path::Path;

const FOLDER: &str = "translators";

/// A file that describes a language.
fn description(path: &Path) -> Result<TextFile, Error> {
    TextFile::find(&HOST, FOLDER, path).map(TextFile::plain)
}

/// A file to translate, which is taken as it is. `-` is standard input.
fn input(path: &Path) -> Result<TextFile, Error> {
    if path == Path::new("-") {
        TextFile::new(InputFile::from_stream(Path::new("standard input"), std::io::stdin())?)
    } else {
        TextFile::find(&HOST, FOLDER, path)
    }
}
