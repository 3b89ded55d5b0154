//! The Nova's executive with the reader, the punch, the printer and memory. tests/executives.rs has the console.

mod calls;
#[path = "../common/mod.rs"]
mod common;

use calls::{case, cases};
use common::{Folder, seeded};
use proptest::prelude::*;

/// The snapshot is what Data General's SOS does; tests/outside/sos.rs runs the same cases under it.
#[test]
fn calls_give_what_they_give_under_sos() {
    insta::assert_snapshot!(cases().iter().map(|case| case.transcript(None)).collect::<String>());
}

#[test]
fn a_plain_text_file_can_be_the_tape() {
    let calls = ".OPEN 1;RDR / .RDL 1;B / .RDL 1;B+3 / .RDL 1;B+4";
    for tape in ["AC\n\nE\n", "AC\r\n\r\nE\r\n", "AC\r\rE\r", "AC\n\nE"] {
        let said = case(calls, "", tape.as_bytes()).transcript(None);
        assert!(said.contains(r#"read "AC\r\rE\r\x00"#) && !said.contains("error"), "{said}");
    }
    let said = case(".OPEN 1;RDR / .RDL 1;B", "", "C\u{e9}\n".as_bytes()).transcript(None);
    assert!(said.contains("error  AC0=122000 AC1=000002 AC2=000024"), "{said}");
}

#[test]
fn the_printer_keeps_all_of_a_long_line() {
    let said = case(".OPEN 1;PRN / .WRL 1;T", &("W".repeat(132) + "<15>"), b"").transcript(None);
    assert!(said.contains(r#"printed "\x0cW{132}\r\n""#), "{said}");
}

/// Copies lines from the reader to the punch and the printer, and ends without closing anything.
const COPY: &str = ".TXTM 1\n.MACRO CALL\nLDA 0,^1\nSUB 1,1\n.SYSTM\n^2 ^3\nJMP DONE\n%\n.NREL\n\
    GO: CALL IN,.OPEN,0\nCALL OUT,.OPEN,1\nCALL PAGE,.OPEN,2\n\
    MORE: CALL LINE,.RDL,0\nCALL LINE,.WRL,1\nCALL LINE,.WRL,2\nJMP MORE\nDONE: .SYSTM\n.RTN\nHALT\n\
    IN: .+1*2\n.TXT /$PTR/\nOUT: .+1*2\n.TXT /$PTP/\nPAGE: .+1*2\n.TXT /$LPT/\nLINE: .+1*2\n.BLK 67.\n.END GO\n";

#[test]
fn the_command_line_supplies_the_three_devices_on_every_model() {
    for model in common::NOVA.models {
        let folder = Folder::with("copy.sr", COPY);
        folder.write("in.txt", "AC\nb\n");
        folder
            .emu(&format!("nova run copy.sr --model {model} --reader in.txt --punch out --printer page"), "")
            .expect(0);
        assert_eq!(folder.bytes("out"), [&[0; 400][..], b"A\xc3\x8d\n\xe2\x8d\n", &[0; 400]].concat());
        assert_eq!(folder.bytes("page"), b"\x0cAC\r\nb\r\n");
    }
}

#[test]
fn free_memory_lies_between_the_program_and_the_loaders() {
    let source = ".LOC 5000\nGO: .SYSTM\n.MEM\nHALT\nHALT\n.BLK 100\n.END GO";
    for (kwords, highest) in [(4, 0o7377), (5, 0o11377), (32, 0o77377)] {
        let folder = Folder::with("mem.sr", source);
        folder.emu(&format!("nova run mem.sr --memory {kwords} --state state"), "").expect(0);
        let registers = &folder.json("state")["registers"];
        assert_eq!((&registers["AC0"], &registers["AC1"]), (&highest.into(), &0o5104.into()));
    }
}

#[test]
fn a_program_may_fill_page_zero() {
    let source = ".ZREL\n.BLK 330\n.NREL\nGO: .SYSTM\n.RTN\nHALT\n.END GO";
    Folder::with("full.sr", source).emu("nova run full.sr", "").expect(0);
}

#[test]
fn no_tape_makes_a_read_hang_or_write_outside_its_buffer() {
    let calls = ".OPEN 1;RDR / .RDL 1;B-133. / .RDL 1;B-133. / .RDL 1;B-133.";
    let damage = proptest::collection::vec((0..300_usize, any::<u8>()), 0..6);
    let run = seeded(20).run(&(damage, 0..300_usize), |(damage, length)| {
        let mut tape = vec![b'A'; 300];
        damage.into_iter().for_each(|(at, byte)| tape[at] = byte);
        let said = case(calls, "", &tape[..length]).transcript(None);
        prop_assert!(!said.contains("  read "), "{}", said);
        Ok(())
    });
    run.unwrap();
}
