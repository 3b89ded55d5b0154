//! The two passes, and everything a statement can do that does not depend on its syntax.

use crate::conditions::Conditions;
use crate::cursor::Cursor;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::input::{Expansion, Input, LONGEST_LINE, Substitute};
use crate::module::{Field, Item, Placement, Record, Reference, Section};
use crate::name::Name;
use crate::source::{Call, Line};
use crate::symbols::{Key, Kind, Pass, SymbolTable};
use crate::value::{Base, SectionId, Value};
use crate::{Diagnostics, Dialect, Files, Module, Source, dg, macro11};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Several times what memory holds, since a program may assemble over itself.
const MOST_ITEMS: usize = 500_000;
const MOST_PROBLEMS: usize = 10_000;

/// Offsets that lines are forced to have, by line number. They let the rest of a damaged listing
/// be checked when one of its statements comes out the wrong size.
pub(crate) type Pins = FxHashMap<u32, u16>;

/// Assembles `sources`, one after another, as far as the first `.END`.
///
/// A module is made whatever is wrong, so that [`link`](crate::link) can report every fault at once.
pub fn assemble(dialect: Dialect, sources: &[Source], files: &dyn Files) -> Module {
    assemble_pinned(dialect, sources, files, &Pins::default())
}

pub(crate) fn assemble_pinned(dialect: Dialect, sources: &[Source], files: &dyn Files, pins: &Pins) -> Module {
    let run = |pass, symbols| match dialect {
        Dialect::Macro11 => {
            macro11::pass(Assembly::new(dialect, pass, symbols, sources, macro11::substitute, pins), files)
        }
        Dialect::Dg => dg::pass(Assembly::new(dialect, pass, symbols, sources, dg::substitute, pins)),
    };
    let first = run(Pass::First, SymbolTable::default());
    if first.diagnostics.is_empty() { run(Pass::Second, first.symbols) } else { first }
}

