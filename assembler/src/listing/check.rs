//! Recovering the source from a listing, and assembling it to the printed addresses.

use super::compare::{Comparison, Disagreement, Tally};
use super::errata::{Errata, ErrataError};
use super::mend::Mender;
use super::read::{self, Entry, Listing};
use super::slips::slips;
use super::tidy::Fields;
use crate::assembly::Pins;
use crate::front_end::{assemble_pinned, echoes};
use crate::language::Dialect;
use crate::linker::missing_symbols;
use crate::source::{Files, Source, text};

/// One listing, reassembled and compared with itself.
#[derive(Clone, Debug)]
pub struct Checked {
    /// The first word of its title.
    pub name: String,
    /// The line of the document on which it begins.
    pub line: usize,
    /// Its source column, mended.
    pub source: String,
    /// Each place where the source does not give what is printed.
    pub disagreements: Vec<Disagreement>,
    /// How well the words are attested.
    pub tally: Tally,
    /// The symbols that it leaves to the linker. A misread name shows up here.
    pub externals: Vec<String>,
}

/// Checks every listing in a document, which may be in any form that [`text::decode`] takes.
/// `name` is the document's, for finding included files beside it.
pub fn check(
    dialect: Dialect,
    name: &str,
    document: &[u8],
    errata: &Errata,
    files: &dyn Files,
) -> Result<Vec<Checked>, Vec<ErrataError>> {
    let document = text::decode(document);
    let mut mender = Mender::new(&document, errata);
    let mut checked = Vec::new();
    for Listing { mut rows, has_columns } in read::find(dialect, &mender.lines()) {
        mender.rearrange(dialect, &mut rows);
        let mut entries = read::entries(dialect, rows);
        for entry in entries.iter_mut().filter(|_| !has_columns) {
            entry.source = Fields::of(dialect, &entry.source).tidied();
        }
        let plain = check_one(dialect, name, &entries, &mender, files);
        // Data General's listings show what a macro becomes just as they show the source.
        let may_echo = dialect == Dialect::Dg && !plain.disagreements.is_empty();
        let folded = may_echo.then(|| without_echoes(name, entries, files)).flatten();
        let other = folded.map(|entries| check_one(dialect, name, &entries, &mender, files));
        checked.push(other.filter(|other| other.disagreements.len() < plain.disagreements.len()).unwrap_or(plain));
    }
    if !mender.errors.is_empty() {
        return Err(mender.errors);
    }
    let idle_rules = mender.finish();
    if idle_rules.is_empty() { Ok(checked) } else { Err(idle_rules) }
}

fn source_column(name: &str, entries: &[Entry]) -> [Source; 1] {
    [Source::from_lines(name, (1..).zip(entries.iter().map(|entry| entry.source.as_str())))]
}

/// Puts the lines of each expansion with the call that they follow, if there are any.
fn without_echoes(name: &str, entries: Vec<Entry>, files: &dyn Files) -> Option<Vec<Entry>> {
    let echoes = echoes(Dialect::Dg, &source_column(name, &entries), files);
    let mut folded: Vec<Entry> = Vec::new();
    for (number, entry) in (1..).zip(entries) {
        match folded.last_mut().filter(|_| echoes.binary_search(&number).is_ok()) {
            // A row with no address shows a value, not a word.
            Some(call) if entry.first().address.is_some() && !entry.source.to_uppercase().contains(".BLK") => {
                call.rows.extend(entry.rows)
            }
            Some(_) => {}
            None => folded.push(entry),
        }
    }
    (!echoes.is_empty()).then_some(folded)
}

fn check_one(dialect: Dialect, name: &str, entries: &[Entry], mender: &Mender<'_>, files: &dyn Files) -> Checked {
    let source = source_column(name, entries);
    let mut module = assemble_pinned(dialect, &source, files, &Pins::default());
    let slips = slips(entries, &module.statements(), mender);
    if !slips.is_empty() {
        module = assemble_pinned(
            dialect,
            &source,
            files,
            &slips.iter().map(|slip| (slip.entry as u32 + 1, slip.address)).collect(),
        );
    }
    let mut comparison = Comparison::new(&module, mender);
    for slip in slips.iter().filter(|slip| !slip.is_explained) {
        comparison.note_slip(&entries[slip.entry], slip.by);
    }
    let (disagreements, tally) = comparison.run(entries);
    Checked {
        name: module.title.as_deref().and_then(|title| title.split_whitespace().next()).unwrap_or(".MAIN").into(),
        line: entries.first().map_or(0, |entry| entry.first().line),
        source: entries.iter().map(|entry| format!("{}\n", entry.source)).collect(),
        disagreements,
        tally,
        externals: missing_symbols(&[module]),
    }
}
