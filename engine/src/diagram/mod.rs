//! Boxes and arrows, drawn as SVG or written as DOT for Graphviz.

mod grammar;
mod layout;
mod svg;
mod table;

use std::fmt::Write;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Plain,
    First,
    Final,
}

/// What an input had to do with a node or an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    None,
    Path,
    Stuck,
}

impl Mark {
    fn path_if(is_on_path: bool) -> Mark {
        if is_on_path { Mark::Path } else { Mark::None }
    }

    /// The colours of its line and its filling. A marked line is also thicker, for those who cannot tell them apart.
    fn colours(self) -> (&'static str, &'static str) {
        match self {
            Mark::None => ("#555555", "#ffffff"),
            Mark::Path => ("#0b5cad", "#dcebfb"),
            Mark::Stuck => ("#b3261e", "#fde0dd"),
        }
    }

    fn line_width(self) -> f64 {
        if self == Mark::None { 1.0 } else { 2.5 }
    }
}

struct Node {
    label: String,
    shape: Shape,
    mark: Mark,
}

/// Its ends are indices of nodes.
struct Edge {
    from: usize,
    to: usize,
    label: String,
    is_dashed: bool,
    mark: Mark,
}

/// Boxes, and the arrows between them.
#[derive(Default)]
pub struct Diagram {
    title: String,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

impl Diagram {
    /// The diagram in the language of Graphviz.
    pub fn dot(&self) -> String {
        let quoted = |text: &str| {
            format!(
                "\"{}\"",
                text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
            )
        };
        let pen = |mark: Mark| format!("color=\"{}\", penwidth={}", mark.colours().0, mark.line_width());
        let mut dot = format!("digraph {{\n  label={}; labelloc=t; fontname=monospace\n", quoted(&self.title));
        dot += "  node [shape=box, style=\"rounded,filled\", fontname=monospace]\n  edge [fontname=monospace]\n";
        for (index, Node { label, shape, mark }) in self.nodes.iter().enumerate() {
            let shape = match shape {
                Shape::Plain => "",
                Shape::First => ", style=filled",
                Shape::Final => ", peripheries=2",
            };
            let _ = writeln!(
                dot,
                "  n{index} [label={}, {}, fillcolor=\"{}\"{shape}]",
                quoted(label),
                pen(*mark),
                mark.colours().1
            );
        }
        for Edge { from, to, label, is_dashed, mark } in &self.edges {
            let dashes = if *is_dashed { ", style=dashed" } else { "" };
            let _ = writeln!(dot, "  n{from} -> n{to} [label={}, {}{dashes}]", quoted(label), pen(*mark));
        }
        dot + "}\n"
    }
}
