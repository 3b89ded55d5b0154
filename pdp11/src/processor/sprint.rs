//! The handlers of a sprint, and the tables from instruction word to handler and time.

use super::arithmetic::*;
use super::control::condition;
use super::operand::{AnyMode, Byte, Mode, OnPc, OnStored, Width, Word};
use super::path::{Path, Short};
use super::{Cycle, Outcome};
use crate::bus::Purpose;
use crate::instructions::{FLAG_WORDS, Operation, TABLE};
use crate::model::Traits;
use crate::{Model, Pdp11, timing};
use emu_machine::{Fuel, Nanos};
use std::sync::OnceLock;

/// Takes an instruction and its address, and runs on from there.
type Handler = fn(&mut Pdp11, usize, u16, Fuel) -> Fuel;

type ByWord<T> = [T; 1 << 16];

pub(crate) struct Dispatch {
    operations: Box<ByWord<Operation>>,
    nanos: Box<ByWord<u32>>,
    /// With memory management off and on. Most programs never need the second.
    handlers: [OnceLock<Box<ByWord<Handler>>>; 2],
}

pub(crate) fn sprint(cpu: &mut Pdp11, fuel: Fuel) -> Fuel {
    match &cpu.mmu {
        _ if cpu.status.traces() => fuel,
        Some(mmu) if mmu.maps(false) => {
            cpu.windows = mmu.windows(cpu.status.space());
            start::<true>(cpu, fuel)
        }
        Some(mmu) if mmu.maps(true) => fuel,
        _ => start::<false>(cpu, fuel),
    }
}

fn start<const MAPPED: bool>(cpu: &mut Pdp11, fuel: Fuel) -> Fuel {
    cpu.lane = cpu.dispatch.lane::<MAPPED>();
    go_on::<Short<MAPPED>>(cpu, cpu.registers[7], fuel)
}

#[inline(always)]
fn go_on<P: Path>(cpu: &mut Pdp11, pc: u16, fuel: Fuel) -> Fuel {
    if fuel.is_spent() {
        cpu.registers[7] = pc;
        return fuel;
    }
    match P::read::<Word>(cpu, pc, Purpose::Plain) {
        Ok(word) if !cpu.fence.bars(pc) => cpu.lane.handlers[usize::from(word)](cpu, word.into(), pc, fuel),
        _ => leave(cpu, 0, pc, fuel),
    }
}

#[cold]
#[inline(never)]
fn leave(cpu: &mut Pdp11, _: usize, pc: u16, fuel: Fuel) -> Fuel {
    cpu.registers[7] = pc;
    fuel
}

#[inline(always)]
fn handle<P: Path>(cpu: &mut Pdp11, word: u16, pc: u16, fuel: Fuel, work: impl FnOnce(&mut Cycle<P>) -> Outcome) -> Fuel {
    let time = Nanos(cpu.lane.nanos[usize::from(word)].into()) + P::DELAY;
    let mut cycle = Cycle::begin(cpu, word, pc);
    if work(&mut cycle).is_ok() {
        return go_on::<P>(cycle.cpu, cycle.pc, fuel.after(time + cycle.spent));
    }
    cycle.undo_steps();
    leave(cpu, 0, pc, fuel)
}

macro_rules! handler {
    (|$cycle:ident| $work:expr) => {
        |cpu, word, pc, fuel| handle::<P>(cpu, word as u16, pc, fuel, #[inline(always)] |$cycle| $work)
    };
}

/// Calls `$function` with one more type argument: the `Mode` that suits a six-bit field.
macro_rules! with_mode {
    ($field:expr, $function:ident::<$($known:ty),+>($($argument:expr)?)) => {
        match ($field >> 3 & 7, $field & 7) {
            (0, 0..7) => $function::<$($known,)+ OnStored<0>>($($argument)?),
            (1, 0..7) => $function::<$($known,)+ OnStored<1>>($($argument)?),
            (2, 0..7) => $function::<$($known,)+ OnStored<2>>($($argument)?),
            (4, 0..7) => $function::<$($known,)+ OnStored<4>>($($argument)?),
            (6, 0..7) => $function::<$($known,)+ OnStored<6>>($($argument)?),
            (2, 7) => $function::<$($known,)+ OnPc<2>>($($argument)?),
            (3, 7) => $function::<$($known,)+ OnPc<3>>($($argument)?),
            (6, 7) => $function::<$($known,)+ OnPc<6>>($($argument)?),
            _ => $function::<$($known,)+ AnyMode>($($argument)?),
        }
    };
}

/// The tables that the present sprint is using.
#[derive(Clone, Copy)]
pub(crate) struct Lane {
    handlers: &'static ByWord<Handler>,
    nanos: &'static ByWord<u32>,
}

fn by_word<T>(entry: impl FnMut(u16) -> T) -> Box<ByWord<T>> {
    let entries: Vec<T> = (0..1 << 16).map(|word: u32| word as u16).map(entry).collect();
    entries.try_into().unwrap_or_else(|_| unreachable!("there is an entry for each word"))
}

impl Dispatch {
    pub(crate) fn of(model: Model, traits: Traits) -> &'static Dispatch {
        static TABLES: [[OnceLock<Dispatch>; 4]; 4] = [const { [const { OnceLock::new() }; 4] }; 4];
        let options = usize::from(traits.contains(Traits::EIS)) + 2 * usize::from(traits.contains(Traits::MMU));
        TABLES[model as usize][options].get_or_init(|| Dispatch::build(model, traits))
    }

    fn build(model: Model, traits: Traits) -> Dispatch {
        let mut operations = by_word(|word| if FLAG_WORDS.contains(&word) { Operation::Flags } else { Operation::Absent });
        for row in TABLE.iter().filter(|row| traits.has(row.operation)) {
            operations[usize::from(row.opcode)..=usize::from(row.opcode | row.format.operand_mask())].fill(row.operation);
        }
        let nanos = by_word(|word| timing::of(model, operations[usize::from(word)], word));
        Dispatch { operations, nanos, handlers: Default::default() }
    }

    pub(super) fn operation(&self, word: u16) -> Operation {
        self.operations[usize::from(word)]
    }

    /// The part of an instruction's time that its word settles.
    pub(super) fn time(&self, word: u16) -> Nanos {
        Nanos(self.nanos[usize::from(word)].into())
    }

    pub(crate) fn lane<const MAPPED: bool>(&'static self) -> Lane {
        let build = || by_word(|word| choose::<Short<MAPPED>>(self.operation(word), word));
        Lane { handlers: self.handlers[usize::from(MAPPED)].get_or_init(build), nanos: &self.nanos }
    }
}

