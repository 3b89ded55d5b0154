//! `emu M new`

use super::Status;
use super::files::{HOST, Kind, Output};
use super::streams::print;
use crate::{Architecture, Error};
use anyhow::Result;
use emu_engine::files::{Entry, FileSystem, Starter};
use emu_engine::text::printable;
use std::path::Path;

pub(super) fn new(architecture: Architecture, folder: &Path) -> Result<Status> {
    let taken = match HOST.entry(folder) {
        Some(Entry::File { .. }) => Some("this exists and is not a folder"),
        Some(Entry::Other) if !HOST.names_in(folder).is_empty() => Some("this folder exists and is not empty"),
        _ => None,
    };
    if let Some(taken) = taken {
        return Err(Error::file(folder, format!("{taken}. Nothing was written. Choose another name")).into());
    }
    // The name may be `.`, which stands for a folder that has a better one.
    let full = HOST.canonical(folder).unwrap_or_else(|| folder.into());
    let Starter { source, script } =
        Starter::new(architecture, &full.file_name().unwrap_or_default().to_string_lossy());
    let files = [&source, &script].map(|file| (folder.join(&file.name), &file.text));
    HOST.write_with_folders(&files.each_ref().map(|(path, text)| Output::new(path, Kind::Copy, text)))?;

    let (machine, source, script) = (architecture.facts().name, &source.name, &script.name);
    let [source_path, script_path] = files.map(|(path, _)| printable(&path.to_string_lossy()));
    print(&format!(
        "Wrote {source_path}, which has a table, its actions and a main program, and {script_path}, which tests it.\n\
        Next, type:\n  \
        cd {}\n  \
        emu {machine} test {script}\n  \
        emu {machine} run {source}\n\
        At the prompt, try HELLO ADA or ADD 42. Ctrl-Z leaves. The top of {source} says how to add a command.\n",
        printable(&for_shell(folder)),
    ))?;
    Ok(Status::Done)
}

/// A folder's name as one word that `cd` will not take for an option.
fn for_shell(folder: &Path) -> String {
    let name = folder.to_string_lossy();
    let name = if name.starts_with('-') { format!("./{name}") } else { name.into() };
    if name.chars().all(|character| character.is_alphanumeric() || "-_./".contains(character)) {
        name
    } else if cfg!(windows) {
        format!("\"{name}\"")
    } else {
        format!("'{}'", name.replace('\'', r"'\''"))
    }
}
