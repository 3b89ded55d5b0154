//! `emu commands`

use super::description;
use crate::cli::lines::{LineHandler, Out, answer_lines};
use crate::cli::streams::print_lines;
use crate::cli::{Status, checked, say};
use anyhow::Result;
use clap::Subcommand;
use emu_engine::text::escapes::abridged;
use emu_engine::text::printable;
use emu_translators::commands::{Parameter, Reason, Table, Value};
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

#[derive(Subcommand)]
pub(in crate::cli) enum Command {
    /// Print the table that a command description gives
    Table {
        /// The description of the commands, which may be a bundled file
        file: PathBuf,
    },
    /// Scan commands, and print each one's routine and parameters
    Scan {
        /// The description of the commands, which may be a bundled file
        file: PathBuf,
        /// A line to scan; without this, lines come from standard input
        #[arg(long, value_name = "S", allow_hyphen_values = true)]
        text: Vec<String>,
        /// Print each result as one line of JSON
        #[arg(long)]
        json: bool,
    },
}

pub(in crate::cli) fn commands(command: &Command) -> Result<Status> {
    let (Command::Table { file } | Command::Scan { file, .. }) = command;
    let source = description(file)?;
    let table = checked(&source, Table::read(&source.text))?;
    match command {
        Command::Table { .. } => {
            print_lines([table.name(), "", &table.rows().join("\n"), "$$$"])?;
            Ok(Status::Done)
        }
        Command::Scan { text, json, .. } => answer_lines(text, "COMMAND?", &mut Scanner { table, is_json: *json }),
    }
}

struct Scanner {
    table: Table,
    is_json: bool,
}

fn as_json(parameters: &[Parameter]) -> serde_json::Value {
    let one = |Parameter { value, is_filled, .. }: &Parameter| {
        let (kind, value) = match value {
            Value::Absent => ("absent", json!(null)),
            Value::Number(text) => {
                ("number", text.parse::<i64>().map_or_else(|_| json!(value.number()), |whole| json!(whole)))
            }
            Value::Name(text) => ("name", json!(text)),
            Value::Text(text) => ("string", json!(text)),
            Value::List(inner) => ("list", as_json(inner)),
        };
        serde_json::Value::Object(
            [("type", json!(kind)), ("filled", json!(is_filled)), ("value", value)]
                .into_iter()
                .map(|(key, value)| (key.into(), value))
                .collect(),
        )
    };
    parameters.iter().map(one).collect()
}

impl LineHandler for Scanner {
    fn answer(&mut self, line: &str, out: &mut Out) -> Result<Status> {
        let scanned = self.table.scan(&line.chars().map(emu_assembler::text::plain).collect::<String>());
        match (&scanned, self.is_json) {
            (Ok(command), true) => {
                let mut object =
                    json!({ "input": line, "accepted": true, "keyword": command.keyword, "routine": command.routine });
                object["parameters"] = as_json(&command.parameters);
                writeln!(out, "{object}")?;
            }
            (Err(error), true) => writeln!(
                out,
                "{}",
                json!({ "input": line, "accepted": false, "position": error.position, "error": error.to_string() })
            )?,
            (Ok(command), false) => writeln!(out, "{}", printable(&command.to_string()))?,
            (Err(error), false) => {
                if out.is_terminal() {
                    let indent = out.echo(&printable(line).replace('\t', " "))?;
                    writeln!(out, "{}^ {error}", " ".repeat(indent + error.position))?;
                } else if error.reason == Reason::TooComplex {
                    say(&format!("{}: {error}", abridged(line)));
                }
                writeln!(out, "*ERROR*")?;
            }
        }
        Ok(if scanned.is_ok() { Status::Done } else { Status::BadInput })
    }
}
