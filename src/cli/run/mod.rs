//! `emu M run` and `emu M boot`

mod attend;
mod filter;
mod keyboard;
mod media;
mod pace;
mod printer;

pub(super) use attend::Ending;
pub(super) use filter::KeyFilter;
pub(super) use keyboard::Farewell;
pub(super) use media::Media;
pub(super) use pace::{Pace, Policy};
pub(super) use printer::Printer;

use super::args::{Boot, Run, Session, Speed};
use super::terminal::Guard;
use super::{Status, assemble, debug, link, say};
use crate::library::Linking;
use crate::parts::Parts;
use crate::search::SearchPath;
use crate::{Architecture, Error, Program, Setup, files};
use anyhow::Result;
use attend::Attendant;
use emu_machine::{Machine, Register, Stop, Typing};
use keyboard::Keyboard;
use serde_json::json;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

/// The switches that pick the fast reader for a Nova's program load.
const READER_SWITCHES: u16 = 0o12;

/// A program in its machine.
pub(super) struct Guest<'a> {
    pub(super) program: Program,
    pub(super) machine: Box<dyn Machine>,
    pub(super) media: Media<'a>,
}

pub(super) fn run(architecture: Architecture, options: &Run) -> Result<Status> {
    let mut guest = load(architecture, options, Linking::TO_RUN)?;
    prepare_start(&guest.program, &mut *guest.machine, &options.session)?;
    hold_session(guest, &options.session, Policy::RealWhenIdle)
}

pub(super) fn load(architecture: Architecture, options: &Run, linking: Linking) -> Result<Guest<'_>> {
    let setup = options.session.hardware.setup();
    let media = Media::new(&options.session, &options.disks, &options.inputs.files)?;
    let linking = Linking { memory_kwords: setup.memory_kwords, ..linking };
    let program = link(&mut assemble(architecture, &options.inputs)?, linking)?;
    let mut machine: Box<dyn Machine> = match architecture {
        _ if options.disks.is_empty() => setup.machine(architecture)?,
        Architecture::Pdp11 => Box::new(with_disks(&setup, &options.disks)?),
        Architecture::Nova => return Err(Error::Setup("the Nova has no disks".into()).into()),
    };
    program.load_into(&mut *machine, &setup)?;
    Ok(Guest { program, machine, media })
}

/// Makes up, and says so, for a start address or a stack that the program does not give.
pub(super) fn prepare_start(program: &Program, machine: &mut dyn Machine, options: &Session) -> Result<()> {
    let setup = options.hardware.setup();
    let start = program.start(&setup)?;
    if setup.start.or(program.image.start).is_none() {
        say(&format!("no .END names a start address, so starting at {}", program.place(start)));
    }
    if program.lacks_stack {
        say(&format!("the program uses the stack and never sets SP, so starting with SP at {}", program.stack));
        machine.set_register(Register::General(6), program.stack.0);
    }
    Ok(())
}

pub(super) fn load_reader(machine: &mut dyn Machine, options: &Session) -> Result<()> {
    if let Some(path) = &options.reader {
        machine.board_mut().reader.load(&files::read_binary(path)?);
    }
    Ok(())
}

fn with_disks(setup: &Setup, disks: &[std::path::PathBuf]) -> Result<emu_pdp11::Pdp11, Error> {
    let mut machine = setup.pdp11()?;
    machine.mount(media::read_packs(disks)?);
    Ok(machine)
}

pub(super) fn boot(architecture: Architecture, options: &Boot) -> Result<Status> {
    let (session, paths) = (&options.session, options.media.as_slice());
    let (setup, program) = (session.hardware.setup(), Program::absent(architecture));
    match (architecture, paths) {
        (Architecture::Pdp11, _) => {
            let media = Media::new(session, paths, &[])?;
            let mut machine = with_disks(&setup, paths)?;
            if !machine.boot() {
                return Err(Error::file(&paths[0], "block 0 holds no bootstrap; give a system disk first").into());
            }
            setup.start.into_iter().for_each(|start| machine.set_register(Register::Pc, start.0));
            hold_session(Guest { program, machine: Box::new(machine), media }, session, Policy::RealClock)
        }
        (Architecture::Nova, [tape]) if session.reader.is_none() => {
            let media = Media::new(session, &[], paths)?;
            let loader = Parts::new(
                files::read_bundled(architecture, "load.sr").as_slice(),
                SearchPath::new(architecture, &[]),
            )?
            .link(Linking::BARE)?;
            let switches = session.hardware.switches.unwrap_or(READER_SWITCHES);
            let mut machine = loader.load(&Setup { switches, ..setup })?;
            machine.board_mut().reader.load(&files::read_binary(tape)?);
            hold_session(Guest { program, machine, media }, session, Policy::RealWhenIdle)
        }
        (Architecture::Nova, _) => Err(Error::Setup("the Nova has one reader, and boots from one tape".into()).into()),
    }
}

