//! Reading yacc files, and yacc's ways with conflicts. The counts and reductions are Bison 3.8.2's.

use crate::common::{grammar, reductions, table};
use emu_grammar::slr::Settlement;
use emu_grammar::{Form, Grammar, Method, Options, Verdict};

fn read(text: &str) -> (Grammar, Vec<String>) {
    let (grammar, warnings) = emu_grammar::read(text, None).unwrap_or_else(|faults| panic!("{text}: {faults}"));
    assert_eq!(grammar.form(), Form::Yacc, "{text}");
    (grammar, warnings.iter().map(|warning| warning.message.clone()).collect())
}

fn counts(text: &str) -> [usize; 2] {
    let counts = Method::Slr.attempt(&read(text).0, Options::default()).slr().unwrap().remaining;
    [counts.shift_reduce, counts.reduce_reduce]
}

fn parse(file: &str, text: &str) -> (String, Verdict) {
    let grammar = read(file).0;
    reductions(&grammar, &table(&grammar, Method::Slr), text)
}

#[test]
fn every_spelling_gives_the_same_parser() {
    for file in [
        "%token N\n%nonassoc '<'\n%left '-'\n%right '^'\n%left U\n%%\ne: e '<' e | e '-' e | e '^' e | '-' e %prec U | N;",
        "%term N\n%binary '<'\n%< '-'\n%> '^'\n%< U\n%%\ne: e '<' e = f($1, \";\"); | e '-' e ={ g(); } | e '^' e\n\
         = if ($1) { h('}'); } | '-' e %= U = $$ = -$2; | N ;\n%%\nint x 1;",
        "\\{ int x; \\}\n\\0 N 257\n\\2 \"<\"\n\\left '\\055'\n\\> '^'\n\\< U\n\\\\\n\\{ int y; \\}\n\
         e: e '<' e | e '-' e | e '\\x5e' e | '-' e \\= U | N\n\\\\\n",
        "%TERM N, M;\n%%\n%start e;\n%nonassoc '<';\ne: e '<' e | e '-' e | e '^' e | '-' e %prec U | N;\n\
         %left '-';\n%right '^';\n%precedence U;",
        "%define api.value.type {variant}\n%code requires { struct a; }\n%nonassoc \"<\"\n\
         %token <std::map<int, a->b>> N _(\"numeral\") LESS 300 \"<\"\n%left '-'\n%right '^'\n%precedence U\n\
         %destructor { free($$); } <*>\n%%\n\
         e[all]: e[left] \"<\" e[ right ] | e '-' e %dprec 1 | e '^' e %merge <m> | '-' e { f(); } %prec U | \"numeral\"",
    ] {
        for (text, expected) in [("N-N-N", "5 5 2 5 2"), ("N^N^N", "5 5 5 3 3"), ("-N^N<N", "5 4 5 3 5 1")] {
            assert_eq!(parse(file, text), (expected.into(), Verdict::Accepted), "{file}");
        }
        assert_eq!((parse(file, "N<N<N").1, counts(file)), (Verdict::Rejected(3), [0, 0]), "{file}");
    }
}

#[test]
fn what_is_passed_over_or_guessed_is_said_once() {
    for (file, warning) in [
        ("%%\ns: 'a' { f(); } 'b' { g(); } | 'c' = h(); | 'd' { NAME } | 'e' {};", "all 3 actions"),
        ("%token ID\n%%\ns: ID = ID;", "read as an action without braces"),
        ("%lefy 'a'\n%%\ns: 'a';", "did you mean `left`?"),
        ("%%\ns: 'a' %prec UMINUS;", "`UMINUS` has no precedence"),
        ("%left 'a'\n%right 'a'\n%%\ns: 'a';", "already has a precedence"),
        ("%token s\n%%\ns: 'a';", "is a token and has a rule"),
        ("%token END 0\n%%\ns: 'a' END | END;", "`END` is yacc's end of the text"),
        ("%glr-parser\n%%\ns: 'a';", "%glr-parser is passed over"),
    ] {
        let warnings = read(file).1;
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{file}: {warnings:?}");
    }
}

#[test]
fn what_yacc_refuses_is_refused() {
    for (file, fault) in [
        ("%left + -\n%%\ns: 'a';", "line 1: expected a token"),
        ("%%\ns: 'a'\n <t> 'b';", "line 3: this is not allowed"),
        ("%%\ns: 'a' [ 'b' ];", "line 2: this is not allowed"),
        ("%%\ns: 'a' = f()", "line 2: this `=` begins an action"),
        ("%%\ns: %empty 'a';", "line 2: a right side that has %empty"),
        ("%expect many\n%%\ns: 'a';", "line 1: expected a number"),
        ("%token A\ns: A;\n%%\n", "line 2: there is no `%%` before this rule"),
        ("%%\ns: 'a' %prec", "line 2: expected a terminal after %prec"),
    ] {
        let found = emu_grammar::read(file, Some(Form::Yacc)).unwrap_err().to_string();
        assert!(found.starts_with(fault), "{file}: {found}");
    }
}

