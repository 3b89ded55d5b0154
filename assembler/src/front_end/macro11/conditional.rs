//! .IF and its family.

use super::arguments::argument;
use super::options::Options;
use super::{Macro11, local_number, name};
use crate::diagnostic::{Parsed, Problem, Span};
use crate::language::Name;
use crate::module::{LineKind, NameClass, Pass, SymbolKey, Usage};
use crate::syntax::Cursor;

/// The conditions that may be joined to `.IF`.
const JOINED: [&str; 16] =
    ["EQ", "NE", "GT", "LT", "GE", "LE", "Z", "NZ", "G", "L", "DF", "NDF", "B", "NB", "IDN", "DIF"];

impl Macro11<'_> {
    /// Carries out `operator` if it is a conditional directive, whether or not lines are being skipped.
    pub(super) fn conditional(&mut self, operator: Name, span: Span, cursor: &mut Cursor<'_>) -> Option<Parsed> {
        let wanted: fn(bool) -> bool = match operator.as_str() {
            ".IFT" => |holds| holds,
            ".IFF" => |holds| !holds,
            ".IFTF" => |_| true,
            ".ENDC" => {
                self.assembly.close_condition(span);
                return Some(Ok(()));
            }
            ".IIF" if self.assembly.conditions.are_met() => return Some(self.immediate_conditional(cursor)),
            // PAL-11 joined the condition to the directive, as in .IFDF.
            other => {
                let joined = other.strip_prefix(".IF").filter(|joined| joined.is_empty() || JOINED.contains(joined))?;
                return Some(self.open_block(joined, span, cursor));
            }
        };
        self.assembly.record.kind = LineKind::Conditional;
        let found = self.assembly.conditions.switch(wanted);
        Some(if found {
            Ok(())
        } else {
            Err(Problem::new('O', span, format!("{operator} can be used only inside a conditional block (.IF)")))
        })
    }

    fn open_block(&mut self, joined: &str, span: Span, cursor: &mut Cursor<'_>) -> Parsed {
        self.assembly.record.kind = LineKind::Conditional;
        let holds = match joined {
            _ if !self.assembly.conditions.are_met() => Ok(false),
            "" => self.named_condition(cursor),
            _ => self.condition(joined, span, cursor),
        };
        self.assembly.conditions.open(matches!(holds, Ok(true)), &self.assembly.record.line);
        holds.map(drop)
    }

    fn immediate_conditional(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let holds = self.named_condition(cursor)?;
        cursor.skip_blanks().eat(b',');
        if holds {
            return cursor.nested(|cursor| self.statement(cursor));
        }
        self.assembly.record.kind = LineKind::Conditional;
        Ok(())
    }

    fn named_condition(&mut self, cursor: &mut Cursor<'_>) -> Parsed<bool> {
        let (condition, span) = cursor.expect_name()?;
        cursor.skip_blanks().eat(b',');
        self.condition(condition.keyword(), span, cursor)
    }

    fn condition(&mut self, condition: &str, span: Span, cursor: &mut Cursor<'_>) -> Parsed<bool> {
        Ok(match condition {
            "EQ" | "Z" => self.signed(cursor)? == 0,
            "NE" | "NZ" => self.signed(cursor)? != 0,
            "GT" | "G" => self.signed(cursor)? > 0,
            "LT" | "L" => self.signed(cursor)? < 0,
            "GE" => self.signed(cursor)? >= 0,
            "LE" => self.signed(cursor)? <= 0,
            "DF" | "NDF" => self.defined_condition(condition == "DF", cursor)?,
            "B" | "NB" => argument(cursor)?.trim().is_empty() == (condition == "B"),
            "IDN" | "DIF" => {
                let first = argument(cursor)?;
                cursor.skip_blanks().eat(b',');
                let second = argument(cursor)?;
                let same = if self.options.contains(Options::LCM | Options::LC) {
                    first == second
                } else {
                    first.eq_ignore_ascii_case(second)
                };
                same == (condition == "IDN")
            }
            "P1" | "P2" => (self.assembly.pass == Pass::First) == (condition == "P1"),
            _ => {
                let known = "the conditions are EQ, NE, GT, LT, GE, LE, DF, NDF, B, NB, IDN, DIF, P1 and P2";
                return Err(Problem::new('A', span, format!("`{condition}` is not a condition")).help(known));
            }
        })
    }

    fn signed(&mut self, cursor: &mut Cursor<'_>) -> Parsed<i16> {
        self.number_or_offset(cursor).map(|number| number as i16)
    }

    fn is_defined(&mut self, cursor: &mut Cursor<'_>) -> Parsed<bool> {
        let before = *cursor;
        let word = cursor.word();
        let key = match local_number(word) {
            Some(number) => self.local_block.key(number),
            None if word.is_empty() || word.starts_with(|first: char| first.is_ascii_digit()) => {
                return Err(before.expected("a name"));
            }
            None => {
                let symbol = self.assembly.module.name_from(word);
                self.assembly.cross_reference(NameClass::Symbol, symbol, Usage::Used);
                SymbolKey::Named(symbol)
            }
        };
        Ok(self.assembly.module.symbols.find(key).is_some() || self.predefined_register(name(word)).is_some())
    }

    /// The operand of DF and NDF: names joined by `&` and `!`. A name counts as true if it is defined (when
    /// `wanted` is true) or undefined (when it is false).
    fn defined_condition(&mut self, wanted: bool, cursor: &mut Cursor<'_>) -> Parsed<bool> {
        let (mut so_far, mut both) = (true, true);
        loop {
            let passes = if cursor.skip_blanks().eat(b'<') {
                let inner = cursor.nested(|cursor| self.defined_condition(wanted, cursor))?;
                cursor.expect(b'>')?;
                inner
            } else {
                self.is_defined(cursor)? == wanted
            };
            so_far = if both { so_far && passes } else { so_far || passes };
            both = cursor.skip_blanks().eat(b'&');
            if !both && !cursor.eat(b'!') {
                return Ok(so_far);
            }
        }
    }
}
