//! What the end-to-end tests and the benchmark share.

#![allow(dead_code, unreachable_pub)] // Each test binary uses a different part.

use emu::Architecture;
use emu_machine::{Address, Bounds, Clock, Machine, Stop};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::Duration;

/// One machine, as the tests name it.
#[derive(Clone, Copy)]
pub struct Target {
    pub architecture: Architecture,
    pub name: &'static str,
    pub source: &'static str,
    pub tape: &'static str,
    pub failure: u16,
    /// The oldest first.
    pub models: &'static [&'static str],
}

pub const PDP11: Target = Target {
    architecture: Architecture::Pdp11,
    name: "pdp11",
    source: "mac",
    tape: "lda",
    failure: 0o177776,
    models: &["11/10", "11/20", "11/34", "11/40"],
};
pub const NOVA: Target = Target {
    architecture: Architecture::Nova,
    name: "nova",
    source: "sr",
    tape: "ab",
    failure: 0o177777,
    models: &["nova", "800", "1200", "2", "3"],
};
pub const BOTH: [Target; 2] = [PDP11, NOVA];

impl Target {
    pub fn file(self, stem: &str) -> String {
        format!("{stem}.{}", self.source)
    }
}

/// A machine with nothing in it but what is on the tape.
pub fn bare_machine(architecture: Architecture, model: &str, tape: Option<&[u8]>) -> Box<dyn Machine> {
    let (mut machine, image): (Box<dyn Machine>, _) = match architecture {
        Architecture::Pdp11 => {
            (Box::new(emu_pdp11::Pdp11::new(model.parse().unwrap(), None).unwrap()), tape.map(emu_pdp11::tape::read))
        }
        Architecture::Nova => {
            (Box::new(emu_nova::Nova::new(model.parse().unwrap(), None).unwrap()), tape.map(emu_nova::tape::read))
        }
    };
    image.iter().for_each(|image| machine.load(image.as_ref().unwrap()).unwrap());
    machine
}

/// Runs a copy, and gives everything that can be seen at the end. With a stride, the run is cut into
/// pieces of that many instructions; and if that is 1, each is a step and none is on the fast path.
pub fn finish(machine: &dyn Machine, stride: Option<u64>, limit: u64) -> (Stop, Clock, Vec<u16>, Vec<u8>) {
    let mut machine = machine.snapshot();
    machine.board_mut().keep_event_log(stride == Some(1));
    let stop = loop {
        let next = (machine.board().clock.instructions + stride.unwrap_or(limit)).min(limit);
        match machine.run(&Bounds { instructions: Some(next), ..Bounds::default() }) {
            Stop::InstructionLimit if next < limit => drop(machine.board_mut().take_events()),
            stop => break stop,
        }
    };
    let registers = machine.registers().iter().map(|&(_, register)| machine.register(register));
    let state = registers.chain((0..=0xffff).filter_map(|address| machine.peek(Address(address)).ok())).collect();
    (stop, machine.board().clock, state, machine.board_mut().teletype.take_output())
}

pub const EMU: &str = env!("CARGO_BIN_EXE_emu");

/// How a command ended.
#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn expect(self, status: i32) -> Ran {
        assert_eq!(self.status, status, "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Ran {
        assert!(self.err.contains(text), "no {text:?} in:\n{}", self.err);
        self
    }

    pub fn json(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// An empty folder to work in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let folder = Folder::new();
        folder.write(name, contents);
        folder
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Runs `emu` with arguments separated by spaces.
    pub fn emu(&self, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        self.emu_with(&arguments.split(' ').collect::<Vec<_>>(), input)
    }

    pub fn emu_with(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        let mut command = assert_cmd::Command::new(EMU);
        command.args(arguments).current_dir(self.root()).write_stdin(input.as_ref()).timeout(Duration::from_secs(300));
        Ran::from(command.output().unwrap())
    }
}

impl Folder {
    /// A shell command in this folder, with `emu` on the path.
    pub fn shell_command(&self, script: &str) -> Command {
        let path = format!("{}:{}", Path::new(EMU).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).env("PATH", path).current_dir(self.root());
        shell
    }

    pub fn shell(&self, script: &str) -> Ran {
        Ran::from(self.shell_command(script).stdin(Stdio::null()).output().unwrap())
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran { status: output.status.code().unwrap_or(-1), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

/// Sends a signal, which is named without its `SIG`.
pub fn kill(signal: &str, process: impl std::fmt::Display) {
    assert!(Command::new("sh").args(["-c", &format!("kill -s {signal} {process}")]).status().unwrap().success());
}

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A file of the reference material, which must be there.
pub fn shared(path: &str) -> PathBuf {
    let path = repository("../shared").join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

fn walk(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() { walk(&path, found) } else { found.push(path) }
    }
}

/// Every file under the folder that `EMU_OUTSIDE` names, if it names one, in order of name.
pub fn all_outside() -> Vec<PathBuf> {
    let mut found = Vec::new();
    if let Some(folder) = std::env::var_os("EMU_OUTSIDE") {
        walk(&Path::new(&folder).canonicalize().unwrap(), &mut found);
    }
    found.sort();
    found
}

/// The one whose path ends with these parts.
pub fn outside(ending: &str) -> Option<PathBuf> {
    all_outside().into_iter().find(|path| path.ends_with(ending))
}

/// A seeded run of this many cases, which leaves no files behind.
pub fn seeded(cases: u32) -> proptest::test_runner::TestRunner {
    use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
    TestRunner::new_with_rng(
        Config { cases, failure_persistence: None, ..Config::default() },
        TestRng::deterministic_rng(RngAlgorithm::ChaCha),
    )
}

pub fn utf16(text: &str) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

/// The text of Brimble's report.
pub fn report() -> String {
    std::fs::read_to_string(shared("papers/002_4ead11a0a3f3d9e5.txt")).unwrap()
}
