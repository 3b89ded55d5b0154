//! `emu examples`

use super::{Status, counted, say};
use crate::{Error, bundled, files};
use anyhow::Result;
use std::io::{self, Write};
use std::path::Path;

pub(super) fn examples(folder: Option<&Path>) -> Result<Status> {
    let Some(folder) = folder else {
        bundled::all().try_for_each(|file| writeln!(io::stdout(), "{}", file.path().display()))?;
        return Ok(Status::Done);
    };
    let copies: Vec<_> = bundled::all().map(|file| (folder.join(file.path()), file.contents())).collect();
    if let Some((path, _)) =
        copies.iter().find(|(path, contents)| std::fs::read(path).is_ok_and(|old| old != *contents))
    {
        return Err(Error::file(
            path,
            "differs from the bundled file, so nothing was copied; move it, or choose another folder",
        )
        .into());
    }
    for (path, contents) in &copies {
        let parent = path.parent().unwrap_or(folder);
        std::fs::create_dir_all(parent).map_err(|error| Error::file(parent, error))?;
        files::write(path, contents)?;
    }
    say(&format!("copied {} to {}", counted(copies.len(), "file"), folder.display()));
    Ok(Status::Done)
}
