//! `examine` and `deposit`.

use super::expression::{Place, Reader};
use super::timeline::Edit;
use super::{Answer, Debugger, Location};
use emu_machine::Address;

const WORDS_IN_ROW: u16 = 8;
/// How much is shown of a text with no end, unless a count is given.
const USUAL_TEXT: u64 = 132;
const MOST_SHOWN: u64 = 1 << 16;

/// How the user wants a value shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// In octal.
    Octal,
    /// In decimal.
    Decimal,
    /// As characters.
    Text,
}

/// A few words or bytes that follow one another in memory.
#[derive(Clone, Debug)]
pub struct MemoryRow {
    /// Where the first is.
    pub at: Location,
    /// Their values.
    pub values: Vec<u16>,
}

impl Form {
    /// From what follows the `/` of a command, or from a word of its own.
    pub(super) fn named(name: &str) -> Option<Form> {
        let forms = [("octal", Form::Octal), ("decimal", Form::Decimal), ("text", Form::Text)];
        forms
            .into_iter()
            .find(|(full, _)| !name.is_empty() && full.starts_with(&name.to_ascii_lowercase()))
            .map(|(_, form)| form)
    }
}

impl Debugger<'_> {
    pub(super) fn reader<'a>(&'a self, rest: &'a str) -> Reader<'a> {
        Reader::new(rest, &self.map, self.machine())
    }

    pub(super) fn examine(&self, arguments: &str, form: Form) -> Result<Answer, String> {
        let (arguments, form) = match arguments.trim_end().rsplit_once(' ') {
            Some((rest, last @ ("octal" | "decimal" | "text"))) => (rest, Form::named(last).unwrap_or(form)),
            _ => (arguments, form),
        };
        let (mut reader, architecture, machine) = (self.reader(arguments), self.map.architecture(), self.machine());
        let (from, is_byte) = match reader.place()? {
            Place::Word(address) | Place::Result(address) => (Address(address.of(machine)?), false),
            Place::Byte(address) => (Address(address.of(machine)?), true),
            Place::Register(register) => {
                let name = machine.registers().iter().find(|known| known.1 == register).map_or("", |known| known.0);
                let value = machine.register(register);
                let text = architecture.unpack_text(value).into_iter().filter(|&byte| byte != 0).collect();
                return reader.finish().map(|()| Answer::Register { name, value, text, form });
            }
        };
        machine.peek(from).map_err(|error| error.to_string())?;
        let (is_counted, size) = (!reader.is_done(), architecture.facts().dialect.word_size());
        let count = reader.count(if form == Form::Text { USUAL_TEXT } else { 1 })?.min(MOST_SHOWN) as usize;
        if form == Form::Text {
            let text = architecture.text_at(machine, from).take(count).take_while(|&byte| is_counted || byte != 0);
            return Ok(Answer::Text { at: self.location(from), text: text.collect() });
        }
        let is_byte = is_byte || !from.0.is_multiple_of(size);
        let cell = |at: u16| match is_byte {
            true => architecture.text_at(machine, Address(at)).next().map(|byte| (at, byte.into())),
            false => machine.peek(Address(at)).ok().map(|word| (at, word)),
        };
        let cells: Vec<(u16, u16)> =
            (from.0..=u16::MAX).step_by(if is_byte { 1 } else { size.into() }).take(count).map_while(cell).collect();
        let row = |cells: &[(u16, u16)]| MemoryRow {
            at: self.location(Address(cells[0].0)),
            values: cells.iter().map(|cell| cell.1).collect(),
        };
        Ok(Answer::Memory { rows: cells.chunks(WORDS_IN_ROW.into()).map(row).collect(), form, is_bytes: is_byte })
    }

    pub(super) fn deposit(&mut self, arguments: &str) -> Result<(), String> {
        let assignment = self.reader(arguments).assignment()?;
        self.timeline.edit(Edit::Deposit(assignment));
        self.forget_observations();
        Ok(())
    }
}
