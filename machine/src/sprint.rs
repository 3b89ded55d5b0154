//! Running instructions back to back.
//!
//! Most instructions touch only registers and memory. A processor runs those in a sprint: each
//! handler ends by calling the next, which the compiler makes a jump, and the program counter and
//! the clock stay in host registers. An instruction that needs anything more, such as a device or
//! a trap, is left untouched for [`Processor::step`].

use crate::{Address, Nanos, Processor};

/// A sprint has time for no more instructions than this. Rust does not promise to make its calls
/// jumps, and does not in a debugging build, so the stack must have room for them all.
const LONGEST_SPRINT: u64 = if cfg!(debug_assertions) { 64 } else { 2048 };

/// What a sprint has left to spend, and what it has done.
#[derive(Clone, Copy, Debug)]
pub struct Fuel {
    /// Nanoseconds, less one, so that the sign says whether any are left.
    time: i64,
    instructions: u64,
}

impl Fuel {
    /// What is left after an instruction that took this long.
    #[inline(always)]
    pub fn after(self, time: Nanos) -> Fuel {
        Fuel { time: self.time - time.0 as i64, instructions: self.instructions + 1 }
    }

    /// Whether it is too late to begin another instruction.
    #[inline(always)]
    pub fn is_spent(self) -> bool {
        self.time < 0
    }
}

/// The one address at which a sprint stops, if there is one.
#[derive(Clone, Copy, Debug)]
pub struct Fence(u16);

impl Fence {
    /// At an address from which neither machine can fetch.
    pub const NONE: Fence = Fence(u16::MAX);

    /// Whether the instruction at `pc` must be left alone.
    #[inline(always)]
    pub fn bars(self, pc: u16) -> bool {
        self.0 == pc
    }
}

/// Runs until the board's deadline, and says whether a breakpoint came first.
pub(crate) fn run_to_deadline<P: Processor>(processor: &mut P, breakpoints: &[Address]) -> bool {
    let fence = match breakpoints {
        _ if processor.board().is_watched() => None,
        [] => Some(Fence::NONE),
        [only] => Some(Fence(only.0)),
        _ => None,
    };
    let mut may_sprint = true;
    while processor.board().has_time() {
        let (pc, board) = (processor.pc(), processor.board_mut());
        let now = board.clock.now;
        if breakpoints.contains(&pc) && board.last_break.replace(now) != Some(now) {
            return true;
        }
        match fence.filter(|_| may_sprint) {
            Some(fence) => {
                let time = (board.deadline - now).0.min(LONGEST_SPRINT * P::QUICKEST.0) as i64 - 1;
                let left = processor.sprint(Fuel { time, instructions: 0 }, fence);
                let clock = &mut processor.board_mut().clock;
                clock.now += Nanos((time - left.time) as u64);
                clock.instructions += left.instructions;
                may_sprint = left.is_spent();
            }
            None => {
                processor.step();
                processor.board_mut().clock.instructions += 1;
                may_sprint = true;
            }
        }
    }
    false
}


/// Marks the way that a guest's branch is taken. Without it the compiler would compute the next
/// address, and the host would wait for that instead of predicting it.
#[inline(always)]
pub fn keep_branch() {
    std::hint::black_box(());
}
