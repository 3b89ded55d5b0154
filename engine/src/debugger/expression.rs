//! Values, places and conditions, as a user writes them.

use crate::build::SourceMap;
use crate::text::escapes::unescape;
use emu_machine::{Address, Machine, Register};

#[derive(Clone, Copy)]
enum Term {
    Number(u16),
    Register(Register),
}

/// A sum of terms. It is worked out afresh each time, since a register may be among them.
#[derive(Clone)]
pub(super) struct Value {
    /// Each with whether it is subtracted.
    terms: Vec<(bool, Term)>,
    is_character: bool,
}

/// Something that holds a value.
#[derive(Clone)]
pub(super) enum Place {
    Register(Register),
    Word(Value),
    /// Only the PDP-11 can address one.
    Byte(Value),
}

/// Comparisons that must all hold. Each has the orders of its two sides that satisfy it.
#[derive(Clone, Default)]
pub(super) struct Condition(Vec<(Place, [bool; 3], Value)>);

/// With whether each holds for less, equal and greater. The longer come first.
const COMPARISONS: [(&str, [bool; 3]); 7] = [
    ("==", [false, true, false]),
    ("!=", [true, false, true]),
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("=", [false, true, false]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
];

impl Value {
    pub(super) fn of(&self, machine: &dyn Machine) -> u16 {
        self.terms.iter().fold(0, |sum, &(is_negative, term)| {
            let value = match term {
                Term::Number(number) => number,
                Term::Register(register) => machine.register(register),
            };
            if is_negative { sum.wrapping_sub(value) } else { sum.wrapping_add(value) }
        })
    }

    /// The same, with any registers as they are now.
    fn fixed(&self, machine: &dyn Machine) -> Value {
        Value { terms: vec![(false, Term::Number(self.of(machine)))], is_character: false }
    }
}

impl Place {
    /// Gives nothing where there is no memory.
    pub(super) fn contents(&self, machine: &dyn Machine) -> Option<u16> {
        match self {
            Place::Register(register) => Some(machine.register(*register)),
            Place::Word(address) => machine.peek(Address(address.of(machine))).ok(),
            Place::Byte(address) => {
                let address = address.of(machine);
                machine.peek(Address(address)).ok().map(|word| word >> (8 * (address & 1)) & 0o377)
            }
        }
    }

    pub(super) fn fixed(&self, machine: &dyn Machine) -> Place {
        match self {
            Place::Register(_) => self.clone(),
            Place::Word(address) => Place::Word(address.fixed(machine)),
            Place::Byte(address) => Place::Byte(address.fixed(machine)),
        }
    }
}

impl Condition {
    pub(super) fn holds(&self, machine: &dyn Machine) -> bool {
        self.0.iter().all(|(place, orders, value)| {
            place
                .contents(machine)
                .is_some_and(|contents| orders[(contents.cmp(&value.of(machine)) as i8 + 1) as usize])
        })
    }
}

/// Reads the arguments of a command.
pub(super) struct Reader<'a> {
    pub(super) rest: &'a str,
    pub(super) map: &'a SourceMap<'a>,
    pub(super) machine: &'a dyn Machine,
}

impl<'a> Reader<'a> {
    pub(super) fn is_done(&self) -> bool {
        self.rest.trim().is_empty()
    }

    pub(super) fn finish(&self) -> Result<(), String> {
        if self.is_done() { Ok(()) } else { Err(format!("did not expect `{}`", self.rest.trim())) }
    }

