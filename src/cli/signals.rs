//! Signals: ending in good order, stopping a long command, and being suspended.

use super::terminal;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

/// How long anything waits before it looks for a signal.
pub(super) const POLL: Duration = Duration::from_millis(100);

type Notice = Box<dyn Fn(u8) + Send>;

static NOTICE: Mutex<Option<Notice>> = Mutex::new(None);
static ARE_WATCHED: AtomicBool = AtomicBool::new(false);
static ENDING: OnceLock<u8> = OnceLock::new();
static IS_SAVING: AtomicBool = AtomicBool::new(false);
static INTERRUPT_IS_CAUGHT: AtomicBool = AtomicBool::new(false);
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Calls `notice`, in place of any earlier one, with the first signal that should end the process.
pub(super) fn watch(notice: impl Fn(u8) + Send + 'static) -> io::Result<()> {
    *NOTICE.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(notice));
    if ARE_WATCHED.swap(true, SeqCst) { Ok(()) } else { start() }
}

pub(super) fn are_watched() -> bool {
    ARE_WATCHED.load(SeqCst)
}

/// The signal that is ending the process.
pub(super) fn ending() -> Option<u8> {
    ENDING.get().copied()
}

/// From now on, Ctrl-C stops only the command that is running.
pub(super) fn catch_interrupts() {
    INTERRUPT_IS_CAUGHT.store(true, SeqCst);
}

/// Forgets any Ctrl-C that came before the command that is about to run.
pub(super) fn begin_command() {
    IS_INTERRUPTED.store(false, SeqCst);
}

pub(super) fn should_stop_command() -> bool {
    IS_INTERRUPTED.load(SeqCst) || ending().is_some()
}

/// The results of a run are being written, so a signal should wait for that.
pub(super) fn begin_saving() {
    IS_SAVING.store(true, SeqCst);
}

pub(super) fn exit(signal: u8) -> ! {
    terminal::restore();
    std::process::exit(128 + i32::from(signal))
}

#[cfg(unix)]
fn start() -> io::Result<()> {
    use signal_hook::consts::*;
    use std::io::IsTerminal;
    const FATAL: [i32; 10] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU, SIGXFSZ];
    let job_control = [SIGTSTP, SIGCONT].into_iter().filter(|_| io::stdin().is_terminal());
    let mut signals = signal_hook::iterator::Signals::new(FATAL.into_iter().chain(job_control))?;
    std::thread::spawn(move || {
        for signal in signals.forever() {
            match signal {
                SIGTSTP => terminal::suspend(),
                SIGCONT => terminal::resume(),
                SIGINT if INTERRUPT_IS_CAUGHT.load(SeqCst) => IS_INTERRUPTED.store(true, SeqCst),
                _ if ENDING.set(signal as u8).is_ok() => {
                    NOTICE
                        .lock()
                        .unwrap_or_else(PoisonError::into_inner)
                        .iter()
                        .for_each(|notice| notice(signal as u8));
                    std::thread::spawn(move || watchdog(signal as u8));
                }
                _ => {}
            }
        }
    });
    Ok(())
}

/// Ends a process that is stuck, as it is when its output is a named pipe that nobody opens.
#[cfg(unix)]
fn watchdog(signal: u8) {
    std::thread::sleep(Duration::from_secs(2));
    if IS_SAVING.load(SeqCst) {
        std::thread::sleep(Duration::from_secs(8));
    }
    exit(signal);
}

#[cfg(not(unix))]
fn start() -> io::Result<()> {
    Ok(())
}
