//! The handlers of the fast path, and the tables from instruction word to handler and time.

use super::Cycle;
use super::arithmetic::*;
use super::control::condition;
use super::memory_path::{FastPath, MemoryPath};
use super::operand::{AnyMode, Byte, Mode, OnPc, OnStored, Reg, Width, Word};
use crate::instructions::{FLAG_WORDS, Operation, TABLE};
use crate::model::Features;
use crate::{Model, Pdp11, timing};
use emu_machine::{ByWord, Cost, TimeBudget, by_word};
use std::ops::Range;
use std::sync::OnceLock;

/// Takes an instruction and its address, and runs on from there.
type Handler = fn(&mut Pdp11, &Table, u16, u16, TimeBudget) -> TimeBudget;

/// A type cannot name itself without a wrapper.
#[derive(Clone, Copy)]
struct Entry(Handler);
type Table = ByWord<Entry>;

/// What each word means on one model.
pub(crate) struct Dispatch {
    pub(super) operations: Box<ByWord<Operation>>,
    /// The part of an instruction's time that depends only on its first word.
    pub(crate) costs: Box<ByWord<Cost>>,
    /// With memory management off and on. Most programs never need the second.
    tables: [OnceLock<Box<Table>>; 2],
}

pub(crate) fn run_fast_path(cpu: &mut Pdp11, budget: TimeBudget) -> TimeBudget {
    match &cpu.mmu {
        _ if cpu.status.traces() => budget,
        Some(mmu) if mmu.maps(false) => start::<true>(cpu, budget),
        Some(mmu) if mmu.maps(true) => budget,
        _ => start::<false>(cpu, budget),
    }
}

fn start<const MAPPED: bool>(cpu: &mut Pdp11, budget: TimeBudget) -> TimeBudget {
    let table = cpu.dispatch.tables[usize::from(MAPPED)].get_or_init(|| cpu.dispatch.table::<FastPath<MAPPED>>());
    dispatch_next::<FastPath<MAPPED>>(cpu, table, cpu.registers[7], budget)
}

#[inline(always)]
fn dispatch_next<P: MemoryPath>(cpu: &mut Pdp11, table: &Table, pc: u16, budget: TimeBudget) -> TimeBudget {
    if budget.is_spent() {
        cpu.registers[7] = pc;
        return budget;
    } else if !cpu.stop_flags.stops_at(pc, P::STOP_MASK)
        && let Ok(word) = P::fetch(cpu, pc)
    {
        return table[usize::from(word)].0(cpu, table, word, pc, budget);
    }
    leave_fast_path(cpu, table, 0, pc, budget)
}

#[cold]
#[inline(never)]
fn leave_fast_path(cpu: &mut Pdp11, _: &Table, _: u16, pc: u16, budget: TimeBudget) -> TimeBudget {
    cpu.registers[7] = pc;
    // If the compiler saw that the budget comes back unchanged, handlers would call this and not jump to it.
    std::hint::black_box(budget)
}

macro_rules! handler {
    (|$cycle:ident| $work:expr) => {
        |cpu, table, word, pc, budget| {
            let mut $cycle = Cycle::<P>::begin(cpu, word, pc, budget);
            if $work.is_err() {
                $cycle.undo_steps();
                return leave_fast_path(cpu, table, 0, pc, budget);
            }
            $cycle.spend(P::DELAY);
            $cycle.spend($cycle.cpu.costs[usize::from(word)]);
            dispatch_next::<P>($cycle.cpu, table, $cycle.pc, $cycle.budget)
        }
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

impl Dispatch {
    pub(crate) fn of(model: Model, features: Features) -> &'static Dispatch {
        static TABLES: [[OnceLock<Dispatch>; 4]; 4] = [const { [const { OnceLock::new() }; 4] }; 4];
        let options = usize::from(features.contains(Features::EIS)) + 2 * usize::from(features.contains(Features::MMU));
        TABLES[model as usize][options].get_or_init(|| Dispatch::build(model, features))
    }

    fn build(model: Model, features: Features) -> Dispatch {
        let (mut operations, mut costs) = (by_word(Operation::Absent), by_word(Cost::default()));
        for row in TABLE.iter().filter(|row| features.has(row.operation)) {
            operations[usize::from(row.opcode)..=usize::from(row.opcode | row.format.operand_mask())]
                .fill(row.operation);
        }
        FLAG_WORDS.for_each(|word| operations[usize::from(word)] = Operation::Flags);
        for words in word_groups() {
            let nanos = timing::of(model, operations[words.start], words.start as u16);
            costs[words].fill(Cost::instruction(nanos));
        }
        Dispatch { operations, costs, tables: Default::default() }
    }

    fn table<P: MemoryPath>(&self) -> Box<Table> {
        let mut table = by_word(Entry(leave_fast_path));
        for words in word_groups() {
            let handler = choose::<P>(self.operations[words.start], words.start as u16);
            table[words].fill(Entry(handler));
        }
        table
    }
}

/// Ranges of instruction words that have the same time and the same handler. Outside the two blocks that hold the
/// branches, the last three bits matter only if they name the program counter.
fn word_groups() -> impl Iterator<Item = Range<usize>> {
    (0..1 << 16).step_by(8).flat_map(|first| {
        let together = if first & 0o74000 == 0 { 1 } else { 7 };
        std::iter::once(first..first + together).chain((first + together..first + 8).map(|word| word..word + 1))
    })
}

fn choose<P: MemoryPath>(operation: Operation, word: u16) -> Handler {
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
        O::Rts if word & 7 == 7 => handler!(|cycle| cycle.return_through(Reg::Pc)),
        O::Rts => handler!(|cycle| cycle.rts()),
        O::Flags => change_codes::<P>(word),
        O::Mfpi => with_mode!(word, mfpi::<P>()),
        O::Mtpi => with_mode!(word, mtpi::<P>()),
        _ => leave_fast_path,
    }
}

