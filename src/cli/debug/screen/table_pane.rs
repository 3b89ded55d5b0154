//! The pane that shows the parser's table.

use super::panes::{Pane, Panes, window};
use crate::cli::show::table::{Row, rows};
use crate::cli::show::trace::columns;
use emu_engine::inspect::{Entry, Outcome, TableView, TransitionView};
use ratatui::layout::Rect;
use ratatui::style::{Color, Style, Stylize};
use std::collections::BTreeMap;

/// The columns that a row's mark takes.
const MARK: usize = 2;
/// A type is not cut shorter than this to make room for the action.
const SHORTEST_TYPE: usize = 5;

/// The same rows in fewer columns: `STATE: TYPE  TARGET ACTION`, with each type cut to whatever room is left.
fn narrowed(table: &TableView, rows: Vec<Row>, width: usize) -> Vec<Row> {
    let all = || table.states.iter().flat_map(|state| &state.transitions);
    let transitions: BTreeMap<Entry, &TransitionView> = all().map(|each| (each.name.entry(), each)).collect();
    let widest = |column: fn(&TransitionView) -> Option<&str>| all().filter_map(column).map(columns).max().unwrap_or(0);
    let label = table.states.iter().map(|state| state.name.len() + 1).max().unwrap_or(0);
    let (target, action) = (widest(|each| each.target.as_deref()), widest(TransitionView::calls));
    let room = width.saturating_sub(label + target + action + "   >".len()).max(SHORTEST_TYPE);
    let kind = widest(|each| each.target.as_ref().and(Some(&each.name.description))).min(room);
    let narrow = |row: Row| {
        let (state, rest) = row.text.split_once(' ').unwrap_or_default();
        let rest = match row.entry.and_then(|entry| transitions.get(&entry)) {
            Some(each @ TransitionView { target: Some(to), name, .. }) => {
                let cut = name.description.chars().take(kind - 1).chain(['…']);
                let description =
                    if columns(&name.description) > kind { cut.collect() } else { name.description.clone() };
                format!("{description:<kind$} >{to:<target$} {}", each.calls().unwrap_or_default())
            }
            _ => rest.trim_start().into(),
        };
        Row { text: format!("{state:<label$} {rest}"), ..row }
    };
    rows.into_iter().map(narrow).collect()
}

impl Panes<'_> {
    /// The columns that the table needs if nothing is to be shortened.
    pub(super) fn table_width(&self, table: &TableView) -> usize {
        MARK + rows(table, &self.debugger.map).iter().map(|row| columns(&row.text)).max().unwrap_or(0)
    }

    pub(super) fn table(&self, table: &TableView, area: Rect) -> Pane {
        let rows = rows(table, &self.debugger.map);
        let current = self.parse.as_ref().and_then(|parse| table.row_of(parse.current?));
        let (title, rows) = match usize::from(area.width) {
            width if width < self.table_width(table) => {
                ("Table: type >target action", narrowed(table, rows, width.saturating_sub(MARK)))
            }
            _ => ("Table", rows),
        };
        let middle = rows.iter().position(|row| row.entry == current.or(Some(table.start_address.into()))).unwrap_or(0);
        let lines = rows[window(rows.len(), middle, area)].iter().map(|Row { entry, text, .. }| {
            let (mark, style) = match self.parse.as_ref().and_then(|parse| parse.outcomes.get(entry.as_ref()?)) {
                Some(Outcome::Open) => ("? ", self.coloured(Color::Yellow)),
                Some(Outcome::Matched) => ("+ ", self.coloured(Color::Green)),
                Some(Outcome::Failed) => ("- ", self.coloured(Color::Red)),
                None => ("  ", Style::new()),
            };
            self.row(mark, text, style, current.is_some() && *entry == current, area)
        });
        Pane { title: title.into(), note: "? trying  + matched  - failed".dim().into(), lines: lines.collect() }
    }
}
