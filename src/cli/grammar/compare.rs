//! `emu grammar compare`

use super::parse::sentence_in;
use super::{args, check};
use crate::cli::lines::Lines;
use crate::cli::streams::print;
use crate::cli::{Status, json, say};
use anyhow::Result;
use emu_engine::grammars::{self, Comparison, Measurement, Sentence};
use emu_grammar::{Form, Method};
use std::io::{self, IsTerminal};

const HEADING: &str = "method      machine  table bytes  driver bytes  instructions  microseconds  accepted\n";

pub(super) fn compare(options: &args::Compare) -> Result<Status> {
    let (setups, grammar, mut lines) =
        (grammars::setups_for(&options.model)?, options.input.read()?, options.text.clone());
    let has_none = lines.is_empty() && options.file.is_empty();
    if has_none && io::stdin().is_terminal() {
        say("no lines were given, by --text, --file or a pipe, so only sizes are compared");
    } else if has_none {
        let mut input = Lines::new(io::stdin());
        lines = std::iter::from_fn(|| input.next().transpose()).collect::<Result<_>>()?;
        let is_blank = |line: &String| line.trim().is_empty();
        if lines.iter().any(is_blank) && !grammars::allows_blank_line(&grammar, options.input.options()) {
            lines.retain(|line| !is_blank(line));
        }
    }
    if grammar.form() == Form::Yacc {
        check::warn(&options.input.grammar, &Method::Slr.attempt(&grammar, options.input.options()));
    }
    let typed = lines.iter().map(|line| Ok(Sentence::typed(&grammar, line)));
    let files = options.file.iter().map(|path| sentence_in(&grammar, path));
    let sentences: Vec<Sentence> = typed.chain(files).collect::<Result<_, _>>()?;
    let rows = grammars::compare(&grammar, options.input.options(), &setups, &sentences);
    let report = match options.json {
        true => rows.iter().map(json).collect::<Result<_>>()?,
        false => rows.iter().map(as_text).fold(HEADING.to_string(), |report, row| report + &row),
    };
    print(&report)?;
    Ok(if rows.iter().any(|row| row.measurement.is_some()) { Status::Done } else { Status::BadInput })
}

fn as_text(Comparison { method, machine, measurement, error }: &Comparison) -> String {
    match measurement {
        Some(Measurement { table_bytes, driver_bytes, instructions, microseconds, inputs, accepted }) => format!(
            "{method:<12}{machine:<7}{table_bytes:>13}{driver_bytes:>14}{instructions:>14}{microseconds:>14.1}  {accepted} of {inputs}\n"
        ),
        None => format!("{method:<12}{machine:<9}{}\n", error.as_deref().unwrap_or_default()),
    }
}
