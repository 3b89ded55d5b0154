//! `emu M disasm`

use super::args::Disasm;
use super::{Status, assemble, files, link, write_output};
use crate::Architecture;
use anyhow::Result;

pub(super) fn disasm(architecture: Architecture, options: &Disasm) -> Result<Status> {
    options.output.iter().try_for_each(|output| files::check_not_input(output, &options.inputs.files))?;
    let mut inputs = assemble(architecture, &options.inputs)?;
    let linking = inputs.linking_to_disassemble();
    write_output(options.output.as_deref(), &link(&mut inputs, linking)?.disassemble())?;
    Ok(Status::Done)
}
