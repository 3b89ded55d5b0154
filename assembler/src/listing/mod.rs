//! Listings: a program's source beside its addresses and words.

mod statement;
mod write;

pub use statement::{Cell, Statement};
pub use write::write;
