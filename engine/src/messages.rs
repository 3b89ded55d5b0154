//! Errors and warnings in the forms that an editor reads: one line each, or plain data.

use crate::Error;
use crate::build::SourceMap;
use crate::files::FileSystem;
use crate::inspect::Warning;
use crate::text::printable;
use emu_assembler::Diagnostics;
use emu_assembler::message::{Place, Placed, placed};
use serde::Serialize;
use std::path::Path;

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The command could not do its work.
    Error,
    /// The work was done, but something looks wrong.
    Warning,
    /// It only informs.
    Note,
}

/// Where a message points, as far as that is known. Lines and columns count from 1, and a tab is one column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Location {
    /// The file, as the user named it.
    pub file: Option<String>,
    /// The line.
    pub line: Option<u32>,
    /// The first character at fault.
    pub column: Option<usize>,
    /// The character after the last one.
    pub end_column: Option<usize>,
}

/// Another line that has a part in a message, such as the line of a macro.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Note {
    /// The line. It is left empty for a bundled file, which an editor could not open.
    #[serde(flatten)]
    pub location: Location,
    /// What part it has.
    pub message: String,
}

/// One thing that `emu` has to say.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Message {
    /// What the user wrote.
    #[serde(flatten)]
    pub location: Location,
    /// How much it matters.
    pub severity: Severity,
    /// The assembler's error letter, or the name of a table's mistake.
    pub code: Option<String>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The other lines that are involved.
    pub notes: Vec<Note>,
}

impl From<Place> for Location {
    fn from(Place { file, line, columns }: Place) -> Location {
        Location { file: Some(file), line, column: line.map(|_| columns.start), end_column: line.map(|_| columns.end) }
    }
}

impl Message {
    /// One that points nowhere.
    pub fn new(severity: Severity, message: impl Into<String>) -> Message {
        let location = Location::default();
        Message { location, severity, code: None, message: message.into(), help: None, notes: Vec::new() }
    }

    /// What an assembler, the linker or the reader of a grammar has found. `files` are the user's.
    pub fn of_diagnostics(diagnostics: &Diagnostics, files: &dyn FileSystem) -> Vec<Message> {
        let note = |(place, message): (Place, String)| match files.entry(Path::new(&place.file)) {
            Some(_) => Note { location: place.into(), message },
            None => {
                Note { location: Location::default(), message: format!("{message}, in the bundled {}", place.file) }
            }
        };
        let message = |Placed { place, is_warning, letter, message, help, notes }| Message {
            location: place.into(),
            severity: if is_warning { Severity::Warning } else { Severity::Error },
            code: letter.map(String::from),
            message,
            help,
            notes: notes.into_iter().map(note).collect(),
        };
        placed(diagnostics).map(message).collect()
    }

    /// All that an error has to say.
    pub fn of_error(error: &Error, files: &dyn FileSystem) -> Vec<Message> {
        match error {
            Error::Assembly(diagnostics) => Message::of_diagnostics(diagnostics, files),
            Error::File { path, problem } => {
                let location = Location { file: Some(path.display().to_string()), ..Location::default() };
                vec![Message { location, ..Message::new(Severity::Error, problem) }]
            }
            other => vec![Message::new(Severity::Error, other.to_string())],
        }
    }

    /// A mistake in a table, which points at the whole of its line.
    pub fn of_table(warning: &Warning, map: &SourceMap<'_>) -> Message {
        let location = map.line(warning.address).map(|line| {
            let column = |rest: &str| 1 + line.text.chars().count() - rest.chars().count();
            let columns = column(line.text.trim_start())..1 + line.text.trim_end().chars().count();
            Place { file: line.file.to_string(), line: Some(line.number), columns }.into()
        });
        let message = Message::new(Severity::Warning, &warning.message);
        Message { location: location.unwrap_or_default(), code: Some(warning.code.into()), ..message }
    }

    /// As `file:line:column: severity: message`, and then a line for each note.
    pub fn short(&self) -> Vec<String> {
        let help = self.help.as_ref().map(|help| format!(" (help: {help})")).unwrap_or_default();
        let first = line(&self.location, self.severity, &format!("{}{help}", self.message));
        // Every line must lead somewhere, so a note with no place of its own has the message's.
        let note = |Note { location, message }: &Note| {
            line(if location.file.is_some() { location } else { &self.location }, Severity::Note, message)
        };
        std::iter::once(first).chain(self.notes.iter().map(note)).collect()
    }
}

fn line(location: &Location, severity: Severity, text: &str) -> String {
    let file = location.file.as_deref().unwrap_or("emu");
    let place = location.line.zip(location.column).map(|(line, column)| format!(":{line}:{column}"));
    let severity = match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let text = text.lines().map(str::trim).collect::<Vec<_>>().join(" ").replace('\t', " ");
    printable(&format!("{file}{}: {severity}: {text}", place.unwrap_or_default()))
}
