//! The command meta system of George (1971), section 6.2: a table generator and a scanner.
//!
//! The paper has no listing of the scanner. Its rules are inferred from the two transcripts.
//!
//! ```
//! use emu_translators::commands::{Table, Value};
//!
//! let (table, _warnings) = Table::read(
//!     "*TBL-NAME* *=* 'PRINTER'
//!      *KEYWORD* PRINT *RTN* SPOOL
//!          *PARM* *NAME* *END*
//!          *PARM* *NUM* *K* *INITIAL* '1' *KEY* COPIES *VALUE* *END*
//!      *END-TABLE*",
//! )?;
//! let command = table.scan("print notes copies 3")?;
//! assert_eq!(command.to_string(), "(SPOOL,21,(NOTES,3),(1,1),)");
//! assert_eq!(command.parameters[0].value, Value::Name("NOTES".into()));
//! assert_eq!(command.parameters[1].value.number(), Some(3.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod generator;
mod scanner;

use crate::Span;
use std::fmt;

/// A command language.
#[derive(Clone, Debug)]
pub struct Table {
    name: String,
    /// What separates the fields of a printed row.
    period: String,
    entries: Vec<Entry>,
}

/// Headers that share one list of parameters.
#[derive(Clone, Debug)]
struct Entry {
    headers: Vec<Header>,
    specs: Vec<ParameterSpec>,
}

/// A `*KEYWORD*`, or with no routine a `*SUB-ENTRY*`.
#[derive(Clone, Debug, Default)]
struct Header {
    name: String,
    routine: Option<String>,
    /// Delimiters that are items.
    ex_list: String,
    /// Characters that are not delimiters.
    skip_list: String,
    span: Span,
}

/// A `*PARM*`.
#[derive(Clone, Debug)]
struct ParameterSpec {
    kind: Kind,
    /// `*P*`: once this parameter is filled, no earlier one can be filled.
    is_barrier: bool,
    /// `*K*`
    needs_key: bool,
    initial: String,
    keys: Vec<Key>,
}

#[derive(Clone, Debug)]
enum Kind {
    Number,
    String,
    Name,
    Call(Call),
}

/// `"SUB text"`
#[derive(Clone, Debug)]
struct Call {
    written: String,
    span: Span,
    /// The indices of the entry and the header that it names.
    target: (usize, usize),
}

#[derive(Clone, Debug)]
struct Key {
    word: String,
    effect: Effect,
}

#[derive(Clone, Debug)]
enum Effect {
    /// `*VALUE*`, with any characters that end the value.
    Value(String),
    /// `*VALUESHORT*`
    ValueShort(String),
    /// `*SELF*`
    Itself(String),
    Call(Call),
}

/// What a parameter holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// Nothing was given, and there is no initial value.
    Absent,
    /// A `*NUM*`, as it was written.
    Number(String),
    /// A `*NAME*`.
    Name(String),
    /// A `*STRING*`, or other text that the table supplies.
    Text(String),
    /// The parameters of a sub-entry.
    List(Vec<Parameter>),
}

/// One place of a parameter list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// What was given, or else the initial value.
    pub value: Value,
    /// Whether the command gave it.
    pub is_filled: bool,
}

/// A command that has been scanned. It displays in the paper's form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Command {
    /// The keyword that was used.
    pub keyword: String,
    /// The routine to call.
    pub routine: String,
    /// How many characters were scanned, counting the end of the line.
    pub length: usize,
    /// In the order declared.
    pub parameters: Vec<Parameter>,
}

/// Why a line is not a valid command.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
#[non_exhaustive]
pub struct ScanError {
    /// The offending character, counted from 0.
    pub position: usize,
    /// What is wrong there.
    pub reason: Reason,
}

/// What the scanner found wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// The first item is not a keyword.
    #[error("no such command")]
    NoCommand,
    /// An item was left over.
    #[error("no parameter takes this")]
    LeftOver,
    /// The table calls itself without end, or the line is a list of over 500.
    #[error("sub-entries are called too deeply or too often")]
    TooComplex,
}

impl Value {
    /// The value as a number, if it is one.
    pub fn number(&self) -> Option<f64> {
        if let Value::Number(text) = self { text.parse().ok() } else { None }
    }
}

fn write_list(f: &mut fmt::Formatter<'_>, items: impl Iterator<Item = impl fmt::Display>) -> fmt::Result {
    f.write_str("(")?;
    items.enumerate().try_for_each(|(index, item)| write!(f, "{}{item}", if index > 0 { "," } else { "" }))?;
    f.write_str(")")
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Absent => Ok(()),
            Value::Number(text) | Value::Name(text) | Value::Text(text) => f.write_str(text),
            Value::List(parameters) => write_list(f, parameters.iter().map(|each| &each.value)),
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{},", self.routine, self.length)?;
        write_list(f, self.parameters.iter().map(|each| &each.value))?;
        f.write_str(",")?;
        write_list(f, self.parameters.iter().map(|each| u8::from(each.is_filled)))?;
        f.write_str(",)")
    }
}

impl Call {
    /// The entry's name, and the text to put before the input.
    fn name_and_prefix(&self) -> (&str, &str) {
        self.written.trim_start().split_once(' ').unwrap_or((self.written.trim_start(), ""))
    }
}

impl Kind {
    /// The text as a value of this kind, if it is one.
    fn value(&self, text: &str) -> Option<Value> {
        let word = text.trim();
        let digits = word.strip_prefix(['+', '-']).unwrap_or(word).replacen('.', "", 1);
        match self {
            Kind::Number => (!digits.is_empty() && digits.bytes().all(|each| each.is_ascii_digit()))
                .then(|| Value::Number(word.into())),
            Kind::Name => (word.starts_with(char::is_alphabetic) && word.chars().all(char::is_alphanumeric))
                .then(|| Value::Name(word.into())),
            Kind::String | Kind::Call(_) => Some(Value::Text(text.into())),
        }
    }
}

impl Table {
    /// Its `*TBL-NAME*`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its rows, as Appendix E's generator writes them.
    pub fn rows(&self) -> Vec<String> {
        let (mut rows, row) = (Vec::new(), |fields: &[&str]| fields.join(&self.period) + &self.period);
        for Entry { headers, specs } in &self.entries {
            rows.extend(headers.iter().map(|each| {
                row(&[&each.name, each.routine.as_deref().unwrap_or_default(), &each.ex_list, &each.skip_list])
            }));
            for ParameterSpec { kind, is_barrier, needs_key, initial, keys } in specs {
                let kind = match kind {
                    Kind::Number => "*NUM",
                    Kind::String => "*STRING",
                    Kind::Name => "*NAME",
                    Kind::Call(call) => &call.written,
                };
                rows.push(row(&[
                    "",
                    &format!("{kind}*{}*{}*", if *is_barrier { "P" } else { "" }, if *needs_key { "K" } else { "" }),
                    initial,
                ]));
                rows.extend(keys.iter().map(|Key { word, effect }| match effect {
                    Effect::Value(ends) => row(&["", "", word, "*VALUE*", ends]),
                    Effect::ValueShort(ends) => row(&["", "", word, "*VALUESHORT*", ends]),
                    Effect::Itself(text) => row(&["", "", word, "*SELF*", text]),
                    Effect::Call(call) => row(&["", "", word, "*CALL*", &call.written]),
                }));
            }
        }
        rows
    }
}
