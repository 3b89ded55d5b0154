//! What `emu` adds to the language so that a file of macros can be shared and can check its arguments: .INCLUDE,
//! .ERROR and .QUOT. Each takes a form that Data General's assembler refuses.

use super::Dg;
use crate::assembly::Expansion;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::Name;
use crate::syntax::Cursor;

/// The text from the next quotation mark to the last one of the line, which may have others inside it.
fn message<'a>(cursor: &Cursor<'a>) -> Option<&'a str> {
    cursor.rest().split_once('"')?.1.rsplit_once('"').map(|(text, _)| text)
}

/// The value of .QUOT: the length of the text if `argument` is in quotation marks, and otherwise -1.
pub(super) fn quoted_length(argument: Option<&String>) -> u16 {
    let text = argument.and_then(|argument| argument.strip_prefix('"')?.strip_suffix('"'));
    text.filter(|text| !text.contains('"')).map_or(0xffff, |text| text.len() as u16)
}

impl Dg<'_> {
    /// `.INCLUDE "name"`. The quotation marks may be left off, or be any other delimiter that a name cannot begin with.
    pub(super) fn include(&mut self, operator: Name, cursor: &mut Cursor<'_>) -> Parsed {
        let start = cursor.skip_blanks().at;
        let written = cursor.take_until(&[';']).trim_end();
        let between = ['"', '\'', '/'].iter().find_map(|&mark| written.strip_prefix(mark)?.strip_suffix(mark));
        self.assembly.input.count_file_search().unwrap_or_else(|limit| self.assembly.abort(limit));
        let found = self.files.find(between.unwrap_or(written), &self.assembly.record.line.file);
        let file = found.map_err(|why| Problem::new('F', start..start + written.len(), why))?;
        self.assembly.input.count_lines(&file.lines).unwrap_or_else(|limit| self.assembly.abort(limit));
        self.assembly.expand(operator, Expansion::repeat(file.lines, 1));
        Ok(())
    }

    /// `.ERROR value,"message"`, which is an error unless the value is zero.
    pub(super) fn error_unless_zero(&mut self, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        let is_error = self.constant(cursor)? != 0;
        let text = message(cursor).ok_or_else(|| cursor.expected("a message in quotation marks"))?;
        if is_error { Err(Problem::from_source('P', span, text)) } else { Ok(()) }
    }
}
