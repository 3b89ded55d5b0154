//! Sources as courses and hobbyists write them now: long names, underscores, symbols from the command line, and
//! the syntax of other assemblers.

mod common;

use common::{BOTH, Folder, NOVA, PDP11, Ran, Target, seeded};
use emu_engine::build::{BuildOptions, Inputs, Linking};
use emu_engine::files::MemoryFiles;
use proptest::prelude::*;
use std::collections::BTreeMap;

/// Assembles the sources, which are named a, b and so on. Also gives the words that are loaded, in order of address.
fn build(target: Target, flags: &str, sources: &[&str]) -> (Ran, Vec<u16>) {
    let folder = Folder::new();
    let names: Vec<String> = ["a", "b", "c"].iter().take(sources.len()).map(|stem| target.file(stem)).collect();
    names.iter().zip(sources).for_each(|(name, source)| drop(folder.write(name, source)));
    build_in(&folder, target, format!("{} {flags}", names.join(" ")).trim())
}

fn build_in(folder: &Folder, target: Target, arguments: &str) -> (Ran, Vec<u16>) {
    let tape = format!("out.{}", target.tape);
    let ran = folder.emu(&format!("{} asm {arguments} -o {tape}", target.name), "");
    let read = if target.name == "nova" { emu_nova::tape::read } else { emu_pdp11::tape::read };
    let image = if ran.status == 0 { read(&folder.bytes(&tape)).unwrap() } else { Default::default() };
    let cells: Vec<u16> = image.cells().collect::<BTreeMap<_, _>>().into_values().collect();
    let word = |bytes: &[u16]| bytes.iter().rev().fold(0, |word, byte| word << 8 | byte);
    (ran, cells.chunks(if target.name == "nova" { 1 } else { 2 }).map(word).collect())
}

#[track_caller]
fn quietly((ran, words): (Ran, Vec<u16>)) -> Vec<u16> {
    let ran = ran.expect(0);
    assert!(!ran.err.contains("warning"), "{}", ran.err);
    words
}

fn rule(target: Target) -> &'static str {
    if target.name == "nova" { "first five characters" } else { "first six characters" }
}

/// Sources that spell one name as TOTALSUM and TOTALSIZE, with their words under the maker's rule.
#[rustfmt::skip]
const RESPELT: [(Target, &[&str], &[u16]); 17] = [
    (PDP11, &["TotalSum=1\nTotalSize=2\n.WORD TotalSum\n.END"], &[2]),
    (PDP11, &[".WORD TOTALSIZE\nTOTALSUM: .WORD 0\n.END"], &[0o1002, 0]),
    (PDP11, &["TOTALSUM: TOTALSIZE: .WORD 3\n.END"], &[3]),
    (PDP11, &["TOTALSUM=1\n.IIF DF TOTALSIZE, .WORD 4\n.END"], &[4]),
    (PDP11, &[".MACRO TOTALSUM\n1\n.ENDM\n.MACRO TOTALSIZE\n2\n.ENDM\nTOTALSUM\n.END"], &[2]),
    (PDP11, &[".MACRO M TOTALSUM,TOTALSIZE\n.WORD TOTALSIZE\n.ENDM\nM 1,2\n.END"], &[1]),
    (PDP11, &[".MACRO M TOTALSUM\n.WORD TOTALSIZE\n.ENDM\nM 5\n.END"], &[5]),
    (PDP11, &[".MACRO M TOTALSUM\n.WORD TOTALSUM\n.ENDM\nM TOTALSIZE=6\n.END"], &[6]),
    (PDP11, &[".IRP TOTALSUM,<7>\n.WORD TOTALSIZE\n.ENDR\n.END"], &[7]),
    (PDP11, &[".PSECT TOTALSUM\n1\n.PSECT X\n2\n.PSECT TOTALSIZE\n3\n.END"], &[1, 3, 2]),
    (PDP11, &[".PSECT TOTALSUM\n1\n.PSECT X\n2\n.END", ".PSECT TOTALSIZE\n3\n.END"], &[1, 3, 2]),
    (PDP11, &[".WORD TOTALSIZE\n.END", "TOTALSUM==6\n.END"], &[6]),
    (PDP11, &["TOTALSIZE==6\n1\n.END", "TOTALSUM==6\n.END"], &[1]),
    (NOVA, &[".NREL\nTOTALSUM=1\nTOTALSIZE=2\nTOTALSUM\n.END"], &[2]),
    (NOVA, &[".NREL\n.DUSR TOTALSUM=1\n.DUSR TOTALSIZE=2\nTOTALSUM\n.END"], &[2]),
    (NOVA, &[".NREL\n.MACRO TOTALSUM\n1\n%\nTOTALSIZE\n.END"], &[1]),
    (NOVA, &[".EXTN TOTALSIZE\n.NREL\nTOTALSIZE\n.END", ".ENT TOTALSUM\nTOTALSUM=6\n.END"], &[6]),
];

