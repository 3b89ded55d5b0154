//! Supplying the origin that a listing leaves out, as one that was typed up from a ROM does.

use super::read::{Entry, Row};
use super::source_fields::SourceFields;
use super::statement::Statement;
use crate::language::Dialect;

/// A program that seems to begin below this has more likely lost its first statements.
const LOWEST_ORIGIN: u16 = 0o40;

/// Whether a statement sets the location counter or the section.
fn places_code(dialect: Dialect, source: &str) -> bool {
    let operator = SourceFields::of(dialect, source).operator.to_ascii_uppercase();
    [".", ".PSECT", ".CSECT", ".LOC", ".NREL", ".ZREL"].contains(&operator.as_str())
}

/// Puts an origin before the first address, if the source gives none and the addresses plainly begin elsewhere.
/// Says whether it did.
pub(super) fn supply_origin(dialect: Dialect, entries: &mut Vec<Entry>, statements: &[Statement]) -> bool {
    let placed = |(index, (entry, statement)): (usize, (&Entry, &Statement))| {
        let printed = entry.first().address.as_ref()?.value()?;
        let offset = statement.place.filter(|_| statement.value.is_none())?.0;
        Some((index, printed, printed.wrapping_sub(offset)))
    };
    let mut placed = entries.iter().zip(statements).enumerate().filter_map(placed);
    let Some((first, address, drift)) = placed.next() else { return false };
    // One address may be misprinted.
    let next: Vec<_> = placed.take(2).collect();
    let is_borne_out = next.is_empty() || next.iter().any(|later| later.2 == drift);
    let is_relocatable = entries.iter().flat_map(|entry| &entry.first().address).any(|each| each.mark != ' ')
        || entries.iter().flat_map(Entry::words).any(|word| word.mark == '\'') && address < 0o1000;
    let has_origin = entries[..=first].iter().any(|entry| places_code(dialect, &entry.source));
    if has_origin || is_relocatable || drift != address || address < LOWEST_ORIGIN || !is_borne_out {
        return false;
    }
    let note = "\t; Not in the listing: taken from its first address";
    let lines = match dialect {
        Dialect::Macro11 => vec!["\t.ASECT".into(), format!("\t.={address:o}{note}")],
        Dialect::Dg => vec![format!("\t.LOC\t{address:o}{note}")],
    };
    // It goes above any labels of the first address, and any change of radix.
    let is_heading = |entry: &&Entry| {
        let fields = SourceFields::of(dialect, &entry.source);
        fields.comment.trim() == entry.source.trim() || fields.operator.to_ascii_uppercase().starts_with(".TITL")
    };
    let at = entries[..first].iter().take_while(is_heading).count();
    let line = entries[at].first().line;
    entries
        .splice(at..at, lines.into_iter().map(|source| Entry { source, rows: vec![Row { line, ..Row::default() }] }));
    true
}
