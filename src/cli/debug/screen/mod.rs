//! The full-screen view.

mod areas;
mod keys;
mod layout;
mod memory_pane;
mod panes;
mod table_pane;
#[cfg(test)]
mod tests;
mod view;

use super::DebugSession;
use crate::cli::streams::Stdout;
use crate::cli::terminal::{Guard, needs_redraw};
use crate::cli::{Status, signals, wants_colour};
use anyhow::Result;
use keys::Keys;
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use std::time::{Duration, Instant};
use view::View;

/// While the guest runs, the screen is drawn this often.
const FRAME: Duration = Duration::from_millis(60);

pub(super) fn show(session: &mut DebugSession<'_, '_>) -> Result<Status> {
    let _guard = Guard::full_screen()?;
    let mut terminal = Terminal::new(CrosstermBackend::new(std::io::BufWriter::new(Stdout)))?;
    let (mut view, mut pace) = (View::new(&mut session.debugger, wants_colour()), session.pace());
    let (mut drawn, mut size) = (None::<Instant>, terminal.size()?);
    let keys = Keys::default();
    session.debugger.stop_when(keys.interrupter());
    while !view.has_quit && signals::ending().is_none() {
        let mut wait = signals::POLL;
        if view.is_running() {
            view.run(&mut session.debugger, pace.slice);
            let machine = session.debugger.machine();
            wait = pace.wait(machine.board(), machine.board().teletype.queued() == 0);
            drawn = drawn.filter(|at| view.is_running() && at.elapsed() < FRAME);
        }
        session.media.update(session.debugger.machine())?.into_iter().for_each(|news| view.status = news);
        if needs_redraw() {
            terminal.resize(terminal.size()?.into())?;
            drawn = None;
        }
        // Keys that have piled up are dealt with before the screen is drawn again.
        let mut key = keys.within(Duration::ZERO)?;
        if key.is_none() {
            if drawn.is_none() || std::mem::replace(&mut size, terminal.size()?) != size {
                if !view.is_running() {
                    session.debugger.look_back();
                }
                terminal.draw(|frame| layout::draw(frame, &view, &session.debugger))?;
                drawn = Some(Instant::now());
            }
            key = keys.within(wait)?;
        }
        if let Some(key) = key {
            view.press(key, &mut session.debugger);
            if let Some(request) = view.save.take() {
                view.tell("save", session.save(&request).unwrap_or_else(|problem| vec![problem]));
            }
            (drawn, pace) = (None, session.pace());
        }
    }
    Ok(Status::Done)
}
