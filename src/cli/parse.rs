//! `emu M parse`

use super::lines::Lines;
use super::{Status, args, assemble, link, report, say};
use crate::atlas::Atlas;
use crate::escapes::{caret, escape, unescape};
use crate::library::Linking;
use crate::trace::Trace;
use crate::{Address, Architecture, Call, Error, Harness, Parse, Reply, keys};
use anyhow::Result;
use rustyline::error::ReadlineError;
use serde_json::json;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

const PROMPT: &str = "parse> ";
/// So much is shown of a trace that never ends.
const LINES_OF_LOOP: usize = 200;

pub(super) fn parse(architecture: Architecture, options: &args::Parse) -> Result<Status> {
    let program = link(&mut assemble(architecture, &options.inputs)?, Linking::TO_PARSE)?;
    program.require("PARSE")?;
    let mut harness = Harness::new(&program, &options.hardware.setup())?;
    options.table.iter().try_for_each(|label| harness.use_table(label))?;
    if options.trace {
        harness.keep_traces();
    }
    options.max_instructions.iter().for_each(|&limit| harness.limit_instructions(limit));

    let mut parser = Parser {
        atlas: Atlas::new(&program),
        options,
        harness,
        status: Status::Done,
        at_prompt: false,
        out: BufWriter::with_capacity(1 << 16, io::stdout()),
    };
    if !options.text.is_empty() {
        options.text.iter().try_for_each(|line| parser.line(line))?;
    } else if io::stdin().is_terminal() {
        parser.converse()?;
        return Ok(Status::Done); // A rejected line is no failure when a person is trying things.
    } else {
        let mut lines = Lines::new(io::stdin());
        while let Some(line) = lines.next()? {
            parser.line(&line)?;
            if !lines.has_more_at_hand() {
                parser.out.flush()?;
            }
        }
    }
    parser.out.flush()?;
    Ok(parser.status)
}

struct Parser<'a> {
    atlas: Atlas<'a>,
    options: &'a args::Parse,
    harness: Harness,
    status: Status,
    /// The line is on the screen already, after the prompt.
    at_prompt: bool,
    out: BufWriter<Stdout>,
}

impl Parser<'_> {
    fn converse(&mut self) -> Result<()> {
        let mut editor = rustyline::DefaultEditor::new()?;
        self.at_prompt = io::stdout().is_terminal();
        say("type a line to parse; Ctrl-D leaves");
        loop {
            match editor.readline(PROMPT) {
                Ok(line) => {
                    editor.add_history_entry(&line)?;
                    self.line(&line)?;
                    self.out.flush()?;
                }
                Err(ReadlineError::Eof | ReadlineError::Interrupted) => return Ok(()),
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn line(&mut self, line: &str) -> Result<()> {
        let text = if self.options.direct { unescape(line) } else { Ok(line.chars().map(keys::key).collect()) };
        let text = match text {
            Ok(text) => text,
            Err(problem) => return self.mishap(line, Error::Unsuitable(problem), None),
        };
        let reply = match (self.options.direct, self.options.buffer) {
            (false, _) => self.harness.enter(line),
            (true, None) => self.harness.call(&Call::new(&text)).map(Reply::from),
            (true, Some(buffer)) => self.harness.call(&Call::new(&text).buffer(Address(buffer))).map(Reply::from),
        };
        let mut traces = self.harness.take_traces();
        match reply {
            Ok(reply) if reply.parses.is_empty() => {
                self.mishap(line, Error::Unsuitable("the program did not call PARSE for this line".into()), None)
            }
            Ok(reply) => reply
                .parses
                .iter()
                .enumerate()
                .try_for_each(|(index, parse)| self.show(line, &text, parse, traces.get(index))),
            Err(error @ Error::Guest(_)) => {
                self.mishap(line, error, traces.pop().filter(|trace| trace.result.is_none()))
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Reports a line for which PARSE did not return. The rest are still tried.
    fn mishap(&mut self, line: &str, error: Error, mut trace: Option<Trace>) -> Result<()> {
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
            writeln!(self.out, "{object}")?;
        } else if let Some(trace) = trace {
            writeln!(self.out, "{}", trace.rows(&self.atlas).join("\n"))?;
        }
        self.out.flush()?;
        let shown: String = escape(line.as_bytes()).chars().take(80).collect();
        self.status = self.status.max(report(&anyhow::Error::from(error).context(format!("`{shown}`"))));
        Ok(())
    }

    fn show(&mut self, line: &str, text: &[u8], parse: &Parse, trace: Option<&Trace>) -> Result<()> {
        self.status = self.status.max(if parse.accepted() { Status::Done } else { Status::BadInput });
        let shown = if self.options.json {
            as_json(line, parse, trace, &self.atlas)
        } else {
            self.as_text(line, text, parse, trace)
        };
        Ok(writeln!(self.out, "{shown}")?)
    }

    fn as_text(&self, line: &str, text: &[u8], parse: &Parse, trace: Option<&Trace>) -> String {
        let (mut lines, escaped) = (trace.map(|trace| trace.rows(&self.atlas)).unwrap_or_default(), escape(text));
        let is_on_screen = self.at_prompt && escaped == line && trace.is_none();
        if !is_on_screen {
            lines.push(escaped);
        }
        if !parse.accepted() {
            let at = trace.map_or(parse.position, |trace| trace.blamed(parse.position));
            let expected = trace.map(|trace| format!(" {}", trace.expectation(at))).unwrap_or_default();
            lines.push(" ".repeat(if is_on_screen { PROMPT.len() } else { 0 }) + &caret(text, at) + &expected);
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
        lines.join("\n")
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