#[test]
fn conflicts_are_counted_as_bison_counts_them() {
    for (file, expected) in [
        ("%%\ne: e '+' e | e '*' e | 'n';", [4, 0]),
        ("%left '+'\n%%\ne: e '+' e | e '*' e | 'n';", [3, 0]),
        ("%precedence '+'\n%%\ne: e '+' e | 'n';", [1, 0]),
        ("%left '+'\n%no-default-prec\n%%\ne: e '+' e | 'n';", [1, 0]),
        // The last terminal gives the precedence, even if it has none.
        ("%left '?'\n%%\ne: e '?' e ':' e | 'n';", [1, 0]),
        ("%token a\n%left 'a'\n%%\ne: e a e | e 'a' e | 'n';", [3, 0]),
        ("%%\ns: a | b | c; a: 'x'; b: 'x'; c: 'x';", [0, 2]),
        // The precedence cuts off the state after `x y`, and its conflict with it.
        ("%left 'x' 'y'\n%%\ns: a 'y' | 'x' 'y' b | 'x' 'y' c; a: 'x'; b: %empty; c: %empty;", [0, 0]),
        ("%%\ns: 'a' | u; u: u 'b' | u 'b';", [0, 0]),
    ] {
        assert_eq!(counts(file), expected, "{file}");
    }
}

#[test]
fn the_earlier_production_wins_and_an_action_is_before_its_owner() {
    assert_eq!(parse("%%\ns: b | a; a: 'x'; b: 'x';", "x").0, "3 2");
    assert_eq!(parse("%%\ns: { f(); } 'x' | a 'x'; a: ;", "x").0, "4 1");
}

#[test]
fn expect_must_be_exact() {
    let rules = "%%\ns: 'i' s | 'i' s 'e' s | a | b; a: 'x'; b: 'x';";
    for (declarations, settlement) in [
        ("", Some(Settlement::Unexpected)),
        ("%expect 1 %expect-rr 2", Some(Settlement::Expected)),
        ("%expect-rr 2", Some(Settlement::Unexpected)),
        ("%expect 1", None),
        ("%expect 0 %expect-rr 2", None),
        ("%expect 1 %expect-rr 3", None),
    ] {
        let attempt = Method::Slr.attempt(&read(&format!("{declarations}\n{rules}")).0, Options::default());
        let analysis = attempt.slr().unwrap();
        assert_eq!(
            (analysis.settlement, attempt.table.is_some()),
            (settlement, settlement.is_some()),
            "{declarations}"
        );
        assert_eq!(analysis.warnings.len(), usize::from(settlement == Some(Settlement::Unexpected)), "{declarations}");
    }
    assert!(Method::Slr.attempt(&grammar("S: i S | i S e S | x"), Options::default()).table.is_none());
}

#[test]
fn a_stronger_method_is_used_unless_the_file_asks_for_yacc_s() {
    let rules = "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e'; x: 'c'; y: 'c';";
    for (declarations, verdict) in [
        ("", Verdict::Accepted),
        ("%expect 0 %expect-rr 2", Verdict::Rejected(2)),
        ("%expect 0 %define lr.type ielr", Verdict::Accepted),
    ] {
        assert_eq!(parse(&format!("{declarations}\n{rules}"), "ace").1, verdict, "{declarations}");
    }
}

/// On the first text of each, Bison's parser runs for ever or until its memory is exhausted.
#[test]
fn a_parser_that_would_loop_finds_an_error() {
    for (file, endless, sentence) in [
        ("%start s\n%%\na: a | 'x'; s: a | 'y';", "x", "y"),
        ("%left 'x'\n%%\ns: a s 'y' | 'x' | 'z'; a: %prec 'x';", "x", "z"),
    ] {
        assert!(matches!(parse(file, endless).1, Verdict::Rejected(_)), "{file}");
        assert_eq!(parse(file, sentence).1, Verdict::Accepted, "{file}");
    }
}

#[test]
fn the_word_error_is_not_the_token() {
    let file = "%token NAME\n%%\ns: NAME ';' | error ';';";
    assert_eq!(parse(file, "error;"), ("1".into(), Verdict::Accepted));
    assert_eq!(parse("%%\ns: 'a' | error;", "error").1, Verdict::Rejected(0));
    assert_eq!(parse("%%\ns: \"error\" | error;", "error"), ("1".into(), Verdict::Accepted));
}
