//! `emu reductions`

use super::language::Language;
use super::option_lines::OptionLines;
use super::{FOLDER, description, input};
use crate::Error;
use crate::cli::files::{HOST, Kind};
use crate::cli::streams::{Stdout, print_lines, unless_closed};
use crate::cli::{Status, checked, counted, say, to_stderr, write_output};
use anyhow::Result;
use clap::{Args, Subcommand};
use emu_engine::files::TextFile;
use emu_engine::text::{printable, printable_lines};
use emu_translators::lex::{self, Conventions, Token, lex};
use emu_translators::reductions::{Reductions, Semantics, Stop, Translator, Wording};
use serde_json::json;
use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

#[derive(Subcommand)]
pub(in crate::cli) enum Command {
    /// Count the reductions, and report undefined labels, unreachable reductions and places where control can run off the end
    Check {
        /// The reductions, which may be a bundled file
        #[arg(value_name = "FILE.rd")]
        file: PathBuf,
        /// Also check the templates in this file
        #[arg(long, value_name = "FILE")]
        semantics: Option<PathBuf>,
    },
    /// Translate a text by the actions' templates; if there are none, print each action with the current token
    Run(Box<Run>),
}

#[derive(Args)]
pub(in crate::cli) struct Run {
    /// The reductions, which may be a bundled file
    #[arg(value_name = "FILE.rd")]
    file: PathBuf,
    /// The text, or - for standard input
    input: PathBuf,
    /// Take the actions' templates from this file, instead of from FILE.rd
    #[arg(long, value_name = "FILE")]
    semantics: Option<PathBuf>,
    /// Write the translation here, if it has no errors, instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Also print the number of each reduction that matches, and each action
    #[arg(long)]
    trace: bool,
    /// Print each event as one line of JSON
    #[arg(long)]
    json: bool,
    /// Always print the long form of an error message, and not only the first time
    #[arg(long, conflicts_with = "brief")]
    long: bool,
    /// Always print the brief form of an error message
    #[arg(long)]
    brief: bool,
    #[command(flatten)]
    language: Language,
}

pub(in crate::cli) fn reductions(command: &Command) -> Result<Status> {
    let (file, templates) = match command {
        Command::Run(options) => return run(options),
        Command::Check { file, semantics } => (file, semantics),
    };
    let source = description(file)?;
    let OptionLines { rest, .. } = checked(&source, OptionLines::read(&source.text))?;
    let reductions = checked(&source, Reductions::read(&rest))?;
    semantics(&source, &rest, &reductions, templates.as_deref())?;
    let counts = [
        (reductions.count(), "reduction"),
        (reductions.functions().len(), "syntax function"),
        (reductions.error_count(), "error message"),
    ];
    print_lines([format!("{}: {}", source.name, counts.map(|(count, noun)| counted(count, noun)).join(", "))])?;
    Ok(Status::Done)
}

/// `text` is the source without its options.
fn semantics(source: &TextFile, text: &str, reductions: &Reductions, templates: Option<&Path>) -> Result<Semantics> {
    let own = checked(source, Semantics::read(text, reductions))?;
    let Some(path) = templates else { return Ok(own) };
    let file = TextFile::find(&HOST, FOLDER, path)?;
    Ok(checked(&file, own.with_templates(&file.text, reductions))?)
}

/// Standard output, which keeps its first failure, since a closure cannot return one.
struct Trace {
    out: BufWriter<Stdout>,
    is_json: bool,
    is_terminal: bool,
    written: io::Result<()>,
}

impl Trace {
    fn event(&mut self, kind: &str, what: serde_json::Value, token: Option<&Token<'_>>) {
        let line = match (self.is_json, token) {
            (true, _) => {
                json!({ kind: what, "token": token.map(|token| &token.value), "line": token.map(|token| token.line) })
                    .to_string()
            }
            (false, token) => {
                let value = token.map_or("<no-token>".into(), |token| printable(&token.value.replace('\n', "\\n")));
                what.as_str().map_or_else(|| format!("{kind} {what} @ {value}"), |action| format!("{action} @ {value}"))
            }
        };
        if self.written.is_ok() {
            self.written = writeln!(self.out, "{line}");
        }
    }

