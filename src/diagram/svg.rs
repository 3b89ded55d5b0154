//! `layout-rs` places a diagram's parts, and the canvas here draws them.

use super::{Diagram, Edge, Mark, Shape};
use crate::Error;
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use std::fmt::Write;

/// Placing takes time that grows much faster than the diagram.
const MOST_EDGES: usize = 400;

const FONT_SIZE: f64 = 13.0;
const CHARACTER_WIDTH: usize = 8;
const LINE_HEIGHT: f64 = 16.0;
const MARGIN: f64 = 16.0;
/// The library leaves more room between ranks than one line of label needs.
const SQUASH: f64 = 0.72;

fn escaped(text: &str) -> String {
    let text = crate::trouble::printable(text);
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn size_of(text: &str) -> Point {
    let longest = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    Point::new((longest * CHARACTER_WIDTH) as f64, text.lines().count() as f64 * LINE_HEIGHT)
}

/// The library passes a look back with each thing to draw, so its `rounded` carries the thing's index.
fn look_of(index: usize) -> StyleAttr {
    StyleAttr { rounded: index, font_size: CHARACTER_WIDTH, ..StyleAttr::simple() }
}

impl Diagram {
    pub(crate) fn svg(&self) -> Result<String, Error> {
        if self.edges.len().max(self.nodes.len()) > MOST_EDGES {
            return Err(Error::Unsuitable(format!(
                "an SVG diagram has at most {MOST_EDGES} boxes and {MOST_EDGES} arrows; write DOT for Graphviz instead"
            )));
        }
        let mut graph = VisualGraph::new(Orientation::TopToBottom);
        let add = |(index, node): (usize, &super::Node)| {
            let size = size_of(&node.label).add(Point::new(24.0, 12.0));
            let size = Point::new(size.x, size.y / SQUASH);
            graph.add_node(Element::create(ShapeKind::new_box(""), look_of(index), Orientation::LeftToRight, size))
        };
        let handles: Vec<_> = self.nodes.iter().enumerate().map(add).collect();
        for index in self.downward_first() {
            let edge = &self.edges[index];
            // The library sees only a stand-in for the label: its index, padded to the room that it needs.
            let (width, height) = (
                size_of(&edge.label).x as usize / CHARACTER_WIDTH + if edge.from == edge.to { 4 } else { 1 },
                edge.label.lines().count(),
            );
            let room = format!("{index:<width$}{}", "\n ".repeat(3 * height.saturating_sub(1)));
            graph.add_edge(
                Arrow { look: look_of(index), ..Arrow::simple(&room) },
                handles[edge.from],
                handles[edge.to],
            );
        }
        let mut canvas = Canvas {
            diagram: self,
            boxes: Vec::new(),
            body: String::new(),
            texts: String::new(),
            low: Point::splat(f64::MAX),
            high: Point::zero(),
        };
        graph.do_it(false, false, false, &mut canvas);
        Ok(canvas.finish())
    }

    /// The edges, breadth first from the first state. The library turns round whichever would close a cycle.
    fn downward_first(&self) -> Vec<usize> {
        let mut order: Vec<usize> = self.nodes.iter().position(|node| node.shape == Shape::First).into_iter().collect();
        let mut next = 0;
        while let Some(from) =
            order.get(next).copied().or_else(|| (0..self.nodes.len()).find(|node| !order.contains(node)))
        {
            for node in [from].into_iter().chain(self.edges.iter().filter(|edge| edge.from == from).map(|edge| edge.to))
            {
                if !order.contains(&node) {
                    order.push(node);
                }
            }
            next += 1;
        }
        let mut edges: Vec<usize> = (0..self.edges.len()).collect();
        edges.sort_by_key(|&index| order.iter().position(|&node| node == self.edges[index].from));
        edges
    }
}

struct Canvas<'a> {
    diagram: &'a Diagram,
    /// The centre and size of each node.
    boxes: Vec<(Point, Point)>,
    body: String,
    /// These go over everything else.
    texts: String,
    low: Point,
    high: Point,
}

fn squashed(point: Point) -> Point {
    Point::new(point.x, point.y * SQUASH)
}

