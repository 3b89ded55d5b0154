//! Which rules call each other, and whether a loop can replace the recursion.

use crate::examples::{Conflict, Examples, MOST_EXPLAINED};
use crate::grammar::{Grammar, ProductionNumber, Step, Symbol};
use crate::sets::{Bits, members, transitive_closure};

pub(super) struct Recursion {
    /// For each nonterminal, those that it uses, directly or not.
    reached: Vec<Bits>,
    /// Rules that call each other, and only at the left.
    left_groups: Vec<Vec<Symbol>>,
}

/// A use of one rule of a group by another, or by itself.
#[derive(Clone, Copy)]
struct Use {
    number: ProductionNumber,
    symbol: Symbol,
    is_first: bool,
    is_last: bool,
}

impl Recursion {
    pub(super) fn of(grammar: &Grammar, examples: &Examples<'_>) -> Result<Recursion, Vec<Conflict>> {
        let steps =
            grammar.useful_productions().flat_map(|(_, each)| each.right.iter().map(|&symbol| (each.left, symbol)));
        let mut recursion = Recursion { reached: transitive_closure(grammar, steps), left_groups: Vec::new() };
        let mut conflicts = Vec::new();
        for leader in grammar.nonterminals() {
            let reached = &recursion.reached;
            let is_member = |symbol: Symbol| {
                reached[leader.index()].contains(symbol.index()) && reached[symbol.index()].contains(leader.index())
            };
            let group: Vec<Symbol> = members(&reached[leader.index()]).filter(|&symbol| is_member(symbol)).collect();
            if group.first() != Some(&leader) {
                continue;
            }
            let mut uses = Vec::new();
            for &number in group.iter().flat_map(|&member| grammar.rule(member)) {
                let steps = grammar.steps(number);
                uses.extend(steps.iter().enumerate().filter_map(|(place, step)| match *step {
                    Step::Read(symbol) if is_member(symbol) => {
                        Some(Use { number, symbol, is_first: place == 0, is_last: place + 1 == steps.len() })
                    }
                    _ => None,
                }));
            }
            let ends_right_side = |each: &&Use| grammar[each.number].right.last() == Some(&each.symbol);
            let middle = uses.iter().filter(|each| !each.is_first && !each.is_last).min_by_key(ends_right_side);
            match (middle, uses.iter().find(|each| !each.is_first), uses.iter().find(|each| !each.is_last)) {
                _ if conflicts.len() == MOST_EXPLAINED => break,
                (Some(inner), ..) => {
                    let how = if ends_right_side(&inner) && grammar[inner.number].action.is_some() {
                        "and then has an action to call"
                    } else {
                        "in its middle"
                    };
                    conflicts.push(inner.conflict(grammar, examples, how));
                }
                _ if group.len() == 1 => {}
                (_, Some(right), Some(left)) => {
                    conflicts.push(right.conflict(
                        grammar,
                        examples,
                        &format!(
                            "at its right end, while production {} is recursive at its left end",
                            grammar.cite(left.number)
                        ),
                    ));
                }
                (_, None, _) => recursion.left_groups.push(group),
                (_, _, None) => {}
            }
        }
        if conflicts.is_empty() { Ok(recursion) } else { Err(conflicts) }
    }

    pub(super) fn is_recursive(&self, symbol: Symbol) -> bool {
        self.reached[symbol.index()].contains(symbol.index())
    }

    pub(super) fn left_group(&self, symbol: Symbol) -> Option<&[Symbol]> {
        self.left_groups.iter().find(|group| group.binary_search(&symbol).is_ok()).map(Vec::as_slice)
    }
}

impl Use {
    fn conflict(self, grammar: &Grammar, examples: &Examples<'_>, how: &str) -> Conflict {
        let production = &grammar[self.number];
        let place =
            production.right.iter().skip(1).position(|&symbol| symbol == self.symbol).map_or(0, |place| place + 1);
        Conflict {
            message: format!(
                "production {} is recursive: it uses {} {how}",
                grammar.cite(self.number),
                grammar.name(self.symbol)
            ),
            example: examples.within(production.left, &production.right[..place], None),
        }
    }
}
