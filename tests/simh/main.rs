//! Comparisons with SIMH, as Debian's `simh` package installs it.

#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
mod instructions;

use common::{BOTH, Folder};
use std::process::Command;

#[test]
#[ignore = "needs SIMH's pdp11 and dgnova"]
fn our_tapes_give_the_same_dialogue_on_simh() {
    let lines = [
        "UFD DK1:[200,200]",
        "UFD DK1:SCRATCH [200,200] /PRO = [RWED, RW,,R] /ALLOC = 300",
        "UFD DK1:[1,2]/ALLOX=5",
        "HELLO",
    ];
    let simulators = [("pdp11", "set cpu 11/05\n"), ("dgnova", "")];
    for ((target, (simulator, setup)), program) in
        BOTH.into_iter().zip(simulators).flat_map(|pair| [(pair, "testp"), (pair, "decode")])
    {
        let (folder, tape) = (Folder::new(), format!("tape.{}", target.tape));
        folder.emu(&format!("{} asm {} -o {tape}", target.name, target.file(program)), "").expect(0);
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
        assert_eq!(theirs.replace('\r', ""), ours.trim_start(), "{} {program}", target.name);
        simh.send_control('z').unwrap();
        simh.exp_string("HALT instruction").unwrap();
    }
}
