//! Reading the parts of a line that both languages have: names, whole numbers and floating-point numbers.

mod cursor;
pub(crate) mod float;
pub(crate) mod integer;

pub(crate) use cursor::Cursor;
pub(crate) use float::Float;
