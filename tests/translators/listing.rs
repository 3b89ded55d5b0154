//! `emu simple check`, against George (1971).

use crate::common::Folder;
use serde_json::{Value, json};

/// A syntax from rules written `S: E | T`.
fn listing(rules: &[&str], status: i32) -> Value {
    let productions = rules.iter().flat_map(|rule| {
        let (left, rights) = rule.split_once(": ").unwrap();
        rights.split(" | ").map(move |right| format!("{left} *::=* {right}"))
    });
    let text = format!("*SYNTAX*\n{}\n*END-SYNTAX*", productions.collect::<Vec<_>>().join(" *;*\n"));
    Folder::with("s", text).emu("simple check s --json", "").expect(status).json().remove(0)
}

fn violations(listing: &Value) -> Vec<String> {
    let show = |each: &Value| {
        let [left, relations, right] = ["left", "relations", "right"].map(|field| each[field].as_str().unwrap());
        format!("{} {left} {relations} {right}", each["production"])
    };
    let mut all: Vec<String> = listing["violations"].as_array().unwrap().iter().map(show).collect();
    all.sort();
    all
}

/// The pairs are those that section 3.2.3 prints. The production is the last that has the pair, or leads to it.
#[test]
fn the_examples_of_section_3_2_3_have_the_paper_s_violations() {
    for (rules, expected) in [
        (&["S: E", "E: E + T | T", "T: T * F | F", "F: ( E ) | VAR"][..], &["2 + =< T", "6 ( =< E"][..]),
        (&["S: E", "E: T + E | T", "T: F * T | F", "F: ( E ) | VAR"], &["2 T => +", "6 E => )"]),
        (&["N: R | S", "R: W A T X", "S: Y U B Z", "T: B", "U: M A"], &["4 A <> B"]),
        (&["N: R | S", "R: W A T X", "S: Y U V Z", "T: B", "U: M A", "V: B K"], &["4 A <> B"]),
        (
            &[
                "STAT: VAR := EXPR",
                "EXPR: EXPR + TERM | EXPR - TERM | - TERM | TERM",
                "TERM: TERM x FACTOR | TERM / FACTOR | FACTOR",
                "FACTOR: FACTOR * PRIMARY | PRIMARY",
                "PRIMARY: ( EXPR ) | VAR | NUMBER",
            ],
            &["1 := =< EXPR", "11 ( =< EXPR", "2 + =< TERM", "4 - =< TERM", "6 x =< FACTOR", "7 / =< FACTOR"],
        ),
    ] {
        let listing = listing(rules, 0);
        assert_eq!(violations(&listing), expected);
        let cells = listing["repaired"]["matrix"].as_array().unwrap().iter().flat_map(|row| row.as_array().unwrap());
        assert_eq!(cells.map(|cell| cell.as_str().unwrap().len()).max(), Some(1));
    }
}

#[test]
fn the_syntaxes_of_section_6_1_and_appendix_e_have_no_violations() {
    for (file, counts) in [("semantics.syntax", [8, 12, 6, 7, 11]), ("commands.syntax", [46, 45, 37, 41, 186])] {
        let folder = Folder::new();
        let text = folder.emu(&format!("simple check {file}"), "").expect(0);
        assert!(text.out.ends_with("\nNO PRECEDENCE VIOLATIONS OCCURRED\n") && text.err.is_empty(), "{text:?}");
        let listing = folder.emu(&format!("simple check {file} --json"), "").json().remove(0);
        let rows = |field: &str| listing[field].as_array().unwrap();
        let count = |sign: &str| {
            rows("matrix").iter().flat_map(|row| row.as_array().unwrap()).filter(|&cell| cell == sign).count()
        };
        assert_eq!([rows("productions").len(), rows("symbols").len(), count("="), count("<"), count(">")], counts);
    }
}

/// The paper prints no KEY or PRTB. These are model-made, by following BASIC and COMP_KEY_PRTB of its Appendix B.
#[test]
fn symbols_key_and_prtb_are_numbered_as_in_appendix_b() {
    let listing = listing(&["S: L end", "L: a *NO-SEMANT* | L , a"], 0);
    let column =
        |field: &str| listing["symbols"].as_array().unwrap().iter().map(|row| row[field].clone()).collect::<Value>();
    assert_eq!(column("name"), json!(["S", "L", "a", "end", ","]));
    assert_eq!(column("key"), json!([0, 1, 9, 11, 11]));
    assert_eq!(listing["prtb"], json!([0, 4, -1, 1, 5, 3, -3, 2, 0, -5, 2, 0]));
    assert_eq!(column("left_set"), json!([["L", "a"], ["L", "a"], [], [], []]));
    assert_eq!(column("right_set"), json!([["end"], ["a"], [], [], []]));
}

#[test]
fn a_syntax_that_cannot_be_used_is_listed_all_the_same() {
    let unfit = listing(&["S: A x | y B", "A: a b", "B: a b"], 1);
    assert_eq!((&unfit["fits"], &unfit["productions"][3]["right"]), (&json!(false), &json!(["a", "b"])));
    let folder = Folder::with("s", "*SYNTAX* S *::=* a *;* *::=* *END-SYNTAX*");
    assert!(folder.emu("simple check s", "").expect(1).says("is empty").out.contains("PRECEDENCE MATRIX"));
    folder.write("t", "*SEMANTICS* T *CODE* *END* *PRODUCTION* 99 *CODE* *END*");
    folder.emu("simple check tiny.syntax t", "").expect(1).says("no production 99");
}
