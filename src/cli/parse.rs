//! `emu M parse`

use super::lines::{LineHandler, Out, answer_lines};
use super::{Status, args, assemble, json, link, report, say, show};
use crate::{Address, Architecture, Call, Error, Parse, Reply};
use anyhow::Result;
use emu_engine::build::{Linking, SourceMap};
use emu_engine::harness::Harness;
use emu_engine::inspect::{NOT_CALLED, Rejections, StackView, Step, Trace, Traces, TransitionName};
use emu_engine::text::escapes::{abridged, caret, escape, unescape};
use emu_engine::text::keys;
use serde::Serialize;
use std::io::{self, Write};

/// So much is shown of a trace that never ends.
const LINES_OF_LOOP: usize = 200;

pub(super) fn parse(architecture: Architecture, options: &args::Parse) -> Result<Status> {
    let setup = options.hardware.setup();
    let program =
        link(&mut assemble(architecture, &options.inputs)?, Linking::TO_PARSE.in_memory(setup.memory_kwords))?;
    program.require("PARSE")?;
    let mut harness = Harness::new(&program, &setup)?;
    options.table.iter().try_for_each(|label| harness.use_table(label))?;
    let traces = Traces::new(&program, options.trace)?;
    options.max_instructions.iter().for_each(|&limit| harness.limit_instructions(limit));

    let (map, rejections) = (SourceMap::new(&program), Rejections::new(&program));
    answer_lines(&options.text, "parse> ", &mut Parser { map, options, harness, traces, rejections })
}

struct Parser<'a> {
    map: SourceMap<'a>,
    options: &'a args::Parse,
    harness: Harness,
    traces: Traces,
    rejections: Rejections,
}

impl LineHandler for Parser<'_> {
    fn answer(&mut self, line: &str, out: &mut Out) -> Result<Status> {
        let text = if self.options.direct { unescape(line) } else { Ok(line.chars().map(keys::key).collect()) };
        let text = match text {
            Ok(text) => text,
            Err(problem) => return self.report_failure(out, line, Error::Unsuitable(problem), None),
        };
        let reply = match (self.options.direct, self.options.buffer) {
            (false, _) => self.harness.enter(line, &mut self.traces),
            (true, None) => self.harness.call(&Call::new(&text), &mut self.traces).map(Reply::from),
            (true, Some(buffer)) => {
                self.harness.call(&Call::new(&text).buffer(Address(buffer)), &mut self.traces).map(Reply::from)
            }
        };
        let (is_incomplete, mut traces) = (self.traces.is_incomplete(), self.traces.take());
        if is_incomplete && reply.as_ref().is_ok_and(|reply| reply.parses.len() > traces.len()) {
            say(&format!("{}: only the first {} calls of PARSE are traced", abridged(line), traces.len()));
        }
        match reply {
            Ok(reply) if reply.parses.is_empty() => {
                self.report_failure(out, line, Error::Unsuitable(NOT_CALLED.into()), None)
            }
            Ok(reply) => {
                for (index, parse) in reply.parses.iter().enumerate() {
                    match self.options.json {
                        true => out.write_all(json(&self.record(line, parse, traces.get(index)))?.as_bytes())?,
                        false => self.as_text(&text, parse, traces.get(index), out)?,
                    }
                }
                let note = reply.parses.last().and_then(|parse| self.rejections.explain(&self.harness, parse));
                for note in note.into_iter().chain(self.harness.ran_off_the_end()) {
                    out.flush()?;
                    say(&format!("{}: {note}", abridged(line)));
                }
                Ok(if reply.parses.iter().all(Parse::accepted) { Status::Done } else { Status::BadInput })
            }
            Err(error @ Error::Guest(_)) => {
                self.report_failure(out, line, error, traces.pop().filter(|trace| trace.result.is_none()))
            }
            Err(error) => Err(error.into()),
        }
    }
}

