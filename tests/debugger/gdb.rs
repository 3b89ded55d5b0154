//! gdb's commands, the devices, and stepping past a wait.

use super::{debug, on_testp, places};
use crate::common::{BOTH, Folder, NOVA, PDP11, Target};
use emu_engine::debugger::COMMANDS;

/// Adds 3, 2 and 1 by calling a routine, and keeps the sum. The labels are the same on both machines.
const SUMS: [&str; 2] = [
    "GO: MOV #1000,SP\nMOV #3,R1\nLOOP: JSR PC,PLUS\nCOUNT: DEC R1\nAGAIN: BNE LOOP\nKEEP: MOV R0,SUM\nLAST: HALT\n\
     PLUS: ADD R1,R0\nBACK: RTS PC\nSUM: .WORD 0\nTEXT: .ASCIZ /AB/\n.ASCIZ /CDE/\n.EVEN\n.END GO",
    ".TXTM 1\n.LOC 400\nGO: SUB 0,0\nLDA 1,THREE\nLOOP: JSR PLUS\nCOUNT: DSZ THREE\nAGAIN: JMP GO+1\nKEEP: STA 0,SUM\n\
     LAST: HALT\nPLUS: ADD 1,0\nBACK: JMP 0,3\nSUM: 0\nTEXT: .TXT /AB/\n.TXT /CDE/\nTHREE: 3\n.END GO",
];

/// Reads a key into the first register, prints it twice and halts.
const ECHOES: [&str; 2] = [
    "GO: TSTB 177560\nBPL GO\nKEY: MOVB 177562,R0\nPUT: MOVB R0,177566\nBUSY: TSTB 177564\nBPL BUSY\n\
     MORE: MOVB R0,177566\nHALT\n.END GO",
    ".LOC 400\nGO: SKPDN TTI\nJMP GO\nKEY: DIAS 0,TTI\nPUT: DOAS 0,TTO\nBUSY: SKPDN TTO\nJMP BUSY\nMORE: DOAS 0,TTO\n\
     HALT\n.END GO",
];

/// In the commands, `$0` and `$1` stand for the machine's first two registers.
fn on(sources: [&str; 2], arguments: &str, commands: &str) -> impl Iterator<Item = (Target, String)> {
    BOTH.into_iter().zip(sources).zip(["$r", "$ac"]).map(move |((target, source), register)| {
        let commands = commands.replace("$0", &format!("{register}0")).replace("$1", &format!("{register}1"));
        (
            target,
            debug(&Folder::with("p", source), target, format!("p {arguments}").trim_end(), &commands).expect(0).out,
        )
    })
}

/// What each answer that names a place has after the name.
fn values(out: &str) -> Vec<&str> {
    out.lines().filter(|line| !line.contains("  ")).filter_map(|line| Some(line.rsplit_once(": ")?.1)).collect()
}

#[test]
fn every_abbreviation_of_the_first_release_keeps_its_meaning() {
    let first = "step next finish transition continue back reverse-transition reverse-continue break watch delete \
                 registers examine deposit list history where profile table trace type teletype save help quit";
    let names: Vec<&str> = first.split_whitespace().collect();
    let letters = [("s", "step"), ("t", "transition"), ("b", "break"), ("w", "watch"), ("d", "deposit")];
    let mut meant: Vec<(&str, &str)> = letters.into_iter().chain([("r", "registers"), ("h", "help")]).collect();
    for name in &names {
        // `p` stood for `print`.
        let beginnings = (1..=name.len()).map(|length| &name[..length]).filter(|&begun| begun != "p");
        let is_unique = |begun: &&str| names.iter().filter(|other| other.starts_with(begun)).count() == 1;
        meant.extend(beginnings.filter(is_unique).map(|begun| (begun, *name)));
    }
    let commands = Vec::from_iter(meant.iter().map(|(begun, _)| format!("help {begun}"))).join("; ");
    let out = on_testp(NOVA, &commands);
    let rows = out.lines().filter(|line| COMMANDS.iter().any(|command| line.ends_with(command.summary)));
    let found: Vec<&str> = rows.map(|row| row[3..].split(' ').next().unwrap()).collect();
    assert_eq!(found, Vec::from_iter(meant.iter().map(|pair| pair.1)));
}

