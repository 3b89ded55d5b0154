//! The fields that name an accumulator, and what is often written there by mistake.

use super::Dg;
use super::constants::no_immediates;
use crate::diagnostic::{Parsed, Problem};
use crate::syntax::Cursor;
use emu_nova::instructions::Format;

const HIGHEST: u16 = 3;

impl Dg<'_> {
    /// `operands` is all that follows the instruction's name.
    pub(super) fn accumulator(&mut self, format: Format, operands: &str, cursor: &mut Cursor<'_>) -> Parsed<u16> {
        if !self.next_field(cursor) {
            return Err(cursor.expected("an accumulator"));
        }
        let (value, span) = self.field(cursor)?;
        let written = cursor.slice(span.clone());
        let reword = |problem: Problem| {
            let message = format!("an accumulator, 0 to 3, goes here, not `{written}`");
            Problem { message, help: help(format, written, operands), ..problem }
        };
        let number = self.assembly.field_number(&value, span.clone(), HIGHEST, reword);
        if number > HIGHEST && value.absolute().is_some() {
            self.assembly.report(reword(Problem::new('O', span, "")));
        }
        Ok(number & HIGHEST)
    }
}

fn help(format: Format, written: &str, operands: &str) -> Option<String> {
    let fields: Vec<&str> = operands.split(';').next()?.split([',', ' ', '\t']).filter(|it| !it.is_empty()).collect();
    let is_constant = written.starts_with(|first: char| first.is_ascii_digit() || "-\"'".contains(first));
    Some(match (format, &fields[..]) {
        (Format::Arithmetic, _) if is_constant => no_immediates(written),
        (Format::Arithmetic, _) => {
            format!("arithmetic works only on accumulators; first load a free one, as in `LDA 1,{written}`")
        }
        (Format::Accumulator, _) => return None,
        (_, [first, second @ ("0" | "1" | "2" | "3")]) => {
            format!("the operands may be swapped; the accumulator always comes first, as in `{second},{first}`")
        }
        (_, [only]) => format!("the accumulator always comes first, as in `0,{only}`"),
        (Format::AccumulatorMemory, _) if is_constant => no_immediates(written),
        _ => "the accumulator always comes first".into(),
    })
}
