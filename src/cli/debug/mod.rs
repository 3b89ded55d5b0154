//! `emu M debug`, and Ctrl-E during a run.

mod live;
mod prompt;
mod screen;

use super::args::{self, Session};
use super::run::{self, Ending, Farewell, Guest, Media};
use super::{Status, signals};
use crate::debugger::Debugger;
use crate::keys::{self, Typist};
use crate::library::Linking;
use crate::{Architecture, Call, Error, Program, files};
use anyhow::Result;
use emu_machine::{Machine, Stop, Typing};
use std::io::{self, IsTerminal};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// How long anything waits before it looks for a signal.
const PATIENCE: Duration = Duration::from_millis(100);

pub(super) fn debug(architecture: Architecture, options: &args::Debug) -> Result<Status> {
    let (session, is_terminal) = (&options.run.session, io::stdin().is_terminal());
    if options.tui && !(is_terminal && io::stdout().is_terminal()) {
        return Err(Error::Setup("--tui needs a terminal; without it, commands can be piped in".into()).into());
    }
    let linking = if options.text.is_empty() { Linking::TO_RUN } else { Linking::TO_PARSE };
    let Guest { program, mut machine, mut media } = run::load(architecture, &options.run, linking)?;
    let lines: Vec<Vec<u8>> = options.text.iter().map(|line| keys::line(line)).collect();
    let has_no_main = session.hardware.setup().start.or(program.image.start).is_none();
    let mut exit = None;
    match &lines[..] {
        [text] if has_no_main || options.table.is_some() => {
            Call::new(text).set_up(
                &program,
                &mut *machine,
                options.table.as_deref().map(|label| program.require(label)).transpose()?,
            )?;
            exit = Some(architecture.facts().parse.returns_to(&*machine));
        }
        [_, _, ..] if has_no_main || options.table.is_some() => {
            return Err(Error::Setup("PARSE is called directly here, so give only one --text".into()).into());
        }
        _ => {
            run::prepare_start(&program, &mut *machine, session)?;
            let script = session.input.as_deref().map(files::read).transpose()?;
            let keys =
                [lines.concat(), script.map(|file| Typist::new().keys(&file.bytes, true)).unwrap_or_default()].concat();
            let teletype = &mut machine.board_mut().teletype;
            teletype.set_typing(if is_terminal && keys.is_empty() { Typing::Live } else { Typing::Scripted });
            teletype.type_keys(&keys);
        }
    }
    run::load_reader(&mut *machine, session)?;
    let began = Instant::now();
    let mut desk = Desk::new(&program, machine, session, &mut media)?;
    desk.debugger.exit = exit;
    let done = if options.tui { screen::show(&mut desk) } else { prompt::converse(&mut desk) };
    desk.leave(done, began)
}

/// Goes on with a run that the user has broken into.
pub(super) fn take_over(
    program: &Program,
    machine: Box<dyn Machine>,
    session: &Session,
    media: &mut Media<'_>,
    began: Instant,
) -> Result<Status> {
    let mut desk = Desk::new(program, machine, session, media)?;
    let done = prompt::converse(&mut desk);
    desk.leave(done, began)
}

/// What either view works with.
struct Desk<'a, 'm> {
    debugger: Debugger<'a>,
    options: &'a Session,
    media: &'a mut Media<'m>,
    signal: Arc<OnceLock<u8>>,
}

impl<'a, 'm> Desk<'a, 'm> {
    fn new(
        program: &'a Program,
        machine: Box<dyn Machine>,
        options: &'a Session,
        media: &'a mut Media<'m>,
    ) -> Result<Self> {
        let signal = Arc::new(OnceLock::new());
        let noticed = signal.clone();
        signals::watch(move |signal| _ = noticed.set(signal))?;
        let mut debugger = Debugger::new(program, machine);
        debugger.limit = options.max_instructions;
        Ok(Desk { debugger, options, media, signal })
    }

    fn is_signalled(&self) -> bool {
        self.signal.get().is_some()
    }

    /// `done` is how the commands went. Whatever the guest came to has been reported already.
    fn leave(self, done: Result<Status>, began: Instant) -> Result<Status> {
        let (program, machine) = (self.debugger.atlas.program, self.debugger.machine());
        let ending = match (self.signal.get(), self.debugger.end()) {
            (Some(&signal), _) => Ending::Host(Farewell::Signal(signal)),
            (None, end) => end.map_or(Ending::Host(Farewell::Key), Ending::Guest),
        };
        let is_wrong = |stop: Stop| program.trouble(stop, machine).is_some();
        let status = match ending {
            Ending::Host(Farewell::Signal(signal)) => Status::Signalled(signal),
            Ending::Guest(stop) if is_wrong(stop) => Status::GuestFault,
            _ => Status::Done,
        };
        run::wind_up(machine, Some(ending), self.options, self.media, began)?;
        // A terminal that has hung up gives errors as well as a signal.
        if self.is_signalled() { Ok(status) } else { done.map(|commands| commands.max(status)) }
    }
}
