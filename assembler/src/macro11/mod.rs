//! MACRO-11: the shape of a statement. Its parts are read in the files beside this one.

mod conditional;
mod data;
mod directive;
mod expression;
mod instruction;
mod library;
mod macros;

pub(crate) use macros::substitute;

use crate::assembly::{Assembly, FrontEnd};
use crate::cursor::Cursor;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::name::Name;
use crate::symbols::{Key, Kind};
use crate::value::SectionId;
use crate::{Dialect, Files, Module};
use library::Libraries;
use macros::Macro;
use rustc_hash::FxHashMap;
use std::rc::Rc;

struct Macro11<'a> {
    assembly: Assembly<'a>,
    files: &'a dyn Files,
    libraries: Libraries,
    macros: FxHashMap<Name, Rc<Macro>>,
    radix: u32,
    local_block: u32,
    /// The number of the last label that was made up for a macro's `?` parameter.
    generated_label: u16,
    saved_sections: Vec<(SectionId, u16)>,
    options: directive::Options,
}

pub(crate) fn pass<'a>(assembly: Assembly<'a>, files: &'a dyn Files) -> Module {
    let mut front = Macro11 {
        assembly,
        files,
        libraries: Libraries::default(),
        macros: FxHashMap::default(),
        radix: 8,
        local_block: 0,
        generated_label: macros::FIRST_GENERATED_LABEL - 1,
        saved_sections: Vec::new(),
        options: directive::Options::default(),
    };
    front.read_all();
    if !front.assembly.ended {
        let end = front.assembly.record.line.text.len();
        front.assembly.report(Problem::new('E', end..end, "the source has no .END").warning());
    }
    front.assembly.finish()
}

fn name(text: &str) -> Name {
    Name::new(text, Dialect::Macro11)
}

/// Passes over any labels, and gives the name after them.
fn operator(cursor: &mut Cursor<'_>) -> Option<(Name, Span)> {
    loop {
        let mut ahead = *cursor;
        // In a macro's body, a label may be in pieces joined by apostrophes.
        ahead.skip_blanks().take_while(|byte| byte == b'\'' || Dialect::Macro11.is_name_character(byte));
        if !ahead.skip_blanks().eat(b':') {
            return cursor.skip_blanks().name();
        }
        ahead.eat(b':');
        *cursor = ahead;
    }
}

/// The number of a local label such as `10$`.
fn local_number(word: &str) -> Option<u16> {
    word.strip_suffix('$')?.parse().ok()
}

impl<'a> FrontEnd<'a> for Macro11<'a> {
    fn assembly(&mut self) -> &mut Assembly<'a> {
        &mut self.assembly
    }

    fn statement(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        while self.label(cursor)? {}
        if cursor.at_end() {
            return Ok(());
        }
        let start = *cursor;
        let Some((operator, span)) = cursor.name() else { return self.words(cursor) };
        if cursor.skip_blanks().eat(b'=') {
            self.assignment(operator, span, cursor)
        } else if let Some(definition) = self.macros.get(&operator).cloned() {
            self.call_macro(operator, &definition, cursor)
        } else if let Some(row) = instruction::named(operator) {
            self.instruction(row, span, cursor)
        } else if let Some(done) = self.directive(operator, span.clone(), cursor) {
            done
        } else if self.assembly.module.symbols.get(operator).is_none() && is_followed_by_operand(cursor, &span) {
            Err(self.unknown_operator(operator, span, cursor))
        } else {
            // Anything else is the first of a list of words.
            *cursor = start;
            self.words(cursor)
        }
    }

    fn skipped_statement(&mut self, cursor: &mut Cursor<'_>) {
        if let Some((operator, span)) = operator(cursor) {
            self.conditional(operator, span, cursor);
        }
    }
}

/// Whether what follows a name could not be the rest of an expression.
fn is_followed_by_operand(cursor: &Cursor<'_>, name: &Span) -> bool {
    let rest = cursor.rest();
    let goes_on = rest.starts_with([';', ',', '+', '-', '*', '/', '&', '!']) && !rest.starts_with("-(");
    let is_text = cursor.at > name.end && rest.starts_with('/') && cursor.slice(name.clone()).starts_with('.');
    !rest.is_empty() && !goes_on || is_text
}

impl Macro11<'_> {
    /// Defines a label if one is next, and says whether one was.
    fn label(&mut self, cursor: &mut Cursor<'_>) -> Parsed<bool> {
        let mut ahead = *cursor;
        let start = ahead.skip_blanks().at;
        let word = ahead.word();
        let span = start..ahead.at;
        if word.is_empty() || !ahead.skip_blanks().eat(b':') {
            return Ok(false);
        }
        if let Some(number) = local_number(word) {
            self.assembly.define_label(Key::Local { block: self.local_block, number }, span);
        } else if word == "." || word.starts_with(|first: char| first.is_ascii_digit()) {
            return Err(Problem::new('A', span, "this cannot be a label").help("a local label is a number and `$`"));
        } else if expression::register_number(name(word)).is_some() {
            return Err(Problem::new('M', span, "a register's name cannot be a label"));
        } else {
            if ahead.eat(b':') {
                self.assembly.module.symbols.declare_global(name(word));
            }
            self.assembly.define_label(Key::Named(name(word)), span);
            self.end_local_block();
        }
        *cursor = ahead;
        Ok(true)
    }

    fn end_local_block(&mut self) {
        self.local_block += u32::from(!self.options.holds_local_block);
    }

    fn assignment(&mut self, symbol: Name, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        if cursor.eat(b'=') {
            self.assembly.module.symbols.declare_global(symbol);
        }
        cursor.eat(b':');
        let term = self.expression(cursor)?;
        if symbol.as_str() == "." {
            self.set_location(&term);
        } else {
            let kind = if term.is_register { Kind::Register } else { Kind::Assigned };
            self.assembly.assign(symbol, span, term.value, kind)?;
        }
        cursor.expect_end()
    }

    fn set_location(&mut self, term: &expression::Term) {
        self.assembly.record.value = Some(term.value.clone());
        match term.value.place() {
            // Textbooks write `.=1000` with no .ASECT, and mean the address.
            Some((section, offset)) if section == self.assembly.section || section == SectionId::ABSOLUTE => {
                self.assembly.section = section;
                self.assembly.move_to(offset.into());
            }
            Some(_) => self.assembly.report(Problem::new('A', term.span.clone(), "this is in another section")),
            None => drop(self.assembly.constant(&term.value, term.span.clone())),
        }
    }

    fn unknown_operator(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Problem {
        let written = cursor.slice(span.clone());
        let problem = Problem::new('O', span, format!("`{written}` is not an instruction, a directive or a macro"));
        if self.libraries.find(operator, self.files).is_some() {
            return problem.help(format!("it is a library macro: put `.MCALL {operator}` before its first use"));
        } else if cursor.name().is_some_and(|(next, _)| instruction::named(next).is_some()) {
            return problem.help(format!("a label ends in a colon: `{written}:`"));
        }
        let known = instruction::names().chain(directive::names()).chain(self.macros.keys().copied());
        problem.suggest(self.assembly.likely(operator, known))
    }
}
