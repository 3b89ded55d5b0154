//! The assemblers and the linker, through their public API.

mod common;

use common::{build, module, seeded, word};
use emu_assembler::{Dialect, link, map, object};
use emu_machine::Address;
use proptest::prelude::*;

#[test]
fn each_line_of_the_cases_gives_the_words_or_the_error_beside_it() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap() {
        let path = entry.unwrap().path();
        let dialect = if path.extension().unwrap() == "sr" { Dialect::Dg } else { Dialect::Macro11 };
        let text = std::fs::read_to_string(&path).unwrap();
        let statements = module(dialect, &text).statements();
        assert_eq!(statements.len(), text.lines().count());
        for (line, statement) in text.lines().zip(statements) {
            let words: Vec<String> = statement.cells.iter().map(|each| each.to_string().trim().into()).collect();
            if let Some((_, expected)) = line.split_once("\t;=") {
                assert_eq!(words.join(" "), expected.trim(), "{line}");
            }
            assert_eq!(statement.letters, line.split_once("\t;! ").map_or("", |parts| parts.1), "{line}");
        }
    }
}

#[test]
fn sections_of_one_name_are_joined_and_avoid_absolute_code() {
    let first = b"GO: MOV #TEXT,R0\nJSR PC,PART\n.PSECT DATA\nTEXT: 1\n.CSECT BOTH\nONE: 0\n.END GO";
    let second =
        b".PSECT DATA\nMORE: PART+2\n.CSECT BOTH\nTWO: .BLKW 2\n.PSECT\nPART:: RTS PC\n.ASECT\n.=1012\n.BLKW 3\n.END";
    let linked = build(Dialect::Macro11, &[first, second]).unwrap();
    let values = ["GO", "PART", "TEXT", "MORE", "ONE", "TWO"].map(|name| linked.symbols.value(name).unwrap());
    assert_eq!(values, [0o1000, 0o1010, 0o1020, 0o1022, 0o1024, 0o1024]);
    assert_eq!([0o1002, 0o1006, 0o1022].map(|address| word(&linked, address)), [0o1020, 0, 0o1012]);
    assert_eq!(linked.image.start, Some(Address(0o1000)));
}

#[test]
fn nova_modules_link_through_page_zero_and_through_addresses() {
    let first = b".EXTD CELL\n.EXTN FAR\n.ZREL\n0\n.NREL\nGO: LDA 0,CELL\nFAR\n@FAR\n.END GO";
    let second = b".ENT CELL,FAR\n.ZREL\nCELL: FAR*2\n.NREL\nFAR: HALT\n.END";
    let linked = build(Dialect::Dg, &[first, second]).unwrap();
    let words = [0o1000, 0o1001, 0o1002, 0o51].map(|address| linked.image.cell(Address(address)).unwrap());
    assert_eq!(words, [0o020051, 0o1003, 0o101003, 0o2006]);
}

#[test]
fn a_symbol_may_be_used_before_the_symbols_that_define_it() {
    let linked = build(Dialect::Macro11, &[b".WORD A\nA=B+1\nB=C+1\nC=5\n.END"]).unwrap();
    assert_eq!(word(&linked, 0o1000), 7);
}

#[test]
fn every_error_is_shown_in_one_run() {
    let pdp11 = "\t.MACRO\tSAVE\tWHAT\n\tMOV\tWHAT,-(SP\n\t.ENDM\nCOUNT:\t.WORD\t18\nGO:\tINC\tCONUT\n\tSAVE\tR0\nLOOP\tMOV\tR0,R1\n\tHALTT\tR0\n\t.BYTE\t400\n\t.ASCII\t/\u{e9}/\n\t.IF\tNE,1\n";
    let nova = "\t.NREL\nGO:\tLDA\t0,FAR\n\tJMP\t. + 1\n\tLAD\t0,GO\n\tLDA\t0,200,2\n\t.BLK\t200\nFAR:\tFAAR\n";
    let shown = [(Dialect::Macro11, pdp11), (Dialect::Dg, nova)]
        .map(|(dialect, text)| build(dialect, &[text.as_bytes()]).unwrap_err().to_string());
    insta::assert_snapshot!(shown.join("\n\n"));
}

