//! `emu examples`

use super::{Status, counted, files, say};
use anyhow::Result;
use std::io::{self, Write};
use std::path::Path;

pub(super) fn examples(folder: Option<&Path>) -> Result<Status> {
    let Some(folder) = folder else {
        emu_programs::all().try_for_each(|(path, _)| writeln!(io::stdout(), "{}", path.display()))?;
        return Ok(Status::Done);
    };
    let copies: Vec<_> = emu_programs::all().map(|(path, bytes)| (folder.join(path), bytes)).collect();
    files::write_new(&copies, "move it, or choose another folder")?;
    say(&format!("copied {} to {}", counted(copies.len(), "file"), folder.display()));
    Ok(Status::Done)
}
