//! The slow path, which can execute any one instruction.

use super::arithmetic::*;
use super::memory_path::Bus;
use super::operand::{AnyMode, Byte, Word};
use super::{Cycle, Outcome, Trap};
use crate::bus::Purpose;
use crate::instructions::Operation;
use crate::model::Features;
use crate::{Pdp11, timing};
use emu_machine::TimeBudget;

pub(crate) fn step(cpu: &mut Pdp11) {
    if cpu.status.traces() {
        cpu.pending.trace = true;
        cpu.board.request_service();
    }
    let pc = cpu.registers[7];
    match cpu.read_word(pc, Purpose::Plain) {
        Ok(word) => {
            let operation = cpu.dispatch.operations[usize::from(word)];
            cpu.board.clock.now += cpu.costs[usize::from(word)].time();
            let mut cycle = Cycle::<Bus>::begin(cpu, word, pc, TimeBudget::NONE);
            let outcome = cycle.perform(operation);
            cpu.registers[7] = cycle.pc;
            outcome.unwrap_or_else(|trap| cpu.raise(trap));
        }
        Err(trap) => {
            cpu.board.clock.now += timing::MIN_INSTRUCTION_TIME;
            cpu.raise(trap);
            if matches!(trap, Trap::NoMemory(_)) && cpu.features.contains(Features::STEPS_BAD_PC) {
                cpu.registers[7] = pc.wrapping_add(2);
            }
        }
    }
}

impl Cycle<'_, Bus> {
    fn perform(&mut self, operation: Operation) -> Outcome {
        use Operation as O;
        match operation {
            O::Mov => self.any_double::<Mov>(),
            O::Cmp => self.any_double::<Cmp>(),
            O::Bit => self.any_double::<Bit>(),
            O::Bic => self.any_double::<Bic>(),
            O::Bis => self.any_double::<Bis>(),
            O::Add => self.any_double::<Add>(),
            O::Sub => self.any_double::<Sub>(),
            O::Xor => self.xor(),
            O::Clr => self.any_single::<Clr>(),
            O::Com => self.any_single::<Com>(),
            O::Inc => self.any_single::<Inc>(),
            O::Dec => self.any_single::<Dec>(),
            O::Neg => self.any_single::<Neg>(),
            O::Adc => self.any_single::<Adc>(),
            O::Sbc => self.any_single::<Sbc>(),
            O::Tst => self.any_single::<Tst>(),
            O::Ror => self.any_single::<Ror>(),
            O::Rol => self.any_single::<Rol>(),
            O::Asr => self.any_single::<Asr>(),
            O::Asl => self.any_single::<Asl>(),
            O::Sxt => self.any_single::<Sxt>(),
            O::Swab => self.swab::<AnyMode>(),
            O::Mul => self.mul(),
            O::Div => self.div(),
            O::Ash => self.ash(),
            O::Ashc => self.ashc(),
            O::Branch => self.branch(super::control::condition(self.word), self.word as i8),
            O::Sob => self.sob(),
            O::Jmp => self.jmp::<AnyMode>(),
            O::Jsr => self.jsr::<AnyMode>(),
            O::Rts => self.rts(),
            O::Mark => self.mark(),
            O::Rti => self.rti(),
            O::Rtt => self.rtt(),
            O::Halt => self.halt(),
            O::Wait => self.wait(),
            O::Reset => self.reset(),
            O::Flags => self.change_codes(self.word),
            O::Mfps => self.mfps(),
            O::Mtps => self.mtps(),
            O::Mfpi => self.mfpi::<AnyMode>(),
            O::Mtpi => self.mtpi::<AnyMode>(),
            O::Emt => Err(Trap::Emt),
            O::Trap => Err(Trap::Instruction),
            O::Bpt => Err(Trap::Breakpoint),
            O::Iot => Err(Trap::Iot),
            O::Absent => Err(Trap::Reserved(self.word)),
        }
    }

    #[inline(never)]
    fn any_double<C: Calculation>(&mut self) -> Outcome {
        match C::is_on_bytes(self.word) {
            true => self.double::<C, Byte, AnyMode, AnyMode>(self.word >> 6),
            false => self.double::<C, Word, AnyMode, AnyMode>(self.word >> 6),
        }
    }

    #[inline(never)]
    fn any_single<C: Calculation>(&mut self) -> Outcome {
        if C::is_on_bytes(self.word) { self.single::<C, Byte, AnyMode>() } else { self.single::<C, Word, AnyMode>() }
    }
}
