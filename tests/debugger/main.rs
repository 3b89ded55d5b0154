//! The debugger, driven through a pipe.

#[path = "../common/mod.rs"]
mod common;
mod gdb;

use common::{BOTH, Folder, NOVA, PDP11, Ran, Target, seeded};
use proptest::collection::vec;
use proptest::prelude::*;

const COMMAND: &str = "UFD DK1:[200,200]/ALLOC=30";

/// Commands are separated by semicolons.
fn debug(folder: &Folder, target: Target, arguments: &str, commands: &str) -> Ran {
    folder.emu(&format!("{} debug {arguments}", target.name), commands.replace("; ", "\n") + "\n")
}

fn on_testp(target: Target, commands: &str) -> String {
    let folder = Folder::with("keys", format!("{COMMAND}\n"));
    debug(&folder, target, &format!("{} --input keys", target.file("testp")), commands).expect(0).out
}

/// The label at which each command left it.
fn places(out: &str) -> Vec<&str> {
    out.lines()
        .filter(|line| line.starts_with('0') && line.contains("  "))
        .filter_map(|line| line.split_whitespace().nth(1))
        .collect()
}

fn last_line(out: &str) -> &str {
    out.lines().last().unwrap()
}

#[test]
fn any_walk_forwards_and_back_ends_where_a_plain_run_would() {
    for target in BOTH {
        let run = seeded(6).run(&vec(prop_oneof![1..40i64, 1..6000i64, -3000..0i64], 1..8), |moves| {
            let folder = Folder::with("keys", format!("{COMMAND}\n{COMMAND}\n"));
            let (mut count, mut commands) = (9000, String::from("step 9000"));
            for step in moves {
                commands += &format!("; {} {}", if step > 0 { "step" } else { "back" }, step.abs());
                count = (count + step).max(0);
            }
            let arguments = format!("{} --input keys --state", target.file("testp"));
            let walked =
                debug(&folder, target, &format!("{arguments} walked"), &format!("{commands}; registers; teletype"))
                    .expect(0)
                    .out;
            let ran =
                folder.emu(&format!("{} run {arguments} ran --max-instructions {count}", target.name), "").expect(3);
            for field in ["registers", "instructions", "microseconds"] {
                assert_eq!(folder.json("walked")[field], folder.json("ran")[field], "{commands}");
            }
            let paper = walked.rsplit_once(" PC=").unwrap().1.split_once('\n').unwrap().1;
            assert_eq!(paper.trim_end(), ran.out.trim_end(), "{commands}");
            Ok(())
        });
        run.unwrap();
    }
}

#[test]
fn going_back_reaches_the_start_of_a_long_run() {
    let folder = Folder::with("count", "GO: ADD #1,R0\nADC R1\nBR GO\n.END GO");
    let out = debug(&folder, PDP11, "count", "step 150000000; r; back 120000000; r; break GO+4 if R1 == 1; rc; r")
        .expect(0)
        .out;
    let registers: Vec<&str> = out.lines().filter(|line| line.starts_with("R0=")).map(|line| &line[..19]).collect();
    let after = |turns: u32| format!("R0={:06o} R1={:06o}", turns % 65536, turns / 65536);
    assert_eq!(registers, [after(50_000_000), after(10_000_000), "R0=000000 R1=000001".into()]);
}

#[test]
fn what_was_typed_and_deposited_is_taken_back_and_done_again() {
    for target in BOTH {
        let commands = "c; type UFD DK:[1,2]; break PARSE; c; deposit NUM. 77; back; x NUM.; step; x NUM.; \
                        back 9999999; teletype; delete; c; teletype";
        let out = debug(&Folder::new(), target, &target.file("testp"), commands).expect(0).out;
        let values: Vec<&str> = out.lines().filter_map(|line| Some(line.split_once(" NUM.: ")?.1)).collect();
        assert_eq!(values, ["000000", "000077"]);
        assert!(out.ends_with("TST>UFD DK:[1,2]\nSUCCESS!\nTST>\n") && !out.contains("(emu)"), "{out}");
    }
}

#[test]
fn breakpoints_conditions_and_watches_work_both_ways() {
    for (target, line) in BOTH.into_iter().zip([17, 21]) {
        let out = on_testp(
            target,
            "break TAKE if NUM. == 200.; c; x/d NUM.; delete 1; watch NUM. if NUM. > 0; c; c; rc; rc; x/d NUM.",
        );
        assert!(out.contains("NUM.: 200.\nwatch 2") && last_line(&out).contains("NUM.: "), "{out}");

        let out = on_testp(target, &format!("break {}:{line}; break PARSE; c; c; c; rc; rc; rc", target.file("testp")));
        let stops: Vec<&str> =
            out.lines().skip(2).filter_map(|line| line.strip_prefix("breakpoint ")).map(|line| &line[..1]).collect();
        assert_eq!(stops, ["2", "1", "1", "2"], "{out}");
        assert!(out.contains("waiting for input") && out.contains("as far back as it goes"), "{out}");
    }
}