impl Canvas<'_> {
    fn cover(&mut self, centre: Point, size: Point) {
        let (low, high) = (centre.sub(size.scale(0.5)), centre.add(size.scale(0.5)));
        self.low = Point::new(self.low.x.min(low.x), self.low.y.min(low.y));
        self.high = Point::new(self.high.x.max(high.x), self.high.y.max(high.y));
    }

    fn text(&mut self, centre: Point, text: &str, colour: &str) {
        let size = size_of(text);
        self.cover(centre, size);
        for (index, line) in text.lines().enumerate() {
            let y = centre.y - size.y / 2.0 + (index as f64 + 0.75) * LINE_HEIGHT;
            let _ = writeln!(
                self.texts,
                r#"<text x="{:.0}" y="{y:.0}" fill="{colour}">{}</text>"#,
                centre.x,
                escaped(line)
            );
        }
    }

    /// A first point, and then two controls and a point for each piece.
    fn curve(&mut self, edge: &Edge, points: &[Point]) {
        let mut outline = String::new();
        for (index, point) in points.iter().copied().enumerate() {
            self.cover(point, Point::zero());
            let _ = write!(outline, "{}{:.0} {:.0}", ["M", " C", " "][index.min(2)], point.x, point.y);
        }
        let (mark, dashes) = (edge.mark, if edge.is_dashed { r#" stroke-dasharray="5 4""# } else { "" });
        let _ = writeln!(
            self.body,
            r#"<path d="{outline}" fill="none" stroke="{}" stroke-width="{}" marker-end="url(#{mark:?})"{dashes}/>"#,
            mark.colours().0,
            mark.line_width()
        );
    }

    fn finish(mut self) -> String {
        let title = &self.diagram.title;
        self.text(Point::new((self.low.x + self.high.x) / 2.0, self.low.y - 1.5 * LINE_HEIGHT), title, "#000000");
        let (low, size) = (self.low.sub(Point::splat(MARGIN)), self.high.sub(self.low).add(Point::splat(2.0 * MARGIN)));
        let (x, y, extent) = (low.x, low.y, format!(r#"width="{:.0}" height="{:.0}""#, size.x, size.y));
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {extent} viewBox="{x:.0} {y:.0} {:.0} {:.0}" font-family="monospace" font-size="{FONT_SIZE}" text-anchor="middle" xml:space="preserve">"#,
            size.x, size.y
        );
        let _ = writeln!(svg, "\n<title>{}</title>", escaped(title));
        for mark in [Mark::None, Mark::Path] {
            let _ = writeln!(
                svg,
                r#"<marker id="{mark:?}" markerUnits="userSpaceOnUse" markerWidth="11" markerHeight="10" refX="10" refY="5" orient="auto"><path d="M0 0 11 5 0 10z" fill="{}"/></marker>"#,
                mark.colours().0
            );
        }
        format!("{svg}<rect x=\"{x:.0}\" y=\"{y:.0}\" {extent} fill=\"#ffffff\"/>\n{}{}</svg>\n", self.body, self.texts)
    }
}

impl RenderBackend for Canvas<'_> {
    fn draw_rect(&mut self, corner: Point, size: Point, look: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {
        let (node, corner, size) = (&self.diagram.nodes[look.rounded], squashed(corner), squashed(size));
        let ((stroke, fill), width) = (node.mark.colours(), node.mark.line_width());
        let radius = if node.shape == Shape::First { 0 } else { 9 };
        for inset in [0.0, 3.5].into_iter().take(if node.shape == Shape::Final { 2 } else { 1 }) {
            let (corner, size) = (corner.add(Point::splat(inset)), size.sub(Point::splat(2.0 * inset)));
            let _ = writeln!(
                self.body,
                r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{radius}" fill="{fill}" stroke="{stroke}" stroke-width="{}"/>"#,
                corner.x,
                corner.y,
                size.x,
                size.y,
                if inset > 0.0 { 1.0 } else { width }
            );
        }
        let centre = corner.add(size.scale(0.5));
        self.boxes.push((centre, size));
        self.cover(centre, size);
        self.text(centre, &node.label, "#000000");
    }

    fn draw_text(&mut self, centre: Point, stand_in: &str, _: &StyleAttr) {
        let Some(edge) = stand_in.trim().parse().ok().and_then(|index: usize| self.diagram.edges.get(index)) else {
            return;
        };
        let mut centre = squashed(centre);
        if edge.from == edge.to {
            // The library would stretch a loop to wherever it had put the label.
            let (middle, size) = self.boxes[edge.from];
            let at = |x: f64, y: f64| Point::new(middle.x - size.x / 2.0 - x, middle.y + y);
            self.curve(edge, &[at(0.0, -5.0), at(32.0, -20.0), at(32.0, 20.0), at(0.0, 5.0)]);
            centre = at(30.0 + size_of(&edge.label).x / 2.0, 0.0);
        }
        if !edge.label.is_empty() {
            let (size, corner) = (size_of(&edge.label), centre.sub(size_of(&edge.label).scale(0.5)));
            let _ = writeln!(
                self.texts,
                r#"<rect x="{:.0}" y="{:.0}" width="{}" height="{}" fill="white" opacity="0.8"/>"#,
                corner.x, corner.y, size.x, size.y
            );
        }
        self.text(centre, &edge.label, if edge.mark == Mark::None { "#222222" } else { edge.mark.colours().0 });
    }

    /// `path` has the first point and the control that leaves it, and then each later control with its point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (is_reversed, _): (bool, bool),
        look: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let edge = &self.diagram.edges[look.rounded];
        let mut points = vec![path[0].0, path[0].1];
        for (index, &(control, point)) in path.iter().enumerate().skip(1) {
            points.extend(
                [control, point].into_iter().chain((index + 1 < path.len()).then(|| point.scale(2.0).sub(control))),
            );
        }
        if is_reversed {
            points.reverse();
        }
        if edge.from != edge.to {
            self.curve(edge, &points.into_iter().map(squashed).collect::<Vec<_>>());
        }
    }

    // A diagram has only boxes and arrows, so the library never asks for these.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