#[test]
fn two_spellings_of_one_name_get_one_warning_and_the_makers_words() {
    for (target, sources, expected) in RESPELT {
        let (ran, words) = build(target, "", sources);
        let ran = ran.expect(0).says("`TOTALSUM`").says("`TOTALSIZE`").says(rule(target)).says("--long-names");
        assert_eq!((ran.err.matches("warning").count(), &words[..]), (1, expected), "{sources:?}\n{}", ran.err);
    }
}

#[test]
fn a_name_that_is_defined_twice_shows_both_spellings_in_the_error() {
    let cases: [(Target, &[&str]); 5] = [
        (PDP11, &["BR TOTALSIZE\nTOTALSUM: 1\nTOTALSIZE: 2\n.END"]),
        (PDP11, &["TOTALSUM: 1\nTOTALSIZE=2\n.END"]),
        (PDP11, &["TOTALSUM:: 1\n.END", "TOTALSIZE:: 2\n.END"]),
        (NOVA, &[".NREL\nTOTALSUM: 1\nTOTALSIZE: 2\n.END"]),
        (NOVA, &[".ENT TOTALSUM\n.NREL\nTOTALSUM: 1\n.END", ".ENT TOTALSIZE\n.NREL\nTOTALSIZE: 2\n.END"]),
    ];
    for (target, sources) in cases {
        let ran = build(target, "", sources).0.expect(1).says("defined twice: `TOTALSIZE` and `TOTALSUM`");
        assert!(!ran.says(rule(target)).err.contains("warning"));
        assert!(quietly(build(target, "--long-names", sources)).contains(&1));
    }
}

#[test]
fn a_name_that_becomes_a_built_in_one_is_explained() {
    build(NOVA, "", &[".NREL\nREADSTRING: 0\n.END"]).0.expect(1).says("`READSTRING` is read as `READS`");
    build(NOVA, "", &[".NREL\n1+INTENSITY\n.END"]).0.expect(0).says("`INTENSITY` is read as the built-in name");
    build(PDP11, "", &[".WORD RETURNED\n.END"]).0.expect(0).says("`RETURNED` is read as the built-in name");
    build(PDP11, "", &["RETURNED: 0\nRETURNED\n.END"]).0.expect(0).says("`RETURNED` is read as the built-in name");
    build(PDP11, "", &[".ASCIIZ /AB/\n.END"]).0.expect(0).says("write .ASCIZ");
    let sources =
        [".EXTN .OPENFILE\n.NREL\nREADSTRING: .OPENFILE\n1+.OPENFILE\n.END", ".ENT .OPENFILE\n.OPENFILE=5\n.END"];
    assert_eq!(quietly(build(NOVA, "--long-names", &sources)), [5, 6]);
}

