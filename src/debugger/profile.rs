//! Where emulated time went, found by running the past again.

use super::Debugger;
use super::calls::{Calls, Frame};
use emu_machine::{Address, Bounds, Deed, Nanos};
use std::collections::HashMap;

/// A profile covers no more instructions than this.
const LONGEST: u64 = 200_000_000;
/// The log is read after this many.
const PIECE: u64 = 10_000;
const MOST_ROWS: usize = 20;

#[derive(Clone, Copy, Default)]
struct Tally {
    calls: u64,
    own: Nanos,
    /// With the routines that it called.
    whole: Nanos,
}

/// By routine; the program's own top level is `None`.
type Tallies = HashMap<Option<Address>, Tally>;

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
    pub(super) fn profile(&self) -> Vec<String> {
        let (end, mut tallies) = (self.machine().board().clock, Tallies::new());
        let mut moment = self.timeline.at(end.instructions.saturating_sub(LONGEST));
        let (start, mut calls) = (moment.machine.board().clock, Calls::new(self.atlas.architecture()));
        let (mut last, mut charged) = (None, start.now);
        moment.machine.board_mut().keep_log(true);
        while moment.count() < end.instructions {
            let before = moment.count();
            moment.run(
                &self.timeline.edits,
                &Bounds { instructions: Some(end.instructions.min(before + PIECE)), ..Bounds::default() },
                &mut Vec::new(),
            );
            let is_over = moment.count() == end.instructions;
            let present = is_over.then(|| Deed::Began(self.machine().pc(), end));
            for deed in moment.machine.board_mut().take_log().into_iter().chain(present) {
                let Deed::Began(address, clock) = deed else { continue };
                let Some(from) = last.replace(address) else { continue };
                let (routine, depth) = (calls.frames.last().map(|frame| frame.routine), calls.depth);
                let closed = calls.note(from, moment.machine.peek(from).unwrap_or(0), address, clock.now);
                if calls.depth != depth || clock == end {
                    tallies.entry(routine).or_default().own += clock.now - std::mem::replace(&mut charged, clock.now);
                    close(&mut tallies, &closed, &calls.frames, clock.now);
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
        let row = |(routine, Tally { calls, own, whole }): &(Option<Address>, Tally)| {
            let (name, share) = (
                routine.map_or(top_level.into(), |routine| self.atlas.name(routine)),
                own.0 as f64 / spent.now.0.max(1) as f64,
            );
            format!(
                "{name:<10} {calls:>9} {:>14.1} {:>5.1}% {:>14.1}",
                own.microseconds(),
                100.0 * share,
                whole.microseconds()
            )
        };
        let heading =
            format!("{:<10} {:>9} {:>14} {:>6} {:>14}", "routine", "calls", "own us", "share", "with callees");
        let rest = (tallies.len() > MOST_ROWS).then(|| format!("and {} more", tallies.len() - MOST_ROWS));
        let total = format!("{} instructions, {:.1} us", spent.instructions, spent.now.microseconds());
        [heading].into_iter().chain(tallies.iter().take(MOST_ROWS).map(row)).chain(rest).chain([total]).collect()
    }
}
