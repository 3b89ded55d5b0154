//! `--message-format`: how errors, warnings and remarks are written on standard error.

use super::files::HOST;
use super::{counted, say, show, to_stderr, wants_colour, write_stderr};
use crate::Error;
use clap::ValueEnum;
use emu_assembler::Diagnostics;
use emu_engine::build::SourceMap;
use emu_engine::files::TextFile;
use emu_engine::inspect::Warning;
use emu_engine::messages::{Message, Severity};
use emu_grammar::Faults;
use std::sync::OnceLock;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum MessageFormat {
    /// With the line of source, and the fault marked
    #[default]
    Human,
    /// One line each, as file:line:column: message
    Short,
    /// One JSON object a line
    Json,
}

static CHOSEN: OnceLock<MessageFormat> = OnceLock::new();

impl MessageFormat {
    pub(super) fn choose(self) {
        CHOSEN.get_or_init(|| self);
    }

    fn chosen() -> MessageFormat {
        CHOSEN.get().copied().unwrap_or_default()
    }
}

/// Writes messages for an editor, if one asked for them. Says whether it did.
fn for_editor(messages: impl FnOnce() -> Vec<Message>) -> bool {
    let lines = match MessageFormat::chosen() {
        MessageFormat::Human => return false,
        MessageFormat::Short => messages().iter().flat_map(Message::short).collect(),
        MessageFormat::Json => Vec::from_iter(messages().iter().filter_map(|each| serde_json::to_string(each).ok())),
    };
    lines.iter().for_each(|line| write_stderr(line));
    true
}

/// Writes a text that has no place in a file. A program that asked for JSON must be able to read every line.
pub(super) fn remark(text: &str) {
    if MessageFormat::chosen() != MessageFormat::Json {
        return write_stderr(text);
    }
    let text = text.strip_prefix("emu: ").unwrap_or(text);
    let (severity, text) = text.strip_prefix("warning: ").map_or((Severity::Note, text), |it| (Severity::Warning, it));
    for_editor(|| vec![Message::new(severity, text)]);
}

pub(super) fn error(error: &anyhow::Error) {
    let (ours, text) = (error.downcast_ref::<Error>(), || format!("{error:#}"));
    let messages = || match ours {
        // Only the outermost error has the whole text.
        Some(ours) if matches!(ours, Error::Assembly(_)) || ours.to_string() == text() => {
            Message::of_error(ours, &HOST)
        }
        _ => vec![Message::new(Severity::Error, text())],
    };
    match ours {
        _ if for_editor(messages) => {}
        Some(Error::Assembly(diagnostics)) => {
            to_stderr(&format!("{}\n", diagnostics.render(wants_colour())));
            say(&counted(diagnostics.errors(), "error"));
        }
        _ => say(&text()),
    }
}

pub(super) fn warn(warnings: &Diagnostics) {
    if !warnings.is_empty() && !for_editor(|| Message::of_diagnostics(warnings, &HOST)) {
        to_stderr(&warnings.render(wants_colour()));
    }
}

/// Says what was guessed in reading a file.
pub(super) fn guesses(file: &TextFile, notes: &Faults) {
    let as_note = |message| Message { severity: Severity::Note, ..message };
    if !for_editor(|| Message::of_diagnostics(&file.diagnostics(notes), &HOST).into_iter().map(as_note).collect()) {
        notes.iter().for_each(|note| say(&format!("{}:{}: {}", file.name, note.line, note.message)));
    }
}

pub(super) fn table_warnings(warnings: &[Warning], map: &SourceMap<'_>) {
    if !warnings.is_empty() && !for_editor(|| warnings.iter().map(|each| Message::of_table(each, map)).collect()) {
        warnings.iter().for_each(|each| to_stderr(&show::table::warning(each, map)));
        say(&counted(warnings.len(), "warning"));
    }
}
