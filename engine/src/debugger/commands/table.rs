//! The commands, in the order in which `help` lists them.

use super::Response::{Answer as Show, Moved, Run};
use super::help::help;
use super::{Action, Command, Response};
use crate::debugger::triggers::{Lifetime, State};
use crate::debugger::{Answer, Goal, Pause};
use crate::harness::Registers;

type Names = &'static [&'static str];

const fn basic(
    name: &'static str,
    aliases: Names,
    usage: &'static str,
    summary: &'static str,
    action: Action,
) -> Command {
    Command { name, aliases, usage, summary, is_basic: true, action }
}

const fn other(
    name: &'static str,
    aliases: Names,
    usage: &'static str,
    summary: &'static str,
    action: Action,
) -> Command {
    Command { is_basic: false, ..basic(name, aliases, usage, summary, action) }
}

/// All of them.
pub const COMMANDS: &[Command] = &[
    basic("step", &["s", "si", "stepi"], "[N]", "runs one instruction, or N", |debugger, arguments| {
        Ok(Run(Goal::Count(debugger.count().saturating_add(debugger.times(arguments, 1)?))))
    }),
    basic(
        "next",
        &["n", "ni", "nexti"],
        "[N]",
        "like step, but runs a whole call as one step",
        |debugger, arguments| Ok(Run(Goal::Depth { times: debugger.times(arguments, 1)?, depth: debugger.depth() })),
    ),
    other("over", &["o", "wait"], "", "like next, but also runs past a wait for a device", |debugger, _| {
        Ok(Run(debugger.past_wait()))
    }),
    basic("finish", &["f"], "", "runs until this routine returns", |debugger, _| {
        Ok(Run(Goal::Depth { depth: debugger.depth() - 1, times: 1 }))
    }),
    other("until", &["u"], "[WHERE]", "runs out of a loop, or to WHERE in this routine", |debugger, arguments| {
        let depth = debugger.depth();
        Ok(Run(match arguments.text {
            "" => Goal::Beyond { address: debugger.machine().pc(), depth },
            text => Goal::Reach { address: debugger.destination(text)?, depth, deepest: depth },
        }))
    }),
    other("advance", &[], "WHERE", "runs to WHERE, or until this routine returns", |debugger, arguments| {
        Ok(Run(Goal::Reach {
            address: debugger.destination(arguments.text)?,
            depth: debugger.depth(),
            deepest: i64::MAX,
        }))
    }),
    basic("transition", &["t"], "[N]", "runs to the parser's next transition or step", |debugger, arguments| {
        debugger.map.program.require("PARSE").map_err(|error| error.to_string())?;
        Ok(Run(Goal::Transitions(debugger.times(arguments, 1)?)))
    }),
    basic("continue", &["c", "run", "go"], "", "runs until something stops it", |_, _| Ok(Run(Goal::None))),
    other("jump", &["j"], "WHERE", "continues from WHERE", |debugger, arguments| {
        debugger.jump(arguments.text).map(Run)
    }),
    basic(
        "back",
        &["rs", "rsi", "reverse-step", "reverse-stepi"],
        "[N]",
        "takes back one instruction, or N",
        |debugger, arguments| Ok(Moved(debugger.back(debugger.times(arguments, 1)?))),
    ),
    basic("reverse-transition", &["rt"], "[N]", "goes back to the last transition", |debugger, arguments| {
        let pause = debugger.back_by_transitions(debugger.times(arguments, 1)?);
        pause.map(Moved).ok_or("PARSE has not come to a transition lately".into())
    }),
    basic("reverse-continue", &["rc", "reverse"], "", "goes back to the last breakpoint or watch", |debugger, _| {
        Ok(Moved(debugger.reverse()))
    }),
    other("restart", &["starti"], "", "begins again, with the same breakpoints", |debugger, _| {
        Ok(Moved(debugger.restart()))
    }),
    other("start", &[], "", "restarts, and runs as far as your own code", |debugger, _| {
        let restarted = debugger.restart();
        Ok(debugger.way_to_users_code().map_or(Moved(restarted), Run))
    }),
    basic("break", &["b"], "[WHERE [if TEST]]", "sets a breakpoint; alone, lists them", |debugger, arguments| {
        match arguments.text {
            "" => Ok(Show(debugger.trigger_list())),
            text => debugger.add_breakpoint(text, Lifetime::Lasting).map(Show),
        }
    }),
    other("tbreak", &["tb"], "WHERE [if TEST]", "sets a breakpoint that stops only once", |debugger, arguments| {
        debugger.add_breakpoint(arguments.text, Lifetime::Once).map(Show)
    }),
    basic("watch", &["w"], "PLACE [if TEST]", "stops when PLACE changes", |debugger, arguments| match arguments.text {
        "" => Ok(Show(debugger.trigger_list())),
        text => debugger.add_watch(text).map(Show),
    }),
    basic("delete", &[], "[N...]", "removes those breakpoints and watches, or all", |debugger, arguments| {
        debugger.set_state(arguments.text, State::Deleted).map(Show)
    }),
    other("clear", &[], "[WHERE]", "removes the breakpoints at WHERE, or here", |debugger, arguments| {
        debugger.clear(arguments.text).map(Show)
    }),
    other("disable", &["dis"], "[N...]", "turns those off, or all", |debugger, arguments| {
        debugger.set_state(arguments.text, State::Disabled).map(Show)
    }),
    other("enable", &[], "[N...]", "turns them on again", |debugger, arguments| {
        debugger.set_state(arguments.text, State::Enabled).map(Show)
    }),
    other("condition", &[], "N [TEST]", "gives number N a new TEST, or none", |debugger, arguments| {
        let (number, test) = super::first_word(arguments.text);
        debugger.set_condition(number, test).map(Show)
    }),
    other("ignore", &[], "N TIMES", "lets number N pass so many times", |debugger, arguments| {
        let (number, times) = super::first_word(arguments.text);
        debugger.ignore(number, times).map(Show)
    }),
    basic("registers", &["r", "regs"], "", "shows the registers", |debugger, _| {
        Ok(Show(Answer::Registers(Registers::of(debugger.machine()))))
    }),
    basic(
        "examine",
        &["x", "e"],
        "[/F] PLACE [N]",
        "shows PLACE; x/4x, x/s and x/i work as in gdb",
        |debugger, arguments| debugger.examine(arguments.text, arguments.format).map(Show),
    ),
    other("print", &["p"], "[/F] PLACE", "shows PLACE, or works out a calculation", |debugger, arguments| {
        debugger.print(arguments.text, arguments.format).map(Show)
    }),
    other("display", &[], "[/F] [PLACE]", "shows PLACE at every stop", |debugger, arguments| {
        debugger.display(arguments.text, arguments.format).map(Show)
    }),
    other("undisplay", &[], "[N...]", "removes those displays, or all", |debugger, arguments| {
        debugger.undisplay(arguments.text).map(Show)
    }),
    basic(
        "deposit",
        &["d", "set"],
        "PLACE VALUE...",
        "changes PLACE; a VALUE may be \"text\"",
        |debugger, arguments| debugger.deposit(arguments.text).map(Show),
    ),
    basic("list", &["l"], "[WHERE [N]]", "disassembles beside the source; again, goes on", |debugger, arguments| {
        debugger.list(arguments.text).map(Show)
    }),
    other(
        "disassemble",
        &["disas", "disasm"],
        "[FROM,TO]",
        "like list, but alone it always shows this place",
        |debugger, arguments| {
            debugger.listed = None;
            debugger.list(arguments.text).map(Show)
        },
    ),
    other("info", &["i"], "TOPIC", "shows registers, breakpoints, devices and more", |debugger, arguments| {
        debugger.info(arguments.text).map(Show)
    }),
    other("radix", &[], "[8|10|16]", "shows numbers in octal, decimal or hexadecimal", |debugger, arguments| {
        debugger.set_radix(arguments.text).map(Show)
    }),
    basic("history", &[], "[N]", "shows the last instructions, and what they changed", |debugger, arguments| {
        let count = debugger.times(arguments, 10)?;
        Ok(Show(debugger.up_to_date().history(count)))
    }),
    basic("where", &["bt", "backtrace"], "[N]", "shows the calls that are open", |debugger, arguments| {
        let count = if arguments.text == "full" { u64::MAX } else { debugger.times(arguments, u64::MAX)? };
        Ok(Show(debugger.up_to_date().backtrace(count)))
    }),
    basic("profile", &[], "", "shows emulated time by routine", |debugger, _| {
        Ok(debugger.profile().map_or(Moved(Pause::Interrupted), |times| Show(Answer::Profile(times))))
    }),
    basic("table", &[], "", "shows the table, and the current transition", |debugger, _| {
        debugger.up_to_date().table_answer().map(Show)
    }),
    basic("trace", &[], "", "shows the trace of this parse so far", |debugger, _| {
        debugger.up_to_date().trace().map(|trace| Show(Answer::Trace(trace.clone().into())))
    }),
    basic("type", &[], "TEXT", "types a line; in double quotes, with no return", |debugger, arguments| {
        let as_line = || crate::text::keys::line(arguments.text);
        debugger.type_keys(&debugger.reader(arguments.text).quoted()?.unwrap_or_else(as_line));
        Ok(Show(Answer::Nothing))
    }),
    basic("teletype", &[], "", "shows what has been printed", |debugger, _| {
        Ok(Show(Answer::Teletype(debugger.teletype())))
    }),
    basic("save", &[], "[DRIVE] [FILE]", "writes the disks to their files, or one to FILE", |debugger, arguments| {
        debugger.save_request(arguments.text).map(Response::Save)
    }),
    basic("help", &["h", "?"], "[COMMAND]", "lists the commands; `help gdb` is for gdb's users", |_, arguments| {
        help(arguments.text).map(|help| Show(Answer::Help(help)))
    }),
    basic("quit", &["q", "exit"], "", "leaves the debugger", |_, _| Ok(Response::Quit)),
];
