//! Control that leaves the code. Each expected line was found by reading the source beside it.

use crate::common::{Folder, NOVA, PDP11};
use crate::on_source;

#[test]
fn a_wild_jump_is_blamed_on_the_instruction_that_made_it() {
    let nova = |code: &str| format!("\t.NREL\n{code}\t.END GO\n");
    let pdp11 = |code: &str| format!("{code}\t.END GO\n");
    for (target, source, cause, line) in [
        (PDP11, pdp11("GO:\tNOP\n\tJMP @#4000\n"), "jumped to 004000, which holds no code", "p.mac:2"),
        (PDP11, pdp11("GO:\tMOV #1000,SP\n\tJSR PC,S\n\tHALT\nS:\tCLR -(SP)\n\tRTS PC\n"), "a pop for each", "p.mac:5"),
        (PDP11, pdp11("GO:\tJMP BUF\nBUF:\t.BLKW 4\n"), "(BUF), which holds no code", "p.mac:1"),
        (PDP11, pdp11("GO:\tJMP MSG\nMSG:\t.ASCIZ /HELLO/\n"), "(MSG), which holds text", "p.mac:1"),
        (PDP11, pdp11("GO:\tBR N\n\tHALT\nN:\t.WORD 0\n"), "(N), which holds data", "p.mac:1"),
        (
            PDP11,
            pdp11("GO:\tMOV #1000,SP\n\tMOV #240,-(SP)\n\tCLR -(SP)\n\tMOV #240,-(SP)\n\tJMP (SP)\n"),
            "000772",
            "p.mac:5",
        ),
        (PDP11, pdp11("\t.MCALL .EXIT\nGO:\tCLR PC\n\t.EXIT\n"), "jumped to 000000", "p.mac:2"),
        (NOVA, nova("GO:\tSUB 2,2\n\tJMP 77,2\n"), "jumped to 000077, which holds no code", "p.sr:3"),
        (NOVA, nova("GO:\tJMP N\nN:\t5\n"), "(N), which holds data", "p.sr:2"),
        (NOVA, nova("GO:\tSUB 0,0\n\tINC 0,0\n"), "ran off the end", "p.sr:3"),
        (NOVA, nova("GO:\tSUB 0,0,SKP\n\tHALT\n"), "ran off the end", "p.sr:2"),
        (NOVA, nova("GO:\tJMP C\nS:\tJMP 0,3\nC:\tJSR S\n"), "ran off the end", "p.sr:4"),
        (NOVA, nova("GO:\tLDA 0,N\nN:\t77\n"), "ran off the end of its code, into 001001 (N)", "p.sr:2"),
        (PDP11, pdp11("GO:\tMOV #10,N\nN:\t.WORD 0\n"), "and then, at 001006: reserved instruction", "p.mac:1"),
        (PDP11, pdp11("GO:\tMOV #7,N\n\tJMP N\nN:\t.WORD 0\n"), "jumped to N at p.mac:2", "reserved instruction"),
        (PDP11, pdp11("GO:\tNOP\nMSG:\t.ASCIZ /HELLO/\n"), "ran off the end", "p.mac:1"),
    ] {
        let folder = Folder::with(&target.file("p"), &source);
        let command = format!("{} run {} --state s.json", target.name, target.file("p"));
        folder.emu(&command, "").expect(3).says(cause).says(line);
        assert!(folder.json("s.json")["instructions"].as_u64().unwrap() < 500, "{source}");
    }
}

#[test]
fn a_halt_shows_the_registers_and_one_off_the_end_says_so() {
    let halted = on_source(PDP11, "GO:\tMOV #5,R0\n\tHALT\n\t.END GO\n", "run @", "").expect(0).says("R0=000005");
    assert!(!halted.err.contains("off the end"));
    on_source(NOVA, "\t.NREL\nGO:\tSUBZL 1,1\n\tHALT\n\t.END GO\n", "run @", "").expect(0).says("AC1=000001");
    for tail in ["", "ANS:\t.WORD 0\n", "\t.BLKW 3\n"] {
        let source = format!("GO:\tNOP\n\tMOV #1,R0\n{tail}\t.END GO\n");
        on_source(PDP11, &source, "run @", "").expect(0).says("ran off the end").says("p.mac:2").says("R0=000001");
    }
}

#[test]
fn an_action_with_no_return_does_not_run_on_into_the_module_after_it() {
    let table = "\t.NREL\nSTART:\tUNUM.\n\tACT\n\tDONE\n\t-1\nDONE:\tEND.\nACT:\tSUB 0,0\n\t.END\n";
    on_source(NOVA, table, "parse @ --text 1", "").expect(3).says("ran off the end").says("p.sr:7").says("action ACT");
    let table = "START:\t.WORD UNUM.,ACT,DONE,-1\nDONE:\t.WORD END.\nACT:\tCLR R0\n\t.END\n";
    on_source(PDP11, table, "parse @ --text 1", "").expect(3).says("ran off the end").says("p.mac:3");
}

