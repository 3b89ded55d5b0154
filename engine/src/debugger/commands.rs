//! The debugger's commands.

use super::expression::Condition;
use super::memory::Form;
use super::{Answer, Cause, Debugger, Goal, Pause, Trigger};
use crate::harness::Registers;
use crate::text::printable;
use std::path::PathBuf;

/// What a command comes to.
pub enum Response {
    /// Something to show.
    Answer(Answer),
    /// The front end is to call [`Debugger::run_towards`] until that gives a pause.
    Run(Goal),
    /// It has gone back, or has been stopped on the way.
    Moved(Pause),
    /// The front end is to write disks to their files.
    Save(SaveRequest),
    /// The user wants to leave.
    Quit,
}

/// Which disks to save, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaveRequest {
    /// The number of one drive, or nothing for all of them.
    pub drive: Option<usize>,
    /// A file for that drive's disk, instead of the one that it came from.
    pub file: Option<PathBuf>,
}

/// What was typed after a command's name.
#[derive(Clone, Copy)]
struct Arguments<'a> {
    text: &'a str,
    form: Form,
}

type Action = fn(&mut Debugger<'_>, Arguments<'_>) -> Result<Response, String>;

/// One of the debugger's commands.
#[derive(Debug)]
pub struct Command {
    /// Its full name.
    pub name: &'static str,
    /// Its other names, with any short one first.
    pub aliases: &'static [&'static str],
    /// What may follow it.
    pub usage: &'static str,
    /// What it does.
    pub summary: &'static str,
    action: Action,
}

const fn command(
    name: &'static str,
    aliases: &'static [&'static str],
    usage: &'static str,
    summary: &'static str,
    action: Action,
) -> Command {
    Command { name, aliases, usage, summary, action }
}

