//! Data General's assembly language: the shape of a statement.
//!
//! Blanks, tabs and commas all separate fields, so an expression has no blanks in it. `@` and `#` may stand
//! anywhere in a statement.

mod accumulator;
mod conditional;
mod constants;
mod expression;
mod instruction;
mod library;
mod list_control;
mod macros;
mod mnemonics;
mod number;
mod pseudo_op;
mod string;
mod system_names;

pub(super) use mnemonics::is_predefined;
pub use mnemonics::{NovaName, nova_names};
pub use system_names::nova_call_name;

use crate::assembly::{Assembly, Conventions, FrontEnd};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::{Dialect, Name};
use crate::module::{ListOptions, SectionId, SymbolKey, SymbolKind, Value};
use crate::source::Files;
use crate::syntax::Cursor;
use mnemonics::Mnemonics;
use rustc_hash::FxHashMap;

pub(super) struct Dg<'a> {
    assembly: Assembly<'a>,
    files: &'a dyn Files,
    mnemonics: Mnemonics,
    macros: FxHashMap<Name, macros::Macro>,
    /// What .PUSH has saved.
    stack: Vec<Value>,
    skip: Option<conditional::Skip>,
    repeats: Vec<conditional::Repeat>,
    list_settings: list_control::ListSettings,
    radix: u32,
    /// The program has said where its words go.
    has_origin: bool,
    packing: string::Packing,
    /// Where the current statement has `@` and `#`.
    indirect: Option<Span>,
    no_load: Option<Span>,
}

fn name(text: &str) -> Name {
    Name::new(text, Dialect::Dg)
}

/// A label and its colon, if one is next.
fn label(cursor: &mut Cursor<'_>) -> Option<(Name, Span)> {
    cursor.skip_blanks().take_while(|byte| byte == b'*');
    let mut ahead = *cursor;
    let found = ahead.skip_blanks().name().filter(|_| ahead.skip_blanks().eat(b':'))?;
    *cursor = ahead;
    Some(found)
}

/// Reads `[NAME]`, which marks where assembly resumes after a .GOTO or an .ENDC with that name.
fn skip_target(cursor: &mut Cursor<'_>) -> Option<Name> {
    let mut ahead = *cursor;
    if ahead.skip_blanks().rest().starts_with("**") {
        ahead.take_while(|byte| matches!(byte, b'*' | b' ' | b'\t'));
    }
    let (target, _) = ahead.eat(b'[').then(|| ahead.name())?.filter(|_| ahead.eat(b']'))?;
    *cursor = ahead;
    Some(target)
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
    const CONVENTIONS: Conventions = Conventions {
        dialect: Dialect::Dg,
        substitute: macros::substitute,
        first_section: SectionId::ABSOLUTE,
        list_options: ListOptions::DEFAULT.union(ListOptions::ME),
        allows_repeated_labels: false,
    };

    type Carried = ();

    fn begin(assembly: Assembly<'a>, files: &'a dyn Files, (): ()) -> Self {
        Dg {
            assembly,
            files,
            mnemonics: Mnemonics::default(),
            macros: FxHashMap::default(),
            stack: Vec::new(),
            skip: None,
            repeats: Vec::new(),
            list_settings: list_control::ListSettings::default(),
            radix: 8,
            has_origin: false,
            packing: string::Packing::default(),
            indirect: None,
            no_load: None,
        }
    }

    fn assembly(&mut self) -> &mut Assembly<'a> {
        &mut self.assembly
    }

    fn line(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.hide_marked_line(cursor);
        if let Some(target) = skip_target(cursor) {
            self.skip.take_if(|skip| skip.target == target);
        }
        if self.skip.is_some() || !self.assembly.conditions.are_met() {
            self.skipped_statement(cursor);
            return Ok(());
        }
        let Some(text) = self.expand_backslashes(cursor.slice(0..cursor.at + cursor.rest().len())) else {
            return self.statement(cursor);
        };
        self.assembly.record.line.text = text.as_str().into();
        let mut rewritten = Cursor::new(&text, Dialect::Dg).with_name_length(self.assembly.module.symbols.name_length);
        rewritten.at = cursor.at;
        self.statement(&mut rewritten)
    }

    fn finish(mut self) -> (Assembly<'a>, ()) {
        if let Some(target) = self.skip.map(|skip| skip.target).filter(|_| !self.assembly.ended) {
            self.assembly.stop_pass(format!("no line begins with `[{target}]`, so the rest of the source was skipped"));
        }
        (self.assembly, ())
    }
}

impl Dg<'_> {
    fn statement(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        (self.indirect, self.no_load) = (None, None);
        loop {
            self.hide_marked_line(cursor);
            let Some((label, span)) = label(cursor) else { break };
            match self.check_definable(label, &span) {
                Ok(()) => self.assembly.define_label(SymbolKey::Named(label), span),
                Err(problem) => self.assembly.report(problem),
            }
        }
        if cursor.at_end() {
            return Ok(());
        }
        // In text and in a macro's arguments, `**` is only two characters.
        let first = { *cursor }.name().map(|(first, _)| first);
        if !first.is_some_and(|first| string::is_text_operator(first) || self.macros.contains_key(&first)) {
            self.hide_line_marked_at_end(cursor);
        }
        let start = *cursor;
        if let Some((operator, span)) = cursor.name() {
            let mut ahead = *cursor;
            if ahead.skip_blanks().eat(b'=') && ahead.peek() != Some(b'=') && !string::is_text_operator(operator) {
                self.check_definable(operator, &span)?;
                let value = self.assigned_value(&mut ahead)?;
                return self.assembly.assign(operator, span, value, SymbolKind::Assigned);
            } else if self.macros.contains_key(&operator) {
                return self.call_macro(operator, cursor);
            } else if let Some(done) = self.pseudo_op(operator, span, cursor) {
                return done;
            }
        }
        *cursor = start;
        if !std::mem::replace(&mut self.has_origin, true) {
            let problem = Problem::new(
                'L',
                cursor.at..cursor.at + { start }.take_until(&[';']).trim_end().len(),
                "no address has been set, so this goes at address 0, \
                    among the words that the processor itself uses",
            );
            self.assembly.report(problem.help("begin with .NREL, or with .LOC and an address").warning());
        }
        if let Some(words) = self.two_words(cursor) {
            words.into_iter().for_each(|word| self.assembly.emit_word(word));
            return cursor
                .expect_end()
                .map_err(|problem| problem.help("a two-word number must be the only thing in its statement"));
        }
        // Whatever is wrong with it, a statement of this kind was meant to fill one word.
        let word = self.word(cursor).inspect_err(|_| self.assembly.emit_word(0))?;
        self.assembly.record.is_instruction = word.is_instruction;
        self.assembly.emit(word.encoding, word.value, word.span);
        Ok(())
    }

    fn check_definable(&self, symbol: Name, span: &Span) -> Parsed {
        if symbol.as_str() == "." {
            Err(Problem::new('F', span.clone(), "`.` cannot be defined")
                .help("`.` is the location counter; use .LOC to change it"))
        } else if self.mnemonics.is_reserved(symbol) {
            Err(Problem::new('F', span.clone(), format!("`{symbol}` is an instruction, and cannot be redefined")))
        } else {
            Ok(())
        }
    }
}
