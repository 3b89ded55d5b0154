//! The two front ends, each of which reads the syntax of one language. This file alone chooses between them.

mod after_end;
mod dg;
mod macro11;
pub(crate) mod unix_as;

pub use dg::{NovaName, nova_call_name, nova_names};

use crate::assembly::{self, ForcedAddresses};
use crate::language::{Dialect, Name, Settings};
use crate::module::Module;
use crate::source::{Files, NoFiles, Source};
use dg::Dg;
use macro11::Macro11;

/// Assembles `sources`, one after another, as far as the first `.END`.
///
/// A module is made even if there are errors, so that [`link`](crate::link) can report them all at once.
pub fn assemble(dialect: Dialect, sources: &[Source], files: &dyn Files) -> Module {
    let mut module = assemble_at(dialect, sources, files, &ForcedAddresses::default());
    if let Some((last, used)) = sources[..module.sources_used.min(sources.len())].last().zip(module.lines_used) {
        after_end::warn(&mut module, &last.lines[used..]);
    }
    module
}

/// As [`assemble`], but some lines are forced to begin at given addresses.
pub(crate) fn assemble_at(
    dialect: Dialect,
    sources: &[Source],
    files: &dyn Files,
    forced_addresses: &ForcedAddresses,
) -> Module {
    match dialect {
        Dialect::Macro11 => assembly::assemble::<Macro11<'_>>(sources, files, forced_addresses),
        Dialect::Dg => assembly::assemble::<Dg<'_>>(sources, files, forced_addresses),
    }
}

/// The numbers of the lines in a listing's source column that only show the expansion of a macro.
pub(crate) fn listed_expansions(dialect: Dialect, sources: &[Source], files: &dyn Files) -> Vec<u32> {
    let forced_addresses = &ForcedAddresses::default();
    match dialect {
        Dialect::Macro11 => assembly::listed_expansions::<Macro11<'_>>(sources, files, forced_addresses),
        Dialect::Dg => assembly::listed_expansions::<Dg<'_>>(sources, files, forced_addresses),
    }
}

impl Settings {
    /// Defines a symbol before the first line of each module, or says why `name` cannot be one.
    pub fn define(&mut self, dialect: Dialect, name: &str, value: u16) -> Result<(), String> {
        let is_name = name.starts_with(|first: char| !first.is_ascii_digit())
            && name.bytes().all(|byte| dialect.is_name_character(byte));
        if !is_name {
            let others = if dialect == Dialect::Macro11 { "`.`, `$` and `_`" } else { "`.`, `$` and `?`" };
            return Err(format!("a name is made of letters, digits, {others}, and does not begin with a digit"));
        }
        // A longer name that begins like an instruction is free if names are long.
        let is_short = name.len() <= dialect.name_length();
        let as_label = [Source::new("", format!("{name}:").as_bytes())];
        if is_short && assemble(dialect, &as_label, &NoFiles).has_errors() {
            return Err("the assembler has its own meaning for this name".into());
        }
        self.definitions.push((name.into(), value));
        Ok(())
    }
}

/// Whether a name is that of an instruction, or on the Nova any other built-in value.
fn is_instruction(dialect: Dialect, name: Name) -> bool {
    match dialect {
        Dialect::Macro11 => macro11::is_instruction(name),
        Dialect::Dg => dg::is_predefined(name),
    }
}

/// Whether a name has a meaning in every program, so that a disassembly must not use it as a label.
pub(crate) fn is_predefined(dialect: Dialect, name: Name) -> bool {
    match dialect {
        Dialect::Macro11 => macro11::is_predefined(name),
        Dialect::Dg => dg::is_predefined(name),
    }
}