fn double<P: MemoryPath, C: Calculation>(word: u16) -> Handler {
    match C::is_on_bytes(word) {
        true if const { !C::ONLY_WORDS } => with_mode!(word >> 6, double_from::<P, C, Byte>(word)),
        _ => with_mode!(word >> 6, double_from::<P, C, Word>(word)),
    }
}

fn double_from<P: MemoryPath, C: Calculation, W: Width, S: Mode>(word: u16) -> Handler {
    with_mode!(word, double_between::<P, C, W, S>())
}

fn double_between<P: MemoryPath, C: Calculation, W: Width, S: Mode, D: Mode>() -> Handler {
    handler!(|cycle| cycle.double::<C, W, S, D>(cycle.word >> 6))
}

fn single<P: MemoryPath, C: Calculation>(word: u16) -> Handler {
    match C::is_on_bytes(word) {
        true if const { !C::ONLY_WORDS } => with_mode!(word, single_on::<P, C, Byte>()),
        _ => with_mode!(word, single_on::<P, C, Word>()),
    }
}

fn single_on<P: MemoryPath, C: Calculation, W: Width, D: Mode>() -> Handler {
    handler!(|cycle| cycle.single::<C, W, D>())
}

fn swab<P: MemoryPath, D: Mode>() -> Handler {
    handler!(|cycle| cycle.swab::<D>())
}

fn jmp<P: MemoryPath, D: Mode>() -> Handler {
    handler!(|cycle| cycle.jmp::<D>())
}

fn jsr<P: MemoryPath, D: Mode>() -> Handler {
    handler!(|cycle| cycle.jsr::<D>())
}

fn mfpi<P: MemoryPath, D: Mode>() -> Handler {
    handler!(|cycle| cycle.mfpi::<D>())
}

fn mtpi<P: MemoryPath, D: Mode>() -> Handler {
    handler!(|cycle| cycle.mtpi::<D>())
}

/// Picks, by `$index`, among sixteen handlers, in each of which `$known` is a constant.
macro_rules! one_of_sixteen {
($index:expr, |$known:ident| $handler:expr) => { one_of_sixteen!($index, $known, $handler, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
($index:expr, $known:ident, $handler:expr, $($value:literal)+) => {
match $index & 15 { $($value => { const $known: u16 = $value; $handler })+ _ => unreachable!("it has four bits") }
};
}

fn change_codes<P: MemoryPath>(word: u16) -> Handler {
    match word & 0o20 {
        0 => one_of_sixteen!(word, |CODES| handler!(|cycle| cycle.change_codes(CODES))),
        _ => one_of_sixteen!(word, |CODES| handler!(|cycle| cycle.change_codes(0o20 | CODES))),
    }
}

fn branch<P: MemoryPath>(word: u16) -> Handler {
    one_of_sixteen!(condition(word), |CONDITION| branch_on::<P, CONDITION>(word))
}

/// A near branch has its offset compiled in, so the host need not wait to read it.
fn branch_on<P: MemoryPath, const CONDITION: u16>(word: u16) -> Handler {
    match word as i8 {
        -8..8 => one_of_sixteen!(word + 8, |NEAR| handler!(|cycle| cycle.branch(CONDITION, NEAR as i8 - 8))),
        _ => handler!(|cycle| cycle.branch(CONDITION, cycle.word as i8)),
    }
}
