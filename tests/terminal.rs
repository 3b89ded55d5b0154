//! `emu` in a real pseudo-terminal.

#![cfg(unix)]

mod common;

use common::{BOTH, EMU, Folder, kill};
use rexpect::session::{PtySession, spawn_command};
use std::process::Command;

/// Runs a shell command, and then has the shell say whether the terminal's modes came back.
fn in_terminal(folder: &Folder, command: &str) -> PtySession {
    let script = format!(
        "before=$(stty -g); {command}; status=$?; [ \"$before\" = \"$(stty -g)\" ] && echo \"restored $status.\""
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).env("EMU", EMU).env("TERM", "xterm").current_dir(folder.root());
    spawn_command(shell, Some(30_000)).unwrap()
}

fn press(session: &mut PtySession, keys: &str, expected: &str) {
    session.send(keys).unwrap();
    session.flush().unwrap();
    session.exp_string(expected).unwrap();
}

#[test]
fn testp_echoes_each_key_and_can_be_left_in_two_ways() {
    let folder = Folder::new();
    for (target, leave) in BOTH.into_iter().flat_map(|target| ["\x03", "\x1a"].map(|key| (target, key))) {
        let mut session = in_terminal(&folder, &format!("$EMU {} run {}", target.name, target.file("testp")));
        session.exp_string("Ctrl-C to leave").unwrap();
        session.exp_string("TST>").unwrap();
        press(&mut session, "ufx", "UFX");
        press(&mut session, "\x7f", "\x08 \x08");
        press(&mut session, "\x1b[Ad dk1:[200,200]\r", "D DK1:[200,200]\r\nSUCCESS!\r\nTST>");
        press(&mut session, leave, "restored 0.");
    }
}

#[test]
fn the_terminal_is_restored_after_a_fault_and_after_a_signal() {
    let folder = Folder::with("bad.mac", "GO: TST @#1\n.END GO");
    in_terminal(&folder, "$EMU pdp11 run bad.mac").exp_string("restored 3.").unwrap();

    let mut session = in_terminal(&folder, "sh -c 'echo $$ >pid; exec $EMU nova run testp.sr --state state'");
    session.exp_string("TST>").unwrap();
    kill("TERM", folder.read("pid").trim());
    session.exp_string("restored 143.").unwrap();
    assert_eq!(folder.json("state")["stop"], "interrupted");
}

#[test]
fn the_parse_prompt_has_a_caret_and_history() {
    let folder = Folder::new();
    let mut session = in_terminal(&folder, "$EMU pdp11 parse testp.mac");
    session.exp_string("parse> ").unwrap();
    press(
        &mut session,
        "UFD DK:[1,2\r",
        &format!("{}^\r\nrejected at byte 11", " ".repeat("parse> UFD DK:[1,2".len())),
    );
    session.exp_string("parse> ").unwrap();
    press(&mut session, "\x1b[A]\r", "accepted: R0=000000");
    session.exp_string("parse> ").unwrap();
    press(&mut session, "\x04", "restored 0.");
}

#[test]
fn ctrl_e_breaks_into_a_run_and_the_prompt_completes_and_recalls() {
    let folder = Folder::new();
    let mut session = in_terminal(&folder, "$EMU pdp11 run testp.mac");
    session.exp_string("TST>").unwrap();
    press(&mut session, "UFD DK", "UFD DK");
    press(&mut session, "\x05", "(emu) ");
    press(&mut session, "bre\tPARS\t\r", "breakpoint 1 at");
    session.exp_string("(emu) ").unwrap();
    press(&mut session, "inf\tdev\tTK\tS\r", "keyboard status");
    session.exp_string("(emu) ").unwrap();
    press(&mut session, "x/i PARSE\r", "PARSE::");
    session.exp_string("(emu) ").unwrap();
    press(&mut session, "\r", "PARSE+");
    session.exp_string("(emu) ").unwrap();
    press(&mut session, "type :[1,2]\r", "\n");
    session.exp_string("(emu) ").unwrap();
    press(&mut session, "continue\r", "(PARSE)");
    session.exp_string("(emu) ").unwrap();
    press(&mut session, "\x1b[A\r", "SUCCESS!\r\nTST>");
    press(&mut session, "HELLO\r", "(PARSE)");
    session.exp_string("(emu) ").unwrap();
    press(&mut session, "\x04", "restored 0.");
}

#[test]
fn the_full_screen_view_can_be_driven_and_left() {
    let folder = Folder::new();
    let mut session = in_terminal(&folder, "stty rows 24 cols 80; $EMU nova debug assign.sr --tui --state state");
    session.exp_string("Registers").unwrap();
    // Only the cells that change are sent, so each text that is looked for lands on blanks.
    press(&mut session, "t", "TST>");
    press(&mut session, "iA=B\r", "tries");
    press(&mut session, "\x1b[B\x1b[Ac", "SUCCESS!");
    press(&mut session, ":back 999999\rssS? q", "\x1b[?1049l");
    session.exp_string("restored 0.").unwrap();
    assert_eq!(folder.json("state")["instructions"], 1);
}

