//! How much of a name counts, and noticing where that changes what a source means.

use super::Assembly;
use crate::diagnostic::Span;
use crate::language::{Name, Settings};
use crate::module::{NameClass, SymbolKey, SymbolKind, Usage, Value};
use crate::source::Line;

/// Stands for the file of a symbol that the user defines outside the source.
const COMMAND_LINE: &str = "the command line (-D)";

impl Assembly<'_> {
    /// Begins a pass with what the user has chosen.
    pub(super) fn apply(&mut self, settings: &Settings) {
        let (module, line) = (&mut self.module, Line::of_binary(COMMAND_LINE));
        module.symbols.name_length = settings.name_length;
        for (name, number) in settings.symbols(module.dialect) {
            module.spellings.note(NameClass::Symbol, name, Usage::Defined, &line);
            module.symbols.define(
                SymbolKey::Named(name),
                Value::Absolute(number),
                SymbolKind::Assigned,
                self.pass,
                &line,
            );
        }
    }

    /// Notes how a name is spelt on the current line.
    pub(crate) fn note_spelling(&mut self, class: NameClass, name: Name, usage: Usage) {
        // A shorter name has no other spelling. The place of one with `_` is kept for the object file's sake.
        let short = name.short();
        if self.notes_names && (short.text().len() == self.module.dialect.name_length() || short.text().contains('_')) {
            self.module.spellings.note(class, name, usage, &self.record.line);
        }
    }

    /// Whether a name that begins a statement is not one of the module's symbols, and so may be an instruction.
    pub(crate) fn may_be_mnemonic(&mut self, name: Name) -> bool {
        self.note_mnemonic(name);
        self.module.symbols.get(name).is_none() && !self.is_long_import(name)
    }

    /// The value of an instruction's name as an operand. A longer spelling of it was probably meant for a symbol.
    pub(crate) fn mnemonic_value(&mut self, name: Name, span: Span, word: u16) -> Value {
        if self.is_long_import(name) {
            return self.external(name, span);
        }
        let is_own = self.module.spellings.of(NameClass::Symbol, name).is_some_and(|own| own.is_defined);
        self.note_mnemonic(name);
        if !is_own && (!name.has_point() || self.module.symbols.is_declared_global(name)) {
            self.warn_of_built_in(name, span);
        }
        Value::Absolute(word)
    }

    /// Warns that a name is taken for a built-in one, if that is only because it is cut short.
    pub(crate) fn warn_of_built_in(&mut self, name: Name, span: Span) {
        if name.is_long() {
            let (spelt, rule) = (name.whole(), self.module.dialect.name_rule());
            let message = format!("`{spelt}` is read as the built-in name `{name}`, because {rule}");
            self.advise(span, message, "rename it, or give --long-names");
        }
    }

    /// Notes the use of an instruction's name, if the source itself defines that name.
    fn note_mnemonic(&mut self, name: Name) {
        if self.module.spellings.of(NameClass::Symbol, name).is_some_and(|own| own.is_defined) {
            self.note_spelling(NameClass::Symbol, name, Usage::Used);
        }
    }

    /// Whether names are long, and this one is declared to be in another module. It is then no built-in name,
    /// however it begins.
    fn is_long_import(&self, name: Name) -> bool {
        name != name.short() && self.module.symbols.is_declared_global(name)
    }
}