/// Runs a loaded machine to its end. `at_terminal` is the pace if a person is there.
fn hold_session(guest: Guest<'_>, options: &Session, at_terminal: Policy) -> Result<Status> {
    let Guest { program, mut machine, media } = guest;
    load_reader(&mut *machine, options)?;
    let script = options.input.as_deref().map(files::read).transpose()?;
    let is_live = script.is_none() && io::stdin().is_terminal();
    let keyboard = Keyboard::new(script.map(|file| file.bytes), is_live)?;
    if is_live {
        say(filter::HOW_TO_LEAVE);
        machine.board_mut().teletype.set_typing(Typing::Live);
    }
    let policy = match options.speed {
        Speed::Real => Policy::Real,
        Speed::Max if is_live => at_terminal,
        Speed::Max => Policy::RealWhenIdle,
    };
    let began = Instant::now();
    let printer =
        Printer::new(is_live && io::stdout().is_terminal(), options.until.as_ref().map(|until| until.0.clone()));
    let mut attendant = Attendant { program: &program, options, keyboard, printer, media };
    let raw_mode = is_live.then(Guard::raw).transpose()?;
    let ending = attendant.attend(&mut *machine, policy);
    attendant.printer.finish();
    drop(raw_mode);

    if let Ok(Ending::Host(Farewell::Debug)) = ending {
        return debug::take_over(&program, machine, options, &mut attendant.media, began);
    }
    let how = ending.as_ref().ok().copied();
    let wound_up = wind_up(&*machine, how, options, &mut attendant.media, began);
    let status = conclude(&program, &*machine, how);
    wound_up?;
    ending.map(|_| status)
}

/// Says how the run ended.
fn conclude(program: &Program, machine: &dyn Machine, ending: Option<Ending>) -> Status {
    match ending {
        Some(Ending::Host(Farewell::Signal(signal))) => Status::Signalled(signal),
        Some(Ending::Guest(stop)) => match (program.trouble(stop, machine), stop) {
            (Some(error), _) => super::report(&error.into()),
            (None, Stop::Halt(at)) if !program.is_in_executive(at) => {
                say(&format!("halted at {}", program.place(at)));
                Status::Done
            }
            (None, _) => Status::Done,
        },
        _ => Status::Done,
    }
}

/// Writes out all that was asked for. With no ending, some output failed.
pub(super) fn wind_up(
    machine: &dyn Machine,
    ending: Option<Ending>,
    options: &Session,
    media: &mut Media<'_>,
    began: Instant,
) -> Result<()> {
    let saved = media.finish(machine);
    if options.stats {
        report_stats(machine, began.elapsed());
    }
    let name = match ending {
        Some(Ending::Guest(Stop::Halt(_))) => "halt",
        Some(Ending::Guest(Stop::AwaitingInput)) => "input",
        Some(Ending::Guest(Stop::InstructionLimit)) => "limit",
        Some(Ending::Guest(Stop::Stuck)) => "stuck",
        Some(Ending::Guest(_)) => "fault",
        Some(Ending::Until) => "until",
        Some(Ending::Host(_)) | None => "interrupted",
    };
    if let Some(path) = &options.state {
        let registers: serde_json::Map<_, _> = machine
            .registers()
            .iter()
            .map(|&(name, register)| (name.into(), machine.register(register).into()))
            .collect();
        let clock = machine.board().clock;
        let state = json!({
            "registers": registers,
            "instructions": clock.instructions,
            "microseconds": clock.now.microseconds(),
            "stop": name,
        });
        files::write(path, format!("{state}\n").as_bytes())?;
    }
    Ok(saved?)
}

fn report_stats(machine: &dyn Machine, elapsed: Duration) {
    let clock = machine.board().clock;
    let estimated = if machine.timing_is_estimated() { ", estimated" } else { "" };
    say(&format!(
        "{} instructions; {:.6} s on model {}{estimated}; {:.3} s here",
        clock.instructions,
        clock.now.microseconds() / 1e6,
        machine.model(),
        elapsed.as_secs_f64(),
    ));
}
