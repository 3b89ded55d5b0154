//! A file that a user wrote and that is not assembly language, and how its faults are shown.

use crate::Error;
use crate::files::{self, Found};
use emu_assembler::{Diagnostics, text};
use emu_grammar::Faults;
use std::path::Path;

pub(super) struct Text {
    pub(super) name: String,
    pub(super) text: String,
}

impl Text {
    /// A bare name that is not in the current folder is looked for in this bundled folder.
    pub(super) fn find(folder: &str, path: &Path) -> Result<Text, Error> {
        Text::new(files::find_in(folder, path)?)
    }

    pub(super) fn standard_input() -> Result<Text, Error> {
        Text::new(files::read_from(Path::new("standard input"), std::io::stdin())?)
    }

    fn new(Found { path, bytes, .. }: Found) -> Result<Text, Error> {
        if files::is_binary(&bytes) {
            return Err(Error::file(path, "this is not text"));
        }
        Ok(Text { name: path.display().to_string(), text: text::decode(&bytes) })
    }

    /// With a word processor's quotes, dashes and blanks made plain, and its invisible marks dropped.
    pub(super) fn plain(self) -> Text {
        Text { text: self.text.chars().filter(|&each| !text::is_invisible(each)).map(text::plain).collect(), ..self }
    }

    pub(super) fn diagnostics(&self, faults: &Faults) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        for fault in faults.iter() {
            diagnostics.add_in_text(
                &self.name,
                &self.text,
                fault.line,
                fault.span.clone(),
                &fault.message,
                fault.is_warning,
            );
        }
        diagnostics
    }

    /// What was read from it, once any warnings have been shown.
    pub(super) fn checked<T>(&self, read: Result<(T, Faults), Faults>) -> Result<T, Error> {
        let (value, warnings) = read.map_err(|faults| self.diagnostics(&faults))?;
        super::warn(&self.diagnostics(&warnings));
        Ok(value)
    }
}
