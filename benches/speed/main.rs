//! Times `emu` and SIMH in turn on the same loads, and then `emu`'s start and its harness.
//!
//! Arguments pick the rows whose names contain them. docs/performance.md has the method.

#[path = "../../tests/common/mod.rs"]
mod common;
mod harness;
mod session;
mod tapes;
#[cfg(unix)]
mod unix;

use std::process::{Command, Stdio};
use std::time::Duration;

const ROUNDS: usize = 5;

/// How long a run took, and what it had to show for it.
struct Run {
    time: Duration,
    work: String,
}

fn is_wanted(row: &str) -> bool {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    words.is_empty() || words.iter().any(|word| row.contains(word))
}

fn skip(row: &str, missing: &str) {
    println!("{row:<14} not run: it needs {missing}");
}

/// Prints a row from the best time of each. Whatever else the host does can only add to a time.
fn race(row: &str, ours: impl Fn() -> Run, theirs: impl Fn() -> Run) {
    let rounds: Vec<[Run; 2]> = (0..ROUNDS).map(|_| [ours(), theirs()]).collect();
    for [ours, theirs] in &rounds {
        assert_eq!(ours.work, theirs.work, "{row}: emu and SIMH did different work");
    }
    let [ours, theirs] = [0, 1].map(|side| rounds.iter().map(|round| round[side].time).min().unwrap().as_secs_f64());
    println!("{row:<14} {ours:>7.3} {theirs:>7.3} {:>6.1}  {}", theirs / ours, rounds[0][0].work);
}

fn main() {
    let is_installed =
        |name| Command::new(name).stdin(Stdio::null()).stdout(Stdio::null()).spawn().map(session::end).is_ok();
    if is_installed("pdp11") && is_installed("dgnova") {
        println!("{:<14} {:>7} {:>7} {:>6}  both did", "load", "emu, s", "SIMH, s", "ratio");
        tapes::race_all();
        #[cfg(unix)]
        unix::race_compilers();
    } else {
        skip("the races", "SIMH's pdp11 and dgnova");
    }
    for target in common::BOTH {
        harness::time_start(target);
        harness::time_commands(target);
    }
}
