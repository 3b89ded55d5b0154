//! The RT-11 executive, and the bundled macros.

mod common;
#[path = "common/rt11.rs"]
mod programs;

use common::{Folder, Ran};

fn run(body: &str, typed: &str) -> Ran {
    let source =
        format!(".ENABL MCL\n.MCALL .PRINT\nGO:\n{body}\n.EVEN\nAREA: .BLKW 5\nBUF: .BLKB 82.\nFREE:\n.END GO");
    Folder::with("test.mac", source).emu("pdp11 run test.mac", typed)
}

#[test]
fn print_ends_a_line_at_zero_and_not_at_200() {
    let body = ".PRINT #A\n.PRINT #B\n.PRINT #C\n.TTYOUT #'!\n.TTOUTR\n.EXIT\nA: .ASCII /One, /<200>\nB: .ASCIZ /two/\nC: .BYTE 0";
    assert_eq!(run(body, "").expect(0).says("linked rt11.mac, tty.mac").out, "One, two\n\n!!\n");
}

#[test]
fn ttyin_gives_an_edited_line_with_cr_and_lf() {
    let body = "MOV #BUF,R1\n1$: .TTYIN (R1)+\nCMP R0,#12\nBNE 1$\nMOVB #200,(R1)\n.PRINT #BUF\nBR GO";
    assert_eq!(run(body, "abx\x7fc\n\nd\n").expect(0).out, "ABX\x08 \x08C\nABC\n\n\nD\nD\n");
    assert_eq!(run(&format!("BIS #40000,@#44\n{body}"), "aB\n").expect(0).out, "aB\naB\n");
}

#[test]
fn special_mode_gives_each_key_at_once_and_need_not_wait() {
    let body = "BIS #10000,@#44\n1$: .TTYIN\nINC R0\n.TTYOUT\nBR 1$";
    assert_eq!(run(body, "hal").expect(0).out.trim_end(), "IBM");
    assert_eq!(run("BIS #10100,@#44\n.TTINR\nBCC 1$\n.TTYOUT #'N\n1$: .EXIT", "").expect(0).out, "N\n");
}

#[test]
fn gtlin_prompts_and_keeps_to_its_buffer() {
    let body = "MOV SP,R1\n.GTLIN #BUF,#ASK\nCMP SP,R1\nBNE 1$\n.PRINT #BUF\n1$: .EXIT\nASK: .ASCII /NAME? /<200>";
    assert_eq!(run(body, "ada\n").expect(0).out, "NAME? ADA\nADA\n");
    let long = run(body, &format!("{}\nok\n", "x".repeat(81))).expect(0).out;
    assert!(long.ends_with("?LINE TOO LONG\nOK\nOK\n"), "{long}");
}

#[test]
fn a_program_may_fill_the_memory_after_itself() {
    let body = "MOV @#50,R1\nTST (R1)+\nCMP R1,#FREE\nBNE 2$\n.SETTOP #-2\n1$: MOV #-1,(R1)+\nCMP R1,R0\nBLOS 1$\n\
        CMP R0,#150000\nBLO 2$\n.TTYOUT #'Y\n2$: .EXIT";
    assert_eq!(run(body, "").expect(0).out, "Y\n");
}

#[test]
fn requests_keep_the_registers_and_those_for_files_fail() {
    let body = ".IRPC N,12345\nMOV #N,R'N\n.ENDR\nMOV SP,BUF\n.DSTATUS #AREA,#AREA\nBCC 1$\n.LOOKUP #AREA,#0,#AREA\nBCC 1$\n\
        CMP SP,BUF\nBNE 1$\nMOV #'0,R0\n.IRPC N,12345\nADD R'N,R0\n.ENDR\n.TTYOUT\n1$: .EXIT";
    assert_eq!(run(body, "").expect(0).out, "?\n");
}

#[test]
fn trpset_catches_one_trap() {
    let body = ".TRPSET #AREA,#2$\n.WORD 7\nTST @#1\n2$: MOV #'0,R0\nADC R0\n.TTYOUT\nRTI";
    assert_eq!(run(body, "").expect(3).says("odd address").out.trim_end(), "1");
}

