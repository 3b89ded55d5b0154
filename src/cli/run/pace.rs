//! Keeping emulated time in step with the wall clock, as far as is wanted.

use emu_machine::{Board, Nanos};
use std::time::{Duration, Instant};

/// Short enough for a person not to notice, and for a line clock to tick once.
const SHORT_SLICE: Nanos = Nanos::millis(16);
const LONGEST_SLICE: Nanos = Nanos::millis(1000);
/// A host that has fallen further behind than this, as when it was suspended, does not catch up.
const LONGEST_DEBT: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Policy {
    /// Everything takes its real time.
    Real,
    /// Work is done at once, and waiting takes its real time if a key may come.
    RealWhenIdle,
    /// The same, and the line clock ticks by the wall clock however fast the work goes.
    RealClock,
}

pub(in crate::cli) struct Pace {
    policy: Policy,
    /// How far to run before looking at the keyboard again.
    pub(in crate::cli) slice: Nanos,
    /// When the emulated time that has been kept in step will be up.
    due: Instant,
    /// The board's time, and its time at rest, when it was last looked at.
    seen: (Nanos, Nanos),
    began: Instant,
    ticks_given: u64,
}

impl Pace {
    pub(in crate::cli) fn new(policy: Policy, board: &Board) -> Pace {
        let began = Instant::now();
        Pace {
            policy,
            slice: SHORT_SLICE,
            due: began,
            seen: (board.clock.now, board.idle_time()),
            began,
            ticks_given: 0,
        }
    }

    /// Lets the line clock have the ticks that the wall clock has made.
    pub(super) fn ration(&mut self, board: &mut Board) {
        if self.policy == Policy::RealClock {
            let ticks = (self.began.elapsed().as_secs_f64() * f64::from(board.hertz)) as u64;
            let owed = board.ticks_allowed.unwrap_or(0) + ticks - std::mem::replace(&mut self.ticks_given, ticks);
            // Ticks that a guest has not taken for a second would be lost on the real machine too.
            board.ticks_allowed = Some(owed.min(board.hertz.into()));
        }
    }

    /// How long to wait after a slice. `may_rest` says that there is no hurry, as no input is waiting.
    pub(in crate::cli) fn wait(&mut self, board: &Board, may_rest: bool) -> Duration {
        let (then, idle_time_then) = std::mem::replace(&mut self.seen, (board.clock.now, board.idle_time()));
        let (elapsed, idle_time) = (board.clock.now - then, board.idle_time() - idle_time_then);
        let is_resting = may_rest && idle_time.0 * 2 > elapsed.0;
        let is_watchful = is_resting || self.policy != Policy::RealWhenIdle;
        self.slice = if is_watchful { SHORT_SLICE } else { (self.slice + self.slice).min(LONGEST_SLICE) };
        let now = Instant::now();
        self.due = match self.policy {
            Policy::RealClock if is_resting => {
                // Ticks that are owed go one to a slice, and so with shorter waits.
                let ticks =
                    (self.ticks_given + 1) as f64 - board.ticks_allowed.map_or(0.0, |owed| owed.min(1) as f64 * 0.75);
                (self.began + Duration::from_secs_f64(ticks / f64::from(board.hertz)))
                    .max(now + Duration::from_millis(2))
            }
            _ if is_resting || self.policy == Policy::Real => {
                self.due.max(now.checked_sub(LONGEST_DEBT).unwrap_or(now)) + Duration::from_nanos(elapsed.0)
            }
            _ => now,
        };
        self.due.saturating_duration_since(now)
    }

    /// Forgets any time that is owed, after a wait that emulated time took no part in.
    pub(super) fn begin_again(&mut self) {
        self.due = Instant::now();
    }
}