#[test]
fn next_and_finish_follow_recursion_arguments_and_skip_returns() {
    let pdp11 = "GO: MOV #1000,SP\nMOV #3,R0\nCALL: JSR PC,DOWN\nARGS: JSR R5,SKIP\n.WORD 0,0\nLAST: HALT\n\
                 DOWN: DEC R0\nBEQ UP\nAGAIN: JSR PC,DOWN\nUP: RTS PC\nSKIP: ADD #4,R5\nRTS R5\n.END GO";
    let folder = Folder::with("calls", pdp11);
    assert_eq!(places(&debug(&folder, PDP11, "calls", "next 2; next; next").expect(0).out), ["CALL", "ARGS", "LAST"]);
    let out = debug(&folder, PDP11, "calls", "break AGAIN; c; delete; next; where; finish").expect(0).out;
    assert_eq!(places(&out), ["AGAIN", "UP", "UP", "CALL", "ARGS"]);

    let nova = ".LOC 400\nGO: JSR OUTER\n0\nLAST: HALT\nOUTER: STA 3,BACK\nCALL: JSR INNER\nISZ BACK\nJMP @BACK\n\
                BACK: 0\nINNER: JMP 0,3\n.END GO";
    let folder = Folder::with("calls", nova);
    assert_eq!(places(&debug(&folder, NOVA, "calls", "next").expect(0).out), ["LAST"]);
    let out = debug(&folder, NOVA, "calls", "step 3; where; finish; finish").expect(0).out;
    assert_eq!(places(&out), ["INNER", "INNER", "CALL", "GO", "CALL+1", "LAST"]);
}

#[test]
fn stepping_by_transitions_gives_the_same_trace_as_parse() {
    for target in BOTH {
        let parsed = Folder::new().emu(&format!("{} parse {} --trace", target.name, target.file("testp")), COMMAND).out;
        let rows: Vec<&str> = parsed.lines().take_while(|line| *line != COMMAND).collect();
        let out =
            on_testp(target, &format!("transition 9; reverse transition 4; transition {}; trace", rows.len() - 5));
        assert!(out.contains(&(rows.join("\n") + "\nPARSE has returned")), "{out}");
    }
}

#[test]
fn memory_is_shown_and_changed_in_each_form() {
    let commands = "deposit LINE \"AB\\0\"; x/t LINE; x LINE; deposit NUM. -2; x NUM. decimal; d CHAR. 'A+1; x/d CHAR.";
    for (target, word) in BOTH.into_iter().zip(["041101", "040502"]) {
        let out = on_testp(target, commands);
        let shown: Vec<&str> = out.lines().map(|line| line.split_once(": ").unwrap().1).collect();
        assert_eq!(shown, ["\"AB\"", word, "65534. (-2.)", "66."]);
    }
}

#[test]
fn the_profile_shares_out_all_the_time() {
    // On the 11/34: MOV #,SP 3.16; JSR 4.60; INC 1.83; RTS 3.32; HALT 1.68.
    let folder = Folder::with("twice", "GO: MOV #1000,SP\nJSR PC,ONE\nJSR PC,ONE\nHALT\nONE: INC R0\nRTS PC\n.END GO");
    let out = debug(&folder, PDP11, "twice", "c; profile").expect(0).out;
    let rows: Vec<String> =
        out.lines().skip(3).map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows, ["(main) 0 14.0 57.7% 24.3", "ONE 2 10.3 42.3% 10.3", "8 instructions, 24.3 us"]);
}

#[test]
fn a_step_back_over_an_interrupt_from_wait_comes_back_to_its_handler() {
    let source =
        ".=100\nTICK,340\n.=1000\nGO: MOV #1000,SP\nMOV #100,@#177546\nIDLE: WAIT\nBR IDLE\nTICK: INC R0\nRTI\n.END GO";
    let out = debug(&Folder::with("clock", source), PDP11, "clock", "break TICK if R0 == 5; c; r; step; back; r; back")
        .expect(0)
        .out;
    assert_eq!(places(&out), ["TICK", "TICK+2", "TICK", "IDLE"]);
    let registers: Vec<&str> = out.lines().filter(|line| line.starts_with("R0=000005")).collect();
    assert!(registers.len() == 2 && registers[0] == registers[1], "{out}");
}

#[test]
fn a_fault_can_be_backed_out_of_and_corrected() {
    let folder = Folder::with("odd", "GO: MOV #1001,R0\nMOV (R0),R1\nHALT\n.END GO");
    assert_eq!(debug(&folder, PDP11, "odd", "c; c").expect(3).out.matches("odd address").count(), 2);
    assert!(debug(&folder, PDP11, "odd", "c; back; deposit R0 1000; c").expect(0).out.contains("halted at"));
    let folder = Folder::with("loop", "GO: INC R0\nBR GO\n.END GO");
    assert!(debug(&folder, PDP11, "loop --max-instructions 99", "c").expect(3).out.contains("limit"));
}

#[test]
fn bad_commands_are_refused_by_line_and_the_rest_still_run() {
    let bad = [
        "frob",
        "t/z",
        "break NOWHERE",
        "break 9",
        "break 1001",
        "break none.mac:1",
        "break testp.mac:9999",
        "break PARSE if",
        "break PARSE if R0 ~ 1",
        "step x",
        "step 0",
        "back 99999999999999999999",
        "x 170000",
        "x",
        "x é",
        "x '",
        "deposit R0",
        "deposit R0 1 2",
        "deposit 157776 1 2",
        "deposit 1001 400",
        "type \"",
        "delete 7",
        "watch 170000",
        "re",
        "rt",
        "trace",
        "quit now",
    ];
    let ran = debug(&Folder::new(), PDP11, "testp.mac", &format!("{}; registers", bad.join("; "))).expect(1);
    (1..=bad.len())
        .for_each(|line| assert!(ran.err.contains(&format!("standard input:{line}: ")), "{}", bad[line - 1]));
    assert!(ran.out.starts_with("R0=000000") && ran.out.lines().count() == 1, "{}", ran.out);
    debug(&Folder::new(), PDP11, "testp.mac --tui", "").expect(2).says("needs a terminal");
}
