//! Cutting a long drawing into rows, as a long sentence is cut into lines. It is cut only where one arrow crosses.

use super::layout::{Fold, Placement};
use crate::diagram::canvas::Point;
use crate::diagram::{CLEARLY, fit};
use std::ops::Range;

/// The room at each end of a row, for the arrow to turn in.
pub(super) const TURN: f64 = 24.0;
const BETWEEN_ROWS: f64 = 36.0;
const MOST_ROWS: usize = 8;
/// No row is shorter than this part of the longest. A row for one stray box would only add a long arrow.
const SHORTEST_ROW: f64 = 0.4;

/// The corners of the smallest rectangle that holds some slots.
#[derive(Clone, Copy)]
struct Bounds {
    least: Point,
    most: Point,
}

impl Bounds {
    fn around(all: impl Iterator<Item = Bounds>) -> Bounds {
        let nothing = Bounds { least: Point { x: f64::MAX, y: f64::MAX }, most: Point { x: f64::MIN, y: f64::MIN } };
        all.fold(nothing, |one, other| Bounds {
            least: Point { x: one.least.x.min(other.least.x), y: one.least.y.min(other.least.y) },
            most: Point { x: one.most.x.max(other.most.x), y: one.most.y.max(other.most.y) },
        })
    }

    fn size(self) -> Point {
        self.most.moved(-self.least.x, -self.least.y)
    }
}

/// The layers of one row.
type Row = (Range<usize>, Bounds);

fn extent(rows: &[Row]) -> Point {
    Point {
        x: rows.iter().map(|row| row.1.size().x + BETWEEN_ROWS).sum::<f64>() - BETWEEN_ROWS,
        y: rows.iter().map(|row| row.1.size().y + 2.0 * TURN).fold(0.0, f64::max),
    }
}

impl Placement {
    pub(super) fn fold(&mut self, layers: &[Vec<usize>]) {
        let of_slot = |&slot: &usize| {
            let ([left, right], [top, bottom]) = (self.slots[slot].sides(), self.slots[slot].ends());
            Bounds { least: Point { x: left, y: top }, most: Point { x: right, y: bottom } }
        };
        let bounds: Vec<Bounds> = layers.iter().map(|layer| Bounds::around(layer.iter().map(of_slot))).collect();
        // A row begins with a layer of boxes, and the label of the one arrow stays on the row before.
        let cuts: Vec<usize> = (2..layers.len()).step_by(2).filter(|&layer| layers[layer - 1].len() == 1).collect();
        let rows = |count: usize| -> Vec<Row> {
            let nearest = |row: usize| {
                let miss = |cut: usize| (bounds[cut].least.y - self.extent.y * row as f64 / count as f64).abs();
                cuts.iter().copied().min_by(|&one, &other| miss(one).total_cmp(&miss(other)))
            };
            let mut ends: Vec<usize> = [0].into_iter().chain((1..count).filter_map(nearest)).collect();
            ends.dedup();
            ends.push(layers.len());
            let row = |pair: &[usize]| (pair[0]..pair[1], Bounds::around(bounds[pair[0]..pair[1]].iter().copied()));
            ends.windows(2).map(row).collect()
        };
        let (mut best, mut best_fit) = (None, fit(self.size()));
        for rows in (2..=MOST_ROWS).map(rows) {
            let (size, shortest) = (extent(&rows), rows.iter().map(|row| row.1.size().y).fold(f64::MAX, f64::min));
            let fit = fit(self.direction.turn(size));
            if shortest >= SHORTEST_ROW * size.y && fit > best_fit * CLEARLY {
                (best, best_fit) = (Some(rows), fit);
            }
        }
        best.into_iter().for_each(|rows| self.move_into(&rows, layers));
    }

    /// The first row goes to the greatest `x`, which is the top of the page.
    fn move_into(&mut self, rows: &[Row], layers: &[Vec<usize>]) {
        self.extent = extent(rows);
        let mut top = self.extent.x;
        for (range, bounds) in rows {
            for &slot in layers[range.clone()].iter().flatten() {
                self.slots[slot].centre = self.slots[slot].centre.moved(top - bounds.most.x, TURN - bounds.least.y);
            }
            top -= bounds.size().x + BETWEEN_ROWS;
            self.folds.push(Fold { after: range.end - 1, gutter: top + BETWEEN_ROWS / 2.0 });
        }
        self.folds.pop();
    }
}
