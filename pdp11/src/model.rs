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
    /// The 11/40, with the EIS option.
    Pdp1140,
}

bitflags::bitflags! {
    /// Ways in which the models differ (DEC EK-KD11E-TM-001, table 2-8; the 11/20 as on SIMH).
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Traits: u8 {
        /// Has RTT, SXT, XOR, SOB, MARK, EIS and the kernel and user modes. Where there is no
        /// RTT, RTI lets one instruction run before a trace trap.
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

    pub(crate) fn traits(self) -> Traits {
        use Traits as T;
        match self {
            Model::Pdp1110 => T::JUMPS_AFTER_STEP | T::WRITABLE_TRACE,
            Model::Pdp1120 => T::JUMPS_AFTER_STEP | T::WRITABLE_TRACE | T::LATE_SOURCE | T::SWAB_KEEPS_V,
            Model::Pdp1134 => T::SECOND_GENERATION | T::MOVES_STATUS,
            Model::Pdp1140 => T::SECOND_GENERATION | T::LATE_SOURCE,
        }
    }

    pub(crate) fn has(self, operation: Operation) -> bool {
        use Operation::*;
        match operation {
            Rtt | Sxt | Xor | Sob | Mark | Mul | Div | Ash | Ashc | Mfpi | Mtpi => {
                self.traits().contains(Traits::SECOND_GENERATION)
            }
            Mfps | Mtps => self.traits().contains(Traits::MOVES_STATUS),
            Absent => false,
            _ => true,
        }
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
