//! Where each pane goes.

use super::panes::{Pane, Panes};
use super::view::{Mode, View};
use emu_engine::debugger::Debugger;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Wrap};

const SMALLEST: (u16, u16) = (60, 18);

const HINTS: [(&str, &str); 8] = [
    ("s/S", "step"),
    ("t/T", "transition"),
    ("c/C", "continue"),
    ("n", "next"),
    ("b", "break"),
    ("i", "type"),
    ("?", "keys"),
    ("q", "quit"),
];

pub(super) fn draw(frame: &mut Frame<'_>, view: &View, debugger: &Debugger<'_>) {
    let area = frame.area();
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let request = format!("The window must be at least {} by {}. Press q to leave.", SMALLEST.0, SMALLEST.1);
        return frame.render_widget(Paragraph::new(request).wrap(Wrap { trim: true }), area);
    }
    // The parse is out of date while the guest runs.
    let parse = (!view.is_running()).then(|| debugger.parse_view()).flatten();
    let (panes, table) = (Panes { view, debugger, parse }, debugger.table());
    let text_height = if table.is_some() { 4 } else { 0 };
    let [top, text, bottom, status, hints] =
        Layout::vertical([Fill(1), Length(text_height), Length((area.height / 4).clamp(6, 12)), Length(1), Length(1)])
            .areas(area);
    let table_width = if table.is_some() { (area.width * 46 / 100).min(56) } else { 0 };
    let [source, states] = Layout::horizontal([Fill(1), Length(table_width)]).areas(top);
    let [registers, stack, teletype] = Layout::horizontal([Length(24), Length(19), Fill(1)]).areas(bottom);

    let inside = |area: Rect| Block::bordered().inner(area);
    put(frame, source, panes.source(inside(source)));
    if let Some(table) = &table {
        put(frame, states, panes.table(table, inside(states)));
        put(frame, text, panes.text(inside(text)));
    }
    put(frame, registers, panes.registers());
    put(frame, stack, panes.stack(inside(stack)));
    put(frame, teletype, panes.teletype(inside(teletype)));

    let clock = debugger.machine().board().clock;
    let count = format!(" {} instr, {:.1} us", clock.instructions, clock.now.microseconds());
    frame.render_widget(Line::from(count).right_aligned().dim(), status);
    frame.render_widget(Span::from(format!("{} ", view.status)).bold(), status);
    match &view.mode {
        Mode::Typing(line) => edit(frame, hints, "line (Esc cancels)> ", line),
        Mode::Command(line) => edit(frame, hints, ":", line),
        Mode::Reading { title, lines, top } => {
            read(frame, Rect { height: area.height - 2, ..area }, title, &lines[*top..]);
            frame.render_widget("Up and Down scroll; any other key closes this", hints);
        }
        Mode::Keys | Mode::Running(_) => {
            // In a narrow window the first ones go, since `?` gives them all.
            let width =
                |hints: &[(&str, &str)]| hints.iter().map(|(key, what)| key.len() + what.len() + 2).sum::<usize>();
            let shown = (0..HINTS.len()).map(|first| &HINTS[first..]).find(|hints| width(hints) <= area.width.into());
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
