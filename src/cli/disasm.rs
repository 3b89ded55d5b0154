//! `emu M disasm`

use super::args::Disasm;
use super::files::{HOST, Kind};
use super::{Status, assemble, link, write_output};
use crate::Architecture;
use anyhow::Result;

pub(super) fn disasm(architecture: Architecture, options: &Disasm) -> Result<Status> {
    let mut inputs = assemble(architecture, &options.inputs)?;
    let linking = inputs.linking_to_disassemble();
    let program = link(&mut inputs, linking).inspect_err(|_| HOST.mention_if_read(options.output.as_deref()))?;
    let source = Kind::Disassembly.sealed(&program.disassemble());
    write_output(options.output.as_deref(), Kind::Disassembly, &source)?;
    Ok(Status::Done)
}
