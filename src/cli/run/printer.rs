//! Where print goes during a run.

use crate::paper::Paper;
use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};

/// Finds some text in a stream.
struct Lookout {
    wanted: Vec<u8>,
    latest: VecDeque<u8>,
}

impl Lookout {
    fn sees(&mut self, bytes: &[u8]) -> bool {
        bytes.iter().any(|&byte| {
            if self.latest.len() == self.wanted.len() {
                self.latest.pop_front();
            }
            self.latest.push_back(byte);
            self.latest == self.wanted
        })
    }
}

pub(super) struct Printer {
    /// Standard output is a terminal in raw mode, which wants returns as the guest sends them.
    is_raw: bool,
    paper: Paper,
    /// For `--until`: one on the print as sent and one on it as text, so that `\r\n` and `\n` both match.
    lookouts: Option<[Lookout; 2]>,
    is_mid_line: bool,
}

impl Printer {
    pub(super) fn new(is_raw: bool, until: Option<Vec<u8>>) -> Printer {
        let lookouts =
            until.map(|wanted| [wanted.clone(), wanted].map(|wanted| Lookout { wanted, latest: VecDeque::new() }));
        Printer { is_raw, paper: Paper::default(), lookouts, is_mid_line: false }
    }

    /// Prints, and says whether the text of `--until` has now appeared.
    pub(super) fn print(&mut self, printed: &[u8]) -> io::Result<bool> {
        let sent: Vec<u8> = printed.iter().map(|byte| byte & 0o177).filter(|byte| !matches!(byte, 0 | 0o177)).collect();
        let text = self.paper.print(&sent);
        self.is_mid_line = text.chars().last().map_or(self.is_mid_line, |last| last != '\n');
        if !sent.is_empty() {
            let mut out = io::stdout().lock();
            out.write_all(if self.is_raw { &sent } else { text.as_bytes() })?;
            out.flush()?;
        }
        Ok(self.lookouts.as_mut().is_some_and(|[as_sent, as_text]| as_sent.sees(&sent) | as_text.sees(text.as_bytes())))
    }

    /// Leaves a terminal's cursor at the start of a line.
    pub(super) fn finish(&mut self) {
        let mut out = io::stdout();
        let last =
            if out.is_terminal() && std::mem::take(&mut self.is_mid_line) { "\r\n" } else { self.paper.finish() };
        let _ = out.write_all(last.as_bytes()).and_then(|()| out.flush());
    }
}
