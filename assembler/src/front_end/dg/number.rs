//! Numbers: of one word, of two (`100000.D`), and floating (`1.5E3`).

use super::Dg;
use crate::diagnostic::{Parsed, Problem};
use crate::module::{Operator, Value};
use crate::syntax::{Cursor, Float, float, integer};

impl Dg<'_> {
    /// The digits that are next, and their radix.
    fn digits<'t>(&self, cursor: &mut Cursor<'t>) -> (&'t str, u32) {
        let digits = cursor.take_while(|byte| char::from(byte).is_digit(self.radix.max(10)));
        (digits, if cursor.eat(b'.') { 10 } else { self.radix })
    }

    pub(super) fn number(&mut self, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        let start = cursor.at;
        let (digits, radix) = self.digits(cursor);
        let (value, problem) = integer::parse(digits, radix, start..cursor.at, ['D', 'N']);
        let value = self.placed_at_bit(Value::Absolute(value), cursor)?;
        if !cursor.word().is_empty() {
            let problem = Problem::new('N', start..cursor.at, "this is not a whole number that fits in one word");
            return Err(problem.help("a floating-point or double-word number must be a statement of its own"));
        }
        problem.into_iter().for_each(|problem| self.assembly.report(problem));
        Ok(value)
    }

    /// The words of a double-word or floating-point number, if one is next.
    pub(super) fn two_words(&mut self, cursor: &mut Cursor<'_>) -> Option<[u16; 2]> {
        let (start, mut ahead) = (cursor.at, *cursor);
        let is_negative = float::eat_sign(&mut ahead);
        // `.5` is a name.
        ahead.peek().filter(u8::is_ascii_digit)?;
        let (digits, radix) = self.digits(&mut ahead);
        let words = match ahead.peek()?.to_ascii_uppercase() {
            b'D' => {
                cursor.at = ahead.at + 1;
                if let Some(problem) = integer::parse(digits, radix, cursor.since(start), ['D', 'N'])
                    .1
                    .filter(|problem| problem.letter == 'D')
                {
                    self.assembly.report(problem);
                    return Some([0; 2]);
                }
                let number = u32::from_str_radix(digits, radix).ok();
                number
                    .map(|number| if is_negative { number.wrapping_neg() } else { number })
                    .map(|number| [(number >> 16) as u16, number as u16])
            }
            b'E' | b'0'..=b'9' => Float::read(cursor)?.to_data_general(),
            _ => return None,
        };
        if words.is_none() {
            self.assembly.report(Problem::new('N', cursor.since(start), "this does not fit in two words"));
        }
        Some(words.unwrap_or_default())
    }

    /// `12B7` is 12 with its last bit at bit 7, where bit 0 is the highest and 7 is decimal.
    pub(super) fn placed_at_bit(&mut self, value: Value, cursor: &mut Cursor<'_>) -> Parsed<Value> {
        if !cursor.eat(b'B') && !cursor.eat(b'b') {
            return Ok(value);
        }
        let (start, radix) = (cursor.at, std::mem::replace(&mut self.radix, 10));
        let bit = cursor.nested(|cursor| self.term(cursor));
        self.radix = radix;
        match self.assembly.constant(&bit?, start..cursor.at) {
            bit @ 0..=15 => Ok(value.combine(Operator::Multiply, Value::Absolute(1 << (15 - bit)))),
            _ => Err(Problem::new('N', start..cursor.at, "bits are numbered from 0 to 15")),
        }
    }
}
