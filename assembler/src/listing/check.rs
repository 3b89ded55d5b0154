//! Recovering the source from a listing, and assembling it to the printed addresses.

use super::address_shift::find_shifts;
use super::compare::{Comparison, Disagreement, WordCounts};
use super::correct::Corrector;
use super::errata::{Errata, ErrataError};
use super::origin::supply_origin;
use super::read::{self, Entry, Listing};
use super::source_fields::SourceFields;
use crate::assembly::ForcedAddresses;
use crate::front_end::{assemble_at, listed_expansions};
use crate::language::Dialect;
use crate::linker::missing_symbols;
use crate::source::{Files, Source, text};

/// Each costs another assembly.
const MAX_INCLUDES_TRIED: usize = 8;

/// One listing, reassembled and compared with itself.
#[derive(Clone, Debug)]
pub struct CheckedListing {
    /// The first word of its title.
    pub name: String,
    /// The line of the document on which it begins.
    pub line: usize,
    /// Its source column, with the errata applied.
    pub source: String,
    /// Each place where the source does not give what is printed.
    pub disagreements: Vec<Disagreement>,
    /// How many of its words the printed octal confirms.
    pub tally: WordCounts,
    /// The symbols that it leaves to the linker. A misread name shows up here.
    pub externals: Vec<String>,
    /// The source gave no origin, so its first printed address was taken for one.
    pub has_guessed_origin: bool,
}

/// Checks every listing in a document, which may be in any form that [`text::decode`] takes.
/// `name` is the document's, for finding included files beside it.
pub fn check(
    dialect: Dialect,
    name: &str,
    document: &[u8],
    errata: &Errata,
    files: &dyn Files,
) -> Result<Vec<CheckedListing>, Vec<ErrataError>> {
    let document = text::decode(document);
    let mut corrector = Corrector::new(&document, errata);
    let mut checked = Vec::new();
    for Listing { mut rows, has_columns } in read::find(dialect, &corrector.lines()) {
        corrector.rearrange(dialect, &mut rows);
        let mut entries = read::entries(dialect, rows);
        for entry in entries.iter_mut().filter(|_| !has_columns) {
            entry.source = SourceFields::of(dialect, &entry.source).formatted();
        }
        checked.push(best_reading(dialect, name, entries, &corrector, files));
    }
    if !corrector.errors.is_empty() {
        return Err(corrector.errors);
    }
    let unused_rules = corrector.finish();
    if unused_rules.is_empty() { Ok(checked) } else { Err(unused_rules) }
}

/// Checks a listing in each way that it may be meant, and keeps the one with the fewest disagreements. Every way
/// checks every printed statement.
fn best_reading(
    dialect: Dialect,
    name: &str,
    mut entries: Vec<Entry>,
    corrector: &Corrector<'_>,
    files: &dyn Files,
) -> CheckedListing {
    let check = |entries: &[Entry]| check_one(dialect, name, entries.to_vec(), corrector, files);
    // A file whose lines are listed need not be at hand, and must not be assembled twice.
    let includes = if dialect == Dialect::Macro11 { read::listed_includes(&entries) } else { Vec::new() };
    let mut comment_out = |index: usize| {
        let source = &entries[index].source;
        let commented = SourceFields::of(dialect, source).commented_out();
        (index, std::mem::replace(&mut entries[index].source, commented))
    };
    let includes: Vec<(usize, String)> = includes.into_iter().map(&mut comment_out).collect();
    let mut best = check(&entries);
    // But `.NLIST` may have hidden all that matters in it.
    for (index, source) in includes.into_iter().take(MAX_INCLUDES_TRIED) {
        if best.disagreements.is_empty() {
            break;
        }
        let commented = std::mem::replace(&mut entries[index].source, source);
        match check(&entries) {
            other if other.disagreements.len() < best.disagreements.len() => best = other,
            _ => entries[index].source = commented,
        }
    }
    // Some listings show what a macro becomes just as they show the source.
    let folded = (!best.disagreements.is_empty()).then(|| fold_expansions(dialect, name, entries, files)).flatten();
    let other = folded.map(|entries| check(&entries));
    other.filter(|other| other.disagreements.len() < best.disagreements.len()).unwrap_or(best)
}

fn source_column(name: &str, entries: &[Entry]) -> [Source; 1] {
    [Source::from_lines(name, (1..).zip(entries.iter().map(|entry| entry.source.as_str())))]
}

/// Joins the lines of each expansion to the call that they follow. Gives `None` if the listing shows no expansions.
fn fold_expansions(dialect: Dialect, name: &str, entries: Vec<Entry>, files: &dyn Files) -> Option<Vec<Entry>> {
    let expansions = listed_expansions(dialect, &source_column(name, &entries), files);
    let mut folded: Vec<Entry> = Vec::new();
    for (number, entry) in (1..).zip(entries) {
        match folded.last_mut().filter(|_| expansions.binary_search(&number).is_ok()) {
            // A row with no address shows a value, not a word.
            Some(call) if entry.first().address.is_some() && !entry.source.to_uppercase().contains(".BLK") => {
                call.rows.extend(entry.rows)
            }
            Some(_) => {}
            None => folded.push(entry),
        }
    }
    (!expansions.is_empty()).then_some(folded)
}

fn check_one(
    dialect: Dialect,
    name: &str,
    mut entries: Vec<Entry>,
    corrector: &Corrector<'_>,
    files: &dyn Files,
) -> CheckedListing {
    let mut source = source_column(name, &entries);
    let mut module = assemble_at(dialect, &source, files, &ForcedAddresses::default());
    let has_guessed_origin = supply_origin(dialect, &mut entries, &module.statements());
    if has_guessed_origin {
        source = source_column(name, &entries);
        module = assemble_at(dialect, &source, files, &ForcedAddresses::default());
    }
    let entries = entries.as_slice();
    let shifts = find_shifts(entries, &module.statements(), corrector);
    if !shifts.is_empty() {
        module = assemble_at(
            dialect,
            &source,
            files,
            &shifts.iter().map(|shift| (shift.entry as u32 + 1, shift.address)).collect(),
        );
    }
    let mut comparison = Comparison::new(&module, corrector);
    for shift in shifts.iter().filter(|shift| !shift.is_explained) {
        comparison.report_shift(&entries[shift.entry], shift.by);
    }
    let (disagreements, tally) = comparison.run(entries);
    CheckedListing {
        has_guessed_origin,
        name: module.title.as_deref().and_then(|title| title.split_whitespace().next()).unwrap_or(".MAIN").into(),
        line: entries.first().map_or(0, |entry| entry.first().line),
        source: entries.iter().map(|entry| format!("{}\n", entry.source)).collect(),
        disagreements,
        tally,
        externals: missing_symbols(&[module]),
    }
}
