//! Macros, repeats and included files.

use super::arguments::{argument, each_name, has_next_argument, next_parameter};
use super::body::Nesting;
use super::library::is_abbreviation;
use super::options::Options;
use super::{Macro11, operator};
use crate::assembly::Expansion;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::{Dialect, Name};
use crate::module::{LineKind, NameClass, Spelling, SymbolKind, Usage, Value};
use crate::source::{Line, MAX_LINE_LENGTH};
use crate::syntax::Cursor;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

/// Where DEC's made-up local labels begin.
pub(super) const FIRST_GENERATED_LABEL: u16 = 30000;

/// The macros, which are kept from one pass to the next. DEC's libraries rely on that: they fetch their inner
/// macros only if some symbol is undefined, and in the second pass it is defined.
#[derive(Default)]
pub(crate) struct Macros {
    pub(super) defined: FxHashMap<Name, Rc<Macro>>,
    /// The operators that were unknown where they were used, and whether each was later defined as a macro.
    pub(super) unknown: FxHashMap<Name, bool>,
}

impl Macros {
    /// A macro that was used too soon is forgotten, so that the second pass finds the same error.
    pub(super) fn for_next_pass(mut self) -> Macros {
        self.unknown.iter_mut().for_each(|(name, is_late)| *is_late = self.defined.remove(name).is_some());
        self
    }
}

pub(super) struct Macro {
    parameters: Arc<[Name]>,
    defaults: Vec<DefaultArgument>,
    header: Line,
    body: Arc<[Line]>,
    /// If it is from a library, how that spells its name.
    library_name: Option<Name>,
}

impl Macro {
    /// `header` is at the parameters of `line`, the .MACRO line.
    fn new(header: &mut Cursor<'_>, line: &Line, body: Arc<[Line]>) -> Parsed<Macro> {
        let (mut parameters, mut defaults) = (Vec::new(), Vec::new());
        loop {
            header.skip_blanks().eat(b',');
            if header.at_end() {
                return Ok(Macro {
                    parameters: parameters.into(),
                    defaults,
                    header: line.clone(),
                    body,
                    library_name: None,
                });
            }
            let generated = header.eat(b'?');
            parameters.push(header.expect_name()?.0);
            defaults.push(match header.skip_blanks().eat(b'=') {
                true => DefaultArgument::Text(argument(header)?.into()),
                false if generated => DefaultArgument::NewLabel,
                false => DefaultArgument::Text(String::new()),
            });
        }
    }
}

/// What a parameter becomes when a call leaves it out.
enum DefaultArgument {
    Text(String),
    NewLabel,
}

