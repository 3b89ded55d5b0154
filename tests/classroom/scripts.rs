//! The statements and checks that test any program. The expected values are worked out from each source.

use crate::common::{BOTH, Folder, NOVA, PDP11, Ran, Target};

/// `GO` leaves twice N in ANS and in the first register, and `BUMP` adds the first register to COUNT.
pub(crate) fn exercise(target: Target) -> &'static str {
    match target.name {
        "pdp11" => {
            "GO:\tMOV N,R0\n\tASL R0\n\tMOV R0,ANS\n\tHALT\nBUMP:\tADD R0,COUNT\n\tRTS PC\n\
            N:\t.WORD 3\nANS:\t.WORD 0\nCOUNT:\t.WORD 0\nBUF:\t.BLKW 4\n\t.END GO\n"
        }
        _ => {
            "\t.NREL\nGO:\tLDA 0,N\n\tMOVZL 0,0\n\tSTA 0,ANS\n\tHALT\n\
            BUMP:\tLDA 1,COUNT\n\tADD 0,1\n\tSTA 1,COUNT\n\tJMP 0,3\n\
            N:\t3\nANS:\t0\nCOUNT:\t0\nBUF:\t.BLK 4\n\t.END GO\n"
        }
    }
}

fn test(target: Target, source: &str, script: &str) -> Ran {
    let folder = Folder::with(&target.file("p"), source);
    let register = if target.name == "nova" { "AC0" } else { "R0" };
    folder.write("p.test", format!("program p\n{}", script.replace("FIRST", register)));
    folder.emu(&format!("{} test p.test", target.name), "")
}

#[track_caller]
fn shows(ran: Ran, texts: &[&str]) {
    texts.iter().for_each(|text| assert!(ran.out.contains(text), "no `{text}` in {ran:?}"));
}

#[test]
fn each_run_starts_afresh_with_what_was_set_for_it() {
    let script = "run\n expect FIRST 6\n expect ANS 6\n result 6\n within 4\n\
        set N 10.\nrun\n expect ANS 24\n result 20.\n expect N 12 20.\n\
        set N -1\nrun\n expect ANS -2\n result -2\nrun\n expect ANS = 0x6\n";
    BOTH.into_iter().for_each(|target| shows(test(target, exercise(target), script).expect(0), &["4 passed, 0"]));
}

#[test]
fn calls_share_memory_and_take_their_arguments_from_set() {
    let script = "set FIRST 5\ncall BUMP\n expect COUNT 5\nset FIRST 2\ncall bump\n expect COUNT 7\n\
        run\n expect COUNT 0\nset BUF \"HI!\"\ncall BUMP\n expect COUNT 6\n expect BUF \"HI!\"\n";
    BOTH.into_iter().for_each(|target| shows(test(target, exercise(target), script).expect(0), &["4 passed, 0"]));
}

#[test]
fn every_check_can_fail() {
    for target in BOTH {
        for (check, said) in [
            ("expect ANS 7", "actual    ANS = 000006 (6.)"),
            ("expect N 3 7", "actual    N = 000003 000006"),
            ("expect BUF \"A\"", "expected  BUF = \"A\""),
            ("result 0", "= 000006"),
            ("within 3", "actual    4 instructions"),
            ("line 6", "the whole line \"6\""),
        ] {
            shows(test(target, exercise(target), &format!("run\n {check}\n")).expect(1), &[said, "0 passed, 1 failed"]);
        }
    }
}

#[test]
fn line_wants_a_whole_line_and_neither_it_nor_never_sees_the_echo() {
    let source =
        "\t.MCALL .GTLIN,.PRINT\nGO:\t.GTLIN #B\n\t.PRINT #T\n\tBR GO\nT:\t.ASCIZ /420/\nB:\t.BLKB 100.\n\t.END GO\n";
    for (check, status) in [
        ("prints 42", 0),
        ("line 420", 0),
        ("line 42", 1),
        ("line X", 1),
        ("line \"\"", 1),
        ("never X", 0),
        ("never 42", 1),
    ] {
        test(PDP11, source, &format!("type X\n {check}\n")).expect(status);
    }
    // This one does not echo, and answers 4 with 42.
    let source = "GO:\tTSTB @#177560\n\tBPL GO\n\tMOVB @#177562,R0\n\tCMPB R0,#15\n\tBNE 1$\n\tMOV #'2,R0\n\
        1$:\tTSTB @#177564\n\tBPL 1$\n\tMOVB R0,@#177566\n\tBR GO\n\t.END GO\n";
    for (check, status) in [("line 42", 0), ("line 2", 1), ("never 42", 1)] {
        test(PDP11, source, &format!("type 4\n {check}\n")).expect(status);
    }
}

