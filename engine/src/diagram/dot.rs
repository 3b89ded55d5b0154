//! Writing DOT, the language of Graphviz.

use super::canvas::escaped;
use super::{Direction, Mark};
use crate::text::printable_lines;

/// Text as a string. Graphviz reads both C's escapes and HTML's entities in one.
pub(super) fn quoted(text: &str) -> String {
    let text = printable_lines(text).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", text.replace('&', "&amp;").replace('\n', "\\n"))
}

/// Text for a cell of a table, which is written as HTML. A `]` could seem to end a CDATA section.
pub(super) fn in_table(text: &str) -> String {
    escaped(text).replace('\\', "\\\\").replace(']', "&#93;")
}

pub(super) fn pen(mark: Mark) -> String {
    format!("color=\"{}\", penwidth={}", mark.line_colour(), mark.line_width())
}

pub(super) fn graph(title: &str, direction: Direction, statements: &str) -> String {
    let rank = if direction == Direction::Right { "; rankdir=LR" } else { "" };
    format!(
        "digraph {{\n  label={}; labelloc=t; fontname=monospace{rank}\n  \
         node [shape=box, style=\"rounded,filled\", fontname=monospace]\n  edge [fontname=monospace]\n{statements}}}\n",
        quoted(title)
    )
}
