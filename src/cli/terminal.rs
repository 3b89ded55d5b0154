//! The modes of the host's terminal, and putting them back.

use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

static IS_FULL_SCREEN: AtomicBool = AtomicBool::new(false);
/// The line editor changes the modes for itself, and may be waiting for a key when the process ends.
#[cfg(unix)]
static FIRST_MODES: std::sync::OnceLock<Option<rustix::termios::Termios>> = std::sync::OnceLock::new();

/// Puts the terminal back as it was when it is dropped.
pub(super) struct Guard(());

impl Guard {
    pub(super) fn new() -> Guard {
        #[cfg(unix)]
        FIRST_MODES.get_or_init(|| rustix::termios::tcgetattr(io::stdin()).ok());
        Guard(())
    }

    /// Every key comes as it is pressed, and nothing is echoed.
    pub(super) fn raw() -> io::Result<Guard> {
        let guard = Guard::new();
        enable_raw_mode().map(|()| guard)
    }

    pub(super) fn full_screen() -> io::Result<Guard> {
        let guard = Guard::raw()?;
        IS_FULL_SCREEN.store(true, Ordering::SeqCst);
        crossterm::execute!(io::stdout(), EnterAlternateScreen).map(|()| guard)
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
    #[cfg(unix)]
    if let Some(Some(modes)) = FIRST_MODES.get() {
        let _ = rustix::termios::tcsetattr(io::stdin(), rustix::termios::OptionalActions::Now, modes);
    }
    if IS_FULL_SCREEN.swap(false, Ordering::SeqCst) {
        let _ = crossterm::execute!(io::stdout(), LeaveAlternateScreen, crossterm::cursor::Show);
    }
}
