//! Every method is traced, on the host and by watching its driver on each machine.

use crate::common::{BOTH, Folder, repository};
use crate::random::each_grammar;
use emu_grammar::{Method, Options, Table};
use serde_json::{Value, json};

const PLACES: [&str; 3] = ["host", "pdp11", "nova"];
const DRIVERS: [&str; 4] = ["slr", "precedence", "graph", "ll1"];
/// Every driver's method fits it.
const NEST: &str = "<s> ::= <number> | ( <s> )\n";

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn words(value: &Value) -> Vec<&str> {
    list(value).iter().map(|word| word.as_str().unwrap()).collect()
}

fn trace(folder: &Folder, grammar: &str, method: &str, place: &str, texts: &str) -> Vec<Value> {
    folder.emu(&format!("grammar parse {grammar} --trace --json --method {method} --on {place}"), texts).json()
}

/// Each step as `stack | input | action`.
fn rows(parse: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_string();
    let row = |step: &Value| [words(&step["stack"]).join(" "), text(&step["input"]), text(&step["action"])].join(" | ");
    list(&parse["steps"]).iter().map(row).collect()
}

/// DeRemer (1970), Table I: the history of G1's machine on `⊢ i + i ⊣`. The output is a production's number. The
/// paper's last line reduces by production 0, which here is the step that accepts.
#[test]
fn table_i_of_deremer() {
    const TABLE: [(&str, &str, Option<u64>); 12] = [
        ("0", "⊢ i + i ⊣", None),
        ("0 ⊢ 1", "i + i ⊣", None),
        ("0 ⊢ 1 i 10", "+ i ⊣", Some(5)),
        ("0 ⊢ 1 <P> 7", "+ i ⊣", Some(4)),
        ("0 ⊢ 1 <T> 6", "+ i ⊣", Some(2)),
        ("0 ⊢ 1 <E> 2", "+ i ⊣", None),
        ("0 ⊢ 1 <E> 2 + 4", "i ⊣", None),
        ("0 ⊢ 1 <E> 2 + 4 i 10", "⊣", Some(5)),
        ("0 ⊢ 1 <E> 2 + 4 <P> 7", "⊣", Some(4)),
        ("0 ⊢ 1 <E> 2 + 4 <T> 5", "⊣", Some(1)),
        ("0 ⊢ 1 <E> 2", "⊣", None),
        ("0 ⊢ 1 <E> 2 ⊣ 3", "", None),
    ];
    for place in PLACES {
        let parse = &trace(&Folder::new(), "g1.bnf", "slr", place, "i + i\n")[0];
        assert_eq!(list(&parse["steps"]).len(), TABLE.len());
        // A state's number depends on the order of construction, so ours need only pair off with the paper's.
        let mut pairs = std::collections::BTreeSet::new();
        for (step, (stack, input, output)) in list(&parse["steps"]).iter().zip(TABLE) {
            assert_eq!(words(&step["stack"]), Vec::from_iter(stack.split(' ').skip(1).step_by(2)));
            assert_eq!((&step["input"], step["production"].as_u64()), (&json!(input), output));
            assert_eq!(list(&step["states"]).len(), stack.split(' ').step_by(2).count());
            pairs.extend(stack.split(' ').step_by(2).zip(words(&step["states"])));
        }
        let (theirs, ours): (std::collections::BTreeSet<_>, std::collections::BTreeSet<_>) =
            pairs.iter().copied().unzip();
        assert_eq!([pairs.len(), theirs.len(), ours.len()], [9; 3]);
        assert_eq!(parse["steps"][11]["kind"], "accept");
    }
}

/// Worked out from each method's definition.
#[test]
fn the_other_methods_on_a_pair_of_brackets() {
    let precedence = [
        "⊢ | (7) ⊣ | shift (",
        "⊢ ( | 7) ⊣ | shift <number>",
        "⊢ ( <number> | ) ⊣ | reduce 1: <s> ::= <number>",
        "⊢ ( <s> | ) ⊣ | shift )",
        "⊢ ( <s> ) | ⊣ | reduce 2: <s> ::= ( <s> )",
        "⊢ <s> | ⊣ | accept",
    ];
    let ll1 = [
        "⊣ <s> | (7) ⊣ | expand 2: <s> ::= ( <s> )",
        "⊣ ) <s> ( | (7) ⊣ | match (",
        "⊣ ) <s> | 7) ⊣ | expand 1: <s> ::= <number>",
        "⊣ ) <number> | 7) ⊣ | match <number>",
        "⊣ ) | ) ⊣ | match )",
        "⊣ | ⊣ | accept",
    ];
    let graph = [
        " | (7) ⊣ | enter <s>",
        "<s> | (7) ⊣ | no <number> here",
        "<s> | (7) ⊣ | match (",
        "<s> | 7) ⊣ | enter <s>",
        "<s> <s> | 7) ⊣ | match <number>",
        "<s> <s> | ) ⊣ | <s> succeeds",
        "<s> | ) ⊣ | match )",
        "<s> | ⊣ | <s> succeeds",
        " | ⊣ | accept",
    ];
    let folder = Folder::with("g.bnf", NEST);
    for (method, expected) in [("precedence", &precedence[..]), ("ll1", &ll1), ("graph", &graph)] {
        for place in PLACES {
            assert_eq!(rows(&trace(&folder, "g.bnf", method, place, "(7)\n")[0]), expected, "{method} on {place}");
        }
    }
}

