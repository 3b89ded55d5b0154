//! Errors and warnings, and how they are shown.

use crate::source::{Line, blamed_call, foreign_comment};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::fmt;
use std::ops::Range;

/// Diagnostics after this many are counted but not shown.
pub(crate) const MAX_SHOWN: usize = 100;
const MAX_CALLS_SHOWN: usize = 4;
/// For a problem that the maker's assembler did not flag.
pub(crate) const NO_LETTER: char = '\0';

/// A range of bytes in a line.
pub(crate) type Span = Range<usize>;

/// Something wrong with part of a line.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    /// The letter that the maker's assembler printed in the margin.
    pub(crate) letter: char,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    pub(crate) is_warning: bool,
}

/// The result of reading part of a statement. An error abandons the rest of the line.
pub(crate) type Parsed<T = ()> = Result<T, Problem>;

impl Problem {
    pub(crate) fn new(letter: char, span: Span, message: impl Into<String>) -> Problem {
        Problem { letter, span, message: message.into(), help: None, is_warning: false }
    }

    /// A message that a source gives for itself. What follows its first semicolon is the help.
    pub(crate) fn from_source(letter: char, span: Span, text: &str) -> Problem {
        match text.split_once("; ") {
            Some((message, help)) => Problem::new(letter, span, message).help(help),
            None => Problem::new(letter, span, text),
        }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Problem {
        Problem { help: Some(help.into()), ..self }
    }

    pub(crate) fn suggest(self, likely: Option<impl fmt::Display>) -> Problem {
        Problem { help: likely.map(|name| format!("did you mean `{name}`?")).or(self.help), ..self }
    }

    pub(crate) fn warning(self) -> Problem {
        Problem { is_warning: true, ..self }
    }

    /// What to say in place of this, if the line has a comment in the style of another language, that begins by `at`.
    fn as_comment(&self, line: &Line, at: usize) -> Option<Problem> {
        const HELP: &str = "a comment begins with `;`, and ends with its line";
        let sign = foreign_comment(&line.text).filter(|sign| sign.start <= at)?;
        if self.is_warning {
            return Some(Problem { span: at..at + self.span.len(), ..self.clone() }.help(HELP));
        }
        let message = format!("`{}` does not mark a comment in this language", &line.text[sign.clone()]);
        Some(Problem::new(self.letter, sign, message).help(HELP))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub(crate) problem: Problem,
    pub(crate) line: Line,
    /// How many characters `line` lacks at its start, because it was too long to show.
    pub(crate) columns_cut: usize,
}

/// Errors and warnings, each with its file, line and cause.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(pub(crate) Vec<Diagnostic>);

impl Diagnostics {
    pub(crate) fn add(&mut self, line: &Line, problem: Problem) {
        let Some((call, span)) = blamed_call(line, problem.span.clone()) else {
            // Each word of a comment can make an error of its own.
            let comment = problem.as_comment(line, problem.span.start);
            let is_said = |comment: &Problem| self.errors_at(line).any(|each| each.message == comment.message);
            if !comment.as_ref().is_some_and(is_said) {
                self.0.push(Diagnostic { problem: comment.unwrap_or(problem), line: line.clone(), columns_cut: 0 });
            }
            return;
        };
        // One slip in a call can upset many of the macro's lines. The first error says what it was.
        if self.errors_at(call).next().is_none() {
            let comment = problem.as_comment(call, if problem.is_warning { span.start } else { call.text.len() });
            let problem = comment.unwrap_or(Problem { span, ..problem });
            self.0.push(Diagnostic { problem, line: call.clone(), columns_cut: 0 });
        }
    }

    /// The errors that a line has had, among those that will be shown and the latest.
    fn errors_at<'a>(&'a self, line: &'a Line) -> impl Iterator<Item = &'a Problem> {
        let is_here = |other: &Line| {
            other.number == line.number
                && other.file == line.file
                && other.outermost().number == line.outermost().number
        };
        let earlier = self.0.iter().take(MAX_SHOWN).chain(self.0.last());
        earlier.filter(move |each| !each.problem.is_warning && is_here(&each.line)).map(|each| &each.problem)
    }

    /// Adds a diagnostic about any text file. `span` is in bytes of the whole text, and begins on line `number`.
    pub fn add_in_text(&mut self, file: &str, text: &str, number: usize, span: Span, message: &str, is_warning: bool) {
        const NEARBY: usize = 2000;
        let is_edge = |&at: &usize| text.is_char_boundary(at);
        let at = (0..=span.start.min(text.len())).rfind(is_edge).unwrap_or(0);
        let start = (0..=at)
            .rfind(|start| *start == 0 || text.as_bytes()[start - 1] == b'\n' || at - start > NEARBY && is_edge(start));
        let end = (at..text.len()).find(|end| text.as_bytes()[*end] == b'\n' || end - at > NEARBY && is_edge(end));
        let (start, end) = (start.unwrap_or(0), end.unwrap_or(text.len()));
        let line = Line { text: text[start..end].into(), file: file.into(), number: number as u32, ..Line::default() };
        let problem = Problem::new(NO_LETTER, at - start..span.end.clamp(at, end) - start, message);
        let columns_cut = text[..start].rsplit('\n').next().map_or(0, |cut| cut.chars().count());
        self.0.push(Diagnostic { problem: Problem { is_warning, ..problem }, line, columns_cut });
    }

    /// Whether there is nothing to show.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many are errors rather than warnings.
    pub fn errors(&self) -> usize {
        self.0.iter().filter(|diagnostic| !diagnostic.problem.is_warning).count()
    }

    /// Shows each diagnostic with its source line marked, and with the macro calls that led to it.
    pub fn render(&self, colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let mut shown: Vec<String> = self.0.iter().take(MAX_SHOWN).map(|each| each.render(&renderer)).collect();
        if self.0.len() > MAX_SHOWN {
            shown.push(format!("... and {} more", self.0.len() - MAX_SHOWN));
        }
        shown.join("\n\n")
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostics {}

impl Diagnostic {
    fn render(&self, renderer: &Renderer) -> String {
        let Problem { letter, span, message, help, is_warning } = &self.problem;
        let level = if *is_warning { Level::WARNING } else { Level::ERROR };
        let title = level.primary_title(message.as_str());
        let title = if *letter == NO_LETTER { title } else { title.id(letter.to_string()) };
        let mut first = match self.line.is_text() {
            true => title.element(snippet(&self.line, span.clone())),
            false => title.element(Origin::path(harmless(&self.line.file))),
        };
        if let Some(help) = help {
            first = first.element(Level::HELP.message(harmless(help)));
        }
        let mut groups: Vec<Group<'_>> = vec![first];
        let calls: Vec<_> = self.line.calls().collect();
        for (index, call) in calls.iter().enumerate() {
            if index + 1 < MAX_CALLS_SHOWN || index + 1 == calls.len() {
                let text = &call.line.text;
                let statement = text.len() - text.trim_start().len()..text.trim_end().len();
                let note = Level::NOTE.secondary_title(format!("in the expansion of {}", call.name));
                groups.push(note.element(snippet(&call.line, statement)));
            }
        }
        renderer.render(&groups)
    }
}

/// The renderer makes control characters harmless in a title or a line of source, and nowhere else.
fn harmless(text: &str) -> String {
    text.replace(char::is_control, "?")
}

fn snippet(line: &Line, span: Span) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
    let boundary =
        |at: usize| (at..line.text.len()).find(|&at| line.text.is_char_boundary(at)).unwrap_or(line.text.len());
    let span = boundary(span.start)..boundary(span.end.max(span.start));
    Snippet::source(&*line.text)
        .path(harmless(&line.file))
        .line_start(line.number as usize)
        .annotation(AnnotationKind::Primary.span(span))
}

pub(crate) fn defined_twice(span: Span, first: &Line) -> Problem {
    Problem::new('M', span, "this name is defined twice")
        .help(format!("it is first defined at {}", first.users_position()))
}
