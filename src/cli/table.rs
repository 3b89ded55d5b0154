//! `emu M table`

use super::args::{self, Format};
use super::{Status, assemble, counted, deliver, link, say, to_stderr};
use crate::atlas::{Atlas, untabbed};
use crate::library::Linking;
use crate::table::{self, Ending, Table, Warning};
use crate::trace::Trace;
use crate::{Address, Architecture, Error, Harness, Program, files};
use anyhow::Result;
use serde_json::json;

pub(super) fn table(architecture: Architecture, options: &args::Table) -> Result<Status> {
    options.output.iter().try_for_each(|path| files::check_outputs(&[path], &options.inputs.files))?;
    let format = options.format()?;
    let program = link(&mut assemble(architecture, &options.inputs)?, Linking::TO_PARSE)?;
    let (atlas, mut harness) = (Atlas::new(&program), Harness::new(&program, &options.hardware.setup())?);
    options.table.iter().try_for_each(|label| harness.use_table(label))?;
    harness.keep_traces()?;
    let path = options.text.as_deref().map(|text| follow(&mut harness, text)).transpose()?;
    let start = match (&path, &options.table) {
        (Some(path), _) => path.start,
        (None, Some(label)) => program.require(label)?,
        (None, None) => first_state(&program, &mut harness)?,
    };
    let table = Table::read(&atlas, harness.machine(), start);
    let warnings = table::lint(&table, &atlas, harness.machine());

    let shown = match format {
        Format::Text => as_text(&table, &atlas, path.as_ref()),
        Format::Json => as_json(&table, &atlas, path.as_ref(), &warnings),
        Format::Dot => table::diagram(&table, &atlas, path.as_ref()).dot(),
        Format::Svg => table::diagram(&table, &atlas, path.as_ref()).svg()?,
    };
    deliver(options.output.as_deref(), &shown)?;
    for Warning { at, message, .. } in &warnings {
        let source =
            atlas.line(*at).map(|line| format!("\n    {}", untabbed(&line.text).trim_start())).unwrap_or_default();
        to_stderr(&format!("{}: warning: {message}{source}", atlas.position(*at)));
    }
    if !warnings.is_empty() {
        say(&counted(warnings.len(), "warning"));
    }
    Ok(Status::Done)
}

/// The trace of a line, even if PARSE never returned from it.
fn follow(harness: &mut Harness, text: &str) -> Result<Trace, Error> {
    let reply = harness.enter(text);
    let not_called = || Error::Unsuitable("the program did not call PARSE for this line".into());
    harness.take_traces().into_iter().next().ok_or_else(|| reply.err().unwrap_or_else(not_called))
}

/// The state that the program passes to PARSE, or else `START`.
fn first_state(program: &Program, harness: &mut Harness) -> Result<Address, Error> {
    const ENOUGH_TO_BEGIN: u64 = 1_000_000;
    harness.limit_instructions(ENOUGH_TO_BEGIN);
    let unknown = |_| {
        Error::Unsuitable(
            "the program has no `START`, and does not call PARSE; name the first state with --table".into(),
        )
    };
    follow(harness, "A").map(|trace| trace.start).or_else(|_| program.require("START").map_err(unknown))
}

fn as_text(table: &Table, atlas: &Atlas<'_>, path: Option<&Trace>) -> String {
    let row = |(address, text): (Option<Address>, String)| {
        let is_taken = path.zip(address).is_some_and(|(path, address)| path.taken.contains(&address));
        format!(
            "{:<6} {} {text}\n",
            address.map(|address| address.to_string()).unwrap_or_default(),
            if is_taken { '*' } else { ' ' }
        )
    };
    table.rows(atlas).into_iter().map(row).collect()
}

fn as_json(table: &Table, atlas: &Atlas<'_>, path: Option<&Trace>, warnings: &[Warning]) -> String {
    let transition = |each: &table::Transition| {
        json!({
            "address": each.address.0,
            "type": each.kind.name(),
            "argument": each.kind.argument(atlas),
            "action": each.sequel.map(|sequel| atlas.name(sequel.action)),
            "target": each.sequel.map(|sequel| atlas.name(sequel.target)),
            "taken": path.map(|path| path.taken.contains(&each.address)),
        })
    };
    let state = |state: &table::State| {
        json!({
            "name": atlas.name(state.address),
            "address": state.address.0,
            "transitions": state.transitions.iter().map(transition).collect::<Vec<_>>(),
            "closed": matches!(state.ending, Ending::Closed(_) | Ending::Final),
        })
    };
    let warning = |warning: &Warning| {
        let line = atlas.line(warning.at);
        json!({
            "code": warning.code,
            "message": warning.message,
            "address": warning.at.0,
            "file": line.map(|line| &*line.file),
            "line": line.map(|line| line.number),
        })
    };
    let (states, warnings): (Vec<_>, Vec<_>) =
        (table.states.values().map(state).collect(), warnings.iter().map(warning).collect());
    format!("{}\n", json!({ "start": atlas.name(table.start), "states": states, "warnings": warnings }))
}
