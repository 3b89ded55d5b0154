//! Drawing the whole screen.

use super::areas::Areas;
use super::panes::{Pane, Panes};
use super::view::{Focus, Mode, View};
use emu_engine::debugger::Debugger;
use emu_engine::inspect::Grain;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Wrap};

const SMALLEST: (u16, u16) = (60, 18);

type Hint = (&'static str, &'static str);

const TABLE_HINTS: [Hint; 2] = [("Tab", "view"), ("t/T", "transition")];
const CODE_HINTS: [Hint; 3] = [("m", "memory"), ("n", "next"), ("b", "break")];
const HINTS: [Hint; 6] =
    [("o", "over"), ("s/S", "step"), ("c/C", "continue"), ("i", "type"), ("?", "keys"), ("q", "quit")];

pub(super) fn draw(frame: &mut Frame<'_>, view: &View, debugger: &Debugger<'_>) {
    let area = frame.area();
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let request = format!("The window must be at least {} by {}. Press q to leave.", SMALLEST.0, SMALLEST.1);
        return frame.render_widget(Paragraph::new(request).wrap(Wrap { trim: true }), area);
    }
    // The parse is out of date while the guest runs.
    let parse = (!view.is_running()).then(|| debugger.parse_view()).flatten();
    let (panes, table) = (Panes { view, debugger, parse }, debugger.table());
    let [main, status, hints] = Layout::vertical([Fill(1), Length(1), Length(1)]).areas(area);
    // A driver's stack takes a line under the text.
    let text_height = 4 + u16::from(table.as_ref().is_some_and(|table| table.grain == Grain::Move));
    let areas = match (&table, view.focus) {
        (None, _) => Areas::without_table(main),
        (Some(_), Focus::Source) => Areas::for_source(main, text_height),
        (Some(table), Focus::Table) => {
            Areas::for_table(main, text_height, panes.table_width(table).try_into().unwrap_or(u16::MAX))
        }
    };
    let mut fill = |area: Rect, pane: &dyn Fn(Rect) -> Pane| {
        if !area.is_empty() {
            put(frame, area, pane(Block::bordered().inner(area)));
        }
    };
    fill(areas.source, &|inside| panes.source(inside));
    if let Some(table) = &table {
        fill(areas.table, &|inside| panes.table(table, inside));
    }
    fill(areas.text, &|inside| panes.text(inside));
    fill(areas.memory, &|inside| panes.memory(inside));
    fill(areas.registers, &|_| panes.registers());
    fill(areas.stack, &|inside| panes.stack(inside));
    fill(areas.teletype, &|inside| panes.teletype(inside));

    let clock = debugger.machine().board().clock;
    let count = format!(" {} instr, {:.1} us", clock.instructions, clock.now.microseconds());
    frame.render_widget(Line::from(count).right_aligned().dim(), status);
    frame.render_widget(Span::from(format!("{} ", view.status)).bold(), status);
    match &view.mode {
        Mode::Typing(line) => edit(frame, hints, "line (Esc cancels)> ", line),
        Mode::Command(line) => edit(frame, hints, ":", line),
        Mode::Address(line) => edit(frame, hints, "memory at (nothing follows the stores)> ", line),
        Mode::Reading { title, lines, top } => {
            read(frame, Rect { height: area.height - 2, ..area }, title, &lines[*top..]);
            frame.render_widget("Up and Down scroll; any other key closes this", hints);
        }
        Mode::Keys | Mode::Running(_) => {
            // In a narrow window the first ones go, since `?` gives them all.
            let all = [if table.is_some() { &TABLE_HINTS[..] } else { &CODE_HINTS[..] }, &HINTS].concat();
            let width = |hints: &[Hint]| hints.iter().map(|(key, what)| key.len() + what.len() + 2).sum::<usize>();
            let shown = (0..all.len()).map(|first| &all[first..]).find(|hints| width(hints) <= area.width.into());
            let spans = shown
                .unwrap_or_default()
                .iter()
                .flat_map(|&(key, what)| [key.bold().reversed(), format!(" {what} ").into()]);
            frame.render_widget(Line::from_iter(spans), hints);
        }
    }
}

fn put(frame: &mut Frame<'_>, area: Rect, Pane { title, note, lines }: Pane) {
    let pad = |text: Line<'static>| {
        if text.width() == 0 {
            text
        } else {
            Line::from_iter([" ".into()].into_iter().chain(text.spans).chain([" ".into()]))
        }
    };
    let block = Block::bordered().title(pad(title.bold().into())).title_bottom(pad(note).right_aligned());
    frame.render_widget(Paragraph::new(lines).block(block), area);
}

/// The end of a line that is being typed, with the cursor after it.
fn edit(frame: &mut Frame<'_>, area: Rect, prompt: &str, line: &str) {
    let hidden = (prompt.len() + line.chars().count() + 1).saturating_sub(area.width.into());
    let line = Line::from_iter([prompt.bold(), line.chars().skip(hidden).collect::<String>().into()]);
    frame.set_cursor_position((area.x + (line.width() as u16).min(area.width - 1), area.y));
    frame.render_widget(line, area);
}

fn read(frame: &mut Frame<'_>, area: Rect, title: &str, lines: &[String]) {
    let width = usize::from(area.width - 2);
    let wrap = |line: &String| {
        let characters: Vec<char> = line.replace('\t', " ").chars().chain(line.is_empty().then_some(' ')).collect();
        characters.chunks(width).map(|piece| Line::from(String::from_iter(piece))).collect::<Vec<_>>()
    };
    let lines: Vec<_> = lines.iter().take(area.height.into()).flat_map(wrap).collect();
    let note = if lines.len() + 2 > area.height.into() { "more below" } else { "" };
    let area = Rect { height: area.height.min(lines.len().min(1000) as u16 + 2), ..area };
    frame.render_widget(Clear, area);
    put(frame, area, Pane { title: title.into(), note: note.into(), lines });
}
