//! Texts of many lines, the places of their errors, and the bundled languages.

use crate::common::{BOTH, Folder, utf16};
use serde_json::{Value, json};

const PLACES: [&str; 3] = ["host", "pdp11", "nova"];
const LISTS: &str = "<v> ::= <string> | <number> | \"[\" <l> \"]\"\n<l> ::= <v> | <l> , <v>\n";

fn place(record: &Value) -> Value {
    json!([record["line"], record["column"], record["source_line"]])
}

#[test]
fn a_file_is_one_sentence_whatever_ends_its_lines() {
    let folder = Folder::with("g.bnf", LISTS);
    for (index, end) in ["\n", "\r\n", "\r"].into_iter().enumerate() {
        let text = |last: &str| format!("\u{feff}[1,{end}{end}\t\"é\"{last}3{end}]{end}");
        folder.write("good", text(","));
        folder.write("bad", text(" "));
        for grammar in ["g.bnf", "json.bnf"] {
            let command = format!("grammar parse {grammar} --json --file good --file bad --on {}", PLACES[index]);
            let [good, bad] = &folder.emu(&command, "").expect(1).json()[..] else { panic!() };
            assert_eq!([&good["accepted"], &good["file"], &bad["file"]], [&json!(true), &json!("good"), &json!("bad")]);
            assert_eq!(place(bad), json!([3, 6, "\t\"é\" 3"]));
            assert_eq!(bad["position"], text(" ").find('3').unwrap());
        }
    }
}

#[test]
fn a_text_option_may_have_line_breaks() {
    let ran = Folder::with("g.bnf", LISTS)
        .emu_with(&["grammar", "parse", "g.bnf", "--text", "[1,\n2]", "--text", "[1\n2]"], "");
    let out = ran.expect(1).out;
    assert!(out.contains("\naccepted\n--text:2:1: expected `]` or `,`, but found `2`\n  2]\n  ^\n"), "{out}");
}

#[test]
fn an_error_says_what_was_found() {
    let folder = Folder::with("g.bnf", LISTS);
    for (grammar, text, line, column, found) in [
        ("g.bnf", "[\"a,\n\"b\"]", 1, 2, "`\"`, which is not closed on its line"),
        ("g.bnf", "[1,\n2\n\n", 2, 2, "the end"),
        ("json.bnf", "[\n\"a\\qb\"]", 2, 1, "`\"a\\`, which cannot go on with `q`"),
        ("json.bnf", "\"ab", 1, 1, "`\"ab`, which is not finished when the text ends"),
        ("json.bnf", "[“a”]", 1, 2, "`“` (U+201C), which begins no token"),
        ("json.bnf", "12\0", 1, 3, "the control character U+0000, which begins no token"),
        ("pl0.ebnf", "var x; (* a\nx := 1.", 1, 8, "`(* a...`, which is not finished when the text ends"),
        ("pl0.ebnf", "x := (* a", 1, 7, "`(* a`, which is not finished when the text ends"),
        ("pl0.ebnf", "x := (/ a", 1, 7, "`/`"),
        ("json.bnf", "", 1, 1, "the end"),
    ] {
        let record = &folder.emu(&format!("grammar parse {grammar} --json --file -"), text).expect(1).json()[0];
        assert_eq!([&record["line"], &record["column"]], [line, column], "{text}");
        assert!(record["message"].as_str().unwrap().ends_with(&format!("but found {found}")), "{record}");
    }
}

#[test]
fn a_file_that_is_not_utf8_is_refused() {
    let parse = |bytes: &[u8]| Folder::with("in", bytes).emu("grammar parse json.bnf --file in", "").expect(1);
    parse(b"[\n\"caf\xe9\"]").says("line 2, column 5: the byte 0xE9 is not UTF-8");
    parse(&utf16("[]")).says("UTF-16");
}

#[test]
fn a_blank_line_in_a_pipe_is_no_error() {
    let folder = Folder::with("g.bnf", "<s> ::= | x <s>\n");
    assert_eq!(folder.emu("grammar parse json.bnf --json", "1\n\n \t\n[]\n\n").expect(0).json().len(), 2);
    assert_eq!(folder.emu("grammar parse g.bnf --json", "x\n\n").expect(0).json().len(), 2, "here it is a sentence");
    folder.emu_with(&["grammar", "parse", "json.bnf", "--text", ""], "").expect(1);
    folder.emu("grammar parse json.bnf", "[\n1\n]\n").expect(1).says("give `--file -`");
}

#[test]
fn a_line_break_is_yaccs_newline() {
    for declaration in ["%token NUM", "%token NUM /[0-9]+/"] {
        let folder = Folder::with("g.y", format!("{declaration}\n%%\nlines : | lines NUM '\\n' ;\n"));
        for place in PLACES {
            let parse = |text| folder.emu(&format!("grammar parse g.y --json --file - --on {place}"), text);
            parse("1\r\n2\n").expect(0);
            assert_eq!(self::place(&parse("1\n2\n3 4\n").expect(1).json()[0]), json!([3, 3, "3 4"]));
        }
    }
}