impl Parser<'_> {
    /// Reports a line for which PARSE did not return. The rest are still tried.
    fn report_failure(&self, out: &mut Out, line: &str, error: Error, mut trace: Option<Trace>) -> Result<Status> {
        if let Some(trace) = trace.as_mut().filter(|trace| trace.is_cut_short) {
            trace.truncate(LINES_OF_LOOP);
        }
        if self.options.json {
            let trace = trace.as_ref().map(|trace| self.rows(trace));
            let record = Record { input: line, error: Some(error.to_string()), trace, ..Record::default() };
            out.write_all(json(&record)?.as_bytes())?;
        } else if let Some(trace) = &trace {
            show::trace::whole(trace.steps(&self.map)).try_for_each(|row| writeln!(out, "{row}"))?;
        }
        out.flush()?;
        Ok(report(&anyhow::Error::from(error).context(abridged(line))))
    }

    fn as_text(&self, text: &[u8], parse: &Parse, trace: Option<&Trace>, out: &mut Out) -> io::Result<()> {
        trace
            .iter()
            .flat_map(|trace| show::trace::whole(trace.steps(&self.map)))
            .try_for_each(|row| out.interpose(&row))?;
        let (indent, mut lines) = (out.echo(&escape(text))?, Vec::new());
        if !parse.accepted() {
            let at = trace.map_or(parse.position, |trace| trace.error_position(parse.position));
            let expected = trace.map(|trace| format!(" {}", trace.expectation(at))).unwrap_or_default();
            lines.push(" ".repeat(indent) + &caret(text, at) + &expected);
        }
        lines.extend(parse.output.trim_matches('\n').lines().map(String::from));
        let verdict = if parse.accepted() { "accepted".into() } else { format!("rejected at byte {}", parse.position) };
        let register = self.map.architecture().facts().result_register();
        let num = parse.num.map(|num| format!(" NUM.={num}.")).unwrap_or_default();
        let char = parse.char.map(|char| format!(" CHAR.='{}'", escape(&[char as u8]))).unwrap_or_default();
        let Parse { result, instructions, microseconds, .. } = parse;
        lines.push(format!(
            "{verdict}: {register}={result:06o}{num}{char}, {instructions} instructions, {microseconds:.1} us"
        ));
        writeln!(out, "{}", lines.join("\n"))
    }

    fn rows(&self, trace: &Trace) -> Vec<Row> {
        trace.steps(&self.map).iter().map(Row::from).collect()
    }

    fn record<'r>(&self, input: &'r str, parse: &'r Parse, trace: Option<&'r Trace>) -> Record<'r> {
        let expected =
            |trace: &Trace| (!parse.accepted()).then(|| trace.expected(trace.error_position(parse.position)));
        Record {
            input,
            accepted: parse.accepted(),
            result: Some(parse.result),
            offset: Some(parse.offset),
            num: parse.num,
            char: parse.char,
            instructions: Some(parse.instructions),
            microseconds: Some(parse.microseconds),
            position: Some(parse.position),
            output: Some(&parse.output),
            error: None,
            trace: trace.map(|trace| self.rows(trace)),
            expected: trace.map(expected),
        }
    }
}

/// A line of `--json`. The results are null if PARSE did not return.
#[derive(Default, Serialize)]
struct Record<'a> {
    input: &'a str,
    accepted: bool,
    result: Option<u16>,
    offset: Option<i16>,
    num: Option<u16>,
    char: Option<u16>,
    instructions: Option<u64>,
    microseconds: Option<f64>,
    position: Option<usize>,
    output: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Vec<Row>>,
    /// It is there with a trace, and null if the line was accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    expected: Option<Option<Vec<String>>>,
}

/// A step in `--json`. It has a table's words, so `action` is a routine, and `description` says what was done.
#[derive(Serialize)]
struct Row {
    state: Option<String>,
    #[serde(flatten)]
    name: Option<TransitionName>,
    position: usize,
    matched: Option<bool>,
    read: String,
    action: Option<String>,
    target: Option<String>,
    #[serde(flatten)]
    stack: StackView,
    input: String,
    kind: &'static str,
    production: Option<usize>,
    description: String,
    instructions: Option<u64>,
    microseconds: Option<f64>,
}

impl From<Step<'_>> for Row {
    fn from(step: Step<'_>) -> Row {
        let Step { state, name, position, matched, read, routine: action, target, stack, input, kind, .. } = step;
        let Step { production, action: description, instructions, microseconds, .. } = step;
        Row {
            state,
            name,
            position,
            matched,
            read,
            action,
            target,
            stack,
            input,
            kind,
            production,
            description,
            instructions,
            microseconds,
        }
    }
}