#[test]
fn built_in_names_have_many_spellings_and_bundled_modules_link_under_either_rule() {
    let pdp11 = ".TITLE LETTERS\n.MCALL .TTYOU,.EXIT\n.MCALL .TTYOUT\n.INCLUDE /part/\n.SAVE\n.RESTORE\n\
        first_letter: .TTYOUT #letter_code\n.TTYOU #Letter_Code\n.EXIT\n.END first_letter";
    let nova = ".TITLE LETTERS\n.NREL\nFIRSTLETTER: LDA 0,LETTERCODE\n.SYSTM\n.PCHAR\nHALT\n.SYSTEM\n.PCHA\nHALT\n\
        .SYST\n.RTN\nLETTERCODE: 101\n.END FIRSTLETTER";
    for (target, source) in [(PDP11, pdp11), (NOVA, nova)] {
        let folder = Folder::with("main", source);
        folder.write("part.mac", "letter_code=101");
        for flags in ["", " --long-names"] {
            let ran = folder.emu(&format!("{} run main{flags}", target.name), "").expect(0);
            assert!(ran.out.starts_with("AA") && !ran.err.contains("warning"), "{ran:?}");
        }
    }
}

#[test]
fn bundled_programs_give_no_warning_and_the_same_words_under_either_rule() {
    for target in BOTH {
        for stem in ["testp", "decode", "assign", "names", "probes"] {
            let [short, long] = ["", " --long-names"]
                .map(|flags| quietly(build_in(&Folder::new(), target, &(target.file(stem) + flags))));
            assert!(!short.is_empty() && short == long, "{stem}");
        }
    }
}

#[test]
fn a_generated_table_finds_actions_with_long_names() {
    let actions = [
        (PDP11, "COUNTITEM:: RTS PC\n.END", "COUNTITEM:: COUNTINGS:: RTS PC\n.END"),
        (NOVA, ".ENT COUNTITEM\n.NREL\nCOUNTITEM: 0\n.END", ".ENT COUNTITEM,COUNTINGS\nCOUNTITEM=1\nCOUNTINGS=2\n.END"),
    ];
    for (target, one, two) in actions {
        let folder = Folder::with("g.bnf", "<s> ::= <number> {countitem}\n");
        let table = target.file("table");
        folder.emu(&format!("grammar tables g.bnf --for {} -o {table}", target.name), "").expect(0);
        folder.write("one", one);
        folder.write("two", two);
        let [short, long] =
            ["", " --long-names"].map(|flags| quietly(build_in(&folder, target, &format!("{table} one{flags}"))));
        assert_eq!(short, long);
        let (ran, _) = build_in(&folder, target, &format!("{table} two --long-names"));
        ran.expect(1).says("could mean `COUNTINGS` or `COUNTITEM`");
    }
}

#[test]
fn with_long_names_all_of_a_name_counts() {
    let [one, other] = ["A", "B"].map(|last| "LONG".repeat(25) + last);
    let cases: [(Target, &[&str], &[u16]); 7] = [
        (PDP11, &[&format!("{one}=1\n{other}=2\n.WORD {one},{other}\n.END")], &[1, 2]),
        (PDP11, RESPELT[4].1, &[1]),
        (PDP11, RESPELT[5].1, &[2]),
        (PDP11, RESPELT[10].1, &[1, 2, 3]),
        (PDP11, &[".pointer1=1\n.pointer2=2\nbuffer=3\nbuffer_end=4\n.WORD .pointer1,buffer\n.END"], &[1, 3]),
        (NOVA, RESPELT[14].1, &[1]),
        (NOVA, &[".NREL\nCOUNTA=1\nCOUNTB=2\n.MACRO M\n^COUNTA\nVALUE\\COUNTB=7\n%\nM 5,6\nVALUE002\n.END"], &[5, 7]),
    ];
    for (target, sources, expected) in cases {
        assert_eq!(quietly(build(target, "--long-names", sources)), expected, "{sources:?}");
    }
    for (target, sources, _) in [RESPELT[1], RESPELT[11], RESPELT[16]] {
        build(target, "--long-names", sources).0.expect(1).says("`TOTALSIZE` is not defined");
    }
    build(NOVA, "--long-names", &[".NREL\nPARSER\n.END"]).0.expect(1).says("`PARSER` is not defined");
}

