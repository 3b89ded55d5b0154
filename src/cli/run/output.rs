//! Where the guest's output goes during a run.

use crate::cli::streams::{Stderr, Stdout};
use emu_engine::text::{TeletypeOutput, TextFinder};
use std::io::{self, IsTerminal, Write};

pub(in crate::cli) struct GuestOutput {
    /// Standard output is a terminal in raw mode, which wants returns as the guest sends them.
    is_raw: bool,
    teletype: TeletypeOutput,
    /// For `--until`: one on the output as sent and one on it as text, so that `\r\n` and `\n` both match.
    finders: Option<[TextFinder; 2]>,
    is_mid_line: bool,
}

impl GuestOutput {
    pub(in crate::cli) fn new(is_raw: bool, until: Option<Vec<u8>>) -> GuestOutput {
        let finders = until.map(|wanted| [wanted.clone(), wanted].map(TextFinder::new));
        GuestOutput { is_raw, teletype: TeletypeOutput::default(), finders, is_mid_line: false }
    }

    /// Prints, and says whether the text of `--until` has now appeared.
    pub(in crate::cli) fn print(&mut self, printed: &[u8]) -> io::Result<bool> {
        let sent: Vec<u8> = printed.iter().map(|byte| byte & 0o177).filter(|byte| !matches!(byte, 0 | 0o177)).collect();
        let text = self.teletype.print(&sent);
        self.is_mid_line = text.chars().last().map_or(self.is_mid_line, |last| last != '\n');
        Stdout.write_all(if self.is_raw { &sent } else { text.as_bytes() })?;
        Ok(self.finders.as_mut().is_some_and(|[as_sent, as_text]| as_sent.sees(&sent) | as_text.sees(text.as_bytes())))
    }

    /// Says something of `emu`'s own in the middle of a run.
    pub(in crate::cli) fn tell(&mut self, news: &str) {
        if self.is_raw {
            self.finish();
        }
        crate::cli::say(news);
        if self.is_raw {
            let _ = Stderr.write_all(b"\r");
        }
    }

    /// Ends a line that the guest has begun, even in a pipe, so that what comes next is not taken for part of it.
    pub(in crate::cli) fn end_line(&mut self) {
        self.finish();
        if std::mem::take(&mut self.is_mid_line) {
            let _ = Stdout.write_all(b"\n");
        }
    }

    /// Leaves a terminal's cursor at the start of a line.
    pub(in crate::cli) fn finish(&mut self) {
        let last = if io::stdout().is_terminal() && std::mem::take(&mut self.is_mid_line) {
            "\r\n"
        } else {
            self.teletype.finish()
        };
        let _ = Stdout.write_all(last.as_bytes());
    }
}
