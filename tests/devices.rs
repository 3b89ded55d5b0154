//! Paper tape, printers, clocks and disks, as a program and a user see them.

mod common;

use common::{BOTH, Folder};

fn microseconds(folder: &Folder) -> f64 {
    folder.json("state")["microseconds"].as_f64().unwrap()
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual / expected - 1.0).abs() < 0.02, "{actual} is not near {expected}");
}

#[test]
fn every_byte_goes_from_the_reader_to_the_punch_and_the_printer_at_the_punch_s_speed() {
    let copiers = [
        ".=1000\nGO: INC @#177550\n1$: BIT #100200,@#177550\nBEQ 1$\nBMI 4$\nMOVB @#177552,R0\n2$: TSTB @#177554\nBPL 2$\n\
         MOVB R0,@#177556\n3$: TSTB @#177514\nBPL 3$\nMOVB R0,@#177516\nBR GO\n4$: HALT\n.END GO",
        ".LOC 400\nGO: NIOS PTR\nSKPDN PTR\nJMP .-1\nDIA 0,PTR\nSKPBZ PTP\nJMP .-1\nDOAS 0,PTP\nSKPBZ LPT\nJMP .-1\n\
         DOAS 0,LPT\nDSZ N\nJMP GO\nHALT\nN: 400\n.END GO",
    ];
    let tape: Vec<u8> = (0..=255).collect();
    for ((target, copier), frames_a_second) in BOTH.into_iter().zip(copiers).zip([50.0, 63.3]) {
        let folder = Folder::with("copy", copier);
        folder.write("in", &tape);
        let command = format!("{} run copy --reader in", target.name);
        folder.emu(&format!("{command} --punch out --printer list --state state"), "").expect(0);
        assert_eq!(folder.bytes("out"), tape);
        assert!(folder.read("list").contains("0123456789:;<=>?@ABC"));
        let seconds = microseconds(&folder) / 1e6;
        assert!((255.0 / frames_a_second..256.0 / frames_a_second + 1.5).contains(&seconds), "{seconds}");
        folder.emu(&command, "").expect(0).says("256 bytes went to the punch; give --punch FILE");
        folder.emu(&format!("{command} --punch in"), "").expect(1);
        assert_eq!(folder.bytes("in"), tape);
    }
}

#[test]
fn a_nova_reader_keeps_its_frame_until_the_next_has_come() {
    let folder =
        Folder::with("read", ".LOC 400\nGO: NIOS PTR\nSKPDN PTR\nJMP .-1\nDIAS 0,PTR\nDIA 1,PTR\nHALT\n.END GO");
    folder.write("in", "AB");
    folder.emu("nova run read --reader in --state state", "").expect(0);
    let registers = &folder.json("state")["registers"];
    assert_eq!([&registers["AC0"], &registers["AC1"]], [0o101, 0o101]);
}

/// Each counts 100 interrupts of its clock, idle between them.
const STOPWATCHES: [&str; 2] = [
    ".=100\nTICK,300\n.=1000\nGO: MOV #1000,SP\nMOV #100.,R0\nMOV #100,@#177546\n1$: WAIT\nBR 1$\n\
     TICK: DEC R0\nBEQ 1$\nRTI\n1$: HALT\n.END GO",
    ".LOC 1\nTICK\n.LOC 400\nGO: READS 0\nDOAS 0,RTC\nINTEN\nJMP .\nTICK: NIOS RTC\nDSZ N\nJMP .+2\nHALT\nINTEN\nJMP @0\nN: 100.\n.END GO",
];

#[test]
fn clocks_tick_at_their_rates() {
    let cases = [(0, "0", 60), (0, "0 --hertz 50", 50), (1, "0", 50), (1, "1", 10), (1, "2", 100), (1, "3", 1000)];
    for (machine, switches, hertz) in cases {
        let folder = Folder::with("watch", STOPWATCHES[machine]);
        folder.emu(&format!("{} run watch --state state --switches {switches}", BOTH[machine].name), "").expect(0);
        assert_near(microseconds(&folder), 100e6 / f64::from(hertz));
    }
    Folder::with("watch", STOPWATCHES[0]).emu("pdp11 run watch --without clock", "").expect(3).says("177546");
}

