//! Data General's assembly language: the shape of a statement.
//!
//! Blanks, tabs and commas all part fields, so an expression has no blanks in it. `@` and `#` may
//! stand anywhere in a statement.

mod expression;
mod instruction;
mod macros;
mod pseudo_op;
mod text;

pub use instruction::nova_call_name;
pub(crate) use macros::substitute;

use crate::assembly::{Assembly, FrontEnd};
use crate::cursor::Cursor;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::name::Name;
use crate::source::Line;
use crate::symbols::{Key, Kind};
use crate::value::SectionId;
use crate::{Dialect, Module};
use instruction::Mnemonics;
use rustc_hash::FxHashMap;
use std::sync::Arc;

struct Dg<'a> {
    assembly: Assembly<'a>,
    mnemonics: Mnemonics,
    macros: FxHashMap<Name, Arc<[Line]>>,
    radix: u32,
    /// The program has said where its words go.
    has_origin: bool,
    packing: text::Packing,
    /// Where the present statement has `@` and `#`.
    indirect: Option<Span>,
    no_load: Option<Span>,
}

pub(crate) fn pass(mut assembly: Assembly<'_>) -> Module {
    assembly.section = SectionId::ABSOLUTE;
    let mut front = Dg {
        assembly,
        mnemonics: Mnemonics::default(),
        macros: FxHashMap::default(),
        radix: 8,
        has_origin: false,
        packing: text::Packing::default(),
        indirect: None,
        no_load: None,
    };
    front.read_all();
    front.assembly.finish()
}

fn name(text: &str) -> Name {
    Name::new(text, Dialect::Dg)
}

/// A label and its colon, if one is next.
fn label(cursor: &mut Cursor<'_>) -> Option<(Name, Span)> {
    let mut ahead = *cursor;
    // Two stars keep a line out of DG's listing.
    ahead.skip_blanks().take_while(|byte| byte == b'*');
    *cursor = ahead;
    let found = ahead.skip_blanks().name().filter(|_| ahead.skip_blanks().eat(b':'))?;
    *cursor = ahead;
    Some(found)
}

/// Passes over any labels, and gives the name after them.
fn operator(cursor: &mut Cursor<'_>) -> Option<(Name, Span)> {
    while label(cursor).is_some() {}
    cursor.skip_blanks().name()
}

/// Passes over separators, and says whether another field follows.
fn next_field(cursor: &mut Cursor<'_>) -> bool {
    cursor.take_while(|byte| matches!(byte, b' ' | b'\t' | b','));
    !cursor.at_end()
}

impl<'a> FrontEnd<'a> for Dg<'a> {
    fn assembly(&mut self) -> &mut Assembly<'a> {
        &mut self.assembly
    }

    fn statement(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        (self.indirect, self.no_load) = (None, None);
        while let Some((label, span)) = label(cursor) {
            match self.check_definable(label, &span) {
                Ok(()) => self.assembly.define_label(Key::Named(label), span),
                Err(problem) => self.assembly.report(problem),
            }
        }
        if cursor.at_end() {
            return Ok(());
        }
        let start = *cursor;
        if let Some((operator, span)) = cursor.name() {
            let mut ahead = *cursor;
            if ahead.skip_blanks().eat(b'=') && ahead.peek() != Some(b'=') && !text::is_text_operator(operator) {
                self.check_definable(operator, &span)?;
                let value = self.assigned_value(&mut ahead)?;
                return self.assembly.assign(operator, span, value, Kind::Assigned);
            } else if let Some(body) = self.macros.get(&operator).cloned() {
                return self.call_macro(operator, body, cursor);
            } else if let Some(done) = self.pseudo_op(operator, span, cursor) {
                return done;
            }
        }
        *cursor = start;
        // Whatever is wrong with it, a statement of this kind was meant to fill one word.
        let word = self.word(cursor).inspect_err(|_| self.assembly.emit_word(0))?;
        self.assembly.record.is_instruction = word.is_instruction;
        if !std::mem::replace(&mut self.has_origin, true) {
            let problem = Problem::new(
                'L',
                cursor.since(start.at),
                "this goes in word 0, among the words that the processor uses",
            );
            self.assembly.report(problem.help("begin with .NREL, or with .LOC and an address").warning());
        }
        self.assembly.emit(word.field, word.value, word.span);
        Ok(())
    }

    fn skipped_statement(&mut self, cursor: &mut Cursor<'_>) {
        match operator(cursor) {
            Some((operator, span)) if operator.as_str() == ".ENDC" => self.assembly.close_condition(span),
            Some((operator, _)) if macros::opens_block(operator) => {
                self.assembly.conditions.open(false, &self.assembly.record.line);
            }
            _ => {}
        }
    }
}

impl Dg<'_> {
    fn check_definable(&self, symbol: Name, span: &Span) -> Parsed {
        if symbol.as_str() == "." {
            Err(Problem::new('F', span.clone(), "`.` cannot be defined").help(".LOC moves the location counter"))
        } else if self.mnemonics.is_reserved(symbol) {
            Err(Problem::new('F', span.clone(), format!("`{symbol}` is an instruction, and cannot be redefined")))
        } else {
            Ok(())
        }
    }
}
