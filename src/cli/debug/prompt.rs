//! The debugger's prompt, or commands from a pipe.

use super::{Desk, PATIENCE};
use crate::cli::lines::Lines;
use crate::cli::run::Printer;
use crate::cli::terminal::Guard;
use crate::cli::{Status, say};
use crate::debugger::{COMMANDS, Debugger, Pause, Response};
use anyhow::Result;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, CompletionType, Config, Context, Editor};
use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};

const PROMPT: &str = "(emu) ";
const GREETING: &str = "`help` lists the commands; Ctrl-E stops the program while it runs";

pub(super) fn converse(desk: &mut Desk<'_, '_>) -> Result<Status> {
    let (is_terminal, mut out) = (io::stdin().is_terminal(), io::stdout());
    let _guard = is_terminal.then(Guard::new);
    let typist = Typist::start(is_terminal.then(|| Vocabulary::of(&desk.debugger)));
    let mut printer =
        Printer::new(is_terminal && out.is_terminal(), desk.options.until.as_ref().map(|until| until.0.clone()));
    let (mut status, mut last_motion) = (Status::Done, String::new());
    if is_terminal {
        say(GREETING);
        writeln!(out, "{}", desk.debugger.report(Pause::Arrived).join("\n"))?;
    }
    for number in 1.. {
        let Some(line) = typist.line(desk)? else { break };
        // A bare return steps again.
        let line = if is_terminal && line.trim().is_empty() { last_motion.clone() } else { line };
        let response = desk.debugger.execute(&line);
        last_motion = if matches!(response, Ok(Response::Run(_) | Response::Moved(_))) { line } else { String::new() };
        let lines = match response {
            Ok(Response::Quit) => break,
            Ok(Response::Lines(lines)) => lines,
            Ok(Response::Moved(pause)) => desk.debugger.report(pause),
            Ok(Response::Run(goal)) => {
                let pause = desk.run(goal, &mut printer)?;
                desk.debugger.report(pause)
            }
            Err(problem) if is_terminal => {
                say(&problem);
                continue;
            }
            Err(problem) => {
                say(&format!("standard input:{number}: {problem}"));
                status = Status::BadInput;
                continue;
            }
        };
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    }
    Ok(status)
}

/// Reads commands in a thread of its own, so that a signal can end the wait for one.
struct Typist {
    requests: Sender<()>,
    lines: Receiver<Result<Option<String>>>,
}

impl Typist {
    /// With a vocabulary there is a prompt.
    fn start(vocabulary: Option<Vocabulary>) -> Typist {
        let ((requests, requested), (replies, lines)) = (channel(), channel());
        std::thread::spawn(move || {
            let (mut editor, mut piped) = (vocabulary.map(editor), Lines::new(io::stdin()));
            for () in requested {
                let _ = replies.send(match &mut editor {
                    Some(Ok(editor)) => prompt(editor),
                    Some(Err(error)) => Err(anyhow::anyhow!("the terminal: {error}")),
                    None => piped.next(),
                });
            }
        });
        Typist { requests, lines }
    }

    fn line(&self, desk: &Desk<'_, '_>) -> Result<Option<String>> {
        if !desk.is_signalled() {
            self.requests.send(())?;
        }
        while !desk.is_signalled() {
            match self.lines.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) => {}
                line => return line?,
            }
        }
        Ok(None)
    }
}

fn editor(vocabulary: Vocabulary) -> rustyline::Result<Editor<Vocabulary, DefaultHistory>> {
    let config = Config::builder().completion_type(CompletionType::List).behavior(Behavior::PreferTerm);
    let mut editor = Editor::with_config(config.auto_add_history(true).bracketed_paste(false).build())?;
    editor.set_helper(Some(vocabulary));
    Ok(editor)
}

fn prompt(editor: &mut Editor<Vocabulary, DefaultHistory>) -> Result<Option<String>> {
    loop {
        match editor.readline(PROMPT) {
            Err(ReadlineError::Interrupted) => say("`quit` or Ctrl-D leaves"),
            Err(ReadlineError::Eof) => return Ok(None),
            line => return Ok(Some(line?)),
        }
    }
}

/// The words that can follow a command.
struct Vocabulary {
    names: BTreeSet<String>,
    files: BTreeSet<String>,
}

impl Vocabulary {
    fn of(debugger: &Debugger<'_>) -> Vocabulary {
        let symbols = &debugger.atlas.program.symbols;
        let registers = debugger.machine().registers().iter().map(|known| known.0.into());
        let files = symbols.texts.iter().map(|text| format!("{}:", text.file));
        let names = symbols.names.iter().map(|symbol| symbol.name.clone());
        Vocabulary { names: names.chain(registers).collect(), files: files.collect() }
    }
}

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor].rfind([' ', '+', '@', '=', '<', '>', ',']).map_or(0, |before| before + 1);
        let begun = line[start..cursor].to_lowercase();
        let begun_by = |words: &BTreeSet<String>| {
            Vec::from_iter(words.iter().filter(|word| word.to_lowercase().starts_with(&begun)).cloned())
        };
        let words = match line[..start].trim() {
            "" | "help" | "h" => begun_by(&COMMANDS.iter().map(|command| format!("{} ", command.name)).collect()),
            // PARSE would otherwise never be the only choice, beside parse.mac.
            _ => Some(begun_by(&self.names)).filter(|names| !names.is_empty()).unwrap_or_else(|| begun_by(&self.files)),
        };
        Ok((start, words))
    }
}

impl rustyline::hint::Hinter for Vocabulary {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Vocabulary {}
impl rustyline::validate::Validator for Vocabulary {}
impl rustyline::Helper for Vocabulary {}
