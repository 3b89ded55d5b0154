//! Which reductions are in conflict. EBNF's expansion asks this before it settles on its helpers.

use super::characteristic::Characteristic;
use super::lr1::Contexts;
use crate::grammar::{Grammar, ProductionNumber};
use crate::sets::Sets;

/// The productions that some state of the LALR(1) parser could reduce by, when it could also do something else.
pub(crate) fn contested(grammar: &Grammar) -> Vec<ProductionNumber> {
    let Ok(machine) = Characteristic::of(grammar) else { return Vec::new() };
    let parser = Contexts::new(grammar, &Sets::of(grammar), &machine).merged(&machine);
    let mut contested = Vec::new();
    for node in parser.0.iter().filter(|node| !node.counts().is_none()) {
        for (number, set) in &node.reductions {
            let could_read = node.moves.iter().any(|each| set.contains(each.0.index()));
            if could_read || node.reductions.iter().any(|other| other.0 != *number && !other.1.is_disjoint(set)) {
                contested.push(*number);
            }
        }
    }
    contested
}
