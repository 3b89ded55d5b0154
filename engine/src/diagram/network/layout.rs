//! Laying boxes and arrows out in layers.
//!
//! Boxes go on even layers. An arrow has a slot on every layer that it crosses, and its label takes
//! room in the first of them, so no arrow runs through a box or a label.
//!
//! All of this is worked out as if the drawing ran down: `y` goes from layer to layer, and `x` along a layer.

use super::order::{arrange, pack};
use super::{Network, Shape};
use crate::diagram::Direction;
use crate::diagram::canvas::{Point, size_of};

/// How far a loop stands out from its box.
pub(super) const LOOP: f64 = 26.0;
/// The room between a label and its arrow.
pub(super) const LABEL_GAP: f64 = 5.0;
/// The room for each arrow that meets one side of a box.
const PORT: f64 = 12.0;

/// A box, or an arrow's place on one layer.
#[derive(Clone, Default)]
pub(super) struct Slot {
    pub(super) centre: Point,
    /// Of a box. An arrow has none.
    pub(super) size: Point,
    /// The room for a label or a loop, on its right.
    pub(super) label_room: Point,
    pub(super) layer: usize,
    pub(super) layer_height: f64,
    /// Its neighbours on the layers above and below.
    pub(super) links: [Vec<usize>; 2],
}

impl Slot {
    pub(super) fn is_box(&self) -> bool {
        self.size.x > 0.0
    }

    /// Where it begins and ends along its layer, with its label.
    pub(super) fn sides(&self) -> [f64; 2] {
        [self.centre.x - self.size.x / 2.0, self.centre.x + self.size.x / 2.0 + self.label_room.x]
    }

    /// Where its layer begins and ends.
    pub(super) fn ends(&self) -> [f64; 2] {
        [-0.5, 0.5].map(|half| self.centre.y + half * self.layer_height)
    }
}

/// Where a long drawing goes on in a new row.
pub(super) struct Fold {
    /// The last layer of the row before.
    pub(super) after: usize,
    /// The `x` of the gap between the two rows.
    pub(super) gutter: f64,
}

pub(super) struct Placement {
    pub(super) direction: Direction,
    /// The boxes come first, in the network's order.
    pub(super) slots: Vec<Slot>,
    /// For each edge, its slots from tail to head. A loop has only its box.
    pub(super) routes: Vec<Vec<usize>>,
    pub(super) folds: Vec<Fold>,
    pub(super) extent: Point,
}

impl Network {
    /// The nodes, breadth first from the first, and then from any that are left.
    fn reading_order(&self) -> Vec<usize> {
        let mut leads_to = vec![Vec::new(); self.nodes.len()];
        self.edges.iter().for_each(|edge| leads_to[edge.from].push(edge.to));
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.nodes.len()]);
        let is_entered = |&node: &usize| self.edges.iter().any(|edge| edge.to == node && edge.from != node);
        let mut roots = Vec::from_iter(0..self.nodes.len());
        roots.sort_by_cached_key(|node| (self.nodes[*node].shape != Shape::First, is_entered(node)));
        for root in roots {
            let mut waiting = std::collections::VecDeque::from([root]);
            while let Some(node) = waiting.pop_front() {
                if !std::mem::replace(&mut is_seen[node], true) {
                    order.push(node);
                    waiting.extend(&leads_to[node]);
                }
            }
        }
        // A way out goes below everything that leads to it.
        order.sort_by_key(|&node| leads_to[node].is_empty());
        order
    }

    pub(super) fn place(&self, direction: Direction) -> Placement {
        let order = self.reading_order();
        let mut slots = self.boxes(&order, direction);
        let routes = self.route(&mut slots, direction);
        let mut layers = vec![Vec::new(); slots.iter().map(|slot| slot.layer + 1).max().unwrap_or(0)];
        order.into_iter().chain(self.nodes.len()..slots.len()).for_each(|slot| layers[slots[slot].layer].push(slot));
        if direction == Direction::Right {
            // It will be mirrored, so that labels are above their arrows, and what is read first must end up on top.
            layers.iter_mut().for_each(|layer| layer.reverse());
        }
        arrange(&mut slots, &mut layers);
        let extent = stack(&mut slots, &layers);
        let mut placement = Placement { direction, slots, routes, folds: Vec::new(), extent };
        if direction == Direction::Right {
            placement.fold(&layers);
        }
        placement
    }

    /// A slot for each box, with its layer.
    fn boxes(&self, order: &[usize], direction: Direction) -> Vec<Slot> {
        let size = |label| direction.turn(size_of(label).moved(22.0, 14.0));
        let mut slots: Vec<_> =
            self.nodes.iter().map(|node| Slot { size: size(&node.label), ..Slot::default() }).collect();
        let mut turn = vec![0; order.len()];
        order.iter().enumerate().for_each(|(index, &node)| turn[node] = index);
        // Of an edge's two ends, the one that is read first goes higher.
        let mut pairs: Vec<_> = self
            .edges
            .iter()
            .map(|edge| [turn[edge.from].min(turn[edge.to]), turn[edge.from].max(turn[edge.to])])
            .collect();
        pairs.sort_unstable();
        for [upper, lower] in
            pairs.into_iter().filter(|[upper, lower]| upper != lower).map(|pair| pair.map(|turn| order[turn]))
        {
            slots[lower].layer = slots[lower].layer.max(slots[upper].layer + 2);
        }
        slots
    }

    /// Adds the arrows' slots.
    fn route(&self, slots: &mut Vec<Slot>, direction: Direction) -> Vec<Vec<usize>> {
        let mut routes = Vec::new();
        for edge in &self.edges {
            let (label, mut route) = (direction.turn(edge.label_size()), vec![edge.from]);
            let (from, to) = (slots[edge.from].layer, slots[edge.to].layer);
            for step in 1..=from.abs_diff(to) {
                let (last, is_upward) = (route[step - 1], to < from);
                let next = if step == from.abs_diff(to) { edge.to } else { slots.len() };
                if next == slots.len() {
                    slots.push(Slot { layer: if is_upward { from - step } else { from + step }, ..Slot::default() });
                }
                slots[last].links[usize::from(!is_upward)].push(next);
                slots[next].links[usize::from(is_upward)].push(last);
                route.push(next);
            }
            let (labelled, gap) = route.get(1).map_or((edge.from, LOOP), |&slot| (slot, 0.0));
            slots[labelled].label_room = label.moved(gap + LABEL_GAP, 0.0);
            routes.push(route);
        }
        for slot in &mut slots[..self.nodes.len()] {
            slot.size.x = slot.size.x.max(PORT * (slot.links[0].len().max(slot.links[1].len()) + 1) as f64);
        }
        routes
    }
}

