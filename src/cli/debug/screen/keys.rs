//! The keys for the full-screen view. Here Ctrl-C is a key and not a signal, so a long command must look for it.

use crate::cli::debug::live::key_within;
use crate::cli::signals;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::io;
use std::rc::Rc;
use std::time::Duration;

/// Holds the keys that were read while looking for Ctrl-C.
#[derive(Default)]
pub(super) struct Keys(Rc<RefCell<VecDeque<KeyEvent>>>);

impl Keys {
    pub(super) fn within(&self, wait: Duration) -> io::Result<Option<KeyEvent>> {
        self.0.borrow_mut().pop_front().map_or_else(|| key_within(wait), |key| Ok(Some(key)))
    }

    /// Says whether to stop a command. Ctrl-C also drops the keys that were typed ahead of it.
    pub(super) fn interrupter(&self) -> impl Fn() -> bool + use<> {
        let waiting = self.0.clone();
        move || {
            while let Ok(Some(key)) = key_within(Duration::ZERO) {
                if key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL) {
                    waiting.borrow_mut().clear();
                    return true;
                }
                waiting.borrow_mut().push_back(key);
            }
            signals::ending().is_some()
        }
    }
}
