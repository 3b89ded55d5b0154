//! `emu M run` and `emu M boot`

mod filter;
mod keyboard;
mod media;
mod output;
mod pace;
mod runner;

pub(super) use filter::KeyFilter;
pub(super) use keyboard::HostStop;
pub(super) use media::Media;
pub(super) use output::GuestOutput;
pub(super) use pace::{Pace, Policy};
pub(super) use runner::Ending;

use super::args::{Boot, Run, Session, Speed};
use super::files::{self, HOST};
use super::terminal::Guard;
use super::{Status, assemble, debug, json, link, say};
use crate::{Architecture, Error};
use anyhow::Result;
use emu_engine::build::{Linking, Program};
use emu_engine::files::{read, read_binary};
use emu_engine::harness::{FinalState, StopReason, boot_disk, boot_tape, read_disks};
use emu_machine::{Machine, Typing};
use keyboard::Keyboard;
use runner::Runner;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

/// A program in its machine.
pub(super) struct Guest<'a> {
    pub(super) program: Program,
    pub(super) machine: Box<dyn Machine>,
    pub(super) media: Media<'a>,
}

pub(super) fn run(architecture: Architecture, options: &Run) -> Result<Status> {
    let mut guest = load(architecture, options, Linking::TO_RUN)?;
    prepare_start(&guest.program, &mut *guest.machine, &options.session)?;
    run_session(guest, &options.session, Policy::RealWhenIdle)
}

pub(super) fn load(architecture: Architecture, options: &Run, linking: Linking) -> Result<Guest<'_>> {
    let setup = options.session.hardware.setup();
    let media = Media::new(&options.session, &options.disks, &options.inputs.files)?;
    let linking = Linking { memory_kwords: setup.memory_kwords, ..linking };
    let program = link(&mut assemble(architecture, &options.inputs)?, linking)?;
    let machine = program.load(&setup, read_disks(&HOST, architecture, &options.disks)?)?;
    Ok(Guest { program, machine, media })
}

/// Makes up, and says so, for a start address or a stack that the program does not give.
pub(super) fn prepare_start(program: &Program, machine: &mut dyn Machine, options: &Session) -> Result<()> {
    program.prepare_start(machine, &options.hardware.setup())?.iter().for_each(|guess| say(guess));
    Ok(())
}

pub(super) fn load_reader(machine: &mut dyn Machine, options: &Session) -> Result<()> {
    if let Some(path) = &options.reader {
        machine.board_mut().reader.load(&read_binary(&HOST, path)?.bytes);
    }
    Ok(())
}

pub(super) fn boot(architecture: Architecture, options: &Boot) -> Result<Status> {
    let (session, paths) = (&options.session, options.media.as_slice());
    let (setup, program) = (session.hardware.setup(), Program::absent(architecture));
    match (architecture, paths) {
        (Architecture::Pdp11, _) => {
            let media = Media::new(session, paths, &[])?;
            let machine = boot_disk(&setup, read_disks(&HOST, architecture, paths)?, &paths[0])?;
            run_session(Guest { program, machine, media }, session, Policy::RealClock)
        }
        (Architecture::Nova, [tape]) if session.reader.is_none() => {
            let media = Media::new(session, &[], paths)?;
            let machine = boot_tape(&setup, session.hardware.switches, &read_binary(&HOST, tape)?.bytes)?;
            run_session(Guest { program, machine, media }, session, Policy::RealWhenIdle)
        }
        (Architecture::Nova, _) => Err(Error::Setup("the Nova has one reader, and boots from one tape".into()).into()),
    }
}

/// Runs a loaded machine to its end. `at_terminal` is the pace if a person is there.
fn run_session(guest: Guest<'_>, options: &Session, at_terminal: Policy) -> Result<Status> {
    let Guest { program, mut machine, media } = guest;
    load_reader(&mut *machine, options)?;
    let script = options.input.as_deref().map(|path| read(&HOST, path)).transpose()?;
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
    let output =
        GuestOutput::new(is_live && io::stdout().is_terminal(), options.until.as_ref().map(|until| until.0.clone()));
    let mut runner = Runner { program: &program, options, keyboard, output, media };
    let raw_mode = is_live.then(Guard::raw).transpose()?;
    let ending = runner.run(&mut *machine, policy);
    runner.output.finish();
    drop(raw_mode);

    if let Ok(Ending::Host(HostStop::Debug)) = ending {
        return debug::take_over(&program, machine, options, &mut runner.media, began);
    }
    let how = ending.as_ref().ok().copied();
    let written = write_results(&*machine, how, options, &mut runner.media, began);
    let status = report_ending(&program, &*machine, how);
    written?;
    ending.map(|_| status)
}

/// Says how the run ended.
fn report_ending(program: &Program, machine: &dyn Machine, ending: Option<Ending>) -> Status {
    match ending {
        Some(Ending::Host(HostStop::Signal(signal))) => Status::Signalled(signal),
        Some(Ending::Guest(stop)) => match program.fault_report(stop, machine) {
            Some(error) => super::report(&error.into()),
            None => {
                program.halt_notice(stop).iter().for_each(|notice| say(notice));
                Status::Done
            }
        },
        _ => Status::Done,
    }
}

/// Writes out all that was asked for. With no ending, some output failed.
pub(super) fn write_results(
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
    let reason = match ending {
        Some(Ending::Guest(stop)) => stop.into(),
        Some(Ending::Until) => StopReason::Until,
        Some(Ending::Host(_)) | None => StopReason::Interrupted,
    };
    if let Some(path) = &options.state {
        files::write(path, json(&FinalState::new(machine, reason))?.as_bytes())?;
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
