//! Speaking of a grammar in EBNF as its writer wrote it.
//!
//! The methods take only plain productions, so each group, option and repetition is given a *helper*: a nonterminal
//! whose name is the text that it stands for, such as `{ "," item }`. The writer's symbols and productions come
//! first and keep their numbers, and the helpers' follow.

use crate::grammar::{Grammar, Production, ProductionNumber, Symbol};
use crate::method::Method;
use crate::outcome::TreeNode;

/// What a helper stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    /// `( a | b )`
    Group,
    /// `[ a ]`
    Option,
    /// `{ a }`
    Repetition,
    /// All of a right side from some place on.
    Rest,
}

/// Where a helper comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// What it stands for.
    pub construct: Construct,
    /// The writer's production in which that stands.
    pub production: ProductionNumber,
}

impl Grammar {
    /// The same grammar, with its groups, options and repetitions expanded in the way that suits a method. A table
    /// belongs to the grammar that it was made from. The writer's symbols have the same numbers in each.
    pub fn for_method(&self, method: Method) -> &Grammar {
        let is_bottom_up = matches!(method, Method::Slr | Method::Precedence);
        self.bottom_up.as_deref().filter(|_| is_bottom_up).unwrap_or(self)
    }

    /// Where a helper comes from. Any other symbol has no origin.
    pub fn origin(&self, symbol: Symbol) -> Option<Origin> {
        self.entry(symbol).origin
    }

    /// The nonterminals, without the helpers.
    pub fn written_nonterminals(&self) -> impl Iterator<Item = Symbol> + Clone {
        self.nonterminals().filter(|&symbol| self.origin(symbol).is_none())
    }

    /// The productions, without those that expanding added.
    pub fn written_numbers(&self) -> impl Iterator<Item = ProductionNumber> + Clone {
        self.numbers().filter(|&number| self[number].part_of.is_none())
    }

    /// The writer's production that is complete when this one is. A helper's production completes none.
    pub fn as_written(&self, number: ProductionNumber) -> Option<ProductionNumber> {
        self.origin(self[number].left).is_none().then(|| self[number].part_of.unwrap_or(number))
    }

    /// A symbol for a message. A helper is given with its rule, as in `{ "," item } in list`.
    pub fn name_with_rule(&self, symbol: Symbol) -> String {
        let rule = self.origin(symbol).map(|origin| format!(" in {}", self.name(self[origin.production].left)));
        format!("{}{}", self.name(symbol), rule.unwrap_or_default())
    }

    /// A tree in which the children of each helper stand in its place.
    pub fn without_helpers(&self, mut tree: Vec<TreeNode>) -> Vec<TreeNode> {
        // The depths of the helpers that are above the present node.
        let mut above: Vec<usize> = Vec::new();
        tree.retain_mut(|node| {
            above.truncate(above.partition_point(|&depth| depth < node.depth));
            let is_helper = self.origin(node.symbol).is_some();
            above.extend(is_helper.then_some(node.depth));
            node.depth -= above.len() - usize::from(is_helper);
            !is_helper
        });
        tree
    }

    /// Whether the brackets of a writer's production have been written out in place, so that it has become several.
    fn has_several_ways(&self, written: ProductionNumber) -> bool {
        self.rule(self[written].left).iter().any(|&number| self[number].part_of == Some(written))
    }

    /// A right side in words, or `ε`.
    pub(crate) fn right_side(&self, number: ProductionNumber) -> String {
        let words = self.words(&self[number].right);
        if words.is_empty() { "ε".into() } else { words.join(" ") }
    }

    /// What a phrase is when it is reduced by this production, such as "one turn of { item } in production 1 (...)".
    pub(crate) fn role(&self, number: ProductionNumber) -> String {
        let Production { left, part_of, .. } = &self[number];
        let written = part_of.unwrap_or(number);
        let part = match self.origin(*left).map(|origin| origin.construct) {
            None => "all of".into(),
            Some(Construct::Repetition) => format!("one turn of {} in", self.name(*left)),
            Some(Construct::Rest) => "the end of".into(),
            Some(_) => format!("{} in", self.name(*left)),
        };
        let right = self[written].text.clone().unwrap_or_else(|| self.right_side(written));
        format!("{part} production {written} ({} ::= {right})", self.name(self[written].left))
    }

    /// A production for a message: the writer's number and words, and which way through them is meant.
    pub(crate) fn cite(&self, number: ProductionNumber) -> String {
        let production = &self[number];
        let written = production.part_of.unwrap_or(number);
        let Some(right) = &self[written].text else { return format!("{number} ({})", self.show(number)) };
        let helper = self.name(production.left);
        let way = match self.origin(production.left).map(|origin| origin.construct) {
            None if self.has_several_ways(written) => format!(", as {}", self.right_side(number)),
            None => String::new(),
            Some(Construct::Rest) => format!(", ending with {}", self.right_side(number)),
            Some(Construct::Repetition) if production.right.is_empty() => format!(", leaving {helper}"),
            Some(Construct::Repetition) => format!(", repeating {helper}"),
            Some(_) if production.right.is_empty() => format!(", passing over {helper}"),
            Some(_) => format!(", taking {}", self.words(&production.right).join(" ")),
        };
        format!("{written} ({} ::= {right}{way})", self.name(self[written].left))
    }
}
