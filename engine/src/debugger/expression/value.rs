//! Values: numbers, symbols and registers, and arithmetic on them.

use super::{Reader, word_at};
use emu_machine::{Address, Machine, Register};

/// Brackets and signs may be nested this deep.
const DEEPEST: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Or,
    And,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// Each with how tightly it binds, which is as in C.
const OPERATORS: [(&str, Operator, u8); 9] = [
    ("|", Operator::Or, 0),
    ("&", Operator::And, 1),
    ("<<", Operator::ShiftLeft, 2),
    (">>", Operator::ShiftRight, 2),
    ("+", Operator::Add, 3),
    ("-", Operator::Subtract, 3),
    ("*", Operator::Multiply, 4),
    ("/", Operator::Divide, 4),
    ("%", Operator::Remainder, 4),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Number(u16),
    Register(Register),
    Negate,
    Complement,
    /// Replaces an address by the word there.
    Fetch,
    Apply(Operator),
}

/// An expression. It is worked out afresh each time, since it may read registers and memory.
#[derive(Clone, Default)]
pub(crate) struct Value {
    /// In postfix order.
    pub(super) steps: Vec<Step>,
    pub(super) is_character: bool,
    /// It is more than a plain sum: it has `$R0`, brackets, or an operator other than `+` and `-`. A plain sum that
    /// stands for a place is an address, as at a console. Any other is a calculation, as in gdb.
    pub(crate) is_calculation: bool,
    pub(crate) has_symbol: bool,
    /// It has a number such as `0x1f`.
    pub(crate) has_prefixed_number: bool,
}

impl Operator {
    fn apply(self, left: u16, right: u16) -> Option<u16> {
        Some(match self {
            Operator::Or => left | right,
            Operator::And => left & right,
            Operator::ShiftLeft => left.checked_shl(right.into()).unwrap_or(0),
            Operator::ShiftRight => left.checked_shr(right.into()).unwrap_or(0),
            Operator::Add => left.wrapping_add(right),
            Operator::Subtract => left.wrapping_sub(right),
            Operator::Multiply => left.wrapping_mul(right),
            Operator::Divide => left.checked_div(right)?,
            Operator::Remainder => left.checked_rem(right)?,
        })
    }
}

impl Value {
    pub(super) fn number(number: u16) -> Value {
        Value { steps: vec![Step::Number(number)], ..Value::default() }
    }

    /// Fails if it divides by zero, or reads where there is no memory.
    pub(crate) fn of(&self, machine: &dyn Machine) -> Result<u16, String> {
        // A watch asks after every instruction, and nearly always for one of these.
        if let [Step::Number(number)] = self.steps[..] {
            return Ok(number);
        }
        let mut stack = Vec::new();
        for &step in &self.steps {
            let mut pop = || stack.pop().unwrap_or(0u16);
            let result = match step {
                Step::Number(number) => number,
                Step::Register(register) => machine.register(register),
                Step::Negate => pop().wrapping_neg(),
                Step::Complement => !pop(),
                Step::Fetch => word_at(machine, Address(pop())).map_err(|error| error.to_string())?,
                Step::Apply(operator) => {
                    let right = pop();
                    operator.apply(pop(), right).ok_or("that divides by zero")?
                }
            };
            stack.push(result);
        }
        Ok(stack.pop().unwrap_or(0))
    }

    /// Whether it is made of numbers alone.
    pub(crate) fn is_literal(&self) -> bool {
        !self.has_symbol && !self.steps.iter().any(|step| matches!(step, Step::Register(_) | Step::Fetch))
    }
}

