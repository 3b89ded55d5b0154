//! `emu grammar parse`

use super::args;
use super::tree_file::TreeFile;
use crate::cli::files::HOST;
use crate::cli::lines::{LineHandler, Out, answer_lines};
use crate::cli::streams::unless_closed;
use crate::cli::{Status, report, say, show};
use crate::{Error, Setup};
use anyhow::Result;
use emu_engine::files::{self, InputFile};
use emu_engine::grammars::{LineParse, Parser, Place, RecoveryReport, Sentence, TreeRow};
use emu_engine::text::escapes::{abridged, either};
use emu_engine::text::printable;
use emu_grammar::Grammar;
use serde::Serialize;
use std::io::Write;
use std::path::Path;

/// Deeper than this, a tree is indented no further.
const DEEPEST_INDENT: usize = 40;
/// For a file, only so many reductions or actions are listed. `--json` has them all.
const MOST_LISTED: usize = 200;
/// Lines that have more bytes than this are not tried together.
const LONGEST_REMEMBERED: usize = 1 << 20;

pub(super) fn parse(options: &args::Parse) -> Result<Status> {
    if options.on.is_none() && (options.model.is_some() || options.memory.is_some()) {
        return Err(Error::Setup("--model and --memory need --on pdp11 or --on nova".into()).into());
    }
    let trees = TreeFile::new(options)?;
    let grammar = options.input.read_for(options.method)?;
    let table = options.input.table(&grammar, options.method)?;
    let mut setup = Setup::default();
    (setup.model, setup.memory_kwords) = (options.model.clone(), options.memory);
    let parser = Parser::new(&grammar, &table, options.on.map(|architecture| (architecture, &setup)))?;
    let parser = parser.tracing(options.trace);
    let is_streamed = options.text.is_empty() && options.file.is_empty();
    let stream = is_streamed.then(Stream::default);
    let (mut handler, mut status) = (Handler { options, grammar: &grammar, parser, stream, trees }, Status::Done);
    if is_streamed || !options.text.is_empty() {
        status = answer_lines(&options.text, "parse> ", &mut handler)?;
    }
    let mut out = Out::new();
    for path in &options.file {
        status = status.max(handler.answer_file(path, &mut out)?);
    }
    unless_closed(out.flush())?;
    if let Some(Stream { text, rejected: 2.. }) = &handler.stream
        && text.len() <= LONGEST_REMEMBERED
        && handler.parser.accepts(&Sentence::typed(&grammar, text))
    {
        say("each line was parsed by itself, but together they are one sentence; give `--file -` to parse them so");
    }
    handler.trees.map(TreeFile::write).transpose()?;
    Ok(status)
}

/// The sentence that `--file` names.
pub(super) fn sentence_in(grammar: &Grammar, path: &Path) -> Result<Sentence, Error> {
    let file = match path == Path::new("-") {
        true => InputFile::from_stream(Path::new("standard input"), std::io::stdin()),
        false => files::find_in(&HOST, "grammars", path),
    };
    Sentence::of_file(grammar, &file?)
}

/// What has come from a pipe or a prompt.
#[derive(Default)]
struct Stream {
    text: String,
    rejected: usize,
}

struct Handler<'a> {
    options: &'a args::Parse,
    grammar: &'a Grammar,
    parser: Parser<'a>,
    stream: Option<Stream>,
    trees: Option<TreeFile<'a>>,
}

/// A line of `--json`.
#[derive(Serialize)]
struct Record<'a> {
    input: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(flatten)]
    parse: &'a LineParse<'a>,
}

impl LineHandler for Handler<'_> {
    fn answer(&mut self, line: &str, out: &mut Out) -> Result<Status> {
        let sentence = Sentence::typed(self.grammar, line);
        if self.stream.is_some() && line.trim().is_empty() && !self.parser.accepts(&sentence) {
            return Ok(Status::Done);
        }
        let status = self.answer_sentence(line, &sentence, out)?;
        if let Some(stream) = self.stream.as_mut().filter(|stream| stream.text.len() <= LONGEST_REMEMBERED) {
            stream.text.extend([line, "\n"]);
            stream.rejected += usize::from(status != Status::Done);
        }
        Ok(status)
    }
}

