//! The classified examples of mdaines/grammophone, a tool for teaching grammars.

use crate::common::Folder;
use emu_grammar::{Construction, Method, Options, Symbol, ll1};
use serde_json::{Map, Value, json};

/// Its fixtures are JSON, made into modules of JavaScript.
fn fixture(name: &str) -> Map<String, Value> {
    let text = String::from_utf8(crate::contents(name)).unwrap();
    serde_json::from_str(text.split_once("export default").unwrap().1.trim().trim_end_matches(';')).unwrap()
}

/// Each example in BNF, with its name and what Grammophone makes of it. There a production is a list of names.
fn examples() -> Vec<(String, String, Value)> {
    let mut results = fixture("example_output.js");
    let example = |(name, productions): (String, Value)| {
        let productions: Vec<Vec<String>> = serde_json::from_value(productions).unwrap();
        let word = |symbol: &String| match productions.iter().any(|production| production[0] == *symbol) {
            true => format!("<{symbol}>"),
            false => format!("\"{symbol}\""),
        };
        let line = |production: &Vec<String>| {
            let words: Vec<String> = production.iter().map(word).collect();
            format!("{} ::= {}\n", words[0], words[1..].join(" "))
        };
        (name.clone(), productions.iter().map(line).collect(), results.remove(&name).unwrap())
    };
    let mut examples: Vec<_> = fixture("example_grammars.js").into_iter().map(example).collect();
    // This one has no sentence, and so is refused.
    examples.retain(|example| example.0 != "issue-41");
    assert_eq!(examples.len(), 55);
    examples
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with Grammophone's fixtures"]
fn outside_grammophone_s_examples_are_classified_alike() {
    let mut differences = Vec::new();
    for (name, bnf, theirs) in examples() {
        let ran = Folder::with("g.bnf", bnf).emu("grammar check g.bnf --json --max-k 1", "");
        let report = &ran.expect(0).json()[0];
        let is_lalr = report["methods"]["slr"]["lalr1_conflicts"] == json!({"shift_reduce": 0, "reduce_reduce": 0});
        for (class, ours) in [
            ("ll1", report["ll1"] == true),
            ("lr0", report["slr_k"] == 0),
            ("slr1", report["slr_k"].is_u64()),
            ("lalr1", is_lalr),
            ("lr1", report["methods"]["slr"]["class"].is_string()),
        ] {
            if theirs["classification"][class]["member"] != ours {
                differences.push(format!("{name}: {class} is {ours} here"));
            }
        }
    }
    differences.sort();
    let explained = [
        // A state with an empty reduction and a transition on a nonterminal counts as inadequate here.
        "ll0-lr0-0.cfg: lr0 is false here",
        "ll0-lr0-2.cfg: lr0 is false here",
        // Its only conflict is in a rule that cannot be reached, which is left out here with a warning.
        "oth-lr0-3.cfg: ll1 is true here",
        // The text ends with a pad here, so accepting is no reduction, and cannot conflict with reading on.
        "oth-slr1-0.cfg: lr0 is true here",
    ];
    assert_eq!(differences, explained);
}

#[test]
#[ignore = "outside: needs EMU_OUTSIDE with Grammophone's fixtures"]
fn outside_grammophone_s_ll1_tables_are_ours_in_every_cell() {
    let mut cells = 0;
    // Its tables keep the productions that can never be finished.
    for (name, bnf, theirs) in examples().into_iter().filter(|example| example.2["unrealizable"] == json!([])) {
        let grammar = emu_grammar::read(&bnf, None).unwrap().0;
        let Construction::Ll1(analysis) = Method::Ll1.attempt(&grammar, Options::default()).construction else {
            panic!("{name}")
        };
        for rule in ll1::rows(&grammar) {
            let (ours, theirs) = (analysis.row(&grammar, rule), &theirs["ll1Table"]);
            for next in ll1::columns(&grammar) {
                let column = if next == Symbol::END { "Grammar.END" } else { grammar.name(next) };
                // It numbers productions from 0, and lists one twice if both FIRST and FOLLOW put it in a cell.
                let mut cell = theirs[grammar.name(rule).trim_matches(['<', '>'])][column].as_array().unwrap().clone();
                cell.dedup();
                let numbers: Vec<usize> = ours.get(&next).into_iter().flatten().map(|it| it.index() - 1).collect();
                assert_eq!(json!(numbers), json!(cell), "{name}: {} and {column}", grammar.name(rule));
                cells += 1;
            }
        }
    }
    println!("{cells} cells");
    assert!(cells > 1000);
}
