//! A diagram as SVG.

use super::layout::{CHARACTER_WIDTH, LINE_HEIGHT, LOOP, Placement, Point, Slot, size_of};
use super::{Diagram, Edge, Mark, Node, Shape};
use crate::Error;
use std::fmt::Write;

/// A diagram's area grows with the product of these.
const MOST_NODES: usize = 400;
const MOST_EDGES: usize = 2000;
const MARGIN: f64 = 16.0;
const ARROWHEAD: f64 = 9.0;

fn escaped(text: &str) -> String {
    let text = crate::text::printable(text);
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl Diagram {
    /// The diagram as an SVG file, unless it is too large to lay out.
    pub fn svg(&self) -> Result<String, Error> {
        if self.nodes.len() > MOST_NODES || self.edges.len() > MOST_EDGES {
            let limit = format!("an SVG diagram has at most {MOST_NODES} boxes and {MOST_EDGES} arrows");
            return Err(Error::Unsuitable(limit + "; write DOT for Graphviz instead"));
        }
        let placement = self.place();
        let (left, top) = (-MARGIN, -MARGIN - 2.0 * LINE_HEIGHT);
        let (width, height) =
            (placement.size.x.max(size_of(&self.title).x) + 2.0 * MARGIN, placement.size.y + MARGIN - top);
        let extent = format!(r#"width="{width:.0}" height="{height:.0}""#);
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {extent} viewBox="{left} {top} {width:.0} {height:.0}""#
        );
        svg += r#" font-family="monospace" font-size="13" xml:space="preserve">"#;
        let _ = writeln!(
            svg,
            "\n<title>{}</title>\n<rect x=\"{left}\" y=\"{top}\" {extent} fill=\"white\"/>",
            escaped(&self.title)
        );
        text(&mut svg, Point { x: 0.0, y: -1.5 * LINE_HEIGHT }, &self.title, "start", "black");
        self.edges.iter().zip(&placement.routes).for_each(|(edge, route)| arrow(&mut svg, edge, route, &placement));
        self.nodes.iter().zip(&placement.slots).for_each(|(node, slot)| frame(&mut svg, node, slot));
        Ok(svg + "</svg>\n")
    }
}

/// `at` is half way down it.
fn text(svg: &mut String, at: Point, text: &str, anchor: &str, colour: &str) {
    for (index, line) in text.lines().enumerate() {
        let y = at.y - size_of(text).y / 2.0 + (index as f64 + 0.75) * LINE_HEIGHT;
        let _ = writeln!(
            svg,
            r#"<text x="{:.0}" y="{y:.0}" text-anchor="{anchor}" fill="{colour}">{}</text>"#,
            at.x,
            escaped(line)
        );
    }
}

fn frame(svg: &mut String, node: &Node, &Slot { centre, size, .. }: &Slot) {
    let ((stroke, fill), radius) = (node.mark.colours(), if node.shape == Shape::First { 0 } else { 9 });
    let borders = [(0.0, node.mark.line_width()), (4.0, 1.0)];
    for (inset, line) in borders.into_iter().take(if node.shape == Shape::Final { 2 } else { 1 }) {
        let (width, height) = (size.x - 2.0 * inset, size.y - 2.0 * inset);
        let place = format!(
            r#"x="{:.0}" y="{:.0}" width="{width}" height="{height}""#,
            centre.x - width / 2.0,
            centre.y - height / 2.0
        );
        let _ = writeln!(svg, r#"<rect {place} rx="{radius}" fill="{fill}" stroke="{stroke}" stroke-width="{line}"/>"#);
    }
    text(svg, centre, &node.label, "middle", "black");
}

fn arrow(svg: &mut String, edge: &Edge, route: &[usize], placement: &Placement) {
    let colour = edge.mark.colours().0;
    let (outline, head, label) = match *route {
        [only] => {
            let Slot { centre, size, .. } = placement.slots[only];
            let Point { x, y } = Point { x: centre.x + size.x / 2.0, ..centre };
            let outline = format!("M{x:.0} {:.0} h{ARROWHEAD} c20 -6 20 20 0 14", y - 7.0);
            (outline, format!("M{x:.0} {:.0} l{ARROWHEAD} -4 v8z", y + 7.0), Point { x: x + LOOP, y })
        }
        _ => {
            let (mut outline, mut head) = (String::new(), String::new());
            for (index, pair) in route.windows(2).enumerate() {
                let (from, mut to) = (placement.port(pair[0], pair[1]), placement.port(pair[1], pair[0]));
                if index + 2 == route.len() {
                    let back = ARROWHEAD.copysign(from.y - to.y);
                    head = format!("M{:.0} {:.0} l-4 {back} h8z", to.x, to.y);
                    to.y += back;
                }
                let (start, middle) = (if index == 0 { "M" } else { "L" }, (from.y + to.y) / 2.0);
                let _ = write!(
                    outline,
                    "{start}{0:.0} {1:.0} C{0:.0} {middle:.0} {2:.0} {middle:.0} {2:.0} {3:.0} ",
                    from.x, from.y, to.x, to.y
                );
            }
            (outline, head, placement.slots[route[1]].centre)
        }
    };
    let (width, dashes) = (edge.mark.line_width(), if edge.is_dashed { r#" stroke-dasharray="5 4""# } else { "" });
    let _ = writeln!(
        svg,
        r#"<path d="{}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#,
        outline.trim_end()
    );
    let _ = writeln!(svg, r#"<path d="{head}" fill="{colour}" stroke="{colour}"/>"#);
    let ink = if edge.mark == Mark::None { "#222222" } else { colour };
    text(svg, Point { x: label.x + CHARACTER_WIDTH * 0.75, ..label }, &edge.label, "start", ink);
}
