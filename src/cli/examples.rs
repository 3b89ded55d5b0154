//! `emu examples`

use super::{Status, counted, say};
use crate::{bundled, files};
use anyhow::Result;
use std::io::{self, Write};
use std::path::Path;

pub(super) fn examples(folder: Option<&Path>) -> Result<Status> {
    let Some(folder) = folder else {
        bundled::all().try_for_each(|file| writeln!(io::stdout(), "{}", file.path().display()))?;
        return Ok(Status::Done);
    };
    let copies: Vec<_> = bundled::all().map(|file| (folder.join(file.path()), file.contents())).collect();
    files::write_new(&copies, "move it, or choose another folder")?;
    say(&format!("copied {} to {}", counted(copies.len(), "file"), folder.display()));
    Ok(Status::Done)
}