#[test]
fn the_teletype_prints_at_the_speed_of_its_line() {
    let printers = [
        "GO: MOV #100.,R0\n1$: MOVB #'x,@#177566\n2$: TSTB @#177564\nBPL 2$\nSOB R0,1$\nHALT\n.END GO",
        ".LOC 400\nGO: LDA 0,X\nDOAS 0,TTO\nSKPDN TTO\nJMP .-1\nDSZ N\nJMP GO\nHALT\nX: \"x\nN: 100.\n.END GO",
    ];
    for ((target, printer), bits) in BOTH.into_iter().zip(printers).zip([10.0, 11.0]) {
        let folder = Folder::with("print", printer);
        // A Model 33 prints ten characters a second.
        for (baud, seconds) in [(110, 10.0), (1200, bits / 12.0)] {
            let ran = folder.emu(&format!("{} run print --baud {baud} --state state", target.name), "").expect(0);
            assert_eq!(ran.out.trim_end(), "x".repeat(100));
            assert_near(microseconds(&folder), seconds * 1e6);
        }
    }
}

/// A disk whose bootstrap adds one to the first word of block 30, twice, and prints it.
fn counting_disk() -> Folder {
    let source = ".=0\nGO: MOV #2,R3\n1$: MOV #5,R2\nJSR PC,MOVE\nINC @#4000\nMOV #3,R2\nJSR PC,MOVE\nSOB R3,1$\n\
        MOVB @#4000,@#177566\nHALT\n\
        MOVE: MOV #46,6(R1)\nMOV #4000,4(R1)\nMOV #-256.,2(R1)\nMOV R2,(R1)\n1$: TSTB (R1)\nBPL 1$\nRTS PC\n.END GO";
    let folder = Folder::with("boot.mac", source);
    folder.emu("pdp11 asm boot.mac -o boot.lda", "").expect(0);
    let mut disk = vec![0; 4872 * 512];
    let image = emu_pdp11::tape::read(&folder.bytes("boot.lda")).unwrap();
    image.cells().for_each(|(address, byte)| disk[usize::from(address.0)] = byte as u8);
    disk[30 * 512] = b'A';
    folder.write("disk", disk);
    folder
}

#[test]
fn a_disk_changes_only_with_write() {
    let folder = counting_disk();
    let mut disk = folder.bytes("disk");
    let ran = folder.emu("pdp11 boot disk --state state", "").expect(0);
    assert_eq!((ran.out.trim_end(), ran.err.matches("give --write").count()), ("C", 1));
    assert!(folder.bytes("disk") == disk);
    // The same sector comes round every 40 ms, and it is used four times.
    assert!((120e3..180e3).contains(&microseconds(&folder)));

    assert!(!folder.emu("pdp11 boot disk --write", "").expect(0).err.contains("--write"));
    disk[30 * 512] = b'C';
    assert!(folder.bytes("disk") == disk);
    folder.emu("pdp11 boot disk disk --write", "").expect(2);
}

#[test]
fn a_disk_that_cannot_be_one_is_refused_with_the_reason() {
    let folder = Folder::with("large", vec![1; 5_242_880]);
    folder.emu("pdp11 boot large", "").expect(1).says("large").says("5242880");
    folder.write("blank", vec![0; 512]);
    folder.emu("pdp11 boot blank", "").expect(1).says("no bootstrap");
    folder.write("packed", b"\x28\xb5\x2f\xfd and so on");
    folder.emu("pdp11 boot packed", "").expect(1).says("compressed");
    folder.emu("pdp11 boot absent", "").expect(1).says("absent");
}

