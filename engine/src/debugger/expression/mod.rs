//! Values, places and conditions, as a user writes them. They need only a machine and its program's symbols.

mod place;
mod value;

pub(crate) use place::{Assignment, Condition, Place};
pub(crate) use value::Value;

use crate::build::SourceMap;
use crate::text::escapes::unescape;
use emu_machine::{Address, Machine, NoMemory};

/// The word of memory, or the device's register, that holds an address.
pub(crate) fn word_at(machine: &dyn Machine, address: Address) -> Result<u16, NoMemory> {
    machine.peek(address).or_else(|error| machine.peek_device(address).ok_or(error))
}

/// Reads the arguments of a command.
pub(crate) struct Reader<'a> {
    pub(crate) rest: &'a str,
    map: &'a SourceMap<'a>,
    machine: &'a dyn Machine,
    /// Only the form of the text is being checked.
    takes_any_symbol: bool,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str, map: &'a SourceMap<'a>, machine: &'a dyn Machine) -> Reader<'a> {
        Reader { rest: text, map, machine, takes_any_symbol: false }
    }

    /// For a text that is checked before there is a program. Every symbol is taken to be 2.
    pub(crate) fn with_any_symbol(self) -> Reader<'a> {
        Reader { takes_any_symbol: true, ..self }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.rest.trim().is_empty()
    }

    pub(crate) fn finish(&self) -> Result<(), String> {
        if self.is_done() { Ok(()) } else { Err(format!("did not expect `{}`", self.rest.trim())) }
    }

    pub(crate) fn takes(&mut self, text: &str) -> bool {
        self.rest.trim_start().strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Takes the next word if it is this one, in either case.
    pub(crate) fn takes_word(&mut self, wanted: &str) -> bool {
        let before = self.rest;
        let found = self.word().eq_ignore_ascii_case(wanted);
        if !found {
            self.rest = before;
        }
        found
    }

    fn has_bytes(&self) -> bool {
        self.map.architecture().facts().dialect.word_size() == 2
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let (word, rest) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric() && !".$?_".contains(c)).unwrap_or(rest.len()));
        self.rest = rest;
        word
    }

    /// A decimal count, or `usual` if the line has ended.
    pub(crate) fn count(&mut self, usual: u64) -> Result<u64, String> {
        let text = std::mem::take(&mut self.rest).trim();
        let refused = |_| format!("expected a decimal count, not `{text}`");
        if text.is_empty() { Ok(usual) } else { text.strip_suffix('.').unwrap_or(text).parse().map_err(refused) }
    }

    /// The rest of the line, if it is in double quotes.
    pub(crate) fn quoted(&mut self) -> Result<Option<Vec<u8>>, String> {
        let Some(text) = self.rest.trim().strip_prefix('"') else { return Ok(None) };
        self.rest = "";
        unescape(text.strip_suffix('"').ok_or("the text has no closing quote")?).map(Some)
    }

    /// A value, or the first code at or after `file:line`.
    pub(crate) fn address(&mut self) -> Result<Address, String> {
        let first = self.rest.trim_start().split([' ', '\t', ',']).next().unwrap_or_default();
        let Some((file, Ok(number))) = first.rsplit_once(':').map(|(file, number)| (file, number.parse::<u32>()))
        else {
            // As in gdb, `*` here only marks an address.
            self.takes("*");
            return self.value()?.of(self.machine).map(Address);
        };
        self.takes(first);
        let is_named = |name: &str| {
            std::path::Path::new(&name.to_lowercase()).ends_with(file.trim_start_matches("./").to_lowercase())
        };
        let mut lines = self.map.program.symbols.lines.iter().filter(|line| is_named(&line.file)).peekable();
        lines.peek().ok_or_else(|| format!("the program has no file `{file}`"))?;
        let found = lines.filter(|line| line.number >= number).min_by_key(|line| (line.number, line.address));
        found.map(|line| line.address).ok_or_else(|| format!("{file} has no code at or after line {number}"))
    }
}
