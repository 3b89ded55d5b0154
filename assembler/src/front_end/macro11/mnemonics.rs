//! The names of the instructions, which come from the processor's own table.

use super::name;
use crate::language::Name;
use emu_pdp11::instructions::{Instruction, TABLE};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

static BY_NAME: LazyLock<FxHashMap<Name, &Instruction>> =
    LazyLock::new(|| TABLE.iter().map(|row| (name(row.mnemonic), row)).collect());

pub(super) fn named(mnemonic: Name) -> Option<&'static Instruction> {
    BY_NAME.get(&mnemonic).copied()
}

pub(super) fn names() -> impl Iterator<Item = Name> {
    BY_NAME.keys().copied()
}
