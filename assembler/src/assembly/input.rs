//! Where the next line comes from: a file, a macro or a repeat, one inside another.

use crate::language::Name;
use crate::module::SymbolTable;
use crate::source::{Call, Line, Source};
use std::sync::Arc;

const DEEPEST: usize = 500;
const MOST_LINES: usize = 500_000;
const MOST_BYTES: usize = 32 << 20;

/// Puts arguments into a line, in the manner of one dialect; gives nothing if that changes nothing.
pub(crate) type Substitute = fn(&str, &[Name], &[String], &SymbolTable) -> Option<String>;

/// Lines to be read one or more times.
pub(crate) struct Expansion {
    pub(crate) lines: Arc<[Line]>,
    pub(crate) parameters: Arc<[Name]>,
    /// The arguments of each time round. If there are too few lists, the rest are empty.
    pub(crate) arguments: Vec<Vec<String>>,
    pub(crate) rounds: usize,
    /// For a macro, how many arguments its call gave.
    pub(crate) argument_count: Option<u16>,
    /// For a macro, whether this pass has called it already.
    pub(crate) was_called: bool,
}

impl Expansion {
    pub(crate) fn repeat(lines: Arc<[Line]>, rounds: usize) -> Expansion {
        Expansion {
            lines,
            parameters: Arc::default(),
            arguments: Vec::new(),
            rounds,
            argument_count: None,
            was_called: false,
        }
    }
}

struct Frame {
    expansion: Expansion,
    call: Arc<Call>,
    round: usize,
    next: usize,
    open_conditions: usize,
}

pub(crate) struct Input<'a> {
    sources: &'a [Source],
    source: usize,
    next: usize,
    frames: Vec<Frame>,
    substitute: Substitute,
    lines_made: usize,
    bytes_made: usize,
    /// If the source is a listing that shows expansions, the numbers of the lines that only echo one.
    pub(crate) echoes: Option<Vec<u32>>,
}

impl<'a> Input<'a> {
    pub(crate) fn new(sources: &'a [Source], substitute: Substitute) -> Self {
        Input {
            sources,
            source: 0,
            next: 0,
            frames: Vec::new(),
            substitute,
            lines_made: 0,
            bytes_made: 0,
            echoes: None,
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

    /// The same, but not from the next file. A body stops there, though it may begin in a macro and
    /// end outside it.
    pub(crate) fn next_line_here(&mut self, symbols: &SymbolTable) -> Result<Option<Line>, String> {
        if self.frames.len() > DEEPEST {
            return Err(format!("macros, repeats and included files nest more than {DEEPEST} deep"));
        }
        while !self.frames.is_empty() {
            if let Some(line) = self.next_in_frame(symbols)? {
                return Ok(Some(line));
            }
            self.frames.pop();
        }
        Ok(self.next_in_file())
    }

    fn next_in_file(&mut self) -> Option<Line> {
        let line = self.sources.get(self.source)?.lines.get(self.next)?;
        self.next += 1;
        Some(line.clone())
    }

    fn next_in_frame(&mut self, symbols: &SymbolTable) -> Result<Option<Line>, String> {
        let Some(frame) = self.frames.last_mut() else { return Ok(None) };
        let Expansion { lines, parameters, arguments, rounds, .. } = &frame.expansion;
        if frame.next == lines.len() {
            (frame.round, frame.next) = (frame.round + 1, 0);
        }
        let Some(written) = lines.get(frame.next).filter(|_| frame.round < *rounds) else { return Ok(None) };
        frame.next += 1;
        let changed =
            arguments.get(frame.round).and_then(|given| (self.substitute)(&written.text, parameters, given, symbols));
        let text = changed.map_or_else(|| written.text.clone(), Arc::from);
        self.lines_made += 1;
        // Each word of the line has been compared with each parameter.
        self.bytes_made += text.len() + written.text.len() * (parameters.len() / 32);
        let line = Line { text, file: written.file.clone(), call: Some(frame.call.clone()), ..*written };
        if let Some(echoes) = &mut self.echoes
            && let Some(printed) = self.sources[self.source].lines.get(self.next)
            && printed.text.split_whitespace().eq(line.text.split_whitespace())
        {
            echoes.push(printed.number);
            self.next += 1;
        }
        self.check_size().map(|()| Some(line))
    }

    pub(crate) fn push(&mut self, expansion: Expansion, call: Call, open_conditions: usize) {
        // Arguments cost memory even if no line is made from them.
        self.bytes_made += expansion.arguments.iter().flatten().map(|argument| argument.len() + 4).sum::<usize>();
        self.frames.push(Frame { expansion, call: Arc::new(call), round: 0, next: 0, open_conditions });
    }

    /// Counts a search for a file against the limit, since one may be asked for without end.
    pub(crate) fn charge_search(&mut self) -> Result<(), String> {
        self.bytes_made += 1 << 13;
        self.check_size()
    }

    /// Counts lines that are kept against the limit.
    pub(crate) fn charge(&mut self, lines: &[Line]) -> Result<(), String> {
        self.bytes_made += lines.iter().map(|line| line.text.len() + size_of::<Line>()).sum::<usize>();
        self.check_size()
    }

    fn check_size(&self) -> Result<(), String> {
        if self.lines_made > MOST_LINES || self.bytes_made > MOST_BYTES {
            return Err(format!("macros, repeats and included files make more than {MOST_LINES} lines or 32 MB"));
        }
        Ok(())
    }

    /// Abandons the innermost expansion, and says how many conditions were open when it began.
    pub(crate) fn leave(&mut self) -> Option<usize> {
        self.frames.pop().map(|frame| frame.open_conditions)
    }

    /// The innermost macro that is being expanded.
    pub(crate) fn current_macro(&self) -> Option<&Expansion> {
        self.frames.iter().rev().map(|frame| &frame.expansion).find(|expansion| expansion.argument_count.is_some())
    }

    pub(crate) fn sources_used(&self) -> usize {
        self.source + 1
    }
}
