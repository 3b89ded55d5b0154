//! The shared run loop: skipping idle time changes nothing, and keys reach every kind of guest.

mod common;

use common::{BOTH, Folder, bare_machine, finish};
use emu::{Architecture, Program};
use emu_machine::Stop;

/// Echoes by interrupt, while the main program does `idle`.
fn echo_by_interrupt(architecture: Architecture, idle: &str) -> String {
    match architecture {
        Architecture::Pdp11 => format!(
            ".=60\nKEY,200\n.=1000\nGO: MOV #1000,SP\nMOV #100,@#177560\nIDLE: {idle}\nBR IDLE\nKEY: MOVB @#177562,@#177566\nRTI\n.END GO"
        ),
        Architecture::Nova => format!(
            ".LOC 1\nKEY\n.LOC 400\nGO: SUBZL 0,0\nMSKO 0\nINTEN\nIDLE: {idle}\nJMP IDLE\nKEY: DIAC 0,TTI\nDOAS 0,TTO\nINTEN\nJMP @0\n.END GO"
        ),
    }
}

/// Counts while it polls, as programs do to get a random number.
fn echo_by_counting(architecture: Architecture) -> String {
    match architecture {
        Architecture::Pdp11 => "GO: INC R1\nTSTB @#177560\nBPL GO\nMOVB @#177562,@#177566\nBR GO\n.END GO".into(),
        Architecture::Nova => {
            ".LOC 400\nGO: INC 1,1\nSKPDN TTI\nJMP GO\nDIAS 0,TTI\nDOAS 0,TTO\nJMP GO\n.END GO".into()
        }
    }
}

#[test]
fn stepping_and_running_flat_out_end_in_the_same_state_at_the_same_time() {
    for (target, [quiet, busy]) in BOTH.into_iter().zip([["WAIT", "INC R1"], ["JMP .", "INC 1,1"]]) {
        let folder = Folder::new();
        let guests = [
            (target.file("testp").into(), Stop::AwaitingInput),
            (folder.write("quiet", echo_by_interrupt(target.architecture, quiet)), Stop::AwaitingInput),
            (folder.write("busy", echo_by_interrupt(target.architecture, busy)), Stop::InstructionLimit),
            (folder.write("counting", echo_by_counting(target.architecture)), Stop::InstructionLimit),
        ];
        for (file, ending) in guests {
            let tape = Program::build(target.architecture, &[&file]).unwrap().tape();
            let mut loaded = bare_machine(target.architecture, target.models[0], Some(&tape));
            loaded.board_mut().teletype.type_keys(b"UFD DK:[1,2]\r");
            let flat_out = finish(&*loaded, None, 400_000);
            assert_eq!(flat_out.0, ending, "{file:?}");
            assert!(String::from_utf8_lossy(&flat_out.3).contains("UFD DK:[1,2]\r"), "{file:?}");
            for stride in [1, 7, 1000] {
                assert!(finish(&*loaded, Some(stride), 400_000) == flat_out, "{file:?} in steps of {stride}");
            }
        }
    }
}

#[test]
fn a_guest_that_counts_while_it_polls_still_ends_with_its_input() {
    for target in BOTH {
        let folder = Folder::with("echo", echo_by_counting(target.architecture));
        assert_eq!(folder.emu(&format!("{} run echo", target.name), "hello").expect(0).out, "hello");
    }
}
