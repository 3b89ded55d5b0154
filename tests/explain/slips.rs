//! A missing point, a closing quote, and a `#` that is missing or misplaced.

use crate::common::{BOTH, Folder, NOVA, PDP11, Target, repository};

fn messages(target: Target, lines: &str) -> String {
    let start = if target.name == "nova" { ".NREL\n" } else { "" };
    let folder = Folder::with(&target.file("a"), format!("{start}{lines}\n.END\n"));
    let ran = folder.emu(&format!("{} asm {} --message-format short", target.name, target.file("a")), "");
    ran.err.lines().filter(|line| !line.starts_with("emu: ")).collect()
}

fn check(target: Target, cases: &[(&str, &str)]) {
    for (lines, wanted) in cases {
        let said = messages(target, lines);
        assert!(said.contains(wanted) && said.is_empty() == wanted.is_empty(), "{lines}: {said}");
    }
}

#[test]
fn a_missing_point_is_named() {
    for target in BOTH {
        let cases = [
            ("UNUM\nNULL.", "did you mean `UNUM.`?"),
            ("KEY", "did you mean `KEY.`?"),
            ("NULL", "did you mean `NULL.`?"),
            (".EOF", "did you mean `EOF.`?"),
            ("END", "did you mean `END.`, or the directive `.END`?"),
            ("GO: END GO", "did you mean `.END`?"),
            ("GO: GO.", "did you mean `GO`?"),
        ];
        check(target, &cases);
    }
    check(PDP11, &[("EVEN", "`.EVEN`"), ("ASCIZ /A B/", "`.ASCIZ`"), ("RADIX 10", "`.RADIX`")]);
    check(NOVA, &[("ZREL", "`.ZREL`"), ("BLK 5", "`.BLK`"), ("TXT \"A\"", "`.TXT`")]);
}

#[test]
fn a_closing_quote_is_named() {
    let pdp11 = [
        ("CMP R0,#'0'", "no closing quote in MACRO-11 (help: write `'0`)"),
        ("CMPB #' ',R0", "write `' `"),
        (".BYTE 'A','B'", "write `'A`"),
        (".WORD \"AB\"", "write `\"AB`"),
        ("MOV #\"A\",R0", "warning: a character constant has no closing quote"),
        (".BYTE '\\n'", "no escapes"),
        (".BYTE 'HELLO'", ".ASCII /HELLO/"),
        (".BYTE '',',,'A,'B\n.WORD \"''", ""),
    ];
    check(PDP11, &pdp11);
    check(
        NOVA,
        &[("\"A\"", "write `\"A`"), ("\"HELLO\"", ".TXT"), ("'A", "needs a closing quote"), ("\"\"\n'AB'", "")],
    );
}

#[test]
fn a_missing_or_misplaced_number_sign_is_named() {
    let pdp11 = [
        ("CMP R0,'0", "write `#'0`"),
        ("ADD 1,R0", "write `#1`"),
        ("MOV 1000.,R0", "write `#1000.`"),
        ("CR=15\nMOVB CR,R0", "write `#CR`"),
        (".ENABL AMA\nASH 2,R0", "write `#2`"),
        ("MOV R0,#43", "stores into the constant `#43`"),
        ("SUB R0,#60", "as in `SUB #60,R0`"),
        ("N: INC #N", "leave out the `#`"),
    ];
    check(PDP11, &pdp11);
    let nova =
        [("LDA 0,#5", "`K: 5`"), ("LDA 0,\"A", "is an address here"), ("LDA 0,10.", "`K: 10.`"), ("ADD 5,0", "`K: 5`")];
    check(NOVA, &nova);
}

#[test]
fn the_idioms_of_the_time_get_no_warning() {
    let pdp11 = [
        "MOV R0,#0\nSAVED=.-2",
        "A: MOV R0,#0\nMOV A+2,R1",
        "MOV R0,(PC)+\n0",
        "INC #-1\nBNE .",
        "CMP R0,#1\nMUL #3,R1",
        "MOV 4,-(SP)\nMOV #1000,4",
        "MOV 54,R0\nMOV 177560,R1\nMOV @#10,R2\nTST 0",
    ];
    check(PDP11, &pdp11.map(|lines| (lines, "")));
    check(NOVA, &[("LDA 0,20\nLDA 0,10.,2\nSUB# 0,1,SZR", "")]);
}

#[test]
fn no_bundled_source_gets_a_warning_of_these() {
    let folder = Folder::new();
    for target in BOTH {
        for entry in std::fs::read_dir(repository(&format!("programs/{}", target.name))).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|ending| ending == target.source) {
                let said = folder.emu_with(&[target.name, "asm", path.to_str().unwrap()], "").err;
                let slips = ["has no `#`", "into the constant", "closing quote", "is an address here"];
                assert!(!slips.iter().any(|slip| said.contains(slip)), "{said}");
            }
        }
    }
}