/// Gives each layer its height, moves the whole to 0, and gives its size.
fn stack(slots: &mut [Slot], layers: &[Vec<usize>]) -> Point {
    let left = slots.iter().map(|slot| slot.sides()[0]).fold(f64::MAX, f64::min);
    slots.iter_mut().for_each(|slot| slot.centre.x -= left);
    let mut bottom = 0.0;
    for layer in layers {
        let height = layer.iter().map(|&slot| slots[slot].size.y.max(slots[slot].label_room.y)).fold(0.0, f64::max);
        // An arrow that has far to go sideways needs room to bend.
        let links = layer.iter().flat_map(|&slot| slots[slot].links[0].iter().map(move |&link| (slot, link)));
        let sideways = |(slot, link): (usize, usize)| (slots[slot].centre.x - slots[link].centre.x).abs();
        let room = |sideways: f64| 14.0 + sideways.min(8.0) + (sideways / 6.0).min(80.0);
        let gap = links.map(sideways).map(room).fold(0.0, f64::max);
        for &slot in layer {
            slots[slot].centre.y = bottom + gap + height / 2.0;
            slots[slot].layer_height = height;
        }
        bottom += gap + height;
    }
    Point { x: slots.iter().map(|slot| slot.sides()[1]).fold(0.0, f64::max), y: bottom }
}

impl Placement {
    /// Its size on the page.
    pub(super) fn size(&self) -> Point {
        self.direction.turn(self.extent)
    }

    /// Where a point of the layout is on the page.
    pub(super) fn on_page(&self, point: Point) -> Point {
        match self.direction {
            Direction::Down => point,
            Direction::Right => Point { x: point.y, y: self.extent.x - point.x },
        }
    }

    /// The fold between two slots that are linked, if there is one.
    pub(super) fn fold_between(&self, one: usize, other: usize) -> Option<&Fold> {
        self.folds.iter().find(|fold| fold.after == self.slots[one].layer.min(self.slots[other].layer))
    }

    /// Where an arrow meets a slot, on its way to or from another. It runs straight if the box leaves it room.
    pub(super) fn port(&self, slot: usize, towards: usize) -> Point {
        let Slot { centre, size, links, layer, .. } = &self.slots[slot];
        let (links, side) = if self.slots[towards].layer > *layer { (&links[1], 0.5) } else { (&links[0], -0.5) };
        let y = centre.y + size.y * side;
        if size.x == 0.0 || self.fold_between(slot, towards).is_some() {
            return Point { x: centre.x, y };
        }
        let mut links = links.clone();
        links.sort_by(|&one, &other| self.slots[one].centre.x.total_cmp(&self.slots[other].centre.x));
        let reach = size.x / 2.0 - PORT;
        let wanted = |link: usize| (self.slots[link].centre.x - centre.x).clamp(-reach, reach);
        let places = pack(links.iter().enumerate().map(|(index, &link)| (index as f64 * PORT, wanted(link), 1.0)));
        let index = links.iter().position(|&link| link == towards).unwrap_or(0);
        let (before, after) = (index as f64 * PORT, (links.len() - 1 - index) as f64 * PORT);
        Point { x: centre.x + places[index].max(before - reach).min(reach - after), y }
    }
}
