//! `.ASCII <text>`, as the assemblers of some courses write it.
//!
//! To DEC's assembler the brackets hold an expression for one byte, so they are taken to hold text only where it
//! would have refused the line. `<STOP>` is a byte if STOP is defined anywhere, which is known only at the end of
//! the source. If such a line turns out to be text, the source is assembled a second time.

use super::Macro11;
use crate::assembly::Assembly;
use crate::diagnostic::{Parsed, Span};
use crate::language::{Dialect, Name};
use crate::module::{Encoding, Pass};
use crate::source::Line;
use crate::syntax::Cursor;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A statement, by its file, line number and text. In a macro, one line can make different statements.
type StatementKey = (Arc<str>, u32, Arc<str>);

fn key(line: &Line) -> StatementKey {
    (line.file.clone(), line.number, line.text.clone())
}

/// A statement whose whole operand is one expression in brackets, and so could be meant either way.
struct Ambiguous {
    line: Line,
    span: Span,
    reading: Reading,
}

enum Reading {
    /// DEC's assembler takes it.
    Byte,
    /// It is a byte only if these names are defined further on.
    Awaiting(Vec<Name>),
    /// One word whose value is not a byte, such as a label.
    Word,
    /// A number or a calculation whose value is not a byte. By itself, that is more likely a mistake than text.
    BadValue,
}

#[derive(Default)]
pub(super) struct BracketedTexts {
    ambiguous: Vec<Ambiguous>,
    /// Some statement has had text in brackets.
    are_used: bool,
    /// The ambiguous statements that the first attempt found to be text.
    known: FxHashSet<StatementKey>,
}

impl BracketedTexts {
    /// Settles the ambiguous statements at the end of the second pass.
    pub(super) fn settle(&mut self, assembly: &mut Assembly<'_>) {
        let symbols = &assembly.module.symbols;
        let is_missing = |&name: &Name| symbols.get(name).is_none() && !symbols.is_declared_global(name);
        let is_text = |each: &Ambiguous| match &each.reading {
            Reading::Awaiting(names) => names.iter().any(is_missing),
            reading => matches!(reading, Reading::Word),
        };
        let ambiguous = std::mem::take(&mut self.ambiguous);
        if !self.are_used && !ambiguous.iter().any(is_text) {
            return;
        }
        let (texts, bytes): (Vec<_>, Vec<_>) =
            ambiguous.into_iter().partition(|each| is_text(each) || matches!(each.reading, Reading::BadValue));
        self.known.extend(texts.iter().map(|each| key(&each.line)));
        let mut seen = FxHashSet::default();
        for Ambiguous { line, span, .. } in bytes.into_iter().filter(|each| seen.insert(key(&each.line))) {
            let written = &line.text[span.clone()];
            let message = format!("`{written}` is one byte with this value, as in DEC's assembler, and not text");
            let help = "for text, use other delimiters, as in /TEXT/; for a byte, .BYTE is clearer";
            assembly.advise_at(&line, span, message, help);
        }
    }

    /// What a second attempt must know, if this one read some text as a byte.
    pub(super) fn for_second_attempt(self) -> Option<BracketedTexts> {
        (!self.known.is_empty()).then(|| BracketedTexts { known: self.known, ..BracketedTexts::default() })
    }
}

/// The pieces of an operand that is nothing but `<...>` one or more times, with their brackets.
fn pieces(mut cursor: Cursor<'_>) -> Option<Vec<Span>> {
    let mut pieces = Vec::new();
    while !cursor.at_end() {
        let start = cursor.at;
        cursor.eat(b'<').then_some(())?;
        // The text may have brackets of its own, which need not be in pairs.
        let mut depth = 1;
        loop {
            cursor.take_until(&['<', '>']);
            depth += if cursor.next_char()? == '<' { 1 } else { -1 };
            let mut after = cursor;
            let is_closing = cursor.slice(start..cursor.at).ends_with('>');
            if is_closing && (after.at_end() || depth <= 0 && after.peek() == Some(b'<')) {
                break;
            }
        }
        pieces.push(start..cursor.at);
    }
    Some(pieces)
}

