//! The location counter, and storing or reserving words at it.

use super::Assembly;
use crate::diagnostic::{Problem, Span};
use crate::language::Name;
use crate::module::{Attributes, Encoding, Item, Module, NameClass, Pass, Section, SectionId, Usage, Value};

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

    /// Changes to a section, making it if it is new. Its location counter keeps the value that it had.
    pub(crate) fn enter_section(&mut self, name: Name, attributes: Attributes) {
        self.note_spelling(NameClass::Section, name, Usage::Defined);
        match self.module.section_named(name, attributes) {
            Some(section) => self.section = section,
            None => self.abort(format!("the module has more than {} sections", Section::MAX_COUNT - 1)),
        }
    }

    pub(crate) fn move_to(&mut self, offset: u32) {
        let section = self.current_section();
        section.location = offset;
        section.size = section.size.max(offset);
    }

    /// Makes the listing show the current address on this line.
    pub(crate) fn mark_place(&mut self) {
        if self.record.length == 0 {
            self.record.place = Some((self.section, self.location()));
        }
    }

    pub(crate) fn reserve(&mut self, cells: u32) {
        self.mark_place();
        let end = self.current_section().location + cells;
        if end > self.module.dialect.address_space() {
            return self.stop_pass("the program does not fit in memory: it runs past the last address".into());
        }
        self.record.length += cells;
        self.move_to(end);
    }

    pub(crate) fn emit(&mut self, encoding: Encoding, value: Value, span: Span) {
        self.words_made += 1 + value.operations();
        if self.words_made > Module::MAX_ITEMS {
            return self.abort(format!(
                "the program is too large: it has more than {} words and operations for the \
                    linker to work out",
                Module::MAX_ITEMS
            ));
        } else if self.pass == Pass::Second && self.keeps_words {
            let (encoding, value) = self.checked(encoding, value, &span);
            self.module.items.push(Item { section: self.section, offset: self.location(), encoding, value, span });
        }
        self.reserve(if encoding == Encoding::Byte { 1 } else { self.module.dialect.word_size().into() });
    }

    pub(crate) fn emit_word(&mut self, word: u16) {
        self.emit(Encoding::Word, Value::Absolute(word), 0..0);
    }

    /// Reports a value that cannot fit wherever the linker puts the section, so that the listing flags the
    /// line. Gives a stand-in that does fit.
    fn checked(&mut self, encoding: Encoding, value: Value, span: &Span) -> (Encoding, Value) {
        // Any base that is clear of page zero gives the same answer.
        const SOME_BASE: u16 = 0o1000;
        let here = self.location();
        let encoded = match (encoding, value.place()) {
            (Encoding::Byte | Encoding::Displacement(_), Some((SectionId::ABSOLUTE, number))) => {
                encoding.encode(here, number)
            }
            (Encoding::MemoryReference(_), Some((section, target))) if section == self.section => {
                let base = if section == SectionId::NORMAL { SOME_BASE } else { 0 };
                encoding.encode(here.wrapping_add(base), target.wrapping_add(base))
            }
            _ => return (encoding, value),
        };
        let Err(problem) = encoded else { return (encoding, value) };
        self.report(Problem { span: span.clone(), ..problem });
        match encoding {
            Encoding::MemoryReference(word) | Encoding::Displacement(word) => (Encoding::Word, Value::Absolute(word)),
            _ => (encoding, Value::Absolute(value.offset() & 0o377)),
        }
    }
}
