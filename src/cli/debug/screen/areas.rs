//! Where each pane goes.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

/// From this width there is room for the source beside a table that has the focus.
const WIDE: u16 = 110;
const REGISTERS_WIDTH: u16 = 24;
const STACK_WIDTH: u16 = 19;

/// A pane that is not shown has an empty area.
#[derive(Default)]
pub(super) struct Areas {
    pub(super) source: Rect,
    pub(super) table: Rect,
    pub(super) text: Rect,
    pub(super) memory: Rect,
    pub(super) registers: Rect,
    pub(super) stack: Rect,
    pub(super) teletype: Rect,
}

impl Areas {
    fn bottom_height(area: Rect) -> u16 {
        (area.height / 4).clamp(6, 12)
    }

    pub(super) fn without_table(area: Rect) -> Areas {
        let [top, bottom] = Layout::vertical([Fill(1), Length(Areas::bottom_height(area))]).areas(area);
        if area.width >= WIDE {
            let [source, memory] = Layout::horizontal([Fill(1), Length(46)]).areas(top);
            return Areas { source, memory, ..Areas::along(bottom) };
        }
        let [source, middle] = Layout::vertical([Fill(1), Length((top.height / 3).max(4))]).areas(top);
        let [memory, stack] = Layout::horizontal([Fill(1), Length(STACK_WIDTH)]).areas(middle);
        let [registers, teletype] = Layout::horizontal([Length(REGISTERS_WIDTH), Fill(1)]).areas(bottom);
        Areas { source, memory, stack, registers, teletype, ..Areas::default() }
    }

    fn along(bottom: Rect) -> Areas {
        let [registers, stack, teletype] =
            Layout::horizontal([Length(REGISTERS_WIDTH), Length(STACK_WIDTH), Fill(1)]).areas(bottom);
        Areas { registers, stack, teletype, ..Areas::default() }
    }

    pub(super) fn for_source(area: Rect, text_height: u16) -> Areas {
        let [top, text, bottom] =
            Layout::vertical([Fill(1), Length(text_height), Length(Areas::bottom_height(area))]).areas(area);
        let [source, side] = Layout::horizontal([Fill(1), Length((area.width / 2).min(56))]).areas(top);
        let memory_height = if side.height < 10 { 0 } else { side.height / 3 };
        let [table, memory] = Layout::vertical([Fill(1), Length(memory_height)]).areas(side);
        Areas { source, table, memory, text, ..Areas::along(bottom) }
    }

    /// `wanted` is the width that the table's rows have.
    pub(super) fn for_table(area: Rect, text_height: u16, wanted: u16) -> Areas {
        let [top, text] = Layout::vertical([Fill(1), Length(text_height)]).areas(area);
        let width =
            wanted.saturating_add(2).max(42).min(area.width - if area.width < WIDE { REGISTERS_WIDTH } else { 50 });
        let [table, side] = Layout::horizontal([Length(width), Fill(1)]).areas(top);
        let source_height = if area.width < WIDE { 0 } else { side.height * 2 / 5 };
        let [source, rest] = Layout::vertical([Length(source_height), Fill(1)]).areas(side);
        if area.width >= WIDE {
            let [memory, bottom] = Layout::vertical([Fill(1), Length(6)]).areas(rest);
            let [registers, teletype] = Layout::horizontal([Length(REGISTERS_WIDTH), Fill(1)]).areas(bottom);
            return Areas { table, text, source, memory, registers, teletype, ..Areas::default() };
        }
        let [memory, registers, teletype] = Layout::vertical([Fill(1), Length(6), Fill(1)]).areas(rest);
        Areas { table, text, memory, registers, teletype, ..Areas::default() }
    }
}
