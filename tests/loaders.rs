//! Programs that come as a.out files, SIMH scripts, and tapes that are not plain absolute ones.

mod common;

use common::{Folder, seeded, utf16};
use emu_engine::build::{BuildOptions, Inputs, Linking};
use emu_engine::files::{InputFile, MemoryFiles};
use proptest::prelude::*;

fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// Runs a program, and checks registers, such as `R0=17 SP=1000`, at its HALT. Gives what was said.
#[track_caller]
fn halts_with(folder: &Folder, arguments: &str, registers: &str) -> common::Ran {
    let ran = folder.emu(&format!("{arguments} --state state"), "").expect(0);
    for (name, value) in registers.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        assert_eq!(format!("{:o}", folder.json("state")["registers"][name].as_u64().unwrap()), value, "{name}");
    }
    ran
}

/// An a.out file with no relocation words, and two bytes of bss.
fn a_out(magic: u16, text: &[u16], data: &[u16], entry: u16, symbols: &[u8]) -> Vec<u8> {
    let header = [magic, 2 * text.len() as u16, 2 * data.len() as u16, 2, symbols.len() as u16, entry, 0, 1];
    [bytes(&header), bytes(text), bytes(data), symbols.into()].concat()
}

/// `MOV @#address,R0` and `HALT`.
fn fetch(address: u16) -> [u16; 3] {
    [0o013700, address, 0]
}

#[test]
fn an_a_out_file_has_its_data_where_its_magic_number_says() {
    for (magic, data) in [(0o407, 6), (0o410, 0o20000)] {
        let folder = Folder::with("a.out", a_out(magic, &fetch(data), &[0o4321], 0, &[]));
        assert!(!halts_with(&folder, "pdp11 run a.out", "R0=4321 SP=160000").err.contains("warning"));
        halts_with(&folder, "pdp11 run a.out --memory 8", "SP=40000");
        folder.emu("nova run a.out", "").expect(1).says("use `emu pdp11`");
    }
}

/// A program linked at 1000, with the symbols of 2.11BSD and GNU.
fn linked_high() -> Vec<u8> {
    let file = a_out(
        0o407,
        &[&[0][..], &fetch(0o1010)].concat(),
        &[7],
        0o1002,
        &bytes(&[0, 4, 2, 0o1000, 0, 8, 0o42, 0o1002]),
    );
    [file, bytes(&[0, 13]), b"low\0main\0".into()].concat()
}

#[test]
fn both_kinds_of_symbol_table_are_read() {
    let old = [&b"done\0\0\0\0"[..], &bytes(&[2, 4])].concat();
    let folder = Folder::with("old", a_out(0o407, &fetch(6), &[1], 0, &old));
    folder.emu("pdp11 run old", "").expect(0).says("halted at 000004 (DONE)");
    folder.write("new", linked_high());
    halts_with(&folder, "pdp11 run new", "R0=7").says("it was put at 001000").says("(MAIN+4)");
}

#[test]
fn an_a_out_file_that_cannot_run_is_refused_with_the_reason() {
    let plain = a_out(0o407, &fetch(6), &[1], 0, &[]);
    // The second word refers to an external symbol.
    let unlinked = bytes(&[0o407, 6, 0, 0, 0, 0, 0, 0, 0o013700, 0, 0, 0, 0o10, 0]);
    let cases = [
        (a_out(0o411, &fetch(0), &[1], 0, &[]), "separate instruction and data"),
        (a_out(0o405, &fetch(0), &[], 0, &[]), "magic number 405"),
        (a_out(0o407, &[0o005000, 0o104401], &[], 0, &[]), "program for Unix"),
        (a_out(0o407, &fetch(0), &[], 1, &[]), "entry point"),
        (a_out(0o407, &fetch(0), &[], 0o157776, &[]), "memory ends at 160000"),
        (plain[..20].into(), "cut short"),
        ([plain, vec![0; 4096]].concat(), "use `boot`"),
        (unlinked, "link it first"),
    ];
    for (file, message) in cases {
        Folder::with("a.out", file).emu("pdp11 run a.out", "").expect(1).says(message);
    }
}

