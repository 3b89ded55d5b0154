//! The table generator: semantics for the syntax of Appendix E.

use super::{Call, Effect, Entry, Header, Key, Kind, ParameterSpec, Table};
use crate::simple::{Language, Reduction, Settings};
use crate::{Fault, Faults, Span};
use emu_grammar::did_you_mean;
use rustc_hash::FxHashMap;

const SYNTAX: &str = emu_programs::COMMANDS_SYNTAX;
const MOST_NAMES: usize = 10_000;

/// A place on the value stack.
#[derive(Clone)]
struct Word {
    text: String,
    span: Span,
}

struct Generator {
    table: Table,
    /// The parts of a parameter and of a key that are reduced before the whole is.
    spec: ParameterSpec,
    effect: Effect,
    faults: Vec<Fault>,
}

impl Table {
    /// Reads a command description. The warnings are of parameters that can never be filled, and of
    /// initial values of the wrong type.
    pub fn read(text: &str) -> Result<(Table, Faults), Faults> {
        let table = Table { name: "TABLE".into(), period: ".".into(), entries: Vec::new() };
        let spec = ParameterSpec {
            kind: Kind::String,
            is_barrier: false,
            needs_key: false,
            initial: String::new(),
            keys: Vec::new(),
        };
        let mut generator = Generator { table, spec, effect: Effect::Value(String::new()), faults: Vec::new() };
        let word =
            |lexeme: &crate::simple::Lexeme<'_>| Word { text: lexeme.text.to_string(), span: lexeme.span.clone() };
        let errors = Language::read(SYNTAX, Settings::default())?
            .0
            .parse(text, String::new(), word, |reduction| generator.reduce(reduction))
            .errors;
        if let Some(first) = errors.first() {
            // Recovery goes on from the next *END*, in the middle of a command, so later errors would mislead.
            return Err(Faults::new(text, [first.clone()]));
        }
        generator.link();
        Ok((generator.table, Faults::new(text, generator.faults).only_warnings()?))
    }
}

fn call(Word { text, span }: &Word) -> Call {
    Call { written: text.clone(), span: span.clone(), target: (0, 0) }
}

impl Generator {
    /// The numbers are those of the productions in `commands.syntax`.
    fn reduce(&mut self, reduction: &mut Reduction<'_, Word>) {
        let (values, Table { name, period, entries }) = (&mut *reduction.values, &mut self.table);
        let last = values[values.len() - 1].clone();
        match reduction.number {
            4 => *reduction.quotes = last.text,
            5 => *period = last.text,
            6 => *name = last.text,
            14..=17 => {
                let Some(header) = entries.last_mut().and_then(|entry| entry.headers.last_mut()) else { return };
                for list in values[1..].chunks(2) {
                    let field = if list[0].text == "*DL-SKIP*" { &mut header.skip_list } else { &mut header.ex_list };
                    field.clone_from(&list[1].text);
                }
            }
            18 | 19 => {
                let Word { text: name, span } = values[1].clone();
                let header =
                    Header { name, routine: (values.len() > 2).then_some(last.text), span, ..Header::default() };
                match entries.last_mut().filter(|entry| entry.specs.is_empty()) {
                    Some(entry) => entry.headers.push(header),
                    None => entries.push(Entry { headers: vec![header], specs: Vec::new() }),
                }
            }
            25 | 26 => {
                let mut spec = self.spec.clone();
                if reduction.number == 26 {
                    if !last.text.is_empty() && spec.kind.value(&last.text).is_none() {
                        self.faults
                            .push(Fault::warning(last.span, "this initial value is not of the parameter's type"));
                    }
                    spec.initial = last.text;
                }
                if let Some(entry) = entries.last_mut() {
                    entry.specs.push(spec);
                }
            }
            23 if self.spec.needs_key => self
                .faults
                .push(Fault::warning(last.span, "this parameter needs a key and has none, so it can never be filled")),
            27..=31 => {
                let has = |option: &str| values[1..].iter().any(|value| value.text == option);
                (self.spec.is_barrier, self.spec.needs_key) = (has("*P*"), has("*K*"));
            }
            32 => self.spec.kind = Kind::Number,
            33 => self.spec.kind = Kind::String,
            34 => self.spec.kind = Kind::Name,
            35 => self.spec.kind = Kind::Call(call(&last)),
            39 | 40 => {
                let key = Key { word: values[values.len() - 2].text.clone(), effect: self.effect.clone() };
                if let Some(spec) = entries.last_mut().and_then(|entry| entry.specs.last_mut()) {
                    spec.keys.push(key);
                }
            }
            41 => values[0] = last,
            42 => self.effect = Effect::Value(String::new()),
            43 => self.effect = Effect::Itself(last.text),
            44 => self.effect = Effect::Value(last.text),
            45 => self.effect = Effect::ValueShort(last.text),
            46 => self.effect = Effect::Call(call(&last)),
            _ => {}
        }
    }

    /// Finds the entry that each call names. That is a sub-entry if there is one, or else a command.
    fn link(&mut self) {
        let mut names = FxHashMap::default();
        for (entry, headers) in self.table.entries.iter().map(|entry| &entry.headers).enumerate() {
            for (index, Header { name, routine, span, .. }) in headers.iter().enumerate() {
                if names.len() == MOST_NAMES {
                    return self.faults.push(Fault::error(
                        span.clone(),
                        format!("the table has more than the limit of {MOST_NAMES} keywords and sub-entries"),
                    ));
                } else if *names.entry((routine.is_some(), name.to_uppercase())).or_insert((entry, index))
                    != (entry, index)
                {
                    self.faults.push(Fault::error(span.clone(), format!("`{name}` is already defined")));
                }
            }
        }
        for ParameterSpec { kind, keys, .. } in self.table.entries.iter_mut().flat_map(|entry| &mut entry.specs) {
            let of_keys = keys
                .iter_mut()
                .filter_map(|key| if let Effect::Call(call) = &mut key.effect { Some(call) } else { None });
            for call in of_keys.chain(if let Kind::Call(call) = kind { Some(call) } else { None }) {
                let name = call.name_and_prefix().0.to_uppercase();
                match [false, true].into_iter().find_map(|is_command| names.get(&(is_command, name.clone()))) {
                    Some(&target) => call.target = target,
                    None => {
                        let hint = if self.faults.len() < 100 {
                            did_you_mean(&name, names.keys().map(|key| &*key.1))
                        } else {
                            String::new()
                        };
                        self.faults
                            .push(Fault::error(call.span.clone(), format!("there is no sub-entry `{name}`{hint}")));
                    }
                }
            }
        }
    }
}
