//! Yacc files with precedences, conflicts and `error` rules, through the command line and on both machines.

use crate::common::{BOTH, Folder, seeded};
use emu_grammar::{Method, Options, Verdict};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const TERMINALS: [char; 4] = ['a', 'b', 'c', 'd'];
const STATEMENTS: &str = "%token NUM\n%%\nlist : | list stmt ;\nstmt : NUM ';' | error ';' ;\n";
const DANGLING_ELSE: &str = "%left '+'\n%left '*'\n%%\ns : 'i' s | 'i' s 'e' s | x ;\nx : x '+' x | x '*' x | '1' ;\n";

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Terminal(char),
    Rule(usize),
    Error,
    Action,
}

/// A seeded yacc file, and texts to try on it.
pub(crate) struct Seeded {
    /// Each of its actions is `R(n)`, where n is the number that `emu` gives the production.
    pub(crate) file: String,
    pub(crate) texts: BTreeSet<String>,
}

struct Dice(std::vec::IntoIter<usize>);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0.next().unwrap_or(0) % sides
    }

    fn terminal(&mut self) -> char {
        TERMINALS[self.roll(TERMINALS.len())]
    }

    fn right_side(&mut self, rule: usize, rules: usize, recovers: bool) -> Vec<Part> {
        match self.roll(12) {
            0 => return Vec::new(),
            1 | 2 => return vec![Part::Rule(rule), Part::Terminal(self.terminal()), Part::Rule(rule)],
            3 | 4 => return vec![Part::Terminal(self.terminal())],
            _ => {}
        }
        let part = |dice: &mut Dice| match dice.roll(14) {
            0 => Part::Action,
            1 | 2 if recovers => Part::Error,
            3..=7 => Part::Rule(dice.roll(rules)),
            _ => Part::Terminal(dice.terminal()),
        };
        (0..=self.roll(3)).map(|_| part(self)).collect()
    }

    /// A sentence or the start of one, often with mistakes. No grammar has a `?`.
    fn text(&mut self, rules: &[Vec<Vec<Part>>]) -> String {
        let (mut text, mut stack) = (Vec::new(), vec![Part::Rule(0)]);
        for _ in 0..40 {
            match stack.pop() {
                Some(Part::Terminal(terminal)) => text.push(terminal),
                Some(Part::Rule(rule)) => stack.extend(rules[rule][self.roll(rules[rule].len())].iter().rev()),
                Some(Part::Error) => text.extend((0..self.roll(3)).map(|_| self.terminal())),
                Some(Part::Action) | None => {}
            }
        }
        for _ in 0..self.roll(5).saturating_sub(2) {
            text.insert(self.roll(text.len() + 1), if self.roll(4) == 0 { '?' } else { self.terminal() });
        }
        text.into_iter().collect()
    }

    fn grammar(&mut self) -> Seeded {
        let (count, recovers) = (1 + self.roll(4), self.roll(2) == 0);
        let rules: Vec<Vec<Vec<Part>>> = (0..count)
            .map(|rule| (0..2 + self.roll(3)).map(|_| self.right_side(rule, count, recovers)).collect())
            .collect();
        let mut file = String::new();
        for terminal in TERMINALS {
            file += match self.roll(8) {
                0 => "\n%token",
                1 | 2 => "\n%right",
                3 => "\n%nonassoc",
                4 => "\n%precedence",
                5 if !file.is_empty() => "",
                _ => "\n%left",
            };
            file += &format!(" '{terminal}'");
        }
        file += "\n%%\n";
        let mut marker = rules.iter().map(Vec::len).sum::<usize>();
        let productions = rules.iter().enumerate().flat_map(|(rule, all)| all.iter().map(move |parts| (rule, parts)));
        for (index, (rule, parts)) in productions.enumerate() {
            file += &format!("r{rule} :");
            for part in parts {
                marker += usize::from(*part == Part::Action);
                file += &match part {
                    Part::Terminal(terminal) => format!(" '{terminal}'"),
                    Part::Rule(rule) => format!(" r{rule}"),
                    Part::Error => " error".into(),
                    Part::Action => format!(" {{ R({marker}); }}"),
                };
            }
            file.extend((self.roll(6) == 0).then(|| format!(" %prec '{}'", self.terminal())));
            file += &format!(" {{ R({}); }} ;\n", index + 1);
        }
        Seeded { file, texts: (0..25).map(|_| self.text(&rules)).collect() }
    }
}

