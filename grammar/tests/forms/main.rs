//! Reading each form of grammar, and saying what is wrong with one.

#[path = "../common/mod.rs"]
mod common;
mod doubts;
mod ebnf;
mod expansion;

use common::{accepts, grammar, table};
use emu_grammar::{Form, Method, Options, read};

fn productions(text: &str) -> (Form, String) {
    let grammar = read(text, None).unwrap_or_else(|faults| panic!("{text}: {faults}")).0;
    (grammar.form(), grammar.listing().lines().map(|line| &line[6..]).collect::<Vec<_>>().join("; "))
}

#[test]
fn one_grammar_reads_alike_in_every_form() {
    for (form, text) in [
        (Form::Bnf, "# Lists\n<s> ::= x | ( <l> )   # or an atom\n<l> ::= <s>\n    | <l> ',' <s>\n"),
        (Form::Bnf, "<s>::=\n\"x\"|(<l>)\n<l> ::= <s>\n::= <l>,<s>"),
        (Form::Bnf, "s -> x | ( l )\nl -> s | l , s\n"),
        (Form::Cards, "$ Lists\n<s> x\n    ( <l> )\n\n<l> <s>\n  <l> , <s>\n@EOG\n<t> y"),
        (
            Form::Simple,
            "*SYNTAX* s *::=* x *;* *::=* ( l ) *;*\nl *::=* s *NO-SEMANT* *;* l *::=* l , s *END-SYNTAX* junk",
        ),
        (Form::SyntaxCards, "FIRST .SYNTAX. CARD\n<s>::=x|(<l>)\n<l>::=<s>|<l>,<s>\n.ENDSYNTAX.\njunk"),
        (
            Form::Yacc,
            "%{\n#include <a> %% \n%}\n%union { int a; }\n%token <a> x 300\n%%\ns : x { f(\"}\", '}'); /* } */ }\n | '(' l[v] ')'\nl : s | l ',' s ;\n%%\nmain() {",
        ),
    ] {
        let (found, listed) = productions(text);
        assert_eq!(
            (found, &*listed.replace(['<', '>'], "")),
            (form, "s ::= x; s ::= ( l ); l ::= s; l ::= l , s"),
            "{text}"
        );
    }
}

