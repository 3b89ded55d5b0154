//! The run loop: everything that happens between instructions.

use crate::fast_path::{StopFlags, TimeBudget, run_to_deadline};
use crate::idle_detector::{Iteration, ProbeLength, Verdict};
use crate::idle_timer::{Activity, MissedKeys};
use crate::{Address, Board, Bounds, Completions, Machine, Nanos, Stop, checks};

/// The longest time that a scripted line is held back from a guest that accepts keys but never becomes idle.
const LONGEST_HOLD: Nanos = Nanos::millis(250);
/// The same limit for an operating system. It is longer because a system does become idle, and has little room for
/// keys that are typed ahead.
const LONGEST_SYSTEM_HOLD: Nanos = Nanos::millis(600_000);

/// An operating system may sleep and then throw away what was typed, as Unix does before `login:`.
/// So a new line waits until it has been idle this long.
const SETTLING_TIME: Nanos = Nanos::millis(3000);

/// When a machine's own devices next need service.
#[derive(Clone, Copy, Debug, Default)]
pub struct Schedule {
    /// When an operation that the guest started will finish.
    pub completion: Option<Nanos>,
    /// When a clock will next tick.
    pub tick: Option<Nanos>,
}

/// What an emulator supplies to [`run_processor`].
pub trait Processor: Machine {
    /// The time of the quickest instruction. It turns a limit on instructions into a limit on time, so that the
    /// fast path has only one limit to test.
    const MIN_INSTRUCTION_TIME: Nanos;

    /// Brings its devices up to date, then takes any traps and interrupts that are due.
    fn service(&mut self, completions: Completions) -> Option<Stop>;
    /// When its own devices next need service. The peripherals on the [`Board`] are not included.
    fn schedule(&self) -> Schedule;
    /// Executes one instruction, whatever it is, and adds its time to the clock.
    fn step(&mut self);
    /// Executes instructions until the time budget is spent, or the next one is at a breakpoint or needs
    /// [`Processor::step`]. It returns what is left of the budget, and the caller updates the clock.
    fn run_fast_path(&mut self, budget: TimeBudget) -> TimeBudget;
    /// The flags that tell the fast path where to stop.
    fn stop_flags(&mut self) -> &mut StopFlags;
    /// Every register that an instruction can change, the program counter first.
    fn register_file(&self) -> [u16; 10];
    /// Whether the processor has stopped until an interrupt.
    fn is_waiting(&self) -> bool;
    /// Whether a key would interrupt the guest.
    fn keys_interrupt(&self) -> bool;
    /// Whether a user's program is running under an operating system. Such a program never counts as waiting for a
    /// key.
    fn is_in_user_mode(&self) -> bool;
    /// Where the latest instruction was.
    fn last_instruction(&self) -> Address;
    /// Whether memory management is on.
    fn is_mapped(&self) -> bool;
}

/// What to do next.
enum Plan {
    RunUntil(Nanos),
    Reconsider,
    Stop(Stop),
}

/// Runs a processor until its guest stops or a bound is reached.
pub fn run_processor<P: Processor>(processor: &mut P, bounds: &Bounds<'_>) -> Stop {
    processor.stop_flags().set_breakpoints(bounds.breakpoints, true);
    let stop = run_within(processor, bounds);
    processor.stop_flags().set_breakpoints(bounds.breakpoints, false);
    stop
}

