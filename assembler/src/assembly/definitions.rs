//! Defining symbols, and using their values.

use super::Assembly;
use crate::diagnostic::{MAX_SHOWN, Parsed, Problem, Span, defined_twice};
use crate::language::Name;
use crate::module::{
    Base, CrossReference, ExternalReference, Module, NameClass, Pass, SymbolKey, SymbolKind, Usage, Value,
};
use crate::source::Line;

/// Beyond this the cross-reference is left incomplete.
const MAX_CROSS_REFERENCES: usize = 2_000_000;

impl Assembly<'_> {
    /// Notes a name for the cross-reference, and its spelling.
    pub(crate) fn cross_reference(&mut self, class: NameClass, name: Name, usage: Usage) {
        self.note_spelling(class, name, usage);
        self.cross_reference_only(class, name, usage);
    }

    pub(crate) fn cross_reference_only(&mut self, class: NameClass, name: Name, usage: Usage) {
        let is_wanted = self.pass == Pass::Second
            && self.notes_names
            && self.makes_cross_reference
            && !self.not_cross_referenced.contains(&name);
        if is_wanted && self.module.cross_references.len() < MAX_CROSS_REFERENCES {
            // A body is read before the line that begins it is carried out.
            let read_ahead = self.body_lines.iter().filter(|line| line.call.is_none()).count();
            self.module.cross_references.push(CrossReference {
                class,
                name,
                sequence: self.sequence - read_ahead as u32,
                usage,
            });
        }
    }

    pub(crate) fn define_label(&mut self, key: SymbolKey, span: Span) {
        self.mark_place();
        if let SymbolKey::Named(name) = key {
            self.cross_reference(NameClass::Symbol, name, Usage::Defined);
        }
        let here = self.here();
        match self.module.symbols.find(key) {
            Some(earlier)
                if earlier.pass == self.pass
                    && earlier.kind == SymbolKind::Label
                    && earlier.value == here
                    && self.allows_repeated_labels =>
            {
                return;
            }
            Some(earlier) if earlier.pass == self.pass => {
                let problem = self.defined_twice(key, span, &earlier.line.clone());
                return self.report(problem);
            }
            Some(first) if first.kind == SymbolKind::Label && first.value != here && !self.out_of_phase => {
                self.out_of_phase = true;
                let help = "the size of an earlier statement depends on a symbol that is defined after that \
                    statement; define the symbol first";
                self.report(
                    Problem::new(
                        'P',
                        span,
                        "this label has a different address in the assembler's second pass than in its first",
                    )
                    .help(help),
                );
            }
            _ => {}
        }
        self.module.symbols.define(key, here, SymbolKind::Label, self.pass, &self.record.line);
    }

    /// The error for a second definition. If the two are spelt differently, it shows both spellings.
    fn defined_twice(&mut self, key: SymbolKey, span: Span, first: &Line) -> Problem {
        let (problem, dialect) = (defined_twice(span, first), self.module.dialect);
        let SymbolKey::Named(name) = key else { return problem };
        match self.module.spellings.take_other(name) {
            Some(other) => other.add_to(problem, name, dialect),
            None => problem,
        }
    }

    pub(crate) fn assign(&mut self, name: Name, span: Span, value: Value, kind: SymbolKind) -> Parsed {
        self.record.value = Some(value.clone());
        self.cross_reference(NameClass::Symbol, name, Usage::Defined);
        match self.module.symbols.get(name).filter(|old| old.pass == self.pass) {
            Some(old) if matches!(old.kind, SymbolKind::Label | SymbolKind::Constant) => {
                if old.value == value {
                    return Ok(());
                }
                return Err(self.defined_twice(SymbolKey::Named(name), span, &old.line.clone()));
            }
            Some(old) if !old.line.is_text() && old.value != value => {
                let message = format!("this replaces the value that -D gives to `{}`", name.whole());
                let help = "to let -D choose the value, assign it here only if the name is not defined";
                self.advise(span.clone(), message, help);
            }
            _ => {}
        }
        match value {
            // The value may use a symbol that is defined later. Until the second pass gets here, uses of this
            // name are left to the linker, which looks in the module's own symbols first.
            _ if self.pass == Pass::First && value.is_external() => {}
            Value::Complex(_) => {
                return Err(Problem::new(
                    'R',
                    span,
                    "this expression needs the linker, and is too complex to be the value of a symbol",
                ));
            }
            _ => self.module.symbols.define(SymbolKey::Named(name), value, kind, self.pass, &self.record.line),
        }
        Ok(())
    }

    /// The value of a name that the module has not defined, which the linker must find.
    pub(crate) fn external(&mut self, name: Name, span: Span) -> Value {
        if self.pass == Pass::Second && !self.lacks_symbols && self.module.external_references.len() < Module::MAX_ITEMS
        {
            self.module.external_references.push(ExternalReference { name, line: self.record.line.clone(), span });
        }
        Value::external(name)
    }

    /// Notes that a name has been given its predefined meaning, in case another module defines it.
    pub(crate) fn note_predefined(&mut self, name: Name, span: Span) {
        let uses = &mut self.module.predefined_uses;
        if self.pass == Pass::Second && uses.iter().all(|used| used.name != name) {
            uses.push(ExternalReference { name, line: self.record.line.clone(), span });
        }
    }

    /// The value as a number, where it cannot wait for the linker. If it is not a number, that is reported.
    pub(crate) fn constant(&mut self, value: &Value, span: Span) -> u16 {
        self.constant_or(value, span, |_, problem| problem)
    }

    /// The same, for a number that stands for a register or the like. `reword` says what belongs there, unless the
    /// value is a slip for the name of a number up to `highest`.
    pub(crate) fn field_number(
        &mut self,
        value: &Value,
        span: Span,
        highest: u16,
        reword: impl FnOnce(Problem) -> Problem,
    ) -> u16 {
        self.constant_or(value, span, |assembly, problem| match *value {
            Value::Relative { base: Base::External(name), .. } if problem.letter == 'U' => {
                let symbols = assembly.module.symbols.iter();
                let fitting = symbols.filter(|(_, it)| it.value.absolute().is_some_and(|number| number <= highest));
                let likely = assembly.suggestion(name, fitting.map(|(other, _)| other));
                match assembly.module.dialect.register_help(name) {
                    Some(help) => problem.help(help),
                    None if likely.is_some() => problem.suggest(likely),
                    None => reword(problem),
                }
            }
            _ => reword(problem),
        })
    }

    pub(crate) fn constant_or(
        &mut self,
        value: &Value,
        span: Span,
        reword: impl FnOnce(&Self, Problem) -> Problem,
    ) -> u16 {
        let problem = match *value {
            Value::Absolute(number) => return number,
            Value::Relative { base: Base::External(name), .. } if !self.module.symbols.is_declared_global(name) => {
                self.module.external_references.pop_if(|reference| reference.name == name);
                self.undefined(name, span)
            }
            _ => Problem::new('R', span, "a plain number is needed here, not an address that the linker will move"),
        };
        self.report(reword(self, problem));
        // As in DEC's first pass, where a name that is still to come counts as zero.
        if value.is_external() { value.offset() } else { 0 }
    }

    pub(crate) fn undefined(&self, name: Name, span: Span) -> Problem {
        let problem = Problem::new('U', span, format!("`{name}` is not defined"));
        problem.suggest(self.suggestion(name, self.module.symbols.iter().map(|(other, _)| other)))
    }

    /// The name that `name` is probably a misspelling of. The search is slow, so it is made only if the result
    /// will be shown.
    pub(crate) fn suggestion(&self, name: Name, candidates: impl Iterator<Item = Name>) -> Option<Name> {
        let shown = self.pass == Pass::Second && !self.lacks_symbols && self.module.diagnostics.0.len() < MAX_SHOWN;
        shown.then(|| name.closest_match(candidates))?
    }
}
