//! A module as a listing sees it: each line of the source with the words that it became.

use crate::language::{Dialect, Name};
use crate::module::{Base, Encoding, Item, LineRecord, Module, Operator, SectionId, Value};
use crate::source::Line;
use std::ops::Range;

/// A word or byte before linking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// Its offset in its section.
    pub offset: u16,
    /// The mark that a Nova listing puts after that offset: `-` for page zero, `'` for the rest.
    pub section_mark: char,
    /// Its value if every section and external symbol were at zero.
    pub value: u16,
    /// It is a PDP-11 byte.
    pub is_byte: bool,
    /// The mark that says how the linker will change it; a blank if it will not.
    pub mark: char,
    pub(crate) other_form: Option<OtherForm>,
}

/// What some other assembler prints for a word, where that depends on how the work is shared with its linker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OtherForm {
    /// Older versions of the macro11 cross assembler leave a distance to this absolute address to the linker.
    Target(u16),
    /// DOMAC numbers the external symbols of page zero, and chains together the uses of each other one.
    External(Name),
}

impl std::fmt::Display for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&format!("{:0width$o}{}", self.value, self.mark, width = if self.is_byte { 3 } else { 6 }))
    }
}

/// A line of the source, with everything that it made, through macros or not.
#[derive(Clone, Debug)]
pub struct Statement {
    pub(crate) line: Line,
    /// The offset and section mark, if the line has a label or takes up memory.
    pub(crate) place: Option<(u16, char)>,
    /// The location counter as the line began.
    pub(crate) location: u16,
    /// The value and mark of an assignment or the like.
    pub(crate) value: Option<(u16, char)>,
    /// Its part of the module's diagnostics.
    pub(crate) problems: Range<usize>,
    /// The letters of those diagnostics, three at most.
    pub letters: String,
    /// What it put in memory.
    pub cells: Vec<Cell>,
    /// The cells come from a macro, a repeat or an included file.
    pub is_expansion: bool,
}

impl Statement {
    /// Adds the words and errors of a line from this statement's expansion.
    pub(super) fn add_expansion(&mut self, inner: Statement) {
        self.place = self.place.or(inner.place);
        self.problems.end = inner.problems.end;
        self.is_expansion |= inner.place.is_some() || !inner.letters.is_empty();
        self.cells.extend(inner.cells);
        self.flag(inner.letters.chars());
    }

    fn flag(&mut self, letters: impl Iterator<Item = char>) {
        for letter in letters {
            if self.letters.len() < 3 && !self.letters.contains(letter) {
                self.letters.push(letter);
            }
        }
    }
}

impl Module {
    /// Every line of the source, in order.
    pub fn statements(&self) -> Vec<Statement> {
        let mut statements: Vec<Statement> = Vec::new();
        for record in &self.records {
            match statements.last_mut().filter(|_| record.line.call.is_some()) {
                Some(caller) => caller.add_expansion(self.statement(record)),
                None => statements.push(self.statement(record)),
            }
        }
        statements
    }

    /// One line, without its expansion.
    pub(super) fn statement(&self, record: &LineRecord) -> Statement {
        let mut statement = Statement {
            line: record.line.clone(),
            location: record.location,
            place: record.place.map(|(section, offset)| (offset, self.section_mark(section))),
            value: record.value.as_ref().map(|value| (value.offset(), self.mark(value))),
            problems: record.problems.clone(),
            letters: String::new(),
            cells: self.items[record.items.clone()].iter().map(|item| self.cell(item)).collect(),
            is_expansion: false,
        };
        statement.flag(self.diagnostics.0[record.problems.clone()].iter().map(|each| each.problem.letter));
        statement
    }

    fn section_mark(&self, section: SectionId) -> char {
        match self.sections.get(section.index()) {
            Some(section) if self.dialect == Dialect::Dg && section.is_page_zero() => '-',
            Some(section) if self.dialect == Dialect::Dg && !section.is_absolute() => '\'',
            _ => ' ',
        }
    }

    pub(super) fn mark(&self, value: &Value) -> char {
        match (self.dialect, value) {
            (_, Value::Absolute(_)) => ' ',
            (Dialect::Macro11, Value::Relative { base: Base::External(_), times: 1, .. }) => 'G',
            (Dialect::Macro11, Value::Relative { base: Base::Section(_), times: 1, .. }) => '\'',
            (Dialect::Macro11, _) => 'C',
            (Dialect::Dg, Value::Relative { base: Base::Section(section), times, .. }) => {
                match (self.section_mark(*section), times) {
                    ('-', 2) => '=',
                    (_, 2) => '"',
                    (mark, _) => mark,
                }
            }
            (Dialect::Dg, _) => '$',
        }
    }

    fn cell(&self, item: &Item) -> Cell {
        let here = self.address(item.section, item.offset);
        let distance = item.value.clone().combine(Operator::Subtract, here).absolute();
        let (target, mark) = (item.value.offset(), self.mark(&item.value));
        let (value, mark) = match (item.encoding, distance) {
            // DEC leaves a complex word wholly to the linker.
            _ if mark == 'C' => (0, mark),
            (Encoding::Word | Encoding::LowLimit | Encoding::HighLimit, _) => (target, mark),
            (Encoding::Byte, _) => (target & 0o377, mark),
            (Encoding::PcRelative, Some(distance)) => (distance.wrapping_sub(2), ' '),
            (Encoding::PcRelative, None) => (target, if mark == ' ' { '\'' } else { mark }),
            (Encoding::MemoryReference(word), Some(distance)) if mark == '\'' || target >= 0o400 => {
                (word | 0o400 | distance & 0o377, ' ')
            }
            (Encoding::MemoryReference(word) | Encoding::Displacement(word), _) => (word | target & 0o377, mark),
        };
        let other_form = match (self.dialect, &item.value, item.encoding) {
            (Dialect::Macro11, Value::Absolute(target), Encoding::PcRelative) => Some(OtherForm::Target(*target)),
            (Dialect::Dg, Value::Relative { base: Base::External(name), .. }, _) => Some(OtherForm::External(*name)),
            _ => None,
        };
        Cell {
            other_form,
            offset: item.offset,
            section_mark: self.section_mark(item.section),
            value,
            is_byte: item.encoding == Encoding::Byte,
            mark,
        }
    }
}
