//! Running the two passes with a front end.

use super::{Assembly, Conventions, ForcedAddresses};
use crate::diagnostic::Parsed;
use crate::module::{Module, Pass};
use crate::source::{Files, Source};
use crate::syntax::Cursor;

/// The syntax of one assembly language. A new value is made for each pass.
pub(crate) trait FrontEnd<'a> {
    const CONVENTIONS: Conventions;

    /// What the first pass leaves for the second, besides its symbols.
    type Carried: Default;

    /// Begins a pass.
    fn begin(assembly: Assembly<'a>, files: &'a dyn Files, carried: Self::Carried) -> Self;

    fn assembly(&mut self) -> &mut Assembly<'a>;

    /// Assembles one line, or skips it if a condition says so.
    fn line(&mut self, cursor: &mut Cursor<'_>) -> Parsed;

    /// Ends the pass, and reports anything that the source left unfinished.
    fn finish(self) -> (Assembly<'a>, Self::Carried);

    /// What to begin again with, if the second pass has shown that some line was read in the wrong way.
    fn second_attempt(_: Self::Carried) -> Option<Self::Carried> {
        None
    }
}

/// Assembles a module, in two attempts at most.
pub(crate) fn assemble<'a, F: FrontEnd<'a>>(
    sources: &'a [Source],
    files: &'a dyn Files,
    forced_addresses: &'a ForcedAddresses,
) -> Module {
    let attempt = |carried| run_passes::<F>(sources, files, forced_addresses, carried);
    let (module, carried) = attempt(F::Carried::default());
    F::second_attempt(carried).map_or(module, |carried| attempt(carried).0)
}

/// Runs both passes. The second is left out if the first went past one of the assembler's limits.
fn run_passes<'a, F: FrontEnd<'a>>(
    sources: &'a [Source],
    files: &'a dyn Files,
    forced_addresses: &'a ForcedAddresses,
    carried: F::Carried,
) -> (Module, F::Carried) {
    let first = Assembly::new(F::CONVENTIONS, sources, forced_addresses);
    let (first, carried) = run_pass::<F>(first, files, carried);
    if !first.module.diagnostics.is_empty() {
        return (first.module, carried);
    }
    let mut second = Assembly::new(F::CONVENTIONS, sources, forced_addresses);
    second.pass = Pass::Second;
    second.module.symbols = first.module.symbols;
    second.module.spellings = first.module.spellings;
    second.lacks_symbols = first.stopped_early;
    second.module.records.reserve(first.sequence as usize);
    let (second, carried) = run_pass::<F>(second, files, carried);
    (second.module, carried)
}

/// Runs the first pass over the source column of a listing, and gives the numbers of the lines that
/// only show the expansion of a macro.
pub(crate) fn listed_expansions<'a, F: FrontEnd<'a>>(
    sources: &'a [Source],
    files: &'a dyn Files,
    forced_addresses: &'a ForcedAddresses,
) -> Vec<u32> {
    let mut assembly = Assembly::new(F::CONVENTIONS, sources, forced_addresses);
    assembly.input.listed_expansions = Some(Vec::new());
    run_pass::<F>(assembly, files, F::Carried::default()).0.input.listed_expansions.unwrap_or_default()
}

fn run_pass<'a, F: FrontEnd<'a>>(
    mut assembly: Assembly<'a>,
    files: &'a dyn Files,
    carried: F::Carried,
) -> (Assembly<'a>, F::Carried) {
    let settings = files.settings();
    assembly.apply(&settings);
    let mut front_end = F::begin(assembly, files, carried);
    while let Some(text) = front_end.assembly().begin_line() {
        let mut cursor = Cursor::new(&text, F::CONVENTIONS.dialect).with_name_length(settings.name_length);
        if let Err(problem) = front_end.line(&mut cursor) {
            front_end.assembly().report(problem);
        }
    }
    let (mut assembly, carried) = front_end.finish();
    assembly.end_pass();
    (assembly, carried)
}
