//! The productions that EBNF is expanded into: their language, their conflicts, and how they are kept out of sight.

use crate::common::{accepts, table};
use emu_grammar::{Grammar, Method, Options, read};
use std::collections::BTreeSet;

fn ebnf(text: &str) -> Grammar {
    read(text, None).unwrap_or_else(|faults| panic!("{text}: {faults}")).0
}

#[test]
fn trees_and_reductions_have_only_the_writers_rules() {
    let written = ebnf("list = item { (',' | ';') item @NEXT } ['.'] . item = 'x' | 'y' .");
    for method in Method::ALL.into_iter().filter(|&method| method != Method::Precedence) {
        let grammar = written.for_method(method);
        let outcome = table(grammar, method).parse(grammar, b"x,y;x.");
        assert!(outcome.tree.iter().all(|node| grammar.origin(node.symbol).is_none()), "{method:?}");
        assert_eq!(outcome.actions.len(), 2, "{method:?}");
        if method == Method::Slr {
            let nodes: Vec<_> =
                outcome.tree.iter().map(|node| format!("{}{}", node.depth, grammar.name(node.symbol))).collect();
            assert_eq!(nodes.join(" "), "0list 1item 2x 1, 1item 2y 1{NEXT} 1; 1item 2x 1{NEXT} 1.");
            let reductions = outcome.reductions.iter().filter_map(|&number| grammar.as_written(number));
            assert_eq!(reductions.map(|number| number.index()).collect::<Vec<_>>(), [2, 3, 4, 2, 4, 1]);
        }
    }
}

#[test]
fn a_conflict_cites_the_production_as_it_was_written() {
    let written = ebnf("s = 'x'\n | 'if' s (* dangling *)\n   ['else' s] .");
    let attempt = Method::Slr.attempt(written.for_method(Method::Slr), Options::default());
    assert!(
        attempt.conflicts[0].message.contains("reduce by 2 (s ::= 'if' s ['else' s], as \"if\" s)"),
        "{:?}",
        attempt.conflicts
    );
}

/// Each of these has a conflict if every bracket is given a rule with an empty alternative.
#[test]
fn expanding_adds_no_lr_conflict() {
    let options = (0..20).map(|each| format!("['k{each}']")).collect::<String>();
    for rules in [
        "['a'] 'b' 'c' | ['d'] 'b' 'e'",
        "['a' '.'] 'a'",
        "'a' {',' 'a'} [',']",
        "{'a'} 'b' | {'a'} 'c'",
        "{'a'} 'b' | 'a' 'a' 'c'",
        "{'a' | 'b'} 'c' | {'a'} 'd'",
        "{'a'} 'a' 'b'",
        "('a' | 'b') 'c' 'd' | 'a' 'c' 'e'",
        "{['a'] {'b'}} 3 * ['c']",
        &format!("{options} 'z' | 'k0' 'k19' 'y'"),
    ] {
        let written = ebnf(&format!("s = {rules} ."));
        let grammar = written.for_method(Method::Slr);
        let attempt = Method::Slr.attempt(grammar, Options { most_look_ahead: 1, ..Options::default() });
        assert!(attempt.table.is_some() && grammar.numbers().len() < 100, "{rules}: {:?}", attempt.conflicts);
    }
}

#[test]
fn a_long_list_needs_no_deep_stack() {
    let written = ebnf("s = {'a'} 'b' .");
    assert!(written.for_method(Method::Slr).listing().contains("{'a'} ::= {'a'} \"a\""));
}

/// The right side of a random rule.
enum Expr {
    Letter(u8),
    /// The rule itself, in angle brackets.
    Nested,
    Sequence(Box<[Expr; 2]>),
    Choice(Box<[Expr; 2]>),
    Option(Box<Expr>),
    Star(Box<Expr>),
    Plus(Box<Expr>),
}

impl Expr {
    fn random(seed: &mut u32, depth: usize) -> Expr {
        *seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let (pick, mut part) = (*seed >> 16, || Expr::random(seed, depth - 1));
        match pick % 12 {
            11 => Expr::Nested,
            kind if kind > 8 || depth == 0 => Expr::Letter(b"abc"[pick as usize / 12 % 3]),
            0..=3 => Expr::Sequence([part(), part()].into()),
            4 | 5 => Expr::Choice([part(), part()].into()),
            6 => Expr::Option(part().into()),
            7 => Expr::Star(part().into()),
            _ => Expr::Plus(part().into()),
        }
    }

    fn text(&self) -> String {
        match self {
            Expr::Letter(letter) => format!("'{}'", *letter as char),
            Expr::Nested => "'<' s '>'".into(),
            Expr::Sequence(both) => format!("{} {}", both[0].text(), both[1].text()),
            Expr::Choice(both) => format!("({} | {})", both[0].text(), both[1].text()),
            Expr::Option(inner) => format!("[{}]", inner.text()),
            Expr::Star(inner) => format!("{{{}}}", inner.text()),
            Expr::Plus(inner) => format!("({})+", inner.text()),
        }
    }

