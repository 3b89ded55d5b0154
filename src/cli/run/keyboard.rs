//! Where keys come from during a run, and what else can end it from outside.
//!
//! Threads wait for input and for signals, so that a guest with nothing to do costs nothing.

use super::filter::KeyFilter;
use crate::cli::signals;
use crate::keys::Typist;
use emu_machine::Teletype;
use std::io::{self, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// A pipe is not read further ahead of the guest than this.
const MOST_QUEUED: usize = 1 << 16;

/// Why the host ends a run.
#[derive(Clone, Copy)]
pub(in crate::cli) enum Farewell {
    Key,
    /// Not for good, but to go on in the debugger.
    Debug,
    Signal(u8),
}

enum Message {
    Keys(Vec<u8>),
    EndOfInput,
    /// Only ends a wait. A farewell is kept apart, so that it cannot queue behind keys.
    Wake,
}

#[derive(Clone)]
struct Sender {
    messages: SyncSender<Message>,
    farewell: Arc<OnceLock<Farewell>>,
}

impl Sender {
    fn end_run(&self, farewell: Farewell) {
        let _ = self.farewell.set(farewell);
        let _ = self.messages.try_send(Message::Wake);
    }

    fn read_stdin(&self, is_terminal: bool) {
        let (mut typist, mut filter, mut chunk) = (Typist::new(), KeyFilter::default(), [0; 8192]);
        loop {
            let length = match io::stdin().read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => read.unwrap_or(0),
            };
            let (keys, farewell) = if is_terminal {
                filter.keys(&chunk[..length])
            } else {
                (typist.keys(&chunk[..length], length == 0), None)
            };
            let is_heard = (keys.is_empty() && farewell.is_some()) || self.messages.send(Message::Keys(keys)).is_ok();
            if let Some(farewell) = farewell {
                return self.end_run(farewell);
            } else if !is_heard || length == 0 {
                return drop(self.messages.send(Message::EndOfInput));
            }
        }
    }
}

pub(super) struct Keyboard {
    messages: Receiver<Message>,
    farewell: Arc<OnceLock<Farewell>>,
    pub(super) is_terminal: bool,
    ended: bool,
}

impl Keyboard {
    /// Types `script` if there is one, and otherwise standard input.
    pub(super) fn new(script: Option<Vec<u8>>, is_terminal: bool) -> io::Result<Keyboard> {
        let (messages, receiver) = sync_channel(4);
        let sender = Sender { messages, farewell: Arc::default() };
        let keyboard = Keyboard { messages: receiver, farewell: sender.farewell.clone(), is_terminal, ended: false };
        let watcher = sender.clone();
        signals::watch(move |signal| watcher.end_run(Farewell::Signal(signal)))?;
        match script {
            Some(bytes) => {
                let _ = sender.messages.send(Message::Keys(Typist::new().keys(&bytes, true)));
                let _ = sender.messages.send(Message::EndOfInput);
            }
            None => drop(std::thread::spawn(move || sender.read_stdin(is_terminal))),
        }
        Ok(keyboard)
    }

    /// Whether it is worth waiting for more keys. It is not if the guest is ignoring a full queue.
    pub(super) fn may_bring_more(&self, teletype: &Teletype) -> bool {
        !self.ended && self.has_room(teletype)
    }

    fn has_room(&self, teletype: &Teletype) -> bool {
        self.is_terminal || teletype.queued() < MOST_QUEUED
    }

    /// Queues whatever keys have come, first waiting up to `wait` for one.
    pub(super) fn feed(&mut self, teletype: &mut Teletype, mut wait: Duration) -> Option<Farewell> {
        // Keys that came before Ctrl-E are still wanted.
        let farewell = self.farewell.get().copied();
        while (farewell.is_none() || self.is_terminal) && self.has_room(teletype) {
            wait = if farewell.is_some() { Duration::ZERO } else { wait };
            match self.messages.recv_timeout(std::mem::take(&mut wait)) {
                Ok(Message::Keys(keys)) => teletype.type_keys(&keys),
                Ok(Message::EndOfInput) => self.ended = true,
                Ok(Message::Wake) | Err(_) => break,
            }
        }
        self.farewell.get().copied()
    }
}
