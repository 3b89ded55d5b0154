//! The arithmetic and logical instructions: a function, a shift and a test, on seventeen bits.

use super::{Cycle, Flow, accumulator};

const CARRY: u32 = 1 << 16;
const NO_LOAD: u16 = 0o10;

/// Whether an instruction neither loads nor skips.
pub(super) fn does_nothing(word: u16) -> bool {
    word & 0o17 == NO_LOAD
}

impl<const IS_FAST: bool> Cycle<'_, IS_FAST> {
    #[inline(always)]
    pub(super) fn arithmetic(&mut self, word: u16) -> Flow {
        let source = u32::from(self.cpu.accumulators[usize::from(word >> 13 & 3)]);
        let destination = u32::from(self.cpu.accumulators[accumulator(word)]);
        let complement = source ^ 0o177777;
        let function = word >> 8 & 7;
        let value = match function {
            0 => complement,                   // COM
            1 => complement + 1,               // NEG
            2 => source,                       // MOV
            3 => source + 1,                   // INC
            4 => destination + complement,     // ADC
            5 => destination + complement + 1, // SUB
            6 => destination + source,         // ADD
            _ => destination & source,         // AND
        };
        // A carry out of the function complements the carry going in: unchanged, Z, O or C.
        let carry_in = match word >> 4 & 3 {
            0 => self.cpu.carry,
            1 => false,
            2 => true,
            _ => !self.cpu.carry,
        };
        let value = value ^ (CARRY * u32::from(carry_in));
        let shifted = match word >> 6 & 3 {
            0 => value,
            1 => value << 1 | value >> 16,
            2 => value >> 1 | (value & 1) << 16,
            _ => value & CARRY | u32::from((value as u16).swap_bytes()),
        };
        let (result, carry) = (shifted as u16, shifted & CARRY != 0);
        if word & NO_LOAD == 0 {
            self.cpu.accumulators[accumulator(word)] = result;
            self.cpu.carry = carry;
        }
        self.spend(if function < 4 { self.cpu.timing.unary } else { self.cpu.timing.binary });
        // Bit 1 asks about the carry and bit 2 about the result; bit 0 reverses the answer.
        let found_zero = (word & 2 != 0) & !carry | (word & 4 != 0) & (result == 0);
        self.skip_if(found_zero != (word & 1 != 0), self.cpu.timing.arithmetic_skip)
    }
}
