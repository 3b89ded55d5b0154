//! Branches, jumps, returns and the instructions that control the processor itself.

use super::arithmetic::Mov;
use super::memory_path::{Bus, MemoryPath};
use super::operand::{Access, AnyMode, Byte, Mode, Place, Reg, Word};
use super::status::{CURRENT_MODE, PREVIOUS_MODE, PRIORITY, TRACE};
use super::{Cycle, Outcome, Status, Trap};
use crate::bus::Purpose;
use crate::model::Features;

/// Bit 15 of a branch followed by bits 10 to 8. The last bit picks the sense.
pub(super) fn condition(word: u16) -> u16 {
    word >> 12 & 8 | word >> 8 & 7
}

impl Status {
    #[inline(always)]
    fn satisfies(&self, condition: u16) -> bool {
        let test = match condition >> 1 {
            0 => true,                            // BR
            1 => self.z(),                        // BNE, BEQ
            2 => self.n() != self.v,              // BGE, BLT
            3 => self.z() | (self.n() != self.v), // BGT, BLE
            4 => self.n(),                        // BPL, BMI
            5 => self.c | self.z(),               // BHI, BLOS
            6 => self.v,                          // BVC, BVS
            _ => self.c,                          // BCC, BCS
        };
        test == (condition & 1 == 1)
    }
}

