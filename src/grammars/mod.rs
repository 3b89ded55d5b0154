//! Where grammars meet the machines: their tables as assembly language, run, and drawn.

mod draw;
mod layout;
mod on_machine;
mod writer;

pub(crate) use draw::diagram;
pub(crate) use layout::{Actions, Extras, source};
pub(crate) use on_machine::{Cost, Loaded};

/// A line as the tables see it. They end a text at a return, and `ANY.` refuses a form feed or a
/// rubout, so each control character becomes one that is in no terminal.
pub(crate) fn line_bytes(line: &str) -> Vec<u8> {
    let plain =
        |each: char| if each.is_ascii_control() && each != '\t' { '\x01' } else { emu_assembler::text::plain(each) };
    line.chars().map(plain).collect::<String>().into()
}
