//! Machine instructions and their operands.

use super::Macro11;
use super::expression::Term;
use super::options::Options;
use crate::diagnostic::{Parsed, Problem, Span};
use crate::module::{Encoding, Operator, Usage, Value};
use crate::syntax::integer::octal_note;
use crate::syntax::{Cursor, float};
use emu_pdp11::instructions::{Format, Instruction};
use std::ops::RangeInclusive;

const DEFERRED: u16 = 0o10;
pub(super) const IMMEDIATE: u16 = 0o27;
pub(super) const ABSOLUTE: u16 = 0o37;
pub(super) const RELATIVE: u16 = 0o67;

/// A general operand: six bits, and perhaps a word after the instruction.
pub(super) struct Operand {
    pub(super) bits: u16,
    pub(super) extra: Option<(Encoding, Term)>,
}

impl Macro11<'_> {
    pub(super) fn instruction(&mut self, row: &Instruction, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        self.align_word(span.clone());
        self.assembly.record.is_instruction = true;
        if row.format == Format::Number(8) && !cursor.at_end() {
            return self.trap_instruction(row, cursor);
        }
        self.check_linkage(row, &span, *cursor)?;
        let mut general = Vec::new();
        let operands = self.operands(row, cursor, &mut general)?;
        self.check_number_signs(row, &general, cursor);
        if let Some(what) = differs_between_models(row, operands) {
            let problem = Problem::new(
                'Z',
                cursor.since(span.start),
                "this instruction gives different results on different PDP-11 models",
            );
            self.assembly.report(problem.help(what).warning());
        }
        self.assembly.emit_word(row.opcode | operands);
        for (encoding, term) in general.into_iter().filter_map(|operand| operand.extra) {
            self.assembly.emit(encoding, term.value, term.span);
        }
        cursor.expect_end()
    }

    /// EMT and TRAP, whose number is a byte of its own and so may come from another module.
    fn trap_instruction(&mut self, row: &Instruction, cursor: &mut Cursor<'_>) -> Parsed {
        let term = self.expression(cursor)?;
        if term.value.absolute().is_none() {
            self.assembly.emit(Encoding::Byte, term.value, term.span);
            self.assembly.emit(Encoding::Byte, Value::Absolute(row.opcode >> 8), 0..0);
        } else {
            // As in any byte, a negative number is allowed.
            let value =
                Value::Absolute(term.value.offset() & if term.value.offset() >> 8 == 0o377 { 0o377 } else { !0 });
            let number = self.small_number(&Term { value, ..term }, 0o377, "the number");
            self.assembly.emit_word(row.opcode | number);
        }
        cursor.expect_end()
    }

    /// The operand bits of the instruction's first word. Its general operands are also put in `found`.
    fn operands(&mut self, row: &Instruction, cursor: &mut Cursor<'_>, found: &mut Vec<Operand>) -> Parsed<u16> {
        let mut general = |front_end: &mut Self, cursor: &mut Cursor<'_>| {
            let first_reference = front_end.assembly.module.cross_references.len();
            let operand = match row.takes_float() && is_float_immediate(*cursor) {
                true => front_end.float_immediate(cursor)?,
                false => front_end.operand(cursor)?,
            };
            if cursor.at_end() && row.writes_last_operand() && operand.bits != IMMEDIATE {
                front_end.assembly.module.cross_references[first_reference..]
                    .iter_mut()
                    .for_each(|reference| reference.usage = Usage::Changed);
            }
            let bits = operand.bits;
            found.push(operand);
            Ok(bits)
        };
        let highest =
            if matches!(row.format, Format::SourceAccumulator | Format::AccumulatorDestination) { 3 } else { 7 };
        Ok(match row.format {
            Format::Bare => 0,
            Format::Single => general(self, cursor)?,
            Format::Double => general(self, cursor)? << 6 | general(self, comma(cursor)?)?,
            Format::Register => self.register(cursor, highest)?,
            Format::RegisterDestination | Format::AccumulatorDestination => {
                self.register(cursor, highest)? << 6 | general(self, comma(cursor)?)?
            }
            Format::SourceRegister | Format::SourceAccumulator => {
                general(self, cursor)? | self.register(comma(cursor)?, highest)? << 6
            }
            Format::Branch => self.distance(row, cursor, -128..=127)? as u16 & 0o377,
            Format::Loop => {
                self.register(cursor, highest)? << 6 | self.distance(row, comma(cursor)?, -63..=0)?.unsigned_abs()
            }
            Format::Number(_) if cursor.at_end() => 0,
            Format::Number(_) => {
                let term = self.expression(cursor)?;
                self.small_number(&term, row.format.operand_mask(), "the number")
            }
        })
    }

    fn small_number(&mut self, term: &Term, highest: u16, what: &str) -> u16 {
        let number = self.assembly.constant(&term.value, term.span.clone());
        self.at_most(highest, number, term, what)
    }

    pub(super) fn at_most(&mut self, highest: u16, number: u16, term: &Term, what: &str) -> u16 {
        if number > highest {
            self.assembly.report(Problem::new(
                'A',
                term.span.clone(),
                format!("{what} must be from 0 to {highest:o}{}", octal_note(highest)),
            ));
        }
        number & highest
    }

    /// How many words a branch goes, counted from the word after it.
    fn distance(&mut self, row: &Instruction, cursor: &mut Cursor<'_>, range: RangeInclusive<i16>) -> Parsed<i16> {
        let Term { value, span, .. } = self.expression(cursor)?;
        let written = cursor.slice(span.clone());
        let far = || match row.mnemonic {
            "BR" => "use JMP, which can reach any address".into(),
            "SOB" => {
                "use DEC and then BNE; if that is also too far, use DEC and then a BEQ that skips over a JMP".into()
            }
            // Branches come in pairs that differ in one bit.
            _ => format!(
                "use the opposite branch to skip over a JMP: `{} .+6`, then `JMP {}`",
                Instruction::of(row.opcode ^ 0o400).map_or("", |other| other.mnemonic),
                written
            ),
        };
        let problem = match value.clone().combine(Operator::Subtract, self.assembly.here()).absolute() {
            Some(bytes) if bytes & 1 == 1 => Problem::new('A', span, "a branch cannot go to an odd address"),
            Some(bytes) => {
                let words = bytes.wrapping_sub(2) as i16 / 2;
                let excess = words - words.clamp(*range.start(), *range.end());
                match excess {
                    0 => return Ok(words),
                    1.. if *range.end() == 0 => Problem::new('A', span, "SOB can only go backwards"),
                    _ => Problem::new(
                        'A',
                        span,
                        format!("this address is out of reach by {} (decimal) words", excess.abs()),
                    )
                    .help(far()),
                }
            }
            None if value.is_external() => {
                let message = "a branch cannot go to an address in another module".into();
                self.assembly.constant_or(&value, span, |_, problem| match problem.letter {
                    'U' => problem,
                    _ => Problem { message, ..problem }.help(far()),
                });
                return Ok(-1);
            }
            None => Problem::new('A', span, "a branch cannot go to an address in another section").help(far()),
        };
        self.assembly.report(problem);
        Ok(-1)
    }

    pub(super) fn operand(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Operand> {
        let deferred = if cursor.skip_blanks().eat(b'@') { DEFERRED } else { 0 };
        let plain = |bits| Ok(Operand { bits: bits | deferred, extra: None });
        let with_word = |bits, encoding, term| Ok(Operand { bits: bits | deferred, extra: Some((encoding, term)) });
        let mut ahead = *cursor.skip_blanks();
        if cursor.eat(b'#') {
            with_word(IMMEDIATE, Encoding::Word, self.expression(cursor)?)
        } else if ahead.eat(b'-') && ahead.skip_blanks().peek() == Some(b'(') {
            *cursor = ahead;
            plain(0o40 | self.bracketed_register(cursor)?)
        } else if cursor.peek() == Some(b'(') {
            let register = self.bracketed_register(cursor)?;
            if cursor.skip_blanks().eat(b'+') {
                plain(0o20 | register)
            } else if deferred == 0 {
                plain(DEFERRED | register)
            } else {
                with_word(
                    0o60 | register,
                    Encoding::Word,
                    Term { value: Value::Absolute(0), is_register: false, span: 0..0 },
                )
            }
        } else {
            let term = self.expression(cursor)?;
            if cursor.peek() == Some(b'(') && term.is_register {
                Err(Problem::new('R', term.span, "a register cannot be the offset X in `X(Rn)`")
                    .help("an operand has one register at most"))
            } else if cursor.peek() == Some(b'(') {
                with_word(0o60 | self.bracketed_register(cursor)?, Encoding::Word, term)
            } else if term.is_register {
                plain(self.small_number(&term, 7, "a register"))
            } else if self.options.contains(Options::AMA) && deferred == 0 {
                with_word(ABSOLUTE, Encoding::Word, term)
            } else {
                with_word(RELATIVE, Encoding::PcRelative, term)
            }
        }
    }

    fn float_immediate(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Operand> {
        let start = cursor.at;
        cursor.expect(b'#')?;
        let value = Value::Absolute(self.float(1, cursor)?[0]);
        Ok(Operand {
            bits: IMMEDIATE,
            extra: Some((Encoding::Word, Term { value, is_register: false, span: cursor.since(start) })),
        })
    }

    fn bracketed_register(&mut self, cursor: &mut Cursor<'_>) -> Parsed<u16> {
        cursor.expect(b'(')?;
        let register = self.register(cursor, 7)?;
        cursor.expect(b')')?;
        Ok(register)
    }
}

fn comma<'c, 'a>(cursor: &'c mut Cursor<'a>) -> Parsed<&'c mut Cursor<'a>> {
    if cursor.skip_blanks().eat(b',') { Ok(cursor) } else { Err(cursor.expected("`,` and a second operand")) }
}

/// Whether an operand is `#` and a plain number, as against a name or anything in brackets.
fn is_float_immediate(mut cursor: Cursor<'_>) -> bool {
    if !cursor.skip_blanks().eat(b'#') {
        return false;
    }
    float::eat_sign(cursor.skip_blanks());
    cursor.eat(b'.');
    cursor.peek().is_some_and(|byte| byte.is_ascii_digit())
}

/// How the result of an instruction differs between models, if it does. DEC flagged these with Z.
fn differs_between_models(row: &Instruction, operands: u16) -> Option<&'static str> {
    let (source, mode, register) = (operands >> 6, operands >> 3 & 7, operands & 7);
    match row.mnemonic {
        "JMP" | "JSR" | "CALL" | "CALLR" if mode == 2 => Some(
            "some models jump to the register's value before it is incremented, \
                and some to its value after",
        ),
        _ if row.format != Format::Double && row.mnemonic != "XOR" => None,
        _ if source == 7 && mode >= 6 => {
            Some("some models read PC before it moves past the instruction's second word, and some after")
        }
        _ if source == register && (2..=5).contains(&mode) => Some(
            "some models read the source register before the destination increments or \
                decrements it, and some after",
        ),
        _ => None,
    }
}
