//! Running forwards to a goal, and going back.

use super::expression::Assignment;
use super::interrupter::Interrupted;
use super::timeline::{Moment, SPACING};
use super::{Cause, Debugger};
use emu_machine::{Address, Bounds, Machine, Nanos, Register, Stop};

/// So many instructions are watched one by one before the user's keys are looked at.
const STEPS_IN_SLICE: u64 = 20_000;

/// Where a forward run is to end, if nothing stops it sooner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Nowhere in particular.
    None,
    /// At this count of instructions.
    Count(u64),
    /// When, this many times, an instruction has left no more calls open than `depth`.
    Depth {
        /// Calls less returns.
        depth: i64,
        /// How many more times.
        times: u64,
    },
    /// At an address, or when the routine returns.
    Reach {
        /// The address.
        address: Address,
        /// Calls less returns, in the routine.
        depth: i64,
        /// The address does not count when there are more than this.
        deepest: i64,
    },
    /// At any later address in the routine, or when it returns.
    Beyond {
        /// The address to get past.
        address: Address,
        /// Calls less returns, in the routine.
        depth: i64,
    },
    /// At the first instruction that is not in the waiting loop.
    PastWait {
        /// The count of instructions at which to give up.
        limit: u64,
    },
    /// When PARSE has come to this many more transitions.
    Transitions(u64),
}

/// Why a run has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// It has reached its goal.
    Arrived,
    /// PARSE has come to a transition.
    AtTransition,
    /// At the breakpoint with this number.
    Breakpoint(usize),
    /// A watched place has changed.
    Watch {
        /// Which watch.
        number: usize,
        /// What the place held.
        old: Option<u16>,
        /// What it holds now.
        new: Option<u16>,
    },
    /// The guest stopped by itself.
    Guest(Stop),
    /// PARSE, called with no main program, has returned.
    Exit,
    /// There is no earlier instruction.
    Beginning,
    /// It has begun again.
    Restarted,
    /// A wait has gone on for longer than any device takes.
    StillWaiting,
    /// The user stopped it.
    Interrupted,
}

/// The breakpoints, and what each watched place last held.
struct StopConditions {
    addresses: Vec<Address>,
    held: Vec<(usize, Option<u16>)>,
}

impl StopConditions {
    /// Whether the next instruction must be run alone.
    fn must_step(&self, machine: &dyn Machine) -> bool {
        !self.held.is_empty() || self.addresses.contains(&machine.pc())
    }

    /// Runs as far as it safely can towards a count.
    fn bounds(&self, moment: &Moment, count: u64) -> Bounds<'_> {
        match self.must_step(&*moment.machine) {
            true => Bounds { instructions: Some(moment.count() + 1), ..Bounds::default() },
            false => Bounds { instructions: Some(count), breakpoints: &self.addresses, ..Bounds::default() },
        }
    }
}

