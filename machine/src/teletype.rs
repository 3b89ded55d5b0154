//! The teletype at the far end of the console line.
//!
//! The host queues keys with [`Teletype::type_keys`] and collects print with [`Teletype::take_output`]. A key is
//! put on the line only after the guest has taken the one before, so none is ever overrun. In both directions, a
//! character spends one character time on the line.

use crate::Nanos;
use std::collections::VecDeque;

const USUAL_BAUD: u32 = 9600;

/// When queued keys are sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Typing {
    /// When the guest is waiting for them, since period software often discards type-ahead.
    #[default]
    Scripted,
    /// At once, as a person must be able to interrupt a busy guest.
    Live,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Key {
    #[default]
    None,
    Arriving(Nanos, u8),
    Unread(u8),
}

/// A keyboard and a printer.
#[derive(Clone, Debug, Default)]
pub struct Teletype {
    typing: Typing,
    character_bits: u32,
    character_time: Nanos,
    queue: VecDeque<u8>,
    key: Key,
    /// The first key of the present line has gone, so the rest need not wait so long.
    mid_line: bool,
    printing_until: Option<Nanos>,
    output: Vec<u8>,
    last_used: Nanos,
}

impl Teletype {
    pub(crate) fn new(character_bits: u32) -> Teletype {
        let mut teletype = Teletype { character_bits, ..Teletype::default() };
        teletype.set_baud(USUAL_BAUD);
        teletype
    }

    /// Sets the speed of the line. At 110 baud and below a character has two stop bits on any machine.
    pub fn set_baud(&mut self, baud: u32) {
        let bits = if baud <= 110 { 11 } else { self.character_bits };
        self.character_time = Nanos((u64::from(bits) * 1_000_000_000).div_ceil(baud.max(1).into()));
    }

    /// How long a character spends on the line.
    pub fn character_time(&self) -> Nanos {
        self.character_time
    }

    /// Chooses when queued keys are sent.
    pub fn set_typing(&mut self, typing: Typing) {
        self.typing = typing;
    }

    /// Queues keys.
    pub fn type_keys(&mut self, keys: &[u8]) {
        self.queue.extend(keys);
    }

    /// How many keys have not yet been sent.
    pub fn queued(&self) -> usize {
        self.queue.len()
    }

    /// Takes what has been printed since the last call, all eight bits of it.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    #[inline]
    pub(crate) fn has_output(&self) -> bool {
        !self.output.is_empty()
    }

    pub(crate) fn print(&mut self, character: u8, now: Nanos) {
        self.output.push(character);
        self.printing_until = Some(now + self.character_time);
        self.last_used = now;
    }

    pub(crate) fn acknowledge_key(&mut self, now: Nanos) -> bool {
        let unread = matches!(self.key, Key::Unread(_));
        if unread {
            self.key = Key::None;
            self.last_used = now;
        }
        unread
    }

    /// A reset would lose an unread key, so it goes back to be typed again.
    pub(crate) fn reset(&mut self) -> bool {
        self.printing_until.take().is_some() | self.take_back_key()
    }

    pub(crate) fn take_back_key(&mut self) -> bool {
        let Key::Unread(key) = self.key else { return false };
        self.queue.push_front(key);
        self.key = Key::None;
        true
    }

    pub(crate) fn is_mid_line(&self) -> bool {
        self.mid_line
    }

    #[inline]
    pub(crate) fn is_live(&self) -> bool {
        self.typing == Typing::Live
    }

    pub(crate) fn is_key_overdue(&self, now: Nanos, longest_hold: Nanos) -> bool {
        now - self.last_used >= if self.mid_line { self.character_time } else { longest_hold }
    }

    /// Puts the next key on the line, if there is one and the line is free.
    #[inline]
    pub(crate) fn send_key(&mut self, now: Nanos) {
        if self.key == Key::None
            && let Some(key) = self.queue.pop_front()
        {
            self.key = Key::Arriving(now + self.character_time, key);
            self.mid_line = key != b'\r';
        }
    }

    #[inline]
    pub(crate) fn next_completion(&self) -> Option<Nanos> {
        match self.key {
            Key::Arriving(at, _) => Some(self.printing_until.map_or(at, |until| until.min(at))),
            _ => self.printing_until,
        }
    }

    /// Gives the key that has arrived, if one has, and whether the printer has finished.
    #[inline]
    pub(crate) fn advance(&mut self, now: Nanos) -> (Option<u8>, bool) {
        let key = match self.key {
            Key::Arriving(at, key) if at <= now => Some(key),
            _ => None,
        };
        self.key = key.map_or(self.key, Key::Unread);
        (key, self.printing_until.take_if(|until| *until <= now).is_some())
    }
}
