//! Reading a printed listing: which lines belong to one, and what each column of them says.
//!
//! A listing from a file keeps its columns. One from a scan has lost them, so each number is recognised by its
//! length and its order on the line.

mod cross;
mod dg;
mod macro11;
mod radix;

pub(super) use radix::Radix;

use crate::language::Dialect;

/// A number as it was printed. It is kept as text, since a scanner can misread any digit as any other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Printed {
    pub(super) digits: String,
    pub(super) mark: char,
    pub(super) radix: Radix,
    /// The line of the document.
    pub(super) line: usize,
}

impl Printed {
    fn octal(digits: &str, mark: char, line: usize) -> Printed {
        Printed { digits: digits.into(), mark, radix: Radix::Octal, line }
    }

    pub(super) fn value(&self) -> Option<u16> {
        u16::from_str_radix(&self.digits, self.radix as u32).ok()
    }
}

/// One printed line.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The line of the document.
    pub(super) line: usize,
    /// The listing's own number for it.
    pub(super) number: Option<u32>,
    pub(super) address: Option<Printed>,
    pub(super) words: Vec<Printed>,
    pub(super) source: String,
}

/// The rows of one module, without its page headers or symbol table.
pub(super) struct Listing {
    pub(super) rows: Vec<Row>,
    /// The source column still has its original spacing.
    pub(super) has_columns: bool,
}

/// A line of the source, with its row and any further rows that hold more of its words.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) source: String,
    pub(super) rows: Vec<Row>,
}

impl Entry {
    pub(super) fn first(&self) -> &Row {
        &self.rows[0]
    }

    pub(super) fn words(&self) -> impl Iterator<Item = &Printed> {
        self.rows.iter().flat_map(|row| &row.words)
    }
}

/// Finds the listings among the numbered lines of a document.
pub(super) fn find(dialect: Dialect, lines: &[(usize, String)]) -> Vec<Listing> {
    match dialect {
        Dialect::Macro11 => macro11::find(lines),
        Dialect::Dg => dg::find(lines),
    }
}

/// Puts each continuation row with the statement that it continues.
pub(super) fn entries(dialect: Dialect, rows: Vec<Row>) -> Vec<Entry> {
    let is_numbered = rows.iter().any(|row| row.number.is_some());
    let mut entries: Vec<Entry> = Vec::new();
    for row in rows {
        let continues = entries.last_mut().and_then(|entry| {
            let continues = match dialect {
                Dialect::Macro11 => macro11::continues(entry, &row, is_numbered),
                Dialect::Dg => dg::continues(entry, &row),
            };
            continues.then_some(entry)
        });
        match continues {
            // A line of an expansion that has no address shows a value, not a word.
            Some(_) if is_numbered && row.address.is_none() && !row.source.is_empty() => {}
            Some(entry) => entry.rows.push(row),
            None => entries.push(Entry { source: row.source.clone(), rows: vec![row] }),
        }
    }
    entries
}

/// The runs of characters other than blanks, each with its column and its place in the line.
fn tokens(line: &str) -> impl Iterator<Item = (usize, usize, &str)> {
    let (mut column, mut rest) = (0, line);
    std::iter::from_fn(move || {
        let start = rest.find(|character: char| !character.is_whitespace())?;
        column = rest[..start].chars().fold(column, advance);
        let token = rest[start..].split(char::is_whitespace).next()?;
        let found = (column, line.len() - rest.len() + start, token);
        column += token.chars().count();
        rest = &rest[start + token.len()..];
        Some(found)
    })
}

fn advance(column: usize, character: char) -> usize {
    if character == '\t' { column / 8 * 8 + 8 } else { column + 1 }
}

/// The line in two parts: before a column, and from it on.
fn split_at_column(line: &str, wanted: usize) -> (&str, &str) {
    let mut column = 0;
    let at = line.find(|character| {
        let is_there = column >= wanted;
        column = advance(column, character);
        is_there
    });
    line.split_at(at.unwrap_or(line.len()))
}

/// Whether a line is blank, or a rule or fence that a scanning program put between pages.
fn is_page_separator(line: &str) -> bool {
    let line = line.trim();
    line.is_empty()
        || line.starts_with("```")
        || line.len() > 2 && line.chars().all(|character| "-=_".contains(character))
}

/// Whether a statement is `.END`.
fn is_end(dialect: Dialect, source: &str) -> bool {
    super::source_fields::SourceFields::of(dialect, source).operator.eq_ignore_ascii_case(".END")
}

/// Whether a MACRO-11 statement is `.INCLUDE`.
fn is_include(source: &str) -> bool {
    let operator = super::source_fields::SourceFields::of(Dialect::Macro11, source).operator;
    operator.get(..6).is_some_and(|name| name.eq_ignore_ascii_case(".INCLU"))
}

/// The places among `entries` of the `.INCLUDE` statements whose files seem to be listed after them.
pub(super) fn listed_includes(entries: &[Entry]) -> Vec<usize> {
    let is_listed = |pair: &[Entry]| {
        let numbers = pair[0].first().number.zip(pair[1].first().number);
        is_include(&pair[0].source) && numbers.is_none_or(|(this, next)| next != this + 1)
    };
    entries.windows(2).enumerate().filter(|(_, pair)| is_listed(pair)).map(|(index, _)| index).collect()
}

fn is_symbol_table(line: &str) -> bool {
    line.trim().eq_ignore_ascii_case("SYMBOL TABLE")
}
