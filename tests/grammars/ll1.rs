//! The predictive parser: its table, its conflicts and its drivers.

use crate::common::{BOTH, Folder};
use crate::random::each_grammar;
use emu_grammar::{Construction, Grammar, Method, Options, Verdict, ll1};
use serde_json::json;

/// The expression grammar that the textbooks use, with G and U for their E' and T'.
const EXPRESSIONS: &str = "E -> T G\nG -> + T G | ε\nT -> F U\nU -> * F U | ε\nF -> ( E ) | id\n";

fn read(text: &str) -> Grammar {
    emu_grammar::read(text, None).unwrap().0
}

/// Each cell that is not empty, as its row, its column and its productions.
fn cells(text: &str) -> String {
    let grammar = read(text);
    let Construction::Ll1(analysis) = Method::Ll1.attempt(&grammar, Options::default()).construction else { panic!() };
    let cells = ll1::rows(&grammar).flat_map(|rule| analysis.row(&grammar, rule).into_iter().map(move |it| (rule, it)));
    let cells = cells.map(|(rule, (next, numbers))| {
        let numbers: Vec<String> = numbers.iter().map(ToString::to_string).collect();
        format!("{}{}{}", grammar.name(rule), grammar.name(next), numbers.join(","))
    });
    let mut cells: Vec<String> = cells.collect();
    cells.sort();
    cells.join(" ")
}

/// The tables were worked out from the definitions of FIRST and FOLLOW.
#[test]
fn the_tables_are_those_of_the_textbooks() {
    assert_eq!(cells(EXPRESSIONS), "E(1 Eid1 F(7 Fid8 G)3 G+2 G⊣3 T(4 Tid4 U)6 U*5 U+6 U⊣6");
    assert_eq!(cells("S -> i C t S R | a\nR -> e S | ε\nC -> b\n"), "Cb5 Re3,4 R⊣4 Sa2 Si1");
    // A right side that is not empty, but can be, is chosen by FIRST and by FOLLOW.
    assert_eq!(
        cells("S -> A z\nA -> B C | x\nB -> b | ε\nC -> c | ε\n"),
        "Ab2 Ac2 Ax3 Az2 Bb4 Bc5 Bz5 Cc6 Cz7 Sb1 Sc1 Sx1 Sz1"
    );
}

#[test]
fn each_kind_of_conflict_has_its_name_example_and_cure() {
    for (text, problem, cure, example) in [
        (
            "E -> E + i {ADD} | i",
            "left recursion: E can begin",
            "E ::= i E_rest\n  E_rest ::= + i {ADD} E_rest | ε",
            "• i + i",
        ),
        ("S -> x A\nA -> B a | c\nB -> A b", "(A ::= B a) and 4 (B ::= A b)", "alternatives of B in A", "x • c b a"),
        ("S -> N S a | b\nN -> ε", "since N can be empty", "with and without N", "• b a"),
        ("S -> S | a", "left recursion", "remove production 1", "• a"),
        ("S -> a b c | a b | d", "FIRST/FIRST conflict in S: a can", "S ::= a b S_rest\n  S_rest ::= c | ε", "• a b"),
        ("E -> E + E | i", "left recursion: E can begin", "at only one end", "• i + i"),
        ("S -> A | a c\nA -> a", "FIRST/FIRST conflict in S", "alternatives of A here", "• a"),
        ("S -> x A a\nA -> a | ε", "FIRST/FOLLOW conflict in A: a can", "where it is used", "x • a"),
        ("S -> x A\nA -> B | ε\nB -> b | ε", "FOLLOW/FOLLOW conflict in A", "ambiguous", "x •"),
    ] {
        let attempt = Method::Ll1.attempt(&read(text), Options::default());
        let [conflict] = &attempt.conflicts[..] else { panic!("{text}: {:?}", attempt.conflicts) };
        let (first, rest) = conflict.message.split_once("\ncure: ").unwrap();
        assert!(attempt.table.is_none() && first.contains(problem) && rest.contains(cure), "{}", conflict.message);
        assert_eq!(conflict.example.as_ref().unwrap().to_string(), example, "{text}");
    }
}

#[test]
fn the_quick_verdict_is_the_full_one_and_the_tree_is_the_lr_parser_s() {
    let mut trees = 0;
    each_grammar(1500, |random| {
        let Ok((grammar, _)) = emu_grammar::read(&random.bnf(), None) else { return };
        let table = Method::Ll1.attempt(&grammar, Options::default()).table;
        assert_eq!(ll1::is_ll1(&grammar), table.is_some(), "{}", random.bnf());
        let Some(table) = table else { return };
        // Every LL(1) grammar is LR(1), and both parsers stop at the first terminal that is wrong.
        let slr = Method::Slr.attempt(&grammar, Options { most_look_ahead: 1, ..Options::default() }).table.unwrap();
        for text in random.texts(12) {
            let [ours, theirs] = [&table, &slr].map(|table| table.parse(&grammar, text.as_bytes()));
            assert_eq!((ours.verdict, &ours.tree), (theirs.verdict, &theirs.tree), "{text:?}\n{}", random.bnf());
            trees += usize::from(ours.verdict == Verdict::Accepted);
        }
    });
    assert!(trees > 1000, "{trees}");
}

