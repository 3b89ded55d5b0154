//! Plain BNF that may have been meant as something else, and plain BNF that was not.

use emu_grammar::{Form, read};

#[test]
fn what_could_be_read_two_ways_gets_one_warning() {
    crate::assert_faults(&[
        ("<l> ::= <word> { , <word> }", 1, "{", "%form ebnf", true),
        ("<p> ::= {<s>}\n<s> ::= <s> + x | x", 1, "{", "%form ebnf", true),
        ("<c> ::= <word> [ <number> ]", 1, "[", "%form bnf", true),
        ("<s> ::= if <e> <s> [ else <s> ] | x\n<e> ::= <e> + x | x", 1, "[", "as terminals", true),
        ("<s> ::= <word> ( + | - ) <word>", 1, "(", "as terminals", true),
        ("<s> ::= x\n  | <number>+ y", 2, "+", "as a terminal", true),
        ("<s> ::= ( a b )* c", 1, "*", "as a terminal", true),
        ("S -> A? b\nA -> a\nS -> A", 1, "?", "as a terminal", true),
        ("<s> ::= [a-z] x", 1, "[", "as terminals", true),
        ("<s> ::= \"go\" [ \"on\" ] | <s> \"!\"", 1, "[", "as terminals", true),
        ("l ::= item {item}\nitem ::= x", 1, "{item}", "though `item` is a rule", true),
        ("E -> E+E | id", 1, "E+E", "write `E + E`", true),
        ("Sum -> (Sum) | n", 1, "(Sum)", "write `( Sum )`", true),
        ("S -> aSb | ab", 1, "aSb", "write `a S b`", true),
        ("S -> 0S1 | 01", 1, "0S1", "write `0 S 1`", true),
        ("S -> SS' | S'\nS' -> a", 1, "SS'", "write `S S'`", true),
        ("s : s x | y ;", 1, ";", "ends the rule", true),
        ("S -> a T .\nT -> b.", 1, ".", "ends the rule", true),
        ("<s> ::= go <number> // why", 1, "//", "begins with `#`", true),
        ("<s> ::= go -- at once", 1, "--", "begins with `#`", true),
        ("<s> ::= go <s> | /* nothing */", 1, "/*", "begins with `#`", true),
        ("<d> ::= 0 | 1 | ... | 9", 1, "...", "list every character", true),
        ("<d> ::= 0 .. 9", 1, "..", "list every character", true),
        ("<l> ::= _ | a-z", 1, "a-z", "list every character", true),
        ("S -> a ∣ b", 1, "∣", "the plain bar", true),
        ("<l> ::= <c> | <l> ; <c>\n<c> ::= <word> [ <number> ]", 2, "[", "%form ebnf", true),
        ("<l> ::= <c> | <l> <c>\n<c> ::= go | return [ <number> ] ;", 2, "[", "%form ebnf", true),
        ("B -> B || x | x", 1, "||", "two bars", true),
        ("%form ebnf\nB -> x { || x }", 2, "||", "two bars", true),
        ("S → a | b, S → c", 1, "→", "a new line", true),
        ("S → a S S → b | c", 1, "→", "a new line", true),
        ("s -> a | b\n  b → c", 2, "→", "with `->` after its name", true),
        ("S -> a S b | e", 1, "e", "write `ε`", true),
        ("S -> a / b", 1, "/", "separated by `|`", true),
        ("e: \n  x\n  ( x )", 3, "(", "begin it with `|`", true),
        ("S -> a S | b C", 1, "C", "give it a rule", true),
        ("E -> T E'\nT -> x", 1, "E'", "give it a rule", true),
        ("sum -> term | sum + trem\nterm -> x", 1, "trem", "write `term`", true),
        ("S -> a S b | c  (1)", 1, "(1)", "the production's number", true),
        ("S -> a \u{f0b4} b", 1, "\u{f0b4}", "type it again", true),
        ("S -> a S | e", 1, "e", "write `ε`", true),
        ("S -> a S | empty", 1, "empty", "read as the empty string", true),
        ("S -> λ x S | λ", 1, "λ", "read as a terminal", true),
        ("<s> a <s>\n  ε", 2, "ε", "write `<empty>`", true),
    ]);
}

