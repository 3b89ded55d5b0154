//! The result of parsing a text with a table.

use crate::fault::Span;
use crate::grammar::{Action, Grammar, ProductionNumber, Symbol};
use crate::scanner::Token;

/// How many entries the host's parsing stack has.
pub(crate) const DEEPEST_STACK: usize = 2_000_000;

/// How a parse ended. A position is a byte of the text, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The text is a sentence.
    Accepted,
    /// The text is not a sentence. The table found the error at this position.
    Rejected(usize),
    /// The parser had no room to go on from here.
    StackFull(usize),
}

/// One node of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeNode {
    /// How many nodes are above it.
    pub depth: usize,
    /// What it is.
    pub symbol: Symbol,
    /// The text of a terminal.
    pub text: Option<Span>,
}

/// The result of one parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// How it ended.
    pub verdict: Verdict,
    /// The productions reduced by. The top-down tables keep no production numbers, and give none.
    pub reductions: Vec<ProductionNumber>,
    /// The actions called.
    pub actions: Vec<Action>,
    /// An accepted text's tree, each node before those below it.
    pub tree: Vec<TreeNode>,
    /// What came of a rejected text, if the parser recovers from errors.
    pub recovery: Option<Recovery>,
}

/// How a parser went on after an error, through yacc's `error` token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovery {
    /// The position of each error that yacc would report.
    pub errors: Vec<usize>,
    /// Whether the parser got to the end of the text. If so there is a tree, with `error` in it.
    pub is_complete: bool,
}

/// Collects an outcome during a parse. The tree is kept flat, since it may be as deep as the text is long.
#[derive(Default)]
pub(crate) struct OutcomeBuilder {
    reductions: Vec<ProductionNumber>,
    pub(crate) actions: Vec<Action>,
    /// Each node after those below it, with how many children it has.
    nodes: Vec<(Symbol, Option<Span>, usize)>,
    /// How many nodes have no parent yet.
    pub(crate) roots: usize,
}

impl OutcomeBuilder {
    pub(crate) fn leaf(&mut self, token: &Token) {
        if let Some(symbol) = token.symbol.filter(|&symbol| symbol != Symbol::END) {
            self.nodes.push((symbol, Some(token.span.clone()), 0));
            self.roots += 1;
        }
    }

    pub(crate) fn join(&mut self, symbol: Symbol, children: usize) {
        self.nodes.push((symbol, None, children));
        self.roots = self.roots + 1 - children;
    }

    pub(crate) fn reduce(&mut self, grammar: &Grammar, number: ProductionNumber) {
        self.reductions.push(number);
        self.actions.extend(grammar[number].action);
        self.join(grammar[number].left, grammar[number].right.len());
    }

    /// Forgets the latest node that has no parent, and all below it.
    pub(crate) fn drop_root(&mut self) {
        let mut wanted = 1;
        while wanted > 0
            && let Some((_, _, children)) = self.nodes.pop()
        {
            wanted = wanted + children - 1;
        }
        self.roots -= 1;
    }

    /// Where the tree stands, for `forget` to go back to.
    pub(crate) fn mark(&self) -> (usize, usize) {
        (self.nodes.len(), self.roots)
    }

    pub(crate) fn forget(&mut self, (nodes, roots): (usize, usize)) {
        self.nodes.truncate(nodes);
        self.roots = roots;
    }

    pub(crate) fn end(self, verdict: Verdict) -> Outcome {
        let tree = if verdict == Verdict::Accepted { self.tree() } else { Vec::new() };
        Outcome { verdict, reductions: self.reductions, actions: self.actions, tree, recovery: None }
    }

    fn tree(&self) -> Vec<TreeNode> {
        let mut sizes: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for (index, &(_, _, children)) in self.nodes.iter().enumerate() {
            sizes.push((0..children).fold(1, |size, _| size + sizes[index - size]));
        }
        let (mut tree, mut waiting) = (Vec::with_capacity(sizes.len()), vec![(sizes.len() - 1, 0)]);
        while let Some((index, depth)) = waiting.pop() {
            let (symbol, text, children) = self.nodes[index].clone();
            tree.push(TreeNode { depth, symbol, text });
            let mut after = index;
            for _ in 0..children {
                waiting.push((after - 1, depth + 1));
                after -= sizes[after - 1];
            }
        }
        tree
    }
}
