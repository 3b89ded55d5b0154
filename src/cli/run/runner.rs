//! Running a guest, with keys going in and its output coming out.

use super::keyboard::{HostStop, Keyboard};
use super::media::Media;
use super::output::GuestOutput;
use super::pace::{Pace, Policy};
use crate::cli::args::Session;
use anyhow::Result;
use emu_engine::build::Program;
use emu_machine::{Bounds, Machine, Stop};
use std::time::Duration;

/// A guest that can do nothing without a key is looked at again this often.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// Why a run is over.
#[derive(Clone, Copy)]
pub(in crate::cli) enum Ending {
    Guest(Stop),
    /// The text of `--until` was printed.
    Until,
    Host(HostStop),
}

pub(super) struct Runner<'a> {
    pub(super) program: &'a Program,
    pub(super) options: &'a Session,
    pub(super) keyboard: Keyboard,
    pub(super) output: GuestOutput,
    pub(super) media: Media<'a>,
}

impl Runner<'_> {
    pub(super) fn run(&mut self, machine: &mut dyn Machine, policy: Policy) -> Result<Ending> {
        let mut pace = Pace::new(policy, machine.board());
        let (mut wait, mut has_warned) = (Duration::ZERO, false);
        loop {
            if let Some(host_stop) = self.keyboard.feed(&mut machine.board_mut().teletype, wait) {
                return Ok(Ending::Host(host_stop));
            } else if wait == LONGEST_WAIT {
                pace.begin_again();
            }
            pace.ration(machine.board_mut());
            let began = machine.board().clock;
            let stop = machine.run(&Bounds {
                instructions: self.options.max_instructions,
                time: Some(began.now + pace.slice),
                on_output: self.options.until.is_some(),
                ..Bounds::default()
            });
            // The disks come first, so that no write is reported to the user before it is in the file.
            let news = self.media.update(machine)?;
            if self.output.print(&machine.board_mut().teletype.take_output())? {
                return Ok(Ending::Until);
            }
            news.iter().for_each(|news| self.output.tell(news));

            let teletype = &machine.board().teletype;
            let may_bring_more = self.keyboard.may_bring_more(teletype);
            wait = pace.wait(machine.board(), may_bring_more && (teletype.queued() == 0 || self.keyboard.is_terminal));
            match stop {
                Stop::TimeLimit | Stop::Printed => {}
                // Unless it cannot get on at all, it has a clock or a count to keep up.
                Stop::AwaitingInput if may_bring_more && machine.board().clock != began => {}
                Stop::AwaitingInput | Stop::Stuck if may_bring_more => wait = LONGEST_WAIT,
                _ => return Ok(Ending::Guest(stop)),
            }
            if policy == Policy::Real && wait != LONGEST_WAIT {
                // Keys must not cut this wait short.
                std::thread::sleep(std::mem::take(&mut wait));
            }
            if stop == Stop::Stuck && self.keyboard.is_terminal && !std::mem::replace(&mut has_warned, true) {
                let cause = self.program.why_stuck(machine);
                self.output.tell(&format!("at {}, {cause}; Ctrl-C leaves", self.program.place(machine.pc())));
            }
        }
    }
}
