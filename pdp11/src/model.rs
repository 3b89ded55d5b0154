//! The models, and the one table of how they differ.

use crate::instructions::Operation;
use emu_machine::SetupError;
use std::str::FromStr;

/// A member of the PDP-11 family.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    /// The 11/10, sold to other manufacturers as the 11/05.
    Pdp1110,
    /// The 11/20, the first.
    Pdp1120,
    /// The 11/34.
    #[default]
    Pdp1134,
    /// The 11/40, with its options for EIS, memory management and the stack limit.
    Pdp1140,
}

bitflags::bitflags! {
    /// Ways in which the models differ (DEC EK-KD11E-TM-001, table 2-8; the 11/20 as on SIMH).
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Features: u16 {
        /// Has RTT, SXT, XOR, SOB and MARK. Where there is no RTT, RTI lets one instruction run
        /// before a trace trap.
        const SECOND_GENERATION = 1;
        /// Has MFPS and MTPS.
        const MOVES_STATUS = 1 << 1;
        /// `MOV R0,(R0)+` reads R0 after stepping it.
        const LATE_SOURCE = 1 << 2;
        /// `JMP (R0)+` goes to the stepped address.
        const JUMPS_AFTER_STEP = 1 << 3;
        /// SWAB leaves V alone.
        const SWAB_KEEPS_V = 1 << 4;
        /// A write to 177776 can change the trace bit.
        const WRITABLE_TRACE = 1 << 5;
        /// Has MUL, DIV, ASH and ASHC.
        const EIS = 1 << 6;
        /// Has memory management, with the kernel and user modes, MFPI and MTPI.
        const MMU = 1 << 7;
        /// Only writes overflow the stack, but by any mode. Its limit can be moved, and 16 words
        /// past it, or at any address that fails, a new stack is made at 0.
        const STACK_ZONES = 1 << 8;
        /// R0 to R7 are at 177700 to 177707.
        const ADDRESSABLE_REGISTERS = 1 << 9;
        /// `(R0)+` leaves R0 alone if it is odd.
        const HOLDS_ODD_POINTER = 1 << 10;
        /// `(R0)+` leaves R0 alone if it is odd or no memory answers, unless it is MOV's destination.
        const HOLDS_BAD_POINTER = 1 << 11;
        /// PC is stepped past an instruction that no memory answered for.
        const STEPS_BAD_PC = 1 << 12;
/// An interrupt that an instruction enables at the console lets the next one run first (DEC's
/// diagnostics DBKTD and CBQEA expect it).
const LATE_REQUESTS = 1 << 13;
    }
}

impl Model {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Model::Pdp1110 => "11/10",
            Model::Pdp1120 => "11/20",
            Model::Pdp1134 => "11/34",
            Model::Pdp1140 => "11/40",
        }
    }

    pub(crate) fn features(self) -> Features {
        use Features as T;
        match self {
            Model::Pdp1110 => {
                T::JUMPS_AFTER_STEP
                    | T::WRITABLE_TRACE
                    | T::ADDRESSABLE_REGISTERS
                    | T::HOLDS_ODD_POINTER
                    | T::STEPS_BAD_PC
            }
            Model::Pdp1120 => T::JUMPS_AFTER_STEP | T::WRITABLE_TRACE | T::LATE_SOURCE | T::SWAB_KEEPS_V,
            Model::Pdp1134 => T::SECOND_GENERATION | T::EIS | T::MMU | T::MOVES_STATUS | T::HOLDS_BAD_POINTER,
            Model::Pdp1140 => {
                T::SECOND_GENERATION | T::EIS | T::MMU | T::LATE_SOURCE | T::STACK_ZONES | T::LATE_REQUESTS
            }
        }
    }
}

impl Features {
    pub(crate) fn has(self, operation: Operation) -> bool {
        use Operation::*;
        self.contains(match operation {
            Rtt | Sxt | Xor | Sob | Mark => Features::SECOND_GENERATION,
            Mul | Div | Ash | Ashc => Features::EIS,
            Mfpi | Mtpi => Features::MMU,
            Mfps | Mtps => Features::MOVES_STATUS,
            Absent => return false,
            _ => Features::empty(),
        })
    }
}

impl FromStr for Model {
    type Err = SetupError;

    fn from_str(name: &str) -> Result<Self, SetupError> {
        match name {
            "11/05" | "11/10" => Ok(Model::Pdp1110),
            "11/20" => Ok(Model::Pdp1120),
            "11/34" => Ok(Model::Pdp1134),
            "11/40" => Ok(Model::Pdp1140),
            _ => Err(SetupError::Model { given: name.into(), known: "11/05, 11/10, 11/20, 11/34 and 11/40" }),
        }
    }
}
