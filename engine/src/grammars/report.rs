//! All the figures of a grammar and of the methods that were tried on it.

use super::AmbiguityReport;
use emu_grammar::precedence::{self, Side};
use emu_grammar::slr::{self, Counts};
use emu_grammar::{Attempt, Conflict, Construction, Grammar, Method, NonterminalSets, Symbol, SymbolSets};
use serde::{Serialize, Serializer};

/// A grammar's figures, to be serialised. docs/grammars.md describes the fields.
#[derive(Debug, Serialize)]
pub struct GrammarReport<'a> {
    form: &'static str,
    start: &'a str,
    productions: usize,
    terminals: usize,
    nonterminals: usize,
    states: Option<usize>,
    inadequate: Option<usize>,
    slr_k: Option<usize>,
    ll1: bool,
    fits: Vec<&'static str>,
    #[serde(serialize_with = "as_map")]
    methods: Vec<(&'static str, MethodReport<'a>)>,
    shift_reduce: Option<usize>,
    reduce_reduce: Option<usize>,
    ambiguity: Option<AmbiguityReport<'a>>,
    nullable: Vec<&'a str>,
    #[serde(serialize_with = "as_map")]
    first: Vec<(&'a str, Vec<&'a str>)>,
    #[serde(serialize_with = "as_map")]
    follow: Vec<(&'a str, Vec<&'a str>)>,
}

#[derive(Debug, Serialize)]
struct MethodReport<'a> {
    fits: bool,
    summary: &'a str,
    conflicts: Vec<ConflictReport<'a>>,
    unexplained: usize,
    #[serde(flatten)]
    details: Option<Details<'a>>,
}

#[derive(Debug, Serialize)]
struct ConflictReport<'a> {
    message: &'a str,
    example: Option<String>,
    position: Option<usize>,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
enum Details<'a> {
    Slr {
        class: Option<String>,
        settled: bool,
        warnings: &'a [String],
        beyond_slr1: usize,
        lalr1_conflicts: ConflictCounts,
        lr1_states: Option<usize>,
        lr1_conflicts: Option<ConflictCounts>,
    },
    Precedence {
        violations: Vec<(&'a str, String, &'a str)>,
        expansions: Vec<[&'a str; 2]>,
        duplicates: Vec<String>,
    },
    Graph {
        nodes: Vec<usize>,
    },
}

#[derive(Debug, Serialize)]
struct ConflictCounts {
    shift_reduce: usize,
    reduce_reduce: usize,
}

fn as_map<S: Serializer>(pairs: &[(&str, impl Serialize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

impl<'a> GrammarReport<'a> {
    /// The figures of the characteristic machine are there only if SLR is among the attempts.
    pub fn new(grammar: &'a Grammar, attempts: &'a [(Method, Attempt)]) -> GrammarReport<'a> {
        let slr = attempts.iter().find_map(|each| each.1.slr());
        let SymbolSets(sets) = SymbolSets::of(grammar);
        let named = |set: fn(&NonterminalSets) -> &[Symbol]| {
            let names = |each| set(each).iter().map(|&terminal| grammar.name(terminal)).collect();
            sets.iter().map(|each| (grammar.name(each.symbol), names(each))).collect()
        };
        GrammarReport {
            form: grammar.form().name(),
            start: grammar.name(grammar.start()),
            productions: grammar.written_numbers().count(),
            terminals: grammar.terminals().len(),
            nonterminals: grammar.written_nonterminals().count(),
            states: slr.map(|slr| slr.machine.states().len()),
            inadequate: slr.map(|slr| slr.needs.len()),
            slr_k: slr.and_then(slr::Analysis::slr_k),
            ll1: emu_grammar::ll1::is_ll1(grammar.for_method(Method::Ll1)),
            fits: attempts.iter().filter(|each| each.1.table.is_some()).map(|each| each.0.name()).collect(),
            methods: attempts
                .iter()
                .map(|(method, attempt)| (method.name(), method_report(grammar.for_method(*method), attempt)))
                .collect(),
            shift_reduce: slr.map(|slr| slr.remaining.shift_reduce),
            reduce_reduce: slr.map(|slr| slr.remaining.reduce_reduce),
            ambiguity: attempts.iter().find_map(|each| AmbiguityReport::find(grammar, &each.1)),
            nullable: sets.iter().filter(|each| each.is_nullable).map(|each| grammar.name(each.symbol)).collect(),
            first: named(|each| &each.first),
            follow: named(|each| &each.follow),
        }
    }
}

fn method_report<'a>(grammar: &'a Grammar, attempt: &'a Attempt) -> MethodReport<'a> {
    let conflict = |Conflict { message, example }: &'a Conflict| {
        let (example, position) = example.as_ref().map(|each| (each.text(), each.position())).unzip();
        ConflictReport { message, example, position }
    };
    MethodReport {
        fits: attempt.table.is_some(),
        summary: &attempt.summary,
        conflicts: attempt.conflicts.iter().map(conflict).collect(),
        unexplained: attempt.unexplained,
        details: details(grammar, attempt),
    }
}

fn details<'a>(grammar: &'a Grammar, attempt: &'a Attempt) -> Option<Details<'a>> {
    let counts = |Counts { shift_reduce, reduce_reduce }| ConflictCounts { shift_reduce, reduce_reduce };
    Some(match &attempt.construction {
        Construction::None | Construction::Ll1(_) => return None,
        Construction::Slr(analysis) => Details::Slr {
            class: analysis.kind.map(|kind| kind.to_string()),
            settled: analysis.settlement.is_some(),
            warnings: &analysis.warnings,
            beyond_slr1: analysis.needs.values().filter(|need| need.k() != Some(1)).count(),
            lalr1_conflicts: counts(analysis.lalr),
            lr1_states: analysis.lr1.map(|lr1| lr1.0),
            lr1_conflicts: analysis.lr1.map(|lr1| counts(lr1.1)),
        },
        Construction::Precedence(analysis) => {
            let (relations, repaired) = (&analysis.relations, &analysis.repaired);
            let violation = |(left, right)| (grammar.name(left), relations.signs(left, right), grammar.name(right));
            let expansions = analysis.expansions.iter();
            Details::Precedence {
                violations: relations.violations().map(violation).collect(),
                expansions: expansions
                    .map(|each| [if each.side == Side::Left { "LRE" } else { "RRE" }, repaired.name(each.old)])
                    .collect(),
                duplicates: precedence::duplicates(repaired).into_iter().map(|each| repaired.names(each.0)).collect(),
            }
        }
        Construction::Graph(stages) => Details::Graph { nodes: stages.iter().map(|stage| stage.nodes.len()).collect() },
    })
}
