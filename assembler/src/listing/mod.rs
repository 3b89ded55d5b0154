//! Listings: a program's source beside its addresses and words.
//!
//! [`write`](write()) makes one. [`check`](check()) goes the other way: it finds the listings in a document,
//! however damaged, corrects them with [`Errata`], and assembles the source column to see whether it gives the
//! octal column.

mod address_shift;
mod check;
mod compare;
mod correct;
mod errata;
mod origin;
mod read;
mod source_fields;
mod statement;
mod write;

pub use check::{CheckedListing, check};
pub use compare::{Disagreement, WordCounts};
pub use errata::{Errata, ErrataError};
pub use statement::{Cell, Statement};
pub use write::write;