impl Handler<'_> {
    fn answer_file(&mut self, path: &Path, out: &mut Out) -> Result<Status> {
        match sentence_in(self.grammar, path) {
            Ok(sentence) => self.answer_sentence(sentence.text(), &sentence, out),
            Err(error) => self.refuse(None, Some(&path.to_string_lossy()), error.into(), out),
        }
    }

    fn answer_sentence(&mut self, input: &str, sentence: &Sentence, out: &mut Out) -> Result<Status> {
        let file = sentence.file();
        match self.parser.parse(sentence) {
            Ok(parse) => {
                self.trees.iter_mut().for_each(|trees| trees.add(&parse));
                match self.options.json {
                    true => out.write_json(&Record { input, file, parse: &parse })?,
                    false => self.as_text(sentence, &parse, out)?,
                }
                Ok(if parse.accepted { Status::Done } else { Status::BadInput })
            }
            Err(error) => {
                let error = anyhow::Error::from(error).context(file.map_or_else(|| abridged(input), printable));
                self.refuse(Some(input), file, error, out)
            }
        }
    }

    /// Reports a text on which there is no verdict.
    fn refuse(&self, input: Option<&str>, file: Option<&str>, error: anyhow::Error, out: &mut Out) -> Result<Status> {
        if self.options.json {
            let cause = error.downcast_ref::<Error>().map(Error::to_string);
            let mut record = serde_json::json!({ "input": input, "accepted": false, "position": null, "error": cause });
            file.into_iter().for_each(|file| record["file"] = file.into());
            writeln!(out, "{record}")?;
        }
        out.flush()?;
        Ok(report(&error))
    }

    fn as_text(&self, sentence: &Sentence, parse: &LineParse<'_>, out: &mut Out) -> Result<()> {
        for row in parse.trace.iter().flat_map(|trace| show::trace::whole(trace.grammar_steps())) {
            out.interpose(&row)?;
        }
        let mut verdict = match sentence.is_one_line() {
            true => show_line(sentence, parse, out)?,
            false => show_place(sentence, parse, out)?,
        };
        verdict.extend(parse.recovery.iter().map(|recovery| format!("; {}", recovery.summary())));
        let most = if sentence.file().is_some() { MOST_LISTED } else { usize::MAX };
        if parse.accepted || sentence.file().is_none() {
            show_list("reductions", parse.reductions.as_deref().unwrap_or_default(), most, out)?;
            show_list("actions", &parse.actions, most, out)?;
        }
        let shows_tree = self.options.tree || parse.reductions.is_none() && parse.tree.len() <= most;
        for TreeRow { depth, symbol, text } in parse.tree.iter().filter(|_| shows_tree) {
            let text = text
                .as_ref()
                .filter(|text| text != symbol && !text.is_empty())
                .map(|text| format!(" {}", printable(text)));
            let beyond = if *depth > DEEPEST_INDENT { format!("({depth}) ") } else { String::new() };
            let indent = "  ".repeat(DEEPEST_INDENT.min(*depth) + 1);
            writeln!(out, "{indent}{beyond}{symbol}{}", text.unwrap_or_default())?;
        }
        let cost = parse.instructions.zip(parse.microseconds);
        let cost =
            cost.map(|(instructions, microseconds)| format!(": {instructions} instructions, {microseconds:.1} us"));
        let file = sentence.file().map(|file| format!("{}: ", printable(file)));
        Ok(writeln!(out, "{}{verdict}{}", file.unwrap_or_default(), cost.unwrap_or_default())?)
    }
}

/// So that each character takes one column.
fn on_one_line(text: &str) -> String {
    printable(text).replace('\t', " ")
}

/// Shows a typed line, with a caret under any error. Gives the verdict.
fn show_line(sentence: &Sentence, parse: &LineParse<'_>, out: &mut Out) -> Result<String> {
    let indent = out.echo(&on_one_line(sentence.text()))?;
    let Some((position, place)) = parse.position.zip(parse.first_error.as_ref()) else { return Ok("accepted".into()) };
    let expected = parse.expected.as_ref().map(|names| format!(" expected {}", either(names)));
    writeln!(out, "{}^{}", " ".repeat(indent + place.column - 1), expected.unwrap_or_default())?;
    for error in parse.recovery.iter().flat_map(RecoveryReport::later_errors) {
        writeln!(out, "{}^ {}", " ".repeat(indent + error.place.column - 1), error.message)?;
    }
    Ok(format!("rejected at byte {position}"))
}

/// Shows any error in a text of many lines, as a compiler would. Gives the verdict.
fn show_place(sentence: &Sentence, parse: &LineParse<'_>, out: &mut Out) -> Result<String> {
    let Some((place, message)) = parse.first_error.as_ref().zip(parse.message.as_ref()) else {
        return Ok("accepted".into());
    };
    let later =
        parse.recovery.iter().flat_map(RecoveryReport::later_errors).map(|error| (&error.place, &error.message));
    for (Place { line, column, source_line, caret }, message) in std::iter::once((place, message)).chain(later) {
        writeln!(out, "{}:{line}:{column}: {message}", printable(sentence.file().unwrap_or("--text")))?;
        writeln!(out, "  {}\n  {}^", on_one_line(source_line), " ".repeat(*caret))?;
    }
    Ok(format!("rejected at line {}, column {}", place.line, place.column))
}

fn show_list(title: &str, items: &[impl ToString], most: usize, out: &mut Out) -> Result<()> {
    let mut shown: Vec<String> = items.iter().take(most).map(ToString::to_string).collect();
    shown.extend((items.len() > most).then(|| format!("... ({} in all)", items.len())));
    if !shown.is_empty() {
        writeln!(out, "{title}: {}", shown.join(" "))?;
    }
    Ok(())
}
