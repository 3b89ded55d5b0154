//! The processor.
//!
//! A handler is compiled for each value of the bits that say what an instruction does, and chosen
//! through a table. The program counter is passed to it and returned, and so stays in a host register.

mod arithmetic;
mod extended;
mod input_output;
mod interrupts;
mod memory_reference;

pub(crate) use extended::Stack;
pub(crate) use interrupts::Interrupts;

use crate::Nova;
use emu_machine::{Address, Nanos, Observer, Stop};
use interrupts::Enable;

pub(crate) const ADDRESS_MASK: u16 = 0o77777;

/// Takes the instruction and its address; gives the address of the next.
type Handler = fn(&mut Nova, u16, u16) -> u16;

/// The bits of an arithmetic instruction that its handler knows: function, shift, carry and no-load.
const ARITHMETIC_BITS: u16 = 0o003770;

fn arithmetic<const KNOWN: u16>(cpu: &mut Nova, word: u16, pc: u16) -> u16 {
    cpu.arithmetic(KNOWN << 3 | word & !ARITHMETIC_BITS, pc) & ADDRESS_MASK
}

/// `HIGH` is the high byte: the operation, the accumulator and the way of addressing.
fn other<const HIGH: u16>(cpu: &mut Nova, word: u16, pc: u16) -> u16 {
    let word = HIGH << 8 | word & 0o377;
    (if HIGH >> 5 < 3 { cpu.memory_reference(word, pc) } else { cpu.input_output(word, pc) }) & ADDRESS_MASK
}

macro_rules! handlers {
    ($function:ident: $($digit:literal)+) => { handlers!(@rows $function [$($digit)+] $($digit)+) };
    (@rows $function:ident $columns:tt $($row:literal)+) => { [$(handlers!(@row $function $row $columns)),+] };
    (@row $function:ident $row:literal [$($column:literal)+]) => { [$($function::<{ $row << 4 | $column }>),+] };
}

static ARITHMETIC: [[Handler; 16]; 16] = handlers!(arithmetic: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
static OTHERS: [[Handler; 16]; 16] = handlers!(other: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);

pub(crate) fn execute(cpu: &mut Nova, observer: &mut impl Observer) {
    let (mut pc, mut count) = (cpu.pc, 0);
    if cpu.interrupts.enable == Enable::AfterNext {
        if !cpu.board.has_time() || observer.stops_at(Address(pc), &cpu.board) {
            return;
        }
        cpu.interrupts.enable = Enable::On;
        cpu.pc = step(cpu, pc);
        cpu.board.clock.instructions += 1;
        return;
    }
    while cpu.board.has_time() && !observer.stops_at(Address(pc), &cpu.board) {
        pc = step(cpu, pc);
        count += 1;
    }
    cpu.pc = pc;
    cpu.board.clock.instructions += count;
}

#[inline(always)]
fn step(cpu: &mut Nova, pc: u16) -> u16 {
    let word = cpu.read(pc);
    match word >> 15 {
        0 => OTHERS.as_flattened()[usize::from(word >> 8)](cpu, word, pc),
        _ => ARITHMETIC.as_flattened()[usize::from(word >> 3 & 0o377)](cpu, word, pc),
    }
}

impl Nova {
    #[inline(always)]
    fn spend(&mut self, time: Nanos) {
        self.board.clock.now += time;
    }

    /// The address after the instruction at `pc`, or the one after that at some extra cost.
    #[inline(always)]
    fn skip_if(&mut self, skips: bool, pc: u16, cost: Nanos) -> u16 {
        if skips {
            self.spend(cost);
            pc + 2
        } else {
            pc + 1
        }
    }

    #[cold]
    fn stop_with(&mut self, stop: Stop) {
        self.stop = Some(stop);
        self.board.call_attention();
    }
}

/// The accumulator in bits 11 and 12, where every class of instruction has one.
#[inline(always)]
fn accumulator(word: u16) -> usize {
    usize::from(word >> 11 & 3)
}
