//! What each pane holds. Whatever colour marks is marked by a character too.

use super::view::View;
use crate::cli::show::debugger::word;
use crate::cli::show::trace;
use emu_engine::debugger::{Debugger, Stack};
use emu_engine::harness::Registers;
use emu_engine::inspect::ParseView;
use emu_engine::text::escapes::escape;
use emu_engine::text::{printable, untabbed};
use emu_machine::Register;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span};

const STACK: &str = " parser's stack: ";

#[derive(Default)]
pub(super) struct Pane {
    pub(super) title: String,
    /// For its lower edge.
    pub(super) note: Line<'static>,
    pub(super) lines: Vec<Line<'static>>,
}

pub(super) struct Panes<'a> {
    pub(super) view: &'a View,
    pub(super) debugger: &'a Debugger<'a>,
    pub(super) parse: Option<ParseView>,
}

/// The rows that fit, with one of them near the middle.
pub(super) fn window(rows: usize, middle: usize, area: Rect) -> std::ops::Range<usize> {
    let height = usize::from(area.height);
    let first = middle.saturating_sub(height.saturating_sub(1) / 2).min(rows.saturating_sub(height));
    first..rows.min(first + height)
}

impl Panes<'_> {
    pub(super) fn coloured(&self, colour: Color) -> Style {
        if self.view.has_colour { Style::new().fg(colour) } else { Style::new() }
    }

    /// A row with its mark, as a bar across the pane if it is the current one.
    pub(super) fn row(&self, mark: &str, text: &str, style: Style, is_current: bool, area: Rect) -> Line<'static> {
        let line = Line::styled(format!("{mark}{text:<0$}", area.width.into()), style);
        if is_current { line.reversed() } else { line }
    }

    pub(super) fn source(&self, area: Rect) -> Pane {
        let (map, machine) = (&self.debugger.map, self.debugger.machine());
        let pc = machine.pc();
        let shown = self.debugger.users_place().filter(|_| self.view.stays_in_users_code).unwrap_or(pc);
        let (arrow, note) = match shown == pc {
            true => ('>', format!("{} {}", map.name(pc), map.instruction(machine, pc).0).into()),
            false => ('=', format!("PC is at {}", map.position(pc)).into()),
        };
        let row = |is_marked: bool, is_current: bool, text: &str| {
            let mark = format!("{}{}", if is_marked { '*' } else { ' ' }, if is_current { arrow } else { ' ' });
            let is_comment = text.trim_start().starts_with(';');
            let style = if is_marked {
                self.coloured(Color::Red)
            } else if is_comment {
                Style::new().dim()
            } else {
                Style::new()
            };
            self.row(&mark, text, style, is_current, area)
        };
        let Some(here) = map.line(shown) else {
            let addresses = std::iter::successors(Some(pc), |&address| Some(map.instruction(machine, address).1));
            let code = |address| {
                let is_marked = self.debugger.has_breakpoint(address);
                row(is_marked, address == pc, &format!("{address} {}", map.instruction(machine, address).0))
            };
            return Pane { title: "Code".into(), note, lines: addresses.take(area.height.into()).map(code).collect() };
        };
        let marked =
            self.debugger.breakpoints().filter_map(|(_, at)| map.line(at)).filter(|line| line.file == here.file);
        let (marked, text): (Vec<_>, _) = (marked.map(|line| line.number as usize - 1).collect(), map.text(&here.file));
        let current = here.number as usize - 1;
        let lines = window(text.len(), current, area).map(|index| {
            // A narrow pane has room for the start of a comment only if it is moved up.
            let line = untabbed(&text[index]);
            let squeezed = line
                .split_once("  ;")
                .filter(|_| area.width < 64)
                .map(|(code, comment)| format!("{:<24} ;{comment}", code.trim_end()));
            row(marked.contains(&index), index == current, &squeezed.unwrap_or(line))
        });
        Pane { title: printable(&format!("{}:{}", here.file, here.number)), note, lines: lines.collect() }
    }

    pub(super) fn text(&self, area: Rect) -> Pane {
        let Some(ParseView { read, ahead, summary, accepted, inside, stack, previous, .. }) = &self.parse else {
            let why = if self.view.is_running() { "" } else { " PARSE has not been called yet" };
            return Pane { title: "Text".into(), lines: vec![why.dim().into()], ..Pane::default() };
        };
        let colour = accepted.map_or(Color::Yellow, |accepted| if accepted { Color::Green } else { Color::Red });
        let (read, ahead) = (escape(read), escape(ahead));
        let width = usize::from(area.width) - 1;
        let read = &read[read.len().saturating_sub(width * 7 / 8)..];
        let length = summary.chars().count();
        let pointer = match read.len() + length + 2 > width && length < read.len() {
            true => format!(" {summary:>0$} ^", read.len() - 1),
            false => format!(" {}^ {summary}", " ".repeat(read.len())),
        };
        let text = Line::from_iter([Span::styled(format!(" {read}"), self.coloured(Color::Green)), ahead.bold()]);
        let inside = inside.iter().map(|caller| format!(" > {caller}"));
        let note = match previous {
            _ if pointer.chars().count() > width + 1 => summary.clone().into(),
            Some(previous) if accepted.is_none() => format!("last step: {previous}").dim().into(),
            _ => Line::default(),
        };
        let stack = stack.as_ref().map(|stack| {
            Line::from_iter([STACK.dim(), trace::stack(stack, (width + 1).saturating_sub(STACK.len())).into()])
        });
        Pane {
            title: format!("Text{}", inside.collect::<String>()),
            note,
            lines: [text, Line::styled(pointer, self.coloured(colour))].into_iter().chain(stack).collect(),
        }
    }

    pub(super) fn registers(&self) -> Pane {
        let (machine, facts) = (self.debugger.machine(), self.debugger.map.architecture().facts());
        let marked = |text: String, has_changed: bool| match has_changed {
            true => Span::styled(text + "*", self.coloured(Color::Yellow).bold()),
            false => Span::from(text + " "),
        };
        let (mut cells, mut flags, mut status) = (Vec::new(), Vec::new(), Line::default());
        for ((name, register, new), (_, _, old)) in Registers::of(machine).iter().zip(self.view.registers_before.iter())
        {
            let cell = marked(format!("{name:>3} {:>6}", word(new, self.debugger.radix())), new != old);
            if register != Register::Status {
                cells.push(cell);
                continue;
            }
            status = cell.into();
            let each = facts.flags.iter().enumerate().rev();
            flags.extend(
                each.map(|(bit, flag)| marked(format!("{flag}={}", new >> bit & 1), (new ^ old) >> bit & 1 == 1)),
            );
        }
        let (left, right) = cells.split_at(4);
        let lines = left
            .iter()
            .enumerate()
            .map(|(row, cell)| Line::from_iter([cell].into_iter().chain(right.get(row)).cloned()));
        Pane { title: "Registers".into(), note: flags.into(), lines: lines.chain([status]).collect() }
    }

    pub(super) fn stack(&self, area: Rect) -> Pane {
        let radix = self.debugger.radix();
        let (title, lines): (_, Vec<String>) = match self.debugger.stack(area.height.into()) {
            Stack::Words(words) => (
                "Stack",
                words
                    .into_iter()
                    .map(|(value, label)| format!("{} {}", word(value, radix), label.unwrap_or_default()))
                    .collect(),
            ),
            Stack::Calls(_) if self.view.is_running() => ("Calls", Vec::new()),
            Stack::Calls(calls) => {
                ("Calls", calls.iter().map(|(routine, site)| format!("{routine:<6} {site}")).collect())
            }
        };
        Pane { title: title.into(), lines: lines.into_iter().map(Line::from).collect(), ..Pane::default() }
    }

    pub(super) fn teletype(&self, area: Rect) -> Pane {
        let (printed, width) = (self.debugger.teletype(), usize::from(area.width).max(1));
        let wrap = |line: &String| {
            (0..line.len().max(1))
                .step_by(width)
                .map(|from| line[from..line.len().min(from + width)].to_string())
                .collect::<Vec<_>>()
        };
        let lines: Vec<String> =
            printed.iter().skip(printed.len().saturating_sub(area.height.into())).flat_map(wrap).collect();
        let hidden = lines.len().saturating_sub(area.height.into());
        Pane {
            title: "Teletype".into(),
            lines: lines.into_iter().skip(hidden).map(Line::from).collect(),
            ..Pane::default()
        }
    }
}