#[test]
fn mistakes_come_with_help() {
    let cases = [
        ("A: BEQ B\n.BLKW 210\nB:", "skip over a JMP: `BNE .+6`, then `JMP B`"),
        ("A: BR B\n.BLKW 210\nB:", "out of reach by 9 (decimal) words"),
        (".PRINT #TEXT", "put `.MCALL .PRINT`"),
        ("LATE R0\n.MACRO LATE X\n.ENDM", "before its first use"),
        (".=ORIGIN+1000", "`-D ORIGIN=0`"),
        (".DSABL GBL\n.WORD MISSPELT", "`MISSPELT` is read as `MISSPE`"),
        (".WORD 0x1F", "`^X01F`"),
        (".WORD 1.5", ".FLT2"),
        ("SP=6", "written `%6`"),
        ("CLR R0(R1)", "one register at most"),
        (".DSABL GBL\nCOUNT=1\n.WORD CONT", "did you mean `COUNT`?"),
        (".WORD 9\n.MACRO OPEN\n.WORD LATER", "`9.`"),
        ("N=5\n.ERROR N+1 ;TOO BIG", "TOO BIG (the value is 6)"),
    ];
    for (source, help) in cases {
        let shown = build(Dialect::Macro11, &[source.as_bytes()]).unwrap_err().to_string();
        assert!(shown.contains(help), "{source}: {shown}");
    }
}

#[test]
fn what_dec_only_warned_of_still_gives_a_program() {
    // The words are those of DEC's assembler and linker.
    let cases = [
        ("MOV R0,(R0)+\n.END", 0o010020),
        ("NOP", 0o240),
        (".WORD 100001.\n.END", 0o103241),
        (".WORD 1/0\n.END", 0),
        (".BYTE 1,.\n.END", 0o401),
    ];
    for (source, expected) in cases {
        let linked = build(Dialect::Macro11, &[source.as_bytes()]).unwrap();
        assert!(!linked.warnings.is_empty(), "{source}");
        assert_eq!(word(&linked, 0o1000), expected, "{source}");
    }
}

#[test]
fn nova_programs_may_use_the_macro_assemblers_names_as_their_own() {
    let linked = build(Dialect::Dg, &[b".LOC 50\n.PUSH: 1\n.POP: 2\nJSR @.POP\n.PUSH\n.TOP\n.TOP: 3"]).unwrap();
    assert_eq!(linked.image.cells().map(|(_, cell)| cell).collect::<Vec<_>>(), [1, 2, 0o6051, 0o50, 0o55, 3]);
}

#[test]
fn files_saved_in_other_ways_give_the_same_image() {
    let clean = "GO:\tMOV\t#'A,R0\t; A comment\n\t.ASCII\t\"XY\"\n\t.END\tGO\n";
    let even_parity = |byte: u8| byte | (byte.count_ones() as u8 & 1) << 7;
    let variants: [Vec<u8>; 12] = [
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', "\n\x0c\0\0").into(),
        format!("\u{feff}{}", clean.trim_end()).into(),
        clean.replace('\t', "\u{a0}").replace('\'', "\u{2019}").replace('"', "\u{201c}").into(),
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.replace('\n', "\r\n").bytes().map(even_parity).collect(),
        clean.replace('\n', "\r\n").bytes().map(even_parity).chain(*b"\n").collect(),
        clean.bytes().map(|byte| byte | 0o200).collect(),
        clean.replace("MOV", "m\u{200b}ov").replace("GO", "go").into(),
        [b"; \xcf\xf0\xe8\n", clean.as_bytes(), b"\x1ajunk"].concat(),
    ];
    let image = |bytes: &[u8]| build(Dialect::Macro11, &[bytes]).unwrap().image;
    variants.iter().for_each(|variant| assert_eq!(image(variant), image(clean.as_bytes()), "{variant:?}"));
}

