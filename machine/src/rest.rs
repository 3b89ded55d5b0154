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
pub(crate) enum Mood {
    /// Or waiting for a device that is working.
    #[default]
    Working,
    /// Waiting, in a way that changes nothing, for a tick or a key.
    Dozing,
    /// Waiting for a key in a loop that also counts.
    Fidgeting,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rest {
    pub(crate) mood: Mood,
    since: Nanos,
    total: Nanos,
    dozed: Nanos,
    fidgeted: Nanos,
}

impl Rest {
    pub(crate) fn total(&self, now: Nanos) -> Nanos {
        if self.mood == Mood::Working { self.total } else { self.total + (now - self.since) }
    }

    #[inline]
    pub(crate) fn change_to(&mut self, mood: Mood, now: Nanos) {
        let spell = now - self.since;
        match self.mood {
            Mood::Working => self.fidgeted = self.fidgeted - Nanos(spell.0.saturating_mul(WORK_WEIGHT)),
            Mood::Dozing => self.dozed += spell,
            Mood::Fidgeting => self.fidgeted += spell,
        }
        (self.total, self.mood, self.since) = (self.total(now), mood, now);
    }

    /// How long it has waited since it last printed or took a key.
    pub(crate) fn waited(&self) -> Nanos {
        self.dozed + self.fidgeted
    }

    pub(crate) fn begin_again(&mut self) {
        (self.dozed, self.fidgeted) = (Nanos(0), Nanos(0));
    }

    /// Whether the wait is now too long to be anything but one for input. It then begins again.
    #[inline]
    pub(crate) fn has_expired(&mut self, patience: Nanos) -> bool {
        let has_expired = self.dozed >= LONGEST_SLEEP || self.fidgeted >= LONGEST_TIME_OUT.max(patience);
        if has_expired {
            self.begin_again();
        }
        has_expired
    }
}
