//! The handlers of the fast path, and the table from instruction word to handler.

use super::interrupts::Enable;
use super::{ADDRESS_MASK, Class, Cycle, Flow, arithmetic};
use crate::{Model, Nova};
use emu_machine::{ByWord, TimeBudget, by_word};
use std::sync::OnceLock;

/// Takes an instruction and its address, and runs on from there. Only the low fifteen bits of the
/// address count: clearing the rest would make each instruction wait longer for the one before.
type Handler = fn(&mut Nova, &Dispatch, u32, u32, TimeBudget) -> TimeBudget;

#[derive(Clone, Copy)]
pub(crate) struct Entry(Handler);
pub(crate) type Dispatch = ByWord<Entry>;

pub(crate) fn run_fast_path(cpu: &mut Nova, budget: TimeBudget) -> TimeBudget {
    if cpu.interrupts.enable == Enable::AfterNext {
        budget
    } else {
        dispatch_next(cpu, cpu.dispatch, cpu.last_instruction.into(), cpu.pc.into(), budget)
    }
}

/// Goes on from the instruction at `last` to the one at `pc`.
#[inline(always)]
fn dispatch_next(cpu: &mut Nova, table: &Dispatch, last: u32, pc: u32, budget: TimeBudget) -> TimeBudget {
    let address = pc as u16 & ADDRESS_MASK;
    if budget.is_spent() {
        (cpu.last_instruction, cpu.pc) = (last as u16, address);
        return budget;
    } else if cpu.stop_flags.stops_at(address, !0) {
        cpu.last_instruction = last as u16;
        return leave_fast_path(cpu, table, 0, pc, budget);
    }
    let word = cpu.read(address);
    table[usize::from(word)].0(cpu, table, word.into(), pc, budget)
}

#[cold]
#[inline(never)]
fn leave_fast_path(cpu: &mut Nova, _: &Dispatch, _: u32, pc: u32, budget: TimeBudget) -> TimeBudget {
    cpu.pc = pc as u16 & ADDRESS_MASK;
    // If the compiler saw that the budget comes back unchanged, handlers would call this and not jump to it.
    std::hint::black_box(budget)
}

#[inline(always)]
fn handle(
    cpu: &mut Nova,
    table: &Dispatch,
    pc: u32,
    budget: TimeBudget,
    work: impl FnOnce(&mut Cycle<'_, true>) -> Option<Flow>,
) -> TimeBudget {
    let mut cycle = Cycle { cpu, pc: pc as u16, budget };
    match work(&mut cycle) {
        None => leave_fast_path(cpu, table, 0, pc, budget),
        Some(Flow::Next) => dispatch_next(cycle.cpu, table, pc, pc.wrapping_add(1), cycle.budget),
        Some(Flow::Skip) => {
            emu_machine::keep_branch();
            dispatch_next(cycle.cpu, table, pc, pc.wrapping_add(2), cycle.budget)
        }
        Some(Flow::Jump(address)) => dispatch_next(cycle.cpu, table, pc, address.into(), cycle.budget),
    }
}

/// `KNOWN` is the high byte: the operation, the accumulator and the way of addressing.
fn memory_reference<const KNOWN: u16>(
    cpu: &mut Nova,
    table: &Dispatch,
    word: u32,
    pc: u32,
    budget: TimeBudget,
) -> TimeBudget {
    handle(cpu, table, pc, budget, |cycle| cycle.memory_reference(KNOWN << 8 | word as u16 & 0o377))
}

/// A JMP in page zero or relative has its address compiled in, so the host need not wait to read it.
fn jump<const LOW: u16, const HIGH: u16>(
    cpu: &mut Nova,
    table: &Dispatch,
    _: u32,
    pc: u32,
    budget: TimeBudget,
) -> TimeBudget {
    handle(cpu, table, pc, budget, |cycle| cycle.memory_reference(HIGH << 8 | LOW))
}

/// `KNOWN` is the function, shift, carry and no-load, and `SKIP` the test.
fn arithmetic<const KNOWN: u16, const SKIP: u16>(
    cpu: &mut Nova,
    table: &Dispatch,
    word: u32,
    pc: u32,
    budget: TimeBudget,
) -> TimeBudget {
    handle(cpu, table, pc, budget, |cycle| Some(cycle.arithmetic(word as u16 & 0o174000 | KNOWN << 3 | SKIP)))
}

/// An array of `$function::<0>` to `$function::<255>`, with any further constant as given.
macro_rules! handlers {
    ($function:ident $($more:literal)?) => { handlers!(@rows [$function $($more)?] [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15]) };
    (@rows $function:tt [$($row:literal)+]) => { [$(handlers!(@row $function $row [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15])),+] };
    (@row $function:tt $row:literal [$($column:literal)+]) => { [$(handlers!(@one $function { $row << 4 | $column })),+] };
    (@one [$function:ident $($more:literal)?] $known:block) => { $function::<$known $(, $more)?> };
    (each $function:ident: $($more:literal)+) => { [$(handlers!($function $more)),+] };
}

type Handlers = [[Handler; 16]; 16];

static JUMPS: [Handlers; 2] = handlers!(each jump: 0 1);
static MEMORY_REFERENCE: Handlers = handlers!(memory_reference);
static ARITHMETIC: [Handlers; 8] = handlers!(each arithmetic: 0 1 2 3 4 5 6 7);

pub(crate) fn dispatch(model: Model) -> &'static Dispatch {
    static TABLES: [OnceLock<Box<Dispatch>>; 2] = [const { OnceLock::new() }; 2];
    TABLES[usize::from(model.has_stack())].get_or_init(|| {
        let mut table = by_word(Entry(leave_fast_path));
        table.iter_mut().enumerate().for_each(|(word, entry)| entry.0 = choose(word as u16, model.has_stack()));
        table
    })
}

fn choose(word: u16, traps: bool) -> Handler {
    match Class::of(word) {
        Class::MemoryReference if word < 0o1000 => {
            JUMPS[usize::from(word >> 8)].as_flattened()[usize::from(word & 0o377)]
        }
        Class::MemoryReference => MEMORY_REFERENCE.as_flattened()[usize::from(word >> 8)],
        Class::InputOutput => leave_fast_path,
        Class::Arithmetic if traps && arithmetic::does_nothing(word) => leave_fast_path,
        Class::Arithmetic => ARITHMETIC[usize::from(word & 7)].as_flattened()[usize::from(word >> 3 & 0o377)],
    }
}
