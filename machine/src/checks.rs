//! The place in the run loop for run-time checks, which look for a guest's mistakes as it makes them.
//!
//! A check names the addresses that it cares about, its *checkpoints*. They are among the stop flags, so every other
//! instruction runs on the fast path at full speed.

use crate::{Address, Board, Cause, Fault, Machine, Processor, Stop};
use std::any::Any;
use std::fmt::Debug;

/// How the program counter came to be where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrival {
    /// The instruction at this address led there.
    From(Address),
    /// A trap or an interrupt went through this vector.
    Through(Address),
    /// The host put it there.
    Set,
}

/// A change to the checkpoints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checkpoint {
    /// This address becomes one.
    Add(Address),
    /// This address ceases to be one.
    Remove(Address),
    /// Nothing more is checked.
    RemoveAll,
}

/// Checks are part of a machine's state, so a snapshot finds the same mistakes as the original. They change nothing
/// that the guest can see.
pub trait Checks: Any + Debug + Send {
    /// The checkpoints at the start.
    fn checkpoints(&self) -> Vec<Address>;
    /// Says whether the guest may go on. Its next instruction is at a checkpoint.
    fn passes(&mut self, machine: &dyn Machine, arrival: Arrival, changes: &mut Vec<Checkpoint>) -> bool;
    /// A copy.
    fn snapshot(&self) -> Box<dyn Checks>;
}

impl Clone for Box<dyn Checks> {
    fn clone(&self) -> Self {
        self.snapshot()
    }
}

/// A machine's checks, and what the run loop remembers for them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Checking {
    checks: Option<Box<dyn Checks>>,
    /// The last arrival that no instruction made, with the count of instructions at that time.
    transfer: Option<(Arrival, u64)>,
    /// The checkpoint that was examined last, and the count, so that the run can get past it.
    examined: Option<(Address, u64)>,
}

impl Board {
    /// The checks that have been installed, if they are of this type.
    pub fn checks<C: Checks>(&self) -> Option<&C> {
        (self.checking.checks.as_deref()? as &dyn Any).downcast_ref()
    }

    /// Records that something other than an instruction has set the program counter.
    pub fn note_transfer(&mut self, arrival: Arrival) {
        self.checking.transfer = Some((arrival, self.clock.instructions));
        self.checking.examined = None;
    }
}

/// Puts checks in place of any that a processor has.
pub fn install_checks(processor: &mut impl Processor, checks: Box<dyn Checks>) {
    let stop_flags = processor.stop_flags();
    stop_flags.change(Checkpoint::RemoveAll);
    checks.checkpoints().into_iter().for_each(|address| stop_flags.change(Checkpoint::Add(address)));
    processor.board_mut().checking.checks = Some(checks);
}

/// Whether the next instruction must wait for [`examine`].
#[inline(always)]
pub(crate) fn is_due(processor: &mut impl Processor) -> bool {
    let pc = processor.pc();
    processor.stop_flags().is_checkpoint(pc)
        && !processor.is_waiting()
        && processor.board().checking.examined != Some((pc, processor.board().clock.instructions))
}

#[cold]
pub(crate) fn examine(processor: &mut impl Processor) -> Option<Stop> {
    let (pc, count, from) = (processor.pc(), processor.board().clock.instructions, processor.last_instruction());
    let checking = &mut processor.board_mut().checking;
    checking.examined = Some((pc, count));
    let arrival = checking.transfer.filter(|transfer| transfer.1 == count).map_or(Arrival::From(from), |(how, _)| how);
    let (mut checks, mut changes) = (checking.checks.take()?, Vec::new());
    // Under memory management, an address need not be the one that was assembled.
    let is_mapped = processor.is_mapped();
    changes.extend(is_mapped.then_some(Checkpoint::RemoveAll));
    let passes = is_mapped || checks.passes(processor, arrival, &mut changes);
    changes.into_iter().for_each(|change| processor.stop_flags().change(change));
    processor.board_mut().checking.checks = Some(checks);
    (!passes).then_some(Stop::Fault(Fault { cause: Cause::FailedCheck, at: pc }))
}
