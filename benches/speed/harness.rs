//! What a user of TESTP waits for.

use crate::common::{EMU, Folder, Target};
use crate::is_wanted;
use crate::session::Session;
use std::process::{Command, Stdio};
use std::time::Instant;

const COMMAND: &str = "UFD DK1:SCRATCH [200,200] /PRO = [RWED, RW,,R] /ALLOC = 3000\n";
const STARTS: usize = 101;
const BATCH: usize = 10_000;
const BATCHES: usize = 100;

fn testp(target: Target, verb: &str) -> Command {
    let mut command = Command::new(EMU);
    command.args([target.name, verb, &target.file("testp")]);
    command
}

/// Start, assemble, link, one command and exit.
pub(crate) fn time_start(target: Target) {
    let row = format!("{} start", target.name);
    if !is_wanted(&row) {
        return;
    }
    let folder = Folder::with("line", COMMAND);
    let mut times = [(); STARTS].map(|()| {
        let (line, started) = (std::fs::File::open(folder.path("line")).unwrap(), Instant::now());
        let ran = testp(target, "run").stdin(line).stderr(Stdio::null()).output().unwrap();
        assert!(ran.status.success() && String::from_utf8_lossy(&ran.stdout).contains("SUCCESS!"));
        started.elapsed()
    });
    times.sort();
    let mut session = Session::start(&mut testp(target, "run"), None);
    session.ask(COMMAND, "SUCCESS!");
    println!("{row:<14} {:.1} ms, {}", times[STARTS / 2].as_secs_f64() * 1e3, session.peak_memory());
    session.end();
}

/// A million commands through the teletype, and a line of JSON for each.
pub(crate) fn time_commands(target: Target) {
    let row = format!("{} harness", target.name);
    if !is_wanted(&row) {
        return;
    }
    let mut session = Session::start(testp(target, "parse").arg("--json"), None);
    let (started, mut memory) = (Instant::now(), Vec::new());
    for _ in 0..BATCHES {
        session.repeat(COMMAND, BATCH, |answer| assert!(answer.contains(r#""accepted":true"#), "{answer}"));
        memory.push(session.peak_memory());
    }
    let (commands, first, last) = (BATCH * BATCHES, &memory[0], &memory[BATCHES - 1]);
    let rate = commands as f64 / started.elapsed().as_secs_f64();
    println!("{row:<14} {rate:.0} commands a second; {first} after {BATCH}, {last} after {commands}");
    session.end();
}
