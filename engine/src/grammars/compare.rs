//! Measuring every method's table and driver on both machines.

use super::on_machine::LoadedTable;
use super::parser::unless_full;
use super::sentence::Sentence;
use crate::harness::{Setup, new_machine};
use crate::{Architecture, Error};
use emu_grammar::{Grammar, Method, Options, Table, Verdict};
use serde::{Serialize, Serializer};

/// How one method did on one machine.
#[derive(Clone, Debug, Serialize)]
pub struct Comparison {
    /// The name of the method.
    pub method: &'static str,
    /// The name of the machine.
    pub machine: &'static str,
    /// The figures, if there are any.
    #[serde(flatten)]
    pub measurement: Option<Measurement>,
    /// Why there are none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

/// The size of a table and its driver, and what they took over all the sentences.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Measurement {
    /// The size of the table.
    pub table_bytes: usize,
    /// The size of the driver with its scanner, and without the room for a stack.
    pub driver_bytes: usize,
    /// How many instructions.
    pub instructions: u64,
    /// How much emulated time.
    #[serde(serialize_with = "to_the_nanosecond")]
    pub microseconds: f64,
    /// How many sentences there were.
    pub inputs: usize,
    /// How many of them were accepted.
    pub accepted: usize,
}

/// A sum of times would otherwise show its rounding error.
fn to_the_nanosecond<S: Serializer>(microseconds: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64((microseconds * 1000.0).round() / 1000.0)
}

/// A set-up for each machine, with whichever of these models is of that machine.
pub fn setups_for(models: &[String]) -> Result<[Setup; 2], Error> {
    let mut setups: [Setup; 2] = Default::default();
    for model in models {
        let index = usize::from(!model.starts_with("11"));
        setups[index].model = Some(model.clone());
        new_machine(Architecture::ALL[index], &setups[index])?;
    }
    Ok(setups)
}

/// Whether a blank line is a sentence of the grammar. If it is not, one in a pipe is passed over.
pub fn allows_blank_line(grammar: &Grammar, options: Options) -> bool {
    let answer = |method: Method| {
        let grammar = grammar.for_method(method);
        let table = method.attempt(grammar, options).table?;
        Some(super::Parser::new(grammar, &table, None).ok()?.accepts(&Sentence::typed(grammar, "")))
    };
    Method::ALL.into_iter().find_map(answer).unwrap_or(false)
}

/// Tries each method on each machine.
pub fn compare(grammar: &Grammar, options: Options, setups: &[Setup; 2], sentences: &[Sentence]) -> Vec<Comparison> {
    let mut rows = Vec::new();
    for method in Method::ALL {
        let grammar = grammar.for_method(method);
        let attempt = method.attempt(grammar, options);
        for (architecture, setup) in Architecture::ALL.into_iter().zip(setups) {
            let measured = match &attempt.table {
                Some(table) => {
                    measure(architecture, setup, grammar, table, sentences).map_err(|error| error.to_string())
                }
                None => Err(format!("does not fit: {}", attempt.summary)),
            };
            let (measurement, error) = (measured.as_ref().ok().copied(), measured.err());
            rows.push(Comparison { method: method.name(), machine: architecture.facts().name, measurement, error });
        }
    }
    rows
}

fn measure(
    architecture: Architecture,
    setup: &Setup,
    grammar: &Grammar,
    table: &Table,
    sentences: &[Sentence],
) -> Result<Measurement, Error> {
    let mut machine = LoadedTable::new(architecture, setup, grammar, table)?;
    let (table_bytes, driver_bytes) = (machine.table_bytes, machine.driver_bytes);
    let mut sum = Measurement { table_bytes, driver_bytes, inputs: sentences.len(), ..Measurement::default() };
    for sentence in sentences {
        let (verdict, cost) = machine.measure(sentence.bytes())?;
        sum.accepted += usize::from(unless_full(verdict, sentence)? == Verdict::Accepted);
        sum.instructions += cost.instructions;
        sum.microseconds += cost.microseconds;
    }
    Ok(sum)
}