#[test]
fn listings_maps_and_the_debugger_know_long_names() {
    let sources = [
        (PDP11, "STAGEONE1:: NOP\nSTAGEONE2:: HALT\n.END STAGEONE1"),
        (NOVA, ".ENT STAGEONE1,STAGEONE2\n.NREL\nSTAGEONE1: INC 0,0\nSTAGEONE2: HALT\n.END STAGEONE1"),
    ];
    for (target, source) in sources {
        let folder = Folder::with("main", source);
        quietly(build_in(&folder, target, "main --long-names -l listing --map map"));
        assert!(folder.read("listing").lines().any(|line| line.starts_with("STAGEONE2 ")));
        assert!(folder.read("map").contains("STAGEONE1 001000    STAGEONE2 00100"));
        let ran = folder.emu(&format!("{} debug main --long-names", target.name), "b stageone2\nc\nb stageo\n");
        assert!(ran.out.contains("STAGEONE2") && (ran.out + &ran.err).contains("no symbol `stageo`"));
    }
}

#[test]
fn the_debugger_reads_underscores_and_a_listing_is_checked_with_the_flags() {
    let folder = Folder::with("main", ".=torg+1000\nstage_one: MOV #stage_two,R0\nstage_two: HALT\n.END stage_one");
    let flags = "--long-names -D torg=0";
    let ran = folder.emu(&format!("pdp11 debug main {flags}"), "b stage_two\nc\n").expect(0);
    assert!(ran.out.contains("STAGE_TWO"), "{ran:?}");
    quietly(build_in(&folder, PDP11, &format!("main {flags} -l main.lst")));
    folder.emu(&format!("pdp11 listing main.lst {flags}"), "").expect(0);
    folder.emu("pdp11 listing main.lst", "").expect(1);
}

#[test]
fn a_table_is_chosen_by_its_long_name() {
    let tables = "FIRST_TABLE_A: DIGT.,NULL.,DONE,-1\nFIRST_TABLE_B: LETR.,NULL.,DONE,-1\nDONE: END.\n.END";
    let folder = Folder::with("t.mac", tables);
    folder.emu("pdp11 parse t.mac --long-names --table first_table_a --text 1", "").expect(0);
    folder.emu("pdp11 parse t.mac --long-names --table first_table_b --text 1", "").expect(1);
    folder.write("t.test", "program t.mac\ntable first_table_b\naccept A\nreject 1\n");
    assert!(folder.emu("pdp11 test t.test --long-names", "").expect(0).out.contains("2 passed"));
}

#[test]
fn an_object_file_never_merges_or_shortens_names_in_silence() {
    let folder = Folder::with("one", "TOTALSUM==6\nlocal_name=1\n.END");
    let object = |name: &str| folder.emu(&format!("pdp11 asm {name} -o {name}.obj"), "");
    object("one").expect(0);
    folder.write("user", ".WORD TOTALSUM\n.END");
    object("user").expect(0);
    for files in ["user one.obj", "user.obj one"] {
        let (ran, words) = build_in(&folder, PDP11, &format!("{files} --long-names"));
        assert_eq!(words, [6], "{}", ran.says("is taken to mean").err);
    }
    assert_eq!(quietly(build_in(&folder, PDP11, "user one.obj")), [6]);
    for (source, message) in [
        ("TOTALSUM==1\n.WORD TOTALSIZE\n.END", "`TOTALSIZE` would become `TOTALS`"),
        (".PSECT TOTALSUM\n.PSECT TOTALSIZE\n.END", "`TOTALSUM` would become `TOTALS`"),
        ("A_B==1\n.END", "cannot hold the `_` in `A_B`"),
    ] {
        folder.write("bad", source);
        folder.emu("pdp11 asm bad --long-names -o bad.obj", "").expect(1).says(message).says("bad:");
        assert!(!folder.path("bad.obj").exists());
    }
}