    fn output(&mut self, text: &str) {
        if self.written.is_ok() {
            self.written = match self.is_json {
                true => writeln!(self.out, "{}", json!({ "output": text })),
                false if self.is_terminal => self.out.write_all(printable_lines(text).as_bytes()),
                false => self.out.write_all(text.as_bytes()),
            };
        }
    }
}

fn run(options: &Run) -> Result<Status> {
    let (source, input) = (description(&options.file)?, input(&options.input)?);
    let OptionLines { options: own, rest } = checked(&source, OptionLines::read(&source.text))?;
    // Its warnings are for `check` to give.
    let reductions = Reductions::read(&rest).map_err(|faults| Error::from(source.diagnostics(&faults)))?.0;
    let semantics = semantics(&source, &rest, &reductions, options.semantics.as_deref())?;
    if options.output.is_some() && !semantics.has_templates() {
        let problem = format!("{} has no templates, so there is no translation for -o to write", source.name);
        return Err(Error::Setup(problem).into());
    }
    let shows_actions = !semantics.has_templates() || options.trace || options.json;
    let (mut conventions, mut translation) = (Conventions::default(), String::new());
    let languages = || own.iter().chain([&options.language]);
    languages().for_each(|language| language.apply(&mut conventions));
    let patterns = || languages().flat_map(|language| &language.function);
    let missing: Vec<String> = reductions
        .functions()
        .iter()
        .filter(|&name| patterns().all(|given| given.0 != *name))
        .map(|name| format!("--function {name}=PATTERN"))
        .collect();
    if !missing.is_empty() {
        return Err(
            Error::Setup(format!("{} needs its syntax functions: give {}", source.name, missing.join(" "))).into()
        );
    }

    let lexed = lex(&input.text, &conventions);
    let (status, last_line) = (lexed.status, lexed.tokens.last().map_or(1, |last| last.line));
    match status {
        lex::Status::Complete => {}
        lex::Status::NoTokens => say(&format!("{}: warning: there are no tokens (zero_length_seg)", input.name)),
        lex::Status::NoStatementDelimiter => {
            say(&format!("{}:{last_line}: warning: the last statement is not ended (no_stmt_delim)", input.name))
        }
        lex::Status::UnbalancedQuotes => {
            say(&format!("{}:{last_line}: a string is not closed (unbalanced_quotes)", input.name))
        }
    }
    let trace = RefCell::new(Trace {
        out: BufWriter::with_capacity(1 << 16, Stdout),
        is_json: options.json,
        is_terminal: io::stdout().is_terminal(),
        written: Ok(()),
    });
    let wording = if options.long {
        Wording::Long
    } else if options.brief {
        Wording::Brief
    } else {
        Wording::LongOnce
    };
    let translator = Translator::new(&reductions)
        .wording(wording)
        .semantics(&semantics, |text| match options.output {
            Some(_) => translation += text,
            None => trace.borrow_mut().output(text),
        })
        .other_actions(|call, context| {
            if shows_actions {
                trace.borrow_mut().event("action", json!(call.text), context.token());
            }
            if trace.borrow().written.is_err() {
                context.stop();
            }
        })
        .on_match(|number, token| {
            if options.trace {
                trace.borrow_mut().event("reduction", json!(number), token);
            }
        })
        .on_message(|message| {
            let _ = trace.borrow_mut().out.flush(); // So that a terminal shows both in order.
            to_stderr(&printable_lines(&message.to_string()));
        });
    let ended = patterns()
        .fold(translator, |translator, (name, pattern)| {
            translator.function(name, |token| pattern.is_match(&token.value))
        })
        .run(lexed);
    let Trace { mut out, written, .. } = trace.into_inner();
    written?;
    unless_closed(out.flush())?;
    match ended {
        Ok(0 | 1) if status != lex::Status::UnbalancedQuotes => {
            if options.output.is_some() {
                write_output(options.output.as_deref(), Kind::Translation, &translation)?;
            }
            Ok(Status::Done)
        }
        Ok(_) | Err(Stop::Stopped) => Ok(Status::BadInput),
        Err(stop) => Err(Error::file(&options.file, stop).into()),
    }
}
