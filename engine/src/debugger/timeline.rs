//! A run that can be taken back to any earlier instruction.
//!
//! A machine always runs on in the same way, so a few snapshots and a list of what the user did to
//! it stand for the whole of its past.

use super::expression::Assignment;
use super::interrupter::{Interrupted, Interrupter};
use emu_machine::{Bounds, DiskImage, Machine, Register, Stop};
use std::collections::VecDeque;

/// A snapshot is taken this often. Older ones are then thinned out.
pub(super) const SPACING: u64 = 1_000_000;
/// The snapshots hold about this many bytes at most, though there may always be a few.
const ROOM: usize = 32 << 20;
const FEWEST_SNAPSHOTS: usize = 3;
/// More than a machine takes, apart from its paper tape, printout, disks and queue of keys.
const MACHINE_BYTES: usize = 1 << 19;
/// With more edits than this, the oldest part of the run is forgotten.
const MOST_EDITS: usize = 100_000;
/// How much of the teletype's output is kept.
const OUTPUT_BYTES: usize = 1 << 14;

/// Something that the user did to the machine.
pub(super) enum Edit {
    Keys(Vec<u8>),
    Deposit(Assignment),
}

/// The edits, each with the count of instructions at which it was made.
#[derive(Default)]
pub(super) struct Edits {
    forgotten: usize,
    list: VecDeque<(u64, Edit)>,
}

/// Everything, between two instructions.
pub(super) struct Moment {
    pub(super) machine: Box<dyn Machine>,
    /// The last of what the teletype has printed.
    pub(super) output: VecDeque<u8>,
    /// The halt or fault that it has just come to.
    pub(super) end: Option<Stop>,
    edits_made: usize,
    /// It may be part of the way through a WAIT, which no count of instructions would find again.
    is_mid_wait: bool,
}

impl Clone for Moment {
    fn clone(&self) -> Moment {
        Moment { machine: self.machine.snapshot(), output: self.output.clone(), ..*self }
    }
}

impl Moment {
    pub(super) fn count(&self) -> u64 {
        self.machine.board().clock.instructions
    }

    /// Runs, making the edits that fall due. What is printed is also added to `fresh`.
    pub(super) fn run(&mut self, edits: &Edits, bounds: &Bounds<'_>, fresh: &mut Vec<u8>) -> Stop {
        loop {
            let (before, limit) = (self.count(), bounds.instructions.unwrap_or(u64::MAX));
            let next_edit = edits.list.get(self.edits_made - edits.forgotten).map_or(u64::MAX, |edit| edit.0);
            let stop =
                self.machine.run(&Bounds { instructions: Some(limit.min(next_edit)), finishes_wait: true, ..*bounds });
            let printed = self.machine.board_mut().teletype.take_output();
            self.output.extend(&printed);
            self.output.drain(..self.output.len().saturating_sub(OUTPUT_BYTES));
            fresh.extend(printed);
            let is_end = matches!(stop, Stop::Halt(_) | Stop::Fault(_));
            self.end = is_end.then_some(stop).or(self.end.filter(|_| self.count() == before));
            self.is_mid_wait = matches!(stop, Stop::TimeLimit | Stop::Printed);
            if self.is_mid_wait || !self.make_edits(edits) || self.count() >= limit {
                return stop;
            }
        }
    }

    /// Runs to a count that it has reached before.
    pub(super) fn replay_to(&mut self, count: u64, edits: &Edits) {
        let mut stalls = 0;
        while self.count() < count && stalls < 2 {
            let before = self.count();
            self.run(edits, &Bounds { instructions: Some(count), ..Bounds::default() }, &mut Vec::new());
            stalls = if self.count() == before { stalls + 1 } else { 0 };
        }
    }

    /// Says whether any were due.
    fn make_edits(&mut self, edits: &Edits) -> bool {
        let (before, now) = (self.edits_made, self.count());
        for (_, edit) in edits.list.range(before - edits.forgotten..).take_while(|edit| edit.0 == now) {
            self.edits_made += 1;
            match edit {
                Edit::Keys(keys) => self.machine.board_mut().teletype.type_keys(keys),
                Edit::Deposit(assignment) => {
                    assignment.make(&mut *self.machine);
                    self.end = self.end.filter(|_| !matches!(assignment, Assignment::Register(Register::Pc, _)));
                }
            }
        }
        self.edits_made > before
    }

    fn bytes(&self) -> usize {
        let board = self.machine.board();
        let sectors: u64 = self.machine.disks().iter().map(|disk| disk.writes().min(5000)).sum();
        let paper = board.punch.bytes().len() + board.printer.bytes().len();
        MACHINE_BYTES + board.teletype.queued() + paper + sectors as usize * DiskImage::SECTOR_BYTES
    }
}

