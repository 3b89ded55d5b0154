//! Finding a vector that was written in a relocatable section, so that the linker moved it.

use super::code_map::{CodeMap, Contents};
use crate::Architecture;
use crate::harness::fault_report::Mistake;
use emu_machine::Address;

/// Where the linker begins relocatable code, and the Nova's relocatable page zero.
const BASES: [u16; 2] = [0o1000, 0o50];
/// The PDP-11's vectors are two words each, and lie below this.
const VECTORS_END: u16 = 0o400;

/// The word that was meant for this vector, if the program has one.
pub(super) fn relocated(code: &CodeMap, vector: Address) -> Option<Mistake> {
    let bases = if code.program.architecture == Architecture::Nova { &BASES[..] } else { &BASES[..1] };
    let has_no_code_below = |base: u16| (base..base + vector.0).all(|address| !code.is_code(Address(address)));
    let is_meant = |at: Address| bases.iter().any(|&base| at == vector.plus(base) && has_no_code_below(base));
    // A transition has a routine's address in it too, but a state's address comes after that.
    let is_action = |at: Address| {
        let next = Address(code.word(at.plus(code.word_size())));
        next.0 >= BASES[0] && code.is_data(next)
    };
    let is_own = |handler| code.program.symbols.line(handler).is_some_and(|line| !line.is_in_library);
    let (at, handler) = code.labels_in_data().find(|&(at, to)| is_meant(at) && is_own(to) && !is_action(at))?;
    let cause = format!(
        "the vector for {} was relocated from {:o} to {:o}, where the machine does not look for it",
        code.program.symbols.label(handler).unwrap_or_default(),
        vector.0,
        at.0
    );
    let directive = code.program.architecture.facts().words.absolute_origin;
    let help = format!("a vector needs an absolute address: put {directive}{:o} before it", vector.0);
    Some(Mistake::new(cause, at).with_help(help))
}

/// The relocated vectors whose true places an executive has filled. Only those that the source has moved its
/// location counter to reach are counted, since a table of addresses may well come first in a program.
pub(super) fn hidden(code: &CodeMap) -> Vec<Mistake> {
    let is_skipped_to = |vector: Address| code.at(Address(BASES[0] + vector.0 - 1)) == Contents::Nothing;
    let is_executives = |vector: Address| {
        let mut lines = code.program.symbols.lines.iter();
        code.word(vector) != 0
            && !lines.any(|line| !line.is_in_library && line.address <= vector && u32::from(vector.0) < line.end())
    };
    let vectors = (4..VECTORS_END).step_by(4).map(Address).filter(|_| code.program.architecture == Architecture::Pdp11);
    vectors.filter(|&at| is_skipped_to(at) && is_executives(at)).filter_map(|at| relocated(code, at)).collect()
}
