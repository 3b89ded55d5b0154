//! Noticing that a source is in some other assembly language.

use super::BuildOptions;
use crate::{Architecture, Error, files};
use emu_assembler::{Module, Source};
use std::path::Path;

/// Spares the user a flood of errors if a source is plainly for the other machine.
pub(super) fn check_language(architecture: Architecture, source: &Source, module: &Module) -> Result<(), Error> {
    let (other, facts) = (architecture.other(), architecture.other().facts());
    let suits_other = || !BuildOptions::bundled(other).assemble(std::slice::from_ref(source)).has_errors();
    if files::has_ending(Path::new(source.name()), &[facts.source_ending]) && module.has_errors() && suits_other() {
        return Err(Error::file(
            source.name(),
            format!("this is source for the {}: use `emu {}`", facts.title, facts.name),
        ));
    }
    Ok(())
}
