//! The debugger's commands.

use super::expression::Condition;
use super::memory::Form;
use super::{Cause, Debugger, Goal, Pause, Trigger};
use crate::trouble::{printable, registers};

/// What a command comes to.
pub(crate) enum Response {
    Lines(Vec<String>),
    /// Whoever has the keyboard is to pursue this.
    Run(Goal),
    Moved(Pause),
    Quit,
}

/// What was typed after a command's name.
#[derive(Clone, Copy)]
struct Arguments<'a> {
    text: &'a str,
    form: Form,
}

type Action = fn(&mut Debugger<'_>, Arguments<'_>) -> Result<Response, String>;

pub(crate) struct Command {
    pub(crate) name: &'static str,
    /// The first is the one that `help` gives.
    aliases: &'static [&'static str],
    usage: &'static str,
    summary: &'static str,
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

pub(crate) const COMMANDS: &[Command] = &[
    command("step", &["s"], "[N]", "runs one instruction, or N", |debugger, arguments| {
        Ok(Response::Run(Goal::Count(debugger.count().saturating_add(debugger.times(arguments, 1)?))))
    }),
    command("next", &["n"], "[N]", "the same, counting a whole call as one", |debugger, arguments| {
        Ok(Response::Run(Goal::Depth {
            times: debugger.times(arguments, 1)?,
            depth: debugger.looking().insight.calls.depth,
        }))
    }),
    command("finish", &["f"], "", "runs until this routine returns", |debugger, _| {
        Ok(Response::Run(Goal::Depth { depth: debugger.looking().insight.calls.depth - 1, times: 1 }))
    }),
    command("transition", &["t"], "[N]", "runs until PARSE comes to its next transition", |debugger, arguments| {
        debugger.atlas.program.require("PARSE").map_err(|error| error.to_string())?;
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
    command("break", &["b"], "[WHERE [if TEST]]", "stops there; alone, lists the stops", |debugger, arguments| {
        debugger.add_trigger(arguments.text, false).map(Response::Lines)
    }),
    command("watch", &["w"], "PLACE [if TEST]", "stops when it changes", |debugger, arguments| {
        debugger.add_trigger(arguments.text, true).map(Response::Lines)
    }),
    command("delete", &[], "[N]", "removes that breakpoint or watch, or all", |debugger, arguments| {
        debugger.delete(arguments.text)
    }),
    command("registers", &["r", "regs"], "", "shows the registers", |debugger, _| {
        Ok(Response::Lines(vec![registers(debugger.machine())]))
    }),
    command(
        "examine",
        &["x", "e", "print", "p"],
        "PLACE [N]",
        "shows it in octal; x/d in decimal, x/t as text",
        |debugger, arguments| debugger.examine(arguments.text, arguments.form).map(Response::Lines),
    ),
    command(
        "deposit",
        &["d", "set"],
        "PLACE VALUE...",
        "changes it; a VALUE may be \"text\"",
        |debugger, arguments| debugger.deposit(arguments.text).map(|()| Response::Lines(Vec::new())),
    ),
    command(
        "list",
        &["l", "disassemble", "disasm"],
        "[WHERE [N]]",
        "disassembles beside the source",
        |debugger, arguments| {
            let mut reader = debugger.reader(arguments.text);
            let from = (!reader.is_done()).then(|| reader.address()).transpose()?;
            Ok(Response::Lines(debugger.list(from, reader.count(10)?)))
        },
    ),
    command("history", &[], "[N]", "shows the last instructions, and what they changed", |debugger, arguments| {
        let count = debugger.times(arguments, 10)?;
        Ok(Response::Lines(debugger.looking().history(count)))
    }),
    command("where", &["bt", "backtrace"], "", "shows the calls that are open", |debugger, _| {
        Ok(Response::Lines(debugger.looking().backtrace()))
    }),
    command("profile", &[], "", "shows emulated time by routine", |debugger, _| {
        Ok(Response::Lines(debugger.profile()))
    }),
    command("table", &[], "", "shows the table, and the current transition", |debugger, _| {
        debugger.looking().table_rows().map(Response::Lines)
    }),
    command("trace", &[], "", "shows the trace of this parse so far", |debugger, _| {
        debugger.looking().trace().map(Response::Lines)
    }),
    command("type", &[], "TEXT", "queues a line of keys; \"TEXT\" gets no return", |debugger, arguments| {
        let as_line = || crate::keys::line(arguments.text);
        debugger.type_keys(&debugger.reader(arguments.text).quoted()?.unwrap_or_else(as_line));
        Ok(Response::Lines(Vec::new()))
    }),
    command("teletype", &[], "", "shows what has been printed", |debugger, _| Ok(Response::Lines(debugger.teletype()))),
    command("help", &["h", "?"], "[COMMAND]", "shows this", |_, arguments| help(arguments.text).map(Response::Lines)),
    command("quit", &["q", "exit"], "", "leaves", |_, _| Ok(Response::Quit)),
];

const OPERANDS: &str = "
VALUE  a sum of octal numbers, decimal ones (12.), characters ('A), symbols and registers
WHERE  a VALUE, or file:line
PLACE  a register; or memory at a VALUE, as in NUM. or @R1 or byte @R1+1
TEST   a PLACE, then == != < <= > or >=, then a VALUE; && joins them
N      a decimal count";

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

fn help(topic: &str) -> Result<Vec<String>, String> {
    let commands = if topic.is_empty() { COMMANDS } else { std::slice::from_ref(find(topic)?) };
    let row = |Command { name, aliases, usage, summary, .. }: &Command| {
        let short = aliases.first().filter(|alias| alias.len() <= 2).unwrap_or(&"");
        format!("{short:<2} {:<24} {summary}", format!("{name} {usage}"))
    };
    let is_used = |line: &&str| topic.is_empty() || commands[0].usage.len() > "[N]".len() && !line.is_empty();
    Ok(commands.iter().map(row).chain(OPERANDS.lines().filter(is_used).map(String::from)).collect())
}

impl Debugger<'_> {
    /// An empty line or a comment does nothing.
    pub(crate) fn execute(&mut self, line: &str) -> Result<Response, String> {
        let line = line.trim();
        if line.is_empty() || line.starts_with(['#', ';']) {
            return Ok(Response::Lines(Vec::new()));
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

    fn looking(&mut self) -> &Self {
        self.look_back();
        self
    }

    fn times(&self, arguments: Arguments<'_>, usual: u64) -> Result<u64, String> {
        Some(self.reader(arguments.text).count(usual)?)
            .filter(|&count| count > 0)
            .ok_or("the count must be at least 1".into())
    }

    fn add_trigger(&mut self, text: &str, is_watch: bool) -> Result<Vec<String>, String> {
        if text.is_empty() {
            let lines: Vec<_> = self.triggers().map(|(_, trigger)| trigger.description.clone()).collect();
            return Ok(if lines.is_empty() { vec!["there are no breakpoints or watches".into()] } else { lines });
        }
        let (mut reader, number) = (self.reader(text), self.triggers.len() + 1);
        let (cause, description) = if is_watch {
            let place = reader.place()?.fixed(self.machine());
            place.contents(self.machine()).ok_or("the machine has no memory there")?;
            (Cause::Changing(place), format!("watch {number} on {}", printable(text)))
        } else {
            let address = reader.address()?;
            if !address.0.is_multiple_of(self.atlas.architecture().facts().dialect.word_size()) {
                return Err(format!("no instruction can begin at {address}, which is odd"));
            }
            let test = if reader.is_done() { String::new() } else { format!(" {}", printable(reader.rest.trim())) };
            (Cause::Reaching(address), format!("breakpoint {number} at {}{test}", self.atlas.program.place(address)))
        };
        let condition = if reader.takes_word("if") { reader.condition()? } else { Condition::default() };
        reader.finish()?;
        self.triggers.push(Some(Trigger { description: description.clone(), cause, condition }));
        Ok(vec![description])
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
        Ok(Response::Lines(Vec::new()))
    }
}
