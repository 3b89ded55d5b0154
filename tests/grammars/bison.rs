//! Counts of states and conflicts against Bison's, and parses against those of the parsers that it makes.

use crate::common::Folder;
use crate::random::each_grammar;
use crate::yacc::{Seeded, yacc_files};
use emu_grammar::slr::Counts;
use emu_grammar::{Construction, Method, Options, Verdict};
use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

/// Its states, counted as DeRemer would, and its conflicts.
fn bison(folder: &Folder, kind: &str) -> (usize, Counts) {
    let arguments = ["-Wnone", "--report=state", &format!("-Dlr.type={kind}"), "g.y"];
    assert!(
        Command::new("bison").args(arguments).env("LC_ALL", "C").current_dir(folder.root()).status().unwrap().success()
    );
    let report = folder.read("g.output");
    let (conflicts, states): (Vec<&str>, Vec<&str>) =
        report.lines().filter(|line| line.starts_with("State ")).partition(|line| line.contains("conflicts"));
    let words: Vec<&str> = conflicts.iter().flat_map(|line| line.split([' ', ','])).collect();
    let sum =
        |kind| words.windows(2).filter(|pair| pair[1] == kind).map(|pair| pair[0].parse::<usize>().unwrap()).sum();
    (states.len() + 1, Counts { shift_reduce: sum("shift/reduce"), reduce_reduce: sum("reduce/reduce") })
}

#[test]
#[ignore = "needs Bison"]
fn states_and_conflicts_are_bison_s() {
    let (folder, mut compared) = (Folder::new(), [0; 2]);
    each_grammar(300, |random| {
        let Ok((grammar, warnings)) = emu_grammar::read(&random.yacc(), None) else { return };
        let has_useless_rule = warnings.iter().any(|warning| !warning.message.contains("passed over"));
        let Construction::Slr(ours) = Method::Slr.attempt(&grammar, Options::default()).construction else { panic!() };
        folder.write("g.y", random.yacc());
        assert_eq!((ours.machine.states().len(), ours.lalr), bison(&folder, "lalr"), "{}", random.yacc());
        // Bison 3.8.2 can lose LR(1) look-aheads when a grammar has a useless rule; without that rule it agrees.
        let lr1 = ours.lr1.filter(|_| !has_useless_rule);
        lr1.iter().for_each(|lr1| assert_eq!(*lr1, bison(&folder, "canonical-lr"), "{}", random.yacc()));
        compared[usize::from(lr1.is_some())] += 1;
    });
    assert!(compared.iter().all(|&count| count > 30), "{compared:?}");
}

/// Bison's parser prints each reduction, each error with its byte, and how it ended. It gives up if it reduces
/// for long without reading.
const PROLOGUE: &str = r#"%{
#include <stdio.h>
static const char *text;
static int at, idle;
#define R(n) if (++idle > 300) { printf("loop "); YYABORT; } printf("%d ", n)
static int yylex(void) { idle = 0; return text[++at]; }
static void yyerror(const char *message) { printf(*message == 's' ? "e%d " : "loop ", at); }
%}
"#;
const EPILOGUE: &str = r#"%%
int main(int count, char **texts) {
    for (int each = 1; each < count; each++) {
        text = texts[each], at = -1, idle = 0;
        puts(yyparse() ? "stopped" : "ended");
    }
}
"#;

/// What Bison's parser makes of each text.
fn run_bison_s_parser(folder: &Folder, texts: &BTreeSet<String>) -> Vec<String> {
    assert!(
        Command::new("cc").args(["-w", "g.tab.c", "-o", "g"]).current_dir(folder.root()).status().unwrap().success()
    );
    let printed = Command::new(folder.path("g")).args(texts).output().unwrap().stdout;
    String::from_utf8(printed).unwrap().lines().map(String::from).collect()
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn counts_reductions_and_recovery_are_bison_s() {
    let (folder, mut compared) = (Folder::new(), BTreeMap::<_, usize>::new());
    for Seeded { file, texts } in yacc_files(250) {
        let Ok((grammar, _)) = emu_grammar::read(&file, None) else { continue };
        folder.write("g.y", format!("{PROLOGUE}{file}{EPILOGUE}"));
        let counts @ Counts { shift_reduce, reduce_reduce } = bison(&folder, "lalr").1;
        assert_eq!(Method::Slr.attempt(&grammar, Options::default()).slr().unwrap().remaining, counts, "{file}");
        // With these, a grammar gets yacc's parser even if a stronger method fits it.
        let file = format!("%expect {shift_reduce}\n%expect-rr {reduce_reduce}{file}");
        let grammar = emu_grammar::read(&file, None).unwrap().0;
        let table = Method::Slr.attempt(&grammar, Options::default()).table.unwrap();
        for (text, line) in texts.iter().zip(run_bison_s_parser(&folder, &texts)) {
            let ours = table.parse(&grammar, text.as_bytes());
            let reductions: Vec<usize> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
            let errors: Vec<usize> = line.split(' ').filter_map(|word| word.strip_prefix('e')?.parse().ok()).collect();
            let own: Vec<usize> = ours.reductions.iter().map(|number| number.index()).collect();
            let context = format!("{text:?}: {line}\n{ours:?}\n{file}");
            let kind = match (&ours.recovery, ours.verdict) {
                _ if line.contains("loop") => {
                    assert_ne!(ours.verdict, Verdict::Accepted, "{context}");
                    "loop"
                }
                (Some(recovery), verdict) => {
                    assert_eq!((own, &recovery.errors), (reductions, &errors), "{context}");
                    let end = (Verdict::Rejected(errors[0]), line.ends_with("ended"));
                    assert_eq!((verdict, recovery.is_complete), end, "{context}");
                    if errors.len() > 1 { "errors" } else { "error" }
                }
                // With no `error` rule the table has no default reductions, and may stop some reductions sooner.
                (None, Verdict::Rejected(position)) => {
                    assert!(errors == [position] && reductions.starts_with(&own), "{context}");
                    "rejected"
                }
                (None, verdict) => {
                    assert_eq!((verdict, own, errors), (Verdict::Accepted, reductions, vec![]), "{context}");
                    if counts.is_none() { "accepted" } else { "settled" }
                }
            };
            *compared.entry(kind).or_default() += 1;
        }
    }
    println!("{compared:?}");
    assert!(compared.len() == 6 && compared.values().all(|&count| count > 20), "{compared:?}");
}
