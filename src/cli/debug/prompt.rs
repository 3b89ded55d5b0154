//! The debugger's prompt, or commands from a pipe.

use super::DebugSession;
use super::commands::CommandReader;
use super::completions::Completions;
use crate::cli::prompt::{Prompt, Typed};
use crate::cli::run::GuestOutput;
use crate::cli::streams::Stdout;
use crate::cli::terminal::Guard;
use crate::cli::{Status, say, show, signals};
use anyhow::Result;
use emu_engine::debugger::{Pause, Response, sequel};
use emu_engine::text::printable_lines;
use std::io::{self, IsTerminal, Write};

const PROMPT: &str = "(emu) ";
const GREETING: &str = "`help` lists the commands (`help gdb` if you know gdb); Ctrl-E stops a run";

pub(super) fn obey_commands(session: &mut DebugSession<'_, '_>) -> Result<Status> {
    let is_terminal = io::stdin().is_terminal();
    let _guard = is_terminal.then(Guard::new);
    let completions = is_terminal.then(|| Completions::of(&session.debugger));
    let prompt = completions.map(|words| Prompt::new(PROMPT, Some(Box::new(move |line, at| words.complete(line, at)))));
    let commands = CommandReader::start(prompt.transpose()?);
    let until = session.options.until.as_ref().map(|until| until.0.clone());
    let mut output = GuestOutput::new(is_terminal && io::stdout().is_terminal(), until);
    let (mut status, mut repeated) = (Status::Done, String::new());
    session.debugger.stop_when(signals::should_stop_command);
    if is_terminal {
        signals::catch_interrupts();
        say(GREETING);
        print(show::debugger::stop(Pause::Arrived, &mut session.debugger))?;
    }
    for number in 1.. {
        let line = match commands.next()? {
            // A bare return steps again, or goes on with a list.
            Typed::Line(line) if is_terminal && line.trim().is_empty() => repeated.clone(),
            Typed::Line(line) => line,
            Typed::Interrupt => {
                say("`quit` or Ctrl-D leaves");
                continue;
            }
            Typed::End => break,
        };
        signals::begin_command();
        let response = session.debugger.execute(&line);
        repeated = match response {
            Ok(Response::Run(_) | Response::Moved(_)) => line,
            Ok(_) => sequel(&line).unwrap_or_default().into(),
            Err(_) => String::new(),
        };
        let answer = match response {
            Ok(Response::Quit) => break,
            Ok(Response::Answer(answer)) => Ok(show::debugger::answer(answer, &session.debugger)),
            Ok(Response::Save(request)) => session.save(&request),
            Ok(Response::Moved(pause)) => {
                session.media.update(session.debugger.machine())?;
                Ok(show::debugger::stop(pause, &mut session.debugger))
            }
            Ok(Response::Run(goal)) => {
                let pause = session.run(goal, &mut output)?;
                signals::begin_command();
                Ok(show::debugger::stop(pause, &mut session.debugger))
            }
            Err(problem) => Err(problem),
        };
        match answer {
            Ok(lines) => print(lines)?,
            Err(problem) if is_terminal => say(&problem),
            Err(problem) => {
                say(&format!("standard input:{number}: {problem}"));
                status = Status::BadInput;
            }
        }
    }
    Ok(status)
}

/// A long answer can be stopped too, after its first screenful.
fn print(lines: Vec<String>) -> io::Result<()> {
    const SCREENFUL: usize = 24;
    for piece in lines.chunks(SCREENFUL) {
        Stdout.write_all((printable_lines(&piece.join("\n")) + "\n").as_bytes())?;
        if signals::should_stop_command() {
            break;
        }
    }
    Ok(())
}
