//! The automatic repair that section 5.1 proposes, by the expansions of section 3.2.1.
//!
//! The paper's worked examples also change each `U ::= X` as they expand X, which can go on for ever.
//! So that is done last, and only where no violation comes back.

use super::{Analysis, Relation, Relations, duplicates};
use crate::grammar::{Entry, Production, ProductionNumber, Symbol};

/// Each trial of a fold works out all the relations again.
const MOST_FOLDING_WORK: usize = 200_000_000;

/// The place in a right side that an expansion leaves alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// A left restricted expansion, which turns `=` into `<`.
    Left,
    /// A right restricted expansion, which turns `=` and `<` into `>`.
    Right,
}

/// The replacement of a symbol by a new nonterminal that derives just it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expansion {
    /// Which kind.
    pub side: Side,
    /// The symbol replaced.
    pub old: Symbol,
    /// The new nonterminal.
    pub new: Symbol,
}

impl Analysis {
    pub(super) fn repair(&mut self) {
        let written = self.repaired.numbers();
        // By Theorem 5 a symbol needs at most one expansion on each side. The bound is only a guard.
        let most = 4 * self.repaired.entries.len();
        while self.expansions.len() < most {
            let relations = Relations::of(&self.repaired);
            let (mut lefts, mut rights) = (Vec::new(), Vec::new());
            for (first, second) in relations.violations() {
                match relations.between(first, second).any(|relation| relation == Relation::Greater) {
                    true => rights.push(first),
                    false => lefts.push(second),
                }
            }
            let (side, mut symbols) = if lefts.is_empty() { (Side::Right, rights) } else { (Side::Left, lefts) };
            symbols.sort();
            symbols.dedup();
            if symbols.is_empty() {
                break;
            }
            symbols.into_iter().for_each(|symbol| self.expand(side, symbol));
        }
        self.duplicated = duplicates(&self.repaired).into_iter().map(|duplicate| duplicate.0).collect();
        let mut trials = MOST_FOLDING_WORK / self.repaired.entries.len().pow(2);
        written.for_each(|number| self.fold(number, &mut trials));
    }

    fn expand(&mut self, side: Side, old: Symbol) {
        let grammar = &mut self.repaired;
        let new = Symbol::new(grammar.entries.len());
        for right in grammar.productions.iter_mut().skip(1).map(|production| &mut production.right) {
            let spared = if side == Side::Left { 0 } else { right.len().saturating_sub(1) };
            right
                .iter_mut()
                .enumerate()
                .filter(|(place, symbol)| *place != spared && **symbol == old)
                .for_each(|(_, symbol)| *symbol = new);
        }
        let mut name = format!("{}'", grammar.name(old));
        while grammar.symbol(&name).is_some() {
            name.push('\'');
        }
        grammar.entries.push(Entry {
            name,
            rule: vec![ProductionNumber::new(grammar.productions.len())],
            ..Entry::default()
        });
        grammar.productions.push(Production { left: new, right: vec![old], is_silent: true, ..Production::default() });
        self.expansions.push(Expansion { side, old, new });
    }

    fn fold(&mut self, number: ProductionNumber, trials: &mut usize) {
        let [old] = self.repaired[number].right[..] else { return };
        for expansion in self.expansions.iter().filter(|expansion| expansion.old == old) {
            let Some(fewer) = trials.checked_sub(1) else { return };
            *trials = fewer;
            self.repaired.productions[number.index()].right[0] = expansion.new;
            if Relations::of(&self.repaired).violations().next().is_none() {
                return self.folded.push(number);
            }
            self.repaired.productions[number.index()].right[0] = old;
        }
    }
}