#[test]
fn the_debugger_restores_the_terminal_and_writes_its_state_on_a_signal() {
    for (option, ready) in [("", "(emu) "), ("--tui", "Registers")] {
        let folder = Folder::new();
        let command = format!(
            "stty rows 24 cols 80; sh -c 'echo $$ >pid; exec $EMU pdp11 debug testp.mac --state state {option}'"
        );
        let mut session = in_terminal(&folder, &command);
        session.exp_string(ready).unwrap();
        kill("TERM", folder.read("pid").trim());
        session.exp_string("restored 143.").unwrap();
        assert_eq!(folder.json("state")["stop"], "interrupted");
    }
}

#[test]
fn every_prompt_restores_the_terminal_after_every_signal() {
    let prompts = [
        ("pdp11 parse testp.mac", "parse> "),
        ("grammar parse g1.bnf", "parse> "),
        ("commands scan ufd.cmd", "COMMAND?"),
        ("pdp11 debug testp.mac", "(emu) "),
        ("pdp11 run testp.mac", "TST>"),
    ];
    for ((command, ready), (signal, status)) in prompts
        .into_iter()
        .flat_map(|prompt| [("TERM", 143), ("HUP", 129), ("QUIT", 131), ("ALRM", 142)].map(|signal| (prompt, signal)))
    {
        let folder = Folder::new();
        let mut session = in_terminal(&folder, &format!("sh -c 'echo $$ >pid; exec $EMU {command}'"));
        session.exp_string(ready).unwrap();
        kill(signal, folder.read("pid").trim());
        session.exp_string(&format!("restored {status}.")).unwrap();
    }
}

#[test]
fn a_stopped_command_gives_the_terminal_back_and_takes_it_again() {
    for (command, ready, stop, redrawn, keys, answer, leave) in [
        ("debug testp.mac", "(emu) ", "regi\x1a", "(emu) regi", "\t\r", "R0=000000", "\x04"),
        ("parse testp.mac", "parse> ", "UFD \x1a", "parse> UFD ", "DK:[1,2]\r", "accepted", "\x04"),
        ("debug testp.mac --tui", "Registers", "", "Registers", "?", "leaves", " q"),
        ("run testp.mac", "TST>", "", "", "ufd", "UFD", "\x03"),
    ] {
        let folder = Folder::new();
        let job = format!("sh -c 'echo $$ >pid; exec $EMU pdp11 {command}'");
        let mut session = in_terminal(
            &folder,
            &format!(
                "set -m; stty rows 24 cols 80; {job}; [ \"$before\" = \"$(stty -g)\" ] && echo 'given back'; fg >/dev/null"
            ),
        );
        session.exp_string(ready).unwrap();
        // While a guest runs, and on the full screen, Ctrl-Z is an ordinary key.
        if stop.is_empty() {
            kill("TSTP", folder.read("pid").trim());
        }
        press(&mut session, stop, "given back");
        session.exp_string(redrawn).unwrap();
        press(&mut session, keys, answer);
        if !stop.is_empty() {
            session.exp_string(ready).unwrap();
        }
        press(&mut session, leave, "restored 0.");
    }
}

#[test]
fn ctrl_c_stops_a_long_command_and_leaves_the_machine_where_it_was() {
    let folder = Folder::with("count.mac", "GO: MOV #1000,SP\n1$: ADD #1,R1\nADC R2\nBR 1$\nNEVER: 0\n.END GO");
    let debug = "$EMU pdp11 debug count.mac --max-instructions 200000000 --state state";
    for command in ["profile", "reverse-continue"] {
        let mut session = in_terminal(&folder, &format!("trap : INT; {debug}"));
        for (keys, answer) in [("", ""), ("c\r", "limit"), ("watch NEVER\r", "watch 1")] {
            press(&mut session, keys, answer);
            session.exp_string("(emu) ").unwrap();
        }
        press(&mut session, &format!("{command}\r"), "\n");
        std::thread::sleep(std::time::Duration::from_millis(300));
        press(&mut session, "\x03", "stopped");
        session.exp_string("(emu) ").unwrap();
        press(&mut session, "\x04", "restored 3.");
        assert_eq!(folder.json("state")["instructions"], 200_000_000);
    }
    let mut session = in_terminal(&folder, &format!("stty rows 24 cols 80; {debug} --tui"));
    session.exp_string("Registers").unwrap();
    press(&mut session, "c", "limit");
    press(&mut session, " p\x03?", "leaves");
    press(&mut session, " q", "restored 3.");
}
