//! Explaining a parser's conflicts in words.

use super::Analysis;
use super::look_ahead::{Choice, Need};
use super::parser::Parser;
use crate::examples::{Conflict, Examples, MOST_EXPLAINED};
use crate::grammar::{Grammar, Symbol};
use crate::sets::{Bits, members};
use std::collections::BTreeMap;

impl Choice {
    /// As a verb.
    pub fn show(self, grammar: &Grammar) -> String {
        match self {
            Choice::Read => "read".into(),
            Choice::Reduce(number) => format!("reduce by {}", grammar.cite(number)),
        }
    }
}

impl Need {
    pub(super) fn show(&self, grammar: &Grammar) -> String {
        match self {
            Need::Shared(_, string) if string.last() == Some(&Symbol::END) => {
                format!(
                    "no SLR(k) can decide, since the look-ahead sets of both choices have {}",
                    grammar.names(string.iter().copied())
                )
            }
            Need::Shared(_, string) => {
                format!(
                    "at k = {}, the look-ahead sets of both choices still have {}",
                    string.len(),
                    grammar.names(string.iter().copied())
                )
            }
            _ => format!("a look-ahead of k = {} decides", self.k().unwrap_or(1)),
        }
    }
}

/// The symbols that first led to a state, without the pad.
fn path(state: usize, arrival: impl Fn(usize) -> Option<(usize, Symbol)>) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> =
        std::iter::successors(arrival(state), |&(from, _)| arrival(from)).map(|step| step.1).collect();
    symbols.pop();
    symbols.reverse();
    symbols
}

fn first_explained(count: usize, conflicts: impl Iterator<Item = Conflict>) -> (Vec<Conflict>, usize) {
    (conflicts.take(MOST_EXPLAINED).collect(), count.saturating_sub(MOST_EXPLAINED))
}

/// The states for which SLR(1) is not enough.
pub(super) fn needs(grammar: &Grammar, analysis: &Analysis, examples: &Examples<'_>) -> (Vec<Conflict>, usize) {
    let hard: Vec<_> = analysis.needs.iter().filter(|(_, need)| !matches!(need, Need::One)).collect();
    let simple = Parser::simple(grammar, &analysis.machine, &analysis.follow);
    let conflicts = hard.iter().filter_map(|&(state, need)| {
        let ([one, other], terminals) = conflicting_pairs(&simple, state.index())
            .into_iter()
            .find(|pair| !matches!(need, Need::Shared(choices, _) if *choices != pair.0))?;
        let read = path(state.index(), |state| simple.0[state].arrival);
        let next = members(&terminals).find_map(|next| examples.at(&read, Some(next)));
        let message = format!(
            "in state {state}, SLR(1) could {} or {}; {}",
            one.show(grammar),
            other.show(grammar),
            need.show(grammar)
        );
        Some(Conflict { message, example: next.or_else(|| examples.at(&read, None)) })
    });
    first_explained(hard.len(), conflicts)
}

/// Each pair of a state's choices that share terminals, with those terminals.
pub(super) fn conflicting_pairs(parser: &Parser, state: usize) -> Vec<([Choice; 2], Bits)> {
    let node = &parser.0[state];
    let reads: Bits = node.moves.iter().map(|each| each.0.index()).collect();
    let choices: Vec<(Choice, &Bits)> = std::iter::once((Choice::Read, &reads))
        .chain(node.reductions.iter().map(|(number, set)| (Choice::Reduce(*number), set)))
        .collect();
    let pairs =
        choices.iter().enumerate().flat_map(|(index, one)| choices[index + 1..].iter().map(move |other| (one, other)));
    pairs
        .filter(|(one, other)| !one.1.is_disjoint(other.1))
        .map(|(one, other)| ([one.0, other.0], one.1 & other.1))
        .take(MOST_EXPLAINED)
        .collect()
}

/// The conflicts that remain in this parser. States that were split from the same state are reported together.
pub(super) fn unresolved(
    grammar: &Grammar,
    analysis: &Analysis,
    parser: &Parser,
    examples: &Examples<'_>,
) -> (Vec<Conflict>, usize) {
    let mut found = BTreeMap::new();
    for (index, node) in parser.conflicted().map(|index| (index, &parser.0[index])) {
        for (choices, terminals) in conflicting_pairs(parser, index) {
            found
                .entry((node.core, choices))
                .or_insert((index, terminals.clone(), Bits::new()))
                .2
                .union_with(&terminals);
        }
    }
    let conflicts = found.iter().map(|((state, [one, other]), (first, its_terminals, terminals))| {
        let beyond = match (analysis.settlement, one) {
            (Some(_), Choice::Read) => "; yacc prefers to read".into(),
            (Some(_), Choice::Reduce(number)) => format!("; yacc prefers production {number}"),
            _ if analysis.refusal.is_some() => String::new(),
            _ => analysis.needs.get(state).map(|need| format!("; {}", need.show(grammar))).unwrap_or_default(),
        };
        let (next, one, other) = (grammar.names(members(terminals)), one.show(grammar), other.show(grammar));
        let read = path(*first, |state| parser.0[state].arrival);
        Conflict {
            message: format!("in state {state}, with {next} next, the parser could {one} or {other}{beyond}"),
            example: members(its_terminals).find_map(|next| examples.at(&read, Some(next))),
        }
    });
    first_explained(found.len(), conflicts)
}
