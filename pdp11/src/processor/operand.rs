//! Widths and addressing modes: how an instruction finds its operands.

use super::memory_path::MemoryPath;
use super::{Cycle, Outcome, Trap};
use crate::bus::Purpose;
use emu_machine::Cost;

/// Whether an instruction works on words or bytes. A byte is held in a `u16`, high bits clear.
pub(super) trait Width {
    const IS_BYTE: bool;
    const MASK: u16 = if Self::IS_BYTE { 0o377 } else { 0o177777 };
    const SIGN: u16 = if Self::IS_BYTE { 0o200 } else { 0o100000 };

    /// Moves a byte to the top of a word, where the host's arithmetic finds its carry and overflow.
    #[inline(always)]
    fn to_top(value: u16) -> u16 {
        if Self::IS_BYTE { value << 8 } else { value }
    }

    #[inline(always)]
    fn from_top(value: u16) -> u16 {
        if Self::IS_BYTE { value >> 8 } else { value }
    }
}

pub(super) struct Word;
pub(super) struct Byte;

impl Width for Word {
    const IS_BYTE: bool = false;
}

impl Width for Byte {
    const IS_BYTE: bool = true;
}

/// A register. The program counter is told apart because it is not kept with the others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reg {
    Stored(usize),
    Pc,
}

impl Reg {
    pub(super) const SP: Reg = Reg::Stored(6);

    /// The register named by the low three bits.
    #[inline(always)]
    pub(super) fn from_field(field: u16) -> Reg {
        if field & 7 == 7 { Reg::Pc } else { Reg::Stored(usize::from(field & 7)) }
    }
}

/// What a handler knows of a six-bit operand field when it is compiled.
pub(super) trait Mode {
    fn decode(field: u16) -> (u16, Reg);
}

/// This mode, on a register other than the program counter.
pub(super) struct OnStored<const MODE: u16>;
/// This mode, on the program counter.
pub(super) struct OnPc<const MODE: u16>;
/// Any field at all. The rare modes share this, to keep down the number of handlers.
pub(super) struct AnyMode;

impl<const MODE: u16> Mode for OnStored<MODE> {
    #[inline(always)]
    fn decode(field: u16) -> (u16, Reg) {
        (MODE, Reg::Stored(usize::from(field & 7)))
    }
}

impl<const MODE: u16> Mode for OnPc<MODE> {
    #[inline(always)]
    fn decode(_: u16) -> (u16, Reg) {
        (MODE, Reg::Pc)
    }
}

impl Mode for AnyMode {
    #[inline(always)]
    fn decode(field: u16) -> (u16, Reg) {
        (field >> 3 & 7, Reg::from_field(field))
    }
}

/// What an instruction does with an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    /// Reads the source of two operands.
    Source,
    Read,
    Write,
    /// A write that extends a byte's sign through a register.
    Move,
    Modify,
}

impl Access {
    #[inline(always)]
    pub(super) fn alters(self) -> bool {
        matches!(self, Access::Write | Access::Move | Access::Modify)
    }

    #[inline(always)]
    fn purpose(self) -> Purpose {
        match self {
            Access::Source => Purpose::Plain,
            Access::Modify => Purpose::Modified,
            _ => Purpose::Destination,
        }
    }
}

/// Where an operand is.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Register(Reg),
    Memory(u16),
    /// On the fast path, an immediate operand that has already been read.
    Immediate(u16),
}

/// SP and PC must stay even, and a pointer is a word whatever it points at.
#[inline(always)]
fn step_size<W: Width>(mode: u16, register: Reg) -> u16 {
    if W::IS_BYTE && mode & 1 == 0 && matches!(register, Reg::Stored(0..6)) { 1 } else { 2 }
}

