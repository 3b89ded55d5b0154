//! `examine`, `print` and `deposit`.

use super::expression::{Assignment, Place, Reader, word_at};
use super::format::{Format, Size};
use super::timeline::Edit;
use super::{Answer, Debugger, Form, Location};
use crate::text::printable;
use emu_machine::{Address, Register};

/// How much is shown of a text with no end, unless a count is given.
const USUAL_TEXT: usize = 132;
const MOST_SHOWN: u64 = 1 << 16;

/// A few words or bytes that follow one another in memory.
#[derive(Clone, Debug)]
pub struct MemoryRow {
    /// Where the first is.
    pub at: Location,
    /// Their values.
    pub values: Vec<u16>,
}

/// Where a bare `examine` goes on, and in what format.
#[derive(Clone, Copy)]
pub(super) struct Sequel {
    from: u32,
    format: Format,
}

type Look = Result<(Answer, Option<Sequel>), String>;

impl Debugger<'_> {
    pub(super) fn reader<'a>(&'a self, rest: &'a str) -> Reader<'a> {
        Reader::new(rest, &self.map, self.machine())
    }

    pub(super) fn examine(&mut self, text: &str, format: Format) -> Result<Answer, String> {
        let (answer, sequel) = match self.examined.filter(|_| text.is_empty()) {
            Some(Sequel { from, format: last }) => {
                let from = from.try_into().map_err(|_| "that was the end of memory")?;
                let format = if format.form.is_some() {
                    format
                } else {
                    Format { count: format.count.or(last.count), size: format.size.or(last.size), ..last }
                };
                self.memory(Address(from), format)?
            }
            None => self.look_at(text, format)?,
        };
        self.examined = sequel;
        Ok(noting_text(answer, text, format))
    }

    /// As `examine` does. As in gdb, `$R0` and `*POINTER` give the address to look at.
    pub(super) fn look_at(&self, text: &str, format: Format) -> Look {
        let (format, text) = format.with_last_word(text);
        let (mut reader, machine) = (self.reader(text), self.machine());
        let place = if text.starts_with('*') { reader.value().map(Place::Word) } else { reader.place() };
        match place {
            Ok(Place::Register(register)) if text.starts_with('$') || format.needs_memory() => {
                self.counted_memory(Address(machine.register(register)), reader, format)
            }
            Ok(Place::Result(address)) => self.counted_memory(Address(address.of(machine)?), reader, format),
            place => self.contents(text, place, reader, format),
        }
    }

    pub(super) fn print(&mut self, text: &str, format: Format) -> Result<Answer, String> {
        let mut reader = self.reader(text);
        let Some(after) = reader.place().ok().map(|_| reader.rest.trim_start()) else {
            return self.value_of(text, format);
        };
        if after.starts_with('=') && !after.starts_with("==") {
            let place = text[..text.len() - after.len()].trim_end().to_string();
            self.deposit(text)?;
            return self.value_of(&place, format);
        }
        let answer = noting_text(self.value_of(text, format)?, text, format);
        Ok(match (&answer, self.reader(text).value()) {
            (Answer::Memory { rows, .. }, Ok(value)) if value.is_literal() && after.is_empty() => {
                let note = format!("that is the memory at {}; `print ({text})` shows the number", rows[0].at.address);
                answer.with_note(note)
            }
            _ => answer,
        })
    }

    /// As `print` does. A bare number is an address, unless it or its format is written in gdb's way.
    pub(super) fn value_of(&self, text: &str, format: Format) -> Result<Answer, String> {
        if format.needs_memory() {
            return Ok(self.look_at(text, format)?.0);
        }
        let (format, text) = format.with_last_word(text);
        let mut reader = self.reader(text);
        if let (Ok(condition), true) = (reader.condition(), reader.is_done()) {
            return Ok(self.value(printable(text), condition.holds(self.machine()).into(), format));
        }
        let mut reader = self.reader(text);
        let place = match reader.value() {
            Ok(value)
                if value.is_literal() && reader.is_done() && (value.has_prefixed_number || !format.is_plain()) =>
            {
                Ok(Place::Result(value))
            }
            _ => {
                reader = self.reader(text);
                reader.place()
            }
        };
        Ok(self.contents(text, place, reader, format)?.0)
    }

    /// `reader` is just after the place, which may also be the name of a device's register.
    fn contents(&self, text: &str, place: Result<Place, String>, reader: Reader<'_>, format: Format) -> Look {
        let machine = self.machine();
        let (name, value) = match place {
            Ok(Place::Word(address)) => return self.counted_memory(Address(address.of(machine)?), reader, format),
            Ok(Place::Byte(address)) => {
                let format = Format { size: Some(Size::Byte), ..format };
                return self.counted_memory(Address(address.of(machine)?), reader, format);
            }
            Ok(Place::Register(register)) => {
                let name = machine.registers().iter().find(|known| known.1 == register).map_or("", |known| known.0);
                (name.into(), machine.register(register))
            }
            Ok(Place::Result(value)) => (printable(text), value.of(machine)?),
            Err(problem) => return self.device_named(text).map(|device| (device, None)).ok_or(problem),
        };
        reader.finish().map(|()| (self.value(name, value, format), None))
    }

    fn value(&self, name: String, value: u16, format: Format) -> Answer {
        let value = if format.size == Some(Size::Byte) { value & 0o377 } else { value };
        let text = self.map.architecture().unpack_text(value).into_iter().filter(|&byte| byte != 0).collect();
        Answer::Value { name, value, text, form: format.form.unwrap_or(self.radix) }
    }

    pub(super) fn device_named(&self, name: &str) -> Option<Answer> {
        let mut registers = self.machine().device_registers();
        registers.retain(|register| register.name.eq_ignore_ascii_case(name));
        (!registers.is_empty()).then_some(Answer::Devices(registers))
    }

    /// The rest of the line may be a count, which gdb writes as `@4`.
    fn counted_memory(&self, from: Address, mut reader: Reader<'_>, format: Format) -> Look {
        reader.takes("@");
        let count = if reader.is_done() { format.count } else { Some(reader.count(1)?) };
        self.memory(from, Format { count, ..format })
    }

    fn memory(&self, from: Address, format: Format) -> Look {
        word_at(self.machine(), from).map_err(|error| error.to_string())?;
        let count = format.count.unwrap_or(1).min(MOST_SHOWN) as usize;
        let (answer, next) = match format.form.unwrap_or(self.radix) {
            Form::Instructions | Form::Text | Form::Strings if self.machine().peek(from).is_err() => {
                return Err(format!("{from} is a device's register; x/c shows it as a character"));
            }
            Form::Instructions => {
                let lines: Vec<_> = self.listed_lines(self.even(from)?).take(count).collect();
                let next = lines.last().map_or(from.0.into(), |line| self.after(line.code.at.address));
                (Answer::Code(lines), next)
            }
            Form::Text => self.text(from, format.count.map(|_| count)),
            Form::Strings => {
                let next = |(_, next): &(Answer, u32)| {
                    let from = Address((*next).try_into().ok()?);
                    self.machine().peek(from).is_ok().then(|| self.text(from, None))
                };
                let (strings, ends): (_, Vec<u32>) =
                    std::iter::successors(Some(self.text(from, None)), next).take(count).unzip();
                (Answer::Several(strings), ends.last().copied().unwrap_or(from.0.into()))
            }
            form => self.numbers(from, count, form, format.size),
        };
        Ok((answer, Some(Sequel { from: next, format })))
    }

    /// The address after so many bytes.
    fn past_bytes(&self, from: Address, bytes: usize) -> u32 {
        u32::from(from.0) + (bytes * usize::from(self.word_size())).div_ceil(2) as u32
    }

    /// With no count, as far as a zero byte. Also gives the address after it.
    fn text(&self, from: Address, count: Option<usize>) -> (Answer, u32) {
        let bytes = self.map.architecture().text_at(self.machine(), from).take(count.unwrap_or(USUAL_TEXT));
        let text: Vec<u8> = bytes.take_while(|&byte| count.is_some() || byte != 0).collect();
        let next = self.past_bytes(from, text.len() + usize::from(count.is_none() && text.len() < USUAL_TEXT));
        (Answer::Text { at: self.location(from), text }, next)
    }

    fn numbers(&self, from: Address, count: usize, form: Form, size: Option<Size>) -> (Answer, u32) {
        let (machine, word_size) = (self.machine(), self.word_size());
        let is_odd = !from.0.is_multiple_of(word_size);
        let is_bytes = is_odd || size.map_or(form == Form::Character, |size| size == Size::Byte);
        let addresses = (from.0 - u16::from(is_odd)..=u16::MAX).step_by(word_size.into());
        let words = addresses.map_while(|at| word_at(machine, Address(at)).ok());
        let values: Vec<u16> = if is_bytes {
            let bytes = words.flat_map(|word| self.map.architecture().unpack_text(word));
            bytes.skip(is_odd.into()).take(count).map(u16::from).collect()
        } else {
            words.take(count).collect()
        };
        let (bytes, in_row) =
            (if is_bytes { 1 } else { 2 }, if matches!(form, Form::Address | Form::Binary) { 4 } else { 8 });
        let row = |(index, values): (usize, &[u16])| MemoryRow {
            at: self.location(Address(self.past_bytes(from, index * in_row * bytes) as u16)),
            values: values.into(),
        };
        let rows = values.chunks(in_row).enumerate().map(row).collect();
        (Answer::Memory { rows, form, is_bytes }, self.past_bytes(from, values.len() * bytes))
    }

    pub(super) fn deposit(&mut self, text: &str) -> Result<Answer, String> {
        let assignment = self.reader(text).assignment()?;
        self.assign(assignment);
        Ok(Answer::Nothing)
    }

    pub(super) fn assign(&mut self, assignment: Assignment) {
        if matches!(assignment, Assignment::Register(Register::Pc, _)) {
            self.listed = None;
        }
        self.timeline.edit(Edit::Deposit(assignment));
        self.forget_observations();
    }
}

/// To gdb `/t` is binary, and one who writes `$r0` or `/4t` may expect that.
fn noting_text(answer: Answer, text: &str, format: Format) -> Answer {
    let is_gdbs = !format.is_plain() || text.starts_with('$') && matches!(answer, Answer::Value { .. });
    if format.form == Some(Form::Text) && is_gdbs {
        answer.with_note("here /t is text, and /bin is binary")
    } else {
        answer
    }
}