impl Macro11<'_> {
    /// Carries out `operator` if it is one of these directives.
    pub(super) fn macro_directive(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Option<Parsed> {
        Some(match operator.as_str() {
            ".MACRO" => self.define_macro(cursor),
            ".MCALL" => each_name(cursor, |name, span| {
                self.mcall(name, span);
                Ok(())
            }),
            ".MDELE" => each_name(cursor, |name, _| {
                self.macros.defined.remove(&name);
                Ok(())
            }),
            ".REPT" | ".IRP" | ".IRPC" => self.repeat(operator, cursor),
            ".MEXIT" => match self.assembly.input.leave() {
                Some(depth) => {
                    self.assembly.conditions.unwind_to(depth);
                    Ok(())
                }
                None => Err(Problem::new('O', span, ".MEXIT can be used only inside a macro or a repeat block")),
            },
            ".ENDM" | ".ENDR" => {
                Err(Problem::new('O', span, format!("this {operator} has no macro or repeat block to end")))
            }
            ".NARG" | ".NCHR" | ".NTYPE" => self.argument_attribute(operator, span, cursor),
            ".INCLU" => {
                self.file(&[], cursor).map(|file| self.assembly.expand(operator, Expansion::repeat(file.lines, 1)))
            }
            ".LIBRA" => self.file(&[".MLB", ".SML"], cursor).map(|file| self.libraries.add(&file)),
            _ => return None,
        })
    }

    /// The lines as far as the .ENDM or .ENDR, and that line.
    fn body(&mut self, terminator: &str) -> (Vec<Line>, Line) {
        self.assembly.record.kind = LineKind::Definition;
        let mut nesting = Nesting::default();
        let (mut body, last) =
            self.assembly.read_body(terminator, |line| nesting.is_closed_by(line)).unwrap_or_default();
        if self.options.contains(Options::CDR) && self.assembly.record.line.call.is_none() {
            body.iter_mut().for_each(|line| line.text = self.without_card_number(&line.text).into());
        }
        (body, last)
    }

    fn define_macro(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let (body, last) = self.body(".ENDM");
        let (macro_name, span) = cursor.expect_name()?;
        self.assembly.cross_reference(NameClass::Macro, macro_name, Usage::Defined);
        let definition = Macro::new(cursor, &self.assembly.record.line, body.into())?;
        self.note_parameters(&definition.parameters, &definition.body);
        self.macros.defined.insert(macro_name, Rc::new(definition));
        let mut closing = self.cursor(&last.text);
        operator(&mut closing);
        match closing.skip_blanks().name() {
            Some((other, _)) if other != macro_name => {
                let message = format!("this macro ends at line {}, whose .ENDM names `{other}`", last.number);
                Err(Problem::new('A', span, message).warning())
            }
            _ => Ok(()),
        }
    }

    fn cursor<'t>(&self, line: &'t str) -> Cursor<'t> {
        Cursor::new(line, Dialect::Macro11).with_name_length(self.assembly.module.symbols.name_length)
    }

    /// Notes the parameters, and the words in the body, that are one name only because of their first characters.
    fn note_parameters(&mut self, parameters: &[Name], body: &[Line]) {
        let (module, header) = (&mut self.assembly.module, &self.assembly.record.line);
        let mut first_spellings = FxHashMap::default();
        for &parameter in parameters.iter().filter(|name| name.text().len() == Dialect::Macro11.name_length()) {
            let first = *first_spellings.entry(parameter).or_insert(parameter);
            module.spellings.note_pair(Spelling::new(first, header), Spelling::new(parameter, header));
        }
        // Each word is compared with each parameter, so a list longer than any real one is not searched for.
        let is_searched = !first_spellings.is_empty() && parameters.len() <= 64;
        for line in body.iter().filter(|line| is_searched && line.text.len() <= MAX_LINE_LENGTH) {
            let code = line.text.split(';').next().unwrap_or_default();
            let mut cursor = Cursor::new(code, Dialect::Macro11);
            while let Some((index, span)) = next_parameter(&mut cursor, parameters, &module.symbols) {
                let written = module.name_from(&code[span]);
                if !parameters.iter().any(|parameter| parameter.whole() == written.whole()) {
                    module.spellings.note_pair(Spelling::new(parameters[index], header), Spelling::new(written, line));
                }
            }
        }
    }

    /// Notes a macro's name. The shorter spellings of a system macro's name are not mistakes.
    fn note_macro(&mut self, name: Name, usage: Usage) {
        let in_library = self.macros.defined.get(&name).and_then(|definition| definition.library_name);
        if in_library.is_some_and(|full| is_abbreviation(name, full)) {
            self.assembly.cross_reference_only(NameClass::Macro, name, usage);
        } else {
            self.assembly.cross_reference(NameClass::Macro, name, usage);
        }
    }

    /// Defines a macro from a library, if it is not defined yet. Says whether it is now.
    pub(super) fn fetch_macro(&mut self, name: Name) -> bool {
        if self.macros.defined.contains_key(&name) {
            return true;
        }
        let Some(lines) = self.libraries.find(name, self.files, &self.assembly.record.line.file) else { return false };
        if let Err(limit) = self.assembly.input.count_lines(&lines) {
            self.assembly.abort(limit);
        }
        let mut header = self.cursor(&lines[0].text);
        operator(&mut header);
        let (full, _) = header.skip_blanks().name().unwrap_or_default();
        let Ok(found) = Macro::new(&mut header, &lines[0], lines[1..].into()) else { return false };
        let found = Rc::new(Macro { library_name: Some(full), ..found });
        if is_abbreviation(name, full) || is_abbreviation(full, name) {
            // Where names are long, these are different keys.
            for spelling in [full, full.short()] {
                self.macros.defined.entry(spelling).or_insert_with(|| found.clone());
            }
        } else {
            let asked = Spelling::new(name, &self.assembly.record.line);
            self.assembly.module.spellings.note_pair(Spelling::new(full, &lines[0]), asked);
        }
        self.macros.defined.insert(name, found);
        true
    }

    fn mcall(&mut self, name: Name, span: Span) {
        match self.assembly.record.line.call.as_ref().filter(|_| !self.assembly.record.line.is_included()) {
            // One library macro is asking for another.
            Some(_) => self.assembly.cross_reference_only(NameClass::Macro, name, Usage::Defined),
            None => self.note_macro(name, Usage::Defined),
        }
        if !self.fetch_macro(name) {
            let problem = Problem::new('U', span, format!("no library has a macro `{name}`"))
                .help("name a library with .LIBRARY or --macros, or put SYSMAC.SML in a folder given with -I");
            self.assembly.report(problem.suggest(self.assembly.suggestion(name, self.libraries.names())));
        }
    }

    pub(super) fn call_macro(&mut self, macro_name: Name, definition: &Macro, cursor: &mut Cursor<'_>) -> Parsed {
        self.assembly.record.kind = LineKind::Call;
        self.note_macro(macro_name, Usage::Used);
        let mut given: Vec<Option<String>> = vec![None; definition.parameters.len()];
        let (mut count, mut more) = (0, !cursor.at_end());
        while more {
            let (start, mut ahead) = (cursor.skip_blanks().at, *cursor);
            let keyword = ahead.name().filter(|_| ahead.skip_blanks().eat(b'='));
            if let Some(index) =
                keyword.as_ref().and_then(|&(key, _)| definition.parameters.iter().position(|&name| name == key))
            {
                if let Some((key, _)) = keyword.filter(|(key, _)| key.whole() != definition.parameters[index].whole()) {
                    let line = &self.assembly.record.line;
                    let parameter = Spelling::new(definition.parameters[index], &definition.header);
                    self.assembly.module.spellings.note_pair(parameter, Spelling::new(key, line));
                }
                *cursor = ahead;
                given[index] = Some(argument(cursor)?.into());
            } else {
                let text = self.actual_argument(cursor)?;
                match given.get_mut(count) {
                    _ if cursor.at == start => {}
                    Some(slot) => *slot = Some(text),
                    None => {
                        let message = format!("{macro_name} takes {} arguments; this one is not used", given.len());
                        self.assembly.report(Problem::new('Q', cursor.since(start), message).warning());
                    }
                }
                count += 1;
            }
            more = has_next_argument(cursor);
        }
        let arguments = given.into_iter().zip(&definition.defaults).map(|(given, default)| {
            given.unwrap_or_else(|| match default {
                DefaultArgument::Text(text) => text.clone(),
                DefaultArgument::NewLabel => {
                    self.generated_label = self.generated_label.wrapping_add(1).max(FIRST_GENERATED_LABEL);
                    format!("{}$", self.generated_label)
                }
            })
        });
        let expansion = Expansion {
            parameters: definition.parameters.clone(),
            arguments: vec![arguments.collect()],
            argument_count: Some(count as u16),
            ..Expansion::repeat(definition.body.clone(), 1)
        };
        self.assembly.mark_place();
        self.assembly.expand(macro_name, expansion);
        Ok(())
    }

    fn repeat(&mut self, operator: Name, cursor: &mut Cursor<'_>) -> Parsed {
        let mut expansion = Expansion::repeat(self.body(".ENDR").0.into(), 0);
        if operator.as_str() == ".REPT" {
            let count = self.constant(cursor)?;
            self.assembly.record.value = Some(Value::Absolute(count));
            expansion.repetitions = (count as i16).max(0) as usize;
        } else {
            let is_bracketed = cursor.skip_blanks().eat(b'<');
            expansion.parameters = [cursor.expect_name()?.0].into();
            self.note_parameters(&expansion.parameters, &expansion.lines);
            if is_bracketed {
                cursor.expect(b'>')?;
            }
            cursor.skip_blanks().eat(b',');
            if operator.as_str() == ".IRPC" {
                expansion.arguments = argument(cursor)?.chars().map(|character| vec![character.into()]).collect();
            } else {
                let list = self.actual_argument(cursor)?;
                let mut items = self.cursor(&list);
                let mut more = !items.at_end();
                while more {
                    expansion.arguments.push(vec![self.actual_argument(&mut items)?]);
                    more = has_next_argument(&mut items);
                }
            }
            expansion.repetitions = expansion.arguments.len();
        }
        self.assembly.expand(operator, expansion);
        cursor.expect_end().map_err(|problem| {
            problem.help("the rest of the line is ignored; to give a list, put it between `<` and `>`").warning()
        })
    }

    /// .NARG, .NCHR and .NTYPE, which set a symbol to the number of arguments, the length of one, or its
    /// addressing mode.
    fn argument_attribute(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        let (symbol, symbol_span) = cursor.expect_name()?;
        cursor.skip_blanks().eat(b',');
        let value = match operator.as_str() {
            ".NARG" => {
                let count = self.assembly.input.current_macro().and_then(|expansion| expansion.argument_count);
                count.ok_or(Problem::new('O', span, ".NARG can be used only inside a macro"))?
            }
            ".NCHR" => argument(cursor)?.len() as u16,
            _ if cursor.at_end() => 0,
            _ => {
                // Only the operand's addressing mode is used, so its symbols need not be defined.
                let references_before = self.assembly.module.external_references.len();
                let operand = self.operand(cursor);
                self.assembly.module.external_references.truncate(references_before);
                operand?.bits
            }
        };
        self.assembly.assign(symbol, symbol_span, Value::Absolute(value), SymbolKind::Assigned)
    }
}
