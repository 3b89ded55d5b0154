//! Lines from the command line, a pipe or a prompt, each answered as soon as it is whole.

use super::prompt::{Prompt, Typed};
use super::streams::{Stdout, unless_closed};
use super::terminal::Guard;
use super::{Status, say, signals};
use anyhow::{Context, Result, bail};
use emu_engine::text::keys::KeyDecoder;
use std::collections::VecDeque;
use std::io::{self, BufWriter, IsTerminal, Read, Write};

const LONGEST_LINE: usize = 1 << 20;

pub(super) struct Lines<R> {
    input: R,
    decoder: KeyDecoder,
    whole: VecDeque<String>,
    partial: String,
    ended: bool,
}

impl<R: Read> Lines<R> {
    pub(super) fn new(input: R) -> Self {
        Lines { input, decoder: KeyDecoder::default(), whole: VecDeque::new(), partial: String::new(), ended: false }
    }

    /// Whether `next` would give a line without waiting.
    pub(super) fn has_more_at_hand(&self) -> bool {
        !self.whole.is_empty()
    }

    pub(super) fn next(&mut self) -> Result<Option<String>> {
        while self.whole.is_empty() && !self.ended {
            let mut chunk = [0; 8192];
            let length = self.input.read(&mut chunk).context("standard input")?;
            self.ended = length == 0;
            for piece in self.decoder.text(&chunk[..length], self.ended).split_inclusive('\r') {
                self.partial += piece.trim_end_matches('\r');
                if self.partial.len() > LONGEST_LINE {
                    bail!("standard input: a line is longer than the limit of 1 MB");
                } else if piece.ends_with('\r') {
                    self.whole.push_back(std::mem::take(&mut self.partial));
                }
            }
        }
        Ok(self.whole.pop_front().or_else(|| Some(std::mem::take(&mut self.partial)).filter(|last| !last.is_empty())))
    }
}

/// Standard output, for the answers.
pub(super) struct Out {
    writer: BufWriter<Stdout>,
    /// The line that is on the screen already, and the width of the prompt before it.
    typed: Option<(String, usize)>,
}

impl Out {
    pub(super) fn new() -> Out {
        Out { writer: BufWriter::with_capacity(1 << 16, Stdout), typed: None }
    }

    pub(super) fn is_terminal(&self) -> bool {
        io::stdout().is_terminal()
    }

    /// Shows a line, unless it was just typed so. Gives the column at which it begins.
    pub(super) fn echo(&mut self, shown: &str) -> io::Result<usize> {
        match self.typed.take() {
            Some((line, indent)) if line == shown => Ok(indent),
            _ => writeln!(self.writer, "{shown}").map(|()| 0),
        }
    }

    /// Writes a line of JSON without first making all of it, since a trace may be very long.
    pub(super) fn write_json(&mut self, value: &impl serde::Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut self.writer, value)?;
        writeln!(self.writer)
    }

    /// Shows something between the line and its answer.
    pub(super) fn interpose(&mut self, text: &str) -> io::Result<()> {
        self.typed = None;
        writeln!(self.writer, "{text}")
    }
}

impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Something that has an answer for each line.
pub(super) trait LineHandler {
    fn answer(&mut self, line: &str, out: &mut Out) -> Result<Status>;
}

/// Answers the lines given; or else those of standard input, with a prompt if that is a terminal.
pub(super) fn answer_lines(given: &[String], prompt: &'static str, handler: &mut dyn LineHandler) -> Result<Status> {
    let (mut out, mut status) = (Out::new(), Status::Done);
    if !given.is_empty() {
        for line in given {
            status = status.max(handler.answer(line, &mut out)?);
        }
    } else if io::stdin().is_terminal() {
        prompt_for_lines(prompt, handler, &mut out)?; // A rejected line is no failure when a person is trying things.
    } else {
        let mut lines = Lines::new(io::stdin());
        while let Some(line) = lines.next()? {
            status = status.max(handler.answer(&line, &mut out)?);
            if !lines.has_more_at_hand() {
                out.flush()?;
            }
        }
    }
    unless_closed(out.flush())?;
    Ok(status)
}

fn prompt_for_lines(prompt: &'static str, handler: &mut dyn LineHandler, out: &mut Out) -> Result<()> {
    let _guard = Guard::new();
    signals::watch(|signal| signals::exit(signal))?;
    let mut editor = Prompt::new(prompt, None)?;
    say("type a line to parse; Ctrl-D leaves");
    while let Typed::Line(line) = editor.read()? {
        out.typed = io::stdout().is_terminal().then(|| (line.clone(), prompt.len()));
        handler.answer(&line, out)?;
        out.flush()?;
    }
    Ok(())
}