impl Reader<'_> {
    pub(crate) fn value(&mut self) -> Result<Value, String> {
        self.takes("#");
        let mut value = Value { is_character: self.rest.trim_start().starts_with('\''), ..Value::default() };
        self.operations(&mut value, 0, 0)?;
        Ok(value)
    }

    /// An operand, and the operators after it that bind at least as tightly as `weakest`.
    fn operations(&mut self, value: &mut Value, weakest: u8, depth: usize) -> Result<(), String> {
        self.operand(value, depth)?;
        while let Some((operator, binding)) = self.operator(weakest) {
            self.operations(value, binding + 1, depth)?;
            value.is_calculation |= !matches!(operator, Operator::Add | Operator::Subtract);
            value.steps.push(Step::Apply(operator));
        }
        Ok(())
    }

    fn operator(&mut self, weakest: u8) -> Option<(Operator, u8)> {
        let ahead = self.rest.trim_start();
        let &(sign, operator, binding) = OPERATORS.iter().find(|known| ahead.starts_with(known.0))?;
        let after = &ahead[sign.len()..];
        // In `5 -3` the sign begins another value.
        let is_prefix = "-*&".contains(sign) && ahead.len() < self.rest.len() && !after.starts_with([' ', '\t']);
        if is_prefix || binding < weakest || ["&&", "||"].iter().any(|joint| ahead.starts_with(joint)) {
            return None;
        }
        self.rest = after;
        Some((operator, binding))
    }

    fn operand(&mut self, value: &mut Value, depth: usize) -> Result<(), String> {
        if depth > DEEPEST {
            return Err(format!("brackets and signs may be nested only {DEEPEST} deep"));
        }
        let prefixes =
            [("-", Some(Step::Negate)), ("~", Some(Step::Complement)), ("*", Some(Step::Fetch)), ("&", None)];
        if let Some((_, step)) = prefixes.into_iter().find(|prefix| self.takes(prefix.0)) {
            self.operand(value, depth + 1)?;
            value.is_calculation |= step != Some(Step::Negate);
            value.steps.extend(step);
        } else if self.takes("(") {
            self.refuse_cast()?;
            self.operations(value, 0, depth + 1)?;
            value.is_calculation = true;
            self.takes(")").then_some(()).ok_or("a `)` is missing")?;
        } else if self.takes("'") {
            let character = self.rest.chars().next().ok_or("a character must follow `'`")?;
            self.rest = &self.rest[character.len_utf8()..];
            self.rest = self.rest.strip_prefix('\'').unwrap_or(self.rest);
            value.steps.push(Step::Number(crate::text::keys::key(character).into()));
        } else {
            let step = self.number_or_name(value)?;
            value.steps.push(step);
        }
        Ok(())
    }

    fn refuse_cast(&self) -> Result<(), String> {
        let word = Reader { ..*self }.word();
        let is_type = ["char", "short", "int", "long", "unsigned", "void"].contains(&word);
        match is_type && self.map.program.symbol(word).is_none() {
            true => Err("there are no types; `*ADDRESS` is a word, and `byte ADDRESS` is a byte".into()),
            false => Ok(()),
        }
    }

    fn number_or_name(&mut self, value: &mut Value) -> Result<Step, String> {
        let word = self.word();
        if word.is_empty() {
            self.finish()?;
            return Err("expected a number, a symbol or a register".into());
        } else if word.starts_with(|first: char| first.is_ascii_digit()) {
            value.has_prefixed_number |= word.contains(char::is_alphabetic);
            return number(word).map(Step::Number);
        } else if let Some(register) = self.register_named(word) {
            return Ok(Step::Register(register));
        }
        // A symbol may begin with `$` too, and then the program's own meaning wins.
        match (self.map.program.require(word), word.strip_prefix('$').map(|name| self.gdb_register(name))) {
            (Ok(symbol), _) => {
                value.has_symbol = true;
                Ok(Step::Number(symbol.0))
            }
            (Err(_), Some(Some(register))) => {
                value.is_calculation = true;
                Ok(Step::Register(register))
            }
            (Err(_), _) if self.takes_any_symbol => Ok(Step::Number(2)),
            (Err(error), Some(None)) => Err(format!("{error}; the registers are {}", self.register_names())),
            (Err(error), None) => Err(error.to_string()),
        }
    }

    fn register_named(&self, word: &str) -> Option<Register> {
        let capitals = word.to_ascii_uppercase();
        let name = match capitals.as_str() {
            "." | "R7" => "PC",
            "R6" => "SP",
            name => name,
        };
        self.machine.registers().iter().find(|known| known.0 == name).map(|known| known.1)
    }

    /// A register by its own name, or by the one that gdb has for the status.
    pub(crate) fn gdb_register(&self, name: &str) -> Option<Register> {
        self.register_named(name).or(name.eq_ignore_ascii_case("ps").then_some(Register::Status))
    }

    pub(crate) fn register_names(&self) -> String {
        Vec::from_iter(self.machine.registers().iter().map(|known| known.0)).join(" ")
    }
}

fn number(word: &str) -> Result<u16, String> {
    let small = word.to_ascii_lowercase();
    let (digits, radix, kind) = match (small.split_at_checked(2), small.strip_suffix('.')) {
        (Some(("0x", digits)), _) => (digits, 16, "a hexadecimal number up to 0xffff"),
        (Some(("0b", digits)), _) => (digits, 2, "a binary number of up to 16 digits"),
        (Some(("0o", digits)), _) => (digits, 8, "an octal number up to 177777"),
        (_, Some(digits)) => (digits, 10, "a decimal number up to 65535."),
        _ => (&small[..], 8, "an octal number up to 177777; a decimal one ends in a point"),
    };
    u16::from_str_radix(digits, radix).map_err(|_| format!("`{word}` is not {kind}"))
}
