//! Each method that fits a random grammar accepts exactly its language, wherever its table is run.

use crate::common::{BOTH, Folder, report};
use crate::parsed_on;
use crate::random::each_grammar;
use emu_grammar::{Construction, Method, Options, Table, Verdict, fsm};

#[test]
fn on_the_host_every_method_agrees_with_the_recogniser() {
    let (mut fitted, mut verdicts, mut subsidiary) = ([0; Method::ALL.len()], [0; 2], 0);
    each_grammar(3000, |random| {
        let Ok((grammar, _)) = emu_grammar::read(&random.bnf(), None) else { return };
        let texts: Vec<_> = random.texts(24).into_iter().map(|text| (random.recognises(&text), text)).collect();
        let unreduced = Options { reduces_terminals: false, ..Options::default() };
        let attempts = Method::ALL.map(|method| method.attempt(&grammar, Options::default()));
        for (index, attempt) in attempts.iter().chain([&Method::Graph.attempt(&grammar, unreduced)]).enumerate() {
            for example in attempt.conflicts.iter().filter_map(|conflict| conflict.example.as_ref()) {
                assert!(random.recognises(&example.text()), "{}{example}", random.bnf());
            }
            if let Construction::Precedence(analysis) = &attempt.construction {
                // George's Theorem 5: one expansion on each side is enough, so a right side stands three times at most.
                let (made, repeated) = (&analysis.expansions, emu_grammar::precedence::duplicates(&analysis.repaired));
                assert!(
                    made.iter().all(|one| made
                        .iter()
                        .filter(|each| (each.side, each.old) == (one.side, one.old))
                        .count()
                        == 1)
                );
                assert!(made.is_empty() || repeated.iter().all(|same| same.1.len() <= 3), "{}", random.bnf());
                assert!(
                    analysis.expansions.is_empty()
                        || !attempt.summary.split(" after ").next().unwrap().contains("violation"),
                    "{}",
                    random.bnf()
                );
            }
            let Some(table) = &attempt.table else { continue };
            fitted.get_mut(index).into_iter().for_each(|count| *count += 1);
            subsidiary += usize::from(attempt.summary.contains("subsidiary"));
            for (is_sentence, text) in &texts {
                let outcome = table.parse(&grammar, text.as_bytes());
                assert_eq!(
                    outcome.verdict == Verdict::Accepted,
                    *is_sentence,
                    "method {index}, {text:?}\n{}",
                    random.bnf()
                );
                verdicts[usize::from(*is_sentence)] += 1;
                // An LR grammar has one parse, so every method must call the same actions.
                if let (true, Some(slr)) = (is_sentence, &attempts[1].table) {
                    let only = slr.parse(&grammar, text.as_bytes());
                    assert_eq!(outcome.actions, only.actions, "method {index}, {text:?}\n{}", random.bnf());
                    assert!(!table.is_bottom_up() || outcome == only, "{text:?}\n{}", random.bnf());
                    let leaves = |outcome: &emu_grammar::Outcome| {
                        outcome.tree.iter().filter_map(|branch| branch.text.clone()).collect::<Vec<_>>()
                    };
                    assert_eq!(leaves(&outcome), leaves(&only));
                }
            }
        }
    });
    assert!(
        fitted.iter().all(|&count| count > 500) && verdicts.iter().all(|&count| count > 10_000) && subsidiary > 50,
        "{fitted:?} {verdicts:?} {subsidiary}"
    );
}

/// Small grammars fit everything and try little, so a method is given only those with this many productions.
const INTERESTING: usize = 5;

#[test]
fn on_both_machines_every_method_does_what_it_does_on_the_host() {
    let (folder, mut runs, mut looks_further) = (Folder::new(), [0; Method::ALL.len()], 0);
    each_grammar(1500, |random| {
        let Ok((grammar, warnings)) = emu_grammar::read(&random.bnf(), None) else { return };
        if grammar.numbers().len() < INTERESTING || !warnings.is_empty() {
            return;
        }
        for (index, method) in Method::ALL.into_iter().enumerate() {
            let Some(table) = method.attempt(&grammar, Options::default()).table else { continue };
            let is_rare = matches!(&table, Table::Slr(table) if !table.looks.is_empty());
            if runs[index] >= 20 && !is_rare {
                continue;
            }
            (runs[index], looks_further) = (runs[index] + 1, looks_further + usize::from(is_rare));
            let texts = random.texts(30);
            folder.write("g.bnf", random.bnf());
            let run = |place| parsed_on(&folder, method, place, &texts);
            let host = run("host");
            assert_eq!(
                host.iter().map(|line| line["accepted"] == true).collect::<Vec<_>>(),
                texts.iter().map(|text| random.recognises(text)).collect::<Vec<_>>()
            );
            BOTH.iter()
                .for_each(|target| assert_eq!(run(target.name), host, "{} {method:?}\n{}", target.name, random.bnf()));
        }
    });
    assert!(runs.iter().all(|&count| count >= 20) && looks_further >= 3, "{runs:?} {looks_further}");
}

#[test]
#[ignore = "needs ../shared"]
fn finite_state_tables_run_on_both_parses_of_1977() {
    let (folder, mut runs) = (Folder::with("report.txt", report()), 0);
    folder.emu("restore report.txt -o wre", "").expect(0);
    each_grammar(1500, |random| {
        let Ok((grammar, _)) = emu_grammar::read(&random.bnf(), None) else { return };
        let Some(Table::Fsm(table)) = Method::Fsm.attempt(&grammar, Options::default()).table else { return };
        let has_subexpression = table.transitions().any(|each| matches!(each.test, fsm::Test::Table(_)));
        if !has_subexpression
            || grammar.numbers().len() < INTERESTING
            || grammar.actions().count() > 0
            || !random.bnf().is_ascii()
            || runs == 25
        {
            return;
        }
        runs += 1;
        folder.write("g.bnf", random.bnf());
        let texts = random.texts(30);
        for (target, original) in BOTH.into_iter().zip(["wre/parse.mac", "wre/testp.sr"]) {
            let source = target.file("table");
            folder.emu(&format!("grammar tables g.bnf --method fsm --label FIRST -o {source}"), "").expect(0);
            let input: String = texts.iter().map(|text| format!("{text}\\r\n")).collect();
            let lines = folder
                .emu(&format!("{} parse {source} {original} --direct --table FIRST --json", target.name), input)
                .json();
            assert_eq!(lines.len(), texts.len());
            lines.iter().zip(&texts).for_each(|(line, text)| {
                assert_eq!(
                    (&line["accepted"], line.get("error")),
                    (&random.recognises(text).into(), None),
                    "{line}\n{}",
                    random.bnf()
                )
            });
        }
    });
    assert_eq!(runs, 25);
}
