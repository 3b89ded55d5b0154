//! MACRO-11: the shape of a statement. Its parts are read in the files beside this one.

mod arguments;
mod body;
mod bracketed_text;
mod conditional;
mod data;
mod directive;
mod expression;
mod file_name;
mod instruction;
mod library;
mod macros;
mod mnemonics;
mod number_sign;
mod options;
mod quotes;
mod register;
mod sections;
mod underscore;

use crate::assembly::{Assembly, Conventions, FrontEnd};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::{Dialect, Name};
use crate::module::{LineKind, ListOptions, Pass, SectionId, SymbolKey, SymbolKind, Value};
use crate::source::Files;
use crate::syntax::Cursor;
use bracketed_text::BracketedTexts;
use library::Libraries;
use macros::Macros;
use number_sign::Suspects;
use options::{ListControl, Options};

/// The columns of a card that hold its statement.
const CARD_COLUMNS: usize = 72;

pub(super) struct Macro11<'a> {
    assembly: Assembly<'a>,
    files: &'a dyn Files,
    libraries: Libraries,
    macros: Macros,
    texts: BracketedTexts,
    radix: u32,
    local_block: LocalBlock,
    /// The number of the last label that was made up for a macro's `?` parameter.
    generated_label: u16,
    saved_sections: Vec<(SectionId, u16)>,
    options: Options,
    listing: ListControl,
    suspects: Suspects,
    /// The current statement's character constants that seem to have a closing quote.
    closed_constants: Vec<Span>,
}

/// What one pass leaves for the next.
#[derive(Default)]
pub(super) struct Carried {
    macros: Macros,
    texts: BracketedTexts,
}

/// A local symbol block: the stretch of source in which a local label can be used.
#[derive(Default)]
struct LocalBlock {
    number: u32,
    is_used: bool,
}

impl LocalBlock {
    fn key(&mut self, number: u16) -> SymbolKey {
        self.is_used = true;
        SymbolKey::Local { block: self.number, number }
    }

    /// A block with no local labels is not counted, since it may be there in only one of the passes.
    fn end(&mut self) {
        self.number += u32::from(std::mem::take(&mut self.is_used));
    }
}

/// Whether a name is that of a register.
pub(super) fn is_predefined(name: Name) -> bool {
    matches!(name.as_bytes(), [b'R', b'0'..=b'7'] | b"SP" | b"PC")
}

pub(super) fn is_instruction(name: Name) -> bool {
    mnemonics::named(name).is_some()
}

/// A name that is built in, or is only to be compared with those that are.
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
    const CONVENTIONS: Conventions = Conventions {
        dialect: Dialect::Macro11,
        substitute: arguments::substitute,
        first_section: SectionId::NORMAL,
        list_options: ListOptions::DEFAULT,
        // DEC's assembler allows it, and files of definitions rely on it.
        allows_repeated_labels: true,
    };

    type Carried = Carried;

    fn begin(assembly: Assembly<'a>, files: &'a dyn Files, Carried { macros, texts }: Carried) -> Self {
        Macro11 {
            libraries: Libraries::new(assembly.module.symbols.name_length),
            assembly,
            files,
            texts,
            macros: macros.for_next_pass(),
            radix: 8,
            local_block: LocalBlock::default(),
            generated_label: macros::FIRST_GENERATED_LABEL - 1,
            saved_sections: Vec::new(),
            options: Options::default(),
            listing: ListControl::default(),
            suspects: Suspects::default(),
            closed_constants: Vec::new(),
        }
    }

    fn assembly(&mut self) -> &mut Assembly<'a> {
        &mut self.assembly
    }

    fn line(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        if self.assembly.record.line.call.is_none() {
            *cursor = cursor.within(0..self.without_card_number(cursor.rest()).len());
        }
        if self.assembly.conditions.are_met() {
            let line = *cursor;
            self.closed_constants.clear();
            let done = self.statement(cursor);
            return self.blame_quote(done, &line);
        }
        self.assembly.record.kind = LineKind::Conditional;
        if let Some((operator, span)) = operator(cursor) {
            self.conditional(operator, span, cursor);
        }
        Ok(())
    }

    fn finish(mut self) -> (Assembly<'a>, Carried) {
        if !self.assembly.ended {
            let end = self.assembly.record.line.text.len();
            self.assembly.report(Problem::new('E', end..end, "the source has no .END").warning());
        }
        if self.assembly.pass == Pass::Second {
            self.texts.settle(&mut self.assembly);
            self.suspects.settle(&mut self.assembly);
        }
        (self.assembly, Carried { macros: self.macros, texts: self.texts })
    }

    fn second_attempt(carried: Carried) -> Option<Carried> {
        Some(Carried { macros: Macros::default(), texts: carried.texts.for_second_attempt()? })
    }
}

/// Whether what follows a name could not be the rest of an expression.
fn is_followed_by_operand(cursor: &Cursor<'_>, name: &Span) -> bool {
    let rest = cursor.rest();
    let goes_on = rest.starts_with([';', ',', '+', '-', '*', '/', '&', '!']) && !rest.starts_with("-(");
    let written = cursor.slice(name.clone());
    let takes_text = written.starts_with('.') || ["ASCII", "ASCIZ"].iter().any(|it| it.eq_ignore_ascii_case(written));
    let is_text = cursor.at > name.end && rest.starts_with('/') && takes_text;
    !rest.is_empty() && !goes_on || is_text
}

