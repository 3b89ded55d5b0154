//! The shared run loop: skipping idle time changes nothing, and keys reach every kind of guest.

mod common;

use common::{BOTH, Folder, NOVA, Target, bare_machine, finish};
use emu::{Architecture, Program};
use emu_machine::{Bounds, Machine, Nanos, Stop};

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

/// A scheduler that echoes by interrupt. Its loop does `body`, and `closed` more instructions, with interrupts off.
fn scheduler(architecture: Architecture, has_clock: bool, closed: usize, body: &str) -> String {
    match architecture {
        Architecture::Pdp11 => format!(
            ".=60\nKEY,200\n.=100\nTICK,300\n.=1000\nGO: MOV #1000,SP\nMOV #100,@#177560\nMOV #{}00,@#177546\n\
             IDLE: MOV #340,@#177776\n.REPT {closed}.\nNOP\n.ENDR\n{body}\nCLR @#177776\nBR IDLE\n\
             KEY: MOVB @#177562,@#177566\nTICK: RTI\nN: 0\n.END GO",
            u8::from(has_clock)
        ),
        Architecture::Nova => format!(
            ".LOC 1\nSERVE\n.LOC 400\nGO: SUBZL 0,0\nMSKO 0\nNIO{} RTC\nIDLE: INTDS\n.DO {closed}.\nMOV 1,1\n.ENDC\n\
             {body}\nINTEN\nMOV 1,1\nJMP IDLE\nSERVE: SKPDZ RTC\nNIOS RTC\nSKPDN TTI\nJMP BACK\nDIAC 0,TTI\nDOAS 0,TTO\n\
             BACK: INTEN\nJMP @0\nN: 0\n.END GO",
            if has_clock { "S" } else { "C" }
        ),
    }
}

/// A machine that is ready to run this source, with these keys queued.
fn typed_at(target: Target, source: &str, keys: &[u8]) -> Box<dyn Machine> {
    let folder = Folder::with("guest", source);
    let tape = Program::build(target.architecture, &[folder.path("guest")]).unwrap().tape();
    let mut machine = bare_machine(target.architecture, target.models[0], Some(&tape));
    machine.board_mut().teletype.type_keys(keys);
    machine
}

#[test]
fn a_waiting_loop_with_interrupts_off_for_part_of_each_turn_gets_its_keys_and_ends() {
    for (target, count) in BOTH.into_iter().zip(["INC N", "ISZ N\nJMP .+1"]) {
        for (has_clock, closed, body) in
            [(false, 2, count), (true, 3, count), (false, 40, count), (true, 70, count), (false, 9, ""), (true, 9, "")]
        {
            let source = scheduler(target.architecture, has_clock, closed, body);
            let (stop, clock, _, printed) = finish(&*typed_at(target, &source, b"GO\r"), None, 100_000_000);
            assert_eq!((stop, &printed[..]), (Stop::AwaitingInput, &b"GO\r"[..]), "{source}");
            assert!(body.is_empty() || clock.now >= Nanos::millis(10_000), "{source}");
        }
    }
}

#[test]
fn such_a_loop_ends_after_ten_seconds_however_the_run_is_divided() {
    let machine = typed_at(NOVA, &scheduler(NOVA.architecture, true, 30, "ISZ N\nJMP .+1"), b"");
    let flat_out = finish(&*machine, None, 10_000_000);
    assert!((Nanos::millis(10_000)..Nanos::millis(20_000)).contains(&flat_out.1.now), "{:?}", flat_out.1);
    assert!(finish(&*machine, Some(7), 10_000_000) == flat_out);
}

#[test]
fn work_with_interrupts_off_for_part_of_each_turn_is_not_taken_for_waiting() {
    // The first changes a register. The second keeps its registers, but stores in a new word each time.
    let fills = "LDA 2,20\nLDA 3,.+6\nSUB# 2,3,SNR\nLDA 2,.+5\nSTA 2,20\nSUB 2,2\nJMP .+3\n70000\n2000\nSTA 2,@20";
    let sources = [
        scheduler(NOVA.architecture, true, 3, "INC 2,2"),
        scheduler(NOVA.architecture, false, 60, fills).replace(".LOC 400", ".LOC 20\n2000\n.LOC 400"),
        // This one never lets an interrupt in.
        scheduler(NOVA.architecture, true, 3, "HERE: ISZ N\nJMP HERE\nJMP HERE"),
    ];
    for source in sources {
        let bounds = Bounds { time: Some(Nanos::millis(30_000)), ..Bounds::default() };
        assert_eq!(typed_at(NOVA, &source, b"").run(&bounds), Stop::TimeLimit, "{source}");
    }
}
