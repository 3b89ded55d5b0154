//! The run loop: everything that happens between instructions.

use crate::idle::{Lap, Reach, Verdict};
use crate::rest::Mood;
use crate::sprint::{Fuel, Gates, run_to_deadline};
use crate::{Board, Bounds, Events, Machine, Nanos, Stop};

/// How long a script holds a line back from a guest that is listening but never falls idle.
const PATIENCE: Nanos = Nanos::millis(250);
/// The same for an operating system, which does fall idle, and has little room for type-ahead.
const LONG_PATIENCE: Nanos = Nanos::millis(600_000);

/// An operating system may sleep and then throw away what was typed, as Unix does before `login:`.
/// So a new line waits until it has been idle this long.
const SETTLING: Nanos = Nanos::millis(3000);

/// When a machine's own devices next need attention.
#[derive(Clone, Copy, Debug, Default)]
pub struct Agenda {
    /// Something that the guest started comes to an end.
    pub work: Option<Nanos>,
    /// A clock ticks.
    pub tick: Option<Nanos>,
}

/// What an emulator supplies to [`drive`].
pub trait Processor: Machine {
    /// No instruction takes less. This turns a bound on instructions into one on time, so that
    /// a sprint has one thing to test.
    const QUICKEST: Nanos;

    /// Brings its devices up to date, then takes any traps and interrupts that are due.
    fn attend(&mut self, events: Events) -> Option<Stop>;
    /// What its devices have coming, apart from those on the [`Board`].
    fn agenda(&self) -> Agenda;
    /// Executes one instruction, whatever it is, and adds its time to the clock.
    fn step(&mut self);
    /// Executes instructions until the fuel is spent, or the next is at a breakpoint or needs a step.
    /// The clock is left to the caller.
    fn sprint(&mut self, fuel: Fuel) -> Fuel;
    /// The gates that a sprint heeds.
    fn gates(&mut self) -> &mut Gates;
    /// Every register that an instruction can change, the program counter first.
    fn fingerprint(&self) -> [u16; 10];
    /// Whether the processor has stopped until an interrupt.
    fn is_waiting(&self) -> bool;
    /// Whether a key would interrupt the guest.
    fn keys_interrupt(&self) -> bool;
    /// Whether a user's program is running under an operating system, which is work however it looks.
    fn is_in_user_mode(&self) -> bool;
}

/// What to do next.
enum Plan {
    RunUntil(Nanos),
    Reconsider,
    Stop(Stop),
}

/// Runs a processor until its guest stops or a bound is reached.
pub fn drive<P: Processor>(processor: &mut P, bounds: &Bounds<'_>) -> Stop {
    processor.gates().set_breakpoints(bounds.breakpoints, true);
    let stop = run_within(processor, bounds);
    processor.gates().set_breakpoints(bounds.breakpoints, false);
    stop
}

fn run_within<P: Processor>(processor: &mut P, bounds: &Bounds<'_>) -> Stop {
    let entered_at = processor.board().clock.now;
    let time_limit = bounds.time.unwrap_or(Nanos::NEVER).min(Nanos::NEVER);
    let (mut agenda, mut due) = (Agenda::default(), Some(entered_at));
    loop {
        let board = processor.board_mut();
        let now = board.clock.now;
        if board.wants_attention || due.is_some_and(|due| due <= now) {
            let events = board.advance();
            if board.teletype.is_live() {
                board.teletype.send_key(now);
            }
            if let Some(stop) = processor.attend(events) {
                processor.board_mut().note_host_change();
                return stop;
            }
            let board = processor.board_mut();
            board.wants_attention = board.clock.now != now;
            if board.wants_attention {
                continue; // A trap took time, and more may have fallen due.
            }
            agenda = processor.agenda();
        }

        let (verdict, has_waited_long) = judge(processor, agenda);
        let board = processor.board();
        if bounds.on_output && board.teletype.has_output() {
            return Stop::Printed;
        } else if instructions_left(board, bounds) == 0 && !(bounds.sits_out_waits && processor.is_waiting()) {
            return Stop::InstructionLimit;
        } else if has_waited_long {
            return Stop::AwaitingInput;
        } else if now >= time_limit {
            return Stop::TimeLimit;
        }
        due = Nanos::sooner(board.next_event(), Nanos::sooner(agenda.work, agenda.tick));
        let until = due.unwrap_or(Nanos::NEVER).min(time_limit);
        let plan = match verdict {
            Verdict::Undecided(next_look) => Plan::RunUntil(until.min(next_look)),
            Verdict::Working { .. } | Verdict::Fidgeting { .. } => Plan::Reconsider,
            Verdict::Looping(lap) => pass_idle_time(processor, lap, bounds, entered_at, due.is_some(), until),
        };
        match plan {
            Plan::RunUntil(deadline) if run_until(processor, deadline, bounds) => return Stop::Breakpoint,
            Plan::RunUntil(_) | Plan::Reconsider => {}
            Plan::Stop(stop) => return stop,
        }
    }
}

