//! The core of the assembler: the two passes, and all that a statement can do whatever its syntax.
//!
//! The syntax belongs to a [`FrontEnd`]. The core knows the front ends only through that trait.

mod conditions;
mod definitions;
mod input;
mod location;
mod names;
mod passes;

pub(crate) use input::{Expansion, Mark};
pub(crate) use passes::{FrontEnd, assemble, listed_expansions};

use crate::diagnostic::{Diagnostics, NO_LETTER, Problem, Span};
use crate::language::{Dialect, Name};
use crate::module::{LineKind, LineRecord, ListOptions, Module, Pass, SectionId};
use crate::source::{Call, Line, MAX_LINE_LENGTH, Source};
use conditions::Conditions;
use input::{Input, Substitute};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const MAX_PROBLEMS: usize = 10_000;

/// The addresses at which some lines are forced to begin, by line number. With them the rest of a damaged
/// listing can be checked after one statement has come out the wrong size.
pub(crate) type ForcedAddresses = FxHashMap<u32, u16>;

/// What the core must do differently for each language.
#[derive(Clone, Copy)]
pub(crate) struct Conventions {
    pub(crate) dialect: Dialect,
    pub(crate) substitute: Substitute,
    /// The section in which a source begins.
    pub(crate) first_section: SectionId,
    /// What a listing shows until the source says otherwise.
    pub(crate) list_options: ListOptions,
    /// A label may be defined again at the same address.
    pub(crate) allows_repeated_labels: bool,
}

/// One pass over a module.
pub(crate) struct Assembly<'a> {
    pub(crate) module: Module,
    pub(crate) pass: Pass,
    pub(crate) input: Input<'a>,
    pub(crate) conditions: Conditions,
    pub(crate) section: SectionId,
    /// What the current line has produced so far.
    pub(crate) record: LineRecord,
    /// How the lines to come are to be listed.
    pub(crate) list_options: ListOptions,
    /// Whether uses of names go in the cross-reference.
    pub(crate) makes_cross_reference: bool,
    /// Whether the names that are read are recorded at all. They are not while a front end only tries a reading.
    pub(crate) notes_names: bool,
    /// The names that are left out of the cross-reference.
    pub(crate) not_cross_referenced: FxHashSet<Name>,
    /// Whether words are stored in the module. If not, they only advance the location counter.
    pub(crate) keeps_words: bool,
    /// The lines read as the body of the current line's macro or repeat.
    body_lines: Vec<Line>,
    /// The warnings that the maker's assembler did not give. They belong to no record, so no listing flags them.
    unflagged: Diagnostics,
    /// How many lines of the module's own files have been read.
    sequence: u32,
    words_made: usize,
    forced_addresses: &'a ForcedAddresses,
    allows_repeated_labels: bool,
    pub(crate) ended: bool,
    stopped_early: bool,
    /// The first pass stopped early, so an undefined name may only be one that it did not reach.
    lacks_symbols: bool,
    out_of_phase: bool,
}

impl<'a> Assembly<'a> {
    fn new(conventions: Conventions, sources: &'a [Source], forced_addresses: &'a ForcedAddresses) -> Self {
        let Conventions { dialect, substitute, first_section, list_options, allows_repeated_labels } = conventions;
        let module = Module::new(dialect);
        Assembly {
            record: LineRecord::new(Line::of_binary(sources.first().map_or("", Source::name)), list_options, &module),
            module,
            pass: Pass::First,
            input: Input::new(sources, substitute),
            conditions: Conditions::default(),
            section: first_section,
            list_options,
            makes_cross_reference: true,
            notes_names: true,
            not_cross_referenced: FxHashSet::default(),
            keeps_words: true,
            body_lines: Vec::new(),
            unflagged: Diagnostics::default(),
            sequence: 0,
            words_made: 0,
            forced_addresses,
            allows_repeated_labels,
            ended: false,
            stopped_early: false,
            lacks_symbols: false,
            out_of_phase: false,
        }
    }

    fn end_pass(&mut self) {
        if let Some(line) = self.conditions.innermost().filter(|_| self.pass == Pass::Second && !self.stopped_early) {
            self.module
                .diagnostics
                .add(line, Problem::new('O', 0..line.text.len(), "this conditional block has no .ENDC to end it"));
        }
        self.end_line(Line::default());
        self.module.sources_used = self.input.sources_used();
        self.module.lines_used = (self.ended && !self.stopped_early).then(|| self.input.lines_used());
        if self.pass == Pass::Second {
            self.module.diagnostics.0.append(&mut self.unflagged.0);
            self.module.spellings.warn(self.module.dialect, &mut self.module.diagnostics);
        }
    }

