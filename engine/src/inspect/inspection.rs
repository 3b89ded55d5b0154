//! Finding a program's table, and looking it over.

use super::rejection::folded_key_warnings;
use super::table::{Table, lint};
use super::{TableView, Trace, Traces};
use crate::Error;
use crate::build::{Program, SourceMap};
use crate::harness::{Harness, Setup};
use emu_machine::Address;

/// What to say when a line was typed and there is no parse to show for it.
pub const NOT_CALLED: &str = "the program did not call PARSE for this line";

/// A program's table, its mistakes, and perhaps the path that a line takes through it.
pub struct Inspection {
    pub(crate) table: Table,
    pub(crate) path: Option<Trace>,
    /// All of it, with names in place of addresses.
    pub view: TableView,
}

impl Inspection {
    /// Unless `label` names the first state, it is the one that the program passes to PARSE, or else `START`.
    pub fn new(
        map: &SourceMap<'_>,
        setup: &Setup,
        label: Option<&str>,
        text: Option<&str>,
    ) -> Result<Inspection, Error> {
        let (program, mut harness) = (map.program, Harness::new(map.program, setup)?);
        label.iter().try_for_each(|label| harness.use_table(label))?;
        program.require_finite_state()?;
        let path = text.map(|text| follow(&mut harness, text)).transpose()?;
        let start = match (&path, label) {
            (Some(path), _) => path.start,
            (None, Some(label)) => program.require(label)?,
            (None, None) => first_state(program, &mut harness)?,
        };
        let table = Table::read(map, harness.machine(), start);
        let mut warnings = lint(&table, map, harness.machine());
        warnings.extend(folded_key_warnings(&table, map, &harness));
        warnings.sort_by_key(|warning| warning.address);
        let view = TableView { warnings, ..table.view(map, path.as_ref()) };
        Ok(Inspection { table, path, view })
    }
}

/// The trace of a line, even if PARSE never returned from it.
fn follow(harness: &mut Harness, text: &str) -> Result<Trace, Error> {
    let mut traces = Traces::on();
    let reply = harness.enter(text, &mut traces);
    traces.take().into_iter().next().ok_or_else(|| reply.err().unwrap_or(Error::Unsuitable(NOT_CALLED.into())))
}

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
