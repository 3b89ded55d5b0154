//! Places: reading them, comparing them and changing them.

use super::value::Step;
use super::{Reader, Value, word_at};
use emu_machine::{Address, Machine, NoMemory, Register};

/// Something that has a value.
#[derive(Clone)]
pub(crate) enum Place {
    Register(Register),
    Word(Value),
    /// Only the PDP-11 can address one.
    Byte(Value),
    /// A calculation, such as `$R0 & 7`. It can be looked at and watched, but not changed.
    Result(Value),
}

/// A change to a register or to memory.
pub(crate) enum Assignment {
    Register(Register, u16),
    /// Bytes on the PDP-11, and words on the Nova.
    Cells(Address, Vec<u16>),
}

/// Comparisons that must all hold. Each has the orders of its two sides that satisfy it.
#[derive(Clone, Default)]
pub(crate) struct Condition(Vec<(Place, [bool; 3], Value)>);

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

impl Place {
    /// Gives nothing where there is neither memory nor a device.
    pub(crate) fn contents(&self, machine: &dyn Machine) -> Option<u16> {
        match self {
            Place::Register(register) => Some(machine.register(*register)),
            Place::Word(address) => word_at(machine, Address(address.of(machine).ok()?)).ok(),
            Place::Byte(address) => {
                let address = address.of(machine).ok()?;
                word_at(machine, Address(address)).ok().map(|word| word >> (8 * (address & 1)) & 0o377)
            }
            Place::Result(value) => value.of(machine).ok(),
        }
    }

    /// The same, with its address worked out once and for all.
    pub(crate) fn fixed(self, machine: &dyn Machine) -> Result<Place, String> {
        Ok(match self {
            Place::Word(address) => Place::Word(Value::number(address.of(machine)?)),
            Place::Byte(address) => Place::Byte(Value::number(address.of(machine)?)),
            Place::Register(_) | Place::Result(_) => self,
        })
    }
}

impl Assignment {
    pub(crate) fn make(&self, machine: &mut dyn Machine) {
        match self {
            Assignment::Register(register, value) => machine.set_register(*register, *value),
            Assignment::Cells(from, cells) => {
                cells.iter().enumerate().for_each(|(index, &cell)| _ = machine.deposit(from.plus(index as u16), cell))
            }
        }
    }
}

impl Condition {
    pub(crate) fn holds(&self, machine: &dyn Machine) -> bool {
        self.0.iter().all(|(place, orders, value)| {
            let sides = place.contents(machine).zip(value.of(machine).ok());
            sides.is_some_and(|(left, right)| orders[(left.cmp(&right) as i8 + 1) as usize])
        })
    }
}

fn fits_a_byte(value: u16) -> bool {
    !(0o400..0o177600).contains(&value)
}

impl Reader<'_> {
    /// A register; or memory at a value, which `@` or `*` makes of a register too.
    pub(crate) fn place(&mut self) -> Result<Place, String> {
        let is_byte = self.takes_word("byte");
        let is_memory = self.takes("@") || self.rest.trim_start().starts_with('.') || is_byte;
        let mut value = self.value()?;
        let is_fetched = (is_byte || !is_memory) && value.steps.pop_if(|step| *step == Step::Fetch).is_some();
        Ok(match value.steps[..] {
            _ if is_byte && !self.has_bytes() => return Err("the Nova addresses only words".into()),
            _ if is_byte => Place::Byte(value),
            [Step::Register(register)] if !is_memory && !is_fetched => Place::Register(register),
            _ if value.is_calculation && !is_memory && !is_fetched => Place::Result(value),
            [Step::Number(address)] if self.has_bytes() && address & 1 == 1 => Place::Byte(value),
            _ => Place::Word(value),
        })
    }

    /// A character is compared with a byte, where there are bytes.
    fn narrowed_for(&self, place: Place, value: &Value) -> Place {
        match place {
            Place::Word(address) if value.is_character && self.has_bytes() => Place::Byte(address),
            place => place,
        }
    }

    pub(crate) fn condition(&mut self) -> Result<Condition, String> {
        let mut condition = Condition::default();
        while condition.0.is_empty() || self.takes("&&") || self.takes_word("and") {
            let place = self.place()?;
            let comparison =
                COMPARISONS.iter().find(|known| self.takes(known.0)).ok_or("expected ==, !=, <, <=, > or >=")?;
            let value = self.value()?;
            condition.0.push((self.narrowed_for(place, &value), comparison.1, value));
        }
        Ok(condition)
    }

    /// The rest of the line as `PLACE VALUE...` or `PLACE "text"`, with or without `=` between them.
    pub(crate) fn assignment(&mut self) -> Result<Assignment, String> {
        let (architecture, machine) = (self.map.architecture(), self.machine);
        let place = self.place()?;
        self.takes("=");
        let (text, mut values) = (self.quoted()?, Vec::new());
        while text.is_none() && (values.is_empty() || !self.is_done()) {
            values.push(self.value()?.of(machine)?);
            self.takes(",");
        }
        let (from, is_byte) = match (place, &values[..]) {
            (Place::Register(register), &[value]) => return Ok(Assignment::Register(register, value)),
            (Place::Register(_), _) => return Err("a register takes one value".into()),
            (Place::Result(_), _) => {
                return Err("a calculation cannot be changed; for the word at that address, write *(...)".into());
            }
            (Place::Word(address), _) => (address.of(machine)?, false),
            (Place::Byte(address), _) => (address.of(machine)?, true),
        };
        let size = architecture.facts().dialect.word_size();
        let cells = match text {
            Some(text) => architecture.pack_text(&text),
            None if !is_byte && from.is_multiple_of(size) => {
                values.iter().flat_map(|&value| (0..size).map(move |cell| value >> (8 * cell))).collect()
            }
            None if values.iter().all(|&value| fits_a_byte(value)) => values,
            None => return Err("a byte holds at most 377".into()),
        };
        for at in (usize::from(from)..).take(cells.len()) {
            let address = Address(at.try_into().map_err(|_| format!("the machine has no memory at {at:06o}"))?);
            machine.peek(address).map_err(|error: NoMemory| match machine.peek_device(address) {
                Some(_) => format!("{address} is a device's register, which can be looked at but not changed"),
                None => error.to_string(),
            })?;
        }
        Ok(Assignment::Cells(Address(from), cells))
    }

    /// The rest of the line as `PLACE VALUE`, with or without `=` or `==` between them.
    pub(crate) fn expectation(&mut self) -> Result<(Place, u16), String> {
        let place = self.place()?;
        let _ = self.takes("==") || self.takes("=");
        let value = self.value()?;
        self.finish()?;
        match (self.narrowed_for(place, &value), value.of(self.machine)?) {
            (Place::Byte(_), wanted) if !fits_a_byte(wanted) => Err("a byte holds at most 377".into()),
            (place @ Place::Byte(_), wanted) => Ok((place, wanted & 0o377)),
            pair => Ok(pair),
        }
    }
}
