//! The devices on the bus, one to a file.

mod console;

pub(crate) use console::Console;
