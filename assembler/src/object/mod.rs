//! DEC's object modules (`.obj`), which MACRO writes and LINK reads.
//!
//! A module is a sequence of records. First comes the global symbol directory (GSD), which names its sections
//! and globals. Then come text records, which hold the words; each is followed by a relocation directory (RLD)
//! that says which of its words the linker must change. An end record comes last. RT-11 stores a record in
//! formatted binary, as on paper tape: a header with a count, the record, and a checksum. RSX-11 puts only a
//! count before it.

mod names;
mod read;
mod records;
mod write;

pub use read::{ObjectError, ObjectFile, from_image, is_object, read};
pub use write::write;

use crate::module::Operator;

/// The first word of a record.
mod record {
    pub(super) const GSD: u16 = 1;
    pub(super) const END_GSD: u16 = 2;
    pub(super) const TEXT: u16 = 3;
    pub(super) const RLD: u16 = 4;
    pub(super) const INTERNAL_SYMBOLS: u16 = 5;
    pub(super) const END_MODULE: u16 = 6;
    pub(super) const LIBRARY: u16 = 7;
    pub(super) const END_LIBRARY: u16 = 0o10;
}

/// An entry of the GSD is a name, a byte of flags, one of these kinds, and a word.
mod gsd {
    pub(super) const MODULE: u8 = 0;
    pub(super) const CSECT: u8 = 1;
    pub(super) const INTERNAL_SYMBOL: u8 = 2;
    pub(super) const START: u8 = 3;
    pub(super) const GLOBAL: u8 = 4;
    pub(super) const PSECT: u8 = 5;
    pub(super) const IDENT: u8 = 6;

    // The flags of a global.
    pub(super) const WEAK: u8 = 0o1;
    pub(super) const DEFINED: u8 = 0o10;
    pub(super) const RELATIVE: u8 = 0o40;
    pub(super) const ALWAYS: u8 = 0o100;
}

/// An entry of an RLD is one of these kinds, the place in the text record, and what the kind needs.
/// A displaced word holds a distance from PC.
mod rld {
    pub(super) const INTERNAL: u8 = 1;
    pub(super) const GLOBAL: u8 = 2;
    pub(super) const INTERNAL_DISPLACED: u8 = 3;
    pub(super) const GLOBAL_DISPLACED: u8 = 4;
    pub(super) const GLOBAL_PLUS: u8 = 5;
    pub(super) const GLOBAL_PLUS_DISPLACED: u8 = 6;
    pub(super) const SET_SECTION: u8 = 7;
    pub(super) const SET_LOCATION: u8 = 0o10;
    pub(super) const LIMITS: u8 = 0o11;
    pub(super) const SECTION: u8 = 0o12;
    pub(super) const SECTION_DISPLACED: u8 = 0o14;
    pub(super) const SECTION_PLUS: u8 = 0o15;
    pub(super) const SECTION_PLUS_DISPLACED: u8 = 0o16;
    pub(super) const COMPLEX: u8 = 0o17;
    /// Added to a kind: only a byte is changed.
    pub(super) const BYTE: u8 = 0o200;
}

/// A complex relocation is a program for a stack machine, in these codes and the operators'.
mod complex {
    pub(super) const NOTHING: u8 = 0;
    pub(super) const NEGATE: u8 = 0o10;
    pub(super) const COMPLEMENT: u8 = 0o11;
    pub(super) const STORE: u8 = 0o12;
    pub(super) const STORE_DISPLACED: u8 = 0o13;
    pub(super) const GLOBAL: u8 = 0o16;
    pub(super) const SECTION: u8 = 0o17;
    pub(super) const CONSTANT: u8 = 0o20;
}

const OPERATORS: [(u8, Operator); 6] = [
    (1, Operator::Add),
    (2, Operator::Subtract),
    (3, Operator::Multiply),
    (4, Operator::Divide),
    (5, Operator::And),
    (6, Operator::Or),
];

/// The offset of a text record's first byte of text, as an RLD counts.
const TEXT_HEADER: usize = 4;
