//! `emu M table`

use super::args::{self, Format};
use super::files::Kind;
use super::show::table::{Row, rows};
use super::{Status, assemble, json, link, messages, write_output};
use crate::Architecture;
use anyhow::Result;
use emu_engine::build::{Linking, SourceMap};
use emu_engine::diagram::Diagram;
use emu_engine::inspect::Inspection;

pub(super) fn table(architecture: Architecture, options: &args::Table) -> Result<Status> {
    let (format, setup) = (options.format()?, options.hardware.setup());
    let program =
        link(&mut assemble(architecture, &options.inputs)?, Linking::TO_PARSE.in_memory(setup.memory_kwords))?;
    let map = SourceMap::new(&program);
    let inspection = Inspection::new(&map, &setup, options.table.as_deref(), options.text.as_deref())?;

    let line = |Row { entry, is_taken, text }| {
        let address = entry.map(|entry| entry.address.to_string()).unwrap_or_default();
        format!("{address:<6} {} {text}\n", if is_taken { '*' } else { ' ' })
    };
    let shown = match format {
        Format::Text => rows(&inspection.view, &map).into_iter().map(line).collect(),
        Format::Json => json(&inspection.view)?,
        Format::Dot => Diagram::of_table(&inspection, &map).dot(options.drawing.direction),
        Format::Svg => Diagram::of_table(&inspection, &map).svg(options.drawing.direction)?,
    };
    write_output(options.output.as_deref(), Kind::Report, &shown)?;
    messages::table_warnings(&inspection.view.warnings, &map);
    Ok(Status::Done)
}
