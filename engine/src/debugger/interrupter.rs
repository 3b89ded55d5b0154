//! Letting the user stop a command that runs the past again.

use std::cell::Cell;

/// The front end is asked again after this many instructions, which take a few milliseconds even as steps.
const BETWEEN_ASKS: u64 = 50_000;

/// The user has stopped a command, which has changed nothing.
pub(super) struct Interrupted;

#[derive(Default)]
pub(super) struct Interrupter {
    should_stop: Option<Box<dyn Fn() -> bool>>,
    asked_at: Cell<u64>,
}

impl Interrupter {
    pub(super) fn new(should_stop: impl Fn() -> bool + 'static) -> Interrupter {
        Interrupter { should_stop: Some(Box::new(should_stop)), asked_at: Cell::new(0) }
    }

    /// `count` is the count of instructions that the work has got to.
    pub(super) fn check(&self, count: u64) -> Result<(), Interrupted> {
        if count.abs_diff(self.asked_at.get()) < BETWEEN_ASKS {
            return Ok(());
        }
        self.asked_at.set(count);
        if self.should_stop.as_ref().is_some_and(|should_stop| should_stop()) { Err(Interrupted) } else { Ok(()) }
    }
}
