//! Writing SVG.

use super::Mark;
use crate::text::printable;
use std::fmt::{self, Write};
use unicode_width::UnicodeWidthStr;

pub(super) const CHARACTER_WIDTH: f64 = 8.0;
pub(super) const LINE_HEIGHT: f64 = 16.0;
pub(super) const MARGIN: f64 = 16.0;

/// A place, or a size.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

impl Point {
    pub(super) fn moved(self, x: f64, y: f64) -> Point {
        Point { x: self.x + x, y: self.y + y }
    }
}

/// As a path has it.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.0} {:.0}", self.x, self.y)
    }
}

pub(super) fn width_of(line: &str) -> f64 {
    line.width() as f64 * CHARACTER_WIDTH
}

pub(super) fn size_of(text: &str) -> Point {
    Point { x: text.lines().map(width_of).fold(0.0, f64::max), y: text.lines().count() as f64 * LINE_HEIGHT }
}

/// Text for XML, which has no way to write most control characters.
pub(super) fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "?").replace('\t', " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Which part of a line of text is at the place given.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// Its start, with the line running upwards.
    Upright,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ink {
    Plain,
    Bold,
    Faint,
    /// Bold, and in the colour of the mark.
    Marked(Mark),
}

impl Ink {
    pub(super) fn of(mark: Mark) -> Ink {
        if mark == Mark::None { Ink::Plain } else { Ink::Marked(mark) }
    }

    fn attributes(self) -> String {
        match self {
            Ink::Plain => String::new(),
            Ink::Bold => r#" font-weight="bold""#.into(),
            Ink::Faint => r##" fill="#666666""##.into(),
            Ink::Marked(mark) => format!(r#" font-weight="bold" fill="{}""#, mark.line_colour()),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) colour: &'static str,
    pub(super) width: f64,
    pub(super) is_dashed: bool,
}

impl Pen {
    /// For lines that only guide the eye.
    pub(super) const FAINT: Pen = Pen { colour: "#bbbbbb", width: 1.0, is_dashed: false };

    pub(super) fn of(mark: Mark) -> Pen {
        Pen { colour: mark.line_colour(), width: mark.line_width(), is_dashed: false }
    }
}

impl fmt::Display for Pen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dashes = if self.is_dashed { r#" stroke-dasharray="5 4""# } else { "" };
        write!(f, r#"stroke="{}" stroke-width="{}"{dashes}"#, self.colour, self.width)
    }
}

/// The elements of a drawing. Its top left corner is at 0, 0.
#[derive(Default)]
pub(super) struct Canvas(String);

impl Canvas {
    /// One line of text. `at` is half way down it.
    pub(super) fn text(&mut self, at: Point, anchor: Anchor, text: &str, ink: Ink) {
        self.runs(at, anchor, &[(text, ink)]);
    }

    /// The same, in pieces that each have their own ink.
    pub(super) fn runs(&mut self, at: Point, anchor: Anchor, runs: &[(&str, Ink)]) {
        let placing = match anchor {
            Anchor::Start => String::new(),
            Anchor::Middle => r#" text-anchor="middle""#.into(),
            Anchor::End => r#" text-anchor="end""#.into(),
            Anchor::Upright => format!(r#" transform="rotate(-90 {at})""#),
        };
        let (ink, content) = match runs {
            [(text, ink)] => (*ink, escaped(text)),
            _ => (Ink::Plain, runs.iter().map(|&(text, ink)| span(text, ink)).collect()),
        };
        let Point { x, y } = at.moved(0.0, LINE_HEIGHT / 4.0);
        let _ = writeln!(self.0, r#"<text x="{x:.0}" y="{y:.0}"{placing}{}>{content}</text>"#, ink.attributes());
    }

    pub(super) fn frame(&mut self, centre: Point, size: Point, radius: f64, fill: &str, pen: Pen) {
        let Point { x, y } = centre.moved(-size.x / 2.0, -size.y / 2.0);
        let place = format!(r#"x="{x:.0}" y="{y:.0}" width="{:.0}" height="{:.0}""#, size.x, size.y);
        let _ = writeln!(self.0, r#"<rect {place} rx="{radius}" fill="{fill}" {pen}/>"#);
    }

    pub(super) fn line(&mut self, path: &str, pen: Pen) {
        let _ = writeln!(self.0, r#"<path d="{path}" fill="none" {pen}/>"#);
    }

    pub(super) fn triangle(&mut self, [a, b, c]: [Point; 3], colour: &str) {
        let _ = writeln!(self.0, r#"<path d="M{a} L{b} L{c}z" fill="{colour}" stroke="{colour}"/>"#);
    }

    /// The whole file, with a title above a drawing of this size.
    pub(super) fn into_svg(self, title: &str, size: Point) -> String {
        let (left, top) = (-MARGIN, -MARGIN - 2.0 * LINE_HEIGHT);
        let (width, height) = (size.x.max(width_of(title)) + 2.0 * MARGIN, size.y + MARGIN - top);
        let extent = format!(r#"width="{width:.0}" height="{height:.0}""#);
        let mut heading = Canvas::default();
        heading.text(Point { x: 0.0, y: -1.5 * LINE_HEIGHT }, Anchor::Start, title, Ink::Bold);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {extent} viewBox=\"{left} {top} {width:.0} {height:.0}\" \
             font-family=\"monospace\" font-size=\"13\" xml:space=\"preserve\">\n<title>{}</title>\n\
             <rect x=\"{left}\" y=\"{top}\" {extent} fill=\"white\"/>\n{}{}</svg>\n",
            escaped(title),
            heading.0,
            self.0
        )
    }
}

fn span(text: &str, ink: Ink) -> String {
    if ink == Ink::Plain { escaped(text) } else { format!("<tspan{}>{}</tspan>", ink.attributes(), escaped(text)) }
}
