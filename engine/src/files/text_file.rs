//! A file that a user wrote and that is not assembly language, such as a grammar.

use super::{FileSystem, InputFile};
use crate::Error;
use emu_assembler::{Diagnostics, text};
use emu_grammar::{Fault, Faults};
use std::path::Path;

/// A file, decoded as text.
pub struct TextFile {
    /// Its name, for messages.
    pub name: String,
    /// Its contents.
    pub text: String,
}

impl TextFile {
    /// A bare name that is not in the current folder is looked for in this bundled folder.
    pub fn find(files: &dyn FileSystem, bundled_folder: &str, path: &Path) -> Result<TextFile, Error> {
        TextFile::new(super::find_in(files, bundled_folder, path)?)
    }

    /// Refuses a file that is not text.
    pub fn new(InputFile { path, bytes, .. }: InputFile) -> Result<TextFile, Error> {
        if super::is_binary(&bytes) {
            return Err(Error::file(path, "this is not text"));
        }
        Ok(TextFile { name: path.display().to_string(), text: text::decode(&bytes) })
    }

    /// With a word processor's quotes, dashes and blanks made plain, and its invisible marks dropped.
    pub fn plain(self) -> TextFile {
        TextFile {
            text: self.text.chars().filter(|&each| !text::is_invisible(each)).map(text::plain).collect(),
            ..self
        }
    }

    /// Faults in it, in the form in which the assembler's are shown.
    pub fn diagnostics(&self, faults: &Faults) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        for Fault { line, span, message, is_warning, .. } in faults.iter() {
            diagnostics.add_in_text(&self.name, &self.text, *line, span.clone(), message, *is_warning);
        }
        diagnostics
    }
}