/// Every form of deposit. The registers are those that SIMH 3.8 gives.
const PDP11_SCRIPT: &str = "; A comment\nset cpu 11/40\nRESET ALL\nde 2000-2004 5\nD -B 2003 1\nd -d 2006/4 100\n\
    d 2012 \"AB\ndep cpu 2014,2016 7\nd sr 123\nd r4 44\nd sp 700\n\
    d -m 1000 mov 2002,r0\nd 1004 MOV @#2010,R1\nd 1010 013702\nd 1012 2012\nd 1014 mov @#177570,r3\n\
    d 1020 mov @#2016,r5\nd 1024 sec sev\nd 1026 halt\nd pc 1000\ngo\ne r0\nquit\nd 1000 0\n";
const PDP11_RESULT: &str = "R0=405 R1=144 R2=41101 R3=123 R4=44 R5=7 SP=700 PSW=343";
const NOVA_SCRIPT: &str = "d 50 \"AB\nd ac2 22\nd c 1\nd 100 lda 0,50\nd 101 jmp .+2\nd 102 063077\nd 103 lda 1,101\n\
    d 104 halt\nrun 100\nquit\n";
const NOVA_RESULT: &str = "AC0=40502 AC1=402 AC2=22";

#[test]
fn a_simh_script_is_obeyed_however_it_is_named_or_saved() {
    let pasted: String = PDP11_SCRIPT.lines().map(|line| format!("sim> {line}  ; why\r\n")).collect();
    for (name, script) in [("a.simh", PDP11_SCRIPT.into()), ("a.mac", utf16(PDP11_SCRIPT)), ("a", pasted.into_bytes())]
    {
        let folder = Folder::with(name, script);
        halts_with(&folder, &format!("pdp11 run {name} --stats"), PDP11_RESULT).says("model 11/40").says("only prints");
        halts_with(&folder, &format!("pdp11 run {name} --stats --model 11/20 --switches 1"), "R3=1")
            .says("model 11/20");
    }
    halts_with(&Folder::with("a.do", NOVA_SCRIPT), "nova run a.do", &format!("{NOVA_RESULT} CARRY=1"));
}

#[test]
#[ignore = "needs SIMH"]
fn simh_gives_the_same_registers_for_the_scripts() {
    for (program, script, result) in [("pdp11", PDP11_SCRIPT, PDP11_RESULT), ("dgnova", NOVA_SCRIPT, NOVA_RESULT)] {
        let expected: Vec<_> = result.split(' ').map(|pair| pair.split_once('=').unwrap()).collect();
        let examine: String = expected.iter().map(|(name, _)| format!("e {name}\n")).collect();
        let folder = Folder::with("script", script.replace("quit", &format!("{examine}quit")));
        let ran = std::process::Command::new(program).arg(folder.path("script")).output().unwrap();
        let out = String::from_utf8_lossy(&ran.stdout);
        assert!(expected.iter().all(|(name, value)| out.contains(&format!("{name}:\t{value:0>6}"))), "{out}");
    }
}

#[test]
fn no_command_of_a_script_is_passed_over_in_silence() {
    let run = |lines: &str| Folder::with("a.ini", format!("d 1000 0\n{lines}\ngo 1000\n")).emu("pdp11 run a.ini", "");
    for (line, warning) in
        [("att ptr x", "--reader"), ("set cpu 11/94", "this setting"), ("set tto 8b", "this setting")]
    {
        run(line).expect(0).says(warning).says("a.ini:2");
    }
    let errors = [
        ("load x.lda", "cannot load"),
        ("boot rk0", "emu pdp11 boot"),
        ("break 1000", "cannot obey"),
        ("! rm x", "cannot obey"),
        ("attach rq0 x", "`rq0`"),
        ("go 1000", "runs a program once"),
        ("d 1001 5", "odd address"),
        ("d 177566 101", "from 0 to 157777"),
        ("d 1000 18", "not an octal number"),
        ("d 1000 1 2", "not an octal number"),
        ("d 1000 mov x,r0", "neither a number nor an instruction"),
        ("d -b 1000 400", "fit in a byte"),
        ("d -v 1000 0", "switch -V"),
        ("d mmr0 1", "not in `mmr0`"),
        ("d 1000", "needs a place and then a value"),
    ];
    for (line, message) in errors {
        run(line).expect(1).says(message).says("a.ini:");
    }
    run(&"d 0-157776 1\n".repeat(40)).expect(1).says("limit");
}

