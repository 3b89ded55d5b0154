//! The modes of the host's terminal: putting them back at the end, and while the process is suspended.

use super::streams::Stdout;
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

static STATE: Mutex<State> =
    Mutex::new(State { first: None, wanted: None, line: None, is_full_screen: false, needs_redraw: false });

#[cfg_attr(not(unix), allow(dead_code))]
struct State {
    /// The modes that the terminal had at the start. The line editor changes them for itself, and may
    /// be waiting for a key when the process ends.
    first: Option<Modes>,
    /// The modes to take again after being suspended.
    wanted: Option<Modes>,
    /// What to send to show the prompt and the line being edited.
    line: Option<String>,
    is_full_screen: bool,
    needs_redraw: bool,
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
type Modes = rustix::termios::Termios;
#[cfg(not(unix))]
type Modes = ();

#[cfg(unix)]
fn modes() -> Option<Modes> {
    rustix::termios::tcgetattr(io::stdin()).ok()
}

#[cfg(unix)]
fn set_modes(modes: &Modes) {
    let _ = rustix::termios::tcsetattr(io::stdin(), rustix::termios::OptionalActions::Now, modes);
}

#[cfg(not(unix))]
fn modes() -> Option<Modes> {
    None
}

#[cfg(not(unix))]
fn set_modes(_: &Modes) {}

/// Puts the terminal back as it was when it is dropped.
pub(super) struct Guard(());

impl Guard {
    pub(super) fn new() -> Guard {
        let mut state = state();
        state.first = state.first.take().or_else(modes);
        Guard(())
    }

    /// Every key comes as it is pressed, and nothing is echoed.
    pub(super) fn raw() -> io::Result<Guard> {
        let guard = Guard::new();
        enable_raw_mode()?;
        state().wanted = modes();
        Ok(guard)
    }

    pub(super) fn full_screen() -> io::Result<Guard> {
        let guard = Guard::raw()?;
        state().is_full_screen = true;
        crossterm::execute!(Stdout, EnterAlternateScreen).map(|()| guard)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        restore();
    }
}

/// For an exit that cannot wait for a guard to be dropped.
pub(super) fn restore() {
    let _ = disable_raw_mode();
    give_back();
    let mut state = state();
    (state.wanted, state.is_full_screen) = (None, false);
}

fn give_back() {
    // The lock is not held while writing, which can block.
    let is_full_screen = {
        let state = state();
        state.first.iter().for_each(set_modes);
        state.is_full_screen
    };
    if is_full_screen {
        let _ = crossterm::execute!(Stdout, LeaveAlternateScreen, crossterm::cursor::Show);
    }
}

/// The line editor is showing this, in modes of its own; or it has finished.
pub(super) fn note_line(line: Option<String>) {
    let mut state = state();
    state.wanted = line.as_ref().and_then(|_| state.wanted.take().or_else(modes));
    state.line = line;
}

/// Hands the terminal back to the shell, and stops the process until the shell continues it.
#[cfg(unix)]
pub(super) fn suspend() {
    use rustix::process::{getpgrp, getsid};
    // With no shell above it that does job control, nothing would ever continue the process.
    if getsid(None).is_ok_and(|session| session == getpgrp()) {
        return;
    }
    // On Ctrl-Z the line editor expects to be stopped at once. It is not, so it sets its modes again; let it finish.
    std::thread::sleep(std::time::Duration::from_millis(50));
    give_back();
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP);
}

/// Takes the terminal again, unless the process has been continued in the background.
#[cfg(unix)]
pub(super) fn resume() {
    use std::io::Write;
    if rustix::termios::tcgetpgrp(io::stdin()).is_ok_and(|group| group != rustix::process::getpgrp()) {
        return;
    }
    let (line, is_full_screen) = {
        let state = state();
        state.wanted.iter().for_each(set_modes);
        (state.line.clone(), state.is_full_screen)
    };
    let _ = super::streams::Stderr.write_all(line.unwrap_or_default().as_bytes());
    if is_full_screen {
        let _ = crossterm::execute!(Stdout, EnterAlternateScreen);
        state().needs_redraw = true;
    }
}

/// Says once that the full screen has been lost, and must be drawn again.
pub(super) fn needs_redraw() -> bool {
    std::mem::take(&mut state().needs_redraw)
}
