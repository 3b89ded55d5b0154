//! Lines from a pipe or a file, as soon as each is whole.

use crate::keys::Typist;
use anyhow::{Context, Result, bail};
use std::collections::VecDeque;
use std::io::Read;

const LONGEST_LINE: usize = 1 << 20;

pub(super) struct Lines<R> {
    input: R,
    typist: Typist,
    whole: VecDeque<String>,
    partial: String,
    ended: bool,
}

impl<R: Read> Lines<R> {
    pub(super) fn new(input: R) -> Self {
        Lines { input, typist: Typist::new(), whole: VecDeque::new(), partial: String::new(), ended: false }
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
            for piece in self.typist.text(&chunk[..length], self.ended).split_inclusive('\r') {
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