#[test]
fn check_always_says_whether_a_grammar_is_ll1() {
    let folder = Folder::new();
    for (arguments, status, is_ll1) in [
        ("calc-ll1.bnf", 0, true),
        ("calc-ll1.bnf --method fsm", 1, true),
        ("calc.bnf", 0, false),
        ("calc.bnf --method ll1", 1, false),
    ] {
        let report = &folder.emu(&format!("grammar check {arguments} --json"), "").expect(status).json()[0];
        assert_eq!(report["ll1"], is_ll1, "{arguments}");
    }
}

#[test]
fn actions_are_called_in_their_places_on_both_machines() {
    let folder = Folder::new();
    for target in BOTH {
        let table = target.file("table");
        folder.emu(&format!("grammar tables calc-ll1.bnf --method ll1 -o {table}"), "").expect(0);
        let command = format!("{} run {} {table} --model {}", target.name, target.file("calc"), target.models[0]);
        let printed = folder.emu(&command, "9-3-2\n12+3*(40-7)\n2*+1\n").expect(0).out;
        let expected = "TST>9-3-2\n4\nSUCCESS!\nTST>12+3*(40-7)\n111\nSUCCESS!\nTST>2*+1\n      ^ SYNTAX ERROR\nTST>";
        assert_eq!(printed.trim(), expected, "{}", target.name);
    }
}

#[test]
fn a_main_program_runs_the_table() {
    let folder = Folder::with("g.bnf", EXPRESSIONS.replace("id", "ID"));
    for target in BOTH {
        let table = target.file("table");
        folder.emu(&format!("grammar tables g.bnf --method ll1 --main -o {table}"), "").expect(0);
        let lines =
            folder.emu(&format!("{} parse {table} --json", target.name), "ID*(ID+ID)\nID ID\n").expect(1).json();
        assert_eq!(json!([lines[0]["accepted"], lines[1]["accepted"], lines[1]["position"]]), json!([true, false, 3]));
    }
}

#[test]
fn a_long_list_takes_no_stack_and_deep_nesting_is_a_clear_error() {
    let folder = Folder::with("g.bnf", EXPRESSIONS);
    let nested = |depth: usize| format!("{}id{}\n", "(".repeat(depth), ")".repeat(depth));
    folder.emu("grammar parse g.bnf --method ll1 --json", nested(20_000)).expect(0);
    for target in BOTH {
        let command = format!("grammar parse g.bnf --method ll1 --on {} --json", target.name);
        folder.emu(&command, format!("id{}\n{}", "+id".repeat(1200), nested(300))).expect(0);
        folder.emu(&command, nested(400)).expect(3).says("stack is full");
    }
}

#[test]
fn a_grammar_in_ebnf_is_explained_and_cured_in_ebnf() {
    for (text, problem, cure) in [
        ("e = e '+' t | t .\nt = 'i' .", "left recursion: e can", "e ::= t { \"+\" t }"),
        ("s = 'a' 'b' ['c'] | 'a' .", "FIRST/FIRST conflict in s: a can", "\"a\" [ \"b\" "),
        ("s = 'a' { ',' 'a' } [ ',' ] .", " in s: , can begin it, and can also follow it", "in one place only"),
        ("s = { t } 'b' .\nt = [ 'a' ] .", "left recursion", "at least one terminal"),
    ] {
        let attempt = Method::Ll1.attempt(&read(text), Options::default());
        let (first, rest) = attempt.conflicts[0].message.split_once("\ncure: ").unwrap();
        assert!(first.contains(problem) && rest.contains(cure), "{first}\n{rest}");
    }
}

#[test]
fn compare_measures_whole_files_and_no_helper_is_in_the_tree() {
    let folder = Folder::with("g.ebnf", "list = '(' [ item { ',' item } ] ')' .\nitem = 'a' | list .\n");
    folder.write("input", "(a,\n (),\n a)\n");
    let rows = folder.emu("grammar compare g.ebnf --file input --text a --json", "").expect(0).json();
    let measured = rows.iter().filter(|row| row["method"] == "ll1");
    let figures: Vec<_> = measured.map(|row| json!([row["machine"], row["inputs"], row["accepted"]])).collect();
    assert_eq!(figures, [json!(["pdp11", 2, 1]), json!(["nova", 2, 1])]);
    for place in ["host", "pdp11", "nova"] {
        let command = format!("grammar parse g.ebnf --method ll1 --file input --on {place} --json");
        let tree = folder.emu(&command, "").expect(0).json()[0]["tree"].take();
        let nodes = tree.as_array().unwrap().iter().filter(|node| node["depth"] == 1);
        let children: Vec<&str> = nodes.map(|node| node["symbol"].as_str().unwrap()).collect();
        assert_eq!(children.join(" "), "( item , item , item )", "{place}");
    }
}

#[test]
fn a_long_bracket_has_a_short_name_in_the_table() {
    let folder = Folder::with("g.ebnf", "s = [ 'const' 'a' '=' 'b' ';' ] { 'x' } .\n");
    let printed = folder.emu("grammar tables g.ebnf --method ll1", "").expect(0).out;
    let (before, table) = printed.split_once("LL(1) table").unwrap();
    assert!(before.contains("s.1  [ 'const' 'a' '=' 'b' ';' ]") && table.contains("\n  s.1 "), "{printed}");
    assert!(table.contains("\n  { 'x' } ") && !table.contains("[ 'const'"), "{printed}");
}
