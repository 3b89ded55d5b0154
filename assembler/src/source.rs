//! Source files and their lines.

use crate::name::Name;
use crate::text;
use std::sync::Arc;

/// A file of assembly language.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    pub(crate) lines: Arc<[Line]>,
}

impl Source {
    /// `name` is for messages. The bytes may be in any form that [`text::decode`] takes.
    pub fn new(name: &str, bytes: &[u8]) -> Source {
        Source::from_lines(name, (1..).zip(text::decode(bytes).lines()))
    }

    pub(crate) fn from_lines<'a>(name: &str, lines: impl Iterator<Item = (u32, &'a str)>) -> Source {
        let name: Arc<str> = name.into();
        let line = |(number, written): (u32, &str)| {
            let text = match written.is_ascii() && !written.contains('\x0c') {
                true => written.into(),
                false => written.chars().filter(|&c| c != '\x0c').map(text::plain).collect::<String>().into(),
            };
            Line { text, file: name.clone(), number, call: None }
        };
        Source { lines: lines.map(line).collect(), name }
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// Where `.INCLUDE`, `.LIBRARY` and `.MCALL` find other files.
pub trait Files {
    /// The file that `from` calls `name`, or why there is none.
    fn find(&self, name: &str, from: &str) -> Result<Source, String>;
    /// The macro libraries that need no `.LIBRARY`.
    fn system_macros(&self) -> Vec<Source>;
}

/// For sources that stand alone.
#[derive(Clone, Copy, Debug)]
pub struct NoFiles;

impl Files for NoFiles {
    fn find(&self, name: &str, _: &str) -> Result<Source, String> {
        Err(format!("no file `{name}`"))
    }

    fn system_macros(&self) -> Vec<Source> {
        Vec::new()
    }
}

/// A line as the assembler reads it, after any substitution of arguments.
#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    pub(crate) text: Arc<str>,
    pub(crate) file: Arc<str>,
    pub(crate) number: u32,
    pub(crate) call: Option<Arc<Call>>,
}

/// The macro call, repeat or `.INCLUDE` that brought a line in.
#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) name: Name,
    pub(crate) line: Line,
}

impl Line {
    /// The calls that led here, innermost first.
    pub(crate) fn calls(&self) -> impl Iterator<Item = &Call> {
        std::iter::successors(self.call.as_deref(), |call| call.line.call.as_deref())
    }

    /// The line that the user wrote in the file given to the assembler.
    pub(crate) fn outermost(&self) -> &Line {
        self.calls().last().map_or(self, |call| &call.line)
    }
}
