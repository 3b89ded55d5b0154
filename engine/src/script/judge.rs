//! Whether a check holds, once its case has been run.

use super::{Check, Difference, Rejection, Value};
use crate::build::{Program, SourceMap};
use crate::debugger::expression::{Assignment, Place, Reader};
use crate::harness::Reply;
use emu_machine::{Address, Machine};

/// All that a case left to be looked at.
pub(super) struct Evidence<'a> {
    pub(super) reply: &'a Reply,
    /// The line, if one was typed at the teletype.
    pub(super) typed: Option<&'a [u8]>,
    /// The case was a `run` or a `call`.
    pub(super) is_plain: bool,
    pub(super) instructions: u64,
    pub(super) machine: &'a dyn Machine,
    pub(super) program: &'a Program,
}

impl Evidence<'_> {
    /// Fails if the check names something that the program lacks.
    pub(super) fn difference(&self, line: usize, check: &Check) -> Result<Option<Difference>, String> {
        let (parse, facts) = (self.reply.parses.first(), self.program.architecture.facts());
        let result = parse.map(|parse| Value::Result(parse.result));
        let register = |value| Value::Contents { place: facts.result_register().into(), values: vec![value] };
        let (expected, actual) = match *check {
            // A program may turn a line down without calling PARSE, as when it is too long.
            Check::Accepted(false) if parse.is_none() && !self.reply.ended => return Ok(None),
            Check::Accepted(false) => (Value::Result(facts.parse.failure), result),
            Check::Accepted(true) => (Value::Result(0), result),
            Check::Result(word) if self.is_plain => {
                (register(word), Some(register(self.machine.register(facts.parse.result))))
            }
            Check::Result(word) => (Value::Result(word), result),
            Check::Position(byte) => (Value::Position(byte), parse.map(|parse| Value::Position(parse.position))),
            Check::Num(word) => (Value::Num(word), parse.and_then(|parse| parse.num).map(Value::Num)),
            Check::Char(byte) => (Value::Char(byte.into()), parse.and_then(|parse| parse.char).map(Value::Char)),
            Check::Prints(ref wanted) if self.after_echo().contains(wanted) => return Ok(None),
            Check::Prints(ref wanted) => (Value::OutputWith(wanted.clone()), self.output(self.after_echo())),
            Check::Line(ref wanted) if self.own_lines().lines().any(|line| line == wanted) => return Ok(None),
            Check::Line(ref wanted) => (Value::OutputWithLine(wanted.clone()), self.output(self.own_lines())),
            Check::Never(ref text) if !self.own_lines().contains(text) => return Ok(None),
            Check::Never(ref text) => (Value::OutputWithout(text.clone()), self.output(self.own_lines())),
            Check::Within(most) if self.instructions <= most => return Ok(None),
            Check::Within(most) => (Value::AtMost(most), Some(Value::Instructions(self.instructions))),
            Check::Expect(ref text) => self.contents(text).map(|(expected, actual)| (expected, Some(actual)))?,
        };
        let rejected = parse.filter(|parse| matches!(check, Check::Accepted(true)) && !parse.accepted());
        let rejection = rejected.map(|parse| Rejection { at: parse.position, expectation: None });
        Ok((actual.as_ref() != Some(&expected)).then_some(Difference { line, expected, actual, rejection }))
    }

    fn output(&self, text: &str) -> Option<Value> {
        Some(Value::Output { text: text.into(), is_after_echo: self.typed.is_some() })
    }

    /// Without this, `prints` would find anything that was typed.
    fn after_echo(&self) -> &str {
        let (output, typed) = (&self.reply.output, self.typed.unwrap_or_default());
        let split = output.split_at_checked(typed.len());
        split.filter(|(start, _)| start.as_bytes().eq_ignore_ascii_case(typed)).map_or(output, |(_, rest)| rest)
    }

    /// The output, less an echo that is a whole line. A program that does not echo may answer 4 with 42.
    fn own_lines(&self) -> &str {
        match self.after_echo() {
            _ if self.typed.is_none() => &self.reply.output,
            "" => "",
            rest => rest.strip_prefix('\n').unwrap_or(&self.reply.output),
        }
    }

    /// What an `expect` asks for, and what is there. It may give one value, a row of values, or a text.
    fn contents(&self, text: &str) -> Result<(Value, Value), String> {
        let map = SourceMap::new(self.program);
        let reader = || Reader::new(text, &map, self.machine);
        let mut after_place = reader();
        let is_byte = matches!(after_place.place()?, Place::Byte(_));
        let place = text[..text.len() - after_place.rest.len()].trim().to_string();
        let pair =
            |expected, actual| [expected, actual].map(|values| Value::Contents { place: place.clone(), values }).into();
        let (from, cells) = match (reader().expectation(), reader().assignment()) {
            (Ok((one, wanted)), _) => {
                let actual = one.contents(self.machine).ok_or_else(|| format!("the machine has no memory at {place}"));
                return Ok(pair(vec![wanted], vec![actual?]));
            }
            (_, Ok(Assignment::Cells(from, cells))) => (from, cells),
            (Err(problem), _) => return Err(problem),
        };
        let (architecture, size) = (map.architecture(), map.architecture().facts().dialect.word_size());
        after_place.takes("=");
        if let Some(text) = after_place.quoted()? {
            let actual = architecture.text_at(self.machine, from).take(text.len()).collect();
            return Ok([text, actual].map(|text| Value::Text { place: place.clone(), text }).into());
        } else if is_byte {
            let actual = architecture.text_at(self.machine, from).take(cells.len()).map(u16::from).collect();
            return Ok(pair(cells.iter().map(|cell| cell & 0o377).collect(), actual));
        }
        let word = |cells: &[u16]| if let [low, high] = cells { low & 0o377 | high << 8 } else { cells[0] };
        let addresses = (0..cells.len()).step_by(size.into()).map(|index| Address(from.0 + index as u16));
        let actual = addresses.map_while(|address| self.machine.peek(address).ok()).collect();
        Ok(pair(cells.chunks(size.into()).map(word).collect(), actual))
    }
}
