//! Putting a grammar's tables to work: reporting on them, parsing with them, and comparing the methods.

mod ambiguity;
mod compare;
mod on_machine;
mod parser;
mod report;

pub use ambiguity::AmbiguityReport;
pub use compare::{Comparison, Measurement, compare, setups_for};
pub use on_machine::Cost;
pub use parser::{LineParse, Parser, TreeRow};
pub use report::GrammarReport;

/// A line as the tables see it. They end a text at a return, and `ANY.` refuses a form feed or a
/// rubout, so each control character becomes one that is in no terminal.
fn line_bytes(line: &str) -> Vec<u8> {
    let plain =
        |each: char| if each.is_ascii_control() && each != '\t' { '\x01' } else { emu_assembler::text::plain(each) };
    line.chars().map(plain).collect::<String>().into()
}