/// Takes the costs out of a parse, and checks that those of the steps add up to the whole.
fn without_costs(mut parse: Value) -> Value {
    let (instructions, microseconds) = (parse["instructions"].take(), parse["microseconds"].take());
    let (mut counted, mut timed) = (0, 0.0);
    for step in parse["steps"].as_array_mut().unwrap() {
        counted += step["instructions"].take().as_u64().filter(|&count| count > 0).unwrap();
        timed += step["microseconds"].take().as_f64().unwrap();
    }
    assert_eq!(instructions, counted);
    assert!((microseconds.as_f64().unwrap() - timed).abs() < 0.01);
    parse
}

fn assert_machines_agree(folder: &Folder, grammar: &str, method: &str, texts: &str) -> Vec<Value> {
    let host = trace(folder, grammar, method, "host", texts);
    for target in BOTH {
        let seen = trace(folder, grammar, method, target.name, texts);
        assert_eq!(seen.len(), host.len());
        for (seen, host) in seen.into_iter().map(without_costs).zip(&host) {
            let context = || format!("{method} on {}: {}\n{}", target.name, host["input"], folder.read(grammar));
            list(&seen["steps"]).iter().zip(list(&host["steps"])).for_each(|(a, b)| assert_eq!(a, b, "{}", context()));
            assert_eq!(&seen, host, "{}", context());
        }
    }
    host
}

#[test]
fn on_random_grammars_each_machine_is_seen_to_take_the_steps_of_the_host() {
    let (folder, mut runs, mut kinds) = (Folder::new(), [0; Method::ALL.len()], std::collections::BTreeSet::new());
    let mut looks_further = 0;
    each_grammar(1500, |random| {
        let Ok((grammar, warnings)) = emu_grammar::read(&random.bnf(), None) else { return };
        if grammar.numbers().len() < 5 || !warnings.is_empty() {
            return;
        }
        for (runs, method) in runs.iter_mut().zip(Method::ALL) {
            let Some(table) = method.attempt(&grammar, Options::default()).table else { continue };
            let is_rare = matches!(&table, Table::Slr(table) if !table.looks.is_empty()) && looks_further < 3;
            if *runs < 10 || is_rare {
                (*runs, looks_further) = (*runs + 1, looks_further + usize::from(is_rare));
                folder.write("g.bnf", random.bnf());
                let parses =
                    assert_machines_agree(&folder, "g.bnf", method.name(), &(random.texts(16).join("\n") + "\n"));
                let steps = parses.iter().flat_map(|parse| list(&parse["steps"]));
                kinds.extend(steps.map(|step| step["kind"].as_str().unwrap().to_string()));
            }
        }
    });
    assert!(runs.iter().all(|&count| count >= 10) && looks_further == 3, "{runs:?} {looks_further}");
    for kind in "shift reduce expand match miss read enter succeed fail call accept reject".split(' ') {
        assert!(kinds.contains(kind), "{kind}");
    }
}

#[test]
fn so_they_are_with_subsidiary_tables() {
    let folder = Folder::with("ufd.bnf", std::fs::read(repository("programs/grammars/ufd.bnf")).unwrap());
    let texts = "UFD DK1:[200,200]/ALLOC=300\nUFD DK:[1,2,3]\nUFD DK:[1,2] ?\n";
    ["fsm", "slr", "precedence", "graph"]
        .iter()
        .for_each(|it| drop(assert_machines_agree(&folder, "ufd.bnf", it, texts)));
}

