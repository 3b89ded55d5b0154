//! `emu M listing` and errata, on listings of our own programs.

mod common;

use common::{BOTH, Folder, Target, seeded, utf16};
use emu_assembler::listing::{Errata, check};
use emu_assembler::{Dialect, NoFiles};
use proptest::prelude::*;

/// A scan as one might come: prose round it, no columns, a page break, and four faults.
const SCAN: &str = "Our program follows.\n\n\
    COUNT MACRO V04.00 1-JAN-80 PAGE 1\n\
    1 .TITLE COUNT\n\
    2 000012 N=10.\n\
    3 000000 012700 000012 GO: MOV #N,RO ;HOW MANY\n\
    4 000004 005300 1$: DEC R0\n\
    5 000006 001316 BNE 1$\n\
    COUNT MACRO V04.00 1-JAN-80 PAGE 1-1\n\
    6 000010 012701 000016'\n\
    7 000014 000000 HALT\n\
    8 000016 104 117 116 TEXT: .ASCIZ /DONE/\n\
    000021 105 000\n\
    9 .EVEN\n\
    10 000124 000406 406\n\
    11 000000' .END GO\n\
    SYMBOL TABLE\n\
    GO 000000R N = 000012\n";

const ERRATA: &str = "format 1\n# A comment.\n4 anchor \".TITLE\"\n6 \"RO\" \"R0\" octal\n8 digit \"1\" \"7\" a faint seven\n\
    10 insert \"MOV #TEXT,R1\" octal\n15 ignore addresses a smudge\n6 move comment +1 by sense";

fn listing_of(target: Target, program: &str) -> Folder {
    let folder = Folder::new();
    folder
        .emu(&format!("{} asm {} -o first.{} -l listing", target.name, target.file(program), target.tape), "")
        .expect(0);
    folder
}

#[test]
fn our_own_listings_agree_with_themselves_and_give_back_the_program() {
    let programs = ["testp", "decode", "names", "parse", "dialog", "tty"];
    for (target, program) in BOTH.into_iter().flat_map(|target| programs.map(|program| (target, program))) {
        let folder = listing_of(target, program);
        let out = folder.emu(&format!("{} listing listing -o again", target.name), "").expect(0).out;
        assert!(out.contains(": 0 disagreements") && out.contains(" 0 corrected, 0 macro"), "{out}");
        let original =
            std::fs::read_to_string(common::repository("programs").join(target.name).join(target.file(program)))
                .unwrap();
        assert_eq!(folder.read("again"), original);
    }
}

#[test]
fn a_lost_line_is_reported_once_and_not_for_every_line_after_it() {
    for (target, lost) in BOTH.into_iter().zip(["MOV\tR1,WRONG", "STA\t1,FIRST"]) {
        let folder = listing_of(target, "parse");
        folder.write(
            "cut",
            folder.read("listing").lines().filter(|line| !line.contains(lost)).collect::<Vec<_>>().join("\n"),
        );
        let out = folder.emu(&format!("{} listing cut", target.name), "").expect(1).out;
        assert!(out.contains("less than the printed addresses show") && out.contains(": 1 disagreement\n"), "{out}");
    }
}

#[test]
fn a_scan_has_each_fault_shown_with_the_printed_words_disassembled() {
    insta::assert_snapshot!(Folder::with("scan", SCAN).emu("pdp11 listing scan", "").expect(1).out);
}

#[test]
fn errata_correct_a_scan_however_either_is_saved() {
    let documents =
        [SCAN.into(), format!("More\nprose\n{SCAN}").replace('\n', "\r\n").into(), utf16(&SCAN.replace(' ', "\t"))];
    for (document, errata) in
        documents.into_iter().zip([ERRATA.into(), utf16(ERRATA), ERRATA.replace('\n', "\r\n").into()])
    {
        let folder = Folder::with("scan", document);
        folder.write("errata", errata);
        let out = folder.emu("pdp11 listing scan --errata errata -o count.mac", "").expect(0).out;
        assert!(out.contains("13 words: 12 confirmed by the printed octal, 1 corrected"), "{out}");
        assert!(folder.read("count.mac").contains("\nGO:\tMOV\t#N,R0\n1$:\tDEC\tR0\t\t;HOW"));
        folder.emu("pdp11 run count.mac", "").expect(0).says("halted at 001014");
    }
}

