//! The idle timer, which measures how long the guest has waited.
//!
//! While a clock is running, we cannot prove that a wait will never end. So a wait that lasts long enough, with
//! nothing typed or printed, is taken to be a wait for input.

use crate::Nanos;

/// No program or script is expected to sleep this long without printing.
const LONGEST_SLEEP: Nanos = Nanos::millis(100_000);
/// A waiting loop that updates a counter may be a time-out. No time-out is expected to be this long.
const LONGEST_TIME_OUT: Nanos = Nanos::millis(10_000);
/// Time spent working cancels this many times as much time in a counting wait. So short moments that look like
/// waiting never add up.
const WORK_WEIGHT: u64 = 4;

/// How long a queued key may be passed over because the guest's interrupts were off whenever it could have been sent.
const LONGEST_MISS: Nanos = Nanos::millis(10_000);

/// Watches for a guest that takes keys for only part of each turn of its loop, and is always seen in the other part.
/// Probes can fall into step with such a loop, and it would then never be sent a key.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum MissedKeys {
    #[default]
    None,
    Since(Nanos),
    /// From now on, keys are sent to this guest in any part of its loop.
    TooLong,
}

impl MissedKeys {
    pub(crate) fn note(&mut self, is_missed: bool, now: Nanos, longest_hold: Nanos) {
        *self = match *self {
            MissedKeys::TooLong => MissedKeys::TooLong,
            _ if !is_missed => MissedKeys::None,
            MissedKeys::None => MissedKeys::Since(now),
            MissedKeys::Since(first) if now - first >= LONGEST_MISS.max(longest_hold) => MissedKeys::TooLong,
            since => since,
        };
    }
}

/// What a guest was last seen to be doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Activity {
    /// Computing, or waiting for a device that is busy.
    #[default]
    Working,
    /// Waiting, in a way that changes nothing, for a tick or a key.
    Idle,
    /// Waiting for a key in a loop that also updates a counter.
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

    /// Whether the guest has waited so long that it must be waiting for input. If so, the timer starts again.
    #[inline]
    pub(crate) fn has_expired(&mut self, longest_hold: Nanos) -> bool {
        let has_expired = self.idle >= LONGEST_SLEEP || self.counting >= LONGEST_TIME_OUT.max(longest_hold);
        if has_expired {
            self.begin_again();
        }
        has_expired
    }
}
