//! The results of George (1971). Those that the paper does not print are model-made, by another program.

mod common;

use common::{accepts, grammar, reductions, sentences, sorted, table};
use emu_grammar::precedence::{Analysis, Relation, Side, duplicates};
use emu_grammar::{Construction, Grammar, Method, Options, Table, Verdict};

/// The grammars of section 3.2.3.
const EXAMPLES: [&str; 6] = [
    "S: E  E: E + T | T  T: T * F | F  F: ( E ) | VAR",
    "S: E  E: T + E | T  T: F * T | F  F: ( E ) | VAR",
    "N: R | S  R: W A T X  S: Y U B Z  T: B  U: M A",
    "N: R | S  R: W A T X  S: Y U V Z  T: B  U: M A  V: B K",
    "STAT: VAR := EXPR  EXPR: EXPR + TERM | EXPR - TERM | - TERM | TERM  TERM: TERM x FACTOR | TERM / FACTOR | FACTOR  \
     FACTOR: FACTOR * PRIMARY | PRIMARY  PRIMARY: ( EXPR ) | VAR | NUMBER",
    "SEARCH: FIND REQLIST ; END  REQLIST: COMPSEARCH | REQLIST ; COMPSEARCH | REQLIST ; OR COMPSEARCH  \
     COMPSEARCH: FACTOR | COMPSEARCH OR FACTOR  FACTOR: SIMPSEARCH | FACTOR AND SIMPSEARCH  PHRASE: WORD | PHRASE WORD  \
     SIMPSEARCH: ( COMPSEARCH ) | AUTHOR PHRASE | DATE BETWEEN PHRASE AND PHRASE",
];

/// The same, as he repaired them.
const REPAIRED: [&str; 6] = [
    "S: EE  EE: E  E: E + TT | TT  TT: T  T: T * F | F  F: ( EE ) | VAR",
    "S: EE  EE: E  E: TT + E | TT  TT: T  T: F * T | F  F: ( EE ) | VAR",
    "N: R | S  C: A  R: W C T X  S: Y U B Z  T: B  U: M A",
    "N: R | S  C: A  R: W C T X  S: Y U V Z  T: B  U: M A  V: B K",
    "STAT: VAR := EXPRA  EXPRA: EXPR  EXPR: EXPR + TERMA | EXPR - TERMA | - TERMA | TERMA  TERMA: TERM  \
     TERM: TERM x FACTORA | TERM / FACTORA | FACTORA  FACTORA: FACTOR  FACTOR: FACTOR * PRIMARY | PRIMARY  \
     PRIMARY: ( EXPRA ) | VAR | NUMBER",
    "SEARCH: FIND REQLIST- END  REQLIST-: REQLIST ;  REQLIST: COMPSEARCH- | REQLIST ; COMPSEARCH- | REQLIST ; ORA COMPSEARCH-  \
     COMPSEARCH-: COMPSEARCH  COMPSEARCH: FACTOR- | COMPSEARCH OR FACTOR-  FACTOR-: FACTOR  \
     FACTOR: SIMPSEARCH | FACTOR AND SIMPSEARCH  PHRASE_: PHRASE-  PHRASE-: PHRASE  PHRASE: WORD | PHRASE WORD  \
     SIMPSEARCH: ( COMPSEARCH- ) | AUTHOR PHRASE- | DATE BETWEEN PHRASE_ AND PHRASE-",
];

fn analyse(grammar: &Grammar) -> Box<Analysis> {
    let Construction::Precedence(analysis) = Method::Precedence.attempt(grammar, Options::default()).construction
    else {
        panic!()
    };
    analysis
}

fn violations(grammar: &Grammar) -> Vec<String> {
    let relations = analyse(grammar).relations;
    sorted(relations.violations().map(|(left, right)| {
        format!("{} {} {}", grammar.name(left), relations.signs(left, right), grammar.name(right))
    }))
}

fn list(text: &str) -> Vec<&str> {
    sorted(text.split(", ").filter(|item| !item.is_empty()))
}

#[test]
fn the_examples_have_the_violations_of_section_3_2_3() {
    let expected = [
        "+ =< T, ( =< E",
        "T => +, E => )",
        "A <> B",
        "A <> B",
        ":= =< EXPR, ( =< EXPR, + =< TERM, - =< TERM, x =< FACTOR, / =< FACTOR",
        "FIND =< REQLIST, ; =< COMPSEARCH, ( =< COMPSEARCH, OR =< COMPSEARCH, OR =< FACTOR, AUTHOR =< PHRASE, \
         BETWEEN =< PHRASE, AND =< PHRASE, PHRASE => AND",
    ];
    for (rules, expected) in EXAMPLES.into_iter().zip(expected) {
        assert_eq!(violations(&grammar(rules)), list(expected), "{rules}");
    }
}

#[test]
fn a_violation_names_the_productions_that_the_paper_blames() {
    let attempt = Method::Precedence.attempt(&grammar(EXAMPLES[2]), Options { repairs: false, ..Options::default() });
    assert!(attempt.table.is_none());
    assert_eq!(
        attempt.conflicts[0].message,
        "A <> B is more than one relation: < by production 3 (R ::= W A T X); > by production 4 (S ::= Y U B Z)"
    );
    assert_eq!(attempt.conflicts[0].example.as_ref().unwrap().to_string(), "W A • B X");
}

