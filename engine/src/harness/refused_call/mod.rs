//! Naming a system call that an executive does not serve.

mod nova;
mod pdp11;

use crate::Architecture;
use crate::build::Program;
use emu_machine::{Address, Machine};

/// An executive halts at such a call, and leaves three words that say why, what and where.
pub(super) fn refused_call(program: &Program, machine: &dyn Machine) -> Option<(String, Address)> {
    let word = |name| machine.peek(program.symbol(name)?).ok();
    let (why, what) = (word("$WHY").filter(|&why| why != 0)?, word("$WHAT")?);
    let cause = match program.architecture {
        Architecture::Pdp11 => pdp11::cause(why, what),
        Architecture::Nova => nova::cause(why, what),
    };
    Some((cause, Address(word("$WHERE")?)))
}

/// The machine with the registers that the caller had, if the executive kept them, and otherwise as it is.
pub(super) fn at_refused_call(program: &Program, machine: &dyn Machine) -> Box<dyn Machine> {
    let mut caller = machine.snapshot();
    if program.architecture == Architecture::Pdp11 {
        pdp11::restore_registers(program, &mut *caller);
    }
    caller
}
