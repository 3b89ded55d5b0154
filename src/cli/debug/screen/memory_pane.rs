//! The pane that shows the displays, and a stretch of memory under them.

use super::panes::{Pane, Panes};
use crate::cli::show::debugger::{address, answer, word};
use emu_engine::debugger::{Answer, MemoryRow, MemoryView};
use emu_engine::text::printable;
use ratatui::layout::Rect;
use ratatui::style::{Color, Stylize};
use ratatui::text::{Line, Span};

/// The columns of an address or a word, with the one between it and the next.
const CELL: usize = 7;

impl Panes<'_> {
    pub(super) fn memory(&self, area: Rect) -> Pane {
        let (debugger, radix, width) = (self.debugger, self.debugger.radix(), usize::from(area.width));
        let mut lines: Vec<Line<'static>> =
            answer(Answer::Several(debugger.displays()), debugger).into_iter().map(Line::from).collect();
        let columns = [8, 4, 2]
            .into_iter()
            .find(|&words| (words + 1) * CELL <= width && (words < 8 || (words + 1) * CELL + 2 * words < width));
        let columns = columns.unwrap_or(1);
        let has_text = (columns + 1) * CELL + 2 * columns < width;
        let from = match self.view.memory_at.as_deref().map(|text| debugger.address_of(text)).transpose() {
            Ok(from) => from,
            Err(problem) => return Pane { title: "Memory".into(), lines: vec![problem.into()], ..Pane::default() },
        };
        let height = usize::from(area.height).saturating_sub(lines.len());
        let MemoryView { rows, texts, last_store } =
            debugger.memory_view(from, self.view.memory_scroll, height, columns);
        for (row, (MemoryRow { at, values }, text)) in rows.iter().zip(texts).enumerate() {
            let cell = |(column, &value): (usize, &u16)| match last_store == Some((row, column)) {
                true => Span::styled(format!("{:>6}*", word(value, radix)), self.coloured(Color::Yellow).bold()),
                false => Span::from(format!("{:>6} ", word(value, radix))),
            };
            let character = |byte: u8| if (b' '..=b'~').contains(&byte) { char::from(byte) } else { '.' };
            let text = has_text.then(|| format!(" {}", String::from_iter(text.into_iter().map(character))).dim());
            let start = format!("{} ", address(at.address, radix)).dim();
            lines.push([start].into_iter().chain(values.iter().enumerate().map(cell)).chain(text).collect());
        }
        lines.extend(rows.is_empty().then(|| "no memory".dim().into()));
        let label = rows.first().and_then(|row| row.at.label.clone());
        let name = self.view.memory_at.as_deref().filter(|_| self.view.memory_scroll == 0).map(printable).or(label);
        let stored =
            debugger.last_store().filter(|_| last_store.is_some()).map(|at| format!("* {}", debugger.map.name(at)));
        Pane {
            title: name.map_or("Memory".into(), |name| format!("Memory at {name}")),
            note: stored.unwrap_or_default().into(),
            lines,
        }
    }
}
