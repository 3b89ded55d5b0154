//! Standard output and standard error. A write that fails is an error, and one that blocks gives way to a signal.

use super::signals;
use emu_engine::text::printable_lines;
use std::io::{self, ErrorKind, Write};

/// Standard output, with no buffer.
pub(super) struct Stdout;
/// Standard error, with no buffer.
pub(super) struct Stderr;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(io::stdout(), bytes)
            .map_err(|error| io::Error::new(error.kind(), crate::Error::file("standard output", &error).to_string()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for Stderr {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(io::stderr(), bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// While signals are being watched, this waits for room in a way that one can end. The bytes are then dropped.
#[cfg(unix)]
fn write(stream: impl std::os::fd::AsFd, bytes: &[u8]) -> io::Result<usize> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    /// A pipe that has any room takes this much without blocking.
    const PIPE_BUF: usize = 512;
    if !signals::are_watched() {
        return Ok(rustix::io::write(stream, bytes)?);
    }
    loop {
        let is_ending = signals::ending().is_some();
        let wait = Timespec::try_from(signals::POLL).ok().filter(|_| !is_ending).unwrap_or_default();
        match poll(&mut [PollFd::new(&stream, PollFlags::OUT)], Some(&wait))? {
            0 if is_ending => return Ok(bytes.len()),
            0 => {}
            _ => break,
        }
    }
    Ok(rustix::io::write(stream, &bytes[..bytes.len().min(PIPE_BUF)])?)
}

#[cfg(not(unix))]
fn write(mut stream: impl Write, bytes: &[u8]) -> io::Result<usize> {
    stream.write_all(bytes).and_then(|()| stream.flush()).map(|()| bytes.len())
}

/// A reader that has gone away has seen enough. That is no failure, and the command's verdict stands.
pub(super) fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// Writes a command's whole result.
pub(super) fn print(text: &str) -> io::Result<()> {
    unless_closed(Stdout.write_all(text.as_bytes()))
}

/// Writes lines of `emu`'s own, which may quote anything that a user wrote.
pub(super) fn print_lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
    print(&lines.into_iter().map(|line| printable_lines(line.as_ref()) + "\n").collect::<String>())
}
