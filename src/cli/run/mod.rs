//! `emu M run` and `emu M boot`

mod disks;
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
use super::files::HOST;
use super::terminal::Guard;
use super::{Status, assemble, debug, link, say, signals};
use crate::{Architecture, Error};
use anyhow::Result;
use disks::Disks;
use emu_engine::build::{Linking, Program};
use emu_engine::files::{read, read_binary};
use emu_engine::harness::{StopReason, boot_disk, boot_tape};
use emu_engine::text::keys::KeyDecoder;
use emu_machine::{DiskImage, Machine, Stop, Typing};
use keyboard::Keyboard;
use runner::Runner;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// A program in its machine.
pub(super) struct Guest<'a> {
    pub(super) program: Program,
    pub(super) machine: Box<dyn Machine>,
    pub(super) media: Media<'a>,
    /// The keys that `--input` gives.
    pub(super) script: Option<Vec<u8>>,
}

impl<'a> Guest<'a> {
    /// Reads the last of the run's inputs, and only then checks its outputs. `start` is given the disks.
    fn new(
        program: Program,
        options: &'a Session,
        disks: &[PathBuf],
        start: impl FnOnce(&Program, Vec<DiskImage>) -> Result<Box<dyn Machine>, Error>,
    ) -> Result<Guest<'a>, Error> {
        let tape = options.reader.as_deref().map(|path| read_binary(&HOST, path)).transpose()?;
        let script = options.input.as_deref().map(|path| read(&HOST, path)).transpose()?;
        let script = script.map(|file| KeyDecoder::default().keys(&file.bytes, true));
        let disks = Disks::open(program.architecture, disks, options.write)?;
        let mut machine = start(&program, disks.images())?;
        tape.iter().for_each(|tape| machine.board_mut().reader.load(&tape.bytes));
        Ok(Guest { program, machine, media: Media::new(options, disks)?, script })
    }
}

pub(super) fn run(architecture: Architecture, options: &Run) -> Result<Status> {
    let mut guest = load(architecture, options, Linking::TO_RUN)?;
    prepare_start(&guest.program, &mut *guest.machine, &options.session)?;
    run_session(guest, &options.session, Policy::RealWhenIdle)
}

pub(super) fn load(architecture: Architecture, options: &Run, linking: Linking) -> Result<Guest<'_>> {
    let setup = options.session.hardware.setup();
    let program = link(&mut assemble(architecture, &options.inputs)?, linking.in_memory(setup.memory_kwords))?;
    Ok(Guest::new(program, &options.session, &options.disks, |program, disks| program.load(&setup, disks))?)
}

/// Makes up, and says so, for a start address or a stack that the program does not give.
pub(super) fn prepare_start(program: &Program, machine: &mut dyn Machine, options: &Session) -> Result<()> {
    program.prepare_start(machine, options.hardware.setup().start)?.iter().for_each(|guess| say(guess));
    Ok(())
}

pub(super) fn boot(architecture: Architecture, options: &Boot) -> Result<Status> {
    let (session, paths) = (&options.session, options.media.as_slice());
    let (setup, program) = (session.hardware.setup(), Program::absent(architecture));
    match (architecture, paths) {
        (Architecture::Pdp11, _) => {
            let guest = Guest::new(program, session, paths, |_, disks| boot_disk(&setup, disks, &paths[0]))?;
            run_session(guest, session, Policy::RealClock)
        }
        (Architecture::Nova, [tape]) if session.reader.is_none() => {
            let tape = read_binary(&HOST, tape)?.bytes;
            let guest = Guest::new(program, session, &[], |_, _| boot_tape(&setup, session.hardware.switches, &tape))?;
            run_session(guest, session, Policy::RealWhenIdle)
        }
        (Architecture::Nova, _) => Err(Error::Setup("the Nova has one reader, and boots from one tape".into()).into()),
    }
}

/// Runs a loaded machine to its end. `at_terminal` is the pace if a person is there.
fn run_session(guest: Guest<'_>, options: &Session, at_terminal: Policy) -> Result<Status> {
    let Guest { program, mut machine, media, script } = guest;
    let is_live = script.is_none() && io::stdin().is_terminal();
    let keyboard = Keyboard::new(script, is_live)?;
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
    if matches!(how, Some(Ending::Guest(Stop::AwaitingInput))) && runner.keyboard.is_mid_line {
        say("the input has no line end after its last line, so the program may not have acted on that line");
    }
    let status = report_ending(&program, &*machine, how);
    written?;
    ending.map(|_| status)
}

/// Says how the run ended.
fn report_ending(program: &Program, machine: &dyn Machine, ending: Option<Ending>) -> Status {
    match ending {
        Some(Ending::Guest(stop)) => match program.fault_report(stop, machine) {
            Some(error) => super::report(&error.into()),
            None => {
                program.halt_notice(stop, machine).iter().for_each(|notice| say(notice));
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
    signals::begin_saving();
    let reason = match ending {
        Some(Ending::Guest(stop)) => stop.into(),
        Some(Ending::Until) => StopReason::Until,
        Some(Ending::Host(_)) | None => StopReason::Interrupted,
    };
    let (elapsed, saved) = (began.elapsed(), media.finish(machine, reason));
    if options.stats {
        report_stats(machine, elapsed);
    }
    saved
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
