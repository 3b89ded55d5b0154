//! Where the debugger's commands come from. A thread reads them, so that a signal can end the wait for one.

use crate::cli::lines::Lines;
use crate::cli::prompt::{Prompt, Typed};
use crate::cli::signals;
use anyhow::Result;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};

pub(super) struct CommandReader {
    requests: Sender<()>,
    lines: Receiver<Result<Typed>>,
}

impl CommandReader {
    /// With no prompt, it reads standard input as a pipe.
    pub(super) fn start(mut prompt: Option<Prompt>) -> CommandReader {
        let ((requests, requested), (replies, lines)) = (channel(), channel());
        let mut piped = Lines::new(std::io::stdin());
        let mut read = move || match &mut prompt {
            Some(prompt) => prompt.read(),
            None => Ok(piped.next()?.map_or(Typed::End, Typed::Line)),
        };
        std::thread::spawn(move || requested.into_iter().try_for_each(|()| replies.send(read())));
        CommandReader { requests, lines }
    }

    pub(super) fn next(&self) -> Result<Typed> {
        if signals::ending().is_none() {
            self.requests.send(())?;
        }
        while signals::ending().is_none() {
            match self.lines.recv_timeout(signals::POLL) {
                Err(RecvTimeoutError::Timeout) => {}
                typed => return typed?,
            }
        }
        Ok(Typed::End)
    }
}
