//! A sentence that has two parse trees, ready to be shown.

use super::TreeRow;
use emu_grammar::slr::Ambiguity;
use emu_grammar::{Attempt, Grammar, Method, Outcome, TreeNode};
use serde::Serialize;

/// The proof that a grammar is ambiguous.
#[derive(Debug, Serialize)]
pub struct AmbiguityReport<'a> {
    /// The sentence, as it would be typed.
    pub sentence: String,
    /// The numbers of the productions that each parse reduces by.
    pub reductions: [Vec<usize>; 2],
    /// The tree of each parse, with each node before its children.
    pub trees: [Vec<TreeRow<'a>>; 2],
}

impl<'a> AmbiguityReport<'a> {
    /// Searches from the conflicts of an attempt, if that is one of the slr method.
    pub fn find(grammar: &'a Grammar, attempt: &Attempt) -> Option<AmbiguityReport<'a>> {
        let grammar = grammar.for_method(Method::Slr);
        let Ambiguity { sentence, parses } = attempt.slr()?.ambiguity(grammar)?;
        let row = |TreeNode { depth, symbol, text }: &TreeNode| TreeRow {
            depth: *depth,
            symbol: grammar.name(*symbol),
            text: text.clone().map(|span| sentence[span].into()),
        };
        let numbers = |parse: &Outcome| parse.reductions.iter().map(|number| number.index()).collect();
        let trees = parses.each_ref().map(|parse| parse.tree.iter().map(row).collect());
        Some(AmbiguityReport { reductions: parses.each_ref().map(numbers), trees, sentence })
    }
}
