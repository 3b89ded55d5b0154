//! Macros, repeats and included files.

use super::arguments::{argument, delimited, each_name, has_next_argument};
use super::body::Nesting;
use super::options::Options;
use super::{Macro11, operator};
use crate::assembly::Expansion;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::{Dialect, Name};
use crate::module::{LineKind, NameClass, SymbolKind, Usage, Value};
use crate::source::{Line, Source};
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
    body: Arc<[Line]>,
}

impl Macro {
    /// `header` is at the parameters of the .MACRO line.
    fn new(header: &mut Cursor<'_>, body: Arc<[Line]>) -> Parsed<Macro> {
        let (mut parameters, mut defaults) = (Vec::new(), Vec::new());
        loop {
            header.skip_blanks().eat(b',');
            if header.at_end() {
                return Ok(Macro { parameters: parameters.into(), defaults, body });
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
        self.macros.defined.insert(macro_name, Rc::new(Macro::new(cursor, body.into())?));
        let mut closing = Cursor::new(&last.text, Dialect::Macro11);
        operator(&mut closing);
        match closing.skip_blanks().name() {
            Some((other, _)) if other != macro_name => {
                let message = format!("this macro ends at line {}, whose .ENDM names `{other}`", last.number);
                Err(Problem::new('A', span, message).warning())
            }
            _ => Ok(()),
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
        let mut header = Cursor::new(&lines[0].text, Dialect::Macro11);
        operator(&mut header);
        header.skip_blanks().name();
        Macro::new(&mut header, lines[1..].into()).map(|found| self.macros.defined.insert(name, Rc::new(found))).is_ok()
    }

    fn mcall(&mut self, name: Name, span: Span) {
        self.assembly.cross_reference(NameClass::Macro, name, Usage::Defined);
        if !self.fetch_macro(name) {
            let problem = Problem::new('U', span, format!("no library has a macro `{name}`"))
                .help("name a library with .LIBRARY or --macros, or put SYSMAC.SML in a folder given with -I");
            self.assembly.report(problem.suggest(self.assembly.suggestion(name, self.libraries.names())));
        }
    }

    pub(super) fn call_macro(&mut self, macro_name: Name, definition: &Macro, cursor: &mut Cursor<'_>) -> Parsed {
        self.assembly.record.kind = LineKind::Call;
        self.assembly.cross_reference(NameClass::Macro, macro_name, Usage::Used);
        let mut given: Vec<Option<String>> = vec![None; definition.parameters.len()];
        let (mut count, mut more) = (0, !cursor.at_end());
        while more {
            let (start, mut ahead) = (cursor.skip_blanks().at, *cursor);
            let keyword = ahead.name().filter(|_| ahead.skip_blanks().eat(b'='));
            if let Some(index) = keyword.and_then(|(key, _)| definition.parameters.iter().position(|&name| name == key))
            {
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
            if is_bracketed {
                cursor.expect(b'>')?;
            }
            cursor.skip_blanks().eat(b',');
            if operator.as_str() == ".IRPC" {
                expansion.arguments = argument(cursor)?.chars().map(|character| vec![character.into()]).collect();
            } else {
                let list = self.actual_argument(cursor)?;
                let mut items = Cursor::new(&list, Dialect::Macro11);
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

    /// The file that .INCLUDE or .LIBRARY names, with one of `endings` added or as it stands.
    fn file(&mut self, endings: &[&str], cursor: &mut Cursor<'_>) -> Parsed<Source> {
        let span = delimited(cursor)?;
        self.assembly.input.count_file_search().unwrap_or_else(|limit| self.assembly.abort(limit));
        let (written, from) = (cursor.slice(span.clone()), &self.assembly.record.line.file);
        let with_ending = endings.iter().find_map(|ending| self.files.find(&format!("{written}{ending}"), from).ok());
        let found = with_ending.map_or_else(|| self.files.find(written, from), Ok);
        let file = found.map_err(|why| Problem::new('A', span, why))?;
        self.assembly.input.count_lines(&file.lines).unwrap_or_else(|limit| self.assembly.abort(limit));
        Ok(file)
    }
}
