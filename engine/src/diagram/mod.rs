//! Drawings, as SVG or as DOT for Graphviz.
//!
//! | files | what they hold |
//! |---|---|
//! | `table`, `grammar`, `matrices` | what to draw for a PARSE table, and for each method |
//! | `network/`, `grid`, `tree` | the three kinds of drawing, each with its layout |
//! | `canvas`, `dot` | the two formats, in which users' text stays text |

mod canvas;
mod dot;
mod grammar;
mod grid;
mod matrices;
mod network;
mod table;
mod tree;

pub use tree::Forest;

use crate::Error;
use canvas::{Canvas, Point};
use grid::Grid;
use network::Network;

/// The way in which a drawing runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From top to bottom.
    Down,
    /// From left to right.
    Right,
}

impl Direction {
    /// Both.
    pub const ALL: [Direction; 2] = [Direction::Down, Direction::Right];

    /// Its word on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Direction::Down => "down",
            Direction::Right => "right",
        }
    }

    /// A layout is worked out as if it ran down. This turns a size or a place into that frame, or back out of it.
    fn turn(self, point: Point) -> Point {
        if self == Direction::Down { point } else { Point { x: point.y, y: point.x } }
    }
}

/// The screen that a drawing should fit. Anything that fits it without shrinking is large enough for a slide.
const SCREEN: Point = Point { x: 1024.0, y: 576.0 };

/// How much larger a drawing must become, for a shape that is harder to follow to be worth it.
const CLEARLY: f64 = 1.15;

/// The scale, up to 1, at which a drawing of this size fits the screen with its title.
fn fit(size: Point) -> f64 {
    (SCREEN.x / (size.x + 2.0 * canvas::MARGIN)).min(SCREEN.y / (size.y + 4.0 * canvas::MARGIN)).min(1.0)
}

/// The layout in the direction that was chosen, or else the one that fits a screen better. Screens are wide, so one
/// that runs down must be clearly larger to win.
fn best_fit<T>(chosen: Option<Direction>, layout: impl Fn(Direction) -> T, size: impl Fn(&T) -> Point) -> T {
    chosen.map(&layout).unwrap_or_else(|| {
        let [down, right] = Direction::ALL.map(&layout);
        if fit(size(&down)) > CLEARLY * fit(size(&right)) { down } else { right }
    })
}

/// What an input had to do with a part of a drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    #[default]
    None,
    Path,
    /// The parser stopped here, or the grammar has a conflict here.
    Stuck,
}

impl Mark {
    fn path_if(is_on_path: bool) -> Mark {
        if is_on_path { Mark::Path } else { Mark::None }
    }

    fn line_colour(self) -> &'static str {
        ["#444444", "#0b5cad", "#b3261e"][self as usize]
    }

    fn fill(self) -> &'static str {
        ["#ffffff", "#dcebfb", "#fde0dd"][self as usize]
    }

    /// A marked line is thicker, for those who cannot tell the colours apart.
    fn line_width(self) -> f64 {
        if self == Mark::None { 1.2 } else { 2.5 }
    }
}

enum Body {
    Network(Network),
    Grids(Vec<Grid>),
    Forest(Forest),
}

/// A drawing with its title.
pub struct Diagram {
    title: String,
    body: Body,
}

impl Diagram {
    /// As an SVG file, unless it is too large to lay out. With no direction, it takes the one that suits a screen.
    pub fn svg(&self, direction: Option<Direction>) -> Result<String, Error> {
        let mut canvas = Canvas::default();
        let size = match &self.body {
            Body::Network(network) => network.draw(&mut canvas, direction)?,
            Body::Grids(grids) => grid::draw(grids, &mut canvas, direction),
            Body::Forest(forest) => forest.draw(&mut canvas, direction.unwrap_or(Direction::Down))?,
        };
        Ok(canvas.into_svg(&self.title, size))
    }

    /// In the language of Graphviz, which makes its own layout.
    pub fn dot(&self, direction: Option<Direction>) -> String {
        let (statements, direction) = match &self.body {
            Body::Network(network) => (network.dot(), direction.or_else(|| network.best_direction())),
            Body::Grids(grids) => (grid::dot(grids), direction.or(Some(Direction::Right))),
            Body::Forest(forest) => (forest.dot(), direction),
        };
        dot::graph(&self.title, direction.unwrap_or(Direction::Down), &statements)
    }
}
