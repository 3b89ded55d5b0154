//! `emu grammar compare`

use super::args;
use super::parse::unless_full;
use crate::cli::lines::Lines;
use crate::cli::{Status, deliver, say};
use crate::grammars::{Cost, Loaded, line_bytes};
use crate::{Architecture, Error, Setup};
use anyhow::Result;
use emu_grammar::{Grammar, Method, Table, Verdict};
use serde_json::json;
use std::io::{self, IsTerminal};

struct Measure {
    table_bytes: usize,
    driver_bytes: usize,
    accepted: usize,
    cost: Cost,
}

fn measure(
    architecture: Architecture,
    setup: &Setup,
    grammar: &Grammar,
    table: &Table,
    lines: &[String],
) -> Result<Measure, Error> {
    let mut machine = Loaded::new(architecture, setup, grammar, table)?;
    let mut sum = Measure {
        table_bytes: machine.table_bytes,
        driver_bytes: machine.driver_bytes,
        accepted: 0,
        cost: Cost::default(),
    };
    for line in lines {
        let (outcome, cost) = machine.parse(&line_bytes(line))?;
        sum.accepted += usize::from(unless_full(outcome)?.verdict == Verdict::Accepted);
        sum.cost.instructions += cost.instructions;
        sum.cost.microseconds += cost.microseconds;
    }
    Ok(sum)
}

fn setups(models: &[String]) -> Result<[Setup; 2], Error> {
    let mut setups: [Setup; 2] = Default::default();
    for model in models {
        let index = usize::from(!model.starts_with("11"));
        setups[index].model = Some(model.clone());
        setups[index].machine(Architecture::ALL[index])?;
    }
    Ok(setups)
}

pub(super) fn compare(options: &args::Compare) -> Result<Status> {
    let (setups, grammar, mut lines) = (setups(&options.model)?, options.input.read()?, options.text.clone());
    if lines.is_empty() && io::stdin().is_terminal() {
        say("no lines were given, by --text or a pipe, so only sizes are compared");
    } else if lines.is_empty() {
        let mut input = Lines::new(io::stdin());
        lines = std::iter::from_fn(|| input.next().transpose()).collect::<Result<_>>()?;
    }
    let heading = "method      machine  table bytes  driver bytes  instructions  microseconds  accepted\n";
    let (mut report, mut status) = (if options.json { String::new() } else { heading.into() }, Status::BadInput);
    for method in Method::ALL {
        let attempt = method.attempt(&grammar, options.input.options());
        for (architecture, setup) in Architecture::ALL.into_iter().zip(&setups) {
            let (method, machine) = (method.name(), architecture.facts().name);
            let measured = match &attempt.table {
                Some(table) => measure(architecture, setup, &grammar, table, &lines).map_err(|error| error.to_string()),
                None => Err(format!("does not fit: {}", attempt.summary)),
            };
            status = if measured.is_ok() { Status::Done } else { status };
            report += &match measured {
                Ok(Measure { table_bytes, driver_bytes, accepted, cost: Cost { instructions, microseconds } })
                    if options.json =>
                {
                    json!({
                        "method": method,
                        "machine": machine,
                        "table_bytes": table_bytes,
                        "driver_bytes": driver_bytes,
                        "instructions": instructions,
                        "microseconds": (microseconds * 1000.0).round() / 1000.0,
                        "inputs": lines.len(),
                        "accepted": accepted,
                    })
                    .to_string()
                }
                Ok(Measure { table_bytes, driver_bytes, accepted, cost: Cost { instructions, microseconds } }) => {
                    format!(
                        "{method:<12}{machine:<7}{table_bytes:>13}{driver_bytes:>14}{instructions:>14}{microseconds:>14.1}  {accepted} of {}",
                        lines.len()
                    )
                }
                Err(error) if options.json => {
                    json!({ "method": method, "machine": machine, "error": error }).to_string()
                }
                Err(error) => format!("{method:<12}{machine:<9}{error}"),
            };
            report.push('\n');
        }
    }
    deliver(None, &report)?;
    Ok(status)
}
