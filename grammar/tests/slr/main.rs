//! The results of DeRemer (1970). Those that the paper does not print are model-made, by another program.

#[path = "../common/mod.rs"]
mod common;
mod course;
mod yacc;

use common::{grammar, reductions, sorted, table};
use emu_grammar::slr::{Analysis, Need, Target};
use emu_grammar::{Construction, Grammar, Method, Options, Table, Verdict};

const G1: &str = "E: E + T | T  T: P ↑ T | P  P: i | ( E )";
const APPENDIX_II: &str = "E E + T\n  T\nT P ** T\n  P\nP I\n  ( E )\n";

fn analyse(grammar: &Grammar) -> Box<Analysis> {
    let Construction::Slr(analysis) = Method::Slr.attempt(grammar, Options::default()).construction else { panic!() };
    analysis
}

#[test]
fn g1_has_fourteen_states_and_one_is_inadequate() {
    let (g1, analysis) = (grammar(G1), analyse(&grammar(G1)));
    assert_eq!((analysis.machine.states().len(), analysis.slr_k()), (14, Some(1)));
    let inadequate: Vec<_> = analysis.needs.keys().map(|&state| analysis.machine.basis(&g1, state)).collect();
    assert_eq!(inadequate, [["T ::= P • ↑ T", "T ::= P •"]]);
    let follow = ["E", "T", "P"].map(|name| g1.names(analysis.follow(g1.symbol(name).unwrap())));
    assert_eq!(follow, ["⊣ + )", "⊣ + )", "⊣ + ↑ )"]);
}

#[test]
fn g1_has_the_look_ahead_sets_of_section_iv() {
    let (g1, analysis) = (grammar(G1), analyse(&grammar(G1)));
    let sets = |k| {
        let sets = analysis.look_ahead_sets(&g1, *analysis.needs.keys().next().unwrap(), k).unwrap();
        sets.into_iter()
            .map(|set| sorted(set.1.into_iter().map(|string| g1.names(string).replace(' ', ""))))
            .collect::<Vec<_>>()
    };
    assert_eq!(sets(3)[0], sorted(["↑(i", "↑((", "↑i↑", "↑i⊣", "↑i+", "↑i)"]));
    assert_eq!(sets(3)[1].len(), 16);
    assert_eq!(sets(2), [sorted(["↑(", "↑i"]), sorted(["))", ")↑", ")+", ")⊣", "+(", "+i", "⊣"])]);
}

/// Table I ends with production 0, which is the exit state here.
#[test]
fn g1_reduces_as_in_table_i() {
    let g1 = grammar(G1);
    for (text, expected, verdict) in [
        ("i + i", "5 4 2 5 4 1", Verdict::Accepted),
        ("i ↑ i ↑ i", "5 5 5 4 3 3 2", Verdict::Accepted),
        ("( i + i ) ↑ i", "5 4 2 5 4 1 6 5 4 3 2", Verdict::Accepted),
        ("i + + i", "5 4 2", Verdict::Rejected(4)),
        ("( i", "5 4 2", Verdict::Rejected(3)),
    ] {
        assert_eq!(reductions(&g1, &table(&g1, Method::Slr), text), (expected.into(), verdict), "{text}");
    }
}

