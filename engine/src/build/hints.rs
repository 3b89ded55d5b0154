//! Suggesting a bundled name for one that is misspelt.

use super::BuildOptions;
use crate::Architecture;
use crate::files::InputFile;
use emu_assembler::{Diagnostics, Linked, Module, link_with_hints, missing_symbols};

/// The bundled modules whose names a table and its actions use.
const FOR_TABLES: [&str; 5] = ["types", "words", "parse", "print", "dialog"];

/// Links. A bundled module is added only for a name that is spelt right, so a program that misspells every one of
/// its names would otherwise get no suggestion from it.
pub(super) fn link(architecture: Architecture, modules: &[Module]) -> Result<Linked, Diagnostics> {
    let facts = architecture.facts();
    emu_assembler::link(facts.dialect, modules).or_else(|errors| {
        if missing_symbols(modules).is_empty() {
            return Err(errors);
        }
        let file = |stem| InputFile::bundled(architecture, &format!("{stem}.{}", facts.source_ending));
        let assemble = |file: InputFile| BuildOptions::bundled(architecture).assemble(&[file.source()]);
        link_with_hints(facts.dialect, modules, &Vec::from_iter(FOR_TABLES.into_iter().filter_map(file).map(assemble)))
    })
}
