//! Parse trees, with the sentence written out under each.
//!
//! The layout is a tidy one, after Reingold and Tilford (1981): a subtree is laid out by itself, neighbours are pushed
//! as close as their outlines allow, and a parent is centred over its children. It is worked out as if the tree ran
//! down, and with no recursion, since a tree may be as deep as its text is long.

use super::canvas::{Anchor, Canvas, Ink, LINE_HEIGHT, Pen, Point, width_of};
use super::dot::{pen, quoted};
use super::{Body, Diagram, Direction, Mark};
use crate::Error;
use crate::grammars::TreeRow;
use std::fmt::Write;

/// The layout takes time in proportion to this and to the depth.
const MOST_NODES: usize = 5000;
/// A terminal's text is cut short after this many characters.
const LONGEST_TEXT: usize = 30;
const SPACING: f64 = 10.0;
const BETWEEN_TREES: f64 = 48.0;
/// The least and the most room between one level and the next.
const LEVEL_GAPS: [f64; 2] = [18.0, 70.0];

enum Role {
    Nonterminal,
    /// With the text that it matched.
    Terminal(String),
    /// An action, or the `ε` under a nonterminal that is empty.
    Aside,
}

struct Node {
    depth: usize,
    label: String,
    role: Role,
}

/// Parse trees, to be drawn side by side.
#[derive(Default)]
pub struct Forest {
    /// Each node comes before those below it.
    nodes: Vec<Node>,
}

/// For each level of a subtree from the lowest up, where it begins and ends, measured from the subtree's root.
type Outline = Vec<[f64; 2]>;

impl Forest {
    /// Adds one tree.
    pub fn add(&mut self, tree: &[TreeRow<'_>]) {
        for (index, TreeRow { depth, symbol, text }) in tree.iter().enumerate() {
            let is_childless = tree.get(index + 1).is_none_or(|next| next.depth <= *depth);
            let role = match text {
                Some(text) => Role::Terminal(shortened(text)),
                None if is_childless && symbol.starts_with('{') => Role::Aside,
                None => Role::Nonterminal,
            };
            let is_empty = is_childless && matches!(role, Role::Nonterminal);
            self.nodes.push(Node { depth: *depth, label: symbol.to_string(), role });
            self.nodes.extend(is_empty.then(|| Node { depth: depth + 1, label: "ε".into(), role: Role::Aside }));
        }
    }

    /// Its drawing, unless it has no tree.
    pub fn into_diagram(self) -> Option<Diagram> {
        let title = match self.nodes.iter().filter(|node| node.depth == 0).count() {
            0 => return None,
            1 => "Parse tree",
            _ => "Parse trees",
        };
        Some(Diagram { title: title.into(), body: Body::Forest(self) })
    }

    fn parents(&self) -> Vec<Option<usize>> {
        let mut above: Vec<usize> = Vec::new();
        let parent = |(index, node): (usize, &Node)| {
            above.truncate(node.depth);
            above.push(index);
            above.iter().rev().nth(1).copied()
        };
        self.nodes.iter().enumerate().map(parent).collect()
    }

    /// The place of each node along its level, and the width of the whole. The sentence is on level `lowest`.
    fn spread(&self, direction: Direction, lowest: usize) -> (Vec<f64>, f64) {
        let half = |text: &str| [-0.5, 0.5].map(|side| side * direction.turn(box_for(text)).x);
        // Going backwards meets children before their parent, and the first child last.
        let (mut offsets, mut waiting) = (vec![0.0; self.nodes.len()], Vec::<(usize, Outline)>::new());
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let first_child =
                waiting.iter().rposition(|it| self.nodes[it.0].depth <= node.depth).map_or(0, |it| it + 1);
            let mut outline = side_by_side(waiting.drain(first_child..).rev().collect(), &mut offsets);
            if let Role::Terminal(text) = &node.role {
                // A line runs down to its text, and nothing may stand in the way.
                outline.push(half(text));
                outline.resize(lowest - node.depth, [0.0; 2]);
            }
            outline.push(half(&node.label));
            waiting.push((index, outline));
        }
        let mut width = -BETWEEN_TREES;
        for (root, outline) in waiting.into_iter().rev() {
            offsets[root] = width + BETWEEN_TREES - outline.iter().map(|level| level[0]).fold(0.0, f64::min);
            width = offsets[root] + outline.iter().map(|level| level[1]).fold(0.0, f64::max);
        }
        for (index, parent) in self.parents().into_iter().enumerate() {
            offsets[index] += parent.map_or(0.0, |parent| offsets[parent]);
        }
        (offsets, width)
    }

    /// Where each level begins and ends. Branches that go far sideways are given more room.
    fn levels(&self, direction: Direction, lowest: usize, places: &[f64]) -> Vec<[f64; 2]> {
        let (mut heights, mut gaps) = (vec![0.0_f64; lowest + 1], vec![LEVEL_GAPS[0]; lowest + 1]);
        let height = |text: &str| direction.turn(box_for(text)).y;
        for ((node, parent), place) in self.nodes.iter().zip(self.parents()).zip(places) {
            heights[node.depth] = heights[node.depth].max(height(&node.label));
            if let Role::Terminal(text) = &node.role {
                heights[lowest] = heights[lowest].max(height(text));
            }
            let sideways = parent.map_or(0.0, |parent| (places[parent] - place).abs());
            gaps[node.depth] = gaps[node.depth].max(LEVEL_GAPS[1].min(sideways / 5.0));
        }
        let mut bottom = -LEVEL_GAPS[0];
        let level = |(height, gap): (f64, f64)| {
            bottom += gap + height;
            [bottom - height, bottom]
        };
        heights.into_iter().zip(gaps).map(level).collect()
    }