    /// Every place at which a match that begins at `from` can end. This shares no code with the expansions.
    fn ends(&self, rule: &Expr, text: &[u8], from: usize) -> BTreeSet<usize> {
        let after = |byte, at: usize| (text.get(at) == Some(&byte)).then_some(at + 1);
        let then = |starts: BTreeSet<usize>, next: &Expr| {
            starts.into_iter().flat_map(|at| next.ends(rule, text, at)).collect::<BTreeSet<_>>()
        };
        let repeat = |mut ends: BTreeSet<usize>, inner: &Expr| {
            for at in from..text.len() {
                if ends.contains(&at) {
                    ends.extend(inner.ends(rule, text, at));
                }
            }
            ends
        };
        match self {
            Expr::Letter(letter) => after(*letter, from).into_iter().collect(),
            Expr::Nested => then(after(b'<', from).into_iter().collect(), rule)
                .into_iter()
                .filter_map(|at| after(b'>', at))
                .collect(),
            Expr::Sequence(both) => then(both[0].ends(rule, text, from), &both[1]),
            Expr::Choice(both) => &both[0].ends(rule, text, from) | &both[1].ends(rule, text, from),
            Expr::Option(inner) => &inner.ends(rule, text, from) | &[from].into(),
            Expr::Star(inner) => repeat([from].into(), inner),
            Expr::Plus(inner) => repeat(inner.ends(rule, text, from), inner),
        }
    }

    /// The bytes that can begin it, with 0 if it can be empty.
    fn first(&self) -> BTreeSet<u8> {
        match self {
            Expr::Letter(letter) => [*letter].into(),
            Expr::Nested => [b'<'].into(),
            Expr::Sequence(both) => both[0].first_before(&both[1].first()),
            Expr::Choice(both) => &both[0].first() | &both[1].first(),
            Expr::Option(inner) | Expr::Star(inner) => &inner.first() | &[0].into(),
            Expr::Plus(inner) => inner.first(),
        }
    }

    fn first_before(&self, follow: &BTreeSet<u8>) -> BTreeSet<u8> {
        let mut first = self.first();
        if first.remove(&0) { &first | follow } else { first }
    }

    /// The conditions of Wirth's Compiler Construction, section 4.1.
    fn is_ll1(&self, follow: &BTreeSet<u8>) -> bool {
        match self {
            Expr::Letter(_) | Expr::Nested => true,
            Expr::Sequence(both) => both[0].is_ll1(&both[1].first_before(follow)) && both[1].is_ll1(follow),
            Expr::Choice(both) => {
                both[0].first_before(follow).is_disjoint(&both[1].first_before(follow))
                    && both.iter().all(|each| each.is_ll1(follow))
            }
            Expr::Option(inner) => inner.first_before(follow).is_disjoint(follow) && inner.is_ll1(follow),
            Expr::Star(inner) | Expr::Plus(inner) => {
                inner.first_before(follow).is_disjoint(follow) && inner.is_ll1(&(&inner.first() | follow))
            }
        }
    }
}

#[test]
fn every_table_accepts_what_a_direct_matcher_does() {
    let mut texts = vec![String::new()];
    for at in 0..1 + 5 + 25 {
        texts.extend("abc<>".chars().map(|next| format!("{}{next}", texts[at])).collect::<Vec<_>>());
    }
    let (mut seed, mut tables, mut predictive) = (18, 0, 0);
    for _ in 0..300 {
        let rule = Expr::Choice(
            [Expr::random(&mut seed, 4), Expr::Sequence([Expr::Letter(b'>'), Expr::Letter(b'>')].into())].into(),
        );
        let (text, is_ll1) = (format!("s = {} .", rule.text()), rule.is_ll1(&[b'>'].into()));
        let written = ebnf(&text);
        let sentences: Vec<bool> =
            texts.iter().map(|each| rule.ends(&rule, each.as_bytes(), 0).contains(&each.len())).collect();
        predictive += usize::from(is_ll1);
        for method in Method::ALL {
            let grammar = written.for_method(method);
            let Some(table) = method.attempt(grammar, Options { most_look_ahead: 1, ..Options::default() }).table
            else {
                assert!(
                    !is_ll1 || matches!(method, Method::Fsm | Method::Precedence),
                    "{method:?} does not fit {text}"
                );
                continue;
            };
            tables += 1;
            for (each, &is_sentence) in texts.iter().zip(&sentences) {
                assert_eq!(accepts(grammar, &table, each), is_sentence, "{method:?} {text} {each}");
            }
        }
    }
    assert!(tables > 200 && predictive > 30, "{tables} {predictive}");
}
