//! `emu grammar`, and the drivers.

mod agreement;
mod ambiguity;
mod bison;
#[path = "../common/mod.rs"]
mod common;
mod drawings;
mod files;
mod ll1;
mod random;
mod tokens;
mod watching;
mod yacc;

use common::{BOTH, Folder};
use serde_json::json;

const METHODS: [&str; 4] = ["fsm", "slr", "precedence", "graph"];

/// What `grammar parse --json` makes of some texts with `g.bnf`, less the costs, which only a machine has.
fn parsed_on(folder: &Folder, method: emu_grammar::Method, place: &str, texts: &[String]) -> Vec<serde_json::Value> {
    let mut arguments = vec!["grammar", "parse", "g.bnf", "--json", "--method", method.name(), "--on", place];
    arguments.extend(texts.iter().flat_map(|text| ["--text", text]));
    let mut records = folder.emu_with(&arguments, "").json();
    records.iter_mut().for_each(|record| (record["instructions"], record["microseconds"]) = Default::default());
    records
}

#[test]
fn check_gives_one_object() {
    let folder = Folder::with("g.bnf", "<e> ::= <e> + <e> | i\n");
    let [g1] = &folder.emu("grammar check g1.bnf --json", "").expect(0).json()[..] else { panic!() };
    assert_eq!(
        [&g1["states"], &g1["slr_k"], &g1["fits"]],
        [&json!(14), &json!(1), &json!(["slr", "precedence", "graph"])]
    );
    let ambiguous = &folder.emu("grammar check g.bnf --json --method slr", "").expect(1).json()[0];
    let conflict = &ambiguous["methods"]["slr"]["conflicts"][0];
    assert_eq!(
        [&ambiguous["slr_k"], &conflict["example"], &conflict["position"]],
        [&json!(null), &json!("i + i + i"), &json!(6)]
    );
    folder.emu("grammar parse g.bnf --text i", "").expect(1).says("slr does not fit").says("example: i + i • + i");
}

#[test]
fn faults_are_shown_in_their_lines() {
    let folder = Folder::with("g.bnf", common::utf16("<s> ::= “a”\r\n<s> ::= é <t>\r\n"));
    folder.emu("grammar check g.bnf", "").expect(1).says("g.bnf:2:11").says("<s> ::= é <t>\n  |           ^^^");
    folder.write("junk", [1, 2, 3, 4, 5, 6].repeat(50));
    folder.emu("grammar check junk", "").expect(1).says("not text");
    folder.emu("grammar check absent.bnf", "").expect(1).says("no such file");
    folder.emu("grammar parse g1.bnf --model 11/20", "").expect(2);
    folder.emu("grammar draw g1.bnf -o g.png", "").expect(2).says(".svg or .dot");
    folder.emu("grammar tables g.bnf -o g.bnf", "").expect(1).says("also an input");
}

#[test]
fn a_user_s_actions_see_the_last_number_taken() {
    let folder = Folder::new();
    for (target, method) in BOTH.into_iter().flat_map(|target| METHODS[1..].iter().map(move |method| (target, method)))
    {
        let table = target.file("table");
        folder.emu(&format!("grammar tables calc.bnf --method {method} -o {table}"), "").expect(0);
        let command = format!("{} run {} {table} --model {}", target.name, target.file("calc"), target.models[0]);
        let printed = folder.emu(&command, "12+3*(40-7)\n2*(3\n 250 * 250 - 1\n").expect(0).out;
        let expected = "TST>12+3*(40-7)\n111\nSUCCESS!\nTST>2*(3\n        ^ SYNTAX ERROR\nTST> 250 * 250 - 1\n62499\nSUCCESS!\nTST>";
        assert_eq!(printed.trim(), expected, "{} {method}", target.name);
    }
}

/// Only the second number shows that the first is alone, and the action must not see that one.
#[test]
fn a_late_action_sees_the_value_before_it() {
    let folder = Folder::with("g.bnf", "<s> ::= <a> <number> <word>\n<a> ::= <number> {SHOW} | <number> !\n");
    folder.write("show.mac", "SHOW::\tMOV NUM.,R0\n\tJSR PC,PUTDEC\n\tJMP PUTLIN\n\t.END\n");
    folder.write("show.sr", "\t.ENT SHOW\n\t.NREL\nSHOW:\tSTA 3,BACK\n\tLDA 0,NUM.\n\tJSR @PUTD\n\tJSR @PUTNL\n\tJMP @BACK\nBACK:\t0\n\t.END\n");
    for (target, method) in BOTH.into_iter().flat_map(|target| ["fsm", "slr"].map(|method| (target, method))) {
        let table = target.file("table");
        folder.emu(&format!("grammar tables g.bnf --method {method} --main -o {table}"), "").expect(0);
        let line = &folder
            .emu(&format!("{} parse {table} {} --json", target.name, target.file("show")), "70000 22 ABC\n")
            .expect(0)
            .json()[0];
        assert_eq!(
            (line["output"].as_str().unwrap().trim(), &line["num"], &line["char"]),
            ("4464", &json!(22), &json!(b'C')),
            "{method}"
        );
    }
}

#[test]
fn a_driver_keeps_the_registers_that_parse_keeps() {
    use emu::{Architecture, Call, Harness, Program, Register, Setup};
    let folder = Folder::new();
    for (method, (text, result, offset)) in METHODS[1..]
        .iter()
        .flat_map(|method| [("i+i\r", 0, 4), ("i+i", 0, 3), ("i+ +i\r", 0o177776, 3)].map(|case| (method, case)))
    {
        folder.emu(&format!("grammar tables g1.bnf --method {method} -o g.mac"), "").expect(0);
        let mut harness =
            Harness::new(&Program::build(Architecture::Pdp11, &[folder.path("g.mac")]).unwrap(), &Setup::default())
                .unwrap();
        let call = (3..6).fold(Call::new(text.as_bytes()), |call, number| {
            call.register(Register::General(number), 0o1111 * u16::from(number))
        });
        let parse = harness.call(&call).unwrap();
        assert_eq!((parse.result, parse.offset), (result, offset), "{method} {text:?}");
        assert_eq!(
            [3, 4, 5, 6].map(|number| harness.register(Register::General(number))),
            [0o3333, 0o4444, 0o5555, 0o1000]
        );
    }
    folder.emu("pdp11 table g.mac", "").expect(1).says("the graph driver");
}

