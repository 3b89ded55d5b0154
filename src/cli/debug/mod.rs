//! `emu M debug`, and Ctrl-E during a run.

mod commands;
mod completions;
mod live;
mod prompt;
mod screen;

use super::args::{self, Session};
use super::run::{self, Ending, Guest, HostStop, Media};
use super::{Status, signals};
use crate::{Architecture, Error};
use anyhow::Result;
use emu_engine::build::{Linking, Program};
use emu_engine::debugger::{Debugger, SaveRequest};
use emu_engine::text::keys;
use emu_machine::{Machine, Stop, Typing};
use std::io::{self, IsTerminal};
use std::time::Instant;

pub(super) fn debug(architecture: Architecture, arguments: &args::Debug) -> Result<Status> {
    let (options, is_terminal) = (&arguments.run.session, io::stdin().is_terminal());
    if arguments.tui && !(is_terminal && io::stdout().is_terminal()) {
        return Err(Error::Setup("--tui needs a terminal; without it, commands can be piped in".into()).into());
    }
    let linking = if arguments.text.is_empty() { Linking::TO_RUN } else { Linking::TO_PARSE };
    let Guest { program, mut machine, mut media, script } = run::load(architecture, &arguments.run, linking)?;
    let lines: Vec<Vec<u8>> = arguments.text.iter().map(|line| keys::line(line)).collect();
    let calls_parse = !program.has_main(options.hardware.setup().start) || arguments.table.is_some();
    let debugger = match &lines[..] {
        [text] if calls_parse => Debugger::at_parse(&program, machine, text, arguments.table.as_deref())?,
        [_, _, ..] if calls_parse => {
            return Err(Error::Setup("PARSE is called directly here, so give only one --text".into()).into());
        }
        _ => {
            run::prepare_start(&program, &mut *machine, options)?;
            let keys = [lines.concat(), script.unwrap_or_default()].concat();
            let teletype = &mut machine.board_mut().teletype;
            teletype.set_typing(if is_terminal && keys.is_empty() { Typing::Live } else { Typing::Scripted });
            teletype.type_keys(&keys);
            Debugger::new(&program, machine)
        }
    };
    let began = Instant::now();
    let mut session = DebugSession::new(debugger, options, &mut media)?;
    let done = if arguments.tui { screen::show(&mut session) } else { prompt::obey_commands(&mut session) };
    session.leave(done, began)
}

/// Goes on with a run that the user has broken into.
pub(super) fn take_over(
    program: &Program,
    machine: Box<dyn Machine>,
    options: &Session,
    media: &mut Media<'_>,
    began: Instant,
) -> Result<Status> {
    let mut session = DebugSession::new(Debugger::new(program, machine), options, media)?;
    let done = prompt::obey_commands(&mut session);
    session.leave(done, began)
}

/// What either view works with.
struct DebugSession<'a, 'm> {
    debugger: Debugger<'a>,
    options: &'a Session,
    media: &'a mut Media<'m>,
}

impl<'a, 'm> DebugSession<'a, 'm> {
    fn new(mut debugger: Debugger<'a>, options: &'a Session, media: &'a mut Media<'m>) -> Result<Self> {
        // Every wait in the debugger looks for a signal by itself.
        signals::watch(|_| {})?;
        debugger.limit = options.max_instructions;
        Ok(DebugSession { debugger, options, media })
    }

    fn save(&mut self, request: &SaveRequest) -> Result<Vec<String>, String> {
        self.media.disks.save(self.debugger.machine().disks(), request).map_err(|error| error.to_string())
    }

    /// `done` is how the commands went. Whatever the guest came to has been reported already.
    fn leave(self, done: Result<Status>, began: Instant) -> Result<Status> {
        let (program, machine) = (self.debugger.map.program, self.debugger.machine());
        let ending = match (signals::ending(), self.debugger.end()) {
            (Some(_), _) => Ending::Host(HostStop::Signal),
            (None, end) => end.map_or(Ending::Host(HostStop::Key), Ending::Guest),
        };
        let is_wrong = |stop: Stop| program.fault_report(stop, machine).is_some();
        let status = match ending {
            Ending::Guest(stop) if is_wrong(stop) => Status::GuestFault,
            _ => Status::Done,
        };
        run::write_results(machine, Some(ending), self.options, self.media, began)?;
        // A terminal that has hung up gives errors as well as a signal.
        if signals::ending().is_some() { Ok(status) } else { done.map(|commands| commands.max(status)) }
    }
}
