//! The full-screen view.

mod layout;
mod panes;
#[cfg(test)]
mod tests;
mod view;

use super::live::key_within;
use super::{Desk, PATIENCE};
use crate::cli::terminal::Guard;
use crate::cli::{Status, wants_colour};
use anyhow::Result;
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use std::time::{Duration, Instant};
use view::View;

/// While the guest runs, the screen is drawn this often.
const FRAME: Duration = Duration::from_millis(60);

pub(super) fn show(desk: &mut Desk<'_, '_>) -> Result<Status> {
    let _guard = Guard::full_screen()?;
    let mut terminal = Terminal::new(CrosstermBackend::new(std::io::stdout()))?;
    let (mut view, mut pace) = (View::new(&desk.debugger, wants_colour()), desk.pace());
    let (mut drawn, mut size) = (None::<Instant>, terminal.size()?);
    while !view.has_quit && !desk.is_signalled() {
        let mut wait = PATIENCE;
        if view.is_running() {
            view.run(&mut desk.debugger, pace.slice);
            let machine = desk.debugger.machine();
            wait = pace.wait(machine.board(), machine.board().teletype.queued() == 0);
            desk.media.attend(machine)?.into_iter().for_each(|news| view.status = news);
            drawn = drawn.filter(|at| view.is_running() && at.elapsed() < FRAME);
        }
        // Keys that have piled up are dealt with before the screen is drawn again.
        let mut key = key_within(Duration::ZERO)?;
        if key.is_none() {
            if drawn.is_none() || std::mem::replace(&mut size, terminal.size()?) != size {
                if !view.is_running() {
                    desk.debugger.look_back();
                }
                terminal.draw(|frame| layout::draw(frame, &view, &desk.debugger))?;
                drawn = Some(Instant::now());
            }
            key = key_within(wait)?;
        }
        if let Some(key) = key {
            view.press(key, &mut desk.debugger);
            (drawn, pace) = (None, desk.pace());
        }
    }
    Ok(Status::Done)
}
