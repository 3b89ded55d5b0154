//! The two front ends, each of which reads the syntax of one language. This file alone chooses between them.

mod dg;
mod macro11;

pub use dg::nova_call_name;

use crate::assembly::{self, ForcedAddresses};
use crate::language::{Dialect, Name};
use crate::module::Module;
use crate::source::{Files, Source};
use dg::Dg;
use macro11::Macro11;

/// Assembles `sources`, one after another, as far as the first `.END`.
///
/// A module is made even if there are errors, so that [`link`](crate::link) can report them all at once.
pub fn assemble(dialect: Dialect, sources: &[Source], files: &dyn Files) -> Module {
    assemble_at(dialect, sources, files, &ForcedAddresses::default())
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

/// Whether a name has a meaning in every program, so that a disassembly must not use it as a label.
pub(crate) fn is_predefined(dialect: Dialect, name: Name) -> bool {
    match dialect {
        Dialect::Macro11 => macro11::is_predefined(name),
        Dialect::Dg => dg::is_predefined(name),
    }
}
