//! Every command and flag, and every field of JSON.
//!
//! `released/flags.txt` is what the release's `--help` listed. `released/commands.txt` has commands
//! that use them all, each with the status that the release gave and part of what it printed.

use crate::common::{BOTH, Folder, Ran};
use crate::released;
use serde_json::Value;

struct Case {
    command: String,
    status: i32,
    /// Some of the output; or, if it is JSON, the first line.
    printed: String,
}

/// A command with `@M` in it stands for one on each machine, in which `@S` ends a source and `@T` a tape.
fn cases() -> Vec<Case> {
    let text = std::fs::read_to_string(released("commands.txt")).unwrap();
    let lines: Vec<&str> = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let mut cases = Vec::new();
    for pair in lines.chunks(2) {
        let (status, printed) = pair[1].split_once(' ').unwrap();
        for target in BOTH.iter().take(if pair[0].contains("@M") { 2 } else { 1 }) {
            let command = pair[0].replace("@M", target.name).replace("@S", target.source).replace("@T", target.tape);
            cases.push(Case { command, status: status.parse().unwrap(), printed: printed.into() });
        }
    }
    cases
}

/// Whether every field that was there is still there, and holds the same kind of value.
fn has_shape_of(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(name, then)| now.get(name).is_some_and(|now| has_shape_of(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            then.iter().all(|then| now.iter().any(|now| has_shape_of(now, then)))
        }
        (Value::Number(_), Value::Number(_)) | (Value::String(_), Value::String(_)) => true,
        _ => now == then,
    }
}

fn replay(needs_report: bool) {
    let cases: Vec<Case> = cases().into_iter().filter(|case| case.command.contains("REPORT") == needs_report).collect();
    assert!(!cases.is_empty());
    for Case { command, status, printed } in cases {
        let folder = Folder::with("lines", "UFD DK1:[1,2]\n");
        for name in ["scan.txt", "scan.errata", "every.test", "nest.bnf"] {
            folder.write(name, std::fs::read(released(name)).unwrap());
        }
        // A disk whose bootstrap prints K and halts, and a Nova tape that does the same.
        let words = [0o240_u16, 0o112737, b'K'.into(), 0o177566, 0].map(u16::to_le_bytes);
        folder.write("pdp11.boot", [words.as_flattened(), &[0; 502]].concat());
        let words = [-6_i16 as u16, b'K'.into(), 0o020101, 0o061111, 0o063077, 0o000102].map(u16::to_be_bytes);
        folder.write("nova.boot", [&[0o377], words.as_flattened()].concat());
        folder.write("macros", "\t.MACRO\tMINE\n\t.ENDM\n");
        if needs_report {
            folder.write("REPORT", crate::common::report());
        }
        let Ran { status: now, out, err } = folder.shell(&command);
        let is_alike = match serde_json::from_str::<Value>(&printed) {
            Ok(then @ Value::Object(_)) => {
                serde_json::from_str(out.lines().next().unwrap_or_default()).is_ok_and(|now| has_shape_of(&now, &then))
            }
            _ => out.contains(&printed) || err.contains(&printed),
        };
        assert!(is_alike && now == status, "{command}: {now}\n{out}\n{err}");
    }
}

#[test]
fn every_command_still_gives_what_it_gave() {
    replay(false);
}

#[test]
#[ignore = "needs ../shared"]
fn so_do_those_that_need_the_report() {
    replay(true);
}

#[test]
fn those_commands_use_every_flag() {
    let cases = cases();
    let calls: Vec<&str> = cases.iter().flat_map(|case| case.command.split("emu ")).collect();
    for line in std::fs::read_to_string(released("flags.txt")).unwrap().lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let uses: Vec<&str> = calls.iter().filter_map(|call| call.strip_prefix(command)).collect();
        assert!(!uses.is_empty(), "nothing runs `emu {command}`");
        for flag in flags.split_whitespace() {
            assert!(uses.iter().any(|call| call.split(' ').any(|word| word == flag)), "nothing gives {command} {flag}");
        }
    }
}
