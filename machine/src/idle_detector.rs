//! Idle detection: finding whether the guest is waiting or working.
//!
//! From time to time, and whenever the guest finds a device not ready, the detector follows the guest for a few
//! instructions. This is a *probe*. If the guest returns to the same registers and memory, it will repeat that loop
//! until a device changes something. So whole iterations can be counted without being run.
//!
//! The detector is part of the machine's state and depends only on emulated time. So it gives the same verdicts
//! however a run is divided into calls.

use crate::idle_timer::{Activity, IdleTimer, MissedKeys};
use crate::{Clock, Nanos};

/// Every register that an instruction can change, the program counter first.
pub(crate) type Registers = [u16; 10];

/// For how many instructions a guest is followed.
#[derive(Clone, Copy)]
pub(crate) enum ProbeLength {
    /// A program under an operating system waits by system calls, so a short probe is enough.
    User = 16,
    Usual = 96,
    /// A guest that a key would interrupt may make a system call in each iteration.
    KeyboardInterrupts = 400,
}

/// A loop that reads the keyboard's status this many times in one probe is polling, even if it also updates a
/// counter.
const TIGHT_POLLS: u64 = 4;
/// A loop that returns to the same registers this many times is taken to be only updating a counter in memory.
const RETURNS: u16 = 4;
/// The gap between probes is short after a character or an idle loop, and grows while the guest works.
const SHORTEST_GAP: Nanos = Nanos::millis(1);
const LONGEST_GAP: Nanos = Nanos::millis(128);
/// Enough for a clock's interrupt routine to finish.
const AFTER_TICK: Nanos = Nanos(300_000);

/// One iteration of a loop that changes nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Iteration {
    pub(crate) cost: Clock,
    pub(crate) polls_keyboard: bool,
    /// A key could interrupt some part of it.
    pub(crate) admits_keys: bool,
}

/// What the guest is doing. It *admits keys* if a key could have interrupted it at some moment, as in a scheduler's
/// loop, which turns interrupts off while it looks at its queues.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Verdict {
    /// Not known; ask again by this time.
    Undecided(Nanos),
    /// Working; it may have polled the keyboard since the last verdict.
    Working { polled_keyboard: bool, admits_keys: bool },
    /// In a loop that changes memory, but polls the keyboard tightly or keeps coming back to the
    /// same registers.
    CountingWait { polls_keyboard: bool, admits_keys: bool },
    /// In an idle loop, which repeats this iteration.
    Looping(Iteration),
}