/// All of them.
pub const COMMANDS: &[Command] = &[
    command("step", &["s"], "[N]", "runs one instruction, or N", |debugger, arguments| {
        Ok(Response::Run(Goal::Count(debugger.count().saturating_add(debugger.times(arguments, 1)?))))
    }),
    command("next", &["n"], "[N]", "like step, but runs a whole call as one step", |debugger, arguments| {
        Ok(Response::Run(Goal::Depth {
            times: debugger.times(arguments, 1)?,
            depth: debugger.up_to_date().observations.calls.depth,
        }))
    }),
    command("finish", &["f"], "", "runs until this routine returns", |debugger, _| {
        Ok(Response::Run(Goal::Depth { depth: debugger.up_to_date().observations.calls.depth - 1, times: 1 }))
    }),
    command("transition", &["t"], "[N]", "runs until PARSE comes to its next transition", |debugger, arguments| {
        debugger.map.program.require("PARSE").map_err(|error| error.to_string())?;
        Ok(Response::Run(Goal::Transitions(debugger.times(arguments, 1)?)))
    }),
    command("continue", &["c", "run", "go"], "", "runs until something stops it", |_, _| Ok(Response::Run(Goal::None))),
    command("back", &["reverse-step"], "[N]", "takes back one instruction, or N", |debugger, arguments| {
        Ok(Response::Moved(debugger.back(debugger.times(arguments, 1)?)))
    }),
    command("reverse-transition", &["rt"], "[N]", "goes back to the last transition", |debugger, arguments| {
        let pause = debugger.back_by_transitions(debugger.times(arguments, 1)?);
        pause.map(Response::Moved).ok_or("PARSE has not come to a transition lately".into())
    }),
    command("reverse-continue", &["rc", "reverse"], "", "goes back to the last breakpoint or watch", |debugger, _| {
        Ok(Response::Moved(debugger.reverse()))
    }),
    command("break", &["b"], "[WHERE [if TEST]]", "sets a breakpoint; alone, lists them", |debugger, arguments| {
        debugger.add_trigger(arguments.text, false).map(Response::Answer)
    }),
    command("watch", &["w"], "PLACE [if TEST]", "stops when PLACE changes", |debugger, arguments| {
        debugger.add_trigger(arguments.text, true).map(Response::Answer)
    }),
    command("delete", &[], "[N]", "removes that breakpoint or watch, or all", |debugger, arguments| {
        debugger.delete(arguments.text)
    }),
    command("registers", &["r", "regs"], "", "shows the registers", |debugger, _| {
        Ok(Response::Answer(Answer::Registers(Registers::of(debugger.machine()))))
    }),
    command(
        "examine",
        &["x", "e", "print", "p"],
        "PLACE [N]",
        "shows PLACE in octal; x/d in decimal, x/t as text",
        |debugger, arguments| debugger.examine(arguments.text, arguments.form).map(Response::Answer),
    ),
    command(
        "deposit",
        &["d", "set"],
        "PLACE VALUE...",
        "changes PLACE; a VALUE may be \"text\"",
        |debugger, arguments| debugger.deposit(arguments.text).map(|()| Response::Answer(Answer::Nothing)),
    ),
    command(
        "list",
        &["l", "disassemble", "disasm"],
        "[WHERE [N]]",
        "disassembles beside the source",
        |debugger, arguments| {
            let mut reader = debugger.reader(arguments.text);
            let from = (!reader.is_done()).then(|| reader.address()).transpose()?;
            Ok(Response::Answer(debugger.list(from, reader.count(10)?)))
        },
    ),
    command("history", &[], "[N]", "shows the last instructions, and what they changed", |debugger, arguments| {
        let count = debugger.times(arguments, 10)?;
        Ok(Response::Answer(debugger.up_to_date().history(count)))
    }),
    command("where", &["bt", "backtrace"], "", "shows the calls that are open", |debugger, _| {
        Ok(Response::Answer(debugger.up_to_date().backtrace()))
    }),
    command("profile", &[], "", "shows emulated time by routine", |debugger, _| {
        Ok(debugger
            .profile()
            .map_or(Response::Moved(Pause::Interrupted), |times| Response::Answer(Answer::Profile(times))))
    }),
    command("table", &[], "", "shows the table, and the current transition", |debugger, _| {
        debugger.up_to_date().table_answer().map(Response::Answer)
    }),
    command("trace", &[], "", "shows the trace of this parse so far", |debugger, _| {
        debugger.up_to_date().trace().map(|trace| Response::Answer(Answer::Trace(trace.clone())))
    }),
    command("type", &[], "TEXT", "types a line; in double quotes, with no return", |debugger, arguments| {
        let as_line = || crate::text::keys::line(arguments.text);
        debugger.type_keys(&debugger.reader(arguments.text).quoted()?.unwrap_or_else(as_line));
        Ok(Response::Answer(Answer::Nothing))
    }),
    command("teletype", &[], "", "shows what has been printed", |debugger, _| {
        Ok(Response::Answer(Answer::Teletype(debugger.teletype())))
    }),
    command("save", &[], "[DRIVE] [FILE]", "writes the disks to their files, or one to FILE", |debugger, arguments| {
        debugger.save_request(arguments.text).map(Response::Save)
    }),
    command("help", &["h", "?"], "[COMMAND]", "lists the commands", |_, arguments| {
        help(arguments.text).map(Response::Answer)
    }),
    command("quit", &["q", "exit"], "", "leaves the debugger", |_, _| Ok(Response::Quit)),
];

/// What the words in capitals stand for, in the commands' usage.
pub const OPERANDS: [(&str, &str); 5] = [
    ("VALUE", "a sum of octal numbers, decimal ones (12.), characters ('A), symbols and registers"),
    ("WHERE", "a VALUE, or file:line"),
    ("PLACE", "a register; or memory at a VALUE, as in NUM. or @R1 or byte @R1+1"),
    ("TEST", "a PLACE, then == != < <= > or >=, then a VALUE; && joins them"),
    ("N", "a decimal count"),
];

fn find(name: &str) -> Result<&'static Command, String> {
    let name = name.to_ascii_lowercase();
    let exact = COMMANDS.iter().find(|command| command.name == name || command.aliases.contains(&name.as_str()));
    let begun: Vec<_> = COMMANDS.iter().filter(|command| command.name.starts_with(&name)).collect();
    match (exact, &begun[..]) {
        (Some(command), _) | (None, &[command]) => Ok(command),
        (None, []) => Err(format!("no command `{name}`; `help` lists them")),
        (None, _) => Err(format!(
            "`{name}` could be {}",
            begun.iter().map(|command| command.name).collect::<Vec<_>>().join(" or ")
        )),
    }
}

