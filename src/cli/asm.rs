//! `emu M asm`

use super::args::Asm;
use super::{Status, assemble, files, link, say, warn};
use crate::{Architecture, Error};
use anyhow::Result;
use emu_engine::build::{Linking, OutputFormat};
use std::path::PathBuf;

pub(super) fn asm(architecture: Architecture, options: &Asm) -> Result<Status> {
    let given: Vec<PathBuf> = options.inputs.files.iter().chain(&options.inputs.macros).cloned().collect();
    let output = options.output.clone().or_else(|| OutputFormat::usual_name(architecture, given.first()?));
    let output = output.unwrap_or_default();
    let format = OutputFormat::of(architecture, &output)?;
    let outputs: Vec<&PathBuf> = options.listing.iter().chain(&options.map).chain([&output]).collect();
    if format == OutputFormat::Object && options.map.is_some() {
        return Err(Error::Setup("an object file is not linked, so it has no map".into()).into());
    }
    files::check_outputs(&outputs, &given)?;

    let mut inputs = assemble(architecture, &options.inputs)?;
    // The listing comes first, as it is most wanted when there are errors.
    if let Some(path) = &options.listing {
        files::write(path, inputs.listing().as_bytes())?;
    }
    let bytes = match format {
        OutputFormat::Tape => link(&mut inputs, Linking::TO_RUN)?.tape(),
        OutputFormat::Object => inputs.object_file().inspect(|_| inputs.diagnostics().for_each(warn))?,
        OutputFormat::SaveImage => link(&mut inputs, Linking::BARE).and_then(|program| inputs.save_image(&program))?,
    };
    if let Some(path) = &options.map {
        files::write(path, inputs.link_map().as_bytes())?;
    }
    files::write(&output, &bytes)?;
    if options.output.is_none() {
        say(&format!("wrote {}", output.display()));
    }
    Ok(Status::Done)
}
