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

impl Call {
    pub(crate) fn is_include(&self) -> bool {
        matches!(self.name.as_str(), ".INCLU" | ".INCL")
    }

    pub(crate) fn is_macro(&self) -> bool {
        !self.is_include() && !matches!(self.name.as_str(), ".REPT" | ".IRP" | ".IRPC" | ".DO")
    }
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

    /// Where to send the user for this line. If a macro made it, that is the outermost call.
    pub(crate) fn users_position(&self) -> String {
        let written = self.calls().filter(|call| call.is_macro()).last().map_or(self, |call| &call.line);
        match written.calls().find(|call| call.is_include()) {
            Some(include) if written.blames_caller => include.line.position(),
            Some(include) => format!("{}, which is included at {}", written.position(), include.line.position()),
            None => written.position(),
        }
    }

    /// Whether the line is from an included file, and not from any macro.
    pub(crate) fn is_included(&self) -> bool {
        self.call.is_some() && self.calls().all(Call::is_include)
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