#[test]
fn so_they_are_with_ebnf_and_with_patterns() {
    let folder = Folder::with("g.ebnf", "list = \"(\" [ item { \",\" item } ] \")\" .\nitem = \"x\" | list .\n");
    folder.write("g.bnf", "%token NAME /[a-zé]+/\n%skip /#[0-9]*/\n<s> ::= ( NAME <s> ) | !\n");
    for method in DRIVERS {
        for (grammar, texts) in [("g.ebnf", "(x,(),(x))\n(x,)\n"), ("g.bnf", "(café #12 (a!))\n(a #1 B\n")] {
            let parses = assert_machines_agree(&folder, grammar, method, texts);
            assert_eq!([&parses[0]["accepted"], &parses[1]["accepted"]], [true, false]);
        }
    }
    // NAME is in no row of the table, so only the token automaton has its name.
    folder.emu("grammar tables g.bnf --method ll1 -o g.sr", "").expect(0);
    assert!(folder.emu("nova parse g.sr --trace --text (", "").expect(1).out.contains("^ expected NAME"));
}

#[test]
fn a_position_counts_the_bytes_of_the_file() {
    let folder = Folder::with("g.bnf", NEST);
    folder.write("text", "(\r\n  (7\r\n))\r\n");
    for place in PLACES {
        let parse = &folder.emu(&format!("grammar parse g.bnf --file text --trace --json --on {place}"), "").json()[0];
        let taking = list(&parse["steps"]).iter().filter(|step| step["read"] != "");
        assert_eq!(Vec::from_iter(taking.map(|step| &step["position"])), [0, 5, 6, 9, 10]);
    }
}

#[test]
fn recovery_from_errors_is_seen_too() {
    let folder =
        Folder::with("g.y", "%%\nlist: /* empty */ | list item ';' | list error ';' ;\nitem: 'x' | '(' item ')' ;\n");
    let parses = assert_machines_agree(&folder, "g.y", "slr", "((x x;x;\nx;;x;)x;\nx?x;x;\n(x\nx;\n");
    let actions: Vec<String> = rows(&parses[0]).iter().map(|row| row.rsplit(" | ").next().unwrap().into()).collect();
    let first = actions.iter().position(|action| action.starts_with("error")).unwrap();
    // Yacc's rule: pop `( ( item`, shift `error`, drop the second x, and go on at the semicolon.
    assert_eq!(
        actions[first..][..4],
        ["error: pop 3, shift error", "discard x", "error: pop 1, shift error", "shift ;"]
    );
}

#[test]
fn a_step_is_no_longer_when_the_text_is() {
    let folder = Folder::with("g.bnf", NEST);
    let longest = |method: &str, depth: usize, flags: &str| {
        let text = format!("{}7{}\n", "(".repeat(depth), ")".repeat(depth));
        let out = folder.emu(&format!("grammar parse g.bnf --trace --method {method} {flags}"), text).expect(0).out;
        let steps = match flags {
            "--json" => {
                list(&serde_json::from_str::<Value>(&out).unwrap()["steps"]).iter().map(Value::to_string).collect()
            }
            _ => Vec::from_iter(out.lines().filter(|line| line.contains('⊣') || line.contains('…')).map(String::from)),
        };
        assert!(steps.len() > 2 * depth);
        steps.iter().map(|step| step.chars().count()).max().unwrap()
    };
    for (method, flags) in DRIVERS.into_iter().flat_map(|method| [(method, "--on host"), (method, "--json")]) {
        assert!(longest(method, 2400, flags) <= longest(method, 600, flags) + 4, "{method} {flags}");
    }
}

/// A table that `grammar tables` wrote has only its comments to say what its symbols are called.
#[test]
fn a_written_table_is_traced_as_its_grammar_is() {
    let long = "<a_name_that_is_long_enough_to_have_its_production_cut_short_in_a_comment>";
    let folder =
        Folder::with("g.bnf", format!("<s> ::= ↑ {long} ; <s> | .\n{long} ::= <number> | ( {long} , <word> )\n"));
    let texts = "↑ (7,A); ↑ 8; .\n↑ (7,8)\n↑ 7; ?\n. .\n↑\n";
    for (target, method) in BOTH.into_iter().flat_map(|target| DRIVERS.map(|method| (target, method))) {
        let table = target.file("table");
        folder.emu(&format!("grammar tables g.bnf --method {method} -o {table}"), "").expect(0);
        let bytes: String = texts.replace('↑', "\\342\\206\\221").replace('\n', "\\r\n");
        let seen =
            folder.emu(&format!("{} parse {table} --direct --trace --json", target.name), bytes).expect(1).json();
        for (seen, host) in seen.iter().zip(trace(&folder, "g.bnf", method, "host", texts)) {
            let fields = |step: &Value| ["stack", "kind", "position", "input"].map(|field| step[field].clone());
            let steps = |steps: &Value| Vec::from_iter(list(steps).iter().map(fields));
            assert_eq!(steps(&seen["trace"]), steps(&host["steps"]), "{method} {table}");
            // The host's list comes from the grammar, by Earley's method. Precedence looks at only two symbols.
            if method != "precedence" {
                assert_eq!(seen["expected"].to_string().replace(" of the line", ""), host["expected"].to_string());
            }
        }
    }
}