#[test]
fn a_subroutine_may_use_the_executive_even_after_a_run() {
    let script = "call HI\n line HI\nrun\n line HI\ncall HI\n line HI\ncall HI\n line HI\n";
    let rt11 = "\t.MCALL .PRINT,.EXIT\nGO:\tJSR PC,HI\n\t.EXIT\nHI:\t.PRINT #T\n\tRTS PC\nT:\t.ASCIZ /HI/\n\t.END GO\n";
    let rsx = "\t.MCALL QIOW$S,EXIT$S\nGO:\tJSR PC,HI\n\tEXIT$S\nHI:\tQIOW$S #IO.WVB,#5,#1,,,,<#T,#2,#40>\n\tRTS PC\n\
        T:\t.ASCII /HI/\n\t.END GO\n";
    let rtos = "\t.NREL\n\t.TXTM 1\nGO:\tJSR HI\n\t.SYSTM\n\t.RTN\n\tHALT\nHI:\tSTA 3,B\n\tLDA 0,H\n\t.SYSTM\n\t.PCHAR\n\
        \tHALT\n\tLDA 0,I\n\t.SYSTM\n\t.PCHAR\n\tHALT\n\tJMP @B\nB:\t0\nH:\t\"H\nI:\t\"I\n\t.END GO\n";
    for (target, source) in [(PDP11, rt11), (PDP11, rsx), (NOVA, rtos)] {
        test(target, source, script).expect(0);
    }
}

#[test]
fn a_run_or_a_call_that_does_not_end_as_it_should_fails_whatever_it_leaves() {
    for (code, case, said) in [
        ("GO:\tMOV #5,R0\n", "run", "ran off the end"),
        ("GO:\tMOV #5,R0\n", "call GO", "ran off the end"),
        ("GO:\tMOV #5,R0\n\tHALT\n", "call GO", "stopped before GO returned"),
        ("GO:\tMOV #5,R0\n\tMOV (SP),-(SP)\n\tRTS PC\n", "call GO", "GO returned with SP at 000776"),
        ("GO:\tMOV #5,R0\n1$:\tBR 1$\n", "run", "limit on instructions"),
        ("GO:\tMOV #5,R0\n1$:\tTSTB @#177560\n\tBPL 1$\n\tRTS PC\n", "call GO", "waited for a key"),
    ] {
        shows(test(PDP11, &format!("{code}\t.END GO\n"), &format!("{case}\n expect R0 5\n")).expect(1), &[said]);
    }
}

#[test]
fn a_subroutine_may_remove_arguments_that_the_script_has_put_on_the_stack() {
    let source = "F:\tMOV 2(SP),R0\n\tMOV (SP)+,(SP)\n\tRTS PC\n\t.END\n";
    test(PDP11, source, "set SP 700\nset @SP 5\ncall F\n expect R0 5\n expect SP 702\n").expect(0);
}

#[test]
fn a_word_that_is_no_type_is_not_named_as_expected() {
    let source = "START:\t.WORD UNUM.,DONE\n\t.WORD LETR.,NULL.,DONE,-1\nDONE:\t.WORD END.\n\t.END\n";
    shows(test(PDP11, source, "accept A\n").expect(1), &["^ expected a digit\n"]);
}

#[test]
fn a_slip_in_a_new_statement_is_refused_with_its_line() {
    for (script, said) in [
        ("run\n expect R0 9\n", "p.test:3: `expect` needs a place and a value: `9` is not an octal"),
        ("run\n expect R0\n", "p.test:3: `expect` needs a place and a value"),
        ("run\n expect NOSUCH 1\n", "line 3: the program has no symbol `NOSUCH`"),
        ("set R0\nrun\n", "p.test:2: `set` needs a place and a value"),
        ("run now\n", "p.test:2: `run` stands on a line of its own"),
        ("call BUMP 5\n", "p.test:2: `call` takes only a label"),
        ("run\n within soon\n", "p.test:3: `within` needs a decimal count"),
        ("run\n never\n", "p.test:3: `never` needs some text"),
        ("run\n never \"A\\r\"\n", "p.test:3: `never` needs \\n"),
        ("run\nset R0 1\n expect R0 1\n", "p.test:4: `expect` belongs under"),
        ("set R0 1\n", "tests nothing"),
        ("run\nset R0 1\n", "p.test:3: `set` belongs above"),
        ("run\n expect BUF \"\"\n", "p.test:3: `expect` needs some text"),
    ] {
        test(PDP11, exercise(PDP11), script).expect(1).says(said);
    }
}

#[test]
fn a_failure_shows_the_warnings_and_what_was_expected() {
    let source = "\t.MACRO T A,B\n\t.WORD A,NULL.,B\n\t.ENDM\nSTART:\tT LETR.,LAST,LAST\n\
        LAST:\tT EOF.,DONE\n\t.WORD -1\nDONE:\t.WORD END.\n\t.END\n";
    let ran = test(PDP11, source, "accept A1\n").expect(1).says("state START has no closing -1").says("p.mac:4");
    assert!(ran.err.contains("argument"), "{ran:?}");
    shows(ran, &["^ expected the end of the line"]);
    assert_eq!(test(PDP11, source, "accept A\n").expect(0).err, "");
}