#[test]
fn honest_bnf_gets_none() {
    for text in [
        "<e> ::= <e> + <t> | <t>\n<t> ::= <t> * <f> | <f>\n<f> ::= ( <e> ) | <word> [ <e> ] | <word>",
        "<e>::=<e>+<t>|<t>\n<t>::=<t>*<f>|<f>\n<f>::=(<e>)|x",
        "<b> ::= { <ss> }\n<ss> ::= <s> | <ss> <s>\n<s> ::= <word> ; | <b> | while ( <word> ) <s>",
        "<v> ::= null | { } | { <ms> } | [ ] | [ <vs> ]\n<ms> ::= <string> : <v> | <ms> , <string> : <v>\n<vs> ::= <v> | <vs> , <v>",
        "S -> [ S ] S | { S } S | ( S ) S | ε",
        "S -> ( S ) | [ S ] | { S } | x",
        "R -> R + R | R R | R * | ( R ) | a",
        "<r> ::= <r>* | <r>? | a",
        "<op> ::= + | - | * | / | // | -- | ( | ) | [ | ] | { | }",
        "E -> E // id | E -- | -- id | id",
        "<u> ::= [ <number> , <number> ]",
        "<i> ::= ( <number> , <number> ] | [ <number> , <number> )",
        "E -> T | E or T\nT -> True | False | IF | EOF | end-if",
        "<s> ::= <word> ; | <number> ;",
        "<sum> ::= <sum> + x {SUM} | x {first}",
        "<p> ::= <word> | ... | <number> .. <number> | x-1",
        "S -> ( X | E ] | F )\nX -> E ) | F ]\nE -> a\nF -> b",
        "S -> a S | b | c | d | e",
        "S -> \"E+E\" 'epsilon' ';' '//' why ';'",
        "%form bnf\n<l> ::= <word> { , <word> } ;",
        "T -> T -> T | int | fun x -> T",
        "E -> E / E | x",
        "<l> ::= <u> | <l> <u>\n<u> ::= UIC [ <number> , <number> ] | PRO = [ <word> ]",
        "S -> L | S L\nL -> A | B | C",
        "S -> L = L | S ; S\nL -> L [ id ] | id [ id ]",
        "Decl -> type Type cases\nType -> int\ncases -> case | cases case",
        "<d> ::= 0 |\n  1 | 2",
        "t ::= \"int\" | t * | t -> t",
    ] {
        let (grammar, warnings) = read(text, None).unwrap_or_else(|faults| panic!("{text}: {faults}"));
        assert_eq!((grammar.form(), format!("{warnings}{}", grammar.notes())), (Form::Bnf, String::new()), "{text}");
    }
}

#[test]
fn every_spelling_of_the_empty_string_is_read() {
    let signs = ["ε", "ϵ", "𝜖", "ɛ", "%empty", "\\epsilon", "<epsilon>", "<EMPTY>", "''"].map(|sign| (sign, 0));
    let words = ["Є", "epsilon", "EPSILON", "eps", "λ", "Λ", "lambda"].map(|word| (word, 1));
    for (spelling, notes) in signs.into_iter().chain(words) {
        for form in [Form::Bnf, Form::Ebnf] {
            let (grammar, warnings) = read(&format!("S -> x S | {spelling}"), Some(form)).unwrap();
            assert!(grammar.listing().ends_with("2  S ::= ε\n"), "{spelling}: {}", grammar.listing());
            assert_eq!((warnings.len(), grammar.notes().len()), (0, notes), "{spelling}");
        }
    }
    assert_eq!(read("S -> x epsilon\nepsilon -> y", None).unwrap().0.terminals().len(), 2);
}