pub(crate) fn yacc_files(count: u32) -> impl Iterator<Item = Seeded> {
    let (strategy, mut runner) = (proptest::collection::vec(0..840_usize, 1000).no_shrink(), seeded(count));
    (0..count).map(move |_| Dice(strategy.new_tree(&mut runner).unwrap().current().into_iter()).grammar())
}

#[test]
fn settled_conflicts_never_make_a_parser_go_on_for_ever() {
    let mut guarded = 0;
    for Seeded { file, texts } in yacc_files(600) {
        let Ok((grammar, _)) = emu_grammar::read(&file, None) else { continue };
        let attempt = Method::Slr.attempt(&grammar, Options::default());
        guarded += usize::from(attempt.slr().unwrap().warnings.iter().any(|warning| warning.contains("for ever")));
        let table = attempt.table.unwrap_or_else(|| panic!("{}\n{file}", attempt.summary));
        for text in texts {
            let verdict = table.parse(&grammar, text.as_bytes()).verdict;
            assert!(!matches!(verdict, Verdict::StackFull(_)), "{text}\n{file}");
        }
    }
    assert!(guarded > 20, "{guarded}");
}

#[test]
fn both_machines_recover_as_the_host_does() {
    let (folder, mut recovered) = (Folder::new(), 0);
    let recovers = |file: &str| emu_grammar::read(file, None).is_ok_and(|read| read.0.error_token().is_some());
    for Seeded { file, texts } in yacc_files(80).filter(|each| recovers(&each.file)) {
        folder.write("g.y", &file);
        let lines: String = texts.iter().map(|text| format!("{text}\n")).collect();
        let run = |place: &str| {
            let mut lines = folder.emu(&format!("grammar parse g.y --json --on {place}"), &*lines).json();
            lines.iter_mut().for_each(|line| (line["instructions"], line["microseconds"]) = (Value::Null, Value::Null));
            lines
        };
        let host = run("host");
        recovered += host.iter().filter(|line| line["accepted"] == false && line["tree"] != json!([])).count();
        BOTH.iter().for_each(|target| assert_eq!(run(target.name), host, "{}\n{file}", target.name));
    }
    assert!(recovered > 50, "{recovered}");
}

/// The reductions and the errors are those of the parser that Bison 3.8.2 makes.
#[test]
fn a_text_with_an_error_is_parsed_to_its_end_and_rejected() {
    let folder = Folder::with("g.y", STATEMENTS);
    for place in ["host", "pdp11", "nova"] {
        let command = format!("grammar parse g.y --json --on {place}");
        let lines = folder.emu(&command, "1; 2 2; 3;\nerror;\n1; 2;\n1 1; ; 2; 3 3\n").expect(1).json();
        let found: Vec<_> = lines.iter().map(|it| json!([it["accepted"], it["position"], it["reductions"]])).collect();
        let expected = json!([
            [false, 5, [1, 3, 2, 4, 2, 3, 2]],
            [false, 0, [1, 4, 2]],
            [true, null, [1, 3, 2, 3, 2]],
            [false, 2, [1, 4, 2, 4, 2, 3, 2]],
        ]);
        assert_eq!(json!(found), expected, "{place}");
        let places: Vec<_> = lines[3]["errors"].as_array().unwrap().iter().map(|error| &error["position"]).collect();
        assert_eq!(json!([places, lines[0]["recovered"], lines[3]["recovered"]]), json!([[2, 12], true, false]));
    }
}

