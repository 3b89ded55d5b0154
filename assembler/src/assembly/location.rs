//! The location counter, and filling or reserving what it points to.

use super::Assembly;
use crate::diagnostic::{Problem, Span};
use crate::language::Name;
use crate::module::{Attributes, Field, Item, Module, Pass, Section, SectionId, Value};

impl Assembly<'_> {
    pub(crate) fn current_section(&mut self) -> &mut Section {
        &mut self.module.sections[self.section.index()]
    }

    pub(crate) fn location(&self) -> u16 {
        self.module.sections[self.section.index()].location as u16
    }

    pub(crate) fn here(&self) -> Value {
        self.module.address(self.section, self.location())
    }

    /// Finds or makes a section, and carries on where it was left.
    pub(crate) fn enter_section(&mut self, name: Name, attributes: Attributes) {
        match self.module.section_named(name, attributes) {
            Some(section) => self.section = section,
            None => self.refuse(format!("more than {} sections", Section::MOST - 1)),
        }
    }

    pub(crate) fn move_to(&mut self, offset: u32) {
        let section = self.current_section();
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
        let end = self.current_section().location + cells;
        if end > self.module.dialect.address_space() {
            return self.give_up("the program runs past the last address".into());
        }
        self.record.length += cells;
        self.move_to(end);
    }

    pub(crate) fn emit(&mut self, field: Field, value: Value, span: Span) {
        self.words_made += 1 + value.operations();
        if self.words_made > Module::MOST_ITEMS {
            return self.refuse(format!(
                "the program makes more than {} words and operations for the linker",
                Module::MOST_ITEMS
            ));
        } else if self.pass == Pass::Second && self.keeps_words {
            let (field, value) = self.checked(field, value, &span);
            self.module.items.push(Item { section: self.section, offset: self.location(), field, value, span });
        }
        self.reserve(if field == Field::Byte { 1 } else { self.module.dialect.word_size().into() });
    }

    pub(crate) fn emit_word(&mut self, word: u16) {
        self.emit(Field::Word, Value::Absolute(word), 0..0);
    }

    /// Reports a value that will not fit wherever the linker puts things, so that the listing
    /// flags it, and gives something that will.
    fn checked(&mut self, field: Field, value: Value, span: &Span) -> (Field, Value) {
        // Any base that is clear of page zero gives the same answer.
        const SOME_BASE: u16 = 0o1000;
        let here = self.location();
        let encoded = match (field, value.place()) {
            (Field::Byte | Field::Displacement(_), Some((SectionId::ABSOLUTE, number))) => field.encode(here, number),
            (Field::Reach(_), Some((section, target))) if section == self.section => {
                let base = if section == SectionId::NORMAL { SOME_BASE } else { 0 };
                field.encode(here.wrapping_add(base), target.wrapping_add(base))
            }
            _ => return (field, value),
        };
        let Err(problem) = encoded else { return (field, value) };
        self.report(Problem { span: span.clone(), ..problem });
        match field {
            Field::Reach(word) | Field::Displacement(word) => (Field::Word, Value::Absolute(word)),
            _ => (field, Value::Absolute(value.offset() & 0o377)),
        }
    }
}
