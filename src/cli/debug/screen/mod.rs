//! The full-screen view.

mod layout;
mod panes;
#[cfg(test)]
mod tests;
mod view;

use super::live::key_within;
use super::{DebugSession, SIGNAL_POLL};
use crate::cli::terminal::Guard;
use crate::cli::{Status, wants_colour};
use anyhow::Result;
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use std::time::{Duration, Instant};
use view::View;

/// While the guest runs, the screen is drawn this often.
const FRAME: Duration = Duration::from_millis(60);

pub(super) fn show(session: &mut DebugSession<'_, '_>) -> Result<Status> {
    let _guard = Guard::full_screen()?;
    let mut terminal = Terminal::new(CrosstermBackend::new(std::io::stdout()))?;
    let (mut view, mut pace) = (View::new(&session.debugger, wants_colour()), session.pace());
    let (mut drawn, mut size) = (None::<Instant>, terminal.size()?);
    while !view.has_quit && !session.is_signalled() {
        let mut wait = SIGNAL_POLL;
        if view.is_running() {
            view.run(&mut session.debugger, pace.slice);
            let machine = session.debugger.machine();
            wait = pace.wait(machine.board(), machine.board().teletype.queued() == 0);
            session.media.update(machine)?.into_iter().for_each(|news| view.status = news);
            drawn = drawn.filter(|at| view.is_running() && at.elapsed() < FRAME);
        }
        // Keys that have piled up are dealt with before the screen is drawn again.
        let mut key = key_within(Duration::ZERO)?;
        if key.is_none() {
            if drawn.is_none() || std::mem::replace(&mut size, terminal.size()?) != size {
                if !view.is_running() {
                    session.debugger.look_back();
                }
                terminal.draw(|frame| layout::draw(frame, &view, &session.debugger))?;
                drawn = Some(Instant::now());
            }
            key = key_within(wait)?;
        }
        if let Some(key) = key {
            view.press(key, &mut session.debugger);
            (drawn, pace) = (None, session.pace());
        }
    }
    Ok(Status::Done)
}
