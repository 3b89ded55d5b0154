//! `emu M disasm`

use super::args::Disasm;
use super::{Status, assemble, deliver, link};
use crate::library::{self, Linking};
use crate::{Architecture, files};
use anyhow::Result;
use emu_assembler::{NoFiles, Source, disassemble};

pub(super) fn disasm(architecture: Architecture, options: &Disasm) -> Result<Status> {
    options.output.iter().try_for_each(|output| files::check_not_input(output, &options.inputs.files))?;
    let dialect = architecture.facts().dialect;
    let mut parts = assemble(architecture, &options.inputs)?;
    // From source, the image is the one that `asm` would punch.
    let has_source = parts.modules.iter().any(|module| module.sources_used() > 0);
    let program = link(&mut parts, if has_source { Linking::TO_RUN } else { Linking::BARE })?;
    let mut source = disassemble(dialect, &program.image, &program.symbols);

    let again = emu_assembler::assemble(dialect, &[Source::new("", source.as_bytes())], &NoFiles);
    if library::executive_called(architecture, &[again]).is_some() {
        source.insert_str(0, &format!("{}=1\t; This is the whole image: link no executive\n", library::BARE));
    }
    deliver(options.output.as_deref(), &source)?;
    Ok(Status::Done)
}