    /// Gives its size.
    pub(super) fn draw(&self, canvas: &mut Canvas, direction: Direction) -> Result<Point, Error> {
        if self.nodes.len() > MOST_NODES {
            return Err(Error::Unsuitable(format!(
                "the tree has {} nodes, and one in SVG has at most {MOST_NODES}; write DOT for Graphviz instead",
                self.nodes.len()
            )));
        }
        let lowest = self.nodes.iter().map(|node| node.depth + 1).max().unwrap_or(0);
        let (places, width) = self.spread(direction, lowest);
        let levels = self.levels(direction, lowest, &places);
        // The top, the centre and the bottom of a label's box, on the page.
        let points = |index: usize, depth: usize, text: &str| {
            let (middle, height) = ((levels[depth][0] + levels[depth][1]) / 2.0, direction.turn(box_for(text)).y);
            [-0.5, 0.0, 0.5].map(|half| direction.turn(Point { x: places[index], y: middle + half * height }))
        };
        for ((index, node), parent) in self.nodes.iter().enumerate().zip(self.parents()) {
            let [top, centre, bottom] = points(index, node.depth, &node.label);
            if let Some(parent) = parent {
                let from = points(parent, node.depth - 1, &self.nodes[parent].label)[2];
                // It slants only between the levels, where it can meet no label.
                let [leave, arrive] = [(parent, levels[node.depth - 1][1]), (index, levels[node.depth][0])]
                    .map(|(node, y)| direction.turn(Point { x: places[node], y }));
                canvas.line(&format!("M{from} L{leave} L{arrive} L{top}"), Pen::of(Mark::None));
            }
            let ink = if matches!(node.role, Role::Aside) { Ink::Faint } else { Ink::Plain };
            if let Role::Terminal(text) = &node.role {
                let [end, word, _] = points(index, lowest, text);
                canvas.line(&format!("M{bottom} L{end}"), Pen { is_dashed: true, ..Pen::FAINT });
                canvas.frame(
                    centre,
                    box_for(&node.label),
                    5.0,
                    Mark::Path.fill(),
                    Pen { width: 1.2, ..Pen::of(Mark::Path) },
                );
                canvas.text(word, Anchor::Middle, text, Ink::of(Mark::Path));
            }
            canvas.text(centre, Anchor::Middle, &node.label, ink);
        }
        Ok(direction.turn(Point { x: width, y: levels[lowest][1] }))
    }

    pub(super) fn dot(&self) -> String {
        let mut dot = "  ordering=out\n  edge [arrowhead=none]\n".to_string();
        for ((index, node), parent) in self.nodes.iter().enumerate().zip(self.parents()) {
            let (label, look) = match &node.role {
                Role::Terminal(text) => (
                    if *text == node.label { text.clone() } else { format!("{}\n{text}", node.label) },
                    format!("{}, fillcolor=\"{}\"", pen(Mark::None), Mark::Path.fill()),
                ),
                Role::Nonterminal | Role::Aside => (node.label.clone(), "shape=plain, style=solid".into()),
            };
            let _ = writeln!(dot, "  n{index} [label={}, {look}]", quoted(&label));
            dot.extend(parent.map(|parent| format!("  n{parent} -> n{index}\n")));
        }
        dot
    }
}

/// Puts subtrees as close together as they can be, centred on 0. Gives the outline of them all.
fn side_by_side(children: Vec<(usize, Outline)>, offsets: &mut [f64]) -> Outline {
    let from_left = packed(children.iter().map(|child| child.1.clone()));
    let mirrored = |outline: &Outline| outline.iter().map(|level| [-level[1], -level[0]]).collect();
    let from_right = packed(children.iter().rev().map(|child| mirrored(&child.1)));
    let mut all = Outline::new();
    // Half way between the two, a small subtree that has room to spare stands in the middle of it.
    for ((root, outline), (left, right)) in children.into_iter().zip(from_left.iter().zip(from_right.iter().rev())) {
        offsets[root] = (left - right) / 2.0;
        merge(&mut all, outline, offsets[root]);
    }
    all
}

/// The places of subtrees that are each pushed against those before, with the first at 0.
fn packed(outlines: impl Iterator<Item = Outline>) -> Vec<f64> {
    let mut all = Outline::new();
    let place = |outline: Outline| {
        let shared = all.iter().rev().zip(outline.iter().rev());
        let place = shared.map(|(before, own)| before[1] + SPACING - own[0]).fold(0.0, f64::max);
        merge(&mut all, outline, place);
        place
    };
    outlines.map(place).collect()
}

fn merge(all: &mut Outline, mut outline: Outline, place: f64) {
    outline.iter_mut().for_each(|level| *level = [level[0] + place, level[1] + place]);
    if outline.len() > all.len() {
        std::mem::swap(all, &mut outline);
    }
    for (long, short) in all.iter_mut().rev().zip(outline.iter().rev()) {
        *long = [long[0].min(short[0]), long[1].max(short[1])];
    }
}

fn box_for(text: &str) -> Point {
    Point { x: width_of(text) + 12.0, y: LINE_HEIGHT + 6.0 }
}

/// A terminal's text on one line, and not too long.
fn shortened(text: &str) -> String {
    let ending = if text.chars().count() > LONGEST_TEXT { "…" } else { "" };
    text.chars().take(LONGEST_TEXT).collect::<String>().replace('\n', "\\n") + ending
}