/// The syntax of one dialect.
pub(crate) trait FrontEnd<'a> {
    fn assembly(&mut self) -> &mut Assembly<'a>;
    fn statement(&mut self, cursor: &mut Cursor<'_>) -> Parsed;
    /// Follows the conditional directives on a line that is not being assembled.
    fn skipped_statement(&mut self, cursor: &mut Cursor<'_>);

    fn read_all(&mut self) {
        while let Some(text) = self.assembly().begin_line() {
            let mut cursor = Cursor::new(&text, self.assembly().module.dialect);
            if !self.assembly().conditions.are_met() {
                self.skipped_statement(&mut cursor);
            } else if let Err(problem) = self.statement(&mut cursor) {
                self.assembly().report(problem);
            }
        }
    }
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
    /// The lines read as the body of the present line's macro or repeat.
    body_lines: Vec<Line>,
    pins: &'a Pins,
    pub(crate) ended: bool,
    gave_up: bool,
    out_of_phase: bool,
}

impl<'a> Assembly<'a> {
    fn new(
        dialect: Dialect,
        pass: Pass,
        symbols: SymbolTable,
        sources: &'a [Source],
        substitute: Substitute,
        pins: &'a Pins,
    ) -> Self {
        let section = |placement| Section { name: Name::default(), placement, location: 0, size: 0 };
        let module = Module {
            dialect,
            title: None,
            sections: vec![section(Placement::Absolute), section(Placement::Concatenated)],
            symbols,
            items: Vec::new(),
            records: Vec::new(),
            references: Vec::new(),
            start: None,
            diagnostics: Diagnostics::default(),
            sources_used: 0,
            is_library: false,
        };
        let nowhere = Line { file: sources.first().map_or("", Source::name).into(), ..Line::default() };
        Assembly {
            record: blank_record(nowhere, &module),
            module,
            pass,
            input: Input::new(sources, substitute),
            conditions: Conditions::default(),
            section: SectionId::NORMAL,
            body_lines: Vec::new(),
            pins,
            ended: false,
            gave_up: false,
            out_of_phase: false,
        }
    }

    fn begin_line(&mut self) -> Option<Arc<str>> {
        if self.ended {
            return None;
        }
        let line = self.input.next_line().map_err(|limit| self.give_up(limit)).ok()??;
        self.end_line();
        if let Some(&offset) = self.pins.get(&line.number).filter(|_| line.call.is_none()) {
            self.move_to(offset.into());
        }
        self.record = Record { location: self.location(), ..blank_record(line, &self.module) };
        if self.record.line.text.len() > LONGEST_LINE {
            self.give_up(format!("the line is longer than {LONGEST_LINE} characters"));
            return None;
        }
        Some(self.record.line.text.clone())
    }

    fn end_line(&mut self) {
        if self.pass == Pass::Second && self.record.line.number > 0 {
            self.record.items.end = self.module.items.len();
            self.record.problems.end = self.module.diagnostics.0.len();
            let generated_nothing = self.record.place.is_none() && self.record.problems.is_empty();
            if self.record.line.call.is_none() || !generated_nothing {
                self.module.records.push(self.record.clone());
            }
            for line in self.body_lines.drain(..) {
                self.module.records.push(blank_record(line, &self.module));
            }
        }
    }

    pub(crate) fn finish(mut self) -> Module {
        if let Some(line) = self.conditions.innermost().filter(|_| self.pass == Pass::Second && !self.gave_up) {
            self.module.diagnostics.add(line, Problem::new('O', 0..line.text.len(), "this condition has no .ENDC"));
        }
        self.end_line();
        self.module.sources_used = self.input.sources_used();
        self.module
    }

    pub(crate) fn report(&mut self, problem: Problem) {
        if self.pass == Pass::Second {
            self.module.diagnostics.add(&self.record.line, problem);
            if self.module.diagnostics.0.len() > MOST_PROBLEMS {
                self.give_up(format!("more than {MOST_PROBLEMS} errors"));
            }
        }
    }

    /// Ends the assembly, in either pass, at a fault that would spoil everything after it.
    pub(crate) fn give_up(&mut self, why: String) {
        if !std::mem::replace(&mut self.gave_up, true) {
            let line = &self.record.line;
            self.module.diagnostics.add(line, Problem::new('O', 0..line.text.len().min(80), why));
        }
        self.ended = true;
    }

    /// Reads the lines before the one for which `is_last` holds, and gives that one apart.
    pub(crate) fn read_body(
        &mut self,
        closer: &str,
        mut is_last: impl FnMut(&str) -> bool,
    ) -> Option<(Vec<Line>, Line)> {
        let mut body = Vec::new();
        loop {
            let line = match self.input.next_line_here() {
                Ok(Some(line)) => line,
                Ok(None) => break self.give_up(format!("no {closer} ends this")),
                Err(limit) => break self.give_up(limit),
            };
            if line.call.is_none() && self.pass == Pass::Second {
                self.body_lines.push(line.clone());
            }
            if is_last(&line.text) {
                return Some((body, line));
            }
            body.push(Line { call: None, ..line });
        }
        None
    }

    pub(crate) fn expand(&mut self, name: Name, expansion: Expansion) {
        self.input.push(expansion, Call { name, line: self.record.line.clone() }, self.conditions.depth());
    }

    pub(crate) fn close_condition(&mut self, span: Span) {
        if !self.conditions.close() {
            self.report(Problem::new('O', span, ".ENDC with no condition open"));
        }
    }

    pub(crate) fn location(&self) -> u16 {
        self.module.sections[self.section.index()].location as u16
    }

    pub(crate) fn here(&self) -> Value {
        Value::at(self.section, self.location())
    }

    /// Finds or makes a section, and carries on where it was left.
    pub(crate) fn enter_section(&mut self, name: Name, placement: Placement) {
        let sections = &mut self.module.sections;
        let found = (1..sections.len()).find(|&index| sections[index].name == name);
        if found.is_none() && sections.len() > 255 {
            return self.give_up("more than 255 sections".into());
        }
        self.section = SectionId(found.unwrap_or(sections.len()) as u16);
        if found.is_none() {
            sections.push(Section { name, placement, location: 0, size: 0 });
        }
    }

    pub(crate) fn move_to(&mut self, offset: u32) {
        let section = &mut self.module.sections[self.section.index()];
        section.location = offset;
        section.size = section.size.max(offset);
    }

    /// Has the listing show the present address against this line.
    pub(crate) fn mark_place(&mut self) {
        if self.record.length == 0 {
            self.record.place = Some((self.section, self.location()));
        }
    }

    pub(crate) fn reserve(&mut self, cells: u32) {
        self.mark_place();
        self.record.length += cells;
        let end = self.module.sections[self.section.index()].location + cells;
        if end > self.module.dialect.address_space() {
            return self.give_up("the program runs past the last address".into());
        }
        self.move_to(end);
    }

    pub(crate) fn emit(&mut self, field: Field, value: Value, span: Span) {
        if self.module.items.len() == MOST_ITEMS {
            return self.give_up(format!("the program makes more than {MOST_ITEMS} words"));
        } else if self.pass == Pass::Second {
            self.module.items.push(Item { section: self.section, offset: self.location(), field, value, span });
        }
        self.reserve(if field == Field::Byte { 1 } else { self.module.dialect.word_size().into() });
    }

    pub(crate) fn emit_word(&mut self, word: u16) {
        self.emit(Field::Word, Value::Absolute(word), 0..0);
    }

    pub(crate) fn define_label(&mut self, key: Key, span: Span) {
        self.mark_place();
        let here = self.here();
        match self.module.symbols.find(key) {
            Some(earlier) if earlier.pass == self.pass => return self.report(defined_twice(span, &earlier.line)),
            Some(first) if first.kind == Kind::Label && first.value != here && !self.out_of_phase => {
                self.out_of_phase = true;
                let help = "something above depends for its size on a symbol that is defined after it";
                self.report(Problem::new('P', span, "this label moved between the two passes").help(help));
            }
            _ => {}
        }
        self.module.symbols.define(key, here, Kind::Label, self.pass, &self.record.line);
    }

    pub(crate) fn assign(&mut self, name: Name, span: Span, value: Value, kind: Kind) -> Parsed {
        self.record.value = Some(value.clone());
        if let Some(label) =
            self.module.symbols.get(name).filter(|old| old.kind == Kind::Label && old.pass == self.pass)
        {
            return Err(defined_twice(span, &label.line));
        }
        match value {
            // It may only be defined further on. Uses of this name before the second pass gets
            // here are left to the linker, which looks in the module's own symbols first.
            _ if self.pass == Pass::First && value.is_external() => {}
            Value::Complex(_) => {
                return Err(Problem::new('R', span, "a symbol cannot stand for so complex an address"));
            }
            _ => self.module.symbols.define(Key::Named(name), value, kind, self.pass, &self.record.line),
        }
        Ok(())
    }

    /// The value of a name that the module has not defined, which the linker must find.
    pub(crate) fn external(&mut self, name: Name, span: Span) -> Value {
        if self.pass == Pass::Second && self.module.references.len() < MOST_ITEMS {
            self.module.references.push(Reference { name, line: self.record.line.clone(), span });
        }
        Value::external(name)
    }

    /// A value that is needed now, as a number. If it is not one, that is reported and it is zero.
    pub(crate) fn constant(&mut self, value: &Value, span: Span) -> u16 {
        let problem = match *value {
            Value::Absolute(number) => return number,
            Value::Relative { base: Base::External(name), .. } if !self.module.symbols.is_declared_global(name) => {
                self.module.references.pop_if(|reference| reference.name == name);
                self.undefined(name, span)
            }
            _ => Problem::new('R', span, "a plain number is needed here, not an address that the linker will move"),
        };
        self.report(problem);
        0
    }

    pub(crate) fn undefined(&self, name: Name, span: Span) -> Problem {
        let problem = Problem::new('U', span, format!("`{name}` is not defined"));
        problem.suggest(self.likely(name, self.module.symbols.iter().map(|(other, _)| other)))
    }

    /// The likely spelling of `name`. The search is slow, so it is made only if it will be shown.
    pub(crate) fn likely(&self, name: Name, candidates: impl Iterator<Item = Name>) -> Option<Name> {
        let shown = self.pass == Pass::Second && self.module.diagnostics.0.len() < crate::diagnostic::MOST_SHOWN;
        shown.then(|| name.nearest(candidates))?
    }
}

fn blank_record(line: Line, module: &Module) -> Record {
    let (items, problems) = (module.items.len(), module.diagnostics.0.len());
    Record {
        line,
        place: None,
        location: 0,
        length: 0,
        items: items..items,
        problems: problems..problems,
        value: None,
        is_instruction: false,
    }
}

pub(crate) fn defined_twice(span: Span, first: &Line) -> Problem {
    let first = first.outermost();
    Problem::new('M', span, "this name is defined twice")
        .help(format!("it is first defined at {}:{}", first.file, first.number))
}
