//! Where keys come from during a run, and what else can end it from outside.
//!
//! Threads wait for input and for signals, so that a guest with nothing to do costs nothing.

use super::filter::KeyFilter;
use crate::cli::signals;
use emu_engine::text::keys::KeyDecoder;
use emu_machine::Teletype;
use std::io::{self, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// A pipe is not read further ahead of the guest than this.
const MOST_QUEUED: usize = 1 << 16;

/// Why the host ends a run.
#[derive(Clone, Copy)]
pub(in crate::cli) enum HostStop {
    Key,
    /// Not for good, but to go on in the debugger.
    Debug,
    Signal,
}

enum Message {
    Keys(Vec<u8>),
    EndOfInput,
    /// Only ends a wait. A host_stop is kept apart, so that it cannot queue behind keys.
    Wake,
}

#[derive(Clone)]
struct Sender {
    messages: SyncSender<Message>,
    host_stop: Arc<OnceLock<HostStop>>,
}

impl Sender {
    fn end_run(&self, host_stop: HostStop) {
        let _ = self.host_stop.set(host_stop);
        let _ = self.messages.try_send(Message::Wake);
    }

    fn read_stdin(&self, is_terminal: bool) {
        let (mut decoder, mut filter, mut chunk) = (KeyDecoder::default(), KeyFilter::default(), [0; 8192]);
        loop {
            let length = match io::stdin().read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => read.unwrap_or(0),
            };
            let (keys, host_stop) = if is_terminal {
                filter.keys(&chunk[..length])
            } else {
                (decoder.keys(&chunk[..length], length == 0), None)
            };
            let is_heard = (keys.is_empty() && host_stop.is_some()) || self.messages.send(Message::Keys(keys)).is_ok();
            if let Some(host_stop) = host_stop {
                return self.end_run(host_stop);
            } else if !is_heard || length == 0 {
                return drop(self.messages.send(Message::EndOfInput));
            }
        }
    }
}

pub(super) struct Keyboard {
    messages: Receiver<Message>,
    host_stop: Arc<OnceLock<HostStop>>,
    pub(super) is_terminal: bool,
    ended: bool,
    /// The last key was an ordinary character, which ends no line.
    pub(super) is_mid_line: bool,
}

impl Keyboard {
    /// Types `script` if there is one, and otherwise standard input.
    pub(super) fn new(script: Option<Vec<u8>>, is_terminal: bool) -> io::Result<Keyboard> {
        let (messages, receiver) = sync_channel(4);
        let sender = Sender { messages, host_stop: Arc::default() };
        let keyboard = Keyboard {
            messages: receiver,
            host_stop: sender.host_stop.clone(),
            is_terminal,
            ended: false,
            is_mid_line: false,
        };
        let watcher = sender.clone();
        signals::watch(move |_| watcher.end_run(HostStop::Signal))?;
        match script {
            Some(keys) => {
                let _ = sender.messages.send(Message::Keys(keys));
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
    pub(super) fn feed(&mut self, teletype: &mut Teletype, mut wait: Duration) -> Option<HostStop> {
        // Keys that came before Ctrl-E are still wanted.
        let host_stop = self.host_stop.get().copied();
        while (host_stop.is_none() || self.is_terminal) && self.has_room(teletype) {
            wait = if host_stop.is_some() { Duration::ZERO } else { wait };
            match self.messages.recv_timeout(std::mem::take(&mut wait)) {
                Ok(Message::Keys(keys)) => {
                    self.is_mid_line = keys.last().map_or(self.is_mid_line, |key| !key.is_ascii_control());
                    teletype.type_keys(&keys);
                }
                Ok(Message::EndOfInput) => self.ended = true,
                Ok(Message::Wake) | Err(_) => break,
            }
        }
        self.host_stop.get().copied()
    }
}
