//! Source files and their lines.

mod foreign_comment;
mod library_call;
mod line;
mod macro_library;
pub mod text;

pub(crate) use foreign_comment::foreign_comment;
pub(crate) use library_call::blamed_call;
pub(crate) use line::{Call, Line, MAX_LINE_LENGTH};

use crate::language::Settings;
use macro_library::library_text;
use std::sync::Arc;

/// A file of assembly language.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    pub(crate) lines: Arc<[Line]>,
}

impl Source {
    /// `name` is for messages. The bytes may be in any form that [`text::decode`] takes, or be an
    /// RT-11 macro library.
    pub fn new(name: &str, bytes: &[u8]) -> Source {
        let library = library_text(bytes);
        Source::from_lines(name, (1..).zip(text::decode(library.as_deref().unwrap_or(bytes)).lines()))
    }

    pub(crate) fn from_lines<'a>(name: &str, lines: impl Iterator<Item = (u32, &'a str)>) -> Source {
        let name: Arc<str> = name.into();
        let mut lines = lines.peekable();
        let blames_caller = lines.peek().is_some_and(|(_, first)| first.contains(library_call::MARK));
        let line = |(number, written): (u32, &str)| {
            let begins_page = written.contains('\x0c');
            let text = match written.is_ascii() && !begins_page {
                true => written.into(),
                false => {
                    written.chars().filter(|&c| !text::is_invisible(c)).map(text::plain).collect::<String>().into()
                }
            };
            Line { text, file: name.clone(), number, begins_page, call: None, blames_caller }
        };
        Source { lines: lines.map(line).collect(), name }
    }

    /// Whether a file is an RT-11 macro library.
    pub fn is_macro_library(bytes: &[u8]) -> bool {
        library_text(bytes).is_some()
    }

    /// The text of its lines.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().map(|line| &*line.text)
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// What a source gets from outside itself: the files for `.INCLUDE`, `.LIBRARY` and `.MCALL`, and the user's settings.
pub trait Files {
    /// The file that `from` calls `name`, or why there is none.
    fn find(&self, name: &str, from: &str) -> Result<Source, String>;
    /// The macro libraries that need no `.LIBRARY`. An earlier one hides a later.
    fn system_macros(&self) -> Vec<Source>;
    /// The file that a source could include to get a macro that it lacks.
    fn file_with_macro(&self, _: &str) -> Option<&'static str> {
        None
    }
    /// How names are read, and which symbols are defined at the start.
    fn settings(&self) -> Settings {
        Settings::default()
    }
}

/// For sources that stand alone.
#[derive(Clone, Copy, Debug)]
pub struct NoFiles;

impl Files for NoFiles {
    fn find(&self, name: &str, _: &str) -> Result<Source, String> {
        Err(format!("no file `{name}`"))
    }

    fn system_macros(&self) -> Vec<Source> {
        Vec::new()
    }
}
