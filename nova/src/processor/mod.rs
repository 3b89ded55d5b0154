//! The processor.
//!
//! An instruction's high byte holds its operation, its accumulators and its way of addressing, so
//! `instruction` is compiled once for each of the 256 and chosen through a table. The program
//! counter is passed to it and returned, and so stays in a host register.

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

/// Takes the instruction's low byte and its address; gives the address of the next instruction.
type Handler = fn(&mut Nova, u8, u16) -> u16;

fn instruction<const HIGH: u16>(cpu: &mut Nova, low: u8, pc: u16) -> u16 {
    let word = HIGH << 8 | u16::from(low);
    let next = match HIGH >> 5 {
        0..=2 => cpu.memory_reference(word, pc),
        3 => cpu.input_output(word, pc),
        _ => cpu.arithmetic(word, pc),
    };
    next & ADDRESS_MASK
}

macro_rules! handlers {
    ($($digit:literal)+) => { handlers!(@rows [$($digit)+] $($digit)+) };
    (@rows $columns:tt $($row:literal)+) => { [$(handlers!(@row $row $columns)),+] };
    (@row $row:literal [$($column:literal)+]) => { [$(instruction::<{ $row << 4 | $column }>),+] };
}

static HANDLERS: [[Handler; 16]; 16] = handlers!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);

pub(crate) fn execute(cpu: &mut Nova, observer: &mut impl Observer) {
    let (mut pc, mut count, handlers) = (cpu.pc, 0, HANDLERS.as_flattened());
    if cpu.interrupts.enable == Enable::AfterNext {
        if !cpu.board.has_time() || observer.stops_at(Address(pc), &cpu.board) {
            return;
        }
        cpu.interrupts.enable = Enable::On;
        cpu.pc = step(cpu, handlers, pc);
        cpu.board.clock.instructions += 1;
        return;
    }
    while cpu.board.has_time() && !observer.stops_at(Address(pc), &cpu.board) {
        pc = step(cpu, handlers, pc);
        count += 1;
    }
    cpu.pc = pc;
    cpu.board.clock.instructions += count;
}

#[inline(always)]
fn step(cpu: &mut Nova, handlers: &[Handler], pc: u16) -> u16 {
    let [high, low] = cpu.read(pc).to_be_bytes();
    handlers[usize::from(high)](cpu, low, pc)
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