fn run_within<P: Processor>(processor: &mut P, bounds: &Bounds<'_>) -> Stop {
    let entered_at = processor.board().clock.now;
    let time_limit = bounds.time.unwrap_or(Nanos::NEVER).min(Nanos::NEVER);
    let (mut schedule, mut due) = (Schedule::default(), Some(entered_at));
    loop {
        let board = processor.board_mut();
        let now = board.clock.now;
        if board.needs_service || due.is_some_and(|due| due <= now) {
            let completions = board.advance();
            if board.teletype.is_live() {
                board.teletype.send_key(now);
            }
            if let Some(stop) = processor.service(completions) {
                processor.board_mut().note_host_change();
                return stop;
            }
            let board = processor.board_mut();
            board.needs_service = board.clock.now != now;
            if board.needs_service {
                continue; // A trap took time, and more may have fallen due.
            }
            schedule = processor.schedule();
        }
        if checks::is_due(processor)
            && let Some(stop) = checks::examine(processor)
        {
            return stop;
        }

        let (verdict, has_waited_long) = classify(processor, schedule);
        let board = processor.board();
        if bounds.on_output && board.teletype.has_output() {
            return Stop::Printed;
        } else if instructions_left(board, bounds) == 0 && !(bounds.finishes_wait && processor.is_waiting()) {
            return Stop::InstructionLimit;
        } else if has_waited_long {
            return Stop::AwaitingInput;
        } else if now >= time_limit {
            return Stop::TimeLimit;
        }
        due = Nanos::sooner(board.next_completion(), Nanos::sooner(schedule.completion, schedule.tick));
        let until = due.unwrap_or(Nanos::NEVER).min(time_limit);
        let plan = match verdict {
            Verdict::Undecided(next_look) => Plan::RunUntil(until.min(next_look)),
            Verdict::Working { .. } | Verdict::CountingWait { .. } => Plan::Reconsider,
            Verdict::Looping(iteration) => {
                pass_idle_time(processor, iteration, bounds, entered_at, due.is_some(), until)
            }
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

/// Finds what the guest is doing, and sends it a key if it is ready for one. The flag that is returned says that
/// the guest has waited so long that it must be waiting for input.
fn classify(processor: &mut impl Processor, schedule: Schedule) -> (Verdict, bool) {
    if let Some(until) =
        processor.board().idle_detector.paused_until(processor.board().clock.now).filter(|_| !processor.is_waiting())
    {
        return (Verdict::Undecided(until), false);
    }
    let (registers, keys_interrupt, is_waiting) =
        (processor.register_file(), processor.keys_interrupt(), processor.is_waiting());
    let probe_length = match (processor.is_in_user_mode(), keys_interrupt) {
        (true, _) => ProbeLength::User,
        (false, true) => ProbeLength::KeyboardInterrupts,
        (false, false) => ProbeLength::Usual,
    };
    let board = processor.board_mut();
    let now = board.clock.now;
    // A queued key is sent at a moment when it can interrupt, so long as such moments are found. Otherwise the whole of
    // a loop counts as listening if any part of it admits keys.
    let judges_whole_loop =
        board.teletype.queued() == 0 || matches!(board.idle_detector.missed_keys, MissedKeys::TooLong);
    if matches!(probe_length, ProbeLength::KeyboardInterrupts) {
        board.idle_detector.note_keys_admitted(now, judges_whole_loop);
    }
    let (is_new, verdict) = match is_waiting {
        true => (
            board.idle_detector.wait(),
            Verdict::Looping(Iteration { cost: Default::default(), polls_keyboard: false, admits_keys: false }),
        ),
        false => {
            (!board.idle_detector.has_found_loop(), board.idle_detector.look(registers, board.clock, probe_length))
        }
    };
    if matches!(verdict, Verdict::Undecided(_)) {
        return (verdict, false);
    }
    let is_busy = schedule.completion.or(board.next_completion()).is_some();
    let is_last_chance = matches!(verdict, Verdict::Looping(_)) && !is_busy && schedule.tick.is_none();
    let admits_keys_elsewhere = !keys_interrupt && verdict.admits_keys() && (judges_whole_loop || is_last_chance);
    board.idle_detector.has_scheduler |= admits_keys_elsewhere && matches!(verdict, Verdict::CountingWait { .. });
    let keys_interrupt = keys_interrupt || admits_keys_elsewhere;
    let (activity, polls_keyboard) = match verdict {
        Verdict::Undecided(_) => (Activity::Working, false),
        Verdict::Looping(iteration) => (Activity::Idle, iteration.polls_keyboard),
        Verdict::CountingWait { polls_keyboard, .. }
            if (polls_keyboard || keys_interrupt) && !processor.is_in_user_mode() =>
        {
            (Activity::CountingWait, polls_keyboard)
        }
        Verdict::Working { polled_keyboard: polls, .. } | Verdict::CountingWait { polls_keyboard: polls, .. } => {
            (Activity::Working, polls)
        }
    };
    let is_listening = polls_keyboard || keys_interrupt;
    let is_system = !processor.disks().is_empty();
    let longest_hold = if is_system { LONGEST_SYSTEM_HOLD } else { LONGEST_HOLD };
    let board = processor.board_mut();
    let may_be_asleep = is_system
        && schedule.tick.is_some()
        && !board.teletype.is_mid_line()
        && board.idle_detector.timer.waited() < SETTLING_TIME;
    let is_ready = match activity {
        Activity::Working => {
            board.teletype.is_key_overdue(now, longest_hold) && board.teletype.next_completion().is_none()
        }
        Activity::Idle | Activity::CountingWait => !is_busy && !may_be_asleep,
    };
    if is_listening && is_ready {
        board.teletype.send_key(now);
    }
    // Only a new verdict is counted. How often an old one is seen depends on how the run is divided into calls.
    if !is_new {
        return (verdict, false);
    }
    if is_listening || verdict.admits_keys() {
        board.idle_detector.missed_keys.note(!is_listening, now, longest_hold);
    }
    let is_idle = activity != Activity::Working && schedule.completion.or(board.next_completion()).is_none();
    board.idle_detector.timer.change_to(if is_idle { activity } else { Activity::Working }, now);
    (verdict, is_idle && is_listening && board.idle_detector.timer.has_expired(longest_hold))
}

/// Skips the iterations of an idle loop that end before `until`, and adds their time and instructions to the clock.
fn pass_idle_time(
    processor: &mut impl Processor,
    iteration: Iteration,
    bounds: &Bounds<'_>,
    entered_at: Nanos,
    is_anything_due: bool,
    until: Nanos,
) -> Plan {
    let listening = iteration.polls_keyboard || iteration.admits_keys || processor.keys_interrupt();
    let waiting = processor.is_waiting();
    let board = processor.board_mut();
    if !is_anything_due {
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
    // One iteration must really run under these bounds, in case it crosses a breakpoint.
    let first_iteration_ends = entered_at + iteration.cost.now + Nanos(1);
    if board.clock.now < first_iteration_ends {
        return Plan::RunUntil(until.min(first_iteration_ends));
    }
    let by_time = (until - board.clock.now - Nanos(1)).0 / iteration.cost.now.0;
    let iterations = by_time.min(instructions_left(board, bounds) / iteration.cost.instructions.max(1));
    board.clock.now += Nanos(iterations * iteration.cost.now.0);
    board.clock.instructions += iterations * iteration.cost.instructions;
    Plan::RunUntil(until)
}

/// Returns whether a breakpoint was reached.
fn run_until<P: Processor>(processor: &mut P, deadline: Nanos, bounds: &Bounds<'_>) -> bool {
    let board = processor.board_mut();
    let surely_within_limit = instructions_left(board, bounds).saturating_mul(P::MIN_INSTRUCTION_TIME.0);
    board.deadline = deadline.min(Nanos(board.clock.now.0.saturating_add(surely_within_limit)));
    run_to_deadline(processor, bounds.breakpoints)
}