#[test]
fn the_cards_of_appendix_ii_give_the_tables_of_appendix_iii() {
    let cards = emu_grammar::read(APPENDIX_II, None).unwrap().0;
    assert_eq!(cards.names(cards.symbols()), "⊣ + ** I ( ) E T P");
    let attempt = Method::Slr.attempt(&cards, Options::default());
    let Some(Table::Slr(table)) = &attempt.table else { panic!() };
    let arrays = [
        ("#_TO_POP", vec![0, 0, 0, 2, 2, 2]),
        ("SYM_TO_READ", vec![6, 8, 7, 6, 7, 8]),
        ("DEFAULT_XITION", vec![15, 15, 9, 15, 15, 15]),
        ("XLATION_RULE", vec![2, 5, 4, 1, 3, 6]), // His program punches 0 for the 4.
        ("SYM_BEFORE", vec![7, 3, 8, 7, 7, 5, 9, 0, 6, 8, 4, 1, 2, 6, 0, 9]),
        ("LOOK_AHEAD_TABLE", [196, 199, 231].map(|byte| byte & 0xfc).into()),
    ];
    assert_eq!(table.arrays(&cards), arrays);
    let row = |read| cards.symbols().map(|symbol| table.number(table.after(read, symbol))).collect::<Vec<_>>();
    let rows = [
        [7, 15, 15, 15, 15, 15, 15, 15, 15],
        [15, 15, 15, 1, 10, 15, 8, 0, 2],
        [14, 11, 15, 15, 15, 15, 15, 15, 15],
        [15, 15, 12, 15, 15, 15, 15, 15, 15],
        [15, 15, 15, 1, 10, 15, 13, 0, 2],
        [15, 15, 15, 1, 10, 15, 15, 3, 2],
        [15, 15, 15, 1, 10, 15, 15, 4, 2],
        [15, 11, 15, 15, 15, 5, 15, 15, 15],
    ];
    assert_eq!((0..table.reads.len()).map(row).collect::<Vec<_>>(), rows);
    assert_eq!([Target::Read(0), Target::Exit, Target::Error].map(|state| table.number(state)), [6, 14, 15]);
    for figures in [
        "6 terminals, 3 nonterminals, 6 productions",
        "62 bytes of productions, mean right side 2.14",
        "6 look-ahead-reduce states + 8 read states = 14",
        "24 + 3 + 80 = 107 bytes",
    ] {
        assert!(attempt.show(&cards).contains(figures), "{figures}");
    }
}

/// The conflicts, shift/reduce and reduce/reduce, are Bison 3.8.2's.
#[test]
fn grammars_fall_into_their_classes() {
    #[rustfmt::skip]
    let classes = [
        ("S: ( L ) | x  L: S | L , S",                             11, 0, "LR(0)",   [0, 0], None,         &[][..]),
        ("S: a S | a",                                              6, 1, "SLR(1)",  [0, 0], None,         &[]),
        ("S: A B c  A: a | ε  B: b | ε",                            9, 2, "SLR(1)",  [0, 0], None,         &[]),
        ("S: A x y | B x z  A: a  B: a",                           11, 1, "SLR(2)",  [0, 1], None,         &[]),
        ("G: R | G R  R: n : B  B: n | B n",                       11, 1, "SLR(2)",  [1, 0], None,         &[]),
        ("S: A x x y | B x x z  A: a  B: a",                       13, 1, "SLR(3)",  [0, 1], None,         &[]),
        ("S: A a | b A c | d c | b d a  A: d",                     13, 2, "LALR(1)", [0, 0], None,         &["c ⊣", "a ⊣"]),
        ("S: L = R | R  L: * R | i  R: L",                         12, 1, "LALR(1)", [0, 0], None,         &["= i ⊣"]),
        ("S: a A d | b B d | a B e | b A e  A: c  B: c",           15, 1, "LR(1)",   [0, 2], Some([0, 0]), &["d ⊣"]),
        ("E: E + E | i",                                            7, 1, "",        [1, 0], Some([1, 0]), &["+ i ⊣"]),
        ("S: if S | if S else S | x",                               9, 1, "",        [1, 0], Some([1, 0]), &["else x ⊣"]),
        ("S: A X y | B X z  A: a  B: a  X: x | X x",               13, 1, "",        [0, 1], Some([0, 1]), &["x x x x x x x x x x x x x x x x"]),
    ];
    for (rules, states, inadequate, class, lalr, lr1, shared) in classes {
        let (grammar, analysis) = (grammar(rules), analyse(&grammar(rules)));
        assert_eq!((analysis.machine.states().len(), analysis.needs.len()), (states, inadequate), "{rules}");
        assert_eq!(analysis.kind.map(|kind| kind.to_string()).unwrap_or_default(), class, "{rules}");
        assert_eq!([analysis.lalr.shift_reduce, analysis.lalr.reduce_reduce], lalr, "{rules}");
        assert_eq!(analysis.lr1.map(|(_, counts)| [counts.shift_reduce, counts.reduce_reduce]), lr1, "{rules}");
        let strings = analysis
            .needs
            .values()
            .filter_map(|need| if let Need::Shared(_, string) = need { Some(string) } else { None });
        assert_eq!(strings.map(|string| grammar.names(string.clone())).collect::<Vec<_>>(), shared, "{rules}");
    }
}

