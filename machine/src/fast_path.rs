//! The fast path, which runs instructions one after another without returning to the run loop.
//!
//! Most instructions use only registers and memory. Each of those has a handler that ends by calling the next
//! handler. The compiler turns that call into a jump, and keeps the program counter and the clock in host
//! registers. An instruction that needs more, such as a device or a trap, is left for [`Processor::step`], the slow
//! path.

use crate::{Address, Checkpoint, Clock, Event, Nanos, Processor, checks};

/// One call of the fast path runs at most this many instructions. Rust does not promise to turn tail calls into
/// jumps, and a debugging build does not, so the stack must have room for all the calls.
const MOST_FAST_INSTRUCTIONS: u64 = if cfg!(debug_assertions) { 64 } else { 2048 };

/// The low bits of a [`Cost`] and of a [`TimeBudget`] count instructions. So one subtraction updates both the time
/// and the count.
const COUNT_BITS: u32 = 12;
const COUNT_MASK: i64 = (1 << COUNT_BITS) - 1;

/// A time of up to a millisecond, with a count of zero or one instruction, to be taken from a [`TimeBudget`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost(u32);

impl Cost {
    /// An instruction that takes this many nanoseconds.
    pub const fn instruction(nanos: u32) -> Cost {
        Cost(Cost::extra(nanos).0 + 1)
    }

    /// Time that is added to an instruction's.
    pub const fn extra(nanos: u32) -> Cost {
        Cost(nanos << COUNT_BITS)
    }

    /// This extra time, so many times.
    #[inline(always)]
    pub fn times(self, count: u32) -> Cost {
        Cost(self.0 * count)
    }

    /// The time alone.
    #[inline(always)]
    pub fn time(self) -> Nanos {
        Nanos((self.0 >> COUNT_BITS).into())
    }
}

/// The emulated time that the fast path may still use. It is negative once there is no time for another
/// instruction.
#[derive(Clone, Copy, Debug)]
pub struct TimeBudget(i64);

impl TimeBudget {
    /// An empty budget, for the slow path, which adds its time directly to the clock.
    pub const NONE: TimeBudget = TimeBudget(-1);

    fn for_time(time: Nanos) -> TimeBudget {
        TimeBudget(((time.0 as i64) << COUNT_BITS) - 1)
    }

    fn spent_since(self, start: TimeBudget) -> Clock {
        let spent = start.0 - self.0;
        Clock { now: Nanos((spent >> COUNT_BITS) as u64), instructions: (spent & COUNT_MASK) as u64 }
    }

    /// Takes a cost from the budget.
    #[inline(always)]
    pub fn spend(&mut self, cost: Cost) {
        self.0 -= i64::from(cost.0);
    }

    /// Whether it is too late to begin another instruction.
    #[inline(always)]
    pub fn is_spent(self) -> bool {
        self.0 < 0
    }
}

/// Runs until the board's deadline, and says whether a breakpoint came first.
pub(crate) fn run_to_deadline<P: Processor>(processor: &mut P, breakpoints: &[Address]) -> bool {
    let is_probing = processor.board().idle_detector.is_probing();
    let (only_steps, mut needs_step) = (is_probing || processor.board().event_log.is_some(), false);
    while processor.board().has_time() && !checks::is_due(processor) {
        let (pc, board) = (processor.pc(), processor.board_mut());
        let now = board.clock.now;
        if breakpoints.contains(&pc) && board.last_break.replace(now) != Some(now) {
            return true;
        }
        if only_steps || std::mem::take(&mut needs_step) {
            board.log_event(Event::Began(pc, board.clock));
            processor.step();
            processor.board_mut().clock.instructions += 1;
        } else {
            let budget = TimeBudget::for_time(
                (board.deadline - now).min(Nanos(MOST_FAST_INSTRUCTIONS * P::MIN_INSTRUCTION_TIME.0)),
            );
            let left = processor.run_fast_path(budget);
            processor.board_mut().clock += left.spent_since(budget);
            needs_step = !left.is_spent();
        }
        if is_probing && processor.board().has_time() {
            let (registers, board) = (processor.register_file(), processor.board_mut());
            if !board.idle_detector.follow(registers, board.clock) {
                break;
            }
        }
    }
    false
}

/// An entry for each value of a word.
pub type ByWord<T> = [T; 1 << 16];

/// A table with this in every entry. It is too big to be made on the stack.
pub fn by_word<T: Clone>(entry: T) -> Box<ByWord<T>> {
    vec![entry; 1 << 16].try_into().unwrap_or_else(|_| unreachable!("there is an entry for each word"))
}

/// For each address, flags that say why the fast path must stop there. One test covers all the reasons.
#[derive(Clone)]
pub struct StopFlags(Box<ByWord<u8>>);

impl StopFlags {
    const BREAKPOINT: u8 = 0x80;
    const CHECKPOINT: u8 = 0x40;

    /// `reasons` gives the flags of an address. The top two bits are for breakpoints and checkpoints.
    pub fn new(reasons: impl Fn(u16) -> u8) -> Self {
        let mut stop_flags = by_word(0);
        stop_flags.iter_mut().enumerate().for_each(|(address, flags)| *flags = reasons(address as u16));
        StopFlags(stop_flags)
    }

    /// Whether the fast path must stop at an address, for one of these reasons, a breakpoint or a checkpoint.
    #[inline(always)]
    pub fn stops_at(&self, address: u16, reasons: u8) -> bool {
        self.0[usize::from(address)] & (reasons | Self::BREAKPOINT | Self::CHECKPOINT) != 0
    }

    #[inline(always)]
    pub(crate) fn is_checkpoint(&self, address: Address) -> bool {
        self.0[usize::from(address.0)] & Self::CHECKPOINT != 0
    }

    pub(crate) fn change(&mut self, change: Checkpoint) {
        match change {
            Checkpoint::Add(address) => self.0[usize::from(address.0)] |= Self::CHECKPOINT,
            Checkpoint::Remove(address) => self.0[usize::from(address.0)] &= !Self::CHECKPOINT,
            Checkpoint::RemoveAll => self.0.iter_mut().for_each(|flags| *flags &= !Self::CHECKPOINT),
        }
    }

    /// Puts breakpoints in, or takes them out.
    #[inline]
    pub(crate) fn set_breakpoints(&mut self, addresses: &[Address], are_in: bool) {
        for address in addresses {
            let flags = &mut self.0[usize::from(address.0)];
            *flags = if are_in { *flags | Self::BREAKPOINT } else { *flags & !Self::BREAKPOINT };
        }
    }
}

/// Keeps a guest's branch as a real branch in the host's code. Without it the compiler would compute the next
/// address, and the host would wait for that result instead of predicting it.
#[inline(always)]
pub fn keep_branch() {
    std::hint::black_box(());
}