#[test]
fn sources_that_would_never_end_are_refused() {
    let cases = [
        (Dialect::Macro11, ".MACRO A\nA\n.ENDM\nA".into(), "nest more than"),
        (Dialect::Macro11, ".MACRO A X\nA <X X>\n.ENDM\nA 1".into(), "longer than"),
        (Dialect::Macro11, ".REPT 30000\n.REPT 30000\nX=1\n.ENDR\n.ENDR".into(), "more than 500000 lines"),
        (Dialect::Macro11, format!(".WORD {}1", "<".repeat(1000)), "nested more than"),
        (Dialect::Macro11, ".MACRO A\nNOP".into(), "no .ENDM"),
        (Dialect::Macro11, ".BLKW 77777\n.BLKW 77777".into(), "past the last address"),
        (
            Dialect::Macro11,
            format!(".REPT 7000\n.=0\n.WORD X{}\n.ENDR", "&X".repeat(1000)),
            "operations for the linker",
        ),
        (Dialect::Macro11, ".REPT 77777\n.INCLUDE /A/\n.ENDR".into(), "or 32 MB"),
        (Dialect::Dg, ".GOTO ON\nHALT".into(), "no line begins with `[ON]`"),
        (Dialect::Dg, ".MACRO A\nA\n%\nA".into(), "nest more than"),
        (Dialect::Dg, ".TXT /ABC\nHALT".into(), "no `/`"),
        (Dialect::Dg, ".ZREL\n.BLK 400".into(), "overflows page zero by 40 (decimal) words"),
    ];
    for (dialect, source, message) in cases {
        let shown = build(dialect, &[String::as_bytes(&source)]).unwrap_err().to_string();
        assert!(shown.contains(message), "{source}: {shown}");
    }
    // The longest line there can be, as one expression that only the linker can work out.
    assert!(build(Dialect::Macro11, &[format!("A: .WORD A{}\n.END", "&A".repeat(1990)).as_bytes()]).is_ok());
}

#[test]
fn no_text_makes_an_assembler_panic() {
    let tokens = "MOV BR SOB JSR EMT LDA JMP ADD DIA .WORD .BYTE .ASCII .RAD50 .BLKW .BLK .EVEN .PSECT .ASECT .SAVE .RESTORE .IF .IFF .IIF .IFE .ENDC \
        .MACRO .ENDM .MEXIT .REPT .IRP .IRPC .NARG .NTYPE .DO % .TXT .LOC .ZREL .NREL .DALC .DUSR .ENT .END .RADIX .RDX .FLT2 .FLT4 .PACKED .LIMIT .WEAK .LIST .NLIST ME .ENABL .DSABL CDR MCL PNC .SBTTL .PAGE .MCALL .PRINT .ENDR \
        .GOTO .PUSH .POP .NOLOC .BLKB .GLOBL ABS LDF [ ] _ 1.5 1E 1D ^F \x0c EQ DF A B A: B:: A= .= . R0 \
        LONGNAME1 LONGNAME2 A_B ~ $1 .text 1$ 1$: 0 1 2 8 177777 1B 1. + - * / & ! , , ; ( ) < > # @ ^ ^1 ^C ^R ' \" \\ ? = \u{e9} \u{1f600}";
    let token = proptest::sample::select(tokens.split(' ').chain([" "; 30]).chain(["\n"; 25]).collect::<Vec<_>>());
    let run = seeded(3000).run(&proptest::collection::vec(token, 0..60), |tokens| {
        for dialect in [Dialect::Macro11, Dialect::Dg] {
            let assembled = [module(dialect, tokens.concat())];
            if link(dialect, &assembled).is_ok() {
                prop_assert!(map(dialect, &assembled).contains("Transfer address"));
            }
            if let Some(file) = object::write(&assembled).ok().filter(|_| dialect == Dialect::Macro11) {
                prop_assert!(object::read("test", &file).is_ok());
            }
            if let Err(errors) = build(dialect, &[tokens.concat().as_bytes()]) {
                prop_assert!(errors.errors() > 0 && errors.to_string().contains("test:"));
            }
        }
        Ok(())
    });
    run.unwrap();
}

#[test]
fn a_tape_reads_back_and_no_damage_to_it_makes_a_reader_panic() {
    type Format = (
        Dialect,
        &'static [u8],
        fn(&emu_machine::Image) -> Vec<u8>,
        fn(&[u8]) -> Result<emu_machine::Image, emu_machine::TapeError>,
    );
    let formats: [Format; 2] = [
        (Dialect::Macro11, b"GO: .REPT 300\n.\n.ENDR\n.END GO", emu_pdp11::tape::punch, emu_pdp11::tape::read),
        (Dialect::Dg, b".NREL\nGO: .DO 50\n.\n.ENDC\n.END GO", emu_nova::tape::punch, emu_nova::tape::read),
    ];
    for (dialect, source, punch, read) in formats {
        let image = build(dialect, &[source]).unwrap().image;
        let tape = punch(&image);
        let back = read(&tape).unwrap();
        assert!(back.cells().eq(image.cells()) && back.start == image.start);
        let run = seeded(500).run(&(16..tape.len() - 17, 1..=255_u8), |(at, flip)| {
            let mut damaged = tape.clone();
            damaged[at] ^= flip;
            prop_assert!(read(&damaged).is_err() && read(&tape[..at]).is_err());
            Ok(())
        });
        run.unwrap();
    }
}