#[test]
fn a_grammar_reads_as_it_is_printed_in_a_book() {
    for text in [
        "(1) s → x\n(2) s → ( l )\n(3) l → s\n(4) l → l , s",
        "1. s -> x\n2. s -> ( l )\n3. l -> s | l , s",
        "  1) s ::= x | ( l )\n  2) l ::= s | l , s",
        "0 s → x\n1   | ( l )\n2 l → s\n3   | l , s",
        "r1: s -> x\nr2: s -> ( l )\nr3: l -> s\nr4: l -> l , s",
        "[1] <s> ::= x | ( <l> )\n[2] <l> ::= <s> | <l> , <s>",
        "• s → x | ( l )\n• l → s | l , s",
        "s → x\n  → ( l )\nl → s\n  → l , s",
        "s \u{f0ae} x | ( l )\nl \u{f0ae} s | l , s",
        "⟨s⟩ ::= x | (⟨l⟩)\n⟨l⟩ ::= <s> | ⟨l⟩,⟨s⟩",
        "s:\n  x\n  | ( l )\nl:\n  s\n  | l , s",
    ] {
        let (form, listed) = productions(text);
        let expected = "s ::= x; s ::= ( l ); l ::= s; l ::= l , s";
        assert_eq!((form, &*listed.replace(['<', '>'], "")), (Form::Bnf, expected), "{text}");
    }
    assert_eq!(productions("%form ebnf\n⟨s⟩ ::= x ∣ y ⟨s⟩").1, r#"<s> ::= "x"; <s> ::= "y" <s>"#);
    let notes = |text| read(text, None).unwrap().0.notes().to_string();
    assert_eq!(notes("1. S -> a\n2. S -> b"), "");
    assert!(notes("0. S -> a\n1. S -> b").ends_with("so this is production 1"));
}

#[test]
fn white_space_in_the_plural_is_one_or_more() {
    let grammar = read("s = 'go', gap, 'on'; gap = ? white space characters ?;", None).unwrap().0;
    let table = table(&grammar, Method::Ll1);
    assert_eq!(["go on", "go \t on", "goon"].map(|text| accepts(&grammar, &table, text)), [true, true, false]);
}

#[test]
fn a_conflict_says_which_way_through_the_brackets_is_meant() {
    for (rules, method, reason) in [
        ("list = 'a' {'a'} .", Method::Precedence, "all of production 1 (list ::= 'a' {'a'})"),
        ("list = 'a' {'a'} .", Method::Precedence, "one turn of {'a'} in production 1"),
        ("s = 'a' ['b'] | 'a' 'b' .", Method::Precedence, "1 (s ::= 'a' ['b'], as \"a\" \"b\") and 2"),
        ("s = ['a'] .", Method::Precedence, "1 (s ::= ['a'], as ε) is empty"),
    ] {
        let grammar = read(rules, None).unwrap().0;
        let attempt = method.attempt(grammar.for_method(method), Options::default());
        assert!(attempt.conflicts[0].message.contains(reason), "{rules}: {:?}", attempt.conflicts);
    }
}

#[test]
fn bnf_has_quotes_empty_alternatives_and_actions() {
    for (text, expected) in [
        ("<s> ::= '|' \"'\" '\\'' \"\\\" '#' '<s>' \"go to\"", "<s> ::= | ' ' \\ # \"<s>\" \"go to\""),
        ("<s> ::= | ε | <empty> | '' | a <null>", "<s> ::= ε; <s> ::= ε; <s> ::= ε; <s> ::= ε; <s> ::= a"),
        ("<s> ::= 'ε' | <ϵ>", "<s> ::= \"ε\"; <s> ::= ε"),
        ("<s> ::= < <= <> > { } a#1 -> a", "<s> ::= < <= <> > { } a#1 -> a"),
        (
            "<rest of  a.s.> ::= a {ONE} b <rest of a.s.> {TWO} | c",
            "<rest of a.s.> ::= a {ONE} b <rest of a.s.> {TWO}; <rest of a.s.> ::= c; {ONE} ::= ε {ONE}",
        ),
    ] {
        assert_eq!(productions(text).1, expected);
    }
}

#[test]
fn text_is_scanned_by_longest_match() {
    for (rules, accepted, rejected) in [
        ("S: a < b | a <= c", &["a<b", " a\t<= c "][..], &["a< =c", "a<=b"][..]),
        ("S: if <word>", &["if x", "if iffy"], &["ifx", "if if", "if x1"]),
        ("S: <word> <number> <letter>", &["ab12c", "ab 0 C"], &["a1c", "ab12cd", "ab-1c"]),
        ("S: <identifier> = <string>", &["a_1='it''s'", "b = \"'\""], &["1a='x'", "a='x", "a='x''"]),
        ("S: ~ | ~ } <digit>", &["~", "~}7"], &["~~", "~}", "~}77"]),
    ] {
        // Some of these have alternatives that begin alike, which LL(1) does not take.
        for method in Method::ALL.into_iter().filter(|&method| method != Method::Ll1) {
            let (grammar, table) = (grammar(rules), table(&grammar(rules), method));
            accepted.iter().for_each(|text| assert!(accepts(&grammar, &table, text), "{method:?} {text}"));
            rejected.iter().for_each(|text| assert!(!accepts(&grammar, &table, text), "{method:?} {text}"));
        }
    }
}

#[test]
fn each_fault_has_its_line_span_and_cause() {
    let long = format!("<s> ::={}", " a".repeat(256));
    assert_faults(&[
        (
            "<s> ::= a\n  | <trem>\n<term> ::= b",
            2,
            "<trem>",
            "undefined: it has no rule; did you mean `<term>`?",
            false,
        ),
        ("<s> ::= a\n<t> ::= b", 2, "<t>", "unreachable", true),
        ("<s> ::= a | <t>\n<t> ::= b <t>", 2, "<t>", "unproductive", true),
        ("<s> ::= a <s>", 1, "<s>", "unproductive", false),
        ("<s> ::= 'a", 1, "'", "not closed", false),
        ("<s> ::= <t a", 1, "<t", "no `>`", false),
        ("<s> ::= ' a'", 1, "' a'", "cannot begin with a blank", false),
        ("<s> ::= a\n<t> = b", 2, "<t> = b", "expected a rule", false),
        ("<s> ::= a <t> ::= b", 1, "::=", "each rule must begin a new line", false),
        ("<s> ::= a # <s>", 1, "#", "begins a comment", true),
        ("S \\to a", 1, "\\to", "expected `::=`", false),
        ("list\n  item\n  item list\nitem\n  x", 1, "list", "no rule has a sign", false),
        ("Grammar:\nS → a", 1, "Grammar:", "expected a rule", false),
        ("<s> => a", 1, "=>", "expected `::=`", false),
        (&long, 1, "a", "limit of 255", false),
        ("", 1, "", "no productions", false),
        ("*SYNTAX*\nS *::=* a\nT *::=* b", 3, "*::=*", "has no *;*", false),
        ("%%\ns : t ;", 2, "t", "no rule and no %token", false),
        ("%%\ns : 'a' { f( ;", 2, "{", "has no `}`", false),
        ("%start t\n%%\ns : 'a' ;", 1, "t", "has no rule", false),
    ]);
}

/// Each text has one fault: on this line, at these words, with this in its message, and a warning or not.
fn assert_faults(cases: &[(&str, usize, &str, &str, bool)]) {
    for &(text, line, marked, cause, is_warning) in cases {
        let (is_read, faults) = read(text, None).map_or_else(|faults| (false, faults), |read| (true, read.1));
        assert_eq!((faults.len(), is_read), (1, is_warning), "{text}: {faults}");
        assert_eq!((faults[0].line, &text[faults[0].span.clone()]), (line, marked), "{text}");
        assert!(faults[0].message.contains(cause), "{faults}");
    }
}

#[test]
fn a_refusal_gives_its_reason_and_an_example() {
    for (rules, method, reason, example) in [
        ("S: ( S ) | x", Method::Fsm, "is recursive: it uses S in its middle", "( • x )"),
        (
            "S: a T | x  T: S b",
            Method::Fsm,
            "at its right end, while production 3 (T ::= S b) is recursive at its left end",
            "a • x b",
        ),
        ("S: x S {A} | y", Method::Fsm, "and then has an action to call", "x • y"),
        (
            "S: a {A} b c | a b d",
            Method::Fsm,
            "with b next, the table cannot tell whether to call nothing or {A}",
            "a • b c",
        ),
        ("E: E + E | i", Method::Slr, "with + next, the parser could read or reduce by 1 (E ::= E + E)", "i + i • + i"),
        ("S: T | a  T: S", Method::Slr, "S can derive S alone", "a •"),
        ("S: a T  T: b | ε", Method::Precedence, "production 3 (T ::= ε) is empty", "a •"),
        (
            "S: A x | y B  A: a  B: a",
            Method::Precedence,
            "productions 3 (A ::= a) and 4 (B ::= a) have the same right side",
            "a • x",
        ),
        ("S: T x | y  T: S z", Method::Graph, "S can begin with itself through T", "• y"),
        (
            "S: if S T | x  T: else S | ε",
            Method::Graph,
            "at the start of T, with else next, the parser cannot choose between else and the end of the rule",
            "if if x • else x",
        ),
    ] {
        let attempt = method.attempt(&grammar(rules), Options::default());
        assert!(
            attempt.table.is_none() && attempt.conflicts[0].message.contains(reason),
            "{rules}: {:?}",
            attempt.conflicts
        );
        assert_eq!(attempt.conflicts[0].example.as_ref().unwrap().to_string(), example, "{rules}");
    }
}

/// Those of Brimble (1977), sections 2.3 and 2.5.
#[test]
fn a_rule_that_is_used_as_an_object_gets_a_subsidiary_table() {
    let grammar = grammar(
        "<a> ::= <name> <rest of a.s.>  <rest of a.s.> ::= = <expression>  <expression> ::= <name> <rest of exp.>  \
         <rest of exp.> ::= <null> | <operator> <expression>  <operator> ::= + | - | * | /  <name> ::= <letter> <letter> <letter>",
    );
    assert!(
        Method::Fsm.attempt(&grammar, Options::default()).summary.ends_with("subsidiary tables for <name> <operator>")
    );
    let table = table(&grammar, Method::Fsm);
    assert_eq!(
        ["ABC = DEF + GHI", "ABC = DE", "ABC + DEF = GHI"].map(|text| accepts(&grammar, &table, text)),
        [true, false, false]
    );
}