#[test]
fn gdbs_ways_of_running_stop_where_gdb_would() {
    let commands = "si 2; ni; until; until; restart; advance BACK; advance LAST; restart; until BACK";
    for (_, out) in on(SUMS, "", commands) {
        assert_eq!(places(&out), ["LOOP", "COUNT", "AGAIN", "KEEP", "GO", "BACK", "COUNT", "GO"], "{out}");
        assert!(out.contains("halted at"), "{out}");
    }
    for (_, out) in on(SUMS, "", "tbreak PLUS; c; p $0; tbreak *LAST; c; p $0; info breakpoints; tb COUNT; jump COUNT")
    {
        assert_eq!(places(&out), ["PLUS", "LAST", "COUNT"]);
        assert!(values(&out) == ["000000", "000006"] && out.contains("there are no breakpoints"), "{out}");
    }
}

#[test]
fn breakpoints_can_be_ignored_disabled_and_given_conditions() {
    let commands = "b PLUS; b PLUS; ignore 1 1; disable 2; c; p $1; i b; restart; delete 1; enable; \
                    condition 2 ($1 & 3) == 1; c; p $1; clear PLUS; b";
    for (_, out) in on(SUMS, "", commands) {
        assert_eq!(values(&out), ["000002", "000001"], "{out}");
        assert!(out.contains("(PLUS), hit 2 times\n") && out.contains("(PLUS), disabled, hit 0 times\n"), "{out}");
        assert!(out.ends_with("there are no breakpoints or watches\n"), "{out}");
    }
}

#[test]
fn values_are_read_and_shown_in_gdbs_ways() {
    let cases = [
        ("set $0 = 0x1f; p $0", "000037"),
        ("p/x $0", "0x001f"),
        ("p/d $0 + 2 * 3", "37."),
        ("p/d ($0+1)/4 - 9.", "65535. (-1.)"),
        ("p/u ~$0", "65504."),
        ("p/bin $0 << 1 | 1", "0b0000000000111111"),
        ("p/c $0 + 0x22", "101 'A'"),
        ("p/x 255.", "0x00ff"),
        ("p/d 0x10", "16."),
        ("set var *SUM = 12; p SUM", "000012"),
        ("set $1 = &SUM; p *$1 + 1", "000013"),
        ("x/d $1", "10."),
        ("p $0 = 2", "000002"),
        ("p $0 == 3", "000000"),
        ("x/3xb TEXT", "0x41 0x42 0x00"),
        ("x/2c TEXT", "101 'A' 102 'B'"),
        ("x/s TEXT", "\"AB\""),
        ("x", "\"CDE\""),
        ("set output-radix 16; x SUM", "0x000a"),
        ("x/o SUM", "000012"),
    ];
    for (_, out) in on(SUMS, "", &cases.map(|case| case.0).join("; ")) {
        assert_eq!(values(&out), cases.map(|case| case.1));
    }
}

#[test]
fn a_programs_own_symbols_win_over_gdbs_words() {
    let folder = Folder::with("p", "GO: HALT\nRADIX: 0\nVAR: 0\n$PC: 7\n.END GO");
    let out = debug(&folder, PDP11, "p", "set radix 16; set var 5; x RADIX 2; p $pc").expect(0).out;
    assert_eq!(values(&out), ["000016 000005", "000007"]);
}

#[test]
fn displays_are_shown_at_each_stop_until_they_are_removed() {
    for (_, out) in on(SUMS, "", "b BACK; display/d $0; display/i $pc; c; undisplay 2; c; back; undisplay; c") {
        let sums: Vec<&str> = out.lines().filter_map(|line| line.strip_prefix("1: ")?.split(' ').nth(1)).collect();
        assert_eq!((sums, out.matches("\n2: ").count()), (vec!["0.", "3.", "5.", "3."], 2), "{out}");
    }
}

#[test]
fn list_goes_on_and_back_until_the_program_moves() {
    for target in BOTH {
        let listed = |commands: &str| on_testp(target, commands);
        assert_eq!(listed("list PARSE; list; list"), listed("list PARSE 30"));
        assert_eq!(listed("x/2i PARSE; x; x/3i"), listed("disas PARSE 7"));
        assert_eq!(listed("disas; disas"), listed("list").repeat(2));
        assert!(listed("list PARSE; step; list").ends_with(&listed("step; list")));
        assert!(listed("list PARSE; list; list -").ends_with(&listed("list PARSE")));
    }
}