impl Debugger<'_> {
    fn conditions(&self, machine: &dyn Machine) -> StopConditions {
        let held = self.triggers().filter_map(|(number, trigger)| match &trigger.cause {
            Cause::Changing(place) => Some((number, place.contents(machine))),
            Cause::Reaching(_) => None,
        });
        StopConditions {
            addresses: self.breakpoints().map(|(_, address)| address).chain(self.exit).collect(),
            held: held.collect(),
        }
    }

    /// The triggers that the last instruction set off.
    fn triggered(&self, conditions: &mut StopConditions, machine: &dyn Machine) -> Vec<Pause> {
        let (mut held, mut hits) = (conditions.held.iter_mut(), Vec::new());
        for (number, trigger) in self.triggers() {
            let pause = match &trigger.cause {
                Cause::Reaching(address) => (*address == machine.pc()).then_some(Pause::Breakpoint(number)),
                Cause::Changing(place) => held.next().and_then(|(_, held)| {
                    let new = place.contents(machine);
                    Some(std::mem::replace(held, new)).filter(|&old| old != new).map(|old| Pause::Watch {
                        number,
                        old,
                        new,
                    })
                }),
            };
            hits.extend(pause.filter(|_| trigger.condition.holds(machine)));
        }
        hits
    }

    /// Why the guest cannot go on, if it cannot. After an ordinary HALT it can, as at the real console.
    pub(super) fn dead_end(&self) -> Option<Pause> {
        let (program, machine) = (self.map.program, self.machine());
        let is_final = |&stop: &Stop| {
            matches!(stop, Stop::Halt(at) if program.is_in_executive(at))
                || program.fault_report(stop, machine).is_some()
        };
        self.end().filter(is_final).map(Pause::Guest).or((self.exit == Some(machine.pc())).then_some(Pause::Exit))
    }

    /// Runs towards a goal for no longer than `slice`, and with `on_output` no further than the next
    /// character printed. Gives nothing if there is further to go.
    pub fn run_towards(&mut self, goal: &mut Goal, slice: Nanos, on_output: bool) -> Option<Pause> {
        let (began, mut conditions) = (self.machine().board().clock, self.conditions(self.machine()));
        let time = Some(began.now + slice);
        let mut pause = self.dead_end().or((*goal == Goal::Count(began.instructions)).then_some(Pause::Arrived));
        for _ in 0..STEPS_IN_SLICE {
            let has_printed = on_output && !self.timeline.fresh.is_empty();
            if pause.is_some() || has_printed || Some(self.machine().board().clock.now) >= time {
                break;
            }
            let before = self.count();
            let (stop, arrival) = match *goal {
                Goal::None | Goal::Count(_) => {
                    let count = if let Goal::Count(count) = *goal { count } else { u64::MAX };
                    let bounds = conditions
                        .bounds(&self.timeline.now, count.min(self.limit.unwrap_or(u64::MAX)).min(before + SPACING));
                    let timeline = &mut self.timeline;
                    let stop =
                        timeline.now.run(&timeline.edits, &Bounds { time, on_output, ..bounds }, &mut timeline.fresh);
                    timeline.finish_wait();
                    (stop, (self.count() == count).then_some(Pause::Arrived))
                }
                _ => self.step_towards(goal),
            };
            self.timeline.remember();
            let has_moved = self.count() > before;
            pause = match stop {
                Stop::Halt(_) | Stop::Fault(_) => Some(Pause::Guest(stop)),
                _ => (has_moved.then(|| self.count_hits(self.triggered(&mut conditions, self.machine()))).flatten())
                    .or(arrival)
                    .or(matches!(stop, Stop::AwaitingInput | Stop::Stuck).then_some(Pause::Guest(stop)))
                    .or_else(|| self.dead_end().filter(|_| has_moved)),
            };
        }
        pause
    }

    fn step_towards(&mut self, goal: &mut Goal) -> (Stop, Option<Pause>) {
        self.look_back();
        let (before, timeline) = (self.count(), &mut self.timeline);
        let stop = self.observations.step(self.map.program, &mut timeline.now, &timeline.edits, &mut timeline.fresh);
        let (pc, open, arrived_if) = (self.machine().pc(), self.observations.calls.depth, |is_there: bool| {
            (stop, is_there.then_some(Pause::Arrived))
        });
        let (left, pause) = match goal {
            _ if self.observations.count == before => return (stop, None),
            Goal::Reach { address, depth, deepest } => {
                return arrived_if(open < *depth || pc == *address && open <= *deepest);
            }
            Goal::Beyond { address, depth } => return arrived_if(open < *depth || open == *depth && pc > *address),
            Goal::PastWait { limit } if self.count() >= *limit => return (stop, Some(Pause::StillWaiting)),
            Goal::PastWait { .. } => return arrived_if(!self.waiting_loop.contains(&pc)),
            Goal::Depth { depth, times } if open <= *depth => (times, Pause::Arrived),
            Goal::Transitions(left) if self.observations.transition_counts.back() == Some(&self.observations.count) => {
                (left, Pause::AtTransition)
            }
            _ => return (stop, None),
        };
        *left = left.saturating_sub(1);
        (stop, (*left == 0).then_some(pause))
    }

    /// Gives `pause`, unless the user stops it on the way.
    fn go_back_to(&mut self, count: u64, pause: Pause) -> Pause {
        if self.timeline.go_back_to(count, &self.interrupter).is_err() {
            return Pause::Interrupted;
        }
        self.forget_observations();
        self.spend(pause);
        pause
    }

    /// Unlike going back, this forgets what the user typed and deposited.
    pub(super) fn restart(&mut self) -> Pause {
        self.timeline.restart();
        self.forget_observations();
        self.forget_hits();
        Pause::Restarted
    }

    pub(super) fn jump(&mut self, text: &str) -> Result<Goal, String> {
        let address = self.destination(text)?;
        self.assign(Assignment::Register(Register::Pc, address.0));
        // As in gdb, a breakpoint at the place itself stops it at once.
        let hits = self.triggered(&mut self.conditions(self.machine()), self.machine());
        Ok(if self.count_hits(hits).is_some() { Goal::Count(self.count()) } else { Goal::None })
    }

    pub(super) fn back(&mut self, instructions: u64) -> Pause {
        let count = self.count().checked_sub(instructions).filter(|&count| count >= self.timeline.earliest());
        self.go_back_to(count.unwrap_or(0), count.map_or(Pause::Beginning, |_| Pause::Arrived))
    }

    /// Goes back to where a forward run would last have stopped.
    pub(super) fn reverse(&mut self) -> Pause {
        self.last_stop().map_or(Pause::Interrupted, |(count, pause)| self.go_back_to(count, pause))
    }

    fn last_stop(&self) -> Result<(u64, Pause), Interrupted> {
        let mut until = self.count().saturating_sub(1);
        for from in self.timeline.snapshot_counts().into_iter().rev().filter(|_| self.triggers().next().is_some()) {
            let mut moment = self.timeline.at(from);
            let mut conditions = self.conditions(&*moment.machine);
            let mut last = self
                .triggered(&mut conditions, &*moment.machine)
                .first()
                .map(|&pause| (from, pause))
                .filter(|_| from < self.count());
            while moment.count() < until {
                let before = moment.count();
                self.interrupter.check(before)?;
                moment.run(
                    &self.timeline.edits,
                    &conditions.bounds(&moment, until.min(before + SPACING)),
                    &mut Vec::new(),
                );
                if moment.count() > before {
                    last = self
                        .triggered(&mut conditions, &*moment.machine)
                        .first()
                        .map(|&pause| (moment.count(), pause))
                        .or(last);
                }
            }
            if let Some(stop) = last {
                return Ok(stop);
            }
            until = until.min(from);
        }
        Ok((0, Pause::Beginning))
    }

    /// Gives nothing if PARSE has not lately come to a transition.
    pub(super) fn back_by_transitions(&mut self, transitions: u64) -> Option<Pause> {
        self.look_back();
        let earlier = self.observations.transition_counts.iter().rev().filter(|&&count| count < self.count());
        let count = *earlier.take(usize::try_from(transitions).unwrap_or(usize::MAX)).last()?;
        Some(self.go_back_to(count, Pause::AtTransition))
    }
}
