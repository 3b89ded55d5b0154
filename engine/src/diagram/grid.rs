//! Tables of rows and columns, such as a precedence matrix.

use super::canvas::{Anchor, Canvas, Ink, LINE_HEIGHT, Pen, Point, size_of, width_of};
use super::dot::in_table;
use super::{Direction, Mark, best_fit};
use std::fmt::Write;

/// The room on each side of a cell's text.
const PADDING: Point = Point { x: 7.0, y: 5.0 };
const SMALLEST_CELL: f64 = LINE_HEIGHT + 2.0 * PADDING.y;
const BETWEEN_GRIDS: f64 = 40.0;
/// The height of a line of the key.
const KEY_LINE: f64 = 20.0;
const HEADING_FILL: &str = "#f0f0f0";

/// The colour of a cell. What it says is also in the cell's text, or in the thickness of its frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tint {
    #[default]
    None,
    Blue,
    Green,
    Yellow,
    Conflict,
}

impl Tint {
    fn mark(self) -> Mark {
        if self == Tint::Conflict { Mark::Stuck } else { Mark::None }
    }

    fn fill(self) -> &'static str {
        match self {
            Tint::None => Mark::None.fill(),
            Tint::Blue => Mark::Path.fill(),
            Tint::Green => "#d9f0d3",
            Tint::Yellow => "#fff3c4",
            Tint::Conflict => Mark::Stuck.fill(),
        }
    }

    fn pen(self) -> Pen {
        if self == Tint::Conflict { Pen::of(Mark::Stuck) } else { Pen::FAINT }
    }
}

#[derive(Default)]
pub(super) struct Cell {
    /// It may have several lines.
    pub(super) text: String,
    pub(super) tint: Tint,
}

pub(super) struct Grid {
    pub(super) caption: String,
    pub(super) headings: Vec<String>,
    /// Each row's heading, and its cells.
    pub(super) rows: Vec<(String, Vec<Cell>)>,
    /// Where a line of text stands in its cell.
    pub(super) anchor: Anchor,
    /// What the tints mean. Only those that are used are shown.
    pub(super) key: Vec<(Tint, &'static str)>,
}

/// The lines between a grid's columns and between its rows. The first of each holds the headings.
struct Lines {
    across: Vec<f64>,
    down: Vec<f64>,
    has_upright_headings: bool,
}

fn running_total(first: f64, sizes: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut totals = vec![first];
    sizes.for_each(|size| totals.push(totals[totals.len() - 1] + size));
    totals
}

impl Grid {
    fn lines(&self) -> Lines {
        let padded = |text: &str| size_of(text).moved(2.0 * PADDING.x, 2.0 * PADDING.y);
        let of_cells =
            |column: usize| self.rows.iter().map(|row| padded(&row.1[column].text).x).fold(SMALLEST_CELL, f64::max);
        let narrow: Vec<f64> = (0..self.headings.len()).map(of_cells).collect();
        let wide: Vec<f64> = narrow.iter().zip(&self.headings).map(|(cells, it)| cells.max(padded(it).x)).collect();
        // Headings are easier to read if they lie flat, unless that makes the table much wider.
        let has_upright_headings = wide.iter().sum::<f64>() > 1.5 * narrow.iter().sum::<f64>();
        let upright = self.headings.iter().filter(|_| has_upright_headings).map(|heading| padded(heading).x);
        let height =
            |row: &(String, Vec<Cell>)| row.1.iter().map(|it| padded(&it.text).y).fold(SMALLEST_CELL, f64::max);
        let first_column = self.rows.iter().map(|row| padded(&row.0).x).fold(SMALLEST_CELL, f64::max);
        let widths = [first_column].into_iter().chain(if has_upright_headings { narrow } else { wide });
        let heights = [upright.fold(SMALLEST_CELL, f64::max)].into_iter().chain(self.rows.iter().map(height));
        let top = if self.caption.is_empty() { 0.0 } else { SMALLEST_CELL };
        Lines { across: running_total(0.0, widths), down: running_total(top, heights), has_upright_headings }
    }

    fn used_key(&self) -> impl Iterator<Item = (Tint, &'static str)> {
        let is_used = |tint: Tint| self.rows.iter().flat_map(|row| &row.1).any(|cell| cell.tint == tint);
        self.key.iter().copied().filter(move |entry| is_used(entry.0))
    }

    fn size(&self) -> Point {
        let Lines { across, down, .. } = self.lines();
        let beside = self.used_key().map(|entry| SMALLEST_CELL + width_of(entry.1)).chain([width_of(&self.caption)]);
        let key = self.used_key().count() as f64 * KEY_LINE;
        Point { x: beside.fold(across[across.len() - 1], f64::max), y: down[down.len() - 1] + key + PADDING.y }
    }

