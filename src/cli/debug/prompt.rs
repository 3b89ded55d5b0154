//! The debugger's prompt, or commands from a pipe.

use super::{DebugSession, SIGNAL_POLL};
use crate::cli::lines::Lines;
use crate::cli::run::GuestOutput;
use crate::cli::terminal::Guard;
use crate::cli::{Status, say, show};
use anyhow::Result;
use emu_engine::debugger::{COMMANDS, Debugger, Pause, Response};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, CompletionType, Config, Context, Editor};
use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};

const PROMPT: &str = "(emu) ";
const GREETING: &str = "`help` lists the commands; Ctrl-E stops the program while it runs";

pub(super) fn obey_commands(session: &mut DebugSession<'_, '_>) -> Result<Status> {
    let (is_terminal, mut out) = (io::stdin().is_terminal(), io::stdout());
    let _guard = is_terminal.then(Guard::new);
    let commands = CommandReader::start(is_terminal.then(|| Completions::of(&session.debugger)));
    let mut output =
        GuestOutput::new(is_terminal && out.is_terminal(), session.options.until.as_ref().map(|until| until.0.clone()));
    let (mut status, mut last_motion) = (Status::Done, String::new());
    if is_terminal {
        say(GREETING);
        writeln!(out, "{}", show::debugger::stop(Pause::Arrived, &mut session.debugger).join("\n"))?;
    }
    for number in 1.. {
        let Some(line) = commands.line(session)? else { break };
        // A bare return steps again.
        let line = if is_terminal && line.trim().is_empty() { last_motion.clone() } else { line };
        let response = session.debugger.execute(&line);
        last_motion = if matches!(response, Ok(Response::Run(_) | Response::Moved(_))) { line } else { String::new() };
        let lines = match response {
            Ok(Response::Quit) => break,
            Ok(Response::Answer(answer)) => show::debugger::answer(answer, &session.debugger),
            Ok(Response::Moved(pause)) => show::debugger::stop(pause, &mut session.debugger),
            Ok(Response::Run(goal)) => {
                let pause = session.run(goal, &mut output)?;
                show::debugger::stop(pause, &mut session.debugger)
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
struct CommandReader {
    requests: Sender<()>,
    lines: Receiver<Result<Option<String>>>,
}

impl CommandReader {
    /// With completions there is a prompt.
    fn start(completions: Option<Completions>) -> CommandReader {
        let ((requests, requested), (replies, lines)) = (channel(), channel());
        std::thread::spawn(move || {
            let (mut editor, mut piped) = (completions.map(editor), Lines::new(io::stdin()));
            for () in requested {
                let _ = replies.send(match &mut editor {
                    Some(Ok(editor)) => prompt(editor),
                    Some(Err(error)) => Err(anyhow::anyhow!("the terminal: {error}")),
                    None => piped.next(),
                });
            }
        });
        CommandReader { requests, lines }
    }

    fn line(&self, session: &DebugSession<'_, '_>) -> Result<Option<String>> {
        if !session.is_signalled() {
            self.requests.send(())?;
        }
        while !session.is_signalled() {
            match self.lines.recv_timeout(SIGNAL_POLL) {
                Err(RecvTimeoutError::Timeout) => {}
                line => return line?,
            }
        }
        Ok(None)
    }
}

fn editor(completions: Completions) -> rustyline::Result<Editor<Completions, DefaultHistory>> {
    let config = Config::builder().completion_type(CompletionType::List).behavior(Behavior::PreferTerm);
    let mut editor = Editor::with_config(config.auto_add_history(true).bracketed_paste(false).build())?;
    editor.set_helper(Some(completions));
    Ok(editor)
}

fn prompt(editor: &mut Editor<Completions, DefaultHistory>) -> Result<Option<String>> {
    loop {
        match editor.readline(PROMPT) {
            Err(ReadlineError::Interrupted) => say("`quit` or Ctrl-D leaves"),
            Err(ReadlineError::Eof) => return Ok(None),
            line => return Ok(Some(line?)),
        }
    }
}

/// The words that can follow a command.
struct Completions {
    names: BTreeSet<String>,
    files: BTreeSet<String>,
}

impl Completions {
    fn of(debugger: &Debugger<'_>) -> Completions {
        let symbols = &debugger.map.program.symbols;
        let registers = debugger.machine().registers().iter().map(|known| known.0.into());
        let files = symbols.texts.iter().map(|text| format!("{}:", text.file));
        let names = symbols.names.iter().map(|symbol| symbol.name.clone());
        Completions { names: names.chain(registers).collect(), files: files.collect() }
    }
}

impl Completer for Completions {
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

impl rustyline::hint::Hinter for Completions {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completions {}
impl rustyline::validate::Validator for Completions {}
impl rustyline::Helper for Completions {}
