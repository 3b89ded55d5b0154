//! `emu grammar parse`

use super::args;
use crate::cli::lines::{LineHandler, Out, answer_lines};
use crate::cli::{Status, json, report};
use crate::{Error, Setup};
use anyhow::Result;
use emu_engine::grammars::{LineParse, Parser, TreeRow};
use emu_engine::text::escapes::{abridged, either};
use emu_engine::text::printable;
use serde::Serialize;
use std::io::Write;

/// Deeper than this, a tree is indented no further.
const DEEPEST_INDENT: usize = 40;

pub(super) fn parse(options: &args::Parse) -> Result<Status> {
    if options.on.is_none() && (options.model.is_some() || options.memory.is_some()) {
        return Err(Error::Setup("--model and --memory need --on pdp11 or --on nova".into()).into());
    }
    let grammar = options.input.read()?;
    let table = options.input.table(&grammar, options.method)?;
    let mut setup = Setup::default();
    (setup.model, setup.memory_kwords) = (options.model.clone(), options.memory);
    let parser = Parser::new(&grammar, &table, options.on.map(|architecture| (architecture, &setup)))?;
    answer_lines(&options.text, "parse> ", &mut Handler { options, parser })
}

struct Handler<'a> {
    options: &'a args::Parse,
    parser: Parser<'a>,
}

/// A line of `--json`.
#[derive(Serialize)]
struct Record<'a> {
    input: &'a str,
    #[serde(flatten)]
    parse: &'a LineParse<'a>,
}

impl LineHandler for Handler<'_> {
    fn answer(&mut self, line: &str, out: &mut Out) -> Result<Status> {
        match self.parser.parse(line) {
            Ok(parse) => {
                match self.options.json {
                    true => out.write_all(json(&Record { input: line, parse: &parse })?.as_bytes())?,
                    false => self.as_text(&parse, out)?,
                }
                Ok(if parse.accepted { Status::Done } else { Status::BadInput })
            }
            Err(error) => {
                if self.options.json {
                    let error = error.to_string();
                    let record =
                        serde_json::json!({ "input": line, "accepted": false, "position": null, "error": error });
                    writeln!(out, "{record}")?;
                }
                out.flush()?;
                Ok(report(&anyhow::Error::from(error).context(abridged(line))))
            }
        }
    }
}

impl Handler<'_> {
    fn as_text(&self, parse: &LineParse<'_>, out: &mut Out) -> Result<()> {
        let indent = out.echo(&printable(&String::from_utf8_lossy(&parse.text)).replace('\t', " "))?;
        let mut verdict = "accepted".to_string();
        if let Some(position) = parse.position {
            let before = String::from_utf8_lossy(&parse.text[..parse.first_error.unwrap_or(position)]);
            let expected = parse.expected.as_ref().map(|names| format!(" expected {}", either(names)));
            writeln!(out, "{}^{}", " ".repeat(indent + before.chars().count()), expected.unwrap_or_default())?;
            verdict = format!("rejected at byte {position}");
        }
        if let Some(reductions) = parse.reductions.as_ref().filter(|reductions| !reductions.is_empty()) {
            writeln!(out, "reductions: {}", reductions.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))?;
        }
        if !parse.actions.is_empty() {
            writeln!(out, "actions: {}", parse.actions.join(" "))?;
        }
        let shows_tree = self.options.tree || parse.reductions.is_none();
        for TreeRow { depth, symbol, text } in parse.tree.iter().filter(|_| shows_tree) {
            let text = text.as_ref().filter(|text| text != symbol).map(|text| format!(" {}", printable(text)));
            let beyond = if *depth > DEEPEST_INDENT { format!("({depth}) ") } else { String::new() };
            let indent = "  ".repeat(DEEPEST_INDENT.min(*depth) + 1);
            writeln!(out, "{indent}{beyond}{symbol}{}", text.unwrap_or_default())?;
        }
        let cost = parse.instructions.zip(parse.microseconds);
        let cost =
            cost.map(|(instructions, microseconds)| format!(": {instructions} instructions, {microseconds:.1} us"));
        Ok(writeln!(out, "{verdict}{}", cost.unwrap_or_default())?)
    }
}
