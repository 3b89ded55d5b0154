//! `emu grammar parse -o TREE.svg`

use super::args::{self, Picture};
use crate::Error;
use crate::cli::args::by_ending;
use crate::cli::files::Kind;
use crate::cli::{say, write_output};
use anyhow::Result;
use emu_engine::diagram::{Diagram, Direction, Forest};
use emu_engine::grammars::LineParse;
use std::path::Path;

impl Picture {
    pub(super) fn of(self, diagram: &Diagram, direction: Option<Direction>) -> Result<String, Error> {
        if self == Picture::Svg { diagram.svg(direction) } else { Ok(diagram.dot(direction)) }
    }
}

/// The trees of the texts that have been accepted, and where they are to be drawn.
pub(super) struct TreeFile<'a> {
    path: &'a Path,
    format: Picture,
    direction: Option<Direction>,
    forest: Forest,
}

impl TreeFile<'_> {
    /// Gives nothing if no drawing is wanted.
    pub(super) fn new(options: &args::Parse) -> Result<Option<TreeFile<'_>>, Error> {
        let direction = options.drawing.direction;
        let Some(path) = options.output.as_deref() else {
            return direction.map_or(Ok(None), |_| Err(Error::Setup("--direction needs -o TREE.svg".into())));
        };
        let format = by_ending(Some(path), Picture::Svg)
            .map_err(|_| Error::Setup("-o draws the parse tree, so its name must end in .svg or .dot".into()))?;
        Ok(Some(TreeFile { path, format, direction, forest: Forest::default() }))
    }

    pub(super) fn add(&mut self, parse: &LineParse<'_>) {
        if parse.accepted {
            self.forest.add(&parse.tree);
        }
    }

    pub(super) fn write(self) -> Result<()> {
        let Some(diagram) = self.forest.into_diagram() else {
            say(&format!("no text was accepted, so there is no tree to write to {}", self.path.display()));
            return Ok(());
        };
        write_output(Some(self.path), Kind::Report, &self.format.of(&diagram, self.direction)?)
    }
}
