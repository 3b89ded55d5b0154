//! Every claim of ambiguity is true, and few ambiguities of short sentences are missed.

use crate::random::each_grammar;
use emu_grammar::{Grammar, Method, Options, ProductionNumber, Symbol};
use std::collections::HashSet;

/// The terminals that these reductions derive, when they are read backwards as a rightmost derivation.
fn derived(grammar: &Grammar, reductions: &[ProductionNumber]) -> Vec<Symbol> {
    let mut form = vec![grammar.start()];
    for &number in reductions.iter().rev() {
        let last = form.iter().rposition(|&symbol| !grammar.is_terminal(symbol)).unwrap();
        assert_eq!(form[last], grammar[number].left);
        form.splice(last..=last, grammar[number].right.iter().copied());
    }
    assert!(form.iter().all(|&symbol| grammar.is_terminal(symbol)));
    form
}

/// Whether two leftmost derivations of a few steps give the same sentence.
fn is_plainly_ambiguous(grammar: &Grammar) -> bool {
    let (mut forms, mut sentences) = (vec![(vec![grammar.start()], 0)], HashSet::new());
    while let Some((form, steps)) = forms.pop() {
        match form.iter().position(|&symbol| !grammar.is_terminal(symbol)) {
            None if !sentences.insert(form.clone()) => return true,
            Some(at) if steps < 8 => {
                let rule = grammar.numbers().map(|number| &grammar[number]).filter(|each| each.left == form[at]);
                forms.extend(rule.map(|each| ([&form[..at], &each.right, &form[at + 1..]].concat(), steps + 1)));
            }
            _ => {}
        }
    }
    false
}

#[test]
fn two_trees_are_two_derivations_of_one_sentence() {
    let (mut found, mut missed) = (0, 0);
    each_grammar(800, |random| {
        let Ok((grammar, _)) = emu_grammar::read(&random.bnf(), None) else { return };
        let attempt = Method::Slr.attempt(&grammar, Options::default());
        let Some(ambiguity) = attempt.slr().unwrap().ambiguity(&grammar) else {
            return missed += usize::from(attempt.table.is_none() && is_plainly_ambiguous(&grammar));
        };
        let [one, other] = ambiguity.parses.map(|parse| parse.reductions);
        assert!(one != other && derived(&grammar, &one) == derived(&grammar, &other), "{}", random.bnf());
        assert!(random.recognises(&ambiguity.sentence), "{}", random.bnf());
        found += 1;
    });
    println!("{found} found, {missed} missed");
    assert!(found > 100 && missed * 100 <= found, "{found} found, {missed} missed");
}
