//! Instruction times, in nanoseconds, with core memory.
//!
//! The 11/20's are from DEC's PDP-11 Instruction List card, and the 11/34's from EK-KD11E-TM-001, table 2-7. We
//! have no tables for the others, so the 11/10 borrows the first and the 11/40 the second.

use crate::Model;
use crate::instructions::Operation::{self, *};
use emu_machine::{Cost, Nanos};

/// A time for each addressing mode.
type ByMode = [u32; 8];

/// The times that depend on data, and so are added as an instruction runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExtraTimes {
    pub(crate) branch_taken: Cost,
    pub(crate) loop_taken: Cost,
    pub(crate) odd_byte: Cost,
    /// For each place of a long shift, and each change of bit along a multiplier.
    pub(crate) shift_step: Cost,
    /// What a division takes beyond the time in which it finds that it would overflow.
    pub(crate) division: Cost,
    /// Any trap or interrupt. The 11/34's are the same; the 11/20's card times only traps.
    pub(crate) trap: Nanos,
    pub(crate) reset: Nanos,
}

pub(crate) const MIN_INSTRUCTION_TIME: Nanos = Nanos(1200);
/// For each memory cycle while memory management is on.
pub(crate) const MAPPED_CYCLE: Cost = Cost::extra(120);

pub(crate) fn is_estimated(model: Model) -> bool {
    matches!(model, Model::Pdp1110 | Model::Pdp1140)
}

fn uses_1120_table(model: Model) -> bool {
    matches!(model, Model::Pdp1110 | Model::Pdp1120)
}

pub(crate) fn extra_times(model: Model) -> ExtraTimes {
    let [branch_taken, loop_taken, odd_byte, shift_step, trap] =
        if uses_1120_table(model) { [1100, 0, 600, 0, 9300] } else { [550, 400, 0, 200, 7320] }.map(Cost::extra);
    // The tables time a trap instruction or a RESET whole, and its fetch has been counted by then.
    ExtraTimes {
        branch_taken,
        loop_taken,
        odd_byte,
        shift_step,
        division: Cost::extra(12480 - 2780),
        trap: trap.time() - MIN_INSTRUCTION_TIME,
        reset: Nanos::millis(if uses_1120_table(model) { 20 } else { 100 }) - MIN_INSTRUCTION_TIME,
    }
}

/// The part of an instruction's time that depends only on its first word.
pub(crate) fn of(model: Model, operation: Operation, word: u16) -> u32 {
    let (source, destination) = (usize::from(word >> 9 & 7), usize::from(word >> 3 & 7));
    match operation {
        Emt | Trap | Bpt | Iot | Absent | Reset => MIN_INSTRUCTION_TIME.0 as u32,
        _ if uses_1120_table(model) => on_1120(operation, source, destination),
        _ => on_1134(operation, source, destination),
    }
}

fn on_1120(operation: Operation, source: usize, destination: usize) -> u32 {
    const SOURCE: ByMode = [0, 1500, 1500, 2700, 1500, 2700, 2700, 3900];
    const WRITTEN: ByMode = [0, 1400, 1400, 2600, 1400, 2600, 2600, 3800];
    let (source, written) = (SOURCE[source], WRITTEN[destination]);
    let read = written.saturating_sub(500);
    match operation {
        Mov | Bis | Add | Sub => 2300 + source + written,
        Cmp => 2300 + source + read,
        Bic => 2900 + source + written,
        Bit => 2900 + source + read,
        Tst => 2300 + read,
        Jmp => 1200 + written,
        Jsr => 4400 + written,
        Rts => 3500,
        Branch | Flags => 1500,
        Halt | Wait => 1800,
        Rti => 4800,
        _ => 2300 + written,
    }
}

fn on_1134(operation: Operation, source: usize, destination: usize) -> u32 {
    const SOURCE: ByMode = [0, 1130, 1330, 2370, 1280, 2570, 2570, 3800];
    const MODIFIED: ByMode = [0, 1620, 1770, 2900, 1770, 3000, 3100, 4290];
    const MOVED_TO: ByMode = [0, 930, 930, 2170, 1130, 2220, 2370, 3500];
    const SHIFTED: ByMode = [0, 1420, 1570, 2700, 1620, 2800, 2900, 4090];
    const READ: ByMode = [0, 1130, 1280, 2420, 1330, 2520, 2620, 3800];
    const TO_STATUS: ByMode = [0, 950, 1130, 2260, 1130, 2260, 2440, 3570];
    const FROM_STATUS: ByMode = [0, 640, 640, 1950, 820, 1950, 2130, 3260];
    const OTHER_SPACE: ByMode = [0, 980, 1320, 2200, 1180, 2200, 2400, 3590];
    const JUMP: ByMode = [1830, 1830, 2180, 3120, 2030, 3070, 3070, 4250];
    const CALL: ByMode = [3320, 3320, 3470, 4400, 3320, 4400, 4600, 5690];
    match operation {
        Mov => 1830 + SOURCE[source] + MOVED_TO[destination],
        Cmp | Bit => 2030 + SOURCE[source] + READ[destination],
        Bic | Bis | Add | Sub => 2030 + SOURCE[source] + MODIFIED[destination],
        Xor | Neg => 2030 + MODIFIED[destination],
        Tst => 1830 + READ[destination],
        Swab => 2030 + SHIFTED[destination],
        Ror | Rol | Asr | Asl => 2180 + SHIFTED[destination],
        Mul => 8820 + READ[destination],
        Div => 2780 + READ[destination],
        Ash | Ashc => 4180 + READ[destination],
        Mtps => 2990 + TO_STATUS[destination],
        Mfps => 1990 + FROM_STATUS[destination],
        Mfpi => 3070 + OTHER_SPACE[destination],
        Mtpi => 3370 + OTHER_SPACE[destination],
        Jmp => JUMP[destination],
        Jsr => CALL[destination],
        Branch => 1630,
        Sob => 1980,
        Flags => 2030,
        Rts => 3320,
        Mark => 4270,
        Rti | Rtt => 4600,
        Halt | Wait => 1680,
        _ => 1830 + MODIFIED[destination],
    }
}