#[test]
fn a_long_or_deep_file_gets_a_short_answer() {
    let folder = Folder::with("right.bnf", "<l> ::= <number> <t>\n<t> ::= | , <l>\n");
    folder.write("long", "1,".repeat(50_000) + "2 3" + &",4".repeat(1000));
    let out = folder.emu("grammar parse right.bnf --file long", "").expect(1).out;
    assert!(
        out.starts_with("long:1:100003: expected `,` or the end, but found `3`\n  ...") && out.len() < 1000,
        "{out}"
    );

    folder.write("deep", "[".repeat(50_000) + &"]".repeat(50_000));
    let out = folder.emu("grammar parse json.bnf --file deep", "").expect(0).out;
    assert!(out.ends_with("deep: accepted\n") && out.len() < 2000, "{out}");
    folder.write("nested", "[\n".repeat(2000));
    for target in BOTH {
        let parse = |file| folder.emu(&format!("grammar parse json.bnf --file {file} --on {}", target.name), "");
        parse("deep").expect(1).says("does not fit in the machine's memory");
        parse("nested").says("the parser's stack is full at line");
    }
}

#[test]
fn small_letters_reach_a_main_program_that_needs_them() {
    for (target, method) in BOTH.into_iter().flat_map(|target| ["fsm", "slr"].map(|method| (target, method))) {
        for grammar in ["<s> ::= print <number>", "<s> ::= PRINT <number>", "%token w /[a-z]+/\n<s> ::= w <number>"] {
            let (folder, source) = (Folder::with("g.bnf", grammar), target.file("k"));
            folder.emu(&format!("grammar tables g.bnf --method {method} --main -o {source}"), "").expect(0);
            let out = folder.emu(&format!("{} run {source}", target.name), "print 1\n").expect(0).out;
            assert!(out.contains("SUCCESS!"), "{grammar}\n{out}");
        }
    }
}

/// The verdicts are worked from the grammar in RFC 8259.
#[test]
fn the_bundled_json_is_exact() {
    let valid = ["-0", "1E+2", "0.5e-07", r#""\/\b\uD834\udd1e""#, "\"\x7f€𝄞\"", "[[],{}]", r#" {"":null} "#];
    let invalid = [
        "01",
        "-",
        "1.",
        ".5",
        "+1",
        "1e",
        "0x1",
        "NaN",
        "True",
        "[1,]",
        "[,1]",
        "{1:2}",
        "'a'",
        r#""\x41""#,
        r#""\u12G4""#,
        "\"\t\"",
        "[1]]",
        "1 2",
        "[\x0c]",
        "[\u{a0}]",
        "/**/1",
        "nullnull",
    ];
    let expected: Vec<bool> = valid.iter().map(|_| true).chain(invalid.iter().map(|_| false)).collect();
    for (place, method) in PLACES.into_iter().zip(["slr", "graph", "slr"]) {
        let mut arguments = vec!["grammar", "parse", "json.bnf", "--json", "--on", place, "--method", method];
        arguments.extend(valid.iter().chain(&invalid).flat_map(|&text| ["--text", text]));
        let records = Folder::new().emu_with(&arguments, "").json();
        assert_eq!(records.iter().map(|record| record["accepted"] == true).collect::<Vec<_>>(), expected, "{place}");
    }
}

#[test]
fn the_bundled_samples_parse_everywhere() {
    for (grammar, sample, methods) in [
        ("json.bnf", "sample.json", &["precedence", "graph"][..]),
        ("json.ebnf", "sample.json", &["slr", "ll1"]),
        ("pl0.ebnf", "sample.pl0", &["slr", "graph", "ll1"]),
    ] {
        for (place, method) in PLACES.into_iter().flat_map(|place| methods.iter().map(move |method| (place, method))) {
            let command = format!("grammar parse {grammar} --file {sample} --on {place} --method {method}");
            assert_eq!(Folder::new().emu(&command, "").expect(0).err, "", "{command}");
        }
    }
}

#[test]
fn a_comment_of_pl0_ends_at_its_first_chance_and_keywords_are_reserved() {
    for (text, error) in [
        ("(* a *) var x; (* b\n*) x := (1) { c } .", None),
        ("VAR beginning, odd1; Begin beginning := odd1 END.", None),
        ("(* a *) x (* b *) x := 1.", Some([1, 19])),
        ("var x,\n  odd; .", Some([2, 3])),
        ("begin x := 1\n  y := 2 end.", Some([2, 3])),
    ] {
        let record = &Folder::new().emu("grammar parse pl0.ebnf --json --file -", text).json()[0];
        assert_eq!(record.get("line").map(|line| json!([line, record["column"]])), error.map(|at| json!(at)), "{text}");
    }
}
