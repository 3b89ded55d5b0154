//! One line of source, and where it came from.

use crate::language::Name;
use std::sync::Arc;

/// The limit on a line, in bytes.
pub(crate) const MAX_LINE_LENGTH: usize = 4000;

/// A line as the assembler reads it, after any substitution of arguments.
#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    pub(crate) text: Arc<str>,
    pub(crate) file: Arc<str>,
    /// Zero if the file is not text.
    pub(crate) number: u32,
    pub(crate) begins_page: bool,
    pub(crate) call: Option<Arc<Call>>,
    /// It is from a library whose errors are shown at the call of its macro.
    pub(crate) blames_caller: bool,
}

/// The macro call, repeat or `.INCLUDE` that brought a line in.
#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) name: Name,
    pub(crate) line: Line,
}

impl Line {
    /// Stands for the whole of a file that has no lines, such as an object file.
    pub(crate) fn of_binary(file: &str) -> Line {
        Line { file: file.into(), ..Line::default() }
    }

    pub(crate) fn is_text(&self) -> bool {
        self.number > 0
    }

    /// The file and, if it has lines, the number.
    pub(crate) fn position(&self) -> String {
        if self.is_text() { format!("{}:{}", self.file, self.number) } else { self.file.to_string() }
    }

    /// Whether the line is from an included file, and not from any macro.
    pub(crate) fn is_included(&self) -> bool {
        self.call.is_some() && self.calls().all(|call| matches!(call.name.as_str(), ".INCLU" | ".INCL"))
    }

    /// The calls that led here, innermost first.
    pub(crate) fn calls(&self) -> impl Iterator<Item = &Call> {
        std::iter::successors(self.call.as_deref(), |call| call.line.call.as_deref())
    }

    /// The line that the user wrote in the file given to the assembler.
    pub(crate) fn outermost(&self) -> &Line {
        self.calls().last().map_or(self, |call| &call.line)
    }
}
