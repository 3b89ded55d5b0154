//! Listings of the macro11 cross assembler, which are put into the form of DEC's.
//!
//! That assembler lists every expansion and every included file, and numbers the lines of each from 1. Only these
//! numbers tell such a line from the source's own. At a form feed, and at the end of a file, a further row
//! repeats the last number.

use super::{Row, is_end, is_include};
use crate::language::Dialect;
use crate::listing::source_fields::SourceFields;

/// The assembler's own limit on nesting is lower. This one keeps a long listing quick to read.
const MAX_DEPTH: usize = 600;

/// A file or an expansion that has begun.
struct Level {
    is_file: bool,
    last_number: u32,
    /// The rows that were given to it, with their numbers.
    rows: Vec<(usize, u32)>,
}

#[derive(Default)]
struct Reader {
    /// From the outermost file inwards.
    levels: Vec<Level>,
    rows: Vec<Row>,
    after_include: bool,
}

/// Takes rows as far as the `.END` of the outermost file. Those that show expansions lose their numbers.
pub(super) fn read(rows: impl Iterator<Item = Row>) -> Vec<Row> {
    let mut reader = Reader::default();
    let is_end = |row: &Row| row.number.is_some() && is_end(Dialect::Macro11, &row.source);
    for row in rows {
        let before = reader.rows.len();
        reader.add(without_extras(row));
        if reader.levels.len() == 1 && reader.rows.len() > before && reader.rows.last().is_some_and(is_end) {
            break;
        }
    }
    // Any other `.END` ends only an included file.
    for row in reader.rows.iter_mut().rev().skip(1).filter(|row| is_end(row)) {
        row.source = SourceFields::of(Dialect::Macro11, &row.source).commented_out();
    }
    reader.rows
}

/// Removes the numbers that DEC's assembler does not print: the byte that `.EVEN` or `.ODD` steps over, and the value
/// that `.IIF` tested. The address of a `.BLKB` or `.BLKW` is moved to its own column.
fn without_extras(mut row: Row) -> Row {
    let operator = SourceFields::of(Dialect::Macro11, &row.source).operator.to_ascii_uppercase();
    if operator.starts_with(".BLK") && row.address.is_none() {
        row.address = row.words.pop();
    }
    let is_extra = match (operator.as_str(), row.words.as_slice()) {
        (".EVEN" | ".ODD", [byte]) => byte.digits == "000",
        (".IIF", [_, _, ..]) => row.address.is_none(),
        _ => false,
    };
    row.words.drain(..usize::from(is_extra));
    row
}

impl Reader {
    /// The depth of the level whose next line has this number.
    fn continued_by(&self, number: u32) -> Option<usize> {
        self.levels.iter().rposition(|level| level.last_number + 1 == number)
    }

    /// The same if some lines were hidden by `.NLIST`, or lost. That is seldom so in an expansion.
    fn resumed_by(&self, number: u32) -> Option<usize> {
        let is_earlier = |level: &Level| level.last_number < number;
        let file = self.levels.iter().rposition(|level| level.is_file && is_earlier(level));
        file.or_else(|| self.levels.iter().rposition(is_earlier)).filter(|_| !self.after_include)
    }

    fn add(&mut self, mut row: Row) {
        let Some(number) = row.number else { return self.rows.push(row) };
        let is_empty = row.source.is_empty() && row.address.is_none() && row.words.is_empty();
        let continued = self.continued_by(number);
        // Each turn of a repeat has a line 1, so that number says nothing.
        let repeats = |level: &Level| level.last_number == number && (number > 1 || level.is_file && is_empty);
        let repeated = self.levels.iter().rposition(repeats).filter(|&depth| {
            continued.is_none() && (is_empty || self.levels[depth].is_file)
                || is_empty && depth + 1 == self.levels.len()
        });
        if is_empty && self.levels.is_empty() && number > 1 {
            return; // It ends the listing before this one.
        } else if let Some(depth) = repeated.filter(|_| is_empty) {
            self.levels.truncate(depth + 1);
            return self.reclaim();
        }
        match repeated.or(continued).or_else(|| self.resumed_by(number)) {
            Some(depth) => self.levels.truncate(depth + 1),
            None => self.begin_level(),
        }
        let Some(level) = self.levels.last_mut() else { return };
        level.last_number = number;
        level.rows.push((self.rows.len(), number));
        row.number = row.number.filter(|_| level.is_file);
        self.after_include = is_include(&row.source);
        let is_of_file = self.after_include || is_end(Dialect::Macro11, &row.source);
        self.rows.push(row);
        if is_of_file {
            self.reclaim();
        }
    }

    fn begin_level(&mut self) {
        let is_file = self.levels.last().is_none_or(|outer| outer.is_file && self.after_include);
        // Each turn of a repeat begins again at 1, and so seems to be inside the turn before.
        self.levels.truncate(MAX_DEPTH);
        self.levels.push(Level { is_file, last_number: 0, rows: Vec::new() });
    }

    /// Called at a row that only a file should have. If an expansion has as many lines as the number of its call, the
    /// file's next lines seem to continue the expansion. This gives them back to the file.
    fn reclaim(&mut self) {
        let Some(depth) = self.levels.iter().rposition(|level| level.is_file) else { return };
        let (outer, inner) = self.levels.split_at_mut(depth + 1);
        let file = &mut outer[depth];
        if inner.last().is_none_or(|innermost| innermost.last_number <= file.last_number) {
            return;
        }
        for &(index, number) in inner.iter().flat_map(|level| &level.rows) {
            if number > file.last_number {
                (self.rows[index].number, file.last_number) = (Some(number), number);
            }
        }
        self.levels.truncate(depth + 1);
    }
}