#[test]
fn code_that_was_not_written_as_instructions_raises_no_alarm() {
    for (target, source, register) in [
        // Machine code: MOV #7,R0 and HALT.
        (PDP11, "GO:\t.WORD 12700,7,0\n\t.END GO\n", "R0=000007"),
        (PDP11, "GO:\tCLR R0\n\t.WORD 5200\n\tINC R0\n\t.WORD 0\n\t.END GO\n", "R0=000002"),
        (PDP11, "GO:\tJMP R\nR:\t.WORD 5200,0\n\t.END GO\n", "R0=000001"),
        // Code that is copied elsewhere, calls the program, and then halts.
        (
            PDP11,
            "GO:\tMOV #1000,SP\n\tMOV #4737,@#4000\n\tMOV #S,@#4002\n\tJMP @#4000\nS:\tINC R0\n\tRTS PC\n\t.END GO\n",
            "R0=000001",
        ),
        // A loop of 65,536 turns in copied code.
        (PDP11, "GO:\tMOV #5201,@#4000\n\tMOV #1376,@#4002\n\tINC R0\n\tJMP @#4000\n\t.END GO\n", "R0=000001"),
        (NOVA, "\t.NREL\nGO:\tLDA 0,I\n\tSTA 0,X\nX:\t0\n\tHALT\nI:\tINC 1,1\n\t.END GO\n", "AC1=000001"),
        (NOVA, "\t.NREL\nGO:\tLDA 0,I\n\tSTA 0,X\nX:\t.BLK 1\n\tHALT\nI:\tINC 1,1\n\t.END GO\n", "AC1=000001"),
    ] {
        let ran = on_source(target, source, "run @", "").expect(0).says(register);
        assert!(!ran.err.contains("code"), "{source}{}", ran.err);
    }
}

#[test]
fn a_tape_is_not_checked_and_the_checks_can_be_turned_off() {
    let folder = Folder::with("p.mac", "GO:\tJMP @#4000\n\t.END GO\n");
    folder.emu("pdp11 asm p.mac -o p.lda", "").expect(0);
    for arguments in ["p.lda", "p.mac --no-checks"] {
        folder.emu(&format!("pdp11 run {arguments}"), "").expect(0).says("halted at 004000");
    }
}

#[test]
fn a_vector_in_a_relocatable_section_is_found() {
    let vector = "TOP=.\n\t.=TOP+60\n\t.WORD KEY,200\n\t.=TOP+400\n";
    let body = "GO:\tMOV #1000,SP\n\tMOV #100,@#177560\n1$:\tWAIT\n\tBR 1$\nKEY:\tHALT\n";
    on_source(PDP11, &format!("{vector}{body}\t.END GO\n"), "run @", "a")
        .expect(3)
        .says("the vector for KEY was relocated from 60 to 1060")
        .says("p.mac:3")
        .says(".ASECT");
    on_source(PDP11, &format!("{body}\t.END GO\n"), "run @", "a").expect(3).says("interrupt through 60, which has no");
    let table = "START:\t.WORD 0,0,0,0,0,0,0,0,KEY,START\nGO:\tMOV #1000,SP\n\tIOT\nKEY:\tRTS PC\n\t.END GO\n";
    assert!(!on_source(PDP11, table, "run @", "").expect(3).says("IOT").err.contains("relocated"));
    // RT-11 has a handler of its own for EMT, so nothing would go wrong that could be reported.
    let hidden = "TOP=.\n\t.=TOP+30\n\t.WORD MINE,0\n\t.MCALL .EXIT\nGO:\t.EXIT\nMINE:\tRTI\n\t.END GO\n";
    on_source(PDP11, hidden, "run @", "").expect(0).says("relocated from 30 to 1030");
    let nova = "\t.NREL\n\t0\n\tKEY\nGO:\tNIOS TTI\n\tINTEN\n\tJMP .\nKEY:\tHALT\n\t.END GO\n";
    on_source(NOVA, nova, "run @", "a").expect(3).says("relocated from 1 to 1001").says(".LOC 1");
}

#[test]
fn the_debugger_stops_at_a_wild_jump_and_finds_it_again_after_going_back() {
    let ran = on_source(NOVA, "\t.NREL\nGO:\tSUB 2,2\n\tJMP 77,2\n\t.END GO\n", "debug @", "c\nback 2\nc\n");
    assert_eq!(format!("{}{}", ran.out, ran.err).matches("jumped to 000077").count(), 2, "{ran:?}");
}
