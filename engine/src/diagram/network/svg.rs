//! Drawing boxes and arrows that have been laid out.

use super::fold::TURN;
use super::layout::{LABEL_GAP, LOOP, Placement, Slot};
use super::{Edge, Network, Node, SEPARATOR, Shape, lines};
use crate::diagram::canvas::{Anchor, Canvas, Ink, LINE_HEIGHT, Pen, Point, size_of};
use crate::diagram::{Direction, Mark};

const ARROWHEAD: f64 = 9.0;
/// The radius of the corners where an arrow goes on to the next row.
const CORNER: f64 = 10.0;

pub(super) fn draw(network: &Network, placement: &Placement, canvas: &mut Canvas) {
    let mut edges: Vec<_> = network.edges.iter().zip(&placement.routes).collect();
    // The path goes on top where arrows cross.
    edges.sort_by_key(|(edge, _)| edge.mark());
    edges.into_iter().for_each(|(edge, route)| arrow(canvas, edge, route, placement));
    network.nodes.iter().zip(&placement.slots).for_each(|(node, slot)| frame(canvas, node, slot, placement));
}

fn frame(canvas: &mut Canvas, node: &Node, slot: &Slot, placement: &Placement) {
    let (centre, size) = (placement.on_page(slot.centre), placement.direction.turn(slot.size));
    let (pen, fill) = (Pen::of(node.mark), node.mark.fill());
    canvas.frame(centre, size, if node.shape == Shape::First { 0.0 } else { 9.0 }, fill, pen);
    if node.shape == Shape::Final {
        canvas.frame(centre, size.moved(-8.0, -8.0), 6.0, fill, Pen { width: 1.0, ..pen });
    }
    let block = size_of(&node.label);
    for (index, line) in node.label.lines().enumerate() {
        let at = centre.moved(0.0, (index as f64 + 0.5) * LINE_HEIGHT - block.y / 2.0);
        match index {
            0 => canvas.text(at, Anchor::Middle, line, Ink::Bold),
            _ if node.label.lines().count() == 2 => canvas.text(at, Anchor::Middle, line, Ink::Plain),
            _ => canvas.text(at.moved(-block.x / 2.0, 0.0), Anchor::Start, line, Ink::Plain),
        }
    }
}

/// An outline that is given in the layout's frame, and written in the page's.
struct Outline<'a> {
    placement: &'a Placement,
    text: String,
}

impl Outline<'_> {
    fn add(&mut self, command: char, points: &[Point]) {
        let points: Vec<String> = points.iter().map(|&point| self.placement.on_page(point).to_string()).collect();
        self.text += &format!("{}{command}{}", if self.text.is_empty() { "" } else { " " }, points.join(" "));
    }

    fn bend(&mut self, from: Point, to: Point) {
        let middle = (from.y + to.y) / 2.0;
        self.add('C', &[Point { y: middle, ..from }, Point { y: middle, ..to }, to]);
    }

    /// From the end of one row to the start of another, along the gutter between them. `way` is 1 if the arrow runs
    /// with the layers, and -1 if against them.
    fn wrap(&mut self, from: Point, to: Point, gutter: f64, way: f64) {
        let (out, back) = (from.y + way * CORNER, to.y - way * (TURN - ARROWHEAD));
        let corners = [(from.x, out), (gutter, out), (gutter, back), (to.x, back)].map(|(x, y)| Point { x, y });
        let points = [&[from], &corners[..], &[to]].concat();
        for three in points.windows(3) {
            let [before, after] = [three[0], three[2]].map(|end| {
                let step = |from: f64, to: f64| (to - from).clamp(-CORNER, CORNER);
                three[1].moved(step(three[1].x, end.x), step(three[1].y, end.y))
            });
            self.add('L', &[before]);
            self.add('Q', &[three[1], after]);
        }
        self.add('L', &[to]);
    }

    /// From a box's side back to it. Gives the arrowhead, and the place for the label.
    fn loop_at(&mut self, slot: &Slot) -> ([Point; 3], Point) {
        let side = slot.centre.moved(slot.size.x / 2.0, 0.0);
        self.add('M', &[side.moved(0.0, -8.0)]);
        self.add('L', &[side.moved(ARROWHEAD, -8.0)]);
        self.add('C', &[side.moved(LOOP + 3.0, -12.0), side.moved(LOOP + 3.0, 12.0), side.moved(ARROWHEAD, 8.0)]);
        ([side.moved(0.0, 8.0), side.moved(ARROWHEAD, 4.0), side.moved(ARROWHEAD, 12.0)], side.moved(LOOP, 0.0))
    }

    /// Through the slots of a route. Gives the same as `loop_at`.
    fn along(&mut self, route: &[usize]) -> ([Point; 3], Point) {
        let (placement, mut tip) = (self.placement, Point::default());
        let way = if placement.slots[route[0]].layer < placement.slots[route[1]].layer { 1.0 } else { -1.0 };
        let (back, far_end) = (-way * ARROWHEAD, usize::from(way > 0.0));
        self.add('M', &[placement.port(route[0], route[1])]);
        for pair in route.windows(2) {
            // It goes sideways only between the layers, where it can meet no box.
            let [one, next] = [pair[0], pair[1]].map(|slot| &placement.slots[slot]);
            let from = Point { y: one.ends()[far_end], ..placement.port(pair[0], pair[1]) };
            tip = placement.port(pair[1], pair[0]);
            let to = Point { y: next.ends()[1 - far_end] + if next.is_box() { back } else { 0.0 }, ..tip };
            self.add('L', &[from]);
            match placement.fold_between(pair[0], pair[1]) {
                Some(fold) => self.wrap(from, to, fold.gutter, way),
                None => self.bend(from, to),
            }
        }
        self.add('L', &[tip.moved(0.0, back)]);
        ([tip, tip.moved(-4.0, back), tip.moved(4.0, back)], placement.slots[route[1]].centre)
    }
}

fn arrow(canvas: &mut Canvas, edge: &Edge, route: &[usize], placement: &Placement) {
    let mut outline = Outline { placement, text: String::new() };
    let (head, label) = match *route {
        [only] => outline.loop_at(&placement.slots[only]),
        _ => outline.along(route),
    };
    let pen = Pen { is_dashed: edge.is_dashed, ..Pen::of(edge.mark()) };
    canvas.line(&outline.text, pen);
    canvas.triangle(head.map(|point| placement.on_page(point)), pen.colour);

    let (at, height) = (placement.on_page(label.moved(LABEL_GAP, 0.0)), edge.label_size().y);
    let (top, anchor) = match placement.direction {
        Direction::Down => (at.moved(0.0, -height / 2.0), Anchor::Start),
        Direction::Right => (at.moved(0.0, -height), Anchor::Middle),
    };
    // Beside an alternative that was taken, the others fade.
    let others = if edge.mark() == Mark::None { Ink::Plain } else { Ink::Faint };
    let ink = |mark: Mark| if mark == Mark::None { others } else { Ink::of(mark) };
    for (index, line) in lines(&edge.alternatives).into_iter().enumerate() {
        let runs: Vec<_> = line.iter().flat_map(|each| [(SEPARATOR, others), (&*each.text, ink(each.mark))]).collect();
        canvas.runs(top.moved(0.0, (index as f64 + 0.5) * LINE_HEIGHT), anchor, &runs[1..]);
    }
}
