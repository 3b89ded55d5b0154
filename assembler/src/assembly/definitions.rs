//! Giving names their values, and using them.

use super::Assembly;
use crate::diagnostic::{MOST_SHOWN, Parsed, Problem, Span, defined_twice};
use crate::language::Name;
use crate::module::{Base, Class, Key, Kind, Mention, Module, Pass, Reference, Usage, Value};

/// Beyond this the cross-reference is left incomplete.
const MOST_MENTIONS: usize = 2_000_000;

impl Assembly<'_> {
    /// Notes a name for the cross-reference.
    pub(crate) fn mention(&mut self, class: Class, name: Name, usage: Usage) {
        let is_wanted = self.pass == Pass::Second && self.notes_mentions && !self.unmentioned.contains(&name);
        if is_wanted && self.module.mentions.len() < MOST_MENTIONS {
            // A body is read before the line that begins it is carried out.
            let read_ahead = self.body_lines.iter().filter(|line| line.call.is_none()).count();
            self.module.mentions.push(Mention { class, name, sequence: self.sequence - read_ahead as u32, usage });
        }
    }

    pub(crate) fn define_label(&mut self, key: Key, span: Span) {
        self.mark_place();
        if let Key::Named(name) = key {
            self.mention(Class::Symbol, name, Usage::Defined);
        }
        let here = self.here();
        match self.module.symbols.find(key) {
            Some(earlier)
                if earlier.pass == self.pass
                    && earlier.kind == Kind::Label
                    && earlier.value == here
                    && self.allows_repeated_labels =>
            {
                return;
            }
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
        self.mention(Class::Symbol, name, Usage::Defined);
        match self.module.symbols.get(name).filter(|old| old.pass == self.pass) {
            Some(old) if matches!(old.kind, Kind::Label | Kind::Constant) => {
                return if old.value == value { Ok(()) } else { Err(defined_twice(span, &old.line)) };
            }
            _ => {}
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
        if self.pass == Pass::Second && !self.lacks_symbols && self.module.references.len() < Module::MOST_ITEMS {
            self.module.references.push(Reference { name, line: self.record.line.clone(), span });
        }
        Value::external(name)
    }

    /// A value that is needed now, as a number. If it is not one, that is reported.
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
        // As in DEC's first pass, where a name that is still to come counts as zero.
        if value.is_external() { value.offset() } else { 0 }
    }

    pub(crate) fn undefined(&self, name: Name, span: Span) -> Problem {
        let problem = Problem::new('U', span, format!("`{name}` is not defined"));
        problem.suggest(self.likely(name, self.module.symbols.iter().map(|(other, _)| other)))
    }

    /// The likely spelling of `name`. The search is slow, so it is made only if it will be shown.
    pub(crate) fn likely(&self, name: Name, candidates: impl Iterator<Item = Name>) -> Option<Name> {
        let shown = self.pass == Pass::Second && !self.lacks_symbols && self.module.diagnostics.0.len() < MOST_SHOWN;
        shown.then(|| name.nearest(candidates))?
    }
}