impl Verdict {
    pub(crate) fn admits_keys(self) -> bool {
        match self {
            Verdict::Undecided(_) => false,
            Verdict::Working { admits_keys, .. } | Verdict::CountingWait { admits_keys, .. } => admits_keys,
            Verdict::Looping(iteration) => iteration.admits_keys,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Sample {
    registers: Registers,
    clock: Clock,
    keyboard_polls: u64,
}

/// The state of a probe. It follows the guest one instruction at a time, to see whether it returns to a checkpoint.
#[derive(Clone, Copy, Debug, Default)]
struct Probe {
    checkpoint: Sample,
    is_first_iteration: bool,
    steps_left: u16,
    returns: u16,
    last_step: Nanos,
    polls_at_start: u64,
    /// When the checkpoint before this one was taken.
    last_iteration_began: Nanos,
    /// When a key was last seen to be able to interrupt.
    admitted_keys: Option<Nanos>,
    /// The [`Journal::footprint`] of the last iteration, and whether the one before it had another.
    footprint: u32,
    moves_through_memory: bool,
    was_lengthened: bool,
}

impl Probe {
    fn has_admitted_keys_since(&self, time: Nanos) -> bool {
        self.admitted_keys.is_some_and(|last| last >= time)
    }
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    Paused { until: Nanos, takes_hints: bool },
    Probing,
    Looping(Iteration),
    Waiting,
}

/// The words written since the checkpoint, each with what it held then and holds now.
#[derive(Clone, Debug, Default)]
pub(crate) struct Journal(Vec<(u32, u16, u16)>);

impl Journal {
    #[cold]
    pub(crate) fn record(&mut self, word: u32, old: u16, new: u16) {
        match self.0.iter_mut().find(|entry| entry.0 == word) {
            Some(entry) => entry.2 = new,
            None if old != new => self.0.push((word, old, new)),
            None => {}
        }
    }

    fn is_unchanged(&self) -> bool {
        self.0.iter().all(|&(_, then, now)| then == now)
    }

    /// The sum of the addresses. It stays the same for a loop that only updates its counters.
    fn footprint(&self) -> u32 {
        self.0.iter().map(|entry| entry.0).fold(0, u32::wrapping_add)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct IdleDetector {
    /// Not zero if a device's register has changed since the checkpoint.
    pub(crate) changes: u16,
    pub(crate) journal: Journal,
    pub(crate) keyboard_polls: u64,
    polls_at_verdict: u64,
    phase: Phase,
    probe: Probe,
    gap: Nanos,
    pub(crate) timer: IdleTimer,
    pub(crate) missed_keys: MissedKeys,
    /// The guest has been seen to wait in a loop that turns interrupts off and on, as a scheduler does. A scheduler's
    /// clock may tick so often that it spoils most probes, so they are then fitted between the ticks.
    pub(crate) has_scheduler: bool,
    /// A probe has begun in what seems to be an interrupt routine. One that asks each device in turn gives a hint at
    /// every tick, and a probe that begins there never sees the loop that was interrupted.
    has_probed_handler: bool,
}

impl Default for IdleDetector {
    fn default() -> Self {
        IdleDetector {
            changes: 0,
            journal: Journal::default(),
            keyboard_polls: 0,
            polls_at_verdict: 0,
            phase: Phase::Paused { until: SHORTEST_GAP, takes_hints: true },
            probe: Probe::default(),
            gap: SHORTEST_GAP,
            timer: IdleTimer::default(),
            missed_keys: MissedKeys::None,
            has_scheduler: false,
            has_probed_handler: false,
        }
    }
}

impl IdleDetector {
    /// Forgets what is known of the guest, because something outside its loop has changed.
    #[inline]
    pub(crate) fn disturb(&mut self, now: Nanos) {
        self.timer.change_to(Activity::Working, now);
        self.phase = Phase::Paused { until: now + self.gap, takes_hints: true };
    }

    /// As `disturb`, when the guest is likely to be waiting again soon.
    #[inline]
    pub(crate) fn start_afresh(&mut self, now: Nanos) {
        self.gap = SHORTEST_GAP;
        self.disturb(now);
    }

    /// Forgets the keyboard polls so far. Polls that found a key do not show whether the guest wants another.
    pub(crate) fn forget_polls(&mut self) {
        self.polls_at_verdict = self.keyboard_polls;
    }

    /// Forgets the idle loop after a clock tick. The guest usually returns to it, so the next probe comes soon.
    pub(crate) fn tick(&mut self, now: Nanos, has_keys_queued: bool) {
        let avoids_ticks = self.has_scheduler && self.timer.activity == Activity::CountingWait;
        let until = match self.phase {
            Phase::Paused { until, .. } if avoids_ticks => until.max(now + AFTER_TICK),
            Phase::Paused { until, .. } if self.timer.activity != Activity::Idle => until,
            Phase::Looping(_) => now + AFTER_TICK,
            // No early probe is needed, because the next WAIT instruction will be reported.
            Phase::Waiting => now + self.gap,
            // No idle loop has been found since the last tick.
            _ => {
                self.timer.change_to(Activity::Working, now);
                now + if avoids_ticks { AFTER_TICK } else { self.gap }
            }
        };
        self.phase = Phase::Paused { until, takes_hints: has_keys_queued || !self.has_probed_handler };
    }

    /// Notes that the processor has stopped until an interrupt, and says whether it was running before.
    pub(crate) fn wait(&mut self) -> bool {
        !matches!(std::mem::replace(&mut self.phase, Phase::Waiting), Phase::Waiting)
    }

    #[inline(always)]
    pub(crate) fn is_probing(&self) -> bool {
        matches!(self.phase, Phase::Probing)
    }

    /// Whether an idle loop has already been found and reported.
    #[inline]
    pub(crate) fn has_found_loop(&self) -> bool {
        matches!(self.phase, Phase::Looping(_))
    }

    /// Brings the next probe forward to now, unless one has lately found nothing.
    #[inline]
    pub(crate) fn take_hint(&mut self) -> bool {
        let wanted = matches!(self.phase, Phase::Paused { takes_hints: true, .. });
        if wanted {
            self.phase = Phase::Paused { until: Nanos(0), takes_hints: false };
        }
        wanted
    }

    /// The time of the next probe, if that is still in the future.
    #[inline]
    pub(crate) fn paused_until(&self, now: Nanos) -> Option<Nanos> {
        match self.phase {
            Phase::Paused { until, .. } if now < until => Some(until),
            _ => None,
        }
    }

    /// Notes that a key could interrupt the guest now. Both processors return to the run loop when they begin to
    /// allow that, so a probe misses no such moment. If this is the first, the probe may be made as long as it would
    /// have been had it begun here.
    pub(crate) fn note_keys_admitted(&mut self, now: Nanos, lengthens_probe: bool) {
        if self.is_probing() && self.probe.admitted_keys.replace(now).is_none() && lengthens_probe {
            (self.probe.steps_left, self.probe.was_lengthened) = (ProbeLength::KeyboardInterrupts as u16, true);
        }
    }

    /// Examines the guest between two instructions. It is called when the pause between probes is over.
    #[inline]
    pub(crate) fn look(&mut self, registers: Registers, clock: Clock, probe_length: ProbeLength) -> Verdict {
        match self.phase {
            Phase::Looping(iteration) => Verdict::Looping(iteration),
            Phase::Paused { .. } | Phase::Waiting => {
                self.phase = Phase::Probing;
                self.probe = Probe {
                    is_first_iteration: true,
                    steps_left: probe_length as u16,
                    last_step: clock.now,
                    polls_at_start: self.keyboard_polls,
                    admitted_keys: matches!(probe_length, ProbeLength::KeyboardInterrupts).then_some(clock.now),
                    ..Probe::default()
                };
                self.take_checkpoint(registers, clock);
                Verdict::Undecided(Nanos::NEVER)
            }
            Phase::Probing if self.probe.last_step == clock.now => Verdict::Undecided(Nanos::NEVER),
            Phase::Probing if self.is_back(registers) => {
                let checkpoint = self.probe.checkpoint;
                let iteration = Iteration {
                    cost: clock.since(checkpoint.clock),
                    polls_keyboard: self.keyboard_polls > checkpoint.keyboard_polls,
                    admits_keys: self.probe.has_admitted_keys_since(checkpoint.clock.now),
                };
                self.phase = Phase::Looping(iteration);
                self.gap = SHORTEST_GAP;
                Verdict::Looping(iteration)
            }
            Phase::Probing => {
                if self.follow(registers, clock) {
                    Verdict::Undecided(Nanos::NEVER)
                } else {
                    self.give_up(clock.now)
                }
            }
        }
    }

    /// Notes one more instruction of a probe, unless a verdict is due. Says whether it did.
    #[inline]
    pub(crate) fn follow(&mut self, registers: Registers, clock: Clock) -> bool {
        if self.is_back(registers) || self.probe.steps_left == 0 || self.probe.returns >= RETURNS {
            return false;
        }
        let probe = &mut self.probe;
        (probe.steps_left, probe.last_step) = (probe.steps_left - 1, clock.now);
        // The first iteration of a loop often differs from the others, so the checkpoint moves once. After that,
        // the same address with other registers may be a routine that is called twice in one iteration.
        if probe.checkpoint.registers[0] == registers[0]
            && (probe.is_first_iteration || probe.checkpoint.registers == registers)
        {
            probe.returns += u16::from(probe.checkpoint.registers == registers);
            probe.is_first_iteration = false;
            probe.last_iteration_began = probe.checkpoint.clock.now;
            let footprint = self.journal.footprint();
            probe.moves_through_memory = std::mem::replace(&mut probe.footprint, footprint) != footprint;
            self.take_checkpoint(registers, clock);
        }
        true
    }

    #[inline]
    fn take_checkpoint(&mut self, registers: Registers, clock: Clock) {
        self.probe.checkpoint = Sample { registers, clock, keyboard_polls: self.keyboard_polls };
        self.changes = 0;
        self.journal.0.clear();
    }

    #[inline]
    fn is_back(&self, registers: Registers) -> bool {
        let checkpoint = &self.probe.checkpoint.registers;
        checkpoint[0] == registers[0] && *checkpoint == registers && self.changes == 0 && self.journal.is_unchanged()
    }

    fn give_up(&mut self, now: Nanos) -> Verdict {
        let (polls_in_probe, returns) = (self.keyboard_polls - self.probe.polls_at_start, self.probe.returns);
        self.phase = Phase::Paused { until: now + self.gap, takes_hints: false };
        self.gap = Nanos(self.gap.0 * 4).min(LONGEST_GAP);
        let polled_keyboard = self.keyboard_polls > self.polls_at_verdict;
        self.polls_at_verdict = self.keyboard_polls;
        self.has_probed_handler |= self.probe.was_lengthened && self.probe.is_first_iteration;
        if polls_in_probe >= TIGHT_POLLS || returns >= RETURNS {
            let probe = &self.probe;
            let admits_keys = probe.has_admitted_keys_since(probe.last_iteration_began) && !probe.moves_through_memory;
            Verdict::CountingWait { polls_keyboard: polls_in_probe > 0, admits_keys }
        } else {
            Verdict::Working { polled_keyboard, admits_keys: self.probe.admitted_keys.is_some() }
        }
    }
}