#[test]
fn a_symbol_can_be_defined_on_the_command_line() {
    let values = [
        ("", 1),
        ("=17", 15),
        ("=17.", 17),
        ("=0x1F", 31),
        ("=^D10", 10),
        ("=0o10", 8),
        ("=0b101", 5),
        ("=-1", 0xffff),
        ("=-32768.", 0x8000),
        ("=177777", 0xffff),
        ("=1 -Dsize=2", 2),
    ];
    for (target, source) in [(PDP11, "SIZE\n.END"), (NOVA, ".NREL\nSIZE\n.END")] {
        for (value, word) in values {
            assert_eq!(quietly(build(target, &format!("-D size{value}"), &[source])), [word], "{value}");
        }
        for (bad, why) in
            [("N=9", "`9.`"), ("N=200000", "16 bits"), ("N=", "a number"), ("1N=1", "digit"), (".=1", "own")]
        {
            build(target, &format!("-D {bad}"), &[source]).0.expect(2).says(why);
        }
    }
    build(PDP11, "-D R0=1", &["0"]).0.expect(2).says("cannot define `R0`");
    build(NOVA, "-D A_B=1", &["0"]).0.expect(2).says("cannot define `A_B`");
    let default = ".IIF NDF SIZE, SIZE=3\n.=torg+1000\n.WORD SIZE,.\n.END";
    assert_eq!(quietly(build(PDP11, "-D torg=100 -D SIZE=4", &[default])), [4, 0o1102]);
    build(PDP11, "-D SIZE=4", &["SIZE=3\nSIZE\n.END"]).0.expect(0).says("replaces the value that -D gives to `SIZE`");
    build(PDP11, "-D SIZE=4", &["SIZE: 0\n.END"]).0.expect(1).says("first defined at the command line");
    build(PDP11, "-D TOTALSUM", &["TOTALSIZE\n.END"]).0.expect(0).says("`TOTALSIZE` and `TOTALSUM`");
}

#[test]
fn an_included_file_may_be_named_without_delimiters() {
    let folder = Folder::new();
    [("main.mac", "1"), ("lib/sub.mac", "2"), ("defd.mac", "3"), ("ef.mac", "4"), ("tart.mac", "5")]
        .iter()
        .for_each(|(name, text)| drop(folder.write(name, text)));
    // To DEC's assembler, `defd` is the name `ef` between two delimiters.
    let names =
        ["main.mac ; note", "main", "lib/sub.mac", "./lib/sub", "<main.mac>", "defd.mac", "defd", "tart", "/main/"];
    folder.write("all", names.map(|name| format!(".include {name}\n")).concat() + ".END");
    assert_eq!(quietly(build_in(&folder, PDP11, "all")), [1, 1, 2, 2, 1, 3, 4, 5, 1]);
    build(PDP11, "", &[".include missing.mac\n.END"]).0.expect(1).says("no file `missing.mac`");
    build(PDP11, "", &[".include /missing.mac\n.END"]).0.expect(1).says("no closing `/`");
}

#[test]
fn text_in_brackets_says_when_it_is_a_guess() {
    assert_eq!(quietly(build(PDP11, "", &[".ASCII <Hi, you!>\n.END"])).len(), 4);
    for (source, message) in [
        (".ASCII <CR>", "`<CR>` is taken as text"),
        (".ASCII <15,12>", "`<15,12>` is taken as text"),
        (".ASCII <Time is>\n.ASCII <sec>", "`<sec>` is one byte"),
    ] {
        build(PDP11, "", &[&format!("{source}\n.END")]).0.expect(0).says(message);
    }
    build(PDP11, "", &[".ASCII /A/<CR>\n.END"]).0.expect(1).says("`CR` is not defined");
    build(PDP11, "", &[".ASCII <CR><LF>\n.END"]).0.expect(1).says("`LF` is not defined");
    build(PDP11, "", &[".ASCII <400>\n.END"]).0.expect(1).says("does not fit in a byte");
    assert_eq!(quietly(build(PDP11, "", &[".GLOBL CR\n.ASCIZ <CR>\n.END", "CR==15\n.END"])), [0o15]);
}