    pub(super) fn takes(&mut self, text: &str) -> bool {
        self.rest.trim_start().strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Takes the next word if it is this one, in either case.
    pub(super) fn takes_word(&mut self, wanted: &str) -> bool {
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
    pub(super) fn count(&mut self, usual: u64) -> Result<u64, String> {
        let text = std::mem::take(&mut self.rest).trim();
        let refused = |_| format!("expected a decimal count, not `{text}`");
        if text.is_empty() { Ok(usual) } else { text.strip_suffix('.').unwrap_or(text).parse().map_err(refused) }
    }

    /// The rest of the line, if it is in double quotes.
    pub(super) fn quoted(&mut self) -> Result<Option<Vec<u8>>, String> {
        let Some(text) = self.rest.trim().strip_prefix('"') else { return Ok(None) };
        self.rest = "";
        unescape(text.strip_suffix('"').ok_or("the text has no closing quote")?).map(Some)
    }

    fn term(&mut self) -> Result<Term, String> {
        if self.takes("'") {
            let character = self.rest.chars().next().ok_or("a character must follow `'`")?;
            self.rest = &self.rest[character.len_utf8()..];
            self.rest = self.rest.strip_prefix('\'').unwrap_or(self.rest);
            return Ok(Term::Number(crate::text::keys::key(character).into()));
        }
        let word = self.word();
        let name = match word.to_ascii_uppercase().as_str() {
            "." | "R7" => "PC".into(),
            "R6" => "SP".into(),
            name => name.to_string(),
        };
        if let Some(&(_, register)) = self.machine.registers().iter().find(|known| known.0 == name) {
            return Ok(Term::Register(register));
        }
        let number = match word.strip_suffix('.') {
            _ if word.is_empty() && self.is_done() => Err("expected a number, a symbol or a register".into()),
            _ if word.is_empty() => Err(format!("did not expect `{}`", self.rest.trim())),
            _ if !word.starts_with(|first: char| first.is_ascii_digit()) => {
                self.map.program.require(word).map(|symbol| symbol.0).map_err(|error| error.to_string())
            }
            Some(digits) => digits.parse().map_err(|_| format!("`{word}` is not a decimal number up to 65535.")),
            None => u16::from_str_radix(word, 8)
                .map_err(|_| format!("`{word}` is not an octal number up to 177777; a decimal one ends in a point")),
        };
        number.map(Term::Number)
    }

    pub(super) fn value(&mut self) -> Result<Value, String> {
        self.takes("#");
        let is_character = self.rest.trim_start().starts_with('\'');
        let mut terms = vec![(self.takes("-"), self.term()?)];
        // In `5 -3` the sign begins another value.
        while let Some(sign) = ["+", "-", " + ", " - "].into_iter().find(|sign| self.rest.starts_with(sign)) {
            self.rest = &self.rest[sign.len()..];
            terms.push((sign.contains('-'), self.term()?));
        }
        Ok(Value { terms, is_character })
    }

    /// A value, or the first code at or after `file:line`.
    pub(super) fn address(&mut self) -> Result<Address, String> {
        let first = self.rest.split_whitespace().next().unwrap_or_default();
        let Some((file, Ok(number))) = first.rsplit_once(':').map(|(file, number)| (file, number.parse::<u32>()))
        else {
            return Ok(Address(self.value()?.of(self.machine)));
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

    /// A register; or memory at a value, which `@` makes of a register too.
    pub(super) fn place(&mut self) -> Result<Place, String> {
        let (is_byte, is_memory) =
            (self.takes_word("byte"), self.takes("@") || self.rest.trim_start().starts_with('.'));
        let value = self.value()?;
        let has_bytes = self.has_bytes();
        Ok(match value.terms[..] {
            _ if is_byte && !has_bytes => return Err("the Nova addresses only words".into()),
            [(false, Term::Register(register))] if !is_memory && !is_byte => Place::Register(register),
            [(_, Term::Number(address))] if has_bytes && address & 1 == 1 => Place::Byte(value),
            _ if is_byte => Place::Byte(value),
            _ => Place::Word(value),
        })
    }

    pub(super) fn condition(&mut self) -> Result<Condition, String> {
        let mut condition = Condition::default();
        while condition.0.is_empty() || self.takes("&&") || self.takes_word("and") {
            let place = self.place()?;
            let comparison =
                COMPARISONS.iter().find(|known| self.takes(known.0)).ok_or("expected ==, !=, <, <=, > or >=")?;
            let (value, has_bytes) = (self.value()?, self.has_bytes());
            let place = match place {
                Place::Word(address) if value.is_character && has_bytes => Place::Byte(address),
                place => place,
            };
            condition.0.push((place, comparison.1, value));
        }
        Ok(condition)
    }
}