impl Macro11<'_> {
    fn without_card_number<'t>(&self, text: &'t str) -> &'t str {
        if self.options.contains(Options::CDR) { text.get(..CARD_COLUMNS).unwrap_or(text) } else { text }
    }

    fn statement(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        while self.label(cursor)? {}
        if cursor.at_end() {
            return Ok(());
        }
        let start = *cursor;
        if let Some(called) = self.macro_before_underscore(cursor) {
            return self.call_macro(called, &self.macros.defined[&called].clone(), cursor);
        }
        let operator = underscore::directive(cursor).or_else(|| cursor.name());
        let Some((operator, span)) = operator else { return self.words(cursor) };
        if cursor.skip_blanks().eat(b'=') {
            return self.assignment(operator, span, cursor);
        } else if let Some(definition) = self.macros.defined.get(&operator).cloned() {
            return self.call_macro(operator, &definition, cursor);
        } else if let Some(row) = mnemonics::named(operator) {
            if self.assembly.module.symbols.get(operator).is_some() {
                self.assembly.warn_of_built_in(operator, span.clone());
            }
            return self.instruction(row, span, cursor);
        } else if let Some(done) = self.directive(operator, span.clone(), cursor) {
            return done;
        }
        let symbols = &self.assembly.module.symbols;
        if symbols.get(operator).is_none() && !symbols.is_declared_global(operator) {
            if self.options.contains(Options::MCL) && self.fetch_macro(operator) {
                return self.call_macro(operator, &self.macros.defined[&operator].clone(), cursor);
            } else if is_followed_by_operand(cursor, &span) || self.libraries.has(operator, self.files) {
                return Err(self.unknown_operator(operator, span, cursor));
            }
        }
        // Anything else is the first of a list of words.
        *cursor = start;
        self.words(cursor)
    }

    /// Defines a label if one is next, and says whether one was.
    fn label(&mut self, cursor: &mut Cursor<'_>) -> Parsed<bool> {
        let mut ahead = *cursor;
        let start = ahead.skip_blanks().at;
        let word = ahead.word();
        let span = start..ahead.at;
        if word.is_empty() || !ahead.skip_blanks().eat(b':') || underscore::directive(&mut { *cursor }).is_some() {
            return Ok(false);
        }
        if let Some(number) = local_number(word) {
            self.assembly.define_label(self.local_block.key(number), span);
        } else if word == "." || word.starts_with(|first: char| first.is_ascii_digit()) {
            return Err(Problem::new('A', span, "this cannot be a label")
                .help("a label cannot be `.` or begin with a digit, except for a local label such as `10$`"));
        } else if self.predefined_register(name(word)).is_some() {
            return Err(Problem::new('M', span, "a register's name cannot be a label"));
        } else {
            let label = self.assembly.module.name_from(word);
            if ahead.skip_blanks().eat(b':') {
                self.assembly.module.symbols.declare_global(label);
            }
            self.assembly.define_label(SymbolKey::Named(label), span);
            self.end_local_block();
        }
        *cursor = ahead;
        Ok(true)
    }

    fn end_local_block(&mut self) {
        if !self.options.contains(Options::LSB) {
            self.local_block.end();
        }
    }

    fn assignment(&mut self, symbol: Name, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        if cursor.skip_blanks().eat(b'=') {
            self.assembly.module.symbols.declare_global(symbol);
        }
        let is_constant = cursor.skip_blanks().eat(b':');
        let term = self.expression(cursor)?;
        if symbol.as_str() == "." {
            self.set_location(&term);
        } else if let Some(number) = self.predefined_register(symbol)
            && !(term.is_register && term.value == Value::Absolute(number))
        {
            let problem =
                Problem::new('R', span, format!("`{symbol}` is register {number}, which is written `%{number}`"));
            return Err(problem.help("to use the name for something else, put `.DSABL REG` first"));
        } else {
            let kind = if term.is_register {
                SymbolKind::Register
            } else if is_constant {
                SymbolKind::Constant
            } else {
                SymbolKind::Assigned
            };
            self.assembly.assign(symbol, span, term.value, kind)?;
        }
        cursor.expect_end()
    }

    fn unknown_operator(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Problem {
        let written = cursor.slice(span.clone());
        let problem = Problem::new('O', span, format!("`{written}` is not an instruction, a directive or a macro"));
        if *self.macros.unknown.entry(operator).or_default() {
            return problem.help("a macro must be defined, or named by .MCALL, before its first use");
        } else if self.libraries.has(operator, self.files) {
            return problem.help(library::mcall_help(operator));
        } else if let Some(file) = self.files.file_with_macro(operator.as_str()) {
            return problem.help(format!("for the library macro, put `.INCLUDE \"{file}\"` before its first use"));
        } else if cursor.name().is_some_and(|(next, _)| mnemonics::named(next).is_some()) {
            return problem.help(format!("a label ends in a colon: `{written}:`"));
        } else if let Some(directive) = Dialect::Macro11.directive_without_point(operator) {
            return problem.suggest(Some(directive));
        }
        let directives = Dialect::Macro11.directives().map(|text| self.assembly.module.name_from(text));
        let known = mnemonics::names().chain(directives).chain(self.macros.defined.keys().copied());
        let likely = self.assembly.suggestion(operator, known);
        match Dialect::Macro11.foreign_operator(written, likely) {
            Some(help) => problem.help(help),
            None => problem.suggest(likely),
        }
    }
}