/// A block of a Nova tape: the count, the address, a checksum that is `error` out, and the data.
fn block(count: i16, address: u16, data: &[u16], error: u16) -> Vec<u8> {
    let sum = data.iter().fold(address.wrapping_add_signed(count), |sum, &word| sum.wrapping_add(word));
    [count as u16, address, error.wrapping_sub(sum)].iter().chain(data).flat_map(|word| word.to_le_bytes()).collect()
}

#[test]
fn nova_tapes_may_repeat_a_word_and_reach_the_last_but_must_add_up() {
    let (repeat, end) = (block(-21, 0o2000, &[0o1234], 0), block(1, 0o100000, &[], 0));
    let image = emu_nova::tape::read(&[&repeat[..], &block(-1, 0o77777, &[5], 0), &end].concat()).unwrap();
    let expected = (0o2000..=0o2023).map(|address| (address, 0o1234)).chain([(0o77777, 5)]);
    assert!(image.cells().map(|(address, word)| (address.0, word)).eq(expected));

    let folder = Folder::with("bad.ab", [repeat, block(-1, 0o400, &[5], 1), end].concat());
    folder.emu("nova run bad.ab", "").expect(1).says("block 2").says("checksum");
}

#[test]
fn a_nova_program_load_runs_the_last_word_that_it_reads() {
    // The count, a character, LDA 0,101, DOAS 0,TTO, HALT and JMP 102.
    let words = [-6_i16 as u16, b'K'.into(), 0o020101, 0o061111, 0o063077, 0o000102];
    let tape: Vec<u8> = [0, 0, 0o377].into_iter().chain(words.into_iter().flat_map(u16::to_be_bytes)).collect();
    assert_eq!(Folder::with("tape", tape).emu("nova boot tape", "").expect(0).out.trim_end(), "K");
}

/// Runs these statements with a disk whose first word is 123456, and gives R0 and R1.
fn with_disk(statements: &str) -> [u64; 2] {
    let wait = "1$: TSTB @#177404\nBPL 1$\nCLR R0\n2$: SOB R0,2$\n";
    let folder = Folder::with("a.mac", format!(".=1000\nGO: {}\nHALT\n.END GO", statements.replace("WAIT\n", wait)));
    folder.write("disk", [&0o123456_u16.to_le_bytes()[..], &[0; 510]].concat());
    folder.emu("pdp11 run a.mac --disk disk --state state", "").expect(0);
    ["R0", "R1"].map(|name| folder.json("state")["registers"][name].as_u64().unwrap())
}

#[test]
fn an_odd_bus_address_stays_odd_and_still_moves_whole_words() {
    let read = "MOV #-1,@#177406\nMOV #4001,@#177410\nMOV #5,@#177404\nWAIT\nMOV @#177410,R0\nMOV @#4000,R1";
    assert_eq!(with_disk(read), [0o4003, 0o123456]);
}

#[test]
fn a_seek_with_interrupts_off_shows_only_in_the_drive_s_status() {
    let [control, drive] = with_disk("MOV #100,@#177412\nMOV #11,@#177404\nWAIT\nMOV @#177404,R0\nMOV @#177400,R1");
    assert_eq!((control, drive & 0o100), (0o210, 0o100));
}

#[test]
fn a_reader_is_still_out_of_tape_after_a_reset() {
    let source = "GO: INC @#177550\n1$: BIT #100200,@#177550\nBEQ 1$\nBPL GO\nRESET\nMOV @#177550,R0\nHALT\n.END GO";
    let folder = Folder::with("a.mac", source);
    folder.write("in", "AB");
    folder.emu("pdp11 run a.mac --reader in --state state", "").expect(0);
    assert_eq!(folder.json("state")["registers"]["R0"], 0o100000);
}

#[test]
fn halt_in_user_mode_is_named_as_that() {
    let folder = Folder::with("a.mac", "GO: MOV #140000,@#177776\nHALT\n.END GO");
    folder.emu("pdp11 run a.mac", "").expect(3).says("HALT is not allowed in this mode");
}
