//! Statements that fill one word: instructions and data.

use super::Dg;
use super::constants::{closing_quote, no_immediates};
use super::mnemonics::{Mnemonic, built_in_names};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::Dialect;
use crate::module::{Encoding, Operator, Value};
use crate::syntax::Cursor;
use crate::syntax::integer::octal_note;
use emu_nova::instructions::Format;

/// The memory reference instructions below this word are JMP and JSR.
const FIRST_WITH_DATA: u16 = 0o010000;

/// One word of the program.
pub(super) struct Word {
    pub(super) encoding: Encoding,
    pub(super) value: Value,
    pub(super) span: Span,
    pub(super) is_instruction: bool,
}

impl Dg<'_> {
    /// The rest of the statement, as one word.
    pub(super) fn word(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Word> {
        self.next_field(cursor);
        let (start, mut ahead) = (*cursor, *cursor);
        let named = ahead.name();
        let first = named
            .clone()
            .map(|(name, _)| name)
            .filter(|&name| self.assembly.may_be_mnemonic(name) && !self.is_own_name(name));
        let stands_alone = ahead.peek().is_none_or(|next| b" \t,;@#".contains(&next));
        let word = match first.and_then(|name| self.mnemonics.get(name)).filter(|_| stands_alone) {
            Some(mnemonic) => {
                named.into_iter().for_each(|(name, span)| self.note_if_predefined(name, span));
                *cursor = ahead;
                self.instruction(mnemonic, cursor)?
            }
            None if first.is_some_and(|name| name.as_str() != ".") && stands_alone && self.next_field(&mut ahead) => {
                return Err(self.unknown_operator(start));
            }
            None => self.data(cursor)?,
        };
        if let Some(problem) = closing_quote(cursor, start.at) {
            return Err(problem);
        }
        if self.next_field(cursor) {
            return Err(cursor
                .expected("the end of the statement")
                .help("a blank ends an operand, and a comment begins with `;`"));
        }
        if let Some(span) = self.no_load.take_if(|_| matches!(word.encoding, Encoding::MemoryReference(_))) {
            let problem =
                Problem::new('F', span, "`#` means \"no load\", and only an arithmetic instruction can have it");
            return Err(problem.help(no_immediates(cursor.slice(word.span))));
        }
        match self.indirect.take().or(self.no_load.take()) {
            Some(span) => Err(Problem::new(
                'F',
                span,
                "this cannot be used here: `@` (indirect) needs an address, \
                    and `#` (no load) an arithmetic instruction",
            )),
            None => Ok(word),
        }
    }

    fn data(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Word> {
        let (mut value, span) = self.field(cursor)?;
        self.next_field(cursor);
        if self.indirect.take().is_some() && value.offset() < 0o100000 {
            value = value.combine(Operator::Add, Value::Absolute(0o100000));
        }
        Ok(Word { encoding: Encoding::Word, value, span, is_instruction: false })
    }

    /// What follows `=`, which may be an instruction.
    pub(super) fn assigned_value(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        let Word { encoding, value, span, .. } = self.word(cursor)?;
        if encoding == Encoding::Word {
            return Ok(value);
        }
        let target = self.assembly.constant(&value, span.clone());
        let word = encoding.encode(self.assembly.location(), target).map_err(|problem| Problem { span, ..problem })?;
        Ok(Value::Absolute(word))
    }

    fn instruction(&mut self, mnemonic: Mnemonic, cursor: &mut Cursor<'_>) -> Parsed<Word> {
        let (mut word, operands) = (mnemonic.word, cursor.rest());
        if matches!(mnemonic.format, Format::Arithmetic) {
            word |= self.accumulator(mnemonic.format, operands, cursor)? << 13;
        }
        if !matches!(mnemonic.format, Format::Bare | Format::Memory | Format::Device) {
            word |= self.accumulator(mnemonic.format, operands, cursor)? << 11;
        }
        match mnemonic.format {
            Format::Memory | Format::AccumulatorMemory => return self.address(word, cursor),
            Format::Device | Format::AccumulatorDevice => {
                word |= self.small_field(cursor, 0o77, "a device or channel")?
            }
            Format::Arithmetic => word |= self.skip_and_no_load(word, cursor)?,
            Format::Bare | Format::Accumulator => {}
        }
        Ok(Word { encoding: Encoding::Word, value: Value::Absolute(word), span: 0..0, is_instruction: true })
    }

    fn skip_and_no_load(&mut self, word: u16, cursor: &mut Cursor<'_>) -> Parsed<u16> {
        let skip = if self.next_field(cursor) { self.small_field(cursor, 7, "a skip condition")? } else { 0 };
        self.next_field(cursor);
        let Some(span) = self.no_load.take() else { return Ok(skip) };
        if (word | skip) & 7 == 0 {
            self.assembly.report(
                Problem::new(
                    'Q',
                    span,
                    "with `#` (no load) and no skip, this instruction does nothing; on a Nova 3 it causes a trap",
                )
                .help("`#` does not mark a constant on the Nova; the operands are the numbers of accumulators")
                .warning(),
            );
        }
        Ok(skip | 0o10)
    }

    fn address(&mut self, mut word: u16, cursor: &mut Cursor<'_>) -> Parsed<Word> {
        let (value, span) = self.field(cursor)?;
        let index = if self.next_field(cursor) { self.small_field(cursor, 3, "an index mode")? } else { 0 };
        self.next_field(cursor);
        if self.indirect.take().is_some() {
            word |= 0o2000;
        } else if index == 0 && self.no_load.is_none() && word >= FIRST_WITH_DATA {
            self.check_address(cursor.slice(span.clone()), &value, span.clone());
        }
        let encoding =
            if index == 0 { Encoding::MemoryReference(word) } else { Encoding::Displacement(word | index << 8) };
        Ok(Word { encoding, value, span, is_instruction: true })
    }

    fn small_field(&mut self, cursor: &mut Cursor<'_>, highest: u16, what: &str) -> Parsed<u16> {
        if !self.next_field(cursor) {
            return Err(cursor.expected(what));
        }
        let (value, span) = self.field(cursor)?;
        let written = cursor.slice(span.clone());
        let number = self.assembly.field_number(&value, span.clone(), highest, |problem| match problem.letter {
            'U' => problem,
            _ => Problem { message: format!("{what} goes here, not the address `{written}`"), ..problem },
        });
        if number > highest {
            let message = format!("{what} must be from 0 to {highest:o}{}", octal_note(highest));
            self.assembly.report(Problem::new('O', span, message));
        }
        Ok(number & highest)
    }

    fn unknown_operator(&self, mut cursor: Cursor<'_>) -> Problem {
        let (operator, span) = cursor.name().unwrap_or_default();
        let written = cursor.slice(span.clone());
        let problem = Problem::new('U', span, format!("`{written}` is not an instruction, a pseudo-op or a macro"));
        if cursor.skip_blanks().name().is_some_and(|(next, _)| self.mnemonics.is_reserved(next)) {
            return problem.help(format!("a label ends in a colon: `{written}:`"));
        } else if let Some(pseudo_op) = Dialect::Dg.directive_without_point(operator) {
            return problem.suggest(Some(pseudo_op));
        } else if let Some(file) = self.files.file_with_macro(operator.as_str()) {
            return problem.help(format!("for the library macro, put `.INCLUDE \"{file}\"` before its first use"));
        }
        let known = built_in_names().chain(Dialect::Dg.directives().map(super::name));
        let likely = self.assembly.suggestion(operator, known.chain(self.macros.keys().copied()));
        match Dialect::Dg.foreign_operator(written, likely) {
            Some(help) => problem.help(help),
            None => problem.suggest(likely),
        }
    }
}
