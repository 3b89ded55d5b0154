//! Boxes, and the arrows between them.

mod fold;
mod layout;
mod order;
mod svg;

use super::canvas::{Canvas, LINE_HEIGHT, Point, width_of};
use super::dot::{pen, quoted};
use super::{Direction, Mark, best_fit};
use crate::Error;
use layout::Placement;
use std::fmt::Write;

/// A drawing's area grows with the product of these.
const MOST_NODES: usize = 400;
const MOST_EDGES: usize = 2000;
/// An arrow's label is broken into lines of about this many characters.
const LABEL_WIDTH: usize = 20;
const SEPARATOR: &str = " | ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Plain,
    First,
    Final,
}

pub(super) struct Node {
    /// Its name, and then any lines about it.
    pub(super) label: String,
    pub(super) shape: Shape,
    pub(super) mark: Mark,
}

/// One of the ways to go along an arrow.
pub(super) struct Alternative {
    pub(super) text: String,
    pub(super) mark: Mark,
}

/// Its ends are indices of nodes.
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) alternatives: Vec<Alternative>,
    pub(super) is_dashed: bool,
}

/// Alternatives, in lines that are not too long.
fn lines<'a>(alternatives: impl IntoIterator<Item = &'a Alternative>) -> Vec<Vec<&'a Alternative>> {
    let mut lines: Vec<Vec<&Alternative>> = Vec::new();
    for each in alternatives {
        match lines.last_mut().filter(|line| text_of(line).len() + each.text.len() < LABEL_WIDTH) {
            Some(line) => line.push(each),
            None => lines.push(vec![each]),
        }
    }
    lines
}

fn text_of(line: &[&Alternative]) -> String {
    line.iter().map(|each| &*each.text).collect::<Vec<_>>().join(SEPARATOR)
}

impl Edge {
    fn mark(&self) -> Mark {
        self.alternatives.iter().map(|each| each.mark).max().unwrap_or_default()
    }

    fn label_size(&self) -> Point {
        let lines = lines(&self.alternatives);
        let widest = lines.iter().map(|line| width_of(&text_of(line))).fold(0.0, f64::max);
        Point { x: widest, y: lines.len() as f64 * LINE_HEIGHT }
    }
}

#[derive(Default)]
pub(super) struct Network {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
}

impl Network {
    fn placement(&self, direction: Option<Direction>) -> Option<Placement> {
        let is_small = self.nodes.len() <= MOST_NODES && self.edges.len() <= MOST_EDGES;
        is_small.then(|| best_fit(direction, |direction| self.place(direction), Placement::size))
    }

    /// The direction that fits a screen better, unless it is too large to lay out.
    pub(super) fn best_direction(&self) -> Option<Direction> {
        self.placement(None).map(|placement| placement.direction)
    }

    /// Gives its size.
    pub(super) fn draw(&self, canvas: &mut Canvas, direction: Option<Direction>) -> Result<Point, Error> {
        let placement = self.placement(direction).ok_or_else(|| {
            Error::Unsuitable(format!(
                "an SVG diagram has at most {MOST_NODES} boxes and {MOST_EDGES} arrows; write DOT for Graphviz instead"
            ))
        })?;
        svg::draw(self, &placement, canvas);
        Ok(placement.size())
    }

    pub(super) fn dot(&self) -> String {
        let mut dot = String::new();
        for (index, Node { label, shape, mark }) in self.nodes.iter().enumerate() {
            let shape = match shape {
                Shape::Plain => "",
                Shape::First => ", style=filled",
                Shape::Final => ", peripheries=2",
            };
            let (label, pen, fill) = (quoted(label), pen(*mark), mark.fill());
            let _ = writeln!(dot, "  n{index} [label={label}, {pen}, fillcolor=\"{fill}\"{shape}]");
        }
        for Edge { from, to, alternatives, is_dashed } in &self.edges {
            let dashes = if *is_dashed { ", style=dashed" } else { "" };
            // A plain label has one colour, so the alternatives that were taken get an arrow of their own.
            for mark in [Mark::None, Mark::Path, Mark::Stuck] {
                let lines = lines(alternatives.iter().filter(|each| each.mark == mark));
                if !lines.is_empty() {
                    let label = quoted(&lines.iter().map(|line| text_of(line)).collect::<Vec<_>>().join("\n"));
                    let _ = writeln!(dot, "  n{from} -> n{to} [label={label}, {}{dashes}]", pen(mark));
                }
            }
        }
        dot
    }
}
