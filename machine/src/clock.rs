//! Emulated time.

use std::ops::{Add, AddAssign, Sub};

/// A moment or a stretch of emulated time, in nanoseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Nanos(pub u64);

impl Nanos {
    /// Later than anything a run reaches, with room to add to it.
    pub const NEVER: Nanos = Nanos(u64::MAX / 2);

    /// `count` milliseconds.
    pub const fn millis(count: u64) -> Self {
        Nanos(count * 1_000_000)
    }

    /// The earlier of two moments, either of which may never come.
    #[inline(always)]
    pub fn sooner(one: Option<Nanos>, other: Option<Nanos>) -> Option<Nanos> {
        match (one, other) {
            (Some(one), Some(other)) => Some(one.min(other)),
            _ => one.or(other),
        }
    }

    /// The unit of the makers' handbooks.
    pub fn microseconds(self) -> f64 {
        self.0 as f64 / 1000.0
    }
}

impl Add for Nanos {
    type Output = Nanos;
    #[inline]
    fn add(self, other: Nanos) -> Nanos {
        Nanos(self.0 + other.0)
    }
}

impl AddAssign for Nanos {
    #[inline]
    fn add_assign(&mut self, other: Nanos) {
        self.0 += other.0;
    }
}

impl Sub for Nanos {
    type Output = Nanos;
    #[inline]
    fn sub(self, other: Nanos) -> Nanos {
        Nanos(self.0.saturating_sub(other.0))
    }
}

/// How much work a machine has done since it was switched on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clock {
    /// Emulated time.
    pub now: Nanos,
    /// Instructions begun, including any that trapped and any HALT.
    pub instructions: u64,
}

impl AddAssign for Clock {
    #[inline]
    fn add_assign(&mut self, work: Clock) {
        self.now += work.now;
        self.instructions += work.instructions;
    }
}

impl Clock {
    /// The work done since `earlier`.
    pub fn since(self, earlier: Clock) -> Clock {
        Clock { now: self.now - earlier.now, instructions: self.instructions - earlier.instructions }
    }
}
