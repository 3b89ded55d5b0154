//! What can go wrong.

use emu_assembler::Diagnostics;
use std::path::PathBuf;

/// Why a program could not be built, loaded or run. Each displays as a complete message.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read or written, or does not hold what it should.
    #[error("{}: {problem}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },
    /// The source has errors.
    #[error(transparent)]
    Assembly(#[from] Diagnostics),
    /// No such model, or no such size of memory.
    #[error("{0}")]
    Setup(String),
    /// The program cannot do what was asked: it lacks a symbol, a start address or room.
    #[error("{0}")]
    Unsuitable(String),
    /// The guest went wrong. The message has the cause, the nearest label and the source line.
    #[error("{0}")]
    Guest(String),
}

impl Error {
    /// An [`Error::File`].
    #[doc(hidden)]
    pub fn file(path: impl Into<PathBuf>, problem: impl ToString) -> Error {
        let problem = problem.to_string();
        // The number that the operating system appends tells a reader nothing.
        let problem = problem.split(" (os error").next().unwrap_or_default().into();
        Error::File { path: path.into(), problem }
    }
}
