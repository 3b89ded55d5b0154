//! The processor.
//!
//! An instruction is written once, in `arithmetic`, `extended` or `control`, as a method of
//! [`Cycle`]. It is compiled as it stands for a `step`, and again for a `sprint` with each width
//! and each common pair of addressing modes.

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
    /// In a sprint, the last two registers to be stepped, the later first, and what they held.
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