#[test]
fn a_source_that_looks_like_a_script_is_still_a_source() {
    let folder = Folder::with("macros.mac", ".MACRO D A B\nMOV #A+B,R0\n.ENDM\n");
    folder.write("calls.mac", "RESET\nD 1000 5\nD 1000 6\nHALT\n");
    halts_with(&folder, "pdp11 run macros.mac calls.mac", "R0=1006");
    folder.write("plain", "D = 5\nSET = D + 1\nRESET\nGO: MOV #SET,R0\n");
    halts_with(&folder, "pdp11 run plain", "R0=6");
    folder.write("whole.ini", ".MACRO D A B\nMOV #A+B,R0\n.ENDM\nD 1 2\nD 1 2\nD 1 2\nD 3 4\nRESET\n");
    halts_with(&folder, "pdp11 run whole.ini", "R0=7");
}

/// A tape in bootstrap format. Its program is HALT, `MOV PC,R0` and HALT, and its last frame branches to the first.
fn bootstrap_tape() -> Vec<u8> {
    [&[0o351; 20][..], &[0o335], &bytes(&[0, 0o010700, 0, 0o016701, 0o26, 0o012702]), &[0o373, 0o360]].concat()
}

#[test]
fn a_bootstrap_tape_ends_as_it_does_when_the_bootstrap_reads_it() {
    let bootstrap = ".ASECT\n.=37736\n.BLKW 3\nGO: MOV DEV,R1\nL: MOV #352,R2\nINC (R1)\nW: TSTB (R1)\nBPL W\n\
        MOVB 2(R1),37400(R2)\nINC L+2\nBR L\nDEV: 177550\n.END GO";
    let folder = Folder::with("bootstrap.mac", bootstrap);
    folder.write("tape", bootstrap_tape());
    for arguments in ["bootstrap.mac --reader tape", "tape"] {
        halts_with(&folder, &format!("pdp11 run {arguments} --memory 8"), "PC=37740 R1=177550 R2=374");
    }
    halts_with(&folder, "pdp11 run tape", "PC=157740").says("--reader TAPE --start 157740");
    halts_with(&folder, "pdp11 run tape --start 157740", "R0=157742");

    let mut short = bootstrap_tape();
    short.remove(23);
    Folder::with("short.ptap", short).emu("pdp11 run short.ptap", "").expect(1).says("bootstrap format");
}

fn absolute_tape(machine: &str, source: &str) -> Vec<u8> {
    let (folder, name) = (Folder::with("source", source), if machine == "nova" { "a.ab" } else { "a.lda" });
    folder.emu(&format!("{machine} asm source -o {name}"), "").expect(0);
    folder.bytes(name)
}

const TWO_BLOCKS: &str = ".ASECT\n.=1000\nGO: MOV N,R0\nHALT\n.=2000\nN: 17\n.END GO";

#[test]
fn frames_before_a_block_are_passed_over_but_a_damaged_block_is_not() {
    let tape = absolute_tape("pdp11", TWO_BLOCKS);
    for (leader, message) in
        [(vec![0o351; 9], "not blank"), (vec![0o377, 0, 0o200], "not blank"), (bootstrap_tape(), "loader")]
    {
        halts_with(&Folder::with("tape", [leader, tape.clone()].concat()), "pdp11 run tape", "R0=17").says(message);
    }
    // Sixteen frames of leader and a block of thirteen come before the second block.
    for first_frame in [0, 3] {
        let mut damaged = tape.clone();
        assert_eq!(std::mem::replace(&mut damaged[29], first_frame), 1);
        Folder::with("a.lda", damaged).emu("pdp11 run a.lda", "").expect(1).says("block 2");
    }
}

