//! Laying a diagram out in layers.
//!
//! Boxes go on even layers. An arrow has a slot on every layer that it crosses, and its label takes
//! room in the first of them, so no arrow runs through a box or a label.

use super::{Diagram, Shape};

pub(super) const CHARACTER_WIDTH: f64 = 8.0;
pub(super) const LINE_HEIGHT: f64 = 16.0;
/// How far a loop stands out from its box.
pub(super) const LOOP: f64 = 26.0;
const SPACING: f64 = 16.0;
const SWEEPS: usize = 12;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) fn size_of(text: &str) -> Point {
    let longest = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    Point { x: longest as f64 * CHARACTER_WIDTH, y: text.lines().count() as f64 * LINE_HEIGHT }
}

/// A box, or an arrow's place on one layer.
#[derive(Clone, Default)]
pub(super) struct Slot {
    pub(super) centre: Point,
    /// Of a box. An arrow is as tall as its layer, and has no width.
    pub(super) size: Point,
    /// The room for a label or a loop, on its right.
    label_room: Point,
    layer: usize,
    /// Its neighbours on the layers above and below.
    links: [Vec<usize>; 2],
}

pub(super) struct Placement {
    /// The boxes come first, in the diagram's order.
    pub(super) slots: Vec<Slot>,
    /// For each edge, its slots from tail to head. A loop has only its box.
    pub(super) routes: Vec<Vec<usize>>,
    pub(super) size: Point,
}

impl Diagram {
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

    pub(super) fn place(&self) -> Placement {
        let order = self.reading_order();
        let (mut slots, routes) = self.slots(&order);
        let mut layers = vec![Vec::new(); slots.iter().map(|slot| slot.layer + 1).max().unwrap_or(0)];
        order.into_iter().chain(self.nodes.len()..slots.len()).for_each(|slot| layers[slots[slot].layer].push(slot));
        arrange(&mut slots, &mut layers);
        let size = stack(&mut slots, &layers);
        Placement { slots, routes, size }
    }

    fn slots(&self, order: &[usize]) -> (Vec<Slot>, Vec<Vec<usize>>) {
        let padded = |size: Point| Point { x: size.x + 26.0, y: size.y + 14.0 };
        let mut slots: Vec<_> =
            self.nodes.iter().map(|node| Slot { size: padded(size_of(&node.label)), ..Slot::default() }).collect();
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

        let mut routes = Vec::new();
        for edge in &self.edges {
            let (label, mut route) = (size_of(&edge.label), vec![edge.from]);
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
            slots[labelled].label_room = Point { x: label.x + gap + CHARACTER_WIDTH, y: label.y };
            routes.push(route);
        }
        (slots, routes)
    }
}

/// Sweeps down and up, moving each slot towards its neighbours. The first sweeps may also reorder a layer.
fn arrange(slots: &mut [Slot], layers: &mut [Vec<usize>]) {
    layers.iter().for_each(|layer| spread(slots, layer, &vec![0.0; layer.len()]));
    for sweep in 0..=3 * SWEEPS {
        let (is_upward, count) = (sweep % 2 == 1, layers.len());
        for index in (0..count).map(|index| if is_upward { count - 1 - index } else { index }) {
            let target = |&slot: &usize| {
                let mut places: Vec<f64> =
                    slots[slot].links[usize::from(is_upward)].iter().map(|&link| slots[link].centre.x).collect();
                places.sort_by(f64::total_cmp);
                let middle = |count: usize| (places[(count - 1) / 2] + places[count / 2]) / 2.0;
                match places.len() {
                    // Separate parts would otherwise only ever push each other apart.
                    0 if index == 0 && !is_upward => slots[slot].centre.x * 0.8,
                    0 => slots[slot].centre.x,
                    count => middle(count),
                }
            };
            let mut targets: Vec<(usize, f64)> = layers[index].iter().map(|slot| (*slot, target(slot))).collect();
            if sweep <= SWEEPS {
                targets.sort_by(|a, b| a.1.total_cmp(&b.1));
            }
            let (layer, targets): (Vec<_>, Vec<_>) = targets.into_iter().unzip();
            spread(slots, &layer, &targets);
            layers[index] = layer;
        }
    }
}

/// Puts a layer's slots in order, as near to their targets as they can be without touching.
fn spread(slots: &mut [Slot], layer: &[usize], targets: &[f64]) {
    // Each slot's centre if they were packed from 0; then runs that touch, each with the sum of its shifts.
    let (mut packed, mut edge, mut runs) = (Vec::new(), 0.0, Vec::<(f64, usize)>::new());
    for (&slot, target) in layer.iter().zip(targets) {
        let centre = edge + slots[slot].size.x / 2.0;
        edge += slots[slot].size.x + slots[slot].label_room.x + SPACING;
        packed.push(centre);
        let mut run = (target - centre, 1);
        while let Some(before) = runs.pop_if(|before| before.0 / before.1 as f64 > run.0 / run.1 as f64) {
            run = (run.0 + before.0, run.1 + before.1);
        }
        runs.push(run);
    }
    let shifts = runs.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for ((&slot, centre), shift) in layer.iter().zip(packed).zip(shifts) {
        slots[slot].centre.x = centre + shift;
    }
}

/// Gives each layer its height, moves the whole to 0, and gives its size.
fn stack(slots: &mut [Slot], layers: &[Vec<usize>]) -> Point {
    let left = slots.iter().map(|slot| slot.centre.x - slot.size.x / 2.0).fold(f64::MAX, f64::min);
    slots.iter_mut().for_each(|slot| slot.centre.x -= left);
    let mut bottom = 0.0;
    for layer in layers {
        let height = layer.iter().map(|&slot| slots[slot].size.y.max(slots[slot].label_room.y)).fold(0.0, f64::max);
        // An arrow that has far to go sideways needs room to bend.
        let sideways = layer.iter().flat_map(|&slot| slots[slot].links[0].iter().map(move |&link| (slot, link)));
        let gap = sideways
            .map(|(slot, link)| 14.0 + ((slots[slot].centre.x - slots[link].centre.x).abs() / 7.0).min(80.0))
            .fold(0.0, f64::max);
        for &slot in layer {
            slots[slot].centre.y = bottom + gap + height / 2.0;
            if slots[slot].size.x == 0.0 {
                slots[slot].size.y = height;
            }
        }
        bottom += gap + height;
    }
    Point {
        x: slots.iter().map(|slot| slot.centre.x + slot.size.x / 2.0 + slot.label_room.x).fold(0.0, f64::max),
        y: bottom,
    }
}

impl Placement {
    /// Where an arrow meets a slot, on its way to or from another. A box's arrows are spread along its edge.
    pub(super) fn port(&self, slot: usize, towards: usize) -> Point {
        let (Slot { centre, size, links, layer, .. }, other) = (&self.slots[slot], &self.slots[towards]);
        let (links, side) = if other.layer > *layer { (&links[1], 0.5) } else { (&links[0], -0.5) };
        let before = links.iter().filter(|&&link| self.slots[link].centre.x < other.centre.x).count();
        Point {
            x: centre.x + size.x * ((before + 1) as f64 / (links.len() + 1) as f64 - 0.5),
            y: centre.y + size.y * side,
        }
    }
}
