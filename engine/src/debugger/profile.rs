//! Where emulated time went, found by running the past again.

use super::Debugger;
use super::calls::{Calls, Frame};
use super::interrupter::Interrupted;
use emu_machine::{Address, Bounds, Clock, Event, Nanos};
use rustc_hash::FxHashMap;

/// A profile covers no more instructions than this.
const LONGEST: u64 = 200_000_000;
/// The event log is read after this many, while it is still small enough to be in the host's cache.
const PIECE: u64 = 1000;

/// Where emulated time went.
#[derive(Clone, Debug)]
pub struct Profile {
    /// The routine that took most time itself comes first.
    pub routines: Vec<Routine>,
    /// All the work that the profile covers.
    pub total: Clock,
}

/// One routine in a [`Profile`].
#[derive(Clone, Debug)]
pub struct Routine {
    /// Its label, or else its address.
    pub name: String,
    /// How often it was called.
    pub calls: u64,
    /// The time spent in it.
    pub own: Nanos,
    /// The same, with the routines that it called.
    pub whole: Nanos,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    calls: u64,
    own: Nanos,
    /// With the routines that it called.
    whole: Nanos,
}

/// By routine; the program's own top level is `None`.
type Tallies = FxHashMap<Option<Address>, Tally>;

fn close(tallies: &mut Tallies, closed: &[Frame], open: &[Frame], now: Nanos) {
    for (index, frame) in closed.iter().enumerate() {
        let tally = tallies.entry(Some(frame.routine)).or_default();
        tally.calls += 1;
        // A recursive call's time is in its caller's already.
        if !open.iter().chain(&closed[..index]).any(|outer| outer.routine == frame.routine) {
            tally.whole += now - frame.began;
        }
    }
}

impl Debugger<'_> {
    pub(super) fn profile(&self) -> Result<Profile, Interrupted> {
        let (end, mut tallies) = (self.machine().board().clock, Tallies::default());
        let mut moment = self.timeline.seek(end.instructions.saturating_sub(LONGEST), &self.interrupter)?;
        let (start, mut calls) = (moment.machine.board().clock, Calls::new(self.map.architecture()));
        let (mut last, mut charged) = (None, start.now);
        moment.machine.board_mut().keep_event_log(true);
        while moment.count() < end.instructions {
            let before = moment.count();
            self.interrupter.check(before)?;
            moment.run(
                &self.timeline.edits,
                &Bounds { instructions: Some(end.instructions.min(before + PIECE)), ..Bounds::default() },
                &mut Vec::new(),
            );
            let is_over = moment.count() == end.instructions;
            let present = is_over.then(|| Event::Began(self.machine().pc(), end));
            for event in moment.machine.board_mut().take_events().into_iter().chain(present) {
                let Event::Began(address, clock) = event else { continue };
                let Some(from) = last.replace(address) else { continue };
                let (routine, depth) = (calls.frames.last().map(|frame| frame.routine), calls.depth);
                calls.note(from, moment.machine.peek(from).unwrap_or(0), address, clock.now);
                if calls.depth != depth || clock == end {
                    tallies.entry(routine).or_default().own += clock.now - std::mem::replace(&mut charged, clock.now);
                    close(&mut tallies, &calls.closed, &calls.frames, clock.now);
                }
            }
        }
        close(&mut tallies, &calls.frames, &[], end.now);
        let spent = end.since(start);
        let (top_level, is_direct_call) = if self.exit.is_some() { ("PARSE", true) } else { ("(main)", false) };
        let top = tallies.entry(None).or_default();
        (top.whole, top.calls) = (spent.now, is_direct_call.into());

        let mut tallies: Vec<_> = tallies.into_iter().collect();
        tallies.sort_by_key(|&(routine, tally)| (std::cmp::Reverse(tally.own), routine));
        let routine = |(address, Tally { calls, own, whole }): (Option<Address>, Tally)| Routine {
            name: address.map_or(top_level.into(), |address| self.map.name(address)),
            calls,
            own,
            whole,
        };
        Ok(Profile { routines: tallies.into_iter().map(routine).collect(), total: spent })
    }
}
