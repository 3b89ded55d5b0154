//! A table for PARSE, its warnings and its coverage, as rows of text.

use emu_engine::build::SourceMap;
use emu_engine::inspect::{CoverageReport, Ending, Entry, MissedTransition, TableView, TransitionView, Warning};
use emu_engine::text::untabbed;

/// A longer type and argument pushes the rest of its own row along, and not every row.
const WIDEST_TYPE: usize = 24;

pub(in crate::cli) struct Row {
    /// The part of the table that it shows.
    pub(in crate::cli) entry: Option<Entry>,
    pub(in crate::cli) is_taken: bool,
    pub(in crate::cli) text: String,
}

pub(in crate::cli) fn rows(table: &TableView, map: &SourceMap<'_>) -> Vec<Row> {
    let transitions = table.states.iter().flat_map(|state| &state.transitions);
    let widths =
        transitions.filter(|each| each.target.is_some()).map(|each| super::trace::columns(&each.name.description));
    let width = widths.max().unwrap_or(0).min(WIDEST_TYPE);
    let mut rows = Vec::new();
    for state in &table.states {
        let ending = match state.ending {
            Ending::Closed(at) => Some((Some(at.into()), false, "-1".into())),
            Ending::Final => None,
            Ending::RunsOn(next) => Some((None, false, format!("(runs on into {})", map.name(next)))),
            Ending::Broken(at) => Some((Some(at.into()), false, "(not a transition)".into())),
        };
        let own = state
            .transitions
            .iter()
            .map(|each| (Some(each.name.entry()), each.taken == Some(true), columns(each, width)));
        let mut label = format!("{}:", state.name);
        rows.extend(own.chain(ending).map(|(entry, is_taken, text)| Row {
            entry,
            is_taken,
            text: format!("{:<7} {text}", std::mem::take(&mut label)),
        }));
    }
    rows
}

fn columns(transition: &TransitionView, width: usize) -> String {
    let description = &transition.name.description;
    let calls = transition.calls().map(|name| format!("  calls {name}")).unwrap_or_default();
    let Some(target) = &transition.target else { return format!("{description}{calls}") };
    format!("{description:<width$} -> {target:<6}{calls}").trim_end().into()
}

/// With its line of source under it.
pub(in crate::cli) fn warning(Warning { address, message, .. }: &Warning, map: &SourceMap<'_>) -> String {
    let source = map.line(*address).map(|line| format!("\n    {}", untabbed(&line.text).trim_start()));
    format!("{}: warning: {message}{}", map.position(*address), source.unwrap_or_default())
}

/// A line for each transition never taken, and then the count.
pub(in crate::cli) fn coverage(
    CoverageReport { file, transitions, missed, is_incomplete }: CoverageReport,
) -> Vec<String> {
    let line = |MissedTransition { position, state, transition }: &MissedTransition| {
        format!("{position}: never taken: {state}: {}", columns(transition, 0))
    };
    let count = format!("{file}: {} of {transitions} transitions taken", transitions - missed.len());
    let caveat = is_incomplete
        .then(|| format!("{file}: some line ran too long to be traced to its end, and may have taken more"));
    missed.iter().map(line).chain([count]).chain(caveat).collect()
}