    fn begin_line(&mut self) -> Option<Arc<str>> {
        if self.ended {
            return None;
        }
        let line = self.input.next_line(&self.module.symbols).map_err(|limit| self.abort_expansion(limit)).ok()??;
        if line.call.is_none() {
            self.sequence += 1;
            self.forced_addresses.get(&line.number).into_iter().for_each(|&offset| self.move_to(offset.into()));
        }
        self.end_line(line);
        if self.record.line.text.len() > MAX_LINE_LENGTH {
            self.abort(format!("the line is longer than {MAX_LINE_LENGTH} characters"));
            return None;
        }
        Some(self.record.line.text.clone())
    }

    /// Stores the current line's record, and begins one for the next line.
    fn end_line(&mut self, next: Line) {
        let next = LineRecord { location: self.location(), ..LineRecord::new(next, self.list_options, &self.module) };
        let mut record = std::mem::replace(&mut self.record, next);
        if self.pass == Pass::First || !record.line.is_text() {
            return;
        }
        (record.items.end, record.problems.end) = (self.module.items.len(), self.module.diagnostics.0.len());
        let (kind, list_options) = (record.kind, record.list_options);
        let is_wanted =
            |line: &Line| line.call.is_none() || list_options.contains(ListOptions::ME) || line.is_included();
        if is_wanted(&record.line) || record.place.is_some() || !record.problems.is_empty() {
            self.module.records.push(record);
        }
        for line in self.body_lines.drain(..).filter(is_wanted) {
            self.module.records.push(LineRecord { kind, ..LineRecord::new(line, list_options, &self.module) });
        }
    }

    /// Warns of something that the maker's assembler would not have flagged.
    pub(crate) fn advise(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.advise_at(&self.record.line.clone(), span, message, help);
    }

    /// The same, for a line that has been passed.
    pub(crate) fn advise_at(&mut self, line: &Line, span: Span, message: impl Into<String>, help: &str) {
        if self.pass == Pass::Second && self.notes_names && self.unflagged.0.len() < MAX_PROBLEMS / 2 {
            self.unflagged.add(line, Problem::new(NO_LETTER, span, message).help(help).warning());
        }
    }

    pub(crate) fn report(&mut self, problem: Problem) {
        let is_surplus = problem.is_warning && self.module.diagnostics.0.len() >= MAX_PROBLEMS / 2;
        if self.pass == Pass::Second && !is_surplus && !(self.lacks_symbols && problem.letter == 'U') {
            let problem = self.module.with_name_rule(&self.record.line, problem);
            self.module.diagnostics.add(&self.record.line, problem);
            if self.module.diagnostics.0.len() > MAX_PROBLEMS {
                self.abort(format!("the assembly stops here, after more than {MAX_PROBLEMS} errors"));
            }
        }
    }

    /// Ends this pass at an error that would spoil everything after it. The second pass still runs, and reports
    /// the errors before that point.
    pub(crate) fn stop_pass(&mut self, why: String) {
        match self.pass {
            Pass::First => (self.stopped_early, self.ended) = (true, true),
            Pass::Second => self.abort(why),
        }
    }

    /// Ends the whole assembly, in either pass, at one of the limits.
    pub(crate) fn abort(&mut self, why: String) {
        if !std::mem::replace(&mut self.stopped_early, true) {
            let line = &self.record.line;
            self.module.diagnostics.add(line, Problem::new('O', 0..line.text.len().min(80), why));
        }
        self.ended = true;
    }

    /// Aborts at an expansion that does not end, and drops its lines so that they are not listed.
    fn abort_expansion(&mut self, limit: String) {
        self.abort(limit);
        self.module.records.retain(|record| record.line.call.is_none());
        self.module.cross_references = Vec::new();
    }

    /// Reads lines until `is_last` holds for one. Gives the lines before it, and that line. `terminator` names
    /// what is looked for, for the error if it is missing.
    pub(crate) fn read_body(
        &mut self,
        terminator: &str,
        mut is_last: impl FnMut(&str) -> bool,
    ) -> Option<(Vec<Line>, Line)> {
        let mut body = Vec::new();
        loop {
            let line = match self.input.next_line_here(&self.module.symbols) {
                Ok(Some(line)) => line,
                Ok(None) => break self.stop_pass(format!("there is no {terminator} to end what begins on this line")),
                Err(limit) => break self.abort_expansion(limit),
            };
            self.sequence += u32::from(line.call.is_none());
            if self.pass == Pass::Second {
                self.body_lines.push(line.clone());
            }
            if is_last(&line.text) {
                return Some((body, line));
            }
            body.push(Line { call: None, begins_page: false, ..line });
        }
        None
    }

    pub(crate) fn expand(&mut self, name: Name, expansion: Expansion) {
        self.input.push(expansion, Call { name, line: self.record.line.clone() }, self.conditions.depth());
    }

    pub(crate) fn close_condition(&mut self, span: Span) {
        self.record.kind = LineKind::Conditional;
        if !self.conditions.close() {
            self.report(Problem::new('O', span, "this .ENDC has no conditional block (.IF) to end"));
        }
    }
}
