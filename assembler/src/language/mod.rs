//! The facts about the two assembly languages that every phase needs: word size and how names are spelt.

mod dialect;
mod directives;
mod name;
mod other_machine;
pub(crate) mod radix50;
mod settings;
mod spelling;

pub use dialect::Dialect;
pub(crate) use name::{Name, NameLength, column_width};
pub use settings::Settings;
