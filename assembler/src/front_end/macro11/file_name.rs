//! The file that .INCLUDE or .LIBRARY names.

use super::Macro11;
use super::arguments::delimited;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::source::Source;
use crate::syntax::Cursor;

impl Macro11<'_> {
    /// The file that is named next, with one of `endings` added or as it stands.
    ///
    /// DEC's assembler wants the name between delimiters, and even a letter can be one. So that reading is tried
    /// first. If it finds no file, the name is taken to be bare, or between `<` and `>`.
    pub(super) fn file(&mut self, endings: &[&str], cursor: &mut Cursor<'_>) -> Parsed<Source> {
        let (start, mut after) = (cursor.skip_blanks().at, *cursor);
        if cursor.at_end() && cursor.rest().matches(';').count() < 2 {
            return Err(cursor.expected("the name of a file"));
        }
        let looks_bare = cursor.rest().starts_with(|first: char| first.is_alphanumeric() || "._$<".contains(first));
        let between_delimiters = delimited(&mut after).ok().filter(|_| after.at_end());
        let as_dec = between_delimiters.map(|span| self.find_file(endings, cursor, span));
        if let Some(found) = as_dec.filter(|found| found.is_ok() || !looks_bare) {
            return found;
        }
        let mut bare = *cursor;
        let written = bare.take_until(&[';']).trim_end();
        let brackets = usize::from(written.starts_with('<') && written.ends_with('>'));
        match self.find_file(endings, cursor, start + brackets..start + written.len() - brackets) {
            Err(_) if !looks_bare => {
                let span = delimited(cursor)?;
                self.find_file(endings, cursor, span)
            }
            found => found,
        }
    }

    fn find_file(&mut self, endings: &[&str], line: &Cursor<'_>, span: Span) -> Parsed<Source> {
        self.assembly.input.count_file_search().unwrap_or_else(|limit| self.assembly.abort(limit));
        let (written, from) = (line.slice(span.clone()), &self.assembly.record.line.file);
        let with_ending = endings.iter().find_map(|ending| self.files.find(&format!("{written}{ending}"), from).ok());
        let found = with_ending.map_or_else(|| self.files.find(written, from), Ok);
        let file = found.map_err(|why| Problem::new('A', span, why))?;
        self.assembly.input.count_lines(&file.lines).unwrap_or_else(|limit| self.assembly.abort(limit));
        Ok(file)
    }
}
