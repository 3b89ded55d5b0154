//! Laying out what the engine returns as lines of text.

pub(super) mod debugger;
pub(super) mod explain;
pub(super) mod listing;
pub(super) mod script;
pub(super) mod table;
pub(super) mod trace;
