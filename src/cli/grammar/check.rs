//! `emu grammar check`

use super::args;
use crate::cli::{Status, counted, deliver};
use anyhow::Result;
use emu_grammar::precedence::Side;
use emu_grammar::slr::Counts;
use emu_grammar::{Attempt, Conflict, Grammar, Method, Working};
use serde_json::{Value, json};

/// So many conflicts of a method are shown, unless it is the one asked about.
pub(super) const FEW: usize = 10;

pub(super) fn check(options: &args::Check) -> Result<Status> {
    let grammar = options.input.read()?;
    let is_wanted = |method: Method| options.method.is_none_or(|only| only == method);
    // The JSON always has the figures of the characteristic machine.
    let tried = Method::ALL.into_iter().filter(|&method| is_wanted(method) || options.json && method == Method::Slr);
    let attempts: Vec<_> = tried.map(|method| (method, method.attempt(&grammar, options.input.options()))).collect();
    let report = if options.json {
        format!("{}\n", as_json(&grammar, &attempts))
    } else {
        let counts = [
            (grammar.numbers().len(), "production"),
            (grammar.terminals().len(), "terminal"),
            (grammar.nonterminals().len(), "nonterminal"),
        ];
        let heading = format!(
            "{}: {}\n",
            options.input.grammar.display(),
            counts.map(|(count, noun)| counted(count, noun)).join(", ")
        );
        let most = if options.method.is_some() { usize::MAX } else { FEW };
        attempts.iter().fold(heading, |report, (method, attempt)| report + &verdict(attempt, *method, most))
    };
    deliver(None, &report)?;
    let fails = attempts.iter().any(|(method, attempt)| options.method == Some(*method) && attempt.table.is_none());
    Ok(if fails { Status::BadInput } else { Status::Done })
}

/// Whether a method fits, and the first of its conflicts.
pub(super) fn verdict(attempt: &Attempt, method: Method, most: usize) -> String {
    let fit = if attempt.table.is_some() { "fits" } else { "does not fit" };
    format!("{} {fit}: {}\n{}", method.name(), attempt.summary, conflicts(attempt, method, most))
}

pub(super) fn conflicts(attempt: &Attempt, method: Method, most: usize) -> String {
    let show = |Conflict { message, example }: &Conflict| {
        format!(
            "  {message}\n{}",
            example.as_ref().map(|example| format!("    example: {example}\n")).unwrap_or_default()
        )
    };
    let shown: String = attempt.conflicts.iter().take(most).map(show).collect();
    match (attempt.conflicts.len().saturating_sub(most), attempt.unexplained) {
        (0, 0) => shown,
        (0, more) => format!("{shown}  and {more} more\n"),
        (hidden, more) => format!("{shown}  and {} more; see `check --method {}`\n", hidden + more, method.name()),
    }
}

fn as_json(grammar: &Grammar, attempts: &[(Method, Attempt)]) -> Value {
    let fits: Vec<&str> = attempts.iter().filter(|each| each.1.table.is_some()).map(|each| each.0.name()).collect();
    let mut object = json!({
        "form": grammar.form().name(),
        "start": grammar.name(grammar.start()),
        "productions": grammar.numbers().len(),
        "terminals": grammar.terminals().len(),
        "nonterminals": grammar.nonterminals().len(),
        "states": null,
        "inadequate": null,
        "slr_k": null,
        "fits": fits,
        "methods": {},
    });
    let conflict = |Conflict { message, example }: &Conflict| json!({ "message": message, "example": example.as_ref().map(|each| each.text()), "position": example.as_ref().map(|each| each.position()) });
    let counts = |counts: Counts| json!({ "shift_reduce": counts.shift_reduce, "reduce_reduce": counts.reduce_reduce });
    for (method, attempt) in attempts {
        let conflicts: Vec<Value> = attempt.conflicts.iter().map(conflict).collect();
        let mut report = json!({ "fits": attempt.table.is_some(), "summary": attempt.summary, "conflicts": conflicts, "unexplained": attempt.unexplained });
        match &attempt.working {
            Working::None => {}
            Working::Slr(analysis) => {
                object["states"] = json!(analysis.machine.states().len());
                object["inadequate"] = json!(analysis.needs.len());
                object["slr_k"] = json!(analysis.slr_k());
                report["class"] = json!(analysis.kind.map(|kind| kind.to_string()));
                report["beyond_slr1"] = json!(analysis.needs.values().filter(|need| need.k() != Some(1)).count());
                report["lalr1_conflicts"] = counts(analysis.lalr);
                report["lr1_states"] = json!(analysis.lr1.map(|lr1| lr1.0));
                report["lr1_conflicts"] = json!(analysis.lr1.map(|lr1| counts(lr1.1)));
            }
            Working::Precedence(analysis) => {
                let violation = |(left, right)| {
                    json!([grammar.name(left), analysis.relations.signs(left, right), grammar.name(right)])
                };
                let expansions = analysis.expansions.iter().map(|each| {
                    json!([if each.side == Side::Left { "LRE" } else { "RRE" }, analysis.repaired.name(each.old)])
                });
                let duplicates = emu_grammar::precedence::duplicates(&analysis.repaired)
                    .into_iter()
                    .map(|each| analysis.repaired.names(each.0));
                report["violations"] = analysis.relations.violations().map(violation).collect();
                report["expansions"] = expansions.collect();
                report["duplicates"] = duplicates.collect();
            }
            Working::Graph(stages) => report["nodes"] = stages.iter().map(|stage| stage.nodes.len()).collect(),
        }
        object["methods"][method.name()] = report;
    }
    object
}
