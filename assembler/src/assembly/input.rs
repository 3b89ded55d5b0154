//! Where the next line comes from: a file, a macro or a repeat, one inside another.

use crate::language::Name;
use crate::module::SymbolTable;
use crate::source::{Call, Line, Source};
use std::sync::Arc;

const MAX_NESTING: usize = 500;
const MAX_LINES: usize = 500_000;
const MAX_BYTES: usize = 32 << 20;

/// Puts a macro's arguments into a line, by the rules of one dialect. Gives `None` if the line does not change.
pub(crate) type Substitute = fn(&str, &[Name], &[String], &SymbolTable) -> Option<String>;

/// Lines to be read one or more times.
pub(crate) struct Expansion {
    pub(crate) lines: Arc<[Line]>,
    pub(crate) parameters: Arc<[Name]>,
    /// One list of arguments for each repetition. A repetition with no list has no arguments.
    pub(crate) arguments: Vec<Vec<String>>,
    pub(crate) repetitions: usize,
    /// For a macro, how many arguments its call gave.
    pub(crate) argument_count: Option<u16>,
    /// For a macro, whether this pass has called it already.
    pub(crate) was_called: bool,
}

impl Expansion {
    pub(crate) fn repeat(lines: Arc<[Line]>, repetitions: usize) -> Expansion {
        Expansion {
            lines,
            parameters: Arc::default(),
            arguments: Vec::new(),
            repetitions,
            argument_count: None,
            was_called: false,
        }
    }
}

struct ActiveExpansion {
    expansion: Expansion,
    call: Arc<Call>,
    repetition: usize,
    next: usize,
    open_conditions: usize,
}

/// A place in an expansion, which can be read again from there.
pub(crate) struct Mark(Arc<Call>, usize);

pub(crate) struct Input<'a> {
    sources: &'a [Source],
    source: usize,
    next: usize,
    stack: Vec<ActiveExpansion>,
    substitute: Substitute,
    lines_made: usize,
    bytes_made: usize,
    /// When the source comes from a listing, collects the numbers of the lines that only show an expansion.
    pub(crate) listed_expansions: Option<Vec<u32>>,
}

impl<'a> Input<'a> {
    pub(crate) fn new(sources: &'a [Source], substitute: Substitute) -> Self {
        Input {
            sources,
            source: 0,
            next: 0,
            stack: Vec::new(),
            substitute,
            lines_made: 0,
            bytes_made: 0,
            listed_expansions: None,
        }
    }

    /// The next line, or the limit that has been passed.
    pub(crate) fn next_line(&mut self, symbols: &SymbolTable) -> Result<Option<Line>, String> {
        loop {
            match self.next_line_here(symbols)? {
                None if self.source + 1 < self.sources.len() => (self.source, self.next) = (self.source + 1, 0),
                line => return Ok(line),
            }
        }
    }

    /// As `next_line`, but it stops at the end of a file. The body of a macro or repeat cannot go on into the
    /// next file, though it may begin in an expansion and end outside it.
    pub(crate) fn next_line_here(&mut self, symbols: &SymbolTable) -> Result<Option<Line>, String> {
        if self.stack.len() > MAX_NESTING {
            return Err(format!("macros, repeats and included files nest more than {MAX_NESTING} deep"));
        }
        while !self.stack.is_empty() {
            if let Some(line) = self.next_in_expansion(symbols)? {
                return Ok(Some(line));
            }
            self.stack.pop();
        }
        Ok(self.next_in_file())
    }

    fn next_in_file(&mut self) -> Option<Line> {
        let line = self.sources.get(self.source)?.lines.get(self.next)?;
        self.next += 1;
        Some(line.clone())
    }

    fn next_in_expansion(&mut self, symbols: &SymbolTable) -> Result<Option<Line>, String> {
        let Some(active) = self.stack.last_mut() else { return Ok(None) };
        let Expansion { lines, parameters, arguments, repetitions, .. } = &active.expansion;
        if active.next == lines.len() {
            (active.repetition, active.next) = (active.repetition + 1, 0);
        }
        let Some(written) = lines.get(active.next).filter(|_| active.repetition < *repetitions) else {
            return Ok(None);
        };
        active.next += 1;
        let changed = arguments
            .get(active.repetition)
            .and_then(|given| (self.substitute)(&written.text, parameters, given, symbols));
        let text = changed.map_or_else(|| written.text.clone(), Arc::from);
        self.lines_made += 1;
        // Each word of the line has been compared with each parameter.
        self.bytes_made += text.len() + written.text.len() * (parameters.len() / 32);
        let line = Line { text, file: written.file.clone(), call: Some(active.call.clone()), ..*written };
        if let Some(listed_expansions) = &mut self.listed_expansions
            && let Some(printed) = self.sources[self.source].lines.get(self.next)
            && (printed.text.split_whitespace().eq(line.text.split_whitespace())
                // DOMAC prints the name after an .ENDC only in the last repetition.
                || printed.text.trim() == ".ENDC" && line.text.trim_start().starts_with(".ENDC"))
        {
            listed_expansions.push(printed.number);
            self.next += 1;
        }
        self.check_size().map(|()| Some(line))
    }

    pub(crate) fn push(&mut self, expansion: Expansion, call: Call, open_conditions: usize) {
        // Arguments cost memory even if no line is made from them.
        self.bytes_made += expansion.arguments.iter().flatten().map(|argument| argument.len() + 4).sum::<usize>();
        self.stack.push(ActiveExpansion { expansion, call: Arc::new(call), repetition: 0, next: 0, open_conditions });
    }

    /// Counts a search for a file against the size limit, since a source can ask for files without end.
    pub(crate) fn count_file_search(&mut self) -> Result<(), String> {
        self.bytes_made += 1 << 13;
        self.check_size()
    }

    /// Counts stored lines against the size limit.
    pub(crate) fn count_lines(&mut self, lines: &[Line]) -> Result<(), String> {
        self.bytes_made += lines.iter().map(|line| line.text.len() + size_of::<Line>()).sum::<usize>();
        self.check_size()
    }

    fn check_size(&self) -> Result<(), String> {
        if self.lines_made > MAX_LINES || self.bytes_made > MAX_BYTES {
            return Err(format!("macros, repeats and included files make more than {MAX_LINES} lines or 32 MB"));
        }
        Ok(())
    }

    /// Abandons the innermost expansion, and says how many conditions were open when it began.
    pub(crate) fn leave(&mut self) -> Option<usize> {
        self.stack.pop().map(|active| active.open_conditions)
    }

    /// The place after the current line, if that line comes from an expansion.
    pub(crate) fn mark(&self) -> Option<Mark> {
        self.stack.last().map(|active| Mark(active.call.clone(), active.next))
    }

    /// Goes back to a mark. Says whether it could, which is so if the current line is from the same expansion.
    pub(crate) fn rewind(&mut self, Mark(call, next): &Mark) -> bool {
        self.stack
            .last_mut()
            .filter(|active| Arc::ptr_eq(&active.call, call))
            .map(|active| active.next = *next)
            .is_some()
    }

    /// The innermost macro that is being expanded.
    pub(crate) fn current_macro(&self) -> Option<&Expansion> {
        self.stack.iter().rev().map(|active| &active.expansion).find(|expansion| expansion.argument_count.is_some())
    }

    /// How many lines of the current source have been read.
    pub(crate) fn lines_used(&self) -> usize {
        self.next
    }

    pub(crate) fn sources_used(&self) -> usize {
        self.source + 1
    }
}