fn released(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("tests/promises/released/{name}"))).unwrap()
}

#[test]
fn a_table_of_the_first_release_is_traced_with_its_names() {
    for (target, method) in BOTH.into_iter().flat_map(|target| DRIVERS[..3].iter().map(move |it| (target, it))) {
        let table = target.file(method);
        let folder = Folder::with(&table, released(&table));
        let out = folder.emu(&format!("{} parse {table} --trace", target.name), "(7)\n((7\n").expect(1).out;
        let step = if *method == "graph" { "<s> succeeds" } else { "reduce 2: <s> ::= ( <s> )" };
        assert!(out.contains(step) && out.contains("((7\n   ^ expected )\n"), "{out}");

        // With no comments, a literal is still its text, and any other symbol is its number.
        let bare: String =
            released(&table).lines().map(|line| line.split(';').next().unwrap().to_string() + "\n").collect();
        folder.write(&table, bare);
        let out = folder.emu(&format!("{} parse {table} --trace", target.name), "(\n").expect(1).out;
        assert!(out.contains("^ expected #1 or (\n"), "{out}");
    }
}

#[test]
fn words_that_are_no_table_are_traced_without_harm() {
    for (target, method) in BOTH.into_iter().flat_map(|target| DRIVERS.map(|method| (target, method))) {
        let (folder, table) = (Folder::with("g.bnf", NEST), target.file("table"));
        folder.emu(&format!("grammar tables g.bnf --method {method} -o {table}"), "").expect(0);
        for label in ["W0", "CLASS", "PARSE"] {
            let command = format!("{} parse {table} --trace --table {label} --max-instructions 20000", target.name);
            let ran = folder.emu(&command, "(7)\n");
            assert!(ran.status != 101 && !ran.err.contains("panicked"), "{command}: {}", ran.err);
        }
    }
}

#[test]
fn coverage_names_what_no_case_used() {
    for (target, method) in BOTH.into_iter().flat_map(|target| DRIVERS.map(|method| (target, method))) {
        let (folder, table) = (Folder::with("g.bnf", NEST), target.file("table"));
        folder.emu(&format!("grammar tables g.bnf --method {method} -o {table}"), "").expect(0);
        let covered = |cases: &str| {
            folder.write("t.test", format!("program table\n{cases}"));
            folder.emu(&format!("{} test t.test --coverage", target.name), "").expect(0).out
        };
        let missed = if method == "graph" { "match )" } else { "2: <s> ::= ( <s> )" };
        let some = covered("accept 7\n");
        assert!(some.lines().any(|line| line.contains("never taken") && line.contains(missed)), "{some}");
        assert!(!some.contains("1: <s> ::= <number>"), "{some}");
        let all = covered("accept 7\naccept (7)\naccept ((7))\n");
        assert!(!all.contains("never taken") && all.contains("transitions taken"), "{all}");
    }
}

#[test]
fn the_debugger_goes_by_steps_both_ways() {
    for (target, method) in BOTH.into_iter().flat_map(|target| DRIVERS.map(|method| (target, method))) {
        let (folder, table) = (Folder::with("g.bnf", NEST), target.file("table"));
        folder.emu(&format!("grammar tables g.bnf --method {method} -o {table}"), "").expect(0);
        let debug = |commands: &str| folder.emu(&format!("{} debug {table} --text (7)", target.name), commands).out;
        let after = |moves: &str| debug(&format!("{moves}\ntrace\n")).rsplit_once("step  stack").unwrap().1.to_string();
        assert_eq!(after("transition 4").lines().count(), 1 + 4, "{method}");
        assert_eq!(after("transition 6\nreverse-transition 2"), after("transition 4"), "{method}");

        let whole = folder.emu(&format!("{} parse {table} --trace --text (7)", target.name), "").expect(0).out;
        let steps = whole.split_once("step  stack").unwrap().1.split_once("\n(7)").unwrap().0;
        assert!(after("continue").starts_with(steps), "{method}");
        assert_eq!(debug("transition 3\ntable\n").matches("=>").count(), 1, "{method}");
    }
}