impl Macro11<'_> {
    /// The pieces of this operand of .ASCII that are text, with their brackets. There are none if DEC's assembler
    /// could have taken the operand.
    pub(super) fn bracketed_texts(&mut self, cursor: Cursor<'_>) -> Vec<Span> {
        let Some(mut pieces) = pieces(cursor) else { return Vec::new() };
        let count = pieces.len();
        if self.trial(cursor, |this, cursor| this.string_items(cursor, &[])).0.is_err() {
            let is_expression = |this: &mut Self, cursor: &mut Cursor<'_>| -> Parsed {
                this.term(cursor)?;
                cursor.expect_end()
            };
            pieces.retain(|piece| self.trial(cursor.within(piece.clone()), is_expression).0.is_err());
        } else if count > 1 {
            return Vec::new();
        } else if !self.texts.known.contains(&key(&self.assembly.record.line)) {
            pieces.into_iter().for_each(|piece| self.note_ambiguous(cursor.within(piece)));
            return Vec::new();
        }
        for piece in &pieces {
            self.texts.are_used = true;
            if count > 1 || self.could_be_values(cursor.within(piece.clone())) {
                let message = format!("`{}` is taken as text, because it is not a byte", cursor.slice(piece.clone()));
                let help = "in DEC's MACRO-11, `<` and `>` hold the value of one byte; text is written /TEXT/, and a \
                    name from another module needs .GLOBL";
                self.assembly.advise(piece.clone(), message, help);
            }
        }
        pieces
    }

    /// Whether a text might be a mistaken expression, such as `<CR>` or `<15,12>`, and not plainly words.
    fn could_be_values(&self, mut text: Cursor<'_>) -> bool {
        let mut words = 0;
        while !text.rest().is_empty() {
            let word = text.word();
            if word.is_empty() {
                text.next_char();
            } else if word.starts_with(|first: char| first.is_ascii_digit()) || self.assembly.module.defines(word) {
                words += 1;
            } else {
                return self.texts.known.contains(&key(&self.assembly.record.line));
            }
        }
        words > 0
    }

    fn note_ambiguous(&mut self, cursor: Cursor<'_>) {
        if self.assembly.pass == Pass::First {
            return;
        }
        let (Ok(term), effects) = self.trial(cursor, Self::term) else { return };
        let inside = cursor.slice(term.span.start + 1..term.span.end - 1).trim();
        let is_word = inside.bytes().all(|byte| Dialect::Macro11.is_name_character(byte))
            && inside.trim_end_matches('.').parse::<u32>().is_err();
        let reading = match term.value.absolute().map(|number| Encoding::Byte.encode(0, number)) {
            _ if !effects.undefined.is_empty() => Reading::Awaiting(effects.undefined),
            Some(Ok(_)) if !effects.has_errors => Reading::Byte,
            _ if is_word => Reading::Word,
            _ => Reading::BadValue,
        };
        self.texts.ambiguous.push(Ambiguous { line: self.assembly.record.line.clone(), span: term.span, reading });
    }

    /// Reads something only to see what it is, and leaves no trace of it in the module.
    fn trial<'t, T>(
        &mut self,
        mut cursor: Cursor<'t>,
        read: impl FnOnce(&mut Self, &mut Cursor<'t>) -> Parsed<T>,
    ) -> (Parsed<T>, Effects) {
        let module = &self.assembly.module;
        let (problems, externals) = (module.diagnostics.0.len(), module.external_references.len());
        let was_noting = std::mem::replace(&mut self.assembly.notes_names, false);
        let result = read(self, &mut cursor);
        self.assembly.notes_names = was_noting;
        let module = &mut self.assembly.module;
        let has_errors = module.diagnostics.0.drain(problems..).any(|each| !each.problem.is_warning);
        let undefined = module.external_references.drain(externals..).map(|used| used.name).collect();
        (result, Effects { has_errors, undefined })
    }
}

/// What a trial would have done to the module.
struct Effects {
    has_errors: bool,
    undefined: Vec<Name>,
}