#[test]
fn a_full_stack_and_a_large_table_are_clear_errors() {
    let (folder, nested) = (Folder::new(), |depth: usize| format!("{}i{}\ni\n", "(".repeat(depth), ")".repeat(depth)));
    for method in &METHODS[1..] {
        folder.emu(&format!("grammar parse g1.bnf --method {method} --json"), nested(20_000)).expect(0);
        for target in BOTH {
            let command = format!("grammar parse g1.bnf --method {method} --on {} --json", target.name);
            folder.emu(&command, nested(150)).expect(0);
            assert_eq!(folder.emu(&command, nested(1100)).expect(3).says("stack is full").json()[1]["accepted"], true);
        }
    }
    folder
        .write("wide.bnf", format!("<s> ::= w{}\n", (0..250).map(|index| format!(" | w{index}")).collect::<String>()));
    folder.emu("grammar tables wide.bnf --method precedence --for nova", "").expect(1).says("too big for memory");
    folder.emu("grammar parse wide.bnf --on pdp11 --memory 2 --text w", "").expect(1).says("does not fit");
    assert!(
        folder
            .emu("grammar compare wide.bnf --text w9", "")
            .expect(0)
            .out
            .contains("precedence  nova     the table is too big")
    );
}

#[test]
fn users_text_stays_text() {
    let terminals = ["\"", "<B&B>", "%", "^1", ";", "\\", "/é/", "'", "a b", "<15>"];
    let quoted = terminals.map(|text| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")));
    let folder = Folder::with("g.bnf", format!("<s> ::= {}\n", quoted.join(" ")));
    for method in METHODS {
        BOTH.iter().for_each(|target| {
            _ = folder
                .emu(&format!("grammar parse g.bnf --method {method} --on {}", target.name), terminals.concat())
                .expect(0)
        });
        let svg = folder.emu(&format!("grammar draw g.bnf --method {method}"), "").expect(0).out;
        assert!(svg.starts_with("<svg") && svg.contains("&lt;B&amp;B&gt;") && !svg.contains("<B&"), "{method}");
        folder.emu(&format!("grammar draw g.bnf --method {method} -o g.dot"), "").expect(0);
        assert!(folder.read("g.dot").starts_with("digraph"));
    }
    folder.write("a.bnf", "<s> ::= a {ADD} | b {REMEMBER} | c {REMEMBERED}\n");
    folder.emu("grammar tables a.bnf --for nova", "").expect(1).says("`ADD` would be ADD, which is not free");
    folder.emu("grammar tables a.bnf --for pdp11", "").expect(1).says("`REMEMBERED` would be REMEMB, which is also");
}

#[test]
fn compare_passes_over_a_blank_line_unless_it_is_a_sentence() {
    for (rules, inputs) in [("S -> a | a S", 2), ("S -> ε | a S", 3)] {
        let rows = Folder::with("g.bnf", rules).emu("grammar compare g.bnf --json", "a\n\na a\n").expect(0).json();
        assert_eq!([&rows[2]["inputs"], &rows[2]["accepted"]], [inputs, inputs], "{rules}");
    }
}

#[test]
fn compare_counts_what_a_linked_table_costs() {
    let (folder, text) = (Folder::new(), "UFD DK1:[200,200]/ALLOC=5\n");
    let rows = folder.emu("grammar compare ufd.bnf --json", text.repeat(2)).expect(0).json();
    assert_eq!(rows.len(), 10);
    for (row, target) in rows[..8].iter().zip(BOTH.into_iter().cycle()) {
        let table = target.file("table");
        let written = folder
            .emu(&format!("grammar tables ufd.bnf --method {} -o {table}", row["method"].as_str().unwrap()), "")
            .expect(0);
        written.says(&format!("takes {} bytes", row["table_bytes"]));
        let alone = &folder.emu(&format!("{} parse {table} --json", target.name), text).expect(0).json()[0];
        assert_eq!(
            (&row["accepted"], &row["instructions"]),
            (&json!(2), &json!(2 * alone["instructions"].as_u64().unwrap())),
            "{row}"
        );
    }
}

#[test]
fn grammars_that_would_explode_are_refused_or_served() {
    let chain = |count: usize, right: &dyn Fn(usize) -> String| {
        (0..count).map(|rule| format!("<r{rule}> ::= {}\n", right(rule + 1))).collect::<String>()
            + &format!("<r{count}> ::= a | b\n")
    };
    let suffix = format!("<s> ::= a <s> | b <s> | a{}\n<x> ::= a | b\n", " <x>".repeat(40));
    for text in [
        chain(60, &|next| format!("<r{next}> <r{next}>")),
        chain(1500, &|next| format!("<r{next}> | x <r{next}>")),
        suffix,
    ] {
        assert_eq!(
            Folder::with("g.bnf", text).emu("grammar check g.bnf --json", "").expect(0).json()[0]["methods"]
                .as_object()
                .unwrap()
                .len(),
            5
        );
    }
    Folder::with("g.bnf", chain(2001, &|next| format!("<r{next}>")))
        .emu("grammar check g.bnf", "")
        .expect(1)
        .says("limit of 2000 symbols");
}