#[test]
fn restart_forgets_changes_but_gives_the_text_again() {
    for (_, out) in on(ECHOES, "--text A", "b PUT; c; restart; set $1 = 7; c; restart; c; p/c $0; p $1") {
        assert_eq!(values(&out), ["101 'A'", "000000"], "{out}");
    }
    for target in BOTH {
        assert_eq!(places(&on_testp(target, "c; start")).last(), Some(&"TESTP"));
    }
}

#[test]
fn one_command_steps_past_each_wait_for_the_teletype() {
    for (_, out) in on(ECHOES, "--text A --baud 110", "step; o; o; o; o") {
        assert_eq!(places(&out)[1..], ["KEY", "PUT", "BUSY", "MORE"], "{out}");
        assert!(out.starts_with("this loop waits for a device"), "{out}");
    }
    for (_, out) in on(ECHOES, "", "o; o; type A; o") {
        assert!(out.matches("waiting for input").count() == 2 && places(&out).last() == Some(&"KEY"), "{out}");
    }
    let out = debug(&Folder::with("p", "GO: BR GO\n.END GO"), PDP11, "p", "over").expect(0).out;
    assert!(out.contains("still waiting"), "{out}");
}

#[test]
fn devices_can_be_seen_and_looking_changes_nothing() {
    for ((target, source), names) in BOTH.into_iter().zip(ECHOES).zip([["177560", "177562"], ["TTI", "TTI"]]) {
        let folder = Folder::with("p", source);
        let look = format!("info devices; x {}; x {}", names[0], names[1]);
        let looking = format!("{look}; {}b KEY; c; {look}; {look}; c", format!("s; {look}; ").repeat(40));
        let out = debug(&folder, target, "p --text A --state looked", &looking).expect(0).out;
        debug(&folder, target, "p --text A --state plain", "c").expect(0);
        assert_eq!(folder.json("looked"), folder.json("plain"));
        assert_eq!(folder.json("looked")["stop"], "halt");
        // Reading the buffer would have cleared Done between the two looks.
        let is_done = |line: &&str| line.contains("keyboard") && line.ends_with("done");
        assert_eq!(out.lines().filter(is_done).count(), if target.name == "nova" { 6 } else { 2 }, "{out}");
        assert!(out.contains("000101  keyboard buffer"), "{out}");
    }
    let folder = Folder::with("p", ECHOES[0]);
    let out = debug(&folder, PDP11, "p --text A", "watch 177560; c; x 177560 3").expect(0).out;
    assert_eq!(values(&out), ["000000 -> 000200", "000200 000101 000200"]);
    debug(&folder, PDP11, "p", "set 177566 101").expect(1).says("device's register");
}

#[test]
fn a_breakpoint_where_there_is_no_code_gets_a_warning() {
    for (target, out) in on(SUMS, "", "b 4; b SUM; b LOOP; b p:4") {
        let warnings: Vec<&str> = out.lines().filter(|line| line.starts_with("warning: there is no code at")).collect();
        assert!(warnings.len() == 2 && warnings[0].ends_with("p:4") && warnings[1].ends_with("is data"), "{out}");
        assert!(on_testp(target, "b START").contains("a state of the table"));
    }
}

#[test]
fn what_gdb_has_and_this_lacks_is_refused_with_advice() {
    let deep = format!("p {}1", "(-*".repeat(3000));
    for (command, advice) in [
        ("frame 1", "`where`"),
        ("rwatch NUM.", "`watch`"),
        ("d 1", "`delete`"),
        ("info locals", "`info registers`"),
        ("i r eax", "R0 R1"),
        ("p $rax", "R0 R1"),
        ("x/4g 0", "w for a word"),
        ("x/99999999999999999999x 0", "too large"),
        ("p *(int*)4", "no types"),
        ("p 1/0", "divides by zero"),
        ("set $sp+2 = 1", "*(...)"),
        ("break 19", "testp.mac:19"),
        ("until 14", "testp.mac:14"),
        ("x/s 177562", "x/c"),
        ("set radix 7", "8, 10 or 16"),
        ("undisplay 1", "no display 1"),
        (&deep, "32 deep"),
    ] {
        debug(&Folder::new(), PDP11, "testp.mac", command).expect(1).says(advice);
    }
}
