//! Multiply and divide, and the Nova 3's stack, which take the I/O instructions of device 1.

use super::{ADDRESS_MASK, Flow, accumulator};
use crate::Nova;

const TRAP_RETURN: u16 = 0o46;
const TRAP_VECTOR: u16 = 0o47;

/// The Nova 3's stack, which grows upwards.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stack {
    pub(crate) pointer: u16,
    pub(crate) frame: u16,
    /// A push has crossed into a new page of 400 words, and wants an interrupt.
    pub(super) overflowed: bool,
}

impl Nova {
    /// Returns `None` if this model lacks the instruction.
    pub(super) fn extended(&mut self, word: u16) -> Option<Flow> {
        match word {
            0o073301 if self.multiplies => self.multiply(),
            0o073101 if self.multiplies => self.divide(),
            _ if self.model.has_stack() => return self.stack_instruction(word),
            _ => return None,
        }
        Some(Flow::Next)
    }

    /// AC0 and AC1 become AC1 times AC2 plus AC0, unsigned.
    fn multiply(&mut self) {
        let [addend, a, b, _] = self.accumulators.map(u32::from);
        let product = a * b + addend;
        self.accumulators[0] = (product >> 16) as u16;
        self.accumulators[1] = product as u16;
        self.spend(self.timing.multiply);
    }

    /// AC0 and AC1 over AC2: quotient in AC1, remainder in AC0. Carry says that it would not fit.
    fn divide(&mut self) {
        let [high, low, divisor, _] = self.accumulators.map(u32::from);
        self.carry = high >= divisor;
        if self.carry {
            return self.spend(self.timing.divide_overflow);
        }
        let dividend = high << 16 | low;
        self.accumulators[0] = (dividend % divisor) as u16;
        self.accumulators[1] = (dividend / divisor) as u16;
        self.spend(self.timing.multiply);
    }

    fn stack_instruction(&mut self, word: u16) -> Option<Flow> {
        let (number, mut next) = (accumulator(word), Flow::Next);
        match word & !0o014000 {
            0o060001 => self.stack.frame = self.accumulators[number] & ADDRESS_MASK, // MTFP
            0o060201 => self.accumulators[number] = self.stack.frame,                // MFFP
            0o061001 => self.stack.pointer = self.accumulators[number] & ADDRESS_MASK, // MTSP
            0o061201 => self.accumulators[number] = self.stack.pointer,              // MFSP
            0o061401 => self.push(self.accumulators[number]),                        // PSHA
            0o061601 => self.accumulators[number] = self.pop(),                      // POPA
            0o062401 => self.save(),
            0o062601 => next = Flow::Jump(self.restore()),
            _ => return None,
        }
        self.spend(self.timing.jump);
        Some(next)
    }

    /// SAV: pushes a frame of five words, and points the frame pointer and AC3 at its last.
    fn save(&mut self) {
        let [ac0, ac1, ac2, ac3] = self.accumulators;
        for value in [ac0, ac1, ac2, self.stack.frame, u16::from(self.carry) << 15 | ac3 & ADDRESS_MASK] {
            self.push(value);
        }
        self.stack.frame = self.stack.pointer;
        self.accumulators[3] = self.stack.pointer;
    }

    /// RET: unwinds from the frame pointer, whatever has been pushed since.
    fn restore(&mut self) -> u16 {
        self.stack.pointer = self.stack.frame;
        let link = self.pop();
        self.carry = link >> 15 == 1;
        for number in (0..4).rev() {
            self.accumulators[number] = self.pop();
        }
        self.stack.frame = self.accumulators[3] & ADDRESS_MASK;
        link
    }

    fn push(&mut self, value: u16) {
        self.stack.pointer = (self.stack.pointer + 1) & ADDRESS_MASK;
        self.write(self.stack.pointer, value);
        self.spend(self.timing.indirect_level);
        if self.stack.pointer & 0o377 == 0 {
            self.stack.overflowed = true;
            self.board.request_service();
        }
    }

    fn pop(&mut self) -> u16 {
        let value = self.read(self.stack.pointer);
        self.stack.pointer = self.stack.pointer.wrapping_sub(1) & ADDRESS_MASK;
        self.spend(self.timing.indirect_level);
        value
    }

    /// An arithmetic instruction that neither loads nor skips, which the Nova 3 takes as a trap.
    #[cold]
    pub(super) fn trap_instruction(&mut self) -> Option<Flow> {
        self.write(TRAP_RETURN, self.pc);
        self.jump_through(TRAP_VECTOR).map(Flow::Jump)
    }
}
