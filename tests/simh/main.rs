//! Comparisons with SIMH, as Debian's `simh` package installs it.

#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
mod instructions;
mod streams;

use common::{BOTH, Folder, Target};
use proptest::prelude::*;
use std::process::{Command, Stdio};

fn edgy_word() -> impl Strategy<Value = u16> + Clone {
    prop_oneof![any::<u16>(), proptest::sample::select(vec![0, 1, 0o177, 0o200, 0o377, 0o77777, 0o100000, 0o177777])]
}

/// Runs a script, and gives each value that it examines.
fn examine(simulator: &str, script: &str) -> Vec<u16> {
    let folder = Folder::with("script.ini", format!("{script}quit\n"));
    let output = Command::new(simulator).arg(folder.path("script.ini")).stdin(Stdio::null()).output().unwrap();
    let value = |line: &str| u16::from_str_radix(line.split_once(":\t")?.1.split_whitespace().next()?, 8).ok();
    String::from_utf8_lossy(&output.stdout).lines().filter_map(value).collect()
}

#[test]
#[ignore = "needs SIMH's pdp11 and dgnova"]
fn our_tapes_give_the_same_dialogue_on_simh() {
    let lines = [
        "UFD DK1:[200,200]",
        "UFD DK1:SCRATCH [200,200] /PRO = [RWED, RW,,R] /ALLOC = 300",
        "UFD DK1:[1,2]/ALLOX=5",
        "HELLO",
    ];
    for (target, program) in BOTH.into_iter().flat_map(|target| [(target, "testp"), (target, "decode")]) {
        same_dialogue(target, &Folder::new(), &target.file(program), &lines);
    }
}

#[test]
#[ignore = "needs SIMH's pdp11 and dgnova"]
fn generated_tables_and_their_drivers_give_the_same_dialogue_on_simh() {
    for (target, method) in
        BOTH.into_iter().flat_map(|target| ["fsm", "slr", "precedence", "graph", "ll1"].map(|method| (target, method)))
    {
        let (folder, table) = (Folder::new(), target.file("table"));
        let (grammar, files, lines) = match method {
            "fsm" => ("ufd.bnf --main", table.clone(), ["UFD DK1:[1,2]/ALLOC=5", "UFD DK:[1;2]"]),
            "ll1" => ("calc-ll1.bnf", format!("{} {table}", target.file("calc")), ["2*(30-9)", "2*+1"]),
            _ => ("calc.bnf", format!("{} {table}", target.file("calc")), ["2*(30-9)", "2*+1"]),
        };
        folder.emu(&format!("grammar tables {grammar} --method {method} -o {table}"), "").expect(0);
        let dialogue = same_dialogue(target, &folder, &files, &lines);
        assert!(dialogue.contains("SUCCESS!") && dialogue.contains("SYNTAX ERROR"), "{dialogue}");
    }
}

/// Punches a tape, and types these lines at it both here and on SIMH.
fn same_dialogue(target: Target, folder: &Folder, files: &str, lines: &[&str]) -> String {
    let (simulator, setup) = if target.name == "pdp11" { ("pdp11", "set cpu 11/05\n") } else { ("dgnova", "") };
    let tape = format!("tape.{}", target.tape);
    folder.emu(&format!("{} asm {files} -o {tape}", target.name), "").expect(0);
    let ours = folder.emu(&format!("{} run {tape}", target.name), lines.join("\n") + "\n").expect(0).out;

    let mut command = Command::new(simulator);
    command.arg(folder.write("run.ini", format!("{setup}load {tape}\ngo\nquit\n"))).current_dir(folder.root());
    let mut simh = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    simh.exp_string("TST>").unwrap();
    let mut theirs = String::from("TST>");
    for line in lines {
        // Each key waits for the echo of the last, so that none can be overrun.
        for (key, answer) in
            line.chars().map(|key| (key.to_string(), key.to_string())).chain([("\r".into(), "TST>".into())])
        {
            simh.send(&key).unwrap();
            simh.flush().unwrap();
            theirs += &(simh.exp_string(&answer).unwrap() + &answer);
        }
    }
    assert_eq!(theirs.replace('\r', ""), ours.trim_start(), "{} {files}", target.name);
    simh.send_control('z').unwrap();
    simh.exp_string("HALT instruction").unwrap();
    ours
}