    fn draw(&self, canvas: &mut Canvas, corner: Point) {
        let Lines { across, down, has_upright_headings } = self.lines();
        // The centre and the size of a place in the grid, counting the headings.
        let place = |row: usize, column: usize| {
            let size = Point { x: across[column + 1] - across[column], y: down[row + 1] - down[row] };
            (corner.moved(across[column] + size.x / 2.0, down[row] + size.y / 2.0), size)
        };
        if !self.caption.is_empty() {
            canvas.text(corner.moved(0.0, LINE_HEIGHT / 2.0), Anchor::Start, &self.caption, Ink::Plain);
        }
        for (heading, (centre, size)) in self.headings.iter().zip((1..).map(|column| place(0, column))) {
            canvas.frame(centre, size, 0.0, HEADING_FILL, Pen::FAINT);
            match has_upright_headings && width_of(heading) + PADDING.x > size.x {
                true => canvas.text(centre.moved(0.0, size.y / 2.0 - PADDING.x), Anchor::Upright, heading, Ink::Bold),
                false => {
                    let at = centre.moved(0.0, (size.y - SMALLEST_CELL) / 2.0);
                    canvas.text(at, Anchor::Middle, heading, Ink::Bold);
                }
            }
        }
        let mut cells = Vec::new();
        for ((heading, row), number) in self.rows.iter().zip(1..) {
            let (centre, size) = place(number, 0);
            canvas.frame(centre, size, 0.0, HEADING_FILL, Pen::FAINT);
            canvas.text(centre.moved(size.x / 2.0 - PADDING.x, 0.0), Anchor::End, heading, Ink::Bold);
            cells.extend(row.iter().zip((1..).map(|column| place(number, column))).filter(|it| !it.0.text.is_empty()));
        }
        let (right, bottom) = (across[across.len() - 1], down[down.len() - 1]);
        let rules = (across[1..].iter().map(|&x| [corner.moved(x, down[1]), corner.moved(x, bottom)]))
            .chain(down[1..].iter().map(|&y| [corner.moved(across[1], y), corner.moved(right, y)]));
        canvas.line(&rules.map(|[from, to]| format!("M{from} L{to}")).collect::<Vec<_>>().join(" "), Pen::FAINT);
        // A conflict's thick frame goes on top of its neighbours'.
        cells.sort_by_key(|(cell, _)| cell.tint.mark());
        cells.into_iter().for_each(|(cell, (centre, size))| self.draw_cell(canvas, cell, centre, size));

        for ((tint, meaning), line) in self.used_key().zip(1..) {
            let at = corner.moved(LINE_HEIGHT / 2.0, bottom + f64::from(line) * KEY_LINE - PADDING.y);
            canvas.frame(at, Point { x: 14.0, y: 14.0 }, 0.0, tint.fill(), tint.pen());
            canvas.text(at.moved(LINE_HEIGHT, 0.0), Anchor::Start, meaning, Ink::Plain);
        }
    }

    fn draw_cell(&self, canvas: &mut Canvas, cell: &Cell, centre: Point, size: Point) {
        canvas.frame(centre, size, 0.0, cell.tint.fill(), cell.tint.pen());
        let x = if matches!(self.anchor, Anchor::Start) { PADDING.x - size.x / 2.0 } else { 0.0 };
        let top = centre.moved(x, (LINE_HEIGHT - size_of(&cell.text).y) / 2.0);
        for (index, line) in cell.text.lines().enumerate() {
            canvas.text(top.moved(0.0, index as f64 * LINE_HEIGHT), self.anchor, line, Ink::of(cell.tint.mark()));
        }
    }

    /// As a table in Graphviz's kind of HTML.
    fn html(&self) -> String {
        let cell = |text: &str, fill: &str| {
            format!("<td bgcolor=\"{fill}\">{}</td>", text.lines().map(in_table).collect::<Vec<_>>().join("<br/>"))
        };
        let across = |text: &str, fill: &str| {
            let span = self.headings.len() + 1;
            format!("    <tr><td colspan=\"{span}\" border=\"0\" bgcolor=\"{fill}\">{}</td></tr>\n", in_table(text))
        };
        let mut html = "<table border=\"0\" cellborder=\"1\" cellspacing=\"0\">\n".to_string();
        html.extend((!self.caption.is_empty()).then(|| across(&self.caption, Tint::None.fill())));
        let headings: String = self.headings.iter().map(|heading| cell(heading, HEADING_FILL)).collect();
        let _ = writeln!(html, "    <tr><td border=\"0\"></td>{headings}</tr>");
        for (heading, cells) in &self.rows {
            let cells: String = cells.iter().map(|each| cell(&each.text, each.tint.fill())).collect();
            let _ = writeln!(html, "    <tr>{}{cells}</tr>", cell(heading, HEADING_FILL));
        }
        html.extend(self.used_key().map(|(tint, meaning)| across(meaning, tint.fill())));
        html + "  </table>"
    }
}

/// Draws grids one after another, and gives the size of them all.
pub(super) fn draw(grids: &[Grid], canvas: &mut Canvas, direction: Option<Direction>) -> Point {
    let sizes: Vec<Point> = grids.iter().map(Grid::size).collect();
    let layout = |direction: Direction| {
        let starts = running_total(0.0, sizes.iter().map(|&size| direction.turn(size).y + BETWEEN_GRIDS));
        let widest = sizes.iter().map(|&size| direction.turn(size).x).fold(0.0, f64::max);
        let size = direction.turn(Point { x: widest, y: starts[sizes.len()] - BETWEEN_GRIDS });
        (starts.into_iter().map(|y| direction.turn(Point { x: 0.0, y })).collect::<Vec<_>>(), size)
    };
    let (corners, size) = best_fit(direction, layout, |layout| layout.1);
    grids.iter().zip(corners).for_each(|(grid, corner)| grid.draw(canvas, corner));
    size
}

pub(super) fn dot(grids: &[Grid]) -> String {
    let node =
        |(index, grid): (usize, &Grid)| format!("  n{index} [shape=plain, style=solid, label=<{}>]\n", grid.html());
    // Graphviz follows the direction only along edges.
    let links = (1..grids.len()).map(|index| format!("  n{} -> n{index} [style=invis]\n", index - 1));
    grids.iter().enumerate().map(node).chain(links).collect()
}