const UNIX: [&str; 6] = [
    "/ count down\n\tmov\t$5,r0\n1:\tdec\tr0\n\tbne\t1b\n\tsys\texit\n",
    "\tmov $1,r0\n\tmov $2,r1\n\tadd $3,r1\n\thalt\n",
    ".globl _put\n.text\n_put:\tmov\t$text,r1; jsr pc,*(r2)+\n\tjbr 2f\n2:\trts pc\n.data\ntext:\t<ok\\n\\0>\n",
    "/* GNU */\n\t.text\n\t.global start\nstart:\tmov $0x200,sp // stack\n\tclr @$0177566\n\t.space 8\n\t.end\n",
    "\t.text\n\tmov #1,r0 / load the count\n1:\tadd #2,r1 / two each time\n\tsob r0,1b\n\t.data\n",
    "/ clear\n/ two registers\n\tclr r0 / the first one\n\tclr r1 / and the second\n",
];

#[test]
fn unix_syntax_gets_one_message() {
    for source in UNIX {
        let ran = build(PDP11, "", &[source]).0.expect(1).says("Unix `as` or GNU `as`").says("emu: 1 error");
        assert!(!ran.err.contains("warning"), "{}", ran.err);
    }
    Folder::with("a.s", UNIX[0]).emu("pdp11 asm a.s -o a.obj", "").expect(1).says("Unix `as`").says("emu: 1 error");
}

#[test]
fn macro11_with_errors_is_not_called_unix() {
    for source in [
        "GO: MOV $5,R0\nMOV $6,R1\nMOV $7,R2\nHALT\n.END GO",
        "// one\n// two\nCLR R0 // three\nHALT",
        ".text\nGO: MOV #1,R0\n1: DEC R0\nBNE 1\nMOV R0,@#X\n.data\nX: .BLKW\n.END GO",
        "MOV $DSW,R0\nCALL $SAVAL\nMOV $DSW,R1",
        ".org 1000\n.global GO\nGO: CLR R0\nHALT",
        "$1=5\nMOV $1,NOWHERE\nCLR $1(R9)",
        ".REM %\n/ a remark\n.text\n%\nMOVE R0,R1",
        ".WORD TOTAL / COUNT\n.WORD SUM / COUNT",
    ] {
        let ran = build(PDP11, "", &[source]).0.expect(1);
        assert!(!ran.err.contains("Unix"), "{source}\n{}", ran.err);
    }
}

#[test]
fn code_after_the_end_gets_a_warning_and_prose_does_not() {
    let prose = "\n\x0c\n; a comment\n\0\0\0\nNotes:\nAuthor: Smith\nAdd the numbers, then halt.\nCall me\n\
        \tcompiled in 1977\n1977\n  2. Load the tape\nadd them all up\n-----\n...and so on\n\t.END\n\x1a\tHALT\n";
    let code = ["\tHALT", "halt", "X:\t5", "\t17", "\tJMP GO", "N = 5", "\t.TITLE NEXT", "\tOWN", "more: inc 1,1"];
    for (target, start) in [(PDP11, ".MACRO OWN\n.ENDM\n"), (NOVA, ".MACRO OWN\n%\n.NREL\n")] {
        let program = format!("{start}GO: 1\n.END GO\n");
        assert_eq!(quietly(build(target, "", &[&(program.clone() + prose)])), [1]);
        for line in code.map(|line| if target.name == "nova" { line } else { line.trim_end_matches(",1") }) {
            let (ran, words) = build(target, "", &[&format!("{program}That is all.\n{line}\n{line}\n")]);
            let ran = ran.expect(0).says("after .END").says(&format!(":{}:", program.lines().count() + 2));
            assert_eq!((ran.err.matches("warning").count(), words), (1, vec![1]), "{line}");
        }
    }
    build(PDP11, "", &["JMP LATE\n.END\nLATE:\n"]).0.expect(1).says("`LATE` is not defined").says("after .END");
}

