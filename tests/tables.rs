//! Tables read back out of memory: their warnings, their drawings and their coverage.

mod common;

use common::{BOTH, Folder, NOVA, PDP11, Target, repository};

/// A table with one word to a line, which either assembler takes. A quoted word is a key.
fn source(target: Target, words: &str) -> String {
    let line = |word: &str| match word.strip_prefix('"').map(|key| key.trim_end_matches('"')) {
        Some(key) if target.name == "nova" => format!("KEY.\n.TXTM 1\n.TXT /{key}/\n"),
        Some(key) => format!("KEY.\n.ASCIZ /{key}/\n.EVEN\n"),
        None => format!("{}\n", word.replace('>', "NULL.\n")),
    };
    let start = if target.name == "nova" { ".NREL\n" } else { "" };
    format!("{start}{}.END\n", words.split_whitespace().map(line).collect::<String>())
}

fn warnings(target: Target, source: &str) -> Vec<String> {
    let ran = Folder::with("table", source).emu(&format!("{} table table --json", target.name), "").expect(0);
    let codes = ran.json()[0]["warnings"].as_array().unwrap().clone();
    codes.iter().map(|warning| warning["code"].as_str().unwrap().into()).collect()
}

#[test]
fn each_mistake_is_found_and_its_near_miss_is_not() {
    let cases: [(&str, &[&str]); 24] = [
        ("START: LETR. >DONE DIGT. >DONE -1", &[]),
        ("START: LETR. >DONE", &["no-closing"]),
        ("START: LETR. >START END. S2: DIGT. >DONE -1", &["unreachable", "unreachable"]),
        ("START: MTCH. >DONE LETR. >DONE -1", &["never-taken"]),
        ("START: \"A\" >DONE \"AB\" >DONE -1", &["never-taken"]),
        ("START: \"AB\" >DONE \"A\" >DONE -1", &[]),
        ("START: LETR. >DONE \"GO\" >DONE -1", &["never-taken"]),
        ("START: DIGT. >DONE UNUM. >DONE -1", &["never-taken"]),
        ("START: ANY. >DONE EOF. >DONE -1", &["never-taken"]),
        ("START: ALPH. 402 >DONE DIGT. >DONE -1", &["never-taken"]),
        ("START: ALPH. 402 >DONE \"ABC\" >DONE -1", &[]),
        ("START: NUMB. >DONE LETR. >S2 -1 S2: DIGT. >DONE -1", &["never-taken", "unreachable"]),
        ("START: SUBX. S2 >DONE -1 S2: LETR. >DONE -1", &["end-in-subexpression"]),
        ("START: SUBX. S2 >DONE -1 S2: LETR. >S3 -1 S3: ENDX.", &[]),
        ("START: EOF. >DONE LETR. >S3 -1 S3: ENDX.", &["endx-outside"]),
        ("START: EOF. >DONE MTCH. >S2 -1 S2: LETR. >S2 NUMB. >START -1", &["empty-loop"]),
        ("START: EOF. >DONE UNUM. >START -1", &[]),
        ("START: EOF. >DONE ALPH. 0 >START -1", &["empty-loop"]),
        ("START: EOF. >DONE SUBX. S2 >START -1 S2: LETR. >S3 S3: ENDX.", &["empty-loop", "no-closing"]),
        ("START: SUBX. S2 >DONE -1 S2: SUBX. S2 >S3 -1 S3: ENDX.", &["empty-loop"]),
        ("START: SUBX. S2 >DONE -1 S2: LETR. >S3 -1 S3: SUBX. S2 >S4 -1 S4: ENDX.", &[]),
        ("START: LETR. >START -1", &["no-end", "unreachable"]),
        ("START: EOF. >DONE LETR. DONE NULL. -1", &["not-a-state"]),
        ("START: EOF. >DONE LETR. 77777 DONE -1", &["bad-action"]),
    ];
    for (target, (words, expected)) in BOTH.into_iter().flat_map(|target| cases.map(|case| (target, case))) {
        assert_eq!(
            warnings(target, &source(target, &format!("{words} DONE: END."))),
            expected,
            "{}: {words}",
            target.name
        );
    }
}

#[test]
fn keys_that_are_laid_out_wrongly_are_found() {
    let table = |key: &str| format!("START: KEY.\n{key}\nNULL.\nDONE\n-1\nDONE: END.\n.END\n");
    assert_eq!(warnings(PDP11, &table(".ASCIZ /ABC/")), ["missing-even"]);
    assert_eq!(warnings(PDP11, &table(".ASCIZ /ABC/\n; Why\n.even")), [""; 0]);
    assert!(warnings(PDP11, &table(".ASCII /AB/")).contains(&"no-closing".into()));
    assert_eq!(warnings(NOVA, &table(".TXT /A/")), ["packing"]);
    Folder::with("odd", table(".ASCIZ /AB/")).emu("pdp11 table odd", "").expect(1).says("put .EVEN after");
}

