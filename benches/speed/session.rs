//! A running program that is typed at.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub(crate) struct Session {
    child: Child,
    keys: Box<dyn Write + Send>,
    print: BufReader<ChildStdout>,
}

pub(crate) fn end(mut child: Child) {
    let _ = child.kill().and_then(|()| child.wait());
}

impl Session {
    /// `keys` is the other end of the command's standard input, if it has been given one.
    pub(crate) fn start(command: &mut Command, keys: Option<Box<dyn Write + Send>>) -> Session {
        if keys.is_none() {
            command.stdin(Stdio::piped());
        }
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let keys = keys.unwrap_or_else(|| Box::new(child.stdin.take().unwrap()));
        Session { print: BufReader::new(child.stdout.take().unwrap()), child, keys }
    }

    /// Types, and gives what is printed up to the end of `prompt`.
    pub(crate) fn ask(&mut self, keys: &str, prompt: &str) -> String {
        self.keys.write_all(keys.as_bytes()).unwrap();
        let mut printed = String::new();
        while !printed.ends_with(prompt) {
            let byte =
                *self.print.fill_buf().unwrap().first().unwrap_or_else(|| panic!("no {prompt:?} in {printed:?}"));
            self.print.consume(1);
            printed.extend(Some(char::from(byte & 0o177)).filter(|&key| key == '\n' || !key.is_control()));
        }
        printed
    }

    /// Types a line many times, and has `check` look at the line that answers each.
    pub(crate) fn repeat(&mut self, line: &str, times: usize, check: impl Fn(&str)) {
        std::thread::scope(|scope| {
            scope.spawn(|| self.keys.write_all(line.repeat(times).as_bytes()).unwrap());
            assert_eq!((&mut self.print).lines().take(times).map(|answer| check(&answer.unwrap())).count(), times);
        });
    }

    /// The most memory that it has held, where the host tells.
    pub(crate) fn peak_memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
        peak.map_or("unknown".into(), |kilobytes: f64| format!("{:.1} MB", kilobytes / 1024.0))
    }

    pub(crate) fn end(self) {
        end(self.child);
    }
}