impl<P: MemoryPath> Cycle<'_, P> {
    #[inline(always)]
    pub(super) fn branch(&mut self, condition: u16, offset: i8) -> Outcome {
        if self.cpu.status.satisfies(condition) {
            emu_machine::keep_branch();
            self.pc = self.pc.wrapping_add_signed(i16::from(offset) * 2);
            self.spend(self.cpu.extra_times.branch_taken);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn sob(&mut self) -> Outcome {
        let register = self.middle_register();
        let count = self.get(register).wrapping_sub(1);
        self.set(register, count);
        if count != 0 {
            emu_machine::keep_branch();
            self.pc = self.pc.wrapping_sub((self.word & 0o77) * 2);
            self.spend(self.cpu.extra_times.loop_taken);
        }
        Ok(())
    }

    #[inline(always)]
    fn jump_target<D: Mode>(&mut self) -> Result<u16, Trap> {
        let (mode, register) = D::decode(self.word);
        match self.locate::<Word, D>(self.word, Access::Read)? {
            Place::Register(_) | Place::Immediate(_) => Err(Trap::Illegal(self.word)),
            _ if mode == 2 && self.cpu.features.contains(Features::JUMPS_AFTER_STEP) => Ok(self.get(register)),
            Place::Memory(address) => Ok(address),
        }
    }

    #[inline(always)]
    pub(super) fn jmp<D: Mode>(&mut self) -> Outcome {
        self.pc = self.jump_target::<D>()?;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn jsr<D: Mode>(&mut self) -> Outcome {
        let (target, link) = (self.jump_target::<D>()?, self.middle_register());
        // `JSR SP` pushes the stepped SP, as on SIMH; what these models did is not recorded.
        self.push(self.get(link).wrapping_sub(if link == Reg::SP { 2 } else { 0 }))?;
        self.set(link, self.pc);
        self.pc = target;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn rts(&mut self) -> Outcome {
        self.return_through(Reg::from_field(self.word))
    }

    #[inline(always)]
    pub(super) fn return_through(&mut self, link: Reg) -> Outcome {
        self.pc = self.get(link);
        let saved = self.pop()?;
        self.set(link, saved);
        Ok(())
    }

    /// Bit 4 says whether the codes picked by the low four bits are set or cleared.
    #[inline(always)]
    pub(super) fn change_codes(&mut self, word: u16) -> Outcome {
        let status = &mut self.cpu.status;
        let code = |bit, old| if word & bit == 0 { old } else { word & 0o20 != 0 };
        if word & 0o14 != 0 {
            status.set_n_and_z(code(8, status.n()), code(4, status.z()));
        }
        (status.v, status.c) = (code(2, status.v), code(1, status.c));
        Ok(())
    }

    /// Whether the operand is SP itself, and the previous mode has a different one.
    #[inline(always)]
    fn names_other_stack(&self) -> bool {
        self.word & 0o77 == 6 && self.cpu.status.in_kernel() != self.cpu.status.was_in_kernel()
    }

    #[inline(always)]
    pub(super) fn mfpi<D: Mode>(&mut self) -> Outcome {
        let value = match self.locate::<Word, D>(self.word, Access::Read)? {
            _ if self.names_other_stack() => self.cpu.other_sp,
            Place::Memory(address) => self
                .load::<Word>(address, Purpose::Previous)
                .map_err(|trap| self.failed::<Word, D>(self.word, Access::Read, trap))?,
            place => self.read::<Word>(place, Access::Read)?,
        };
        self.cpu.status.set_nz::<Word>(value);
        self.cpu.status.v = false;
        self.push(value)
    }

    #[inline(always)]
    pub(super) fn mtpi<D: Mode>(&mut self) -> Outcome {
        let value = self.pop()?;
        self.cpu.status.set_nz::<Word>(value);
        self.cpu.status.v = false;
        match self.locate::<Word, D>(self.word, Access::Move)? {
            _ if self.names_other_stack() => self.cpu.other_sp = value,
            Place::Memory(address) => self.store::<Word>(address, value, Purpose::Previous)?,
            place => self.write::<Word>(place, value)?,
        }
        Ok(())
    }
}

/// The instructions that only the slow path runs.
impl Cycle<'_, Bus> {
    pub(super) fn mark(&mut self) -> Outcome {
        self.set(Reg::SP, self.pc.wrapping_add((self.word & 0o77) * 2));
        self.return_through(Reg::Stored(5))
    }

    /// Lets one instruction run before any trace trap. A user cannot gain privilege by it.
    pub(super) fn rtt(&mut self) -> Outcome {
        let (pc, status) = (self.pop()?, self.pop()?);
        self.pc = pc;
        if self.cpu.status.in_kernel() {
            self.cpu.load_status(status);
        } else {
            let modes = self.cpu.status.word() & (CURRENT_MODE | PREVIOUS_MODE);
            self.cpu.load_status_keeping(status | modes, PRIORITY);
        }
        Ok(())
    }

    pub(super) fn rti(&mut self) -> Outcome {
        self.rtt()?;
        self.cpu.pending.trace |= self.cpu.status.traces() && self.cpu.features.contains(Features::SECOND_GENERATION);
        Ok(())
    }

    pub(super) fn halt(&mut self) -> Outcome {
        if !self.cpu.status.in_kernel() {
            return Err(Trap::HaltInUserMode);
        }
        self.cpu.pending.halt = true;
        self.cpu.board.request_service();
        Ok(())
    }

    pub(super) fn wait(&mut self) -> Outcome {
        self.cpu.pending.waiting = true;
        self.cpu.board.request_service();
        Ok(())
    }

    /// Does nothing in user mode.
    pub(super) fn reset(&mut self) -> Outcome {
        self.cpu.board.clock.now += self.cpu.extra_times.reset;
        if self.cpu.status.in_kernel() {
            self.cpu.reset_bus();
        }
        Ok(())
    }

    pub(super) fn mfps(&mut self) -> Outcome {
        let low_byte = self.cpu.status.word() & 0o377;
        let place = self.locate::<Byte, AnyMode>(self.word, Access::Move)?;
        self.calculate::<Mov, Byte, AnyMode>(low_byte, place)
    }

    pub(super) fn mtps(&mut self) -> Outcome {
        let byte = self.operand::<Byte, AnyMode>()?;
        let privileged = if self.cpu.status.in_kernel() { 0 } else { PRIORITY };
        self.cpu.load_status_keeping(byte, CURRENT_MODE | PREVIOUS_MODE | TRACE | privileged);
        Ok(())
    }
}
