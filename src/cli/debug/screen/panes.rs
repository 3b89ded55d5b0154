//! What each pane holds. Whatever colour marks is marked by a character too.

use super::view::View;
use crate::architecture::Link;
use crate::atlas::untabbed;
use crate::debugger::{Debugger, registers_of};
use crate::escapes::escape;
use crate::table::{Kind, Table};
use crate::trace::{Attempt, Outcome, Tracer};
use crate::trouble::printable;
use emu_machine::{Address, Register};
use ratatui::layout::Rect;
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span};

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
}

/// The rows that fit, with one of them near the middle.
fn window(rows: usize, middle: usize, area: Rect) -> std::ops::Range<usize> {
    let height = usize::from(area.height);
    let first = middle.saturating_sub(height.saturating_sub(1) / 2).min(rows.saturating_sub(height));
    first..rows.min(first + height)
}

impl Panes<'_> {
    fn coloured(&self, colour: Color) -> Style {
        if self.view.has_colour { Style::new().fg(colour) } else { Style::new() }
    }

    /// A row with its mark, as a bar across the pane if it is the current one.
    fn row(&self, mark: &str, text: &str, style: Style, is_current: bool, area: Rect) -> Line<'static> {
        let line = Line::styled(format!("{mark}{text:<0$}", area.width.into()), style);
        if is_current { line.reversed() } else { line }
    }

    /// It is out of date while the guest runs.
    fn tracer(&self) -> Option<&Tracer> {
        self.debugger.insight().tracer.as_ref().filter(|_| !self.view.is_running())
    }

    pub(super) fn source(&self, area: Rect) -> Pane {
        let (atlas, machine) = (&self.debugger.atlas, self.debugger.machine());
        let pc = machine.pc();
        let note = format!("{} {}", atlas.name(pc), atlas.instruction(machine, pc).0).into();
        let row = |is_marked: bool, is_current: bool, text: &str| {
            let mark = format!("{}{}", if is_marked { '*' } else { ' ' }, if is_current { '>' } else { ' ' });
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
        let Some(here) = atlas.line(pc) else {
            let addresses = std::iter::successors(Some(pc), |&address| Some(atlas.instruction(machine, address).1));
            let code = |address| {
                let is_marked = self.debugger.breakpoints().any(|(_, at)| at == address);
                row(is_marked, address == pc, &format!("{address} {}", atlas.instruction(machine, address).0))
            };
            return Pane { title: "Code".into(), note, lines: addresses.take(area.height.into()).map(code).collect() };
        };
        let marked =
            self.debugger.breakpoints().filter_map(|(_, at)| atlas.line(at)).filter(|line| line.file == here.file);
        let (marked, text): (Vec<_>, _) =
            (marked.map(|line| line.number as usize - 1).collect(), atlas.text(&here.file));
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

    pub(super) fn table(&self, table: &Table, area: Rect) -> Pane {
        let (atlas, tracer) = (&self.debugger.atlas, self.tracer());
        let (rows, attempts) = (table.rows(atlas), tracer.map_or(&[][..], |tracer| &tracer.trace.attempts));
        let current = tracer.and_then(Tracer::current).map(|attempt| attempt.transition.address);
        let last_try = |address| attempts.iter().rev().find(|attempt| Some(attempt.transition.address) == address);
        let middle = rows.iter().position(|row| row.0 == current.or(Some(table.start))).unwrap_or(0);
        let lines = rows[window(rows.len(), middle, area)].iter().map(|(address, text)| {
            let (mark, style) = match last_try(*address).map(|attempt| attempt.outcome) {
                Some(Outcome::Open) => ("? ", self.coloured(Color::Yellow)),
                Some(Outcome::Matched) => ("+ ", self.coloured(Color::Green)),
                Some(Outcome::Failed) => ("- ", self.coloured(Color::Red)),
                None => ("  ", Style::new()),
            };
            self.row(mark, text, style, current.is_some() && *address == current, area)
        });
        Pane { title: "Table".into(), note: "? trying  + matched  - failed".dim().into(), lines: lines.collect() }
    }

    fn tale(&self, attempt: &Attempt) -> String {
        let (atlas, transition) = (&self.debugger.atlas, &attempt.transition);
        let (state, kind) = (atlas.name(attempt.state), transition.kind.describe(atlas));
        match (attempt.outcome, transition.sequel) {
            _ if transition.kind == Kind::Close => format!("{state} has no more transitions"),
            (Outcome::Open, _) => format!("{state} tries {kind}"),
            (Outcome::Matched, Some(sequel)) => {
                format!("{kind} matched: call {}, go to {}", atlas.name(sequel.action), atlas.name(sequel.target))
            }
            (Outcome::Matched, None) => format!("{kind} ends the subexpression"),
            (Outcome::Failed, _) => format!("{kind} failed"),
        }
    }

    pub(super) fn text(&self, area: Rect) -> Pane {
        let Some(tracer) = self.tracer() else {
            let why = if self.view.is_running() { "" } else { " PARSE has not been called yet" };
            return Pane { title: "Text".into(), lines: vec![why.dim().into()], ..Pane::default() };
        };
        let (trace, atlas) = (&tracer.trace, &self.debugger.atlas);
        let pointer = tracer.current().map_or(0, |attempt| attempt.end);
        let (at, tale, colour) = match trace.result {
            None => (
                pointer,
                tracer.current().map_or("PARSE has been called".into(), |attempt| self.tale(attempt)),
                Color::Yellow,
            ),
            Some(0) => (pointer, "accepted".into(), Color::Green),
            Some(_) => (trace.furthest(), format!("rejected: {}", trace.expectation(trace.furthest())), Color::Red),
        };
        let end = (trace.line().len() + 1).max(at).min(trace.text.len());
        let (read, ahead) = trace.text[..end].split_at(at.min(end));
        let (read, ahead) = (escape(read), escape(ahead.strip_suffix(&[0]).unwrap_or(ahead)));
        let width = usize::from(area.width) - 1;
        let read = &read[read.len().saturating_sub(width * 7 / 8)..];
        let pointer = match read.len() + tale.len() + 2 > width && tale.len() < read.len() {
            true => format!(" {tale:>0$} ^", read.len() - 1),
            false => format!(" {}^ {tale}", " ".repeat(read.len())),
        };
        let text = Line::from_iter([Span::styled(format!(" {read}"), self.coloured(Color::Green)), ahead.bold()]);
        let inside = tracer.callers().map(|caller| format!(" > {}", caller.transition.kind.describe(atlas)));
        let note = if pointer.len() > width + 1 { tale.into() } else { Line::default() };
        Pane {
            title: format!("Text{}", inside.collect::<String>()),
            note,
            lines: vec![text, Line::styled(pointer, self.coloured(colour))],
        }
    }

    pub(super) fn registers(&self) -> Pane {
        let (machine, facts) = (self.debugger.machine(), self.debugger.atlas.architecture().facts());
        let marked = |text: String, has_changed: bool| match has_changed {
            true => Span::styled(text + "*", self.coloured(Color::Yellow).bold()),
            false => Span::from(text + " "),
        };
        let (mut cells, mut flags, mut status) = (Vec::new(), Vec::new(), Line::default());
        for (&(name, register), (new, old)) in
            machine.registers().iter().zip(registers_of(machine).into_iter().zip(self.view.registers_before))
        {
            let cell = marked(format!("{name:>3} {new:06o}"), new != old);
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

    /// The Nova has none, so it gets the calls that are open.
    pub(super) fn stack(&self, area: Rect) -> Pane {
        let (atlas, machine, rows) = (&self.debugger.atlas, self.debugger.machine(), usize::from(area.height));
        let Link::Stack(pointer) = atlas.architecture().facts().parse.link else {
            let frames =
                self.debugger.insight().frames().iter().rev().take(if self.view.is_running() { 0 } else { rows });
            let lines =
                frames.map(|frame| format!("{:<6} {}", atlas.name(frame.routine), atlas.name(frame.site)).into());
            return Pane { title: "Calls".into(), lines: lines.collect(), ..Pane::default() };
        };
        let top = machine.register(pointer);
        let floor = if top <= atlas.program.stack.0 { atlas.program.stack.0 } else { u16::MAX };
        let addresses = (top..floor).step_by(2).take(if top == 0 { 0 } else { rows });
        let row = |word: u16| {
            format!("{word:06o} {}", atlas.label(Address(word)).filter(|_| word != 0).unwrap_or_default()).into()
        };
        Pane {
            title: "Stack".into(),
            lines: addresses.map_while(|at| machine.peek(Address(at)).ok()).map(row).collect(),
            ..Pane::default()
        }
    }

    pub(super) fn teletype(&self, area: Rect) -> Pane {
        let (paper, width) = (self.debugger.teletype(), usize::from(area.width).max(1));
        let wrap = |line: &String| {
            (0..line.len().max(1))
                .step_by(width)
                .map(|from| line[from..line.len().min(from + width)].to_string())
                .collect::<Vec<_>>()
        };
        let lines: Vec<String> =
            paper.iter().skip(paper.len().saturating_sub(area.height.into())).flat_map(wrap).collect();
        let hidden = lines.len().saturating_sub(area.height.into());
        Pane {
            title: "Teletype".into(),
            lines: lines.into_iter().skip(hidden).map(Line::from).collect(),
            ..Pane::default()
        }
    }
}