#[test]
fn a_request_that_is_not_served_is_explained() {
    let registers = ".IRPC N,12345\nMOV #N*11,R'N\n.ENDR\nMOV #700,SP\nSCC\nEMT 356";
    let kept = "R0=000000 R1=000011 R2=000022 R3=000033 R4=000044 R5=000055 SP=000700 PC=001032 PSW=000017";
    run(registers, "").expect(3).says("unsupported RT-11 request EMT 356").says("test.mac:9").says(kept);
    for (call, said) in [
        ("EMT 344", "unsupported RT-11 request EMT 344 (.CSIGEN)"),
        (".CSISPC #BUF,#AREA", "EMT 345 (.CSISPC)"),
        (".CHAIN", "EMT 374 with code 10 (.CHAIN)"),
        (".MRKT #AREA,#BUF,#GO,#1", "EMT 375 with code 22 (.MRKT)"),
        (".MTOUT #AREA,#BUF,#1", "EMT 375 with code 37 (.MTOUT)"),
        (".CRAW #AREA,#BUF", "EMT 375 with code 36 (.CRAW)"),
        (".SYNCH #AREA", ".SYNCH, which calls the monitor through fixed offset 324"),
        (".CLOSE #20", "names channel 20 (octal)"),
        ("EMT 376", "overlays"),
    ] {
        run(&format!("{call}\n.EXIT"), "").expect(3).says(said).says("test.mac:4").says(call);
    }
    run("MOV #AREA,R0\nMOV #377*400,(R0)\nEMT 375", "").expect(3).says("EMT 375 with code 377\n");
}

#[test]
fn the_executive_answers_as_the_real_monitor_does() {
    let folder = Folder::with("test.mac", programs::program("monitor.mac"));
    folder.emu("pdp11 asm test.mac -o test.sav", "").expect(0);
    for file in ["test.mac", "test.sav"] {
        let ran = folder.emu(&format!("pdp11 run {file}"), programs::program("monitor.keys")).expect(0);
        assert_eq!(ran.out, programs::program("monitor.txt"));
    }
}

#[test]
fn the_fixed_offsets_follow_the_size_of_memory_and_have_an_end() {
    let source =
        ".MCALL .GVAL\nGO: .GVAL #A,#420\nMOV R0,R1\n.GVAL #A,#500\nADC R2\nMOV @#54,R3\nHALT\nA: 0,0\n.END GO";
    let folder = Folder::with("test.mac", source);
    for (kwords, blocks) in [(8, 0o400), (28, 0o1600)] {
        folder.emu(&format!("pdp11 run test.mac --memory {kwords} --state state.json"), "").expect(0);
        let registers = &folder.json("state.json")["registers"];
        assert_eq!((&registers["R1"], &registers["R2"]), (&blocks.into(), &1.into()));
        assert!((kwords * 2048 - 0o10000..kwords * 2048).contains(&registers["R3"].as_u64().unwrap()));
    }
}

#[test]
fn inten_lowers_the_priority_and_keeps_r4_and_r5() {
    let body = "MOV #2$,@#20\nMOV #340,@#22\nMOV #'A,R4\nMOV #1,R5\nIOT\nADD R4,R5\n.TTYOUT R5\n.TTYOUT R1\n.EXIT\n\
        2$: .INTEN 3\nCLR R4\nCLR R5\n.MFPS R1\nBIC #37,R1\nINC R1\nRTS PC";
    assert_eq!(run(body, "").expect(0).out, "Ba\n");
}

#[test]
fn a_program_that_polls_for_keys_gets_them_and_ends_with_its_input() {
    for between in ["", "INC BUF", "INC R1", ".TWAIT #AREA,#2$", "INC BUF\n.GTIM #AREA,#BUF+2"] {
        let body = format!("1$: {between}\n.TTINR\nBCS 1$\n.TTYOUT\nBR 1$\n2$: .WORD 0,6");
        assert_eq!(run(&body, "ab\nc\n").expect(0).out, "AB\nAB\nC\nC\n", "{between}");
        assert_eq!(run(&format!("BIS #10100,@#44\n{body}"), "ab\n").expect(0).out, "AB\n", "{between}");
    }
}

