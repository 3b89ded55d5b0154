//! The slips of newcomers, and what the assemblers say of each.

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
fn each_closing_quote_of_a_statement_is_named() {
    check(
        PDP11,
        &[("MOV #\"#\",R0", "write `'#`"), ("CMP #\"A\",#'B", "write `'A`"), (".WORD \"A\",\"B\"", "write `'A`")],
    );
}

#[test]
fn an_earlier_name_is_placed_at_the_users_call() {
    for (target, line) in [(PDP11, 2), (NOVA, 3)] {
        let table = |second| format!(".INCLUDE \"tabmac\"\nSTATE PARENS1\nTRAN END.\nSTATE {second}\nTRAN END.\nENDTB");
        let place = format!(" at {}:{line}", target.file("a"));
        check(target, &[(&table("PARENS2"), &format!("`PARENS1` is{place};")), (&table("PARENS1"), &place)]);
    }
}

#[test]
fn what_belongs_in_a_registers_place_is_named() {
    let nova = [
        ("STA SUM,0\nSUM: 0", "an accumulator, 0 to 3, goes here, not `SUM` (help: the operands may be swapped"),
        (".LOC 400\nLDA @SUM,1\nSUM: 0", "as in `1,@SUM`"),
        ("DOAS TTO,0", "as in `0,TTO`"),
        ("SUB NUM.,0", "goes here, not `NUM.`"),
        (".EXTD NUM.\nSUB 0,NUM.", "`LDA 1,NUM.`"),
        ("SUB AC1,AC0", "write `1`"),
        ("LDA 0,0,AC2", "write `2`"),
        ("MOV R0,R1", "`R0` is a PDP-11 register"),
        ("TOTAL=1\nMOV 0,TOTLA", "did you mean `TOTAL`?"),
        ("X: LDA 0,2,X", "an index mode goes here"),
        ("AC1=1\nSUB AC1,AC1", ""),
    ];
    check(NOVA, &nova);
    let pdp11 = [
        ("JSR PUTDEC", "write `JSR PC,PUTDEC`"),
        ("JSR @(R0)+ ; a, b", "write `JSR PC,@(R0)+`"),
        ("RTS ; done", "write `RTS PC`"),
        ("JSR PUTDEC,PC", "a register goes here, not `PUTDEC`"),
        ("X: XOR X,R0", "a register goes here, not `X`"),
        (".GLOBL PUTLIN\nBR PUTLIN", "use JMP"),
        ("LINK=%5\nX: JSR LINK,X\nJSR 7,X\nRTS LINK", ""),
    ];
    check(PDP11, &pdp11);
    assert!(!messages(PDP11, "JSR PUTDEC").contains("not defined"));
}

#[test]
fn a_word_of_the_other_machine_is_named() {
    let nova = [
        (
            "RTS PC",
            "`RTS` is a PDP-11 instruction, and this source is for the Nova; here, a routine returns with `JMP 0,3`",
        ),
        ("nop", "`NOP` is a PDP-11 instruction"),
        (".WORD 5", "is a PDP-11 directive"),
    ];
    check(NOVA, &nova);
    check(PDP11, &["LDA 0,20", "SUBZL# 0,1,SZC", "INTEN"].map(|line| (line, "is a Nova instruction")));
}

#[test]
fn a_comment_of_another_language_is_one_error() {
    for target in BOTH {
        for comment in ["// go on", "/* go on */", "# go on"] {
            let table = format!(".INCLUDE \"tabmac\"\nSTATE A\nTRAN END. {comment}\nENDTB");
            for lines in [format!("X: JMP X {comment}"), format!("X: {comment}"), comment.into(), table] {
                let said = messages(target, &lines);
                assert!(
                    said.contains("a comment begins with `;`") && said.matches("error").count() == 1,
                    "{lines}: {said}"
                );
            }
        }
    }
    for (target, line) in
        [(PDP11, "MOV # 9,R0"), (PDP11, ".ASCII \"a // b\"<400>"), (PDP11, ".WORD '*/2,X"), (NOVA, "SUB # 0,1,SZX")]
    {
        let said = messages(target, line);
        assert!(!said.is_empty() && !said.contains("comment"), "{line}: {said}");
    }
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
