//! The calls that the executives serve, and those that they do not.

mod common;

use common::{Folder, Ran};
use serde_json::Value;

fn run(machine: &str, source: &str, input: &str) -> (Ran, Value) {
    let folder = Folder::with("test.src", source);
    let ran = folder.emu(&format!("{machine} run test.src --state state.json"), input);
    assert!(folder.path("state.json").exists(), "{}", ran.err);
    (ran, folder.json("state.json")["registers"].take())
}

/// `code` is followed by a HALT; the status block is then in R4 and R5.
fn rsx(code: &str, input: &str) -> (Ran, Value) {
    let macros = ".MCALL DIR$,QIO$S,QIOW$,QIOW$S,QIOW$C,ALUN$S,ALUN$C,WTSE$S,EXIT$S,EXST$S";
    let data = "IOSB: 0,0\nAB: .ASCII /AB/\nBUF: .ASCII /..../\nGUARD: .ASCII /##/";
    run("pdp11", &format!("{macros}\nGO: {code}\nMOV IOSB,R4\nMOV IOSB+2,R5\nHALT\n{data}\n.END GO\n"), input)
}

fn rtos(code: &str, input: &str) -> (Ran, Value) {
    let call = ".MACRO CALL\n.SYSTM\n^1 ^2\nHALT\n%";
    let open = "LDA 0,IN\nCALL .OPEN,3\nLDA 0,OUT\nCALL .OPEN,4";
    let data = "IN: .+1*2\n.TXT /$TTI/\nOUT: .+1*2\n.TXT /$TTO/\nTEXT: .+1*2\n.TXT /AB<15>CD/\nBUF: .+1*2+1\n.BLK 70.\nTHREE: 3";
    run("nova", &format!(".TXTM 1\n{call}\n.NREL\nGO: {open}\n{code}\nADC 2,2\nHALT\n{data}\n.END GO\n"), input)
}

#[test]
fn rsx_writes_follow_the_vertical_format() {
    for (format, printed) in
        [("0", "AB"), ("40", "\nAB\r"), ("'$", "\nAB"), ("'0", "\n\nAB\r"), ("'+", "AB\r"), ("'1", "\x0c\nAB\r")]
    {
        let (ran, registers) = rsx(&format!("QIOW$S #IO.WVB,#5,#1,,#IOSB,,<#AB,#2,#{format}>"), "");
        assert_eq!(ran.expect(0).out, printed);
        assert_eq!((&registers["R4"], &registers["R5"], &registers["SP"]), (&1.into(), &2.into(), &0o1000.into()));
    }
}

#[test]
fn rsx_reads_give_the_terminator_and_the_count_and_keep_to_the_buffer() {
    let code = "QIOW$C IO.RLB,5,1,,IOSB,,<BUF,4>\nMOV BUF,R0\nMOV GUARD,R1";
    let cases = [("xy\n", 0o006401, 2), ("wxyz\x1b", 0o015401, 4), ("\x1a", 0o177766, 0), ("vwxyz\n", 0o006763, 0)];
    for (typed, status, count) in cases {
        let (_, registers) = rsx(code, typed);
        assert_eq!(
            (&registers["R4"], &registers["R5"], &registers["R1"]),
            (&status.into(), &count.into(), &0o21443.into()),
            "{typed:?}"
        );
    }
    assert_eq!(rsx(code, "xy\n").1["R0"], u16::from_le_bytes(*b"XY"));
}

#[test]
fn rsx_prompts_and_can_read_without_echo() {
    assert_eq!(rsx("QIOW$S #IO.RPR,#5,,,#IOSB,,<#BUF,#4,,#AB,#2,#'$>", "x\n").0.out, "\nABX\r");
    let (ran, registers) = rsx("QIO$S #IO.RNE,#5,#1,,#IOSB,,<#BUF,#4>\nWTSE$S #1", "x\n");
    assert_eq!((ran.out.as_str(), &registers["R5"]), ("", &1.into()));
}

#[test]
fn rsx_keeps_the_registers_and_refuses_with_carry() {
    let code = "MOV #123,R3\nSEC\nALUN$C 5,TI,0\nADC R0\nALUN$S #5,#\"DK,#0\nADC R1\nMOV $DSW,R2";
    let (_, registers) = rsx(code, "");
    assert_eq!(["R0", "R1", "R2", "R3"].map(|name| registers[name].as_u64().unwrap()), [0, 1, 65536 - 92, 0o123]);
}

#[test]
fn rsx_exits_quietly_and_names_what_it_does_not_serve() {
    for exit in ["EXIT$S", "EXST$S #EX$SUC"] {
        assert_eq!(rsx(exit, "").0.expect(0).err, "emu: linked rsx.mac, tty.mac\n");
    }
    let ran =
        rsx("MOV (PC)+,-(SP)\n.BYTE 61.,1\nDIR$", "").0.expect(3).says("directive 61. (GTIM$)").says("test.src:4");
    assert_eq!(ran.out, "\n?UNSUPPORTED DIRECTIVE 75\n");
    rsx("QIOW$S #5000,#5", "").0.expect(3).says("I/O function 5000");
    rsx("EMT 351\nEXIT$S", "").0.expect(3).says("EMT 351").says("(GO)");
    rsx("QIOW$S #IO.WVB,#5,,,,#GO", "").0.expect(3).says("AST");
}