#[test]
fn a_program_that_looks_for_a_key_as_it_works_is_left_to_finish() {
    let body = "MOV #3000.,R1\n1$: .TTINR\nMOV #1500.,R2\n2$: DEC R2\nBNE 2$\nDEC R1\nBNE 1$\n.TTYOUT #'Y\n.EXIT";
    assert_eq!(run(body, "").expect(0).out, "Y\n");
}

#[test]
fn control_c_ends_the_program_unless_scca_takes_it() {
    let body = "BIS #10000,@#44\n1$: .TTYIN\nBIS #140,R0\n.TTYOUT\nTST BUF\nBPL 1$\n.TTYOUT #'!\n.EXIT";
    assert_eq!(run(body, "a\x03b").expect(0).out, "a^C\n");
    assert_eq!(run(&format!(".SCCA #AREA,#BUF\n{body}"), "\x03a\x03\x03b").expect(0).out, "cacc!\n");
}

#[test]
fn control_z_ends_a_line_and_rubout_erases_all_of_an_echo() {
    let body = "1$: .TTYIN\nCMP R0,#32\nBNE 1$\n.EXIT";
    assert_eq!(run(body, "\x01\x7f\x7fab\x15c\x1a").expect(0).out.replace("\x08 \x08", "<"), "^A<<AB<<C^Z\n");
}

#[test]
fn twait_lets_the_ticks_pass_that_gtim_then_counts() {
    let body = ".TWAIT #AREA,#2$\n.GTIM #AREA,#BUF\nMOV BUF+2,R0\n.TTYOUT\n.EXIT\n2$: .WORD 0,'A";
    assert_eq!(run(body, "").expect(0).out.trim_end(), "A");
}

#[test]
fn every_macro_gives_the_words_that_dec_gives_in_every_radix() {
    for (stem, digest) in programs::EVERY_MACRO {
        for radix in [8, 2, 10, 16] {
            let source = format!(".RADIX {radix}\n{}", programs::program(&format!("{stem}.mac")));
            assert_eq!(programs::digest(&programs::memory("test.mac", source.as_bytes())), digest, "{stem} {radix}");
        }
    }
}

#[test]
fn rsx_macros_work_in_every_radix_and_calls_leave_it_alone() {
    let calls = ".ENABL MCL\nA: QIO$ 1,1,1,,A,,<A,9.>\nQIOW$ 1,1\nQIO$S #1,#1,#1,,,,<#A>,A\nQIOW$S #1,#1\nQIO$C 1,1\n\
        QIOW$C 1,1,,,,,<A>,,A\nALUN$ 1,TI,0\nALUN$S #1,#1,#0\nALUN$C 1,TI,0\nWTSE$ 1\nWTSE$S #1\nWTSE$C 1\nDIR$ #A,A\n\
        EXIT$S\nEXST$S #1\n.READW #A,#1\n.WORD Q.IOFN,Q.IOLU,Q.IOEF,Q.IOPR,Q.IOSB,Q.IOAE,Q.IOPL,A.LULU,A.LUNA,A.LUNU";
    let memory = |radix: u16, last: &str| {
        programs::memory("test.mac", format!(".RADIX {radix}\n{calls}\n.WORD {last}\n.END").as_bytes())
    };
    for radix in [2, 10, 16] {
        assert!(memory(radix, "10") == memory(8, &format!("{radix}.")), "{radix}");
    }
}

#[test]
fn the_checking_macros_refuse_what_is_false() {
    for (lines, said) in [
        (".ASSUME 1 GT 2", "assumes that 1 GT 2"),
        (".ASSUME 1 EQ 2 MESSAGE=<;my words>", "my words"),
        (".BR 1$\nNOP\n1$:", "1$ is not the next address"),
        (".ADDR BUF,R1", "written with #"),
        (".ADDR #BUF,(R1)+", "must be a register"),
        (".DRSPF <377,200,210,220>", "too many groups"),
    ] {
        run(lines, "").expect(1).says(said);
    }
}