#[test]
fn a_correction_that_does_not_fit_is_an_error() {
    let cases = [
        ("6 \"R1\" \"R0\" why", "errata:1: \"R1\" is not on line 6"),
        ("6 \"12\" \"13\" why", "2 times"),
        ("999 \"A\" \"B\" why", "not on line 999"),
        ("7 digit \"1\" \"7\" why", "corrects nothing on line 7"),
        ("7 insert \"NOP\" why", "cannot be moved or inserted into line 7"),
        ("1 anchor \"ABSENT\"", "no line of the document contains the anchor text \"ABSENT\""),
        ("\n6 \"RO\" \"R0\"", "errata:2: this correction has no evidence"),
        ("6 \"RO", "no closing quote"),
        ("six \"RO\" \"R0\" why", "begins with a line number"),
        ("format 2", "format 2"),
    ];
    for (errata, message) in cases {
        let folder = Folder::with("scan", SCAN);
        folder.write("errata", errata);
        folder.emu("pdp11 listing scan --errata errata -o out", "").expect(1).says(message);
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn text_printed_two_characters_to_a_line_is_joined_up() {
    let listing = "         000001 .TXTM 1\n   00400 040502 A: .TXT /AB\n   00401 041440 C\n   00402 042000 D/\n                .END\n";
    let folder = Folder::with("old", format!("                .LOC 400\n{listing}"));
    folder.emu("nova listing old -o out", "").expect(0);
    assert!(folder.read("out").contains("A: .TXT /ABC D/\n"));
}

#[test]
fn a_document_may_hold_several_listings_or_none() {
    let folder = Folder::with("two", SCAN.repeat(2));
    folder.emu("pdp11 listing two -o a.mac", "").expect(1).says("a-2.mac");
    assert_eq!(folder.read("a.mac"), folder.read("a-2.mac"));
    folder.emu("nova listing two", "").expect(1).says("no Nova listing");
    folder.emu("restore two -o wre", "").expect(1).says("TESTP for the Nova");
}

/// A listing in the columns of the macro11 cross assembler, from rows of `number|address|words|source`.
fn cross(rows: &str) -> String {
    let row = |row: &str| {
        let [number, address, words, source] = row.trim_start().split('|').collect::<Vec<_>>()[..] else { panic!() };
        format!("{number:>8} {address:6} {words:24}{source}\n")
    };
    rows.lines().map(row).collect()
}

/// The included file has a form feed in it, after an expansion that is as long as the number of its call.
const CROSS: &str = "1||| .macro two
    2||| inc r0
    3||| inc r1
    4||| .endm
    5||| .include /part.mac/
    1||000003|n=3
    2|000000|| two
    1|000000|005200| inc r0
    2|000002|005201| inc r1
    2|||
    3|000004|   001| .byte 1
    4|000005|   000| .even
    4|||
    6||000003  000240| .iif ne n nop
    7||000002| .rept 2
    8||| two
    9||| .endr
    1|000010|| two
    1|000010|005200| inc r0
    2|000012|005201| inc r1
    1|000014|| two
    1|000014|005200| inc r0
    2|000016|005201| inc r1
    10|000000|| .asect
    11||001000| .=1000
    12|001000|005067  001004'|go: clr x
    13|001004|000000|x: halt
    14||001006| .blkw 2
    15||| .end go
    15|||";

const WITH_INCLUDE: &str = ".MAIN.\tMACRO V05.05  Page 1\n\n      1\t\t\t\t\t\t.INCLUDE /DEFS.MAC/\n\
    .MAIN.\tMACRO V05.05  Page 2\n\n\t\t\t\t\t\t.MACRO UP\n      2\t\t\t\t\t\tINC R2\n      3\t\t\t\t\t\t.ENDM\n\
    \x20     4\t000000\t000005 \t\t\tFIVE:\t.WORD 5\n.MAIN.\tMACRO V05.05  Page 3\n\n\
    \x20     1\t000002\t016702 \t177772 \t\tGO:\tMOV FIVE,R2\n      2\t000006\t\t\t\t\tUP\n\
    \x20     3\t000010\t000000 \t\t\t\tHALT\n      4\t\t000002'\t\t\t\t.END GO\n";

const ROM: &str =
    "165000 012700 165010 GO: MOV #T,R0\n165004 005710 TST (R0)\n165006 000774 BR GO\n165010 000007 T: .WORD 7\n";
const NOVA_ROM: &str = "   00100 020102 GO:\tLDA 0,T\n   00101 000100 \tJMP GO\n\t\tT:\n   00102 000007 \t7\n";

/// As DOMAC lists it: in three radixes, with numbered and chained external symbols.
const RADIXES: &str = " 0001 MIXED DOMUS MACRO ASSEMBLER REV 02.00
01                      .EXTN   FAR
02                      .EXTD   NEAR
           0010         .RDXO   16
04                      .NREL
05 00000'  00A8         .BLK    250
06 000A8'  2001$GO:     LDA     0,NEAR
07 000A9'  FD51         SUBZL   3,3,SKP
08 000AA'  FFFF         FAR
09        00010         .RDXO   10
10 00171' 00170'        FAR
11 00172' 16385$        STA     0,NEAR
12 00173' 00099         143
13       000010         .RDXO   8
14 00256'000250'        GO
15                      .END    GO
";

#[test]
fn listings_of_other_kinds_agree_until_one_thing_is_changed() {
    let cross = cross(CROSS);
    let cases = [
        (
            "pdp11",
            &*cross,
            11,
            &[
                ("000016 005201", "000016 005202"),
                ("001004'", "001006'"),
                (".byte 1", ".byte 2"),
                ("001006", "001016"),
                ("000240", "000241"),
            ][..],
        ),
        ("pdp11", WITH_INCLUDE, 4, &[(".WORD 5", ".WORD 6"), ("177772", "177770")]),
        ("pdp11", ROM, 5, &[("#T", "#GO"), ("165006 0", "165016 0")]),
        ("nova", NOVA_ROM, 3, &[("JMP GO", "JMP T")]),
        (
            "nova",
            RADIXES,
            7,
            &[("FD51", "FD50"), ("00099", "00143"), ("00170'", "00169'"), ("16385", "16386"), ("000A9", "000B9")],
        ),
    ];
    for (machine, listing, words, changes) in cases {
        let check = |text: &str| Folder::with("listing", text).emu(&format!("{machine} listing listing"), "");
        let out = check(listing).expect(0).out;
        assert!(out.contains(&format!(" {words} confirmed")), "{out}");
        for (right, wrong) in changes {
            let line = listing.lines().position(|line| line.contains(right)).unwrap() + 1;
            let out = check(&listing.replace(right, wrong)).expect(1).out;
            // An expansion's words are reported at its call.
            assert!(
                out.contains(": 1 disagreement\n") && (out.contains(&format!(":{line}:")) || out.contains(".endr")),
                "{out}"
            );
        }
    }
}

#[test]
fn an_origin_is_supplied_for_a_rom_but_not_for_a_lost_first_line() {
    let folder = Folder::with("rom", ROM);
    folder.emu("pdp11 listing rom -o rom.mac", "").expect(0);
    assert!(folder.read("rom.mac").contains(".=165000\t; Not in the listing"));
    folder.write("cut", "000004 005200 INC R0\n000006 005201 INC R1\n000010 000000 HALT\n");
    folder.emu("pdp11 listing cut", "").expect(1);
}

#[test]
fn an_included_file_is_read_if_the_listing_hides_its_lines() {
    let rows = "1||| .include /defs.mac/\n1||| .nlist\n2|000000|012700  000005| mov #five,r0\n3|000004|000000| halt";
    let folder = Folder::with("listing", cross(rows));
    folder.emu("pdp11 listing listing", "").expect(1);
    folder.write("defs.mac", ".nlist\nfive=5\n.list\n");
    folder.emu("pdp11 listing listing", "").expect(0);
}

#[test]
fn no_damage_to_a_listing_or_its_errata_makes_the_reader_panic() {
    let listings = BOTH.map(|target| listing_of(target, "print").read("listing"));
    let documents = [
        (Dialect::Macro11, SCAN),
        (Dialect::Macro11, &listings[0]),
        (Dialect::Macro11, &cross(CROSS)),
        (Dialect::Macro11, WITH_INCLUDE),
        (Dialect::Macro11, ROM),
        (Dialect::Dg, RADIXES),
        (Dialect::Dg, NOVA_ROM),
        (Dialect::Dg, &listings[1]),
        (Dialect::Dg, &listings[1].replace("  ", " ")),
    ];
    let edits = || {
        proptest::collection::vec(
            (
                any::<prop::sample::Index>(),
                0..3_usize,
                prop::sample::select("\n\n \t08'\";:.<é-/".chars().collect::<Vec<_>>()),
            ),
            0..12,
        )
    };
    let damage = |text: &str, edits: Vec<(prop::sample::Index, usize, char)>| {
        let mut characters: Vec<char> = text.chars().collect();
        for (index, cut, new) in edits {
            let at = index.index(characters.len() - 3);
            characters.splice(at..at + cut, [new]);
        }
        String::from_iter(characters)
    };
    let run = seeded(1500).run(&(0..documents.len(), edits(), edits()), |(which, in_document, mut in_errata)| {
        let (dialect, document) = (documents[which].0, damage(documents[which].1, in_document));
        in_errata.truncate(1);
        let errata =
            Errata::parse(damage(ERRATA, in_errata).as_bytes()).ok().filter(|_| which == 0).unwrap_or_default();
        let lines = document.lines().count();
        for checked in check(dialect, "test", document.as_bytes(), &errata, &NoFiles).unwrap_or_default() {
            prop_assert!(checked.disagreements.iter().all(|each| (1..=lines).contains(&each.line)));
        }
        Ok(())
    });
    run.unwrap();
}

#[test]
#[ignore = "outside: needs EMU_LISTINGS to name a folder of clean MACRO-11 listings"]
fn outside_listings_agree_with_themselves() {
    let paths: Vec<_> =
        std::fs::read_dir(std::env::var("EMU_LISTINGS").unwrap()).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        Folder::new().emu_with(&["pdp11", "listing", path.canonicalize().unwrap().to_str().unwrap()], "").expect(0);
    }
}
