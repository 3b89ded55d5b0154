//! The loads that are tapes. Both emulators must end with the same registers after the same
//! number of instructions.

use crate::common::{BOTH, EMU, Folder, PDP11, Target, outside, repository};
use crate::{Run, is_wanted, race, skip};
use emu::{Architecture, Program};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Just short of ZKAD's first bell, after which the count would depend on the teletype.
const ZKAD_INSTRUCTIONS: u64 = 146_000_000;

pub(crate) fn race_all() {
    for target in BOTH {
        race_source(target, "sieve", "sieve", None);
        race_source(target, "PARSE", "feed", Some("testp"));
    }
    match outside("ZKADA0.BIN") {
        _ if !is_wanted("pdp11 ZKAD") => {}
        None => skip("pdp11 ZKAD", "ZKADA0.BIN under EMU_OUTSIDE"),
        Some(tape) => race_tape(PDP11, "pdp11 ZKAD", &std::fs::read(tape).unwrap(), Some(ZKAD_INSTRUCTIONS)),
    }
}

/// `stem` names a source in this folder, which may be linked after a bundled one.
fn race_source(target: Target, name: &str, stem: &str, bundled: Option<&str>) {
    let row = format!("{} {name}", target.name);
    if !is_wanted(&row) {
        return;
    }
    let own = repository("benches/speed").join(target.file(stem));
    let files: Vec<PathBuf> = bundled.map(|stem| target.file(stem).into()).into_iter().chain([own]).collect();
    race_tape(target, &row, &Program::build(target.architecture, &files).unwrap().tape(), None);
}

/// A diagnostic starts at 200 and is stopped after so many instructions. Any other tape starts and halts by itself.
fn race_tape(target: Target, row: &str, tape: &[u8], diagnostic: Option<u64>) {
    let (simulator, setup, registers) = match target.architecture {
        Architecture::Pdp11 => ("pdp11", "set cpu 11/34\n", &["R0", "R1", "R2", "R3", "R4", "R5", "PC"][..]),
        Architecture::Nova => ("dgnova", "", &["AC0", "AC1", "AC2", "AC3", "PC"][..]),
    };
    let folder = Folder::with("tape", tape);
    let (ours, go) = match diagnostic {
        Some(count) => (format!("--start 200 --max-instructions {count}"), format!("deposit PC 200\nstep {count}")),
        None => (String::new(), "go".into()),
    };
    folder.write("script", format!("{setup}load tape\n{go}\nshow time\nexamine {}\nquit\n", registers.join(",")));

    let emu = || {
        let (time, _) = timed(&folder, EMU, &format!("{} run tape --state state {ours}", target.name));
        let state = folder.json("state");
        let values = registers.iter().map(|name| state["registers"][name].as_u64().unwrap());
        Run { time, work: work(state["instructions"].as_u64().unwrap(), values) }
    };
    let simh = || {
        let (time, printed) = timed(&folder, simulator, "script");
        let value = |name: &str, radix| {
            let digits = printed.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(":\t"));
            u64::from_str_radix(digits.unwrap_or_else(|| panic!("no {name} in {printed}")), radix).unwrap()
        };
        Run { time, work: work(value("Time", 10), registers.iter().map(|name| value(name, 8))) }
    };
    race(row, emu, simh);
}

fn work(instructions: u64, registers: impl Iterator<Item = u64>) -> String {
    registers.fold(format!("{instructions} instructions, ending with"), |text, value| format!("{text} {value:o}"))
}

fn timed(folder: &Folder, program: &str, arguments: &str) -> (Duration, String) {
    let mut command = Command::new(program);
    command.args(arguments.split_whitespace()).current_dir(folder.root()).stdin(Stdio::null());
    let started = Instant::now();
    let output = command.output().unwrap();
    (started.elapsed(), String::from_utf8_lossy(&output.stdout).into_owned())
}
