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

#[test]
fn no_damage_to_a_listing_or_its_errata_makes_the_reader_panic() {
    let listings = BOTH.map(|target| listing_of(target, "print").read("listing"));
    let documents = [
        (Dialect::Macro11, SCAN),
        (Dialect::Macro11, &listings[0]),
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
    let run = seeded(600).run(&(0..documents.len(), edits(), edits()), |(which, in_document, mut in_errata)| {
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
