//! Telling a guest that waits from one that works.
//!
//! Now and then, and whenever the guest finds a device not ready, the watch follows it for a few
//! instructions. If it comes back to the same registers having changed nothing, it will go round
//! that lap until a device speaks, so whole laps can be counted without being run.
//!
//! The watch is part of the machine's state and is driven by emulated time alone, so it reaches
//! the same verdicts however a run is cut into pieces.

use crate::{Clock, Nanos};

/// Every register that an instruction can change, the program counter first.
pub(crate) type Registers = [u16; 10];

const PROBE_STEPS: u8 = 96;
/// This many looks at the keyboard in one probe make a polling loop, even if it also counts.
const TIGHT_POLLS: u64 = 4;
/// The gap between probes starts short after any event and doubles while the guest works.
const SHORTEST_GAP: Nanos = Nanos::millis(1);
const LONGEST_GAP: Nanos = Nanos::millis(128);
/// A loop that polls and counts may be a time-out. After this long it is taken to be a wait.
const LONGEST_TIME_OUT: Nanos = Nanos::millis(10_000);

/// One turn of a loop that changes nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lap {
    pub(crate) cost: Clock,
    pub(crate) polls_keyboard: bool,
}

/// What the guest is doing.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Verdict {
    /// Not known; ask again at this time.
    Undecided(Nanos),
    /// Working; it may have glanced at the keyboard since the last verdict.
    Working { polled_keyboard: bool },
    /// Polling the keyboard in a tight loop that also changes something.
    Fidgeting { for_long: bool },
    /// Going round this lap.
    Looping(Lap),
}

#[derive(Clone, Copy, Debug)]
struct Sample {
    registers: Registers,
    clock: Clock,
    keyboard_polls: u64,
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    Resting { until: Nanos, takes_hints: bool },
    Probing { anchor: Sample, steps: u8, last_step: Nanos, polls_at_start: u64 },
    Looping(Lap),
}

#[derive(Clone, Debug)]
pub(crate) struct Watch {
    /// Not zero if a write has changed anything since the anchor was dropped.
    pub(crate) changes: u16,
    pub(crate) keyboard_polls: u64,
    polls_at_verdict: u64,
    phase: Phase,
    gap: Nanos,
    fidgeting_since: Option<Nanos>,
}

impl Default for Watch {
    fn default() -> Self {
        Watch {
            changes: 0,
            keyboard_polls: 0,
            polls_at_verdict: 0,
            phase: Phase::Resting { until: SHORTEST_GAP, takes_hints: true },
            gap: SHORTEST_GAP,
            fidgeting_since: None,
        }
    }
}

impl Watch {
    /// Something outside the loop has changed, so all that was learnt is void.
    pub(crate) fn disturb(&mut self, now: Nanos) {
        self.gap = SHORTEST_GAP;
        self.fidgeting_since = None;
        self.phase = Phase::Resting { until: now + self.gap, takes_hints: true };
    }

    /// Brings the next probe forward to now, unless one has lately found nothing.
    pub(crate) fn take_hint(&mut self) -> bool {
        let wanted = matches!(self.phase, Phase::Resting { takes_hints: true, .. });
        if wanted {
            self.phase = Phase::Resting { until: Nanos(0), takes_hints: false };
        }
        wanted
    }

    /// Looks at the guest between two instructions.
    pub(crate) fn look(&mut self, registers: Registers, clock: Clock) -> Verdict {
        let here = Sample { registers, clock, keyboard_polls: self.keyboard_polls };
        let next_instruction = Verdict::Undecided(clock.now + Nanos(1));
        match &mut self.phase {
            Phase::Looping(lap) => Verdict::Looping(*lap),
            Phase::Resting { until, .. } if clock.now < *until => Verdict::Undecided(*until),
            Phase::Resting { .. } => {
                self.changes = 0;
                let polls_at_start = self.keyboard_polls;
                self.phase = Phase::Probing { anchor: here, steps: 0, last_step: clock.now, polls_at_start };
                next_instruction
            }
            Phase::Probing { last_step, .. } if *last_step == clock.now => next_instruction,
            Phase::Probing { anchor, .. } if anchor.registers == registers && self.changes == 0 => {
                let polls_keyboard = self.keyboard_polls > anchor.keyboard_polls;
                let lap = Lap { cost: clock.since(anchor.clock), polls_keyboard };
                self.phase = Phase::Looping(lap);
                Verdict::Looping(lap)
            }
            Phase::Probing { steps: PROBE_STEPS, polls_at_start, .. } => {
                let polls = self.keyboard_polls - *polls_at_start;
                self.give_up(clock.now, polls)
            }
            Phase::Probing { anchor, steps, last_step, .. } => {
                // The first turn of a loop often differs from the rest.
                if anchor.registers[0] == registers[0] {
                    *anchor = here;
                    self.changes = 0;
                }
                *steps += 1;
                *last_step = clock.now;
                next_instruction
            }
        }
    }

    fn give_up(&mut self, now: Nanos, polls_in_probe: u64) -> Verdict {
        self.phase = Phase::Resting { until: now + self.gap, takes_hints: false };
        self.gap = (self.gap + self.gap).min(LONGEST_GAP);
        let polled_keyboard = self.keyboard_polls > self.polls_at_verdict;
        self.polls_at_verdict = self.keyboard_polls;
        if polls_in_probe < TIGHT_POLLS {
            self.fidgeting_since = None;
            return Verdict::Working { polled_keyboard };
        }
        self.fidgeting_since.get_or_insert(now);
        let expired = self.fidgeting_since.take_if(|since| now - *since >= LONGEST_TIME_OUT);
        Verdict::Fidgeting { for_long: expired.is_some() }
    }
}