#[test]
fn a_file_is_recovered_line_by_line_with_tokens_by_pattern() {
    let rules = "%token <real> REAL /[0-9]+\\.[0-9]+/\n%left '+'\n%%\n\
                 lines : | lines sum '\\n' | lines error '\\n' ;\nsum : sum '+' sum | REAL ;\n";
    let folder = Folder::with("g.y", rules);
    folder.write("input", "1.5 + 2.0\n3. é\n4.0 + 4.5\n+\n5.0\n");
    for place in ["host", "pdp11", "nova"] {
        let found = &folder.emu(&format!("grammar parse g.y --file input --json --on {place}"), "").expect(1).json()[0];
        let lines: Vec<_> = found["errors"].as_array().unwrap().iter().map(|error| &error["line"]).collect();
        assert_eq!(json!([lines, found["reductions"]]), json!([[2, 4], [1, 5, 5, 4, 2, 3, 5, 5, 4, 2, 3, 5, 2]]));
    }
}

#[test]
fn an_action_routine_can_count_the_errors() {
    let folder = Folder::with("g.y", STATEMENTS.replace("NUM ';'", "NUM ';' { SHOW }"));
    folder.write("show.mac", "SHOW::\tMOV ERRS.,R0\n\tJSR PC,PUTDEC\n\tJMP PUTLIN\n\t.END\n");
    folder.write("show.sr", "\t.ENT SHOW\n\t.NREL\nSHOW:\tSTA 3,BACK\n\tLDA 0,ERRS.\n\tJSR @PUTD\n\tJSR @PUTNL\n\tJMP @BACK\nBACK:\t0\n\t.END\n");
    for target in BOTH {
        let table = target.file("table");
        folder.emu(&format!("grammar tables g.y --main -o {table}"), "").expect(0);
        let command = format!("{} parse {table} {} --json", target.name, target.file("show"));
        let lines = folder.emu(&command, "1; 2 2; 3; 4 4; 5;\n6;\n").expect(1).json();
        let printed = |line: &Value| line["output"].as_str().unwrap().split_whitespace().collect::<String>();
        let found: Vec<_> = lines.iter().map(|line| json!([line["accepted"], printed(line)])).collect();
        assert_eq!(json!(found), json!([[false, "012"], [true, "0"]]), "{}", target.name);
    }
}

#[test]
fn conflicts_are_counted_after_precedences_and_held_against_expect() {
    let folder = Folder::with("g.y", DANGLING_ELSE);
    let found = &folder.emu("grammar check g.y --json --method slr", "").expect(0).says("`%expect 1`").json()[0];
    let slr = &found["methods"]["slr"];
    assert_eq!(
        json!([found["shift_reduce"], found["reduce_reduce"], slr["lalr1_conflicts"]["shift_reduce"], slr["settled"]]),
        json!([1, 0, 5, true])
    );
    let parsed = folder.emu("grammar parse g.y --json --text ii1e1", "").expect(0).says("warning").json();
    assert_eq!(parsed[0]["reductions"], json!([6, 3, 6, 3, 2, 1]));
    folder.write("g.y", format!("%expect 1\n{DANGLING_ELSE}"));
    assert_eq!(folder.emu("grammar parse g.y --text i1", "").expect(0).err, "");
    folder.write("g.y", format!("%expect 2\n{DANGLING_ELSE}"));
    folder.emu("grammar parse g.y --text i1", "").expect(1).says("1 found, 2 expected");
}

#[test]
fn check_gives_the_sets_and_an_ambiguity() {
    let folder = Folder::with("g.bnf", "S -> A B c | S + S\nA -> a | ε\nB -> b | ε\n");
    let found = &folder.emu("grammar check g.bnf --json", "").expect(0).json()[0];
    assert_eq!(found["nullable"], json!(["A", "B"]));
    assert_eq!(found["first"], json!({"S": ["c", "a", "b"], "A": ["a"], "B": ["b"]}));
    assert_eq!(found["follow"], json!({"S": ["+", "⊣"], "A": ["c", "b"], "B": ["c"]}));
    assert_eq!(found["ambiguity"]["sentence"], "c + c + c");
    assert_eq!(found["methods"]["slr"]["fits"], false);
}