pub(super) struct Timeline {
    pub(super) now: Moment,
    pub(super) edits: Edits,
    /// In order, and never empty.
    past: Vec<Moment>,
    /// What has been printed and not yet shown.
    pub(super) fresh: Vec<u8>,
}

impl Timeline {
    pub(super) fn new(machine: Box<dyn Machine>) -> Timeline {
        let now = Moment { machine, output: VecDeque::new(), end: None, edits_made: 0, is_mid_wait: false };
        Timeline { past: vec![now.clone()], now, edits: Edits::default(), fresh: Vec::new() }
    }

    /// The counts at which there are snapshots, from the earliest.
    pub(super) fn snapshot_counts(&self) -> Vec<u64> {
        self.past.iter().map(Moment::count).collect()
    }

    pub(super) fn earliest(&self) -> u64 {
        self.past[0].count()
    }

    fn snapshot_before(&self, count: u64) -> &Moment {
        &self.past[self.past.partition_point(|moment| moment.count() <= count).saturating_sub(1)]
    }

    /// A copy of things as they were at a count in the recent past, or as early as is known.
    pub(super) fn at(&self, count: u64) -> Moment {
        let mut moment = self.snapshot_before(count).clone();
        moment.make_edits(&self.edits);
        moment.replay_to(count, &self.edits);
        moment
    }

    /// The same, for a count that may lie a long way after the last snapshot before it.
    pub(super) fn seek(&self, count: u64, interrupter: &Interrupter) -> Result<Moment, Interrupted> {
        let mut moment = self.at(self.snapshot_before(count).count());
        for goal in (moment.count()..count).step_by(SPACING as usize).skip(1).chain([count]) {
            interrupter.check(goal)?;
            moment.replay_to(goal, &self.edits);
        }
        Ok(moment)
    }

    /// The edits that were made after it are made again on the way forward.
    pub(super) fn go_back_to(&mut self, count: u64, interrupter: &Interrupter) -> Result<(), Interrupted> {
        // A snapshot a little before it makes the next questions, and the next steps back, quick.
        let near = count.saturating_sub(SPACING);
        if self.snapshot_before(near).count() + SPACING < near {
            let moment = self.seek(near, interrupter)?;
            self.past.insert(self.past.partition_point(|each| each.count() <= moment.count()), moment);
        }
        self.now = self.at(count);
        self.past.retain(|moment| moment.count() <= self.now.count());
        Ok(())
    }

    /// Goes back to the earliest moment, and drops the edits since.
    pub(super) fn restart(&mut self) {
        self.past.truncate(1);
        self.now = self.past[0].clone();
        self.edits.list.truncate(self.now.edits_made - self.edits.forgotten);
        self.fresh.clear();
    }

    /// Finishes any wait that a run was stopped in.
    pub(super) fn finish_wait(&mut self) {
        if self.now.is_mid_wait {
            self.now.run(
                &self.edits,
                &Bounds { instructions: Some(self.now.count()), ..Bounds::default() },
                &mut self.fresh,
            );
        }
    }

    /// Any edits that lay ahead are dropped.
    pub(super) fn edit(&mut self, edit: Edit) {
        self.finish_wait();
        self.edits.list.truncate(self.now.edits_made - self.edits.forgotten);
        self.edits.list.push_back((self.now.count(), edit));
        self.now.make_edits(&self.edits);
        if self.edits.list.len() > MOST_EDITS {
            self.past.push(self.now.clone());
            self.past.remove(0);
            self.edits.list.drain(..self.past[0].edits_made - self.edits.forgotten);
            self.edits.forgotten = self.past[0].edits_made;
        }
    }

    /// Takes a snapshot if one is due.
    pub(super) fn remember(&mut self) {
        let now = self.now.count();
        if self.now.is_mid_wait || self.past.last().is_some_and(|last| now < last.count() + SPACING) {
            return;
        }
        self.past.push(self.now.clone());
        while self.past.len() > FEWEST_SNAPSHOTS && self.past.iter().map(Moment::bytes).sum::<usize>() > ROOM {
            // The gaps then grow with age, so going back costs in proportion to the distance.
            let loss = |index: usize| {
                let (before, after) = (self.past[index - 1].count(), self.past[index + 1].count());
                (after - before) as f64 / (now - after + SPACING) as f64
            };
            let least = (1..self.past.len() - 1).min_by(|&a, &b| loss(a).total_cmp(&loss(b)));
            self.past.remove(least.unwrap_or(1));
        }
    }
}
