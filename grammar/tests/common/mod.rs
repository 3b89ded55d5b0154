//! What the tests of the papers' results share.

#![allow(dead_code, unreachable_pub)] // Each test binary uses a different part.

use emu_grammar::{Grammar, Method, Options, Table, Verdict};

/// Rules are separated by two blanks, as in `S: a S | a  T: b`.
pub fn grammar(rules: &str) -> Grammar {
    emu_grammar::read(&rules.replace("  ", "\n"), None).unwrap_or_else(|faults| panic!("{rules}: {faults}")).0
}

pub fn table(grammar: &Grammar, method: Method) -> Table {
    let attempt = method.attempt(grammar, Options::default());
    attempt.table.unwrap_or_else(|| panic!("{}: {:?}", attempt.summary, attempt.conflicts))
}

pub fn accepts(grammar: &Grammar, table: &Table, text: &str) -> bool {
    table.parse(grammar, text.as_bytes()).verdict == Verdict::Accepted
}

pub fn reductions(grammar: &Grammar, table: &Table, text: &str) -> (String, Verdict) {
    let outcome = table.parse(grammar, text.as_bytes());
    (outcome.reductions.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "), outcome.verdict)
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

/// Every sentence of at most this many terminals, by leftmost derivation. No right side may be empty.
pub fn sentences(grammar: &Grammar, longest: usize) -> std::collections::BTreeSet<String> {
    let (mut forms, mut seen, mut found) =
        (vec![vec![grammar.start()]], std::collections::HashSet::new(), std::collections::BTreeSet::new());
    while let Some(form) = forms.pop() {
        let Some(at) = form.iter().position(|&symbol| !grammar.is_terminal(symbol)) else {
            found.insert(grammar.names(form));
            continue;
        };
        let rights = grammar.numbers().map(|number| &grammar[number]).filter(|production| production.left == form[at]);
        let next = rights.map(|production| [&form[..at], &production.right, &form[at + 1..]].concat());
        forms.extend(next.filter(|form| form.len() <= longest && seen.insert(form.clone())));
    }
    found
}