#[test]
fn the_bundled_tables_have_no_mistakes_and_their_script_covers_testp() {
    for target in BOTH {
        for stem in ["testp", "decode", "assign", "names"] {
            let ran = Folder::new().emu(&format!("{} table {}", target.name, target.file(stem)), "").expect(0);
            assert!(ran.out.contains("START:") && !ran.err.contains("warning"), "{stem}: {}", ran.err);
        }
        let ran = Folder::new().emu(&format!("{} test ufd.test --coverage", target.name), "").expect(0);
        assert!(ran.out.contains("41 of 41 transitions taken"), "{}", ran.out);
    }
}

#[test]
fn a_users_text_stays_text_in_a_drawing() {
    let folder = Folder::with("table", "START: KEY.\n.ASCIZ /<b>&\"\\N/<33>\n.EVEN\nNULL.,DONE,-1\nDONE: END.\n.END");
    let drawn = |format| folder.emu(&format!("pdp11 table table --text </svg> --format {format}"), "").expect(0).out;
    let svg = drawn("svg");
    assert!(svg.contains(r"&quot;&lt;b&gt;&amp;\&quot;\\N\033&quot;") && svg.matches("</svg>").count() == 1, "{svg}");
    assert!(drawn("dot").contains(r#"[label="\"<b>&amp;\\\"\\\\N\\033\"","#));
}

#[test]
fn a_table_too_big_to_draw_is_refused_and_can_still_be_written_as_dot() {
    let states: String = (0..500).map(|state| format!("S{state}: LETR.,NULL.,S{},-1\n", state + 1)).collect();
    let folder = Folder::with("table", format!("START:\n{states}S500: END.\n.END"));
    folder.emu("pdp11 table table -o big.svg", "").expect(1).says("at most 400");
    assert!(!folder.path("big.svg").exists());
    folder.emu("pdp11 table table -o big.dot", "").expect(0);
    assert_eq!(folder.read("big.dot").matches(" -> ").count(), 500);
}

#[test]
fn the_readmes_drawing_is_what_its_command_makes() {
    let command = "pdp11 table assign.mac --text A=B+C -o assign.svg";
    assert!(std::fs::read_to_string(repository("README.md")).unwrap().contains(command));
    let folder = Folder::new();
    folder.emu(command, "").expect(0);
    assert_eq!(folder.read("assign.svg"), std::fs::read_to_string(repository("docs/assign.svg")).unwrap());
}

#[test]
fn a_table_that_loops_gives_the_start_of_its_trace() {
    for target in BOTH {
        let folder = Folder::with("table", source(target, "START: MTCH. >START -1"));
        let ran = folder.emu(&format!("{} parse table --trace --text A --max-instructions 3000000", target.name), "");
        let ran = ran.expect(3);
        assert_eq!(ran.out.matches("MTCH.").count(), 200, "{}", ran.err);
    }
}

#[test]
fn the_traces_of_one_line_are_bounded_however_often_parse_is_called() {
    let caller = |limit: &str| {
        let source = "GO: MOV #1000,SP\n1$: MOV #TEXT,R1\nMOV #START,R2\nJSR PC,PARSE\nINC R5\nCMP R5,#LIMIT\nBNE 1$\n\
            2$: TSTB @#177560\nBPL 2$\nTST @#177562\nCLR R5\nMOV #1000,SP\nBR 1$\nSTART: .WORD END.\nTEXT: .BYTE 15,0\n.END GO";
        Folder::with("many.mac", source.replace("CMP R5,#LIMIT\nBNE", limit))
    };
    let folder = caller("BR");
    let ran = folder.emu("pdp11 parse many.mac --text A --trace", "").expect(3).says("200000 times for one line");
    assert!(ran.out.len() < 1000);
    folder.write("many.test", "program many\naccept A\n");
    let out = folder.emu("pdp11 test many.test --coverage", "").expect(1).out;
    assert!(out.contains("1 of 1 transitions") && out.contains("too long to be traced"), "{out}");

    let ran = caller("CMP R5,#1500.\nBNE").emu("pdp11 parse many.mac --text= --trace --json", "").expect(0);
    let traced =
        ran.says("only the first 1000 calls").json().iter().map(|line| line.get("trace").is_some()).collect::<Vec<_>>();
    assert_eq!((traced.len(), traced.iter().filter(|&&has| has).count() <= 1000), (1500, true));
}
