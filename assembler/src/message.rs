//! Diagnostics as plain data, placed where an editor should go.

use crate::diagnostic::{Diagnostic, Diagnostics, NO_LETTER, Span};
use crate::source::{Call, Line};

/// The most notes that one message has, since macros may nest hundreds deep.
const MOST_NOTES: usize = 8;

/// A stretch of one line. Lines and columns count from 1, and each character is one column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The file's name.
    pub file: String,
    /// The line, unless the file is not text.
    pub line: Option<u32>,
    /// The first column, and the column after the last.
    pub columns: std::ops::Range<usize>,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placed {
    /// What the user wrote. For a line that a macro made, this is the call.
    pub place: Place,
    /// Whether the file can be used in spite of it.
    pub is_warning: bool,
    /// The letter that the maker's assembler printed in the margin.
    pub letter: Option<char>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The other lines that are involved, from the innermost, and how.
    pub notes: Vec<(Place, String)>,
}

/// Each diagnostic, with its place.
pub fn placed(diagnostics: &Diagnostics) -> impl Iterator<Item = Placed> {
    diagnostics.0.iter().map(Placed::new)
}

impl Placed {
    fn new(Diagnostic { problem, line, columns_cut }: &Diagnostic) -> Placed {
        // `calls[n]` brought in `lines[n]`, and stands on `lines[n + 1]`.
        let calls: Vec<&Call> = line.calls().collect();
        let lines: Vec<&Line> = std::iter::once(line).chain(calls.iter().map(|call| &call.line)).collect();
        let users = calls.iter().rposition(|call| call.is_macro()).map_or(0, |outermost| outermost + 1);
        let span = match users {
            0 => problem.span.clone(),
            _ => argument(lines[users], line.text.get(problem.span.clone()).unwrap_or_default()),
        };
        let mut place = Place::new(lines[users], span);
        place.columns = place.columns.start + columns_cut..place.columns.end + columns_cut;

        let inner = (0..users).filter(|&at| calls[at].is_macro()).map(|at| {
            let made = lines[at].text.split_whitespace().collect::<Vec<_>>().join(" ");
            (at, format!("the macro {} makes `{made}`", calls[at].name))
        });
        let outer = (users..calls.len()).filter(|&at| calls[at].is_include());
        let notes = inner.chain(outer.map(|at| (at + 1, format!("{} is included here", lines[at].file))));
        Placed {
            place,
            is_warning: problem.is_warning,
            letter: Some(problem.letter).filter(|&letter| letter != NO_LETTER),
            message: problem.message.clone(),
            help: problem.help.clone(),
            notes: notes.take(MOST_NOTES).map(|(at, how)| (Place::new(lines[at], statement(lines[at])), how)).collect(),
        }
    }
}

fn statement(line: &Line) -> Span {
    line.text.len() - line.text.trim_start().len()..line.text.trim_end().len()
}

/// Where a macro's call has the text at fault, if it has it just once. Otherwise the whole call is at fault.
fn argument(call: &Line, faulty: &str) -> Span {
    let code = call.text.split(';').next().unwrap_or_default();
    let is_edge = |next: Option<char>| next.is_none_or(|next| !next.is_ascii_alphanumeric());
    let spans = code.match_indices(faulty).map(|(at, _)| at..at + faulty.len());
    let mut whole =
        spans.filter(|span| is_edge(code[..span.start].chars().last()) && is_edge(code[span.end..].chars().next()));
    match (whole.next(), whole.next()) {
        (Some(span), None) if !faulty.is_empty() => span,
        _ => statement(call),
    }
}

impl Place {
    fn new(line: &Line, span: Span) -> Place {
        let column = |at: usize| 1 + line.text.char_indices().take_while(|&(index, _)| index < at).count();
        Place {
            file: line.file.to_string(),
            line: line.is_text().then_some(line.number),
            columns: column(span.start)..column(span.end.max(span.start)),
        }
    }
}
