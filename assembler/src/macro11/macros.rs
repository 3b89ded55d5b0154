//! Macros, repeats and included files.

use super::directive::each_name;
use super::{Macro11, data, name, operator};
use crate::cursor::Cursor;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::input::{Expansion, LONGEST_LINE};
use crate::name::Name;
use crate::source::Line;
use crate::symbols::Kind;
use crate::value::Value;
use crate::{Dialect, Source};
use std::rc::Rc;
use std::sync::Arc;

/// Where DEC's made-up local labels begin.
pub(super) const FIRST_GENERATED_LABEL: u16 = 30000;

pub(super) struct Macro {
    parameters: Arc<[Name]>,
    defaults: Vec<Omitted>,
    body: Arc<[Line]>,
}

/// What a parameter becomes when a call leaves it out.
enum Omitted {
    Text(String),
    NewLabel,
}

/// Finds the .ENDM or .ENDR that closes a body, past any bodies inside it.
#[derive(Default)]
pub(super) struct Nesting(u32);

impl Nesting {
    pub(super) fn is_closed_by(&mut self, line: &str) -> bool {
        match operator(&mut Cursor::new(line, Dialect::Macro11)).as_ref().map(|(name, _)| name.as_str()) {
            Some(".MACRO" | ".REPT" | ".IRP" | ".IRPC") => self.0 += 1,
            Some(".ENDM" | ".ENDR") if self.0 == 0 => return true,
            Some(".ENDM" | ".ENDR") => self.0 -= 1,
            _ => {}
        }
        false
    }
}

/// The name of the macro whose definition this line begins.
pub(super) fn defined_name(line: &str) -> Option<Name> {
    let mut cursor = Cursor::new(line, Dialect::Macro11);
    operator(&mut cursor).filter(|(operator, _)| operator.as_str() == ".MACRO")?;
    cursor.skip_blanks().name().map(|(name, _)| name)
}

/// Replaces each parameter by its argument. An apostrophe beside a parameter only parts it from
/// its neighbour, and goes.
pub(crate) fn substitute(line: &str, parameters: &[Name], arguments: &[String]) -> Option<String> {
    let mut cursor = Cursor::new(line, Dialect::Macro11);
    let (mut result, mut copied) = (String::new(), 0);
    while cursor.peek().is_some() && result.len() <= LONGEST_LINE {
        let start = cursor.at;
        let word = cursor.word();
        if word.is_empty() {
            cursor.next_char();
        } else if let Some(index) = parameters.iter().position(|&parameter| parameter == name(word)) {
            let before = &line[copied..start];
            result += before.strip_suffix('\'').unwrap_or(before);
            result += &arguments[index];
            cursor.eat(b'\'');
            copied = cursor.at;
        }
    }
    (copied > 0).then(|| result + &line[copied..])
}

/// One argument: in angle brackets, between delimiters after `^`, or up to a separator.
pub(super) fn argument<'a>(cursor: &mut Cursor<'a>) -> Parsed<&'a str> {
    let start = cursor.skip_blanks().at;
    if cursor.eat(b'<') {
        let mut depth = 1;
        while depth > 0 {
            cursor.take_until(&['<', '>']);
            match cursor.next_char() {
                Some(bracket) => depth += if bracket == '<' { 1 } else { -1 },
                None => return Err(Problem::new('A', start..cursor.at, "this argument has no closing `>`")),
            }
        }
        return Ok(cursor.slice(start + 1..cursor.at - 1));
    }
    // `^C` and its like begin expressions, not delimited arguments.
    if cursor.rest().strip_prefix('^').is_some_and(|rest| !rest.starts_with(|c: char| "BCDFORXbcdforx".contains(c))) {
        cursor.at += 1;
        return data::delimited(cursor).map(|text| cursor.slice(text));
    }
    Ok(cursor.take_until(&[' ', '\t', ',', ';']))
}

