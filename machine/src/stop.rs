//! Why a run ends.

use crate::Address;

/// Why [`Machine::run`](crate::Machine::run) returned. After any of these it may be called again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The HALT instruction at this address was executed.
    Halt(Address),
    /// The guest made an error, and has no handler for it.
    Fault(Fault),
    /// The guest does nothing but wait for a key, and none is queued.
    AwaitingInput,
    /// The guest loops or waits, and nothing can ever change that.
    Stuck,
    /// The next instruction is at a breakpoint.
    Breakpoint,
    /// The teletype has printed, and the caller asked to be told.
    Printed,
    /// The bound on instructions was reached.
    InstructionLimit,
    /// The bound on emulated time was reached.
    TimeLimit,
}

/// What went wrong in a guest, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// What happened.
    pub cause: Cause,
    /// The instruction at fault.
    pub at: Address,
}

/// The kinds of [`Fault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// A word was wanted from an odd address.
    #[error("odd address {0} used for a word (trap to 4, which has no handler)")]
    OddAddress(Address),
    /// Neither memory nor a device answered.
    #[error("no memory or device at {0} (trap to 4, which has no handler)")]
    NoMemory(Address),
    /// The stack grew into the vectors.
    #[error("stack overflow: SP went below 400 (trap to 4, which has no handler)")]
    StackOverflow,
    /// A jump to a register.
    #[error("illegal instruction {0:06o}, a jump to a register (trap to 4, which has no handler)")]
    IllegalInstruction(u16),
    /// Memory management refused an address.
    #[error("memory management refused address {0} (trap to 250, which has no handler)")]
    Unmapped(Address),
    /// An instruction that this model lacks.
    #[error("reserved instruction {0:06o}, which this model lacks (trap to 10, which has no handler)")]
    ReservedInstruction(u16),
    /// HALT outside kernel mode.
    #[error("HALT is not allowed in this mode; only kernel mode may halt (trap to 10, which has no handler)")]
    HaltInUserMode,
    /// A trap instruction, or the trace bit, with an empty vector.
    #[error("{name} (trap to {:o}, which has no handler)", vector.0)]
    Trap {
        /// What trapped.
        name: &'static str,
        /// Where the handler's address should be.
        vector: Address,
    },
    /// An interrupt with an empty vector.
    #[error("interrupt through {:o}, which has no handler", .0.0)]
    Interrupt(Address),
    /// A trap could not save the old state.
    #[error("a trap could not use the stack, because SP is {0}; is SP set up?")]
    BadStack(Address),
    /// Indirect words that lead back to one another.
    #[error("endless chain of indirect addresses through {0}")]
    EndlessIndirection(Address),
    /// The machine's [`Checks`](crate::Checks) found a mistake, and can say what it is.
    #[error("a run-time check failed")]
    FailedCheck,
}
