//! The results of Barbosa da Silva (1969). Those that the paper does not print are model-made, by another program.

mod common;

use common::{accepts, grammar, sentences, table};
use emu_grammar::graph::{Alt, Content, Graph, NodeNumber};
use emu_grammar::{Construction, Grammar, Method, Options, Symbol};
use std::collections::BTreeSet;

/// SYM, DEF, ALT and SUC of nodes 1 to 26 in his first table.
const BUILT: &str = "PRG 2 -1 0, ASG 5 -1 3, ; 0 0 4, PRG 2 -1 0, VAR 21 -1 6, = 0 -1 7, AEX 8 -1 0, TRM 12 9 0, AEX 8 -1 10, \
    AOP 23 -1 11, TRM 12 -1 0, FCT 16 13 0, TRM 12 -1 14, MOP 25 -1 15, FCT 16 -1 0, VAR 21 17 0, INT 22 18 0, ( 0 -1 19, \
    AEX 8 -1 20, ) 0 -1 0, V 0 -1 0, I 0 -1 0, + 0 24 0, - 0 -1 0, * 0 26 0, / 0 -1 0";

fn prg() -> Grammar {
    emu_grammar::read(include_str!("../../programs/grammars/prg.bnf"), None).unwrap().0
}

fn stages(grammar: &Grammar) -> Vec<Graph> {
    let Construction::Graph(stages) = Method::Graph.attempt(grammar, Options::default()).construction else { panic!() };
    stages
}

#[test]
fn the_reachable_nodes_are_those_of_his_three_tables() {
    let (grammar, mut expected) =
        (prg(), (1..).zip(BUILT.split(", ")).collect::<std::collections::BTreeMap<usize, _>>());
    let recursion = [
        (3, "; 0 0 2"),
        (8, "TRM 12 -1 10"),
        (10, "AOP 23 0 11"),
        (11, "TRM 12 -1 10"),
        (12, "FCT 16 -1 14"),
        (14, "MOP 25 0 15"),
        (15, "FCT 16 -1 14"),
    ];
    let changes: [(&[_], &[usize], usize); 3] =
        [(&[], &[], 26), (&recursion, &[4, 9, 13], 23), (&[(10, "AOP 23 0 8"), (14, "MOP 25 0 12")], &[11, 15], 21)];
    for (graph, (changed, dead, count)) in stages(&grammar).iter().zip(changes) {
        expected.extend(changed.iter().copied());
        expected.retain(|number, _| !dead.contains(number));
        let row = |node: &emu_grammar::graph::Node| {
            format!(
                "{} {}",
                node.label(&grammar).trim_matches(['<', '>']),
                node.links().map(|link| link.to_string()).join(" ")
            )
        };
        let ours: Vec<_> = graph.nodes.iter().map(|(number, node)| (number.index(), row(node))).collect();
        assert_eq!(ours, expected.iter().map(|(&number, row)| (number, row.to_string())).collect::<Vec<_>>());
        assert_eq!(ours.len(), count);
    }
}

/// Every text of at most this many terminals that some walk of the graph reads.
fn language(grammar: &Grammar, graph: &Graph, longest: usize) -> BTreeSet<String> {
    let (mut found, mut walks) = (BTreeSet::new(), vec![(Some(NodeNumber::ROOT), Vec::new(), Vec::<Symbol>::new())]);
    while let Some((at, mut returns, text)) = walks.pop() {
        let Some(node) = at.map(|number| graph.nodes[&number]) else {
            match returns.pop() {
                Some(next) => walks.push((next, returns, text)),
                None => drop(found.insert(grammar.names(text))),
            }
            continue;
        };
        match node.alt {
            Alt::Node(next) => walks.push((Some(next), returns.clone(), text.clone())),
            Alt::Succeed => walks.push((None, returns.clone(), text.clone())),
            Alt::Fail => {}
        }
        // A return to a node that cannot be left out needs a terminal, which bounds left recursion.
        let owed = returns.iter().flatten().filter(|next| graph.nodes[next].alt == Alt::Fail).count();
        match node.content {
            _ if text.len() + owed >= longest => {}
            Content::Terminal(symbol) => walks.push((node.suc, returns, [text, vec![symbol]].concat())),
            Content::Rule(_, def) => walks.push((Some(def), [returns, vec![node.suc]].concat(), text)),
            Content::Action(_) => walks.push((node.suc, returns, text)),
        }
    }
    found
}