fn instructions_left(board: &Board, bounds: &Bounds<'_>) -> u64 {
    bounds.instructions.unwrap_or(u64::MAX).saturating_sub(board.clock.instructions)
}

/// Finds what the guest is doing, and sends it a key if it is ready for one. Also says whether it
/// has now waited so long that only a key can be what it wants.
fn judge(processor: &mut impl Processor, agenda: Agenda) -> (Verdict, bool) {
    if let Some(until) =
        processor.board().watch.rests_until(processor.board().clock.now).filter(|_| !processor.is_waiting())
    {
        return (Verdict::Undecided(until), false);
    }
    let (registers, keys_interrupt, is_waiting) =
        (processor.fingerprint(), processor.keys_interrupt(), processor.is_waiting());
    let reach = match (processor.is_in_user_mode(), keys_interrupt) {
        (true, _) => Reach::User,
        (false, true) => Reach::Listener,
        (false, false) => Reach::Usual,
    };
    let board = processor.board_mut();
    let now = board.clock.now;
    let (is_news, verdict) = match is_waiting {
        true => (board.watch.wait(), Verdict::Looping(Lap { cost: Default::default(), polls_keyboard: false })),
        false => (!board.watch.is_settled(), board.watch.look(registers, board.clock, reach)),
    };
    let (mood, polls_keyboard) = match verdict {
        Verdict::Undecided(_) => return (verdict, false),
        Verdict::Looping(lap) => (Mood::Dozing, lap.polls_keyboard),
        Verdict::Fidgeting { polls_keyboard } if (polls_keyboard || keys_interrupt) && !processor.is_in_user_mode() => {
            (Mood::Fidgeting, polls_keyboard)
        }
        Verdict::Working { polled_keyboard: polls } | Verdict::Fidgeting { polls_keyboard: polls } => {
            (Mood::Working, polls)
        }
    };
    let is_listening = polls_keyboard || keys_interrupt;
    let is_system = !processor.packs().is_empty();
    let patience = if is_system { LONG_PATIENCE } else { PATIENCE };
    let board = processor.board_mut();
    let is_busy = agenda.work.or(board.next_event()).is_some();
    let may_be_asleep =
        is_system && agenda.tick.is_some() && !board.teletype.is_mid_line() && board.watch.rest.waited() < SETTLING;
    let is_ready = match mood {
        Mood::Working => board.teletype.has_lost_patience(now, patience) && board.teletype.next_event().is_none(),
        Mood::Dozing | Mood::Fidgeting => !is_busy && !may_be_asleep,
    };
    if is_listening && is_ready {
        board.teletype.send_key(now);
    }
    // Only news is counted, since how often old news is seen depends on how the run is cut up.
    if !is_news {
        return (verdict, false);
    }
    let is_resting = mood != Mood::Working && agenda.work.or(board.next_event()).is_none();
    board.watch.rest.change_to(if is_resting { mood } else { Mood::Working }, now);
    (verdict, is_resting && is_listening && board.watch.rest.has_expired(patience))
}

/// Counts, without running them, the laps that end before `until`.
fn pass_idle_time(
    processor: &mut impl Processor,
    lap: Lap,
    bounds: &Bounds<'_>,
    entered_at: Nanos,
    has_events: bool,
    until: Nanos,
) -> Plan {
    let (listening, waiting) = (lap.polls_keyboard || processor.keys_interrupt(), processor.is_waiting());
    let board = processor.board_mut();
    if !has_events {
        if listening {
            return Plan::Stop(Stop::AwaitingInput);
        } else if waiting || bounds.instructions.is_none() {
            return Plan::Stop(Stop::Stuck);
        }
    }
    if waiting {
        board.clock.now = until;
        return Plan::Reconsider;
    }
    // One lap must really run under these bounds, in case it crosses a breakpoint.
    let first_lap_ends = entered_at + lap.cost.now + Nanos(1);
    if board.clock.now < first_lap_ends {
        return Plan::RunUntil(until.min(first_lap_ends));
    }
    let by_time = (until - board.clock.now - Nanos(1)).0 / lap.cost.now.0;
    let laps = by_time.min(instructions_left(board, bounds) / lap.cost.instructions.max(1));
    board.clock.now += Nanos(laps * lap.cost.now.0);
    board.clock.instructions += laps * lap.cost.instructions;
    Plan::RunUntil(until)
}

/// Returns whether a breakpoint was reached.
fn run_until<P: Processor>(processor: &mut P, deadline: Nanos, bounds: &Bounds<'_>) -> bool {
    let board = processor.board_mut();
    let surely_within_limit = instructions_left(board, bounds).saturating_mul(P::QUICKEST.0);
    board.deadline = deadline.min(Nanos(board.clock.now.0.saturating_add(surely_within_limit)));
    run_to_deadline(processor, bounds.breakpoints)
}
