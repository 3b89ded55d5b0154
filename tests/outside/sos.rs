//! rtos.sr against Data General's Stand-alone Operating System, which is on the tape of its Extended BASIC of 1976.

#[path = "../rtos/calls.rs"]
mod calls;

use crate::common::{Folder, seeded};
use proptest::prelude::*;
use proptest::sample::select;

const TAPE: &str = "sos_xbasic.ab";

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with sos_xbasic.ab"]
fn outside_programs_do_the_same_under_sos_and_under_our_executive() {
    let (system, cases) = (crate::contents(TAPE), calls::cases());
    let differences: Vec<String> = cases
        .iter()
        .map(|case| (case.transcript(Some(&system)), case.transcript(None)))
        .filter(|(theirs, ours)| theirs != ours)
        .map(|(theirs, ours)| format!("SOS: {theirs}rtos.sr: {ours}"))
        .collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    println!("{} programs the same", cases.len());
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with sos_xbasic.ab"]
fn outside_random_calls_do_the_same_under_sos_and_under_our_executive() {
    let system = crate::contents(TAPE);
    // The reader stays open on channel 0, because SOS reads ahead and loses what it has read when it is closed.
    let calls = ".OPEN #;RDR;4 / .OPEN #;PUN;1 / .OPEN #;PRN / .CLOSE 1 / .CLOSE 2 / .RDL #;B;7 / .RDS #;B+3;2 / .WRL #;T;7 / \
        .WRL #;T+4 / .WRS #;T;3 / .GCHN / .MEMI;3";
    let call = (select(calls.split(" / ").collect::<Vec<_>>()), 0..3_u8);
    let call = call.prop_map(|(call, channel)| call.replace('#', &channel.to_string()));
    let strategy = (proptest::collection::vec(call, 20), "[ACa\t\n\r\x0c\x7f\0]{8}", "C[ACa\t\n\r\x0c\x7f\0]{0,30}");
    // Its first line is read as a line, and the C shows rtos.sr that the tape has parity.
    let run = seeded(100).run(&strategy, |(calls, text, tape)| {
        let text: String = text.bytes().map(|byte| format!("<{byte:o}>")).collect();
        let calls = format!(".OPEN 0;RDR;4 / .OPEN 1;PUN;1 / .OPEN 2;PRN / .RDL 0;B / {} / .RESET", calls.join(" / "));
        let case = calls::case(&calls, &text, &calls::with_even_parity(&tape));
        let (theirs, ours) = (case.transcript(Some(&system)), case.transcript(None));
        prop_assert!(theirs == ours, "SOS: {}rtos.sr: {}", theirs, ours);
        Ok(())
    });
    run.unwrap();
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with sos_xbasic.ab"]
fn outside_a_piped_run_of_extended_basic_ends_with_its_input() {
    let arguments = ["nova", "run", &crate::file(TAPE), "--start", "377", "--max-instructions", "100000000"];
    let ran = Folder::new().emu_with(&arguments, "01-02-77\n10:20\nPRINT 6*7\n").expect(0);
    assert!(ran.out.contains(" 42"), "{}", ran.out);
}