fn help(topic: &str) -> Result<Answer, String> {
    Ok(Answer::Help(if topic.is_empty() { COMMANDS } else { std::slice::from_ref(find(topic)?) }))
}

impl Debugger<'_> {
    /// Carries out one command, or says what is wrong with it. An empty line or a comment does nothing.
    pub fn execute(&mut self, line: &str) -> Result<Response, String> {
        let line = line.trim();
        if line.is_empty() || line.starts_with(['#', ';']) {
            return Ok(Response::Answer(Answer::Nothing));
        }
        let (first, text) =
            line.split_once(char::is_whitespace).map_or((line, ""), |(first, text)| (first, text.trim_start()));
        if first.eq_ignore_ascii_case("reverse") && !text.is_empty() {
            return self.execute(&format!("reverse-{text}"));
        }
        let (name, form) = first.split_once('/').unwrap_or((first, "o"));
        let form = Form::named(form).ok_or("after `/` comes o, d or t");
        let outcome = find(name).and_then(|command| match command.usage {
            "" if !text.is_empty() => Err(format!("`{}` takes no argument", command.name)),
            _ => (command.action)(self, Arguments { text, form: form? }),
        });
        outcome.map_err(|problem| printable(&problem))
    }

    fn up_to_date(&mut self) -> &Self {
        self.look_back();
        self
    }

    fn times(&self, arguments: Arguments<'_>, usual: u64) -> Result<u64, String> {
        Some(self.reader(arguments.text).count(usual)?)
            .filter(|&count| count > 0)
            .ok_or("the count must be at least 1".into())
    }

    fn add_trigger(&mut self, text: &str, is_watch: bool) -> Result<Answer, String> {
        if text.is_empty() {
            return Ok(Answer::Triggers(self.triggers().map(|(_, trigger)| trigger.description.clone()).collect()));
        }
        let (mut reader, number) = (self.reader(text), self.triggers.len() + 1);
        let (cause, description) = if is_watch {
            let place = reader.place()?.fixed(self.machine())?;
            place.contents(self.machine()).ok_or("the machine has no memory there")?;
            (Cause::Changing(place), format!("watch {number} on {}", printable(text)))
        } else {
            let address = reader.address()?;
            if !address.0.is_multiple_of(self.map.architecture().facts().dialect.word_size()) {
                return Err(format!("no instruction can begin at {address}, which is odd"));
            }
            let test = if reader.is_done() { String::new() } else { format!(" {}", printable(reader.rest.trim())) };
            (Cause::Reaching(address), format!("breakpoint {number} at {}{test}", self.map.program.place(address)))
        };
        let condition = if reader.takes_word("if") { reader.condition()? } else { Condition::default() };
        reader.finish()?;
        self.triggers.push(Some(Trigger { description: description.clone(), cause, condition }));
        Ok(Answer::Triggers(vec![description]))
    }

    fn save_request(&self, text: &str) -> Result<SaveRequest, String> {
        let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let (drive, name) = first.parse::<usize>().map_or((None, text), |drive| (Some(drive), rest.trim_start()));
        let file = Some(name.trim_matches('"')).filter(|name| !name.is_empty()).map(PathBuf::from);
        match (self.machine().disks().len(), drive) {
            (0, _) => Err("the machine has no disks".into()),
            (drives, Some(drive)) if drive >= drives => Err(format!("there is no disk in drive {drive}")),
            (2.., None) if file.is_some() => {
                Err("there are several disks, so give the drive's number before the file".into())
            }
            _ => Ok(SaveRequest { drive: drive.or(file.as_ref().map(|_| 0)), file }),
        }
    }

    fn delete(&mut self, text: &str) -> Result<Response, String> {
        if text.is_empty() {
            self.triggers.fill_with(|| None);
        } else {
            let index = text.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            index
                .and_then(|index| self.triggers.get_mut(index)?.take())
                .ok_or(format!("there is no breakpoint or watch {text}"))?;
        }
        Ok(Response::Answer(Answer::Nothing))
    }
}
