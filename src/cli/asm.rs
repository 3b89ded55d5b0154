//! `emu M asm`

use super::args::Asm;
use super::{Status, assemble, link, say};
use crate::{Architecture, Error, files};
use anyhow::Result;
use emu_assembler::listing;
use std::path::{Path, PathBuf};

pub(super) fn asm(architecture: Architecture, options: &Asm) -> Result<Status> {
    let (sources, ending) = (&options.inputs.files, architecture.facts().tape_ending);
    let named_after = |source: &PathBuf| Some(Path::new(source.file_name()?).with_extension(ending));
    let output = options.output.clone().or_else(|| named_after(sources.first()?)).unwrap_or_default();
    if !files::has_ending(&output, &[ending]) {
        return Err(
            Error::Setup(format!("{}: the ending picks the format, and must be .{ending}", output.display())).into()
        );
    } else if options.listing.as_ref() == Some(&output) {
        return Err(Error::Setup("the tape and the listing need different names".into()).into());
    }
    options.listing.iter().chain([&output]).try_for_each(|path| files::check_not_input(path, sources))?;

    let parts = assemble(architecture, &options.inputs)?;
    // The listing comes first, as it is most wanted when there are errors.
    if let Some(path) = &options.listing {
        files::write(path, parts.modules.iter().map(listing::write).collect::<Vec<_>>().join("\x0c").as_bytes())?;
    }
    files::write(&output, &link(parts, false)?.tape())?;
    if options.output.is_none() {
        say(&format!("wrote {}", output.display()));
    }
    Ok(Status::Done)
}
