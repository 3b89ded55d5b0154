//! The host's terminal as a teletype: every key goes to the guest, which does its own echoing.

use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use std::io;

pub(super) const HOW_TO_LEAVE: &str = "press Ctrl-C to leave (Ctrl-V first sends it to the guest instead)";

const LEAVE: [u8; 2] = [0o03, 0o35]; // Ctrl-C, and telnet's Ctrl-]
const QUOTE: u8 = 0o26;

/// Holds the terminal in raw mode until it is dropped.
pub(super) struct RawMode(());

impl RawMode {
    pub(super) fn enter() -> io::Result<RawMode> {
        enable_raw_mode().map(RawMode)
    }

    /// For an exit that cannot wait for the guard to be dropped.
    pub(super) fn restore() {
        let _ = disable_raw_mode();
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        RawMode::restore();
    }
}

/// Picks out the keys that are meant for `emu` itself.
#[derive(Default)]
pub(super) struct KeyFilter {
    quoted: bool,
}

impl KeyFilter {
    /// The keys for the guest, or nothing if the user has asked to leave.
    pub(super) fn keys(&mut self, typed: &[u8]) -> Option<Vec<u8>> {
        let mut keys = Vec::new();
        for key in String::from_utf8_lossy(typed).chars().map(crate::keys::key) {
            match (std::mem::take(&mut self.quoted), key) {
                (false, QUOTE) => self.quoted = true,
                (false, _) if LEAVE.contains(&key) => return None,
                _ => keys.push(key),
            }
        }
        Some(keys)
    }
}
