//! The core of the assembler: the two passes, and all that a statement can do whatever its syntax.
//!
//! The syntax belongs to a [`FrontEnd`]. The core knows the front ends only through that trait.

mod conditions;
mod definitions;
mod input;
mod location;
mod passes;

pub(crate) use input::Expansion;
pub(crate) use passes::{FrontEnd, assemble, echoes};

use crate::diagnostic::{Problem, Span};
use crate::language::{Dialect, Name};
use crate::module::{Module, Pass, Record, Role, SectionId, Style};
use crate::source::{Call, LONGEST_LINE, Line, Source};
use conditions::Conditions;
use input::{Input, Substitute};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const MOST_PROBLEMS: usize = 10_000;

/// Offsets that lines are forced to have, by line number. They let the rest of a damaged listing
/// be checked when one of its statements comes out the wrong size.
pub(crate) type Pins = FxHashMap<u32, u16>;

/// What the core must do differently for each language.
#[derive(Clone, Copy)]
pub(crate) struct Conventions {
    pub(crate) dialect: Dialect,
    pub(crate) substitute: Substitute,
    /// The section in which a source begins.
    pub(crate) first_section: SectionId,
    /// What a listing shows until the source says otherwise.
    pub(crate) style: Style,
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
    /// What has so far become of the present line.
    pub(crate) record: Record,
    /// How the lines to come are to be listed.
    pub(crate) style: Style,
    /// Uses of names go in the cross-reference.
    pub(crate) notes_mentions: bool,
    /// Those of these names do not.
    pub(crate) unmentioned: FxHashSet<Name>,
    /// Words go in the module, and do not just take up room.
    pub(crate) keeps_words: bool,
    /// The lines read as the body of the present line's macro or repeat.
    body_lines: Vec<Line>,
    /// How many lines of the module's own files have been read.
    sequence: u32,
    words_made: usize,
    pins: &'a Pins,
    allows_repeated_labels: bool,
    pub(crate) ended: bool,
    gave_up: bool,
    /// The first pass stopped short, so a name that it did not reach is no fault.
    lacks_symbols: bool,
    out_of_phase: bool,
}

impl<'a> Assembly<'a> {
    fn new(conventions: Conventions, sources: &'a [Source], pins: &'a Pins) -> Self {
        let Conventions { dialect, substitute, first_section, style, allows_repeated_labels } = conventions;
        let module = Module::new(dialect);
        Assembly {
            record: Record::new(Line::of_binary(sources.first().map_or("", Source::name)), style, &module),
            module,
            pass: Pass::First,
            input: Input::new(sources, substitute),
            conditions: Conditions::default(),
            section: first_section,
            style,
            notes_mentions: true,
            unmentioned: FxHashSet::default(),
            keeps_words: true,
            body_lines: Vec::new(),
            sequence: 0,
            words_made: 0,
            pins,
            allows_repeated_labels,
            ended: false,
            gave_up: false,
            lacks_symbols: false,
            out_of_phase: false,
        }
    }

    fn end_pass(&mut self) {
        if let Some(line) = self.conditions.innermost().filter(|_| self.pass == Pass::Second && !self.gave_up) {
            self.module.diagnostics.add(line, Problem::new('O', 0..line.text.len(), "this condition has no .ENDC"));
        }
        self.end_line(Line::default());
        self.module.sources_used = self.input.sources_used();
    }

    fn begin_line(&mut self) -> Option<Arc<str>> {
        if self.ended {
            return None;
        }
        let line = self.input.next_line(&self.module.symbols).map_err(|limit| self.runaway(limit)).ok()??;
        if line.call.is_none() {
            self.sequence += 1;
            self.pins.get(&line.number).into_iter().for_each(|&offset| self.move_to(offset.into()));
        }
        self.end_line(line);
        if self.record.line.text.len() > LONGEST_LINE {
            self.refuse(format!("the line is longer than {LONGEST_LINE} characters"));
            return None;
        }
        Some(self.record.line.text.clone())
    }

    /// Files the present line's record, and begins one for the next.
    fn end_line(&mut self, next: Line) {
        let next = Record { location: self.location(), ..Record::new(next, self.style, &self.module) };
        let mut record = std::mem::replace(&mut self.record, next);
        if self.pass == Pass::First || !record.line.is_text() {
            return;
        }
        (record.items.end, record.problems.end) = (self.module.items.len(), self.module.diagnostics.0.len());
        let (role, style) = (record.role, record.style);
        let is_wanted = |line: &Line| line.call.is_none() || style.contains(Style::ME) || line.is_included();
        if is_wanted(&record.line) || record.place.is_some() || !record.problems.is_empty() {
            self.module.records.push(record);
        }
        for line in self.body_lines.drain(..).filter(is_wanted) {
            self.module.records.push(Record { role, ..Record::new(line, style, &self.module) });
        }
    }

    pub(crate) fn report(&mut self, problem: Problem) {
        let is_surplus = problem.is_warning && self.module.diagnostics.0.len() >= MOST_PROBLEMS / 2;
        if self.pass == Pass::Second && !is_surplus && !(self.lacks_symbols && problem.letter == 'U') {
            self.module.diagnostics.add(&self.record.line, problem);
            if self.module.diagnostics.0.len() > MOST_PROBLEMS {
                self.refuse(format!("more than {MOST_PROBLEMS} errors"));
            }
        }
    }

    /// Ends the pass at a fault that would spoil everything after it. The second pass still
    /// reports what comes before.
    pub(crate) fn give_up(&mut self, why: String) {
        match self.pass {
            Pass::First => (self.gave_up, self.ended) = (true, true),
            Pass::Second => self.refuse(why),
        }
    }

    /// Ends the whole assembly, in either pass, at one of the limits.
    pub(crate) fn refuse(&mut self, why: String) {
        if !std::mem::replace(&mut self.gave_up, true) {
            let line = &self.record.line;
            self.module.diagnostics.add(line, Problem::new('O', 0..line.text.len().min(80), why));
        }
        self.ended = true;
    }

    /// Refuses an expansion that does not end, and forgets it, since nobody wants it listed.
    fn runaway(&mut self, limit: String) {
        self.refuse(limit);
        self.module.records.retain(|record| record.line.call.is_none());
        self.module.mentions = Vec::new();
    }

    /// Reads the lines before the one for which `is_last` holds, and gives that one apart.
    pub(crate) fn read_body(
        &mut self,
        closer: &str,
        mut is_last: impl FnMut(&str) -> bool,
    ) -> Option<(Vec<Line>, Line)> {
        let mut body = Vec::new();
        loop {
            let line = match self.input.next_line_here(&self.module.symbols) {
                Ok(Some(line)) => line,
                Ok(None) => break self.give_up(format!("no {closer} ends this")),
                Err(limit) => break self.runaway(limit),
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
        self.record.role = Role::Conditional;
        if !self.conditions.close() {
            self.report(Problem::new('O', span, ".ENDC with no condition open"));
        }
    }
}
