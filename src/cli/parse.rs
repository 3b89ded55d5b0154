//! `emu M parse`

use super::lines::{Answerer, Out, answer_lines};
use super::{Status, args, assemble, link, report};
use crate::atlas::Atlas;
use crate::escapes::{abridged, caret, escape, unescape};
use crate::library::Linking;
use crate::trace::Trace;
use crate::{Address, Architecture, Call, Error, Harness, Parse, Reply, keys};
use anyhow::Result;
use serde_json::json;
use std::io::{self, Write};

/// So much is shown of a trace that never ends.
const LINES_OF_LOOP: usize = 200;

pub(super) fn parse(architecture: Architecture, options: &args::Parse) -> Result<Status> {
    let program = link(&mut assemble(architecture, &options.inputs)?, Linking::TO_PARSE)?;
    program.require("PARSE")?;
    let mut harness = Harness::new(&program, &options.hardware.setup())?;
    options.table.iter().try_for_each(|label| harness.use_table(label))?;
    if options.trace {
        harness.keep_traces()?;
    }
    options.max_instructions.iter().for_each(|&limit| harness.limit_instructions(limit));

    answer_lines(&options.text, "parse> ", &mut Parser { atlas: Atlas::new(&program), options, harness })
}

struct Parser<'a> {
    atlas: Atlas<'a>,
    options: &'a args::Parse,
    harness: Harness,
}

impl Answerer for Parser<'_> {
    fn answer(&mut self, line: &str, out: &mut Out) -> Result<Status> {
        let text = if self.options.direct { unescape(line) } else { Ok(line.chars().map(keys::key).collect()) };
        let text = match text {
            Ok(text) => text,
            Err(problem) => return self.mishap(out, line, Error::Unsuitable(problem), None),
        };
        let reply = match (self.options.direct, self.options.buffer) {
            (false, _) => self.harness.enter(line),
            (true, None) => self.harness.call(&Call::new(&text)).map(Reply::from),
            (true, Some(buffer)) => self.harness.call(&Call::new(&text).buffer(Address(buffer))).map(Reply::from),
        };
        let mut traces = self.harness.take_traces();
        match reply {
            Ok(reply) if reply.parses.is_empty() => {
                self.mishap(out, line, Error::Unsuitable("the program did not call PARSE for this line".into()), None)
            }
            Ok(reply) => {
                for (index, parse) in reply.parses.iter().enumerate() {
                    match self.options.json {
                        true => writeln!(out, "{}", as_json(line, parse, traces.get(index), &self.atlas))?,
                        false => self.as_text(&text, parse, traces.get(index), out)?,
                    }
                }
                Ok(if reply.parses.iter().all(Parse::accepted) { Status::Done } else { Status::BadInput })
            }
            Err(error @ Error::Guest(_)) => {
                self.mishap(out, line, error, traces.pop().filter(|trace| trace.result.is_none()))
            }
            Err(error) => Err(error.into()),
        }
    }
}

impl Parser<'_> {
    /// Reports a line for which PARSE did not return. The rest are still tried.
    fn mishap(&self, out: &mut Out, line: &str, error: Error, mut trace: Option<Trace>) -> Result<Status> {
        if let Some(trace) = trace.as_mut().filter(|trace| trace.is_cut_short) {
            trace.attempts.truncate(LINES_OF_LOOP);
        }
        if self.options.json {
            let mut object = json!({ "input": line, "accepted": false });
            for field in ["result", "offset", "num", "char", "instructions", "microseconds", "position", "output"] {
                object[field] = json!(null);
            }
            object["error"] = json!(error.to_string());
            trace.iter().for_each(|trace| object["trace"] = trace.events(&self.atlas));
            writeln!(out, "{object}")?;
        } else if let Some(trace) = trace {
            writeln!(out, "{}", trace.rows(&self.atlas).join("\n"))?;
        }
        out.flush()?;
        Ok(report(&anyhow::Error::from(error).context(abridged(line))))
    }

    fn as_text(&self, text: &[u8], parse: &Parse, trace: Option<&Trace>, out: &mut Out) -> io::Result<()> {
        trace.iter().try_for_each(|trace| out.interpose(&trace.rows(&self.atlas).join("\n")))?;
        let (indent, mut lines) = (out.echo(&escape(text))?, Vec::new());
        if !parse.accepted() {
            let at = trace.map_or(parse.position, |trace| trace.blamed(parse.position));
            let expected = trace.map(|trace| format!(" {}", trace.expectation(at))).unwrap_or_default();
            lines.push(" ".repeat(indent) + &caret(text, at) + &expected);
        }
        lines.extend(parse.output.trim_matches('\n').lines().map(String::from));
        let verdict = if parse.accepted() { "accepted".into() } else { format!("rejected at byte {}", parse.position) };
        let register = self.atlas.architecture().facts().parse.result_name;
        let num = parse.num.map(|num| format!(" NUM.={num}.")).unwrap_or_default();
        let char = parse.char.map(|char| format!(" CHAR.='{}'", escape(&[char as u8]))).unwrap_or_default();
        let Parse { result, instructions, microseconds, .. } = parse;
        lines.push(format!(
            "{verdict}: {register}={result:06o}{num}{char}, {instructions} instructions, {microseconds:.1} us"
        ));
        writeln!(out, "{}", lines.join("\n"))
    }
}

fn as_json(line: &str, parse: &Parse, trace: Option<&Trace>, atlas: &Atlas<'_>) -> String {
    let mut object = json!({
        "input": line,
        "accepted": parse.accepted(),
        "result": parse.result,
        "offset": parse.offset,
        "num": parse.num,
        "char": parse.char,
        "instructions": parse.instructions,
        "microseconds": parse.microseconds,
        "position": parse.position,
        "output": parse.output,
    });
    if let Some(trace) = trace {
        object["trace"] = trace.events(atlas);
        object["expected"] = json!((!parse.accepted()).then(|| trace.expected(trace.blamed(parse.position))));
    }
    object.to_string()
}