#[test]
fn rtos_writes_lines_bytes_and_characters() {
    let (ran, registers) = rtos("LDA 0,TEXT\nCALL .WRL,4", "");
    assert_eq!((ran.out.as_str(), &registers["AC1"], &registers["AC2"]), ("AB\n", &3.into(), &0xffff.into()));
    assert_eq!(rtos("LDA 0,TEXT\nINC 0,0\nLDA 1,THREE\nCALL .WRS,4", "").0.out, "B\rC");
    assert_eq!(rtos("CALL .GCHAR\nINC 0,0\nCALL .PCHAR", "a").0.out, "b");
}

#[test]
fn rtos_reads_lines_and_bytes() {
    let (ran, registers) = rtos("LDA 0,BUF\nLDA 2,THREE\nCALL .RDL,77\nCALL .WRS,4", "abx\x08c\n");
    assert_eq!((ran.out.as_str(), &registers["AC1"]), ("ABX\x08 \x08C\nABC\r", &4.into()));
    assert_eq!(rtos("LDA 0,BUF\nLDA 1,THREE\nCALL .RDS,3\nCALL .WRS,4", "a\x08bc").0.out, "a\x08b");
}

#[test]
fn rtos_ends_a_line_on_the_console_as_sos_does_on_the_punch() {
    let write = |text: &str| {
        let (ran, registers) = rtos(&format!("LDA 0,.+2\nJMP ON\n.+1*2\n.TXTE /{text}/\nON: CALL .WRL,4"), "");
        (ran.out, registers["AC1"].as_u64().unwrap())
    };
    assert_eq!(write("AC<15>D"), ("AC\n".into(), 3));
    assert_eq!(write("AC"), ("AC".into(), 3));
    assert_eq!(write("AC<200>D"), ("AC".into(), 3));
}

#[test]
fn rtos_leaves_the_terminator_of_a_full_line_for_the_next_read() {
    let full = "B".repeat(132) + "\n\nZ\n";
    let (_, registers) = rtos("LDA 0,BUF\nCALL .RDL,3", &full);
    assert_eq!((&registers["AC1"], &registers["AC2"]), (&133.into(), &0o22.into()));
    assert_eq!(rtos("LDA 0,BUF\nCALL .RDL,3", &full[1..]).1["AC1"], 132);

    let first = "LDA 0,BUF\n.SYSTM\n.RDL 3\nJMP .+1\n";
    assert_eq!(rtos(&format!("{first}CALL .GCHAR"), &full).1["AC0"], 0o15);
    for (reads, length) in [(1, 1), (2, 1), (3, 2)] {
        assert_eq!(rtos(&(first.to_owned() + &"CALL .RDL,3\n".repeat(reads)), &full).1["AC1"], length);
    }
}

#[test]
fn rtos_lets_channels_share_the_console() {
    assert_eq!(rtos("LDA 0,OUT\nCALL .OPEN,76\nLDA 0,TEXT\nCALL .WRL,76\nCALL .WRL,4", "").0.out, "AB\nAB\n");
}

#[test]
fn rtos_errors_have_data_generals_codes() {
    let long_line = "A".repeat(133) + "\n";
    let cases = [
        ("ADC 2,2\nCALL .WRL,77", "", 0),
        ("CALL .WRL,76", "", 0o15),
        ("LDA 0,BUF\nCALL .RDL,3", "\x1a", 6),
        ("CALL .RDL,4", "", 7),
        ("CALL .WRS,3", "", 0o10),
        ("LDA 0,TEXT\nCALL .OPEN,5", "", 0o12),
        ("LDA 0,.+2\nJMP ON\n.+1*2\n.TXT /$PTP1/\nON: CALL .OPEN,5", "", 0o12),
        ("CALL .CLOSE,4\nCALL .WRL,4", "", 0o15),
        ("CALL .RESET\nCALL .CLOSE,3", "", 0o15),
        ("CALL .OPEN,4", "", 0o21),
        ("LDA 0,BUF\nCALL .RDL,3", &long_line, 0o22),
    ];
    for (code, typed, error) in cases {
        assert_eq!(rtos(code, typed).1["AC2"], error, "{code}");
    }
}

#[test]
fn rtos_exits_quietly_and_names_what_it_does_not_serve() {
    assert_eq!(rtos("CALL .RTN", "").0.expect(0).err, "emu: linked rtos.sr, channels.sr, devices.sr, tty.sr\n");
    let ran = rtos("CALL .GTOD", "").0.expect(3).says("021003 (.GTOD)").says("test.src:12");
    assert_eq!(ran.out, "?UNSUPPORTED CALL 021003\n");
    rtos("CALL .GTATR,3", "").0.expect(3).says("013403 (.GTATR)");
    rtos("LDA 2,THREE\nCALL .ERTN", "").0.expect(3).says("error code 3");
}