#[test]
fn every_stage_has_the_grammar_s_202_short_sentences() {
    let (grammar, expected) = (prg(), sentences(&prg(), 7));
    assert_eq!(
        [3, 5, 7].map(|length| expected.iter().filter(|text| text.split(' ').count() == length).count()),
        [2, 18, 182]
    );
    stages(&grammar).iter().for_each(|graph| assert_eq!(language(&grammar, graph, 7), expected, "{:?}", graph.stage));
}

/// Takes ALT whenever a node fails, and never backs up. `None` means that it loops.
fn walk(grammar: &Grammar, graph: &Graph, mut at: NodeNumber, text: &mut &str, depth: usize) -> Option<bool> {
    loop {
        let node = graph.nodes[&at];
        let has_matched = match node.content {
            Content::Rule(_, def) => walk(grammar, graph, def, text, depth.checked_sub(1)?)?,
            _ => text.strip_prefix(&node.label(grammar)).map(|rest| *text = rest).is_some(),
        };
        at = match (has_matched, node.suc, node.alt) {
            (true, Some(next), _) | (false, _, Alt::Node(next)) => next,
            _ => return Some(has_matched || node.alt == Alt::Succeed),
        };
    }
}

#[test]
fn a_walker_that_never_backs_up_needs_the_recursion_reduction() {
    let (grammar, graphs) = (prg(), stages(&prg()));
    let verdict = |stage: usize, mut text: &str| {
        walk(&grammar, &graphs[stage], NodeNumber::ROOT, &mut text, 100).map(|matched| matched && text.is_empty())
    };
    let ours = table(&grammar, Method::Graph);
    for (text, built, reduced) in [
        ("V=I", Some(true), true),
        ("V=V+I*V", Some(false), true),
        ("V=(V-I)/I;V=I", None, true),
        ("V=I;", Some(false), false),
        ("V=V+", Some(false), false),
        ("I=V", Some(false), false),
        ("V=+", None, false),
    ] {
        assert_eq!([0, 1, 2].map(|stage| verdict(stage, text)), [built, Some(reduced), Some(reduced)], "{text}");
        assert_eq!(accepts(&grammar, &ours, text), reduced, "{text}");
    }
    let expected: BTreeSet<String> = sentences(&grammar, 7).iter().map(|text| text.replace(' ', "")).collect();
    assert!(expected.iter().all(|text| verdict(1, text) == Some(true) && verdict(2, text) == Some(true)));
    let mut texts = vec!["V=".to_string()];
    for _ in 0..5 {
        texts = texts.iter().flat_map(|text| "VI=;+*()".chars().map(move |next| format!("{text}{next}"))).collect();
        for text in &texts {
            assert_eq!(
                (verdict(2, text), accepts(&grammar, &ours, text)),
                (Some(expected.contains(text)), expected.contains(text)),
                "{text}"
            );
        }
    }
}

/// The first three change their language in the 1969 program. The rest break its stated limits.
#[test]
fn every_reduction_keeps_the_language() {
    for rules in [
        "A: x | x A",
        "A: x y | x",
        "S: p E q | r T  E: T | E + T  T: t",
        "E: E + T | t | E - T  T: t",
        "A: x y | z | x z",
        "A: a A | A b | c",
        "S: A x y | B x z  A: a  B: a",
    ] {
        let (grammar, expected) = (grammar(rules), sentences(&grammar(rules), 6));
        stages(&grammar)
            .iter()
            .skip(1)
            .for_each(|graph| assert_eq!(language(&grammar, graph, 6), expected, "{rules} {:?}", graph.stage));
        let table = table(&grammar, Method::Graph);
        assert!(
            expected.iter().all(|text| accepts(&grammar, &table, text)) && !accepts(&grammar, &table, "r t + t"),
            "{rules}"
        );
    }
}

#[test]
fn a_last_node_is_shared_between_rules() {
    let counts: Vec<usize> =
        stages(&grammar("S: a T z | b z  T: c z | d S")).iter().map(|graph| graph.nodes.len()).collect();
    assert_eq!(counts, [8; 4]); // The root, and nine components of which three are z.
}
