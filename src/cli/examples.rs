//! `emu examples`

use super::files::{HOST, Kind, Output};
use super::streams::print_lines;
use super::{Status, counted, say};
use anyhow::Result;
use std::path::Path;

pub(super) fn examples(folder: Option<&Path>) -> Result<Status> {
    let Some(folder) = folder else {
        print_lines(emu_programs::all().map(|(path, _)| path.to_string_lossy()))?;
        return Ok(Status::Done);
    };
    let copies: Vec<_> = emu_programs::all().map(|(path, bytes)| (folder.join(path), bytes)).collect();
    HOST.write_with_folders(&Vec::from_iter(copies.iter().map(|(path, bytes)| Output::new(path, Kind::Copy, bytes))))?;
    say(&format!("copied {} to {}", counted(copies.len(), "file"), folder.display()));
    Ok(Status::Done)
}
