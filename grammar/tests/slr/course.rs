//! What a compiler course shows. The sets and the table are those of Aho, Sethi and Ullman (1986), chapter 4.

use crate::common::grammar;
use emu_grammar::{Method, Options, SymbolSets};

fn sets(rules: &str) -> Vec<String> {
    let grammar = grammar(rules);
    let names = |symbols: Vec<_>| grammar.names(symbols);
    let all = SymbolSets::of(&grammar).0.into_iter();
    all.map(|it| format!("{} {}: {}: {}", grammar.name(it.symbol), it.is_nullable, names(it.first), names(it.follow)))
        .collect()
}

#[test]
fn the_sets_of_the_expression_grammar() {
    assert_eq!(
        sets("E: T e  e: + T e | ε  T: F t  t: * F t | ε  F: ( E ) | id"),
        ["E false: ( id: ) ⊣", "T false: ( id: + ) ⊣", "e true: +: ) ⊣", "F false: ( id: + * ) ⊣", "t true: *: + ) ⊣"]
    );
}

#[test]
fn a_useless_rule_has_its_sets_and_adds_to_no_other() {
    assert_eq!(sets("S: a  U: S b | ε"), ["S false: a: ⊣", "U true: a: "]);
}

/// The book's states 0, 1, 2, 36, 47, 5 and 89 are 1, 2, 3, 4, 5, 7 and 8 here.
#[test]
fn the_lalr_table_of_the_two_c_grammar() {
    let grammar = grammar("S: C C  C: c C | d");
    let shown = Method::Slr.attempt(&grammar, Options::default()).show(&grammar);
    let table = "
  state  |  c   d   ⊣    |  S  C
  1      |  s4  s5       |  2  3
  2      |          acc  |
  3      |  s4  s5       |     7
  4      |  s4  s5       |     8
  5      |  r3  r3  r3   |
  7      |          r1   |
  8      |  r2  r2  r2   |
";
    assert!(shown.contains(table), "{shown}");
    let items: Vec<String> = shown.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for item in ["3 to 7 S ::= C • C [ ⊣ ]", "to 5 C ::= • d [ c d ]", "5 #3 C ::= d • [ ⊣ c d ]"] {
        assert!(items.iter().any(|line| line == item), "{item}\n{shown}");
    }
}

#[test]
fn ambiguous_grammars_get_a_sentence_and_others_none() {
    for (rules, sentence) in [
        ("E: E + E | E * E | ( E ) | id", Some("id + id + id")),
        ("S: if e then S | if e then S else S | x", Some("if e then if e then x else x")),
        ("S: S S | a", Some("a a a")),
        ("S: a | a", Some("a")),
        ("S: A | a  A: S", Some("a")),
        ("S: A A  A: a | ε", Some("a")),
        ("S: A B | C  A: a A b | a b  B: c B d | c d  C: a C d | a D d  D: b D c | b c", Some("a b c d")),
        // Each of the other prefixes is a way for one parser to reduce further and further on its own.
        (
            "S: I S | E S | W S | F S | L S | R S | D S | x  E: I S e  I: i  W: w  F: f  L: l  R: r  D: d",
            Some("i i x e x"),
        ),
        ("S: a S a | b S b | ε", None),
        ("S: A X y | B X z  A: a  B: a  X: x | X x", None),
        ("S: A x y | B x z  A: a  B: a", None),
    ] {
        let grammar = grammar(rules);
        let found = Method::Slr.attempt(&grammar, Options::default()).slr().unwrap().ambiguity(&grammar);
        assert_eq!(found.as_ref().map(|found| &*found.sentence), sentence, "{rules}");
    }
}
