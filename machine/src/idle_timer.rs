//! How long a guest has waited. With a clock running no wait is provably for ever, so one that has
//! gone on long enough, with nothing typed or printed, is taken to be a wait for input.

use crate::Nanos;

/// Longer than a program or a script sleeps without a word.
const LONGEST_SLEEP: Nanos = Nanos::millis(100_000);
/// A loop that counts while it waits may be a time-out. This is longer than any.
const LONGEST_TIME_OUT: Nanos = Nanos::millis(10_000);
/// Work cancels this many times as much fidgeting, so that stray moments of it never add up.
const WORK_WEIGHT: u64 = 4;

/// What a guest was last seen to be doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Activity {
    /// Or waiting for a device that is working.
    #[default]
    Working,
    /// Waiting, in a way that changes nothing, for a tick or a key.
    Idle,
    /// Waiting for a key in a loop that also counts.
    CountingWait,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct IdleTimer {
    pub(crate) activity: Activity,
    since: Nanos,
    total: Nanos,
    idle: Nanos,
    counting: Nanos,
}

impl IdleTimer {
    pub(crate) fn total(&self, now: Nanos) -> Nanos {
        if self.activity == Activity::Working { self.total } else { self.total + (now - self.since) }
    }

    #[inline]
    pub(crate) fn change_to(&mut self, activity: Activity, now: Nanos) {
        let elapsed = now - self.since;
        match self.activity {
            Activity::Working => self.counting = self.counting - Nanos(elapsed.0.saturating_mul(WORK_WEIGHT)),
            Activity::Idle => self.idle += elapsed,
            Activity::CountingWait => self.counting += elapsed,
        }
        (self.total, self.activity, self.since) = (self.total(now), activity, now);
    }

    /// How long it has waited since it last printed or took a key.
    pub(crate) fn waited(&self) -> Nanos {
        self.idle + self.counting
    }

    pub(crate) fn begin_again(&mut self) {
        (self.idle, self.counting) = (Nanos(0), Nanos(0));
    }

    /// Whether the wait is now too long to be anything but one for input. It then begins again.
    #[inline]
    pub(crate) fn has_expired(&mut self, longest_hold: Nanos) -> bool {
        let has_expired = self.idle >= LONGEST_SLEEP || self.counting >= LONGEST_TIME_OUT.max(longest_hold);
        if has_expired {
            self.begin_again();
        }
        has_expired
    }
}
