//! Choosing the objects: the rules that get subsidiary tables, which PARSE calls like subroutines. PARSE never
//! comes back to try another transition, so a rule gets one only where the next terminal shows both that it begins
//! and that it has ended.

use super::Refusal;
use super::moves::{Moves, RuleTable};
use super::recursion::Recursion;
use crate::automaton::{Dfa, Layout};
use crate::examples::Examples;
use crate::grammar::{Grammar, Step, Symbol};
use crate::sets::{Bits, Sets, members};
use std::collections::{BTreeMap, BTreeSet};

/// The main table first, and then each subsidiary one.
pub(super) fn divide(
    grammar: &Grammar,
    sets: &Sets,
    recursion: &Recursion,
    examples: &Examples<'_>,
) -> Result<Vec<RuleTable>, Refusal> {
    let mut work = 0;
    let mut rule_table = |rule, objects: &BTreeSet<Symbol>| {
        let layout = Layout {
            loops: true,
            inlines: &|symbol| !objects.contains(&symbol),
            left_group: &|symbol| recursion.left_group(symbol),
        };
        RuleTable::new(grammar, rule, Dfa::of(grammar, rule, layout, &mut work)?, examples)
    };
    // Subexpressions do not nest, and patterns need them for their sets of characters.
    let mut objects =
        if grammar.token_automaton().is_some() { BTreeSet::new() } else { candidates(grammar, sets, recursion) };
    let (overlapping, mut tables) = (overlapping(grammar), BTreeMap::new());
    loop {
        let main = match rule_table(grammar.start(), &objects) {
            Err(Refusal::Conflict(..)) if !objects.is_empty() => {
                objects.clear(); // Looking inside them may settle it.
                continue;
            }
            main => main?,
        };
        let used: BTreeSet<Symbol> = main.states.values().flat_map(|state| calls(grammar, state)).collect();
        let mut unfit = BTreeSet::new();
        for &object in &used {
            if let std::collections::btree_map::Entry::Vacant(entry) = tables.entry(object) {
                match rule_table(object, &BTreeSet::new()) {
                    Ok(table) => drop(entry.insert(table)),
                    Err(_) => drop(unfit.insert(object)),
                }
            }
        }
        let first = |state: &Moves, except: Option<Symbol>| {
            let mut terminals = Bits::new();
            let symbols = state.moves.iter().map(|each| each.symbol).filter(|&symbol| Some(symbol) != except);
            symbols.for_each(|symbol| terminals.union_with(&sets.first[symbol.index()]));
            terminals
        };
        let clash =
            |one: &Bits, other: &Bits| members(one).any(|terminal| !overlapping[terminal.index()].is_disjoint(other));
        for state in main.states.values() {
            for (index, each) in state.moves.iter().filter(|each| !grammar.is_terminal(each.symbol)).enumerate() {
                let after = first(&main.states[&each.arrival.state], None);
                let mut endings = tables
                    .get(&each.symbol)
                    .into_iter()
                    .flat_map(|table| table.states.values())
                    .filter(|state| state.ending.is_some());
                if index > 0
                    || clash(&sets.first[each.symbol.index()], &first(state, Some(each.symbol)))
                    || endings.any(|ending| clash(&first(ending, None), &after))
                {
                    unfit.insert(each.symbol);
                }
            }
        }
        if unfit.is_empty() {
            return Ok(std::iter::once(main).chain(used.iter().filter_map(|object| tables.remove(object))).collect());
        }
        objects.retain(|object| !unfit.contains(object));
    }
}

fn calls(grammar: &Grammar, state: &Moves) -> impl Iterator<Item = Symbol> {
    state.moves.iter().map(|each| each.symbol).filter(|&symbol| !grammar.is_terminal(symbol))
}

/// The rules that could be objects: those that are not recursive, and are followed by something. A rule that only
/// ever comes last becomes a state, as in Brimble's section 2.3. A rule that is only another name for a symbol
/// needs no table.
fn candidates(grammar: &Grammar, sets: &Sets, recursion: &Recursion) -> BTreeSet<Symbol> {
    let is_alias = |symbol| matches!(grammar.rule(symbol), &[only] if grammar[only].right.len() == 1);
    let mut objects = BTreeSet::new();
    for (number, _) in grammar.useful_productions() {
        let read = grammar
            .steps(number)
            .into_iter()
            .filter_map(|step| if let Step::Read(symbol) = step { Some(symbol) } else { None });
        objects.extend(read.rev().skip(1).filter(|&symbol| !grammar.is_terminal(symbol)));
    }
    objects.retain(|&symbol| grammar.origin(symbol).is_none());
    objects.retain(|&symbol| !recursion.is_recursive(symbol) && !sets.is_nullable(symbol) && !is_alias(symbol));
    objects
}

/// For each terminal, the terminals that can match at the start of the same text.
fn overlapping(grammar: &Grammar) -> Vec<Bits> {
    let mut overlapping = vec![Bits::with_capacity(grammar.terminal_count); grammar.terminal_count];
    let mut pair = |one: Symbol, other: Symbol| {
        overlapping[one.index()].insert(other.index());
        overlapping[other.index()].insert(one.index());
    };
    let (literals, classes) = (grammar.literals(), grammar.classes());
    for (text, symbol) in &literals {
        literals.iter().filter(|other| text.starts_with(&other.0)).for_each(|other| pair(*symbol, other.1));
        classes
            .iter()
            .filter(|other| other.0.may_begin_with(text.as_bytes()[0]))
            .for_each(|other| pair(*symbol, other.1));
    }
    for &(class, symbol) in &classes {
        let overlaps = |other: &&(crate::Class, Symbol)| {
            b"a0'".iter().any(|&byte| class.may_begin_with(byte) && other.0.may_begin_with(byte))
        };
        classes.iter().filter(overlaps).for_each(|other| pair(symbol, other.1));
    }
    overlapping
}
