//! Small programs that make system calls, to be run under rtos.sr or under Data General's SOS.

use crate::common::{Folder, bare_machine};
use emu::{Architecture, Program};
use emu_machine::{Address, Bounds, Stop};
use std::fmt::Write;

/// Where a program notes the result of each call, and where it reads to. SOS ends below 40000.
const LOG: u16 = 0o50000;
const BUFFER: u16 = 0o51000;

/// A program, and the tape that is in the reader.
#[derive(Clone, Debug)]
pub(super) struct Case {
    /// Calls with ` / ` between them. After a call may come `;` and AC0, then AC1, then AC2. `RDR`, `PUN` and `PRN`
    /// point to the names of the devices, `T` to the text, and `B` to an empty buffer.
    pub(super) calls: String,
    /// What `.TXT` is given.
    pub(super) text: String,
    pub(super) tape: Vec<u8>,
}

pub(super) fn with_even_parity(text: &str) -> Vec<u8> {
    text.bytes().map(|byte| byte | (byte.count_ones() as u8 & 1) << 7).collect()
}

pub(super) fn case(calls: &str, text: &str, tape: &[u8]) -> Case {
    Case { calls: calls.into(), text: text.into(), tape: tape.into() }
}

/// The cases in which rtos.sr and SOS must agree.
pub(super) fn cases() -> Vec<Case> {
    let letters = |count| "A".repeat(count);
    let punch = |text: &str| case(".OPEN 1;PUN / .WRL 1;T / .CLOSE 1", text, b"");
    let print = |text: &str| case(".OPEN 1;PRN / .WRL 1;T / .WRL 1;T / .CLOSE 1", text, b"");
    let read = |tape: &[u8]| case(".OPEN 1;RDR;4 / .RDL 1;B / .RDL 1;B+10 / .RDL 1;B+20 / .CLOSE 1", "", tape);
    let read_long = |tape: String| case(".OPEN 1;RDR;4 / .RDL 1;B+100 / .RDL 1;B", "", &with_even_parity(&tape));
    let masked = ".OPEN 1;PUN;MASK / .OPEN 2;PRN;MASK / .WRL 1;T / .WRL 2;T / .WRL 1;T+5 / .WRL 2;T+5 / .RESET";
    let mut cases = vec![
        punch("Ca<11>B<12>C<15>NO"),
        punch("GO<215>NO"),
        punch("GO<200>NO"),
        punch("GO<214>NO"),
        punch("GO"),
        punch(&(letters(132) + "<15>")),
        punch(&(letters(132) + "BC<15>")),
        print("A<11>B<1><11>C<12><11>D<15>"),
        print("<11>A<11>"),
        print("a<303><14>"),
        case(".OPEN 1;PUN / .OPEN 2;PRN / .WRS 1;T;6 / .WRS 2;T;6 / .WRS 1;T;0 / .RESET", "C<15><0><11><377>D", b""),
        read(&with_even_parity("aC\r\nD\x7f\tE\x0cF")),
        read(&with_even_parity("\0C\nB\rA\x1a\x1b\x08\r")),
        read(b"\xc3C\x8dB\rA\x8d"),
        read(b""),
        case(".OPEN 1;RDR;1B7+4 / .RDL 1;B", "", b"\xc3C\xc1\r"),
        read_long(letters(131) + "\rB\r"),
        read_long(letters(132) + "\r"),
        read_long(letters(132) + "BCD\r"),
        case(".OPEN 1;RDR;4 / .RDS 1;B;3 / .RDS 1;B+11;5 / .RDS 1;B+20;1", "", b"\0\xc1\nB\r"),
        case(".OPEN 1;RDR;4 / .RDL 1;B / .CLOSE 1 / .OPEN 2;RDR;4 / .RDL 2;B+5", "", &with_even_parity("AB\rCD\r")),
        case(
            ".OPEN 76;PRN / .WRL 76;T / .WRL 77;T;0;76 / .WRL 77;T;0;77 / .OPEN 77;PUN;0;-1 / .CLOSE 76",
            "X<15>",
            b"",
        ),
        case(".OPEN 0;RDR;4 / .OPEN 0;PRN / .ROPEN 1;RDR;4 / .CLOSE 0 / .EOPEN 1;RDR;4 / .CLOSE 0", "", b""),
        case(".OPEN 1;RDR;4 / .OPEN 2;PRN / .WRL 1;T;5 / .WRS 1;T;5 / .RDL 2;B;5 / .RDS 2;B;5 / .RDL 3;B;5", "X", b""),
        case(".OPEN 1;T / .OPEN 1;T+5 / .OPEN 1;T+11 / .OPEN 1;T+3", "$ptp<0>$PT<0>DATA", b""),
        case(".GCHN;1;2;3 / .OPEN 0;PRN / .OPEN 2;RDR;4 / .GCHN / .RESET;1;2;3 / .GCHN", "", b""),
        case(".OPEN 0;RDR;4 / .MEMI;5 / .SYSI;1;2;3 / .CLOSE 0 / .MEM", "", b""),
        case(".MEM;1;2;3 / .MEMI;100 / .MEMI;-30 / .MEMI;70000;5 / .MEMI;-70000;5 / .MEMI;100000 / .MEM", "", b""),
    ];
    for mask in ["1B3", "1B6", "1B8", "1B9", "1B14", "1B15", "-1"] {
        cases.push(case(&masked.replace("MASK", mask), "aC<11>B<15><14>", b""));
    }
    cases
}