#[test]
fn his_repairs_are_simple_precedence_and_keep_the_language() {
    for ((rules, original), productions) in REPAIRED.into_iter().zip(EXAMPLES).zip([9, 9, 7, 8, 16, 18]) {
        let repaired = grammar(rules);
        assert_eq!(
            (repaired.numbers().len(), violations(&repaired), duplicates(&repaired)),
            (productions, vec![], vec![])
        );
        let theirs = sentences(&repaired, 8).into_iter().map(|sentence| sentence.replace("ORA", "OR"));
        assert_eq!(sorted(theirs), sorted(sentences(&grammar(original), 8)), "{rules}");
    }
    assert_eq!(violations(&grammar(&REPAIRED[5].replace("ORA", "OR"))), ["OR =< FACTOR-"]);
}

#[test]
fn the_automatic_repair_makes_these_expansions() {
    let expected = [
        ("LRE E, LRE T", "E, T", ""),
        ("RRE E, RRE T", "E, T", ""),
        ("RRE A", "", ""),
        ("RRE A", "", ""),
        ("LRE EXPR, LRE TERM, LRE FACTOR", "TERM, FACTOR", ""),
        (
            "LRE COMPSEARCH, LRE PHRASE, LRE REQLIST, LRE FACTOR, RRE PHRASE', RRE REQLIST",
            "COMPSEARCH, FACTOR, REQLIST",
            "FACTOR, REQLIST",
        ),
    ];
    for (rules, (expansions, duplicated, left)) in EXAMPLES.into_iter().zip(expected) {
        let (original, analysis) = (grammar(rules), analyse(&grammar(rules)));
        let repaired = &analysis.repaired;
        let made = analysis
            .expansions
            .iter()
            .map(|each| format!("{} {}", if each.side == Side::Left { "LRE" } else { "RRE" }, repaired.name(each.old)));
        assert_eq!(sorted(made), list(expansions));
        assert_eq!(sorted(analysis.duplicated.iter().map(|right| repaired.names(right.clone()))), list(duplicated));
        assert_eq!(sorted(duplicates(repaired).into_iter().map(|same| repaired.names(same.0))), list(left));
        assert!(violations(repaired).is_empty());
        assert_eq!(sentences(repaired, 8), sentences(&original, 8));
        if left.is_empty() {
            // The user's numbers are kept, so the reductions are those of any other bottom-up parser.
            let [ours, slr] = [Method::Precedence, Method::Slr].map(|method| table(&original, method));
            sentences(&original, 7).iter().for_each(|text| {
                assert_eq!(ours.parse(&original, text.as_bytes()), slr.parse(&original, text.as_bytes()))
            });
        }
    }
}

fn relation_counts(grammar: &Grammar) -> [usize; 3] {
    let relations = analyse(grammar).relations;
    let pairs = || grammar.symbols().skip(1).flat_map(|left| grammar.symbols().skip(1).map(move |right| (left, right)));
    Relation::ALL.map(|relation| {
        pairs().filter(|&(left, right)| relations.between(left, right).any(|each| each == relation)).count()
    })
}

#[test]
fn the_syntax_of_section_6_1_parses_its_sample() {
    let syntax = "*SYNTAX*
        SEMANTICS *::=* SEMANT CODA PRODUCTIONS *;*  PRODUCTIONS *::=* INTERPRETATIONS *NO-SEMANT* *;*
        SEMANT *::=* *SEMANTICS* WORD *;*  INTERPRETATIONS *::=* INTERPRETATION *NO-SEMANT* *;*
        *::=* INTERPRETATIONS INTERPRETATION *NO-SEMANT* *;*  INTERPRETATION *::=* INTERP *CODE* *;*
        INTERP *::=* *PRODUCTION* INTEGER *;*  CODA *::=* *CODE*  *END-SYNTAX*";
    let grammar = emu_grammar::read(syntax, None).unwrap().0;
    assert_eq!((grammar.numbers().len(), grammar.symbols().len() - 1, relation_counts(&grammar)), (8, 12, [6, 7, 11]));
    assert!(violations(&grammar).is_empty());
    let table = table(&grammar, Method::Precedence);
    for text in [
        "*SEMANTICS* WORD *CODE* *PRODUCTION* INTEGER *CODE* *PRODUCTION* INTEGER *CODE*",
        "*SEMANTICS* SEM *CODE* *PRODUCTION* 1 *CODE* *PRODUCTION* 2 *CODE*",
    ] {
        assert_eq!(reductions(&grammar, &table, text), ("3 8 7 6 4 7 6 5 2 1".into(), Verdict::Accepted));
    }
    assert!(!accepts(&grammar, &table, "*SEMANTICS* SEM *CODE*"));

    // By the rule of section 3.4, INTERPRETATIONS begins productions 2 and 5, and neither has semantics.
    let Table::Precedence(table) = table else { panic!() };
    let ((key, prtb), number) = (table.key_and_prtb(), |name| grammar.symbol(name).unwrap().index() as isize);
    let listed = [-(2 + 8), number("PRODUCTIONS"), number("INTERPRETATION"), -(5 + 8), number("INTERPRETATIONS"), 0];
    assert_eq!(prtb[key[number("INTERPRETATIONS") as usize]..][..6], listed);
}
