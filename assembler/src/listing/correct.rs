//! Applying errata. Every one must find what it corrects, or it is an error.

use super::errata::{Change, Column, Errata, ErrataError, Erratum};
use super::read::{Printed, Row};
use super::source_fields::SourceFields;
use crate::language::Dialect;
use crate::source::MAX_LINE_LENGTH;
use std::cell::Cell;

/// Applies errata to one document.
pub(super) struct Corrector<'a> {
    original: Vec<&'a str>,
    /// Each erratum, and whether it has been used.
    errata: Vec<(Erratum, Cell<bool>)>,
    pub(super) errors: Vec<ErrataError>,
}

impl<'a> Corrector<'a> {
    pub(super) fn new(document: &'a str, errata: &Errata) -> Corrector<'a> {
        let mut corrector = Corrector { original: document.lines().collect(), errata: Vec::new(), errors: Vec::new() };
        // If an anchor's text is not found, the corrections under it cannot be placed, and are skipped.
        let mut offset = Some(0);
        for erratum in &errata.0 {
            if let Change::Anchor(text) = &erratum.change {
                let found = corrector.original.iter().position(|line| line.contains(text.as_str()));
                offset = found.map(|index| index as isize + 1 - *erratum.lines.start() as isize);
                corrector.errors.extend(
                    offset
                        .is_none()
                        .then(|| erratum.error(format!("no line of the document contains the anchor text {text:?}"))),
                );
            } else if let Some(offset) = offset {
                let lines = erratum.lines.start().saturating_add_signed(offset)
                    ..=erratum.lines.end().saturating_add_signed(offset);
                corrector.errata.push((Erratum { lines, ..erratum.clone() }, Cell::new(false)));
            }
        }
        corrector
    }

    /// The numbered lines of the document, with fragments replaced. A replacement may split a line.
    pub(super) fn lines(&mut self) -> Vec<(usize, String)> {
        let mut lines: Vec<String> = self.original.iter().map(|line| line.replace('\x0c', "")).collect();
        for (erratum, used) in &self.errata {
            let Change::Replace { misread, right, each } = &erratum.change else { continue };
            let range = erratum.lines.start().saturating_sub(1).min(lines.len())..lines.len().min(*erratum.lines.end());
            let (mut count, place) = (0, erratum.describe_lines());
            for line in &mut lines[range] {
                count += replace(line, misread, right);
            }
            used.set(true);
            match count {
                0 => self.errors.push(erratum.error(format!("{misread:?} is not on {place}"))),
                2.. if !each => self.errors.push(erratum.error(format!(
                    "{misread:?} is on {place} {count} times; quote more of the line to choose one, \
                        or use `each` to replace them all"
                ))),
                _ => {}
            }
        }
        (1..).zip(&lines).flat_map(|(number, line)| line.split('\n').map(move |piece| (number, piece.into()))).collect()
    }

    /// Moves, drops and inserts what stands in the source column. All moves are made at once, so they may chain.
    pub(super) fn rearrange(&mut self, dialect: Dialect, rows: &mut [Row]) {
        let mut moved = Vec::new();
        for (erratum, used) in &self.errata {
            let (column, distance) = match erratum.change {
                Change::Move(column, distance) => (column, Some(distance)),
                Change::DropComment => (Column::Comment, None),
                Change::Insert(ref text) => {
                    let here = rows.iter().any(|row| row.line == *erratum.lines.start());
                    used.set(used.get() || here);
                    moved.extend(here.then(|| (erratum, Column::Source, *erratum.lines.start(), text.clone())));
                    continue;
                }
                _ => continue,
            };
            for row in rows.iter_mut().filter(|row| erratum.lines.contains(&row.line)) {
                let text = row.source.split_off(start_of(column, dialect, &row.source));
                used.set(used.get() || !text.is_empty());
                moved.extend(
                    distance
                        .filter(|_| !text.is_empty())
                        .map(|by| (erratum, column, row.line.saturating_add_signed(by), text)),
                );
            }
        }
        for (erratum, column, line, text) in moved {
            // A bare semicolon says nothing, and may be written over.
            let is_free =
                |row: &&mut Row| matches!(row.source[start_of(column, dialect, &row.source)..].trim(), "" | ";");
            match rows.iter_mut().filter(|row| row.line == line).rfind(is_free) {
                Some(row) => row.source = format!("{} {text}", &row.source[..start_of(column, dialect, &row.source)]),
                None => self.errors.push(erratum.error(format!(
                    "the text cannot be moved or inserted into line {line}: that column is already filled, \
                    or the line is not part of a listing"
                ))),
            }
        }
    }

    fn rules_for(&self, line: usize) -> impl Iterator<Item = &(Erratum, Cell<bool>)> {
        self.errata.iter().filter(move |(erratum, _)| erratum.lines.contains(&line))
    }

    /// Whether the errata have this rule for this line. If so, it is marked as used.
    pub(super) fn has_rule(&self, line: usize, rule: &Change) -> bool {
        self.rules_for(line).find(|(erratum, _)| erratum.change == *rule).inspect(|(_, used)| used.set(true)).is_some()
    }

    pub(super) fn ignores_addresses(&self, line: usize) -> bool {
        self.rules_for(line).any(|(erratum, _)| erratum.change == Change::IgnoreAddresses)
    }

    /// Whether the rules for misread digits account for every difference from `value`.
    pub(super) fn explains(&self, printed: &Printed, value: u16) -> bool {
        let digits = printed.radix.format(value, printed.digits.len());
        let is_explained =
            |(misread, right)| misread == right || self.has_rule(printed.line, &Change::Digit { misread, right });
        digits.len() == printed.digits.len() && printed.digits.chars().zip(digits.chars()).all(is_explained)
    }

    /// Whether the document itself has this number, and not only the errata.
    pub(super) fn is_original(&self, printed: &Printed) -> bool {
        self.original[printed.line - 1]
            .split(|character| !printed.radix.has_digit(character))
            .any(|digits| digits == printed.digits)
    }

    /// Whether the document itself has this statement on this line, apart from spacing and comment.
    pub(super) fn has_statement(&self, dialect: Dialect, row: &Row) -> bool {
        let statement = row.source[..start_of(Column::Comment, dialect, &row.source)].trim();
        let line = self.original[row.line - 1];
        let is_whole =
            |(at, _): (usize, _)| matches!(line[at + statement.len()..].trim_start().chars().next(), None | Some(';'));
        statement.is_empty() || line.match_indices(statement).any(is_whole)
    }

    /// All that went wrong, including rules that found nothing to do.
    pub(super) fn finish(mut self) -> Vec<ErrataError> {
        let unused = self.errata.iter().filter(|(_, used)| !used.get());
        self.errors.extend(
            unused.map(|(erratum, _)| {
                erratum.error(format!("this rule corrects nothing on {}", erratum.describe_lines()))
            }),
        );
        self.errors.sort_by_key(|error| error.line);
        self.errors
    }
}

fn start_of(column: Column, dialect: Dialect, source: &str) -> usize {
    match column {
        Column::Source => 0,
        Column::Comment => source.len() - SourceFields::of(dialect, source).comment.len(),
    }
}

/// Replaces each occurrence, and counts them. Blanks in `misread` stand for any run of blanks, since
/// editors change those. A line is not made longer than the assembler would take.
fn replace(line: &mut String, misread: &str, right: &str) -> usize {
    const BLANKS: [char; 2] = [' ', '\t'];
    let after_match = |mut rest: &'_ str| -> Option<usize> {
        let mut wanted = misread;
        while let Some(next) = wanted.chars().next() {
            (wanted, rest) = match BLANKS.contains(&next) {
                true => (wanted.trim_start_matches(BLANKS), rest.strip_prefix(BLANKS)?.trim_start_matches(BLANKS)),
                false => (&wanted[next.len_utf8()..], rest.strip_prefix(next)?),
            };
        }
        Some(rest.len())
    };
    let (mut count, mut at) = (0, 0);
    while let Some(next) = line[at..].chars().next().filter(|_| line.len() <= MAX_LINE_LENGTH) {
        match after_match(&line[at..]) {
            Some(left) => {
                line.replace_range(at..line.len() - left, right);
                (count, at) = (count + 1, at + right.len());
            }
            None => at += next.len_utf8(),
        }
    }
    count
}
