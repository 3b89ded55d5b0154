//! The keys that are meant for `emu` itself. Every other goes to the guest, which does its own echoing.

use super::keyboard::HostStop;

pub(super) const HOW_TO_LEAVE: &str =
    "press Ctrl-C to leave, or Ctrl-E to debug; after Ctrl-V, any key goes to the program";

const LEAVE: [u8; 2] = [0o03, 0o35]; // Ctrl-C, and telnet's Ctrl-]
const DEBUG: u8 = 0o05;
const QUOTE: u8 = 0o26;

#[derive(Default)]
pub(in crate::cli) struct KeyFilter {
    quoted: bool,
}

impl KeyFilter {
    /// The keys for the guest, as far as any that ends the run.
    pub(in crate::cli) fn keys(&mut self, typed: &[u8]) -> (Vec<u8>, Option<HostStop>) {
        let mut keys = Vec::new();
        for key in String::from_utf8_lossy(typed).chars().map(emu_engine::text::keys::key) {
            match (std::mem::take(&mut self.quoted), key) {
                (false, QUOTE) => self.quoted = true,
                (false, DEBUG) => return (keys, Some(HostStop::Debug)),
                (false, _) if LEAVE.contains(&key) => return (keys, Some(HostStop::Key)),
                _ => keys.push(key),
            }
        }
        (keys, None)
    }
}
