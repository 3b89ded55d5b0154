//! The extended instruction set, EIS: multiply, divide and long shifts.
//!
//! A 32-bit number has its high half in the named register and its low half in the odd register
//! at or above it. So with an odd register only the low half survives.

use super::memory_path::MemoryPath;
use super::operand::{AnyMode, Reg, Word};
use super::{Cycle, Outcome};

impl<P: MemoryPath> Cycle<'_, P> {
    #[inline(always)]
    fn pair(&self) -> (Reg, Reg) {
        (self.middle_register(), Reg::from_field(self.word >> 6 | 1))
    }

    #[inline(always)]
    fn get_long(&self) -> i32 {
        let (high, low) = self.pair();
        (u32::from(self.get(high)) << 16 | u32::from(self.get(low))) as i32
    }

    #[inline(always)]
    fn set_pair(&mut self, first: u16, second: u16) {
        let (high, low) = self.pair();
        self.set(high, first);
        self.set(low, second);
    }

    #[inline(always)]
    fn set_codes(&mut self, result: i64, v: bool, c: bool) {
        let status = &mut self.cpu.status;
        (status.result, status.v, status.c) = (result.signum() as i32, v, c);
    }

    #[inline(always)]
    fn signed_operand(&mut self) -> Result<i64, super::Trap> {
        Ok((self.operand::<Word, AnyMode>()? as i16).into())
    }

    /// V cleared; C if the product needs more than a word.
    #[inline(always)]
    pub(super) fn mul(&mut self) -> Outcome {
        let multiplier = self.signed_operand()?;
        self.spend(self.cpu.extra_times.shift_step.times((multiplier ^ multiplier >> 1).count_ones()));
        let product = multiplier * i64::from(self.get(self.middle_register()) as i16);
        self.set_pair((product >> 16) as u16, product as u16);
        self.set_codes(product, false, i16::try_from(product).is_err());
        Ok(())
    }

    /// V, with the registers unchanged, if the quotient does not fit; C too on division by zero.
    #[inline(always)]
    pub(super) fn div(&mut self) -> Outcome {
        let divisor = self.signed_operand()?;
        let dividend = i64::from(self.get_long());
        match dividend.checked_div(divisor) {
            None => self.set_codes(0, true, true),
            Some(quotient) if i16::try_from(quotient).is_err() => self.set_codes(quotient, true, false),
            Some(quotient) => {
                self.spend(self.cpu.extra_times.division);
                self.set_pair(quotient as u16, (dividend % divisor) as u16);
                self.set_codes(quotient, false, false);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn ash(&mut self) -> Outcome {
        let count = self.signed_operand()?;
        let register = self.middle_register();
        let result = self.shift((self.get(register) as i16).into(), 16, count);
        self.set(register, result as u16);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn ashc(&mut self) -> Outcome {
        let count = self.signed_operand()?;
        let result = self.shift(self.get_long().into(), 32, count);
        self.set_pair((result >> 16) as u16, result as u16);
        Ok(())
    }

    /// Shifts a number `bits` wide by the low six bits of `count`, left if they are positive.
    /// C takes the last bit shifted out; V is set if the sign changed at any step.
    #[inline(always)]
    fn shift(&mut self, value: i64, bits: u32, count: i64) -> i64 {
        let count = count << 58 >> 58;
        self.spend(self.cpu.extra_times.shift_step.times(count.unsigned_abs() as u32));
        let (exact, last_out) = match count {
            0 => (value, 0),
            1.. => (value << count, value << count >> bits),
            _ => (value >> -count, value >> (-count - 1)),
        };
        let result = exact << (64 - bits) >> (64 - bits);
        self.set_codes(result, result != exact, last_out & 1 == 1);
        result
    }
}