const NOVA_SOURCE: &str = ".LOC 400\nGO: LDA 0,N\nHALT\nN: 77\n.END GO";

#[test]
fn a_nova_tape_may_have_an_error_block_or_no_start_block() {
    let tape = absolute_tape("nova", NOVA_SOURCE);
    let (data, start) = tape.split_at(16 + 12);
    let folder = Folder::with("error", [data, &[2, 0, 9, 9, 9, 9, 9, 9, 9, 0o377, 0], start].concat());
    halts_with(&folder, "nova run error", "AC0=77").says("block 2").says("error block");
    folder.write("open", data);
    halts_with(&folder, "nova run open --start 400", "AC0=77").says("without a start block");
    folder.emu("nova run open", "").expect(1).says("give --start");
    folder.emu("pdp11 run open", "").expect(1).says("use `emu nova`");
    folder.write("cut.ab", &data[..data.len() - 1]);
    folder.emu("nova run cut.ab --start 400", "").expect(1).says("cut short");
}

#[test]
fn a_nova_loader_may_call_the_bootstrap_at_27_or_at_30() {
    for routine in [0o27, 0o30] {
        // The count, JSR, HALT and JMP 101; and then a word for the routine to read.
        let words = [-4_i16 as u16, 0o004000 + routine, 0o063077, 0o000101, 0o154321];
        let tape: Vec<u8> = [0, 1].into_iter().chain(words.into_iter().flat_map(u16::to_be_bytes)).collect();
        halts_with(&Folder::with("tape", tape), "nova boot tape", "AC1=154321");
    }
}

#[test]
fn a_guessed_start_is_explained() {
    for (source, place, why) in
        [("NOP\nSTART: HALT", "001002", "labelled START"), ("NOP\nHALT", "001000", "first instruction")]
    {
        Folder::with("a.mac", source).emu("pdp11 run a.mac", "").expect(0).says(place).says(why).says("--start");
    }
}

#[test]
fn no_damage_makes_a_loader_panic() {
    use emu::Architecture::{Nova, Pdp11};
    let files = [
        (Pdp11, linked_high()),
        (Pdp11, PDP11_SCRIPT.into()),
        (Nova, NOVA_SCRIPT.into()),
        (Pdp11, bootstrap_tape()),
        (Pdp11, [bootstrap_tape(), absolute_tape("pdp11", TWO_BLOCKS)].concat()),
        (Nova, absolute_tape("nova", NOVA_SOURCE)),
    ];
    let byte = prop_oneof![any::<u8>(), prop::sample::select(b"\0\x01\xff\n 7-/,;'\"".as_slice())];
    let edits = proptest::collection::vec((any::<prop::sample::Index>(), 0..3_usize, byte), 1..4);
    let loads = std::cell::Cell::new(0);
    let run = seeded(3000).run(&(0..files.len(), edits), |(which, edits)| {
        let (architecture, mut bytes) = files[which].clone();
        for (index, cut, new) in edits {
            let at = index.index(bytes.len() - 1);
            bytes.splice(at..at + cut, [new]);
        }
        let file = InputFile { path: "file".into(), bytes, is_bundled: false };
        let options = BuildOptions::new(architecture, MemoryFiles::NONE);
        match Inputs::new(&[file], options).and_then(|mut inputs| inputs.link(Linking::BARE)) {
            Ok(program) => loads.set(loads.get() + usize::from(program.warnings.errors() == 0)),
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
        Ok(())
    });
    run.unwrap();
    assert!((300..2700).contains(&loads.get()), "{} loaded", loads.get());
}

#[test]
fn a_tape_made_from_a_script_says_when_it_loses_a_register() {
    let assemble = |script: &str| Folder::with("a.simh", script).emu("pdp11 asm a.simh", "").expect(0);
    assemble("d r1 5\nd 1000 0\ngo 1000\n").says("only memory and a start address");
    assert!(!assemble("d 1000 0\ngo 1000\n").err.contains("warning"));
}
