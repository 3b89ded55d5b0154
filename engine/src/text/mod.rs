//! Users' text and guests' text: typing it, reading what is printed, and showing either safely.

pub mod escapes;
pub mod keys;
mod teletype_output;

pub use teletype_output::{TeletypeOutput, TextFinder};

/// Text that is safe to show on a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|character| if character.is_control() && character != '\t' { '?' } else { character }).collect()
}

/// The same, for text of several lines.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// A line of source with its tabs as blanks, and nothing in it that a terminal would act on.
pub fn untabbed(text: &str) -> String {
    let (mut line, mut column) = (String::new(), 0);
    for character in printable(text.trim_end()).chars() {
        let width = if character == '\t' { 8 - column % 8 } else { 1 };
        line.extend(std::iter::repeat_n(if character == '\t' { ' ' } else { character }, width));
        column += width;
    }
    line
}