#[test]
fn a_lower_bound_on_k_shows_the_conflict() {
    for (rules, most_look_ahead, conflict) in [
        ("S: A x y | B x z  A: a  B: a", 1, "at k = 1, the look-ahead sets of both choices still have x"),
        ("G: R | G R  R: n : B  B: n | B n", 1, "at k = 1, the look-ahead sets of both choices still have n"),
        ("S: A x x y | B x x z  A: a  B: a", 2, "at k = 2, the look-ahead sets of both choices still have x x"),
    ] {
        let attempt = Method::Slr.attempt(&grammar(rules), Options { most_look_ahead, ..Options::default() });
        assert!(attempt.table.is_none() && attempt.conflicts[0].message.ends_with(conflict), "{:?}", attempt.conflicts);
    }
}

/// The short cut of Appendix I gives only `b`.
#[test]
fn follow_sets_see_through_empty_right_sides() {
    let grammar = grammar("S: A B c  A: a | ε  B: b | ε");
    assert_eq!(grammar.names(analyse(&grammar).follow(grammar.symbol("A").unwrap())), "c b");
}

#[test]
fn each_state_looks_only_as_far_as_it_must() {
    let mixed = grammar("S: A x x y | B x x z | k L = R | k R  A: a  B: a  L: * R | i  R: L");
    assert_eq!(analyse(&mixed).kind.unwrap().to_string(), "LALR(1) and SLR(3)");
    for (text, expected) in [("a x x z", "6 2"), ("a x x y", "5 1"), ("k * i = i", "8 9 7 8 9 3")] {
        assert_eq!(reductions(&mixed, &table(&mixed, Method::Slr), text), (expected.into(), Verdict::Accepted));
    }
    assert_eq!(reductions(&mixed, &table(&mixed, Method::Slr), "a x x k").1, Verdict::Rejected(6));
}

#[test]
fn declared_precedences_resolve_conflicts_as_in_yacc() {
    let yacc = "%nonassoc '<'\n%left '-'\n%right '^'\n%precedence NEG\n%%\ne: e '-' e | e '^' e | e '<' e | '-' e %prec NEG | 'n' ;";
    let grammar = emu_grammar::read(yacc, None).unwrap().0;
    for (text, expected) in
        [("n-n-n", "5 5 1 5 1"), ("n^n^n", "5 5 5 2 2"), ("n-n^n", "5 5 5 2 1"), ("-n^n", "5 4 5 2")]
    {
        assert_eq!(reductions(&grammar, &table(&grammar, Method::Slr), text), (expected.into(), Verdict::Accepted));
    }
    assert_eq!(reductions(&grammar, &table(&grammar, Method::Slr), "n<n<n").1, Verdict::Rejected(3));
}

/// F(A) has the end of the text, but not after a lone `c`.
#[test]
fn an_example_is_a_sentence_even_where_a_simple_set_is_too_wide() {
    let attempt = Method::Slr.attempt(&grammar("S: A b | B x | y A | z B  A: c  B: c"), Options::default());
    assert_eq!(attempt.conflicts[0].example.as_ref().unwrap().to_string(), "c • b");
}
