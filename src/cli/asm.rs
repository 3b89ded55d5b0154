//! `emu M asm`

use super::args::Asm;
use super::files::{HOST, Kind, Output};
use super::{Status, assemble, link, say, warn};
use crate::{Architecture, Error};
use anyhow::Result;
use emu_engine::build::{Linking, OutputFormat, Program};

pub(super) fn asm(architecture: Architecture, options: &Asm) -> Result<Status> {
    let named = || OutputFormat::usual_name(architecture, options.inputs.files.first()?);
    let output = options.output.clone().or_else(named).unwrap_or_default();
    let format = OutputFormat::of(architecture, &output)?;
    if format == OutputFormat::Object && options.map.is_some() {
        return Err(Error::Setup("an object file is not linked, so it has no map".into()).into());
    }

    let mut inputs = assemble(architecture, &options.inputs)?;
    let listing = options.listing.as_deref().map(|path| (path, inputs.listing()));
    // Linking reads files too, so it comes before anything is written.
    let built = match format {
        OutputFormat::Tape => {
            link(&mut inputs, Linking::TO_RUN).inspect(warn_of_registers).map(|program| program.tape())
        }
        OutputFormat::Object => inputs.object_file().inspect(|_| inputs.diagnostics().for_each(warn)),
        OutputFormat::SaveImage => {
            link(&mut inputs, Linking::BARE).inspect(warn_of_registers).and_then(|program| inputs.save_image(&program))
        }
    };
    let mut outputs = Vec::from_iter(listing.iter().map(|(path, text)| Output::new(path, Kind::Listing, text)));
    let bytes = match built {
        Ok(bytes) => bytes,
        Err(error) => {
            // The listing is most wanted when there are errors.
            HOST.write(&outputs).unwrap_or_else(|refusal| say(&refusal.to_string()));
            HOST.mention_if_read(Some(&output));
            return Err(error.into());
        }
    };
    let map = options.map.as_deref().map(|path| (path, inputs.link_map()));
    outputs.extend(map.iter().map(|(path, text)| Output::new(path, Kind::Map, text)));
    outputs.push(Output::new(&output, Kind::Program, &bytes));
    HOST.write(&outputs)?;
    if options.output.is_none() {
        say(&format!("wrote {}", output.display()));
    }
    Ok(Status::Done)
}

fn warn_of_registers(program: &Program) {
    if program.sets_registers() {
        say("warning: the input sets registers or switches, but the output can hold only memory and a start address");
    }
}