impl<P: MemoryPath> Cycle<'_, P> {
    #[inline(always)]
    pub(super) fn get(&self, register: Reg) -> u16 {
        match register {
            Reg::Stored(number) => self.cpu.registers[number],
            Reg::Pc => self.pc,
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: Reg, value: u16) {
        match register {
            Reg::Stored(number) => self.cpu.registers[number] = value,
            Reg::Pc => self.pc = value,
        }
    }

    /// The register in bits 6 to 8, as JSR, SOB, XOR and EIS have it.
    #[inline(always)]
    pub(super) fn middle_register(&self) -> Reg {
        Reg::from_field(self.word >> 6)
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, cost: Cost) {
        if P::IS_FAST { self.budget.spend(cost) } else { self.cpu.board.clock.now += cost.time() }
    }

    #[inline(always)]
    pub(super) fn load<W: Width>(&mut self, address: u16, purpose: Purpose) -> Result<u16, Trap> {
        self.spend(P::DELAY);
        P::read::<W>(self.cpu, address, purpose)
    }

    #[inline(always)]
    pub(super) fn store<W: Width>(&mut self, address: u16, value: u16, purpose: Purpose) -> Outcome {
        self.spend(P::DELAY);
        P::write::<W>(self.cpu, address, value, purpose)
    }

    #[inline(always)]
    fn check_stack(&mut self, address: u16, is_pushed: bool, is_written: bool) -> Outcome {
        match self.cpu.status.in_kernel() && self.cpu.is_past_stack_limit(address) {
            false => Ok(()),
            true if P::IS_FAST => Err(Trap::StackOverflow),
            true => self.cpu.overflow_stack(address, is_pushed, is_written),
        }
    }

    /// Works out where an operand is, stepping its register if the mode says so.
    #[inline(always)]
    pub(super) fn locate<W: Width, M: Mode>(&mut self, field: u16, access: Access) -> Result<Place, Trap> {
        let (mode, register) = M::decode(field);
        let step = step_size::<W>(mode, register);
        let mut address = match mode {
            0 => return Ok(Place::Register(register)),
            1 => self.get(register),
            2 if P::IS_FAST && register == Reg::Pc && matches!(access, Access::Source | Access::Read) => {
                return self.next_word().map(Place::Immediate);
            }
            3 if P::IS_FAST && register == Reg::Pc => {
                return self.next_word().map(|address| self.in_memory::<W>(address));
            }
            2 | 3 => self.step_up(register, step),
            4 | 5 => self.step_down(register, step),
            _ => {
                let index = self.next_word()?;
                self.get(register).wrapping_add(index)
            }
        };
        let is_pushed = matches!(mode, 4 | 5);
        let is_written = access.alters() && matches!(mode, 1 | 2 | 4 | 6);
        if (is_pushed || is_written) && register == Reg::SP {
            self.check_stack(address, is_pushed, is_written)?;
        }
        if matches!(mode, 3 | 5 | 7) {
            address = self.load::<Word>(address, Purpose::Plain)?;
        }
        Ok(self.in_memory::<W>(address))
    }

    #[inline(always)]
    fn in_memory<W: Width>(&mut self, address: u16) -> Place {
        if W::IS_BYTE {
            self.spend(self.cpu.extra_times.odd_byte.times((address & 1).into()));
        }
        Place::Memory(address)
    }

    /// Takes the next word of the instruction.
    #[inline(always)]
    fn next_word(&mut self) -> Result<u16, Trap> {
        self.spend(P::DELAY);
        let word = P::fetch(self.cpu, self.pc)?;
        self.pc = self.pc.wrapping_add(2);
        Ok(word)
    }

    #[inline(always)]
    fn step_up(&mut self, register: Reg, step: u16) -> u16 {
        let address = self.get(register);
        self.step_to(register, address.wrapping_add(step));
        address
    }

    #[inline(always)]
    fn step_down(&mut self, register: Reg, step: u16) -> u16 {
        let address = self.get(register).wrapping_sub(step);
        self.step_to(register, address);
        address
    }

    #[inline(always)]
    fn step_to(&mut self, register: Reg, value: u16) {
        if P::IS_FAST
            && let Reg::Stored(number) = register
        {
            self.stepped = [Some((number, self.get(register))), self.stepped[0]];
        }
        self.set(register, value);
    }

    /// Restores the registers when the fast path finds that it cannot finish an instruction. The condition codes
    /// may have been set too, but only by an instruction that does not depend on them.
    #[inline(always)]
    pub(super) fn undo_steps(&mut self) {
        let [later, earlier] = self.stepped;
        if let Some((number, value)) = later {
            self.cpu.registers[number] = value;
        }
        if let Some((number, value)) = earlier {
            self.cpu.registers[number] = value;
        }
    }

    /// Passes on a trap from using an operand, first undoing `(R)+` on the models that had not yet done it.
    #[inline(always)]
    pub(super) fn failed<W: Width, M: Mode>(&mut self, field: u16, access: Access, trap: Trap) -> Trap {
        if !P::IS_FAST
            && let (2, register @ Reg::Stored(_)) = M::decode(field)
            && self.cpu.holds_pointer(trap, access == Access::Move)
        {
            self.set(register, self.get(register).wrapping_sub(step_size::<W>(2, register)));
        }
        trap
    }

    #[inline(always)]
    pub(super) fn read<W: Width>(&mut self, place: Place, access: Access) -> Result<u16, Trap> {
        match place {
            Place::Register(register) => Ok(self.get(register) & W::MASK),
            Place::Immediate(word) => Ok(word & W::MASK),
            Place::Memory(address) => self.load::<W>(address, access.purpose()),
        }
    }

    #[inline(always)]
    pub(super) fn write<W: Width>(&mut self, place: Place, value: u16) -> Outcome {
        match place {
            Place::Register(register) => {
                self.set(register, self.get(register) & !W::MASK | value);
                Ok(())
            }
            Place::Immediate(_) => Err(Trap::NoMemory(self.pc)),
            Place::Memory(address) => self.store::<W>(address, value, Purpose::Destination),
        }
    }

    /// As `write`, but a byte moved to a register fills it with its sign.
    #[inline(always)]
    pub(super) fn move_to<W: Width>(&mut self, place: Place, value: u16) -> Outcome {
        match place {
            Place::Register(_) if W::IS_BYTE => self.write::<Word>(place, value as i8 as u16),
            _ => self.write::<W>(place, value),
        }
    }

    /// Reads the operand in the low six bits.
    #[inline(always)]
    pub(super) fn operand<W: Width, M: Mode>(&mut self) -> Result<u16, Trap> {
        let place = self.locate::<W, M>(self.word, Access::Read)?;
        self.read::<W>(place, Access::Read).map_err(|trap| self.failed::<W, M>(self.word, Access::Read, trap))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, value: u16) -> Outcome {
        let address = self.step_down(Reg::SP, 2);
        self.check_stack(address, true, true)?;
        self.store::<Word>(address, value, Purpose::Plain)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Result<u16, Trap> {
        let address = self.step_up(Reg::SP, 2);
        self.load::<Word>(address, Purpose::Plain)
            .map_err(|trap| self.failed::<Word, OnStored<2>>(6, Access::Source, trap))
    }
}
