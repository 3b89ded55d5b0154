//! The single- and double-operand instructions.
//!
//! Each sets N and Z from its result; the comments say what becomes of V and C. The codes are
//! set before the result is stored, so that a result stored in the status word wins.

use super::memory_path::MemoryPath;
use super::operand::{Access, AnyMode, Mode, Place, Width, Word};
use super::{Cycle, Outcome, Status};
use crate::model::Features;

const BYTE_FORM: u16 = 0o100000;

/// A calculation on a source and a destination. Those with one operand ignore the source.
pub(super) trait Calculation {
    const ACCESS: Access;
    const SHIFTS: bool = false;
    const ONLY_WORDS: bool = false;

    fn is_on_bytes(word: u16) -> bool {
        !Self::ONLY_WORDS && word & BYTE_FORM != 0
    }

    /// Sets V and C, and gives the result.
    fn apply<W: Width>(status: &mut Status, source: u16, destination: u16) -> u16;
}

macro_rules! calculations {
    ($($(#[$doc:meta])* $name:ident: $access:ident $(, $mark:ident)? |$s:ident, $src:pat, $dst:pat_param| $body:expr;)+) => {$(
        $(#[$doc])*
        pub(super) struct $name;

        impl Calculation for $name {
            const ACCESS: Access = Access::$access;
            $(const $mark: bool = true;)?
            #[inline(always)]
            fn apply<W: Width>($s: &mut Status, $src: u16, $dst: u16) -> u16 {
                $body
            }
        }
    )+};
}

calculations! {
    /// V cleared.
    Mov: Move |s, src, _| s.logical(src);
    /// V cleared.
    Bit: Read |s, src, dst| s.logical(src & dst);
    /// V cleared.
    Bic: Modify |s, src, dst| s.logical(!src & dst);
    /// V cleared.
    Bis: Modify |s, src, dst| s.logical(src | dst);
    /// V cleared.
    Xor: Modify |s, src, dst| s.logical(src ^ dst);
    /// V on overflow, C on carry.
    Add: Modify, ONLY_WORDS |s, src, dst| s.sum::<W>(dst, src);
    /// V on overflow, C on borrow.
    Sub: Modify, ONLY_WORDS |s, src, dst| s.difference::<W>(dst, src);
    /// As SUB, but the other way round.
    Cmp: Read |s, src, dst| s.difference::<W>(src, dst);
    /// V and C cleared.
    Clr: Write |s, _, _| s.with(false, false, 0);
    /// V and C cleared.
    Tst: Read |s, _, dst| s.with(false, false, dst);
    /// V cleared, C set.
    Com: Modify |s, _, dst| s.with(false, true, !dst & W::MASK);
    /// V on overflow.
    Inc: Modify |s, _, dst| s.with(dst == W::SIGN - 1, s.c, dst.wrapping_add(1) & W::MASK);
    /// V on overflow.
    Dec: Modify |s, _, dst| s.with(dst == W::SIGN, s.c, dst.wrapping_sub(1) & W::MASK);
    /// As a subtraction from zero.
    Neg: Modify |s, _, dst| s.difference::<W>(0, dst);
    /// As ADD.
    Adc: Modify |s, _, dst| s.sum::<W>(dst, s.c.into());
    /// As SUB.
    Sbc: Modify |s, _, dst| s.difference::<W>(dst, s.c.into());
    /// C takes the bit shifted out, and V is N xor C.
    Ror: Modify, SHIFTS |s, _, dst| s.shifted::<W>(dst >> 1 | (W::SIGN * u16::from(s.c)), dst & 1);
    /// As ROR.
    Rol: Modify, SHIFTS |s, _, dst| s.shifted::<W>(dst << 1 | u16::from(s.c), dst & W::SIGN);
    /// As ROR.
    Asr: Modify, SHIFTS |s, _, dst| s.shifted::<W>(dst >> 1 | dst & W::SIGN, dst & 1);
    /// As ROR.
    Asl: Modify, SHIFTS |s, _, dst| s.shifted::<W>(dst << 1, dst & W::SIGN);
    /// V cleared.
    Sxt: Write, ONLY_WORDS |s, _, _| s.logical(if s.n() { W::MASK } else { 0 });
}

impl Status {
    #[inline(always)]
    pub(super) fn set_nz<W: Width>(&mut self, result: u16) {
        self.result = if W::IS_BYTE { (result as i8).into() } else { (result as i16).into() };
    }

    #[inline(always)]
    fn with(&mut self, v: bool, c: bool, result: u16) -> u16 {
        (self.v, self.c) = (v, c);
        result
    }

    #[inline(always)]
    fn logical(&mut self, result: u16) -> u16 {
        self.with(false, self.c, result)
    }

    #[inline(always)]
    fn sum<W: Width>(&mut self, a: u16, b: u16) -> u16 {
        let (result, carries) = W::to_top(a).overflowing_add(W::to_top(b));
        self.with((W::to_top(a) as i16).overflowing_add(W::to_top(b) as i16).1, carries, W::from_top(result))
    }

    #[inline(always)]
    fn difference<W: Width>(&mut self, a: u16, b: u16) -> u16 {
        let (result, borrows) = W::to_top(a).overflowing_sub(W::to_top(b));
        self.with((W::to_top(a) as i16).overflowing_sub(W::to_top(b) as i16).1, borrows, W::from_top(result))
    }

    #[inline(always)]
    fn shifted<W: Width>(&mut self, result: u16, lost_bit: u16) -> u16 {
        self.with((result & W::SIGN != 0) != (lost_bit != 0), lost_bit != 0, result & W::MASK)
    }
}

impl<P: MemoryPath> Cycle<'_, P> {
    #[inline(always)]
    pub(super) fn single<C: Calculation, W: Width, D: Mode>(&mut self) -> Outcome {
        let place = self.locate::<W, D>(self.word, C::ACCESS)?;
        if let (true, Place::Memory(address)) = (C::SHIFTS && W::IS_BYTE, place) {
            self.spend(self.cpu.extra_times.odd_byte.times((address & 1).into()));
        }
        self.calculate::<C, W, D>(0, place)
    }

    /// `field` is the source's six bits.
    #[inline(always)]
    pub(super) fn double<C: Calculation, W: Width, S: Mode, D: Mode>(&mut self, field: u16) -> Outcome {
        let from = self.locate::<W, S>(field, Access::Source)?;
        let mut source =
            self.read::<W>(from, Access::Source).map_err(|trap| self.failed::<W, S>(field, Access::Source, trap))?;
        let place = self.locate::<W, D>(self.word, C::ACCESS)?;
        if matches!((from, place), (Place::Register(_), Place::Memory(_) | Place::Immediate(_)))
            && self.cpu.features.contains(Features::LATE_SOURCE)
        {
            source = self.read::<W>(from, Access::Source)?;
        }
        self.calculate::<C, W, D>(source, place)
    }

    #[inline(always)]
    pub(super) fn calculate<C: Calculation, W: Width, D: Mode>(&mut self, source: u16, place: Place) -> Outcome {
        self.apply::<C, W>(source, place).map_err(|trap| self.failed::<W, D>(self.word, C::ACCESS, trap))
    }

    #[inline(always)]
    fn apply<C: Calculation, W: Width>(&mut self, source: u16, place: Place) -> Outcome {
        let destination = match C::ACCESS {
            Access::Source | Access::Read | Access::Modify => self.read::<W>(place, C::ACCESS)?,
            Access::Write | Access::Move => 0,
        };
        let result = C::apply::<W>(&mut self.cpu.status, source, destination);
        self.cpu.status.set_nz::<W>(result);
        match C::ACCESS {
            Access::Source | Access::Read => Ok(()),
            Access::Move => self.move_to::<W>(place, result),
            Access::Write | Access::Modify => self.write::<W>(place, result),
        }
    }

    #[inline(always)]
    pub(super) fn xor(&mut self) -> Outcome {
        self.double::<Xor, Word, AnyMode, AnyMode>(self.word >> 6 & 7)
    }

    /// N and Z come from the new low byte. C is cleared, and on most models V.
    #[inline(always)]
    pub(super) fn swab<D: Mode>(&mut self) -> Outcome {
        let place = self.locate::<Word, D>(self.word, Access::Modify)?;
        let read = self.read::<Word>(place, Access::Modify);
        let result = read.map_err(|trap| self.failed::<Word, D>(self.word, Access::Modify, trap))?.swap_bytes();
        let status = &mut self.cpu.status;
        status.set_nz::<super::operand::Byte>(result);
        status.v &= self.cpu.features.contains(Features::SWAB_KEEPS_V);
        status.c = false;
        self.write::<Word>(place, result)
    }
}
