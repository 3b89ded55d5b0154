//! The processor.
//!
//! Each instruction is written once, in `arithmetic`, `extended` or `control`, as a method of [`Cycle`]. It is
//! compiled once for the slow path, in `step`. It is compiled again in `fast_path`, for each width and each common
//! pair of addressing modes.

mod arithmetic;
mod control;
mod extended;
mod fast_path;
mod memory_path;
mod operand;
mod status;
mod step;
mod traps;

pub(crate) use fast_path::{Dispatch, run_fast_path};
pub(crate) use memory_path::stop_flags;
pub(crate) use status::Status;
pub(crate) use step::step;
pub(crate) use traps::{Pending, STACK_LIMIT, Trap};

use crate::Pdp11;
use emu_machine::TimeBudget;
use std::marker::PhantomData;

/// One instruction being executed, which reaches memory by the path `P`.
struct Cycle<'a, P> {
    cpu: &'a mut Pdp11,
    word: u16,
    pc: u16,
    budget: TimeBudget,
    /// On the fast path, the last two registers that were incremented or decremented, with their old values. The
    /// later one is first.
    stepped: [Option<(usize, u16)>; 2],
    path: PhantomData<P>,
}

/// An instruction either finishes or is cut short by a trap.
type Outcome = Result<(), Trap>;

impl<'a, P> Cycle<'a, P> {
    #[inline(always)]
    fn begin(cpu: &'a mut Pdp11, word: u16, address: u16, budget: TimeBudget) -> Self {
        cpu.last_instruction.0 = address;
        Cycle { cpu, word, pc: address.wrapping_add(2), budget, stepped: [None; 2], path: PhantomData }
    }
}
