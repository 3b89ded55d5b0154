//! Ending in good order on a signal.

use std::io;

/// Calls `notice` with the first signal that should end the process. If the process has not ended
/// soon after, as when it is blocked writing to a full pipe, it is ended from here.
#[cfg(unix)]
pub(super) fn watch(notice: impl FnOnce(u8) + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            notice(signal as u8);
            std::thread::sleep(std::time::Duration::from_secs(2));
            super::terminal::restore();
            std::process::exit(128 + signal);
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub(super) fn watch(_: impl FnOnce(u8) + Send + 'static) -> io::Result<()> {
    Ok(())
}
