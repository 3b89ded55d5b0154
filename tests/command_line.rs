//! The contract of the command line: files, pipes, options, JSON and exit status.

mod common;

use common::{BOTH, Folder, PDP11, utf16};
use serde_json::json;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

#[test]
fn piped_input_may_be_saved_in_any_usual_way() {
    let (folder, lines) = (Folder::new(), "UFD DK1:[1,2]\nUFD DK\n");
    for target in BOTH {
        for verb in ["run", "parse"] {
            let command = format!("{} {verb} {}", target.name, target.file("testp"));
            let plain = folder.emu(&command, lines).out;
            for input in [
                lines.replace('\n', "\r\n").into(),
                lines.replace('\n', "\r").into(),
                format!("\u{feff}{lines}").into(),
                utf16(lines),
            ] {
                assert_eq!(folder.emu(&command, input).out, plain);
            }
        }
    }
}

#[test]
fn output_streams_while_the_pipe_stays_open() {
    let mut child = Command::new(common::EMU)
        .args(["nova", "run", "testp.sr"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    for (typed, printed) in [("", "TST>"), ("UFD DK", "UFD DK"), (":[1,2]\n", ":[1,2]\nSUCCESS!\nTST>")] {
        input.write_all(typed.as_bytes()).unwrap();
        let mut seen = vec![0; printed.len()];
        output.read_exact(&mut seen).unwrap();
        assert_eq!(seen, printed.as_bytes());
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_long_pipe_loses_nothing() {
    for target in BOTH {
        let ran = Folder::new()
            .emu(&format!("{} run {}", target.name, target.file("testp")), "UFD DK1:[200,200]\n".repeat(5000));
        assert_eq!(ran.expect(0).out.matches("SUCCESS!").count(), 5000);
    }
}

#[test]
fn until_stops_at_once_and_input_comes_from_a_file() {
    let folder = Folder::with("lines", "UFD DK:[1,2]\nUFD DK:[3,4]\n");
    for until in [r"CESS!\n", r"CESS!\r\n"] {
        let ran =
            folder.emu(&format!("nova run testp.sr --input lines --state s --until {until}"), "ignored\n").expect(0);
        assert_eq!(ran.out, "TST>UFD DK:[1,2]\nSUCCESS!\n");
        assert_eq!(folder.json("s")["stop"], "until");
    }
}

#[test]
fn state_has_the_registers_and_the_counts() {
    let folder = Folder::with("a.mac", ".=2000\nNOP\nGO: MOV @#177570,R1\nHALT\n.END GO");
    folder
        .emu("pdp11 run a.mac --model 11/20 --switches 52 --start 2000 --state s", "")
        .expect(0)
        .says("halted at 002006 (GO+4)");
    let registers = json!({"R0": 0, "R1": 0o52, "R2": 0, "R3": 0, "R4": 0, "R5": 0, "SP": 0, "PC": 0o2010, "PSW": 0});
    // DEC's card: NOP 1.5, MOV 2.3 with 2.7 for mode 3, HALT 1.8.
    assert_eq!(
        folder.json("s"),
        json!({"registers": registers, "instructions": 3, "microseconds": 8.3, "stop": "halt"})
    );

    folder.write("a.sr", ".LOC 400\nGO: READS 2\nMOVO 2,1\nHALT\n.END GO");
    folder
        .emu("nova run a.sr --switches 7 --state s --stats --model 3", "")
        .expect(0)
        .says("3 instructions")
        .says("estimated");
    assert_eq!(folder.json("s")["registers"], json!({"AC0": 0, "AC1": 7, "AC2": 7, "AC3": 0, "PC": 0o403, "CARRY": 1}));
}

#[test]
fn an_endless_loop_ends_at_the_limit_or_is_reported() {
    for (target, source) in BOTH.into_iter().zip(["GO: BR GO\n.END GO", ".LOC 400\nGO: JMP GO\n.END GO"]) {
        let folder = Folder::with("loop", source);
        folder
            .emu(&format!("{} run loop --max-instructions 1234567 --state s", target.name), "")
            .expect(3)
            .says("limit")
            .says("(GO)");
        assert_eq!((&folder.json("s")["instructions"], &folder.json("s")["stop"]), (&json!(1234567), &json!("limit")));
        folder.emu(&format!("{} run loop", target.name), "").expect(3).says("for ever");
    }
}

#[test]
fn a_guest_that_goes_wrong_is_explained() {
    let programs = [
        ("pdp11", "GO: MOV #1000,SP\nMOV #GO+1,R0\nODD: NOP\n\tMOV (R0),R1 ; Fetch it\n.END GO"),
        ("pdp11", "GO: MOV #1000,SP\nAGAIN: JSR PC,AGAIN\n.END GO"),
        ("pdp11", "GO: MOV #1000,SP\nTST @#170000\n.END GO"),
        ("pdp11", "GO: MOV #1000,SP\nTRAP 3\n.END GO"),
        ("pdp11", "GO: MOV #1000,SP\n.WORD 7\n.END GO"),
        ("pdp11", "GO: JMP @#30000\n.END GO"),
        ("nova", ".LOC 400\nGO: JMP @RING\nRING: @RING\n.END GO"),
        ("nova", ".LOC 400\nGO: NIOS TTO\nINTEN\nWAIT: JMP WAIT\n.END GO"),
    ];
    let messages = programs
        .map(|(machine, source)| Folder::with("bad", source).emu(&format!("{machine} run bad"), "").expect(3).err);
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn a_tape_runs_as_its_source_does() {
    for target in BOTH {
        let (folder, name, tape) = (Folder::new(), target.name, format!("testp.{}", target.tape));
        folder.emu(&format!("{name} asm {}", target.file("testp")), "").expect(0).says(&tape);
        let run = |file: &str| {
            (folder.emu(&format!("{name} run {file} --state s"), "UFD DK:[1,2]\n").expect(0).out, folder.json("s"))
        };
        assert_eq!(run(&tape), run(&target.file("testp")));

        let mut damaged = std::fs::read(folder.path(&tape)).unwrap();
        damaged[22] ^= 1;
        folder.write(&tape, damaged);
        folder.emu(&format!("{name} run {tape}"), "").expect(1).says("block 1").says("checksum");
    }
}

#[test]
fn a_failed_assembly_leaves_the_old_tape_and_no_source_is_overwritten() {
    let folder = Folder::with("a.mac", "MOV R0,NOWHERE\n.END");
    folder.write("a.lda", "old");
    folder.emu("pdp11 asm a.mac -o a.lda", "").expect(1).says("a.mac:1:8").says("NOWHER");
    folder.emu("pdp11 asm a.mac -l a.mac", "").expect(1).says("also an input");
    assert_eq!((folder.read("a.lda").as_str(), folder.read("a.mac").len()), ("old", 19));
}

#[test]
fn mistakes_on_the_command_line_are_named() {
    let folder = Folder::with("junk", (0..=255).skip(27).chain(1..26).collect::<Vec<u8>>().repeat(4));
    folder.emu("pdp11 run testp.mac --model 11/70", "").expect(2).says("11/34");
    folder.emu("nova run testp.sr --memory 33", "").expect(2).says("32");
    folder.emu("nova run testp.sr --start 8", "").expect(2).says("octal");
    folder.emu("nova asm testp.sr -o x.lda", "").expect(2).says(".ab");
    folder.emu("pdp11 run testp.mac --memory 1", "").expect(1).says("does not fit");
    folder.emu("nova run testp.mac", "").expect(1).says("emu pdp11");
    folder.emu("pdp11 run absent.mac", "").expect(1).says("absent.mac: no such file");
    folder.write("empty.mac", "\n");
    folder.emu("pdp11 asm empty.mac", "").expect(1).says("the file is empty");
    folder.write("blank.mac", "\n".repeat(1_000_001));
    folder.emu("pdp11 asm blank.mac", "").expect(1).says("a million lines");
    folder.write("nova.sr", ".NREL\nLDA 0,5\n.END");
    folder.emu("pdp11 run nova.sr", "").expect(1).says("use `emu nova`");
    folder.emu("pdp11 run junk", "").expect(1).says("neither source text nor");
    folder.emu("pdp11 parse testp.mac --table NOSUCH", "").expect(1).says("NOSUCH");
}

#[test]
fn parse_is_linked_from_beside_the_source_before_the_bundle() {
    let folder = Folder::with("mine/table.mac", "START: 0\n.END");
    assert_eq!(
        folder.emu("pdp11 parse mine/table.mac --json", "A\n").expect(0).says("linked parse.mac").json()[0]["result"],
        0
    );
    folder.write("mine/PARSE.MAC", "PARSE:: MOV #7,R0\nRTS PC\n.END");
    assert_eq!(
        folder.emu("pdp11 parse mine/table.mac --json", "A\n").expect(1).says("mine/PARSE.MAC").json()[0]["result"],
        7
    );
}

#[test]
fn an_included_file_must_lie_under_the_source_or_a_folder_that_was_given() {
    let folder = Folder::with("src/a.mac", ".INCLUDE \"../lib/halt\"\n.END");
    folder.write("lib/halt.mac", "HALT");
    folder.emu("pdp11 run src/a.mac", "").expect(1).says("-I");
    folder.emu("pdp11 run src/a.mac -I lib", "").expect(0).says("starting at 001000");
}

#[test]
fn files_cannot_be_opened_without_end() {
    let folder = Folder::with("cycle.mac", ".INCLUDE /cycle/");
    folder.emu("pdp11 asm cycle.mac", "").expect(1).says("nest more than");
    folder.write("big.mac", format!(";{}\n", "X".repeat(2000)).repeat(500));
    folder.write("again.mac", ".REPT 30000\n.LIBRARY /big/\n.ENDR");
    folder.emu("pdp11 asm again.mac", "").expect(1).says("32 MB");
}

#[test]
fn a_nova_program_is_warned_of_word_0_and_shares_its_own_num_with_parse() {
    let folder = Folder::with("zero.sr", "HALT\n.END");
    folder.emu("nova asm zero.sr", "").expect(0).says("begin with .NREL");
    folder.write("own.sr", ".ZREL\nNUM.: 0\n.NREL\nGO: LDA 1,.TEXT\nLDA 2,.TAB\nJSR PARSE\nLDA 1,NUM.\nHALT\n.TEXT: .+1\n'42'\n0\n.TAB: .+1\nNUMB.\nNULL.\n.+1\nEND.\n.END GO");
    folder.emu("nova run own.sr --state s", "").expect(0);
    assert_eq!((&folder.json("s")["registers"]["AC0"], &folder.json("s")["registers"]["AC1"]), (&json!(0), &json!(42)));
}

#[test]
fn parse_reports_each_line_as_json() {
    for target in BOTH {
        let (folder, testp) = (Folder::new(), target.file("testp"));
        let ran = folder
            .emu_with(&[target.name, "parse", &testp, "--json", "--text", "UFD DK:[1,2]", "--text", "UFD DK:[7\"é"], "")
            .expect(1);
        let fields = |object: &serde_json::Value| {
            ["input", "accepted", "result", "offset", "num", "char"].map(|name| object[name].clone())
        };
        let offsets = if target.name == PDP11.name { [13, 9] } else { [6, 4] };
        assert_eq!(json!(fields(&ran.json()[0])), json!(["UFD DK:[1,2]", true, 0, offsets[0], 2, 75]));
        assert_eq!(json!(fields(&ran.json()[1])), json!(["UFD DK:[7\"é", false, target.failure, offsets[1], 7, 75]));

        let ran = folder
            .emu(&format!("{} parse {testp} --direct --json", target.name), "UFD DK:[1,2]\\r\nUFD DK:[1,2]\n\\q")
            .expect(1);
        assert_eq!(
            ran.json().iter().map(|object| object["result"].clone()).collect::<Vec<_>>(),
            [json!(0), json!(target.failure), json!(null)]
        );
    }
}

#[test]
fn a_table_that_loops_is_a_guest_fault_and_later_lines_are_still_tried() {
    let folder = Folder::with("t.mac", "START: .WORD KEY.,'A,NULL.,DONE, MTCH.,NULL.,START, -1\nDONE: END.\n.END");
    let ran = folder.emu("pdp11 parse t.mac --json", "B\nA\n").expect(3).says("limit");
    assert_eq!((&ran.json()[0]["accepted"], &ran.json()[1]["accepted"]), (&json!(false), &json!(true)));
}

#[test]
fn a_failing_script_shows_expected_beside_actual() {
    let script = "program testp\naccept UFD DK1:[200;200]\nreject UFD DK1:[1,2]/X\n                  ^\naccept UFD DK:[1,2]\n  num 3\n  char Q\n  prints UFD\naccept UFD DK:[1,2]\n";
    let ran = Folder::with("my.test", script).emu("pdp11 test my.test", "").expect(1);
    insta::assert_snapshot!(ran.out);
}

#[test]
fn a_bad_script_is_refused_with_its_line() {
    let cases = [
        ("program testp\nacept X", "s:2: `acept` is not a statement"),
        ("accept X", "s:1: no `program`"),
        ("program testp\nnum 3", "s:2: `num` belongs under"),
        ("program testp\naccept \"X", "s:2: the text has no closing quote"),
        ("program absent\naccept X", "s:1: absent.sr: no such file"),
        ("program testp\npdp11: accept X", "tests nothing"),
        ("format 2", "s:1: this is format 2"),
    ];
    for (script, message) in cases {
        Folder::with("s", script).emu("nova test s", "").expect(1).says(message);
    }
}

#[test]
fn a_script_may_be_saved_in_any_usual_way() {
    let script = "format 1\nPROGRAM decode\ndirect\nAccept \u{201c}UFD DK7:[1,2]\\r\u{201d}  \n\tprints UNIT       7\ntyped\nreject\tUFD X\n\t     ^";
    for bytes in [script.into(), script.replace('\n', "\r\n").into(), utf16(script)] {
        for target in BOTH {
            assert_eq!(
                Folder::with("s", &bytes).emu(&format!("{} test s", target.name), "").expect(0).out.lines().last(),
                Some("s: 2 passed, 0 failed")
            );
        }
    }
}

#[test]
fn examples_are_copied_out_but_never_over_a_changed_file() {
    let folder = Folder::new();
    assert!(folder.emu("examples", "").expect(0).out.lines().any(|line| line == "nova/parse.sr"));
    folder.emu("examples out", "").expect(0);
    folder.emu("nova run out/nova/testp.sr", "").expect(0).says("out/nova/parse.sr");
    folder.write("out/ufd.test", "mine");
    folder.emu("examples out", "").expect(1).says("differs");
    assert_eq!(folder.read("out/ufd.test"), "mine");
}

#[test]
fn each_machines_help_has_only_what_applies_to_it() {
    let foreign = [&["Nova", ".ab", "mdv", "1200"][..], &["PDP-11", ".lda", ".obj", "RK05", "MCALL", "11/", "--disk"]];
    for (target, words) in BOTH.into_iter().zip(foreign) {
        for command in ["", "run", "boot", "debug", "parse", "table", "test", "asm", "disasm", "listing"] {
            let help = Folder::new().emu(format!("help {} {command}", target.name).trim(), "").expect(0).out;
            assert!(help.contains("Usage") && !words.iter().any(|word| help.contains(word)), "{help}");
        }
    }
}
