//! Yacc's ways with a conflict: first the declared precedences, and then its two default rules.

use super::parser::{Counts, Node, Parser};
use crate::grammar::{Associativity, Grammar, ProductionNumber};
use crate::sets::Bits;
use std::cmp::Ordering;

/// For each production, its rank in yacc's order. There, an action inside a right side is a production that comes
/// just before its owner.
fn yacc_order(grammar: &Grammar) -> Vec<(ProductionNumber, usize)> {
    let mut ranks: Vec<_> = (0..grammar.productions.len()).map(|at| (ProductionNumber::new(at), usize::MAX)).collect();
    for (owner, production) in grammar.useful_productions() {
        for (place, &symbol) in production.right.iter().enumerate() {
            if grammar.entry(symbol).is_marker {
                ranks[grammar.rule(symbol)[0].index()] = (owner, place);
            }
        }
    }
    ranks
}

impl Node {
    fn resolve_by_precedence(&mut self, grammar: &Grammar) -> bool {
        let (Node { moves, reductions, forbidden, .. }, mut has_resolved) = (self, false);
        for (number, set) in reductions {
            let Some(precedence) = grammar[*number].precedence else { continue };
            moves.retain(|&(symbol, _)| {
                let Some(next) = grammar.entry(symbol).precedence.filter(|_| set.contains(symbol.index())) else {
                    return true;
                };
                let (reads, reduces) = match (next.level.cmp(&precedence.level), next.associativity) {
                    (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => (true, false),
                    (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => (false, true),
                    (Ordering::Equal, Associativity::NonAssociative) => (false, false),
                    (Ordering::Equal, Associativity::Unspecified) => return true,
                };
                has_resolved = true;
                set.set(symbol.index(), reduces);
                forbidden.extend((!reads && !reduces).then_some(symbol));
                reads
            });
        }
        has_resolved
    }

    /// Leaves one choice for each terminal, and gives the terminals that the state reads, reduces on or forbids.
    fn settle(&mut self, grammar: &Grammar) -> Bits {
        let mut taken = Bits::with_capacity(grammar.terminal_count);
        let reads = self.moves.iter().map(|each| each.0).filter(|&symbol| grammar.is_terminal(symbol));
        taken.extend(reads.chain(self.forbidden.iter().copied()).map(|symbol| symbol.index()));
        for (_, set) in &mut self.reductions {
            set.difference_with(&taken);
            taken.union_with(set);
        }
        taken
    }
}

impl Parser {
    /// Puts each state's reductions in yacc's order, applies the declared precedences, and says whether they
    /// resolved any conflict.
    pub(super) fn resolve_by_precedence(&mut self, grammar: &Grammar) -> bool {
        let (ranks, mut has_resolved) = (yacc_order(grammar), false);
        for node in &mut self.0 {
            node.reductions.sort_by_key(|each| ranks[each.0.index()]);
            has_resolved |= node.resolve_by_precedence(grammar);
        }
        has_resolved
    }

    /// The states that have conflicts. As in Bison, one that the precedences have cut off from the start has none.
    pub(super) fn conflicted(&self) -> impl Iterator<Item = usize> {
        let (mut reached, mut waiting) = (Bits::with_capacity(self.0.len()), vec![0]);
        while let Some(index) = waiting.pop() {
            if !reached.put(index) {
                waiting.extend(self.0[index].moves.iter().map(|each| each.1));
            }
        }
        (0..self.0.len()).filter(move |&index| reached.contains(index) && !self.0[index].counts().is_none())
    }

    pub(super) fn counts(&self) -> Counts {
        self.conflicted().map(|index| self.0[index].counts()).fold(Counts::default(), |sum, each| Counts {
            shift_reduce: sum.shift_reduce + each.shift_reduce,
            reduce_reduce: sum.reduce_reduce + each.reduce_reduce,
        })
    }

    /// Settles every conflict by yacc's default rules: reading wins over reducing, and an earlier production over a
    /// later one.
    pub(super) fn settle(&mut self, grammar: &Grammar) {
        self.0.iter_mut().for_each(|node| _ = node.settle(grammar));
    }

    /// Makes each state's commonest reduction its *default*, which it takes in place of finding an error, unless the
    /// state can read `error`. Recovery depends on these: they bring the parser to the states that can.
    pub(super) fn reduce_by_default(&mut self, grammar: &Grammar) {
        for node in &mut self.0 {
            let taken = node.settle(grammar);
            let reads_error = node.moves.iter().any(|each| Some(each.0) == grammar.error_token());
            let commonest = node.reductions.iter_mut().rev().max_by_key(|each| each.1.count_ones(..));
            if let Some((number, set)) = commonest.filter(|each| !reads_error && !each.1.is_clear()) {
                set.extend(taken.zeroes());
                node.default = Some(*number);
            }
        }
    }
}