impl Macro11<'_> {
    /// Carries out `operator` if it is one of these directives.
    pub(super) fn macro_directive(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Option<Parsed> {
        Some(match operator.as_str() {
            ".MACRO" => self.define_macro(cursor),
            ".MCALL" => each_name(cursor, |name, span| self.fetch_macro(operator, name, span)),
            ".MDELE" => each_name(cursor, |name, _| {
                self.macros.remove(&name);
                Ok(())
            }),
            ".REPT" | ".IRP" | ".IRPC" => self.repeat(operator, cursor),
            ".MEXIT" => match self.assembly.input.leave() {
                Some(depth) => {
                    self.assembly.conditions.unwind_to(depth);
                    Ok(())
                }
                None => Err(Problem::new('O', span, ".MEXIT outside a macro")),
            },
            ".ENDM" | ".ENDR" => Err(Problem::new('O', span, format!("{operator} with no macro or repeat open"))),
            ".NARG" | ".NCHR" | ".NTYPE" => self.attribute(operator, span, cursor),
            ".INCLU" => self.file(cursor).map(|file| self.assembly.expand(operator, Expansion::repeat(file.lines, 1))),
            ".LIBRA" => self.file(cursor).map(|file| self.libraries.add(&file)),
            _ => return None,
        })
    }

    fn body(&mut self, closer: &str) -> Arc<[Line]> {
        let mut nesting = Nesting::default();
        self.assembly
            .read_body(closer, |line| nesting.is_closed_by(line))
            .map(|(body, _)| body.into())
            .unwrap_or_default()
    }

    fn define_macro(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let body = self.body(".ENDM");
        let (macro_name, _) = cursor.expect_name()?;
        let (mut parameters, mut defaults) = (Vec::new(), Vec::new());
        loop {
            cursor.skip_blanks().eat(b',');
            if cursor.at_end() {
                break;
            }
            let generated = cursor.eat(b'?');
            parameters.push(cursor.expect_name()?.0);
            let text = if cursor.eat(b'=') { argument(cursor)? } else { "" };
            defaults.push(if generated { Omitted::NewLabel } else { Omitted::Text(text.into()) });
        }
        self.macros.insert(macro_name, Rc::new(Macro { parameters: parameters.into(), defaults, body }));
        Ok(())
    }

    fn fetch_macro(&mut self, operator: Name, name: Name, span: Span) -> Parsed {
        if !self.macros.contains_key(&name) {
            match self.libraries.find(name, self.files) {
                Some(definition) => self.assembly.expand(operator, Expansion::repeat(definition, 1)),
                None => self.assembly.report(Problem::new('U', span, format!("no library has a macro `{name}`"))),
            }
        }
        Ok(())
    }

    /// As `argument`, but `\` before an expression gives the digits of its value.
    fn actual_argument(&mut self, cursor: &mut Cursor<'_>) -> Parsed<String> {
        if !cursor.skip_blanks().eat(b'\\') {
            return argument(cursor).map(String::from);
        }
        let term = self.expression(cursor)?;
        let number = u32::from(if term.value.is_external() {
            self.assembly.constant(&term.value, term.span)
        } else {
            term.value.offset()
        });
        let leading = std::iter::successors(Some(number), |rest| Some(rest / self.radix).filter(|&rest| rest > 0));
        let digits: Vec<char> = leading.filter_map(|rest| char::from_digit(rest % self.radix, self.radix)).collect();
        Ok(digits.iter().rev().collect())
    }

    pub(super) fn call_macro(&mut self, macro_name: Name, definition: &Macro, cursor: &mut Cursor<'_>) -> Parsed {
        let mut arguments = vec![String::new(); definition.parameters.len()];
        let mut count = 0;
        while !cursor.at_end() {
            let (start, mut ahead) = (cursor.at, *cursor);
            let keyword = ahead.name().filter(|_| ahead.eat(b'='));
            let index = match keyword.and_then(|(key, _)| definition.parameters.iter().position(|&name| name == key)) {
                Some(index) => {
                    *cursor = ahead;
                    index
                }
                None => {
                    count += 1;
                    count - 1
                }
            };
            let text = self.actual_argument(cursor)?;
            match arguments.get_mut(index) {
                Some(slot) => *slot = text,
                None if text.is_empty() => {}
                None => {
                    let message = format!("{macro_name} takes {} arguments; this one is not used", arguments.len());
                    self.assembly.report(Problem::new('Q', cursor.since(start), message).warning());
                }
            }
            cursor.skip_blanks().eat(b',');
        }
        for (slot, default) in arguments.iter_mut().zip(&definition.defaults).filter(|(slot, _)| slot.is_empty()) {
            *slot = match default {
                Omitted::Text(text) => text.clone(),
                Omitted::NewLabel => {
                    self.generated_label = self.generated_label.wrapping_add(1).max(FIRST_GENERATED_LABEL);
                    format!("{}$", self.generated_label)
                }
            };
        }
        let expansion = Expansion {
            parameters: definition.parameters.clone(),
            arguments: vec![arguments],
            argument_count: Some(count as u16),
            ..Expansion::repeat(definition.body.clone(), 1)
        };
        self.assembly.mark_place();
        self.assembly.expand(macro_name, expansion);
        Ok(())
    }

    fn repeat(&mut self, operator: Name, cursor: &mut Cursor<'_>) -> Parsed {
        let mut expansion = Expansion::repeat(self.body(".ENDR"), 0);
        if operator.as_str() == ".REPT" {
            let count = self.constant(cursor)?;
            self.assembly.record.value = Some(Value::Absolute(count));
            expansion.rounds = (count as i16).max(0) as usize;
        } else {
            expansion.parameters = [cursor.expect_name()?.0].into();
            cursor.skip_blanks().eat(b',');
            let list = self.actual_argument(cursor)?;
            if operator.as_str() == ".IRPC" {
                expansion.arguments = list.chars().map(|character| vec![character.into()]).collect();
            } else {
                let mut items = Cursor::new(&list, Dialect::Macro11);
                while !items.at_end() {
                    expansion.arguments.push(vec![self.actual_argument(&mut items)?]);
                    items.skip_blanks().eat(b',');
                }
            }
            expansion.rounds = expansion.arguments.len();
        }
        self.assembly.expand(operator, expansion);
        Ok(())
    }

    /// .NARG, .NCHR and .NTYPE, which give a symbol a fact about arguments.
    fn attribute(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        let (symbol, symbol_span) = cursor.expect_name()?;
        cursor.skip_blanks().eat(b',');
        let value = match operator.as_str() {
            ".NARG" => self.assembly.input.argument_count().ok_or(Problem::new('O', span, ".NARG outside a macro"))?,
            ".NCHR" => argument(cursor)?.len() as u16,
            _ if cursor.at_end() => 0,
            _ => self.operand(cursor)?.bits,
        };
        self.assembly.assign(symbol, symbol_span, Value::Absolute(value), Kind::Assigned)
    }

    fn file(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Source> {
        let span = data::delimited(cursor)?;
        let found = self.files.find(cursor.slice(span.clone()), &self.assembly.record.line.file);
        found.inspect(|file| self.assembly.input.charge(file)).map_err(|why| Problem::new('A', span, why))
    }
}