fn choose<P: Path>(operation: Operation, word: u16) -> Handler {
    use Operation as O;
    match operation {
        O::Mov => double::<P, Mov>(word),
        O::Cmp => double::<P, Cmp>(word),
        O::Bit => double::<P, Bit>(word),
        O::Bic => double::<P, Bic>(word),
        O::Bis => double::<P, Bis>(word),
        O::Add => double::<P, Add>(word),
        O::Sub => double::<P, Sub>(word),
        O::Xor => handler!(|cycle| cycle.xor()),
        O::Clr => single::<P, Clr>(word),
        O::Com => single::<P, Com>(word),
        O::Inc => single::<P, Inc>(word),
        O::Dec => single::<P, Dec>(word),
        O::Neg => single::<P, Neg>(word),
        O::Adc => single::<P, Adc>(word),
        O::Sbc => single::<P, Sbc>(word),
        O::Tst => single::<P, Tst>(word),
        O::Ror => single::<P, Ror>(word),
        O::Rol => single::<P, Rol>(word),
        O::Asr => single::<P, Asr>(word),
        O::Asl => single::<P, Asl>(word),
        O::Sxt => single::<P, Sxt>(word),
        O::Swab => with_mode!(word, swab::<P>()),
        O::Mul => handler!(|cycle| cycle.mul()),
        O::Div => handler!(|cycle| cycle.div()),
        O::Ash => handler!(|cycle| cycle.ash()),
        O::Ashc => handler!(|cycle| cycle.ashc()),
        O::Branch => branch::<P>(word),
        O::Sob => handler!(|cycle| cycle.sob()),
        O::Jmp => with_mode!(word, jmp::<P>()),
        O::Jsr => with_mode!(word, jsr::<P>()),
        O::Rts => handler!(|cycle| cycle.rts()),
        O::Flags => handler!(|cycle| cycle.change_codes()),
        _ => leave,
    }
}

fn double<P: Path, C: Calculation>(word: u16) -> Handler {
    match C::is_on_bytes(word) {
        true if const { !C::ONLY_WORDS } => with_mode!(word >> 6, double_from::<P, C, Byte>(word)),
        _ => with_mode!(word >> 6, double_from::<P, C, Word>(word)),
    }
}

fn double_from<P: Path, C: Calculation, W: Width, S: Mode>(word: u16) -> Handler {
    with_mode!(word, double_between::<P, C, W, S>())
}

fn double_between<P: Path, C: Calculation, W: Width, S: Mode, D: Mode>() -> Handler {
    handler!(|cycle| cycle.double::<C, W, S, D>(cycle.word >> 6))
}

fn single<P: Path, C: Calculation>(word: u16) -> Handler {
    match C::is_on_bytes(word) {
        true if const { !C::ONLY_WORDS } => with_mode!(word, single_on::<P, C, Byte>()),
        _ => with_mode!(word, single_on::<P, C, Word>()),
    }
}

fn single_on<P: Path, C: Calculation, W: Width, D: Mode>() -> Handler {
    handler!(|cycle| cycle.single::<C, W, D>())
}

fn swab<P: Path, D: Mode>() -> Handler {
    handler!(|cycle| cycle.swab::<D>())
}

fn jmp<P: Path, D: Mode>() -> Handler {
    handler!(|cycle| cycle.jmp::<D>())
}

fn jsr<P: Path, D: Mode>() -> Handler {
    handler!(|cycle| cycle.jsr::<D>())
}

fn branch<P: Path>(word: u16) -> Handler {
    macro_rules! for_conditions {
        ($($condition:literal)+) => { [$(handler!(|cycle| cycle.branch($condition))),+] };
    }
    let handlers: [Handler; 16] = for_conditions!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    handlers[usize::from(condition(word))]
}