#[test]
fn no_damage_to_todays_sources_makes_a_panic() {
    let more = [
        ".MACRO put_it the_value,?L\nL: .ASCII <the_value>\n.ASCII_the_value_\n.ENDM\nput_it <a b>\nput_it sec\n.END\nX: NOP",
        ".include part.mac\n.include <part>\n.MCALL .TTYOUT\n.TTYOU #~long_name_1\n.ASCIZ <a <b>><15>\nlong_name_2::\n.END",
    ];
    let seeds: Vec<&str> = RESPELT.iter().map(|case| case.1[0]).chain(UNIX).chain(more).collect();
    let pieces =
        ["", "_", "<", ">", "~", ":", ";", "\n", " ", "'", "\"", "$", "/", "*", "\u{e9}", ".END\n", "TOTALSUMS"];
    let edits = proptest::collection::vec(
        (any::<prop::sample::Index>(), 0..3_usize, prop::sample::select(pieces.to_vec())),
        1..6,
    );
    let run = seeded(250).run(&(prop::sample::select(seeds), edits, any::<bool>()), |(seed, edits, are_long)| {
        let mut text: Vec<char> = seed.chars().collect();
        for (at, removed, piece) in edits {
            let at = at.index(text.len());
            text.splice(at..(at + removed).min(text.len()), piece.chars());
        }
        let mut files = MemoryFiles::default();
        files.insert("main", String::from_iter(text));
        files.insert("part.mac", "long_name_1=1");
        for target in BOTH {
            let options = BuildOptions::new(target.architecture, &files).with_long_names(are_long);
            let mut inputs = Inputs::find(&["main"], options.with_definition("TOTALSUM1", 1).unwrap()).unwrap();
            prop_assert!(!inputs.listing().contains('\0'));
            let _ = inputs.object_file().map_err(|error| error.to_string());
            let shown =
                inputs.link(Linking::BARE).map_or_else(|error| error.to_string(), |built| built.warnings.to_string());
            prop_assert!(shown.is_empty() || shown.contains("-->"), "{shown}");
        }
        Ok(())
    });
    run.unwrap();
}

#[test]
#[ignore = "needs ../shared"]
fn the_restored_programs_give_no_warning_of_spellings() {
    let folder = Folder::with("report", common::report());
    folder.emu("restore report -o .", "").expect(0);
    for (target, files) in [(PDP11, "testp.mac parse.mac"), (NOVA, "testp.sr")] {
        let [short, long] = ["", " --long-names"].map(|flags| build_in(&folder, target, &format!("{files}{flags}")));
        assert!(!short.1.is_empty() && short.1 == long.1, "{}", long.0.err);
        assert!(!short.0.err.contains("same name") && !short.0.err.contains("after .END"), "{}", short.0.err);
    }
}

#[test]
fn a_predefined_name_that_hides_another_modules_global_is_pointed_out() {
    let owner = ".ENT MAP,.INIT\n.ZREL\nMAP: 5\n.INIT: 6\n.END";
    let user = |declarations: &str| format!("{declarations}\n.NREL\nGO: LDA 0,MAP\nHALT\n.INIT\n.END GO");
    build(NOVA, "", &[&user(""), owner]).0.expect(0).says("`MAP` has its predefined value").says("`.INIT` has");
    quietly(build(NOVA, "", &[&user(".EXTD MAP,.INIT"), owner]));
}