impl Case {
    /// The program begins with `.SYSI` and `.MEM`, and notes AC0 to AC2, carry and the return taken after each call.
    fn source(&self) -> String {
        let mut source = format!(
            ".TXTM 1\nB={BUFFER:o}*2\n.LOC 340\nNEXT: {LOG:o}\nTOOK: 0\n.LOC 40000\nGO: .SYSTM\n.SYSI\nHALT\n\
             .MACRO NOTE\nSTA ^1,@NEXT\nISZ NEXT\n%\n"
        );
        for call in [".MEM"].into_iter().chain(self.calls.split(" / ")) {
            let fields: Vec<&str> = call.split(';').chain(["0"; 3]).collect();
            let _ = write!(
                source,
                "JMP .+4\n{}\n{}\n{}\nSUBZ 0,0\nSTA 0,TOOK\nLDA 0,.-5\nLDA 1,.-5\nLDA 2,.-5\n.SYSTM\n{}\nISZ TOOK\n\
                 NOTE 0\nNOTE 1\nNOTE 2\nLDA 0,TOOK\nMOVL 0,0\nNOTE 0\n",
                fields[1], fields[2], fields[3], fields[0]
            );
        }
        let names = "RDR=.*2\n.TXT /$PTR/\nPUN=.*2\n.TXT /$PTP/\nPRN=.*2\n.TXT /$LPT/";
        format!("{source}HALT\n{names}\nT=.*2\n.TXT \"{}\"\n.END GO\n", self.text)
    }

    /// Runs the program under the system on this tape, or else under rtos.sr, and says all that it did.
    pub(super) fn transcript(&self, system: Option<&[u8]>) -> String {
        // A program that defines these names is linked without PARSE and without an executive, which would overwrite SOS.
        let left_out = if system.is_some() { "PARSE=0\n$BARE=0\n" } else { "PARSE=0\n" };
        let folder = Folder::with("case.sr", left_out.to_owned() + &self.source());
        let program = Program::build(Architecture::Nova, &[folder.path("case.sr")]).unwrap();
        let mut machine = bare_machine(Architecture::Nova, "1200", system);
        machine.load(&emu_nova::tape::read(&program.tape()).unwrap()).unwrap();
        machine.board_mut().reader.load(&self.tape);
        let stop = machine.run(&Bounds { instructions: Some(200_000_000), ..Bounds::default() });
        assert!(
            matches!(stop, Stop::Halt(Address(0o40000..))),
            "{stop:?} in {self:?}: {}",
            shown(&machine.board_mut().teletype.take_output())
        );

        let word = |address| machine.peek(Address(address)).unwrap();
        let mut said = format!("text {}, tape {}\n", shown(self.text.as_bytes()), shown(&self.tape));
        for (call, at) in self.calls.split(" / ").zip((LOG + 4..).step_by(4)) {
            let [ac0, mut ac1, ac2, flags] = [0, 1, 2, 3].map(|index| word(at + index));
            let took = if flags & 2 == 0 { "normal" } else { "error" };
            // The two systems end at different addresses, so the first free one is counted from where it began.
            if call.starts_with(".MEM") && took == "normal" {
                ac1 = ac1.wrapping_sub(word(LOG + 1));
            }
            let _ =
                writeln!(said, "  {call:22} {took:6} AC0={ac0:06o} AC1={ac1:06o} AC2={ac2:06o} carry={}", flags & 1);
        }
        let buffer: Vec<u8> = (BUFFER..BUFFER + 0o40).flat_map(|address| word(address).to_be_bytes()).collect();
        let board = machine.board();
        for (name, bytes) in
            [("read", &buffer[..]), ("punched", board.punch.bytes()), ("printed", board.printer.bytes())]
        {
            if bytes.iter().any(|&byte| byte != 0) {
                let _ = writeln!(said, "  {name} {}", shown(bytes));
            }
        }
        said
    }
}

/// The bytes in quotes. A run of more than eight that are the same is shown as one, with a count in braces.
fn shown(bytes: &[u8]) -> String {
    let runs = bytes.chunk_by(|a, b| a == b).map(|run| match run.len() {
        ..=8 => run.escape_ascii().to_string(),
        count => format!("{}{{{count}}}", run[0].escape_ascii()),
    });
    format!("\"{}\"", runs.collect::<String>())
}
