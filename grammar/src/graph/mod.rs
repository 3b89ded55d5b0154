//! Syntax graphs (Barbosa da Silva 1969), and a walker that never backs up the text.

mod build;
mod choices;

use crate::automaton::MOST_STATES;
use crate::examples::{Examples, MOST_EXPLAINED};
use crate::grammar::{Action, Grammar, Symbol, index_type};
use crate::method::{Attempt, Construction, Table};
use crate::outcome::{DEEPEST_STACK, Outcome, OutcomeBuilder, Verdict};
use crate::scanner::Token;
use crate::sets::Sets;
use crate::text::{columns, counted, row};
use crate::trace::{Move, Step, Steps};
use choices::Choices;
use std::collections::BTreeMap;

index_type! {
    /// A node's number. The root is 1.
    pub NodeNumber
}

impl NodeNumber {
    /// The node that stands for a whole text.
    pub const ROOT: NodeNumber = NodeNumber::new(1);
}

/// The reduction that a graph has had last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Alternatives share their beginnings and their last nodes.
    Factoring,
    /// Recursion at either end of an alternative is a loop.
    Recursion,
    /// No two nodes are alike.
    Redundancy,
    /// A rule made only of terminals stands in place of each use of it.
    Terminal,
}

/// What a node matches. The paper calls its symbol SYM, and the link to the symbol's definition DEF.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    /// It matches this terminal.
    Terminal(Symbol),
    /// It matches what this nonterminal's first node does.
    Rule(Symbol, NodeNumber),
    /// It always matches, reading nothing, and calls any action.
    Action(Option<Action>),
}

/// What follows if a node does not match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alt {
    /// Its rule fails: -1 in the paper.
    Fail,
    /// Its rule succeeds without it: 0.
    Succeed,
    /// Another node is tried.
    Node(NodeNumber),
}

/// One component of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    /// SYM and DEF.
    pub content: Content,
    /// ALT, the alternative: what to try if it does not match.
    pub alt: Alt,
    /// SUC, the successor: where to go if it matches. With none, its rule has succeeded.
    pub suc: Option<NodeNumber>,
}

/// The nodes that can be reached from the root.
#[derive(Clone, Debug)]
pub struct Graph {
    /// How far it has been reduced.
    pub stage: Stage,
    /// Until the terminal reduction they keep the numbers that they were built with, so there are gaps.
    pub nodes: BTreeMap<NodeNumber, Node>,
}

pub(crate) fn attempt(grammar: &Grammar, sets: &Sets, reduces_terminals: bool) -> Attempt {
    let stages = [Stage::Factoring, Stage::Recursion, Stage::Redundancy, Stage::Terminal];
    let (mut graphs, mut conflicts, mut unexplained) = (Vec::new(), Vec::new(), 0);
    for (index, &stage) in stages[..3 + usize::from(reduces_terminals)].iter().enumerate() {
        let Ok(rules) = build::Rules::of(grammar, stage) else {
            let reason = format!(
                "the graph would exceed the limit of {MOST_STATES} choices in a rule, or {} nodes",
                build::MOST_NODES
            );
            return Attempt::refused(reason, Vec::new(), Construction::Graph(graphs));
        };
        let choices = Choices::of(grammar, sets, &rules);
        graphs.push(build::graph(grammar, &rules, &choices, stage));
        if index == 2 + usize::from(reduces_terminals) {
            let (conflict_sites, examples) = (choices.conflict_sites(), Examples::new(grammar, sets));
            unexplained = conflict_sites.len().saturating_sub(MOST_EXPLAINED);
            conflicts =
                conflict_sites.iter().take(MOST_EXPLAINED).map(|site| choices.explain(site, &examples)).collect();
        }
    }
    let sizes: Vec<String> = graphs.iter().map(|graph| graph.nodes.len().to_string()).collect();
    let (table, summary) = match graphs.last().filter(|_| conflicts.is_empty()) {
        Some(graph) => {
            let summary = format!(
                "{}; after each reduction of the graph: {}",
                counted(graph.nodes.len(), "node"),
                sizes.join(", ")
            );
            (Some(Table::Graph(graph.clone())), summary)
        }
        None => (
            None,
            format!(
                "the parser never goes back in the text, so it could choose wrongly in {}",
                counted(conflicts.len() + unexplained, "place")
            ),
        ),
    };
    Attempt { table, summary, conflicts, unexplained, construction: Construction::Graph(graphs) }
}

impl Node {
    /// Its SYM, for a person.
    pub fn label(&self, grammar: &Grammar) -> String {
        match self.content {
            Content::Terminal(symbol) | Content::Rule(symbol, _) => grammar.name(symbol).into(),
            Content::Action(Some(action)) => format!("{{{}}}", grammar.action_name(action)),
            Content::Action(None) => "ε".into(),
        }
    }

    /// The step that trying it amounts to.
    fn step(&self, next: &Token) -> Step {
        match self.content {
            Content::Rule(symbol, _) => Step::new(next, Move::Enter(Some(symbol))),
            Content::Terminal(symbol) if next.symbol == Some(symbol) => Step::new(next, Move::Match(symbol)),
            Content::Terminal(symbol) => Step::new(next, Move::Miss(Some(symbol))),
            Content::Action(action) => Step::new(next, Move::Call).calling(action),
        }
    }

    /// Its DEF, ALT and SUC, as the paper prints them.
    pub fn links(&self) -> [isize; 3] {
        let def = if let Content::Rule(_, def) = self.content { def.index() } else { 0 };
        let alt = match self.alt {
            Alt::Fail => -1,
            Alt::Succeed => 0,
            Alt::Node(next) => next.index() as isize,
        };
        [def as isize, alt, self.suc.map_or(0, NodeNumber::index) as isize]
    }
}

impl Graph {
    pub(crate) fn show(&self, grammar: &Grammar) -> String {
        let reduction = format!("{:?}", self.stage).to_lowercase();
        let rows =
            self.nodes.iter().map(|(number, node)| row(&[&number.to_string(), &node.label(grammar)], node.links()));
        let table = columns(std::iter::once(row(&["N", "SYM"], ["DEF", "ALT", "SUC"])).chain(rows), 2);
        format!(
            "\nGraph {}, after the {reduction} reduction: {}\n{table}",
            self.stage as usize + 1,
            counted(self.nodes.len(), "node")
        )
    }

    pub(crate) fn parse(&self, tokens: &[Token], steps: &mut Steps) -> Outcome {
        let (mut record, mut next, mut number) = (OutcomeBuilder::default(), 0, NodeNumber::ROOT);
        // Each open rule's node, and how the text and the tree stood when it was entered.
        let mut open = Vec::new();
        let verdict = 'walk: loop {
            let (position, mut node) = (tokens[next].span.start, self.nodes[&number]);
            steps.note(|| node.step(&tokens[next]).at(number.index()));
            let mut has_matched = match node.content {
                Content::Rule(..) if open.len() == DEEPEST_STACK => break Verdict::StackFull(position),
                Content::Rule(symbol, def) => {
                    open.push((number, symbol, next, record.mark()));
                    number = def;
                    continue;
                }
                Content::Terminal(symbol) if tokens[next].symbol != Some(symbol) => false,
                Content::Terminal(_) => {
                    record.leaf(&tokens[next]);
                    next += 1;
                    true
                }
                Content::Action(action) => {
                    record.actions.extend(action);
                    true
                }
            };
            number = loop {
                has_matched = match (has_matched, node.suc, node.alt) {
                    (true, Some(next), _) | (false, _, Alt::Node(next)) => break next,
                    (false, _, Alt::Fail) => false,
                    _ => true,
                };
                match open.pop() {
                    Some((caller, symbol, _, mark)) if has_matched => {
                        record.join(symbol, record.roots - mark.1);
                        steps.note(|| Step::new(&tokens[next], Move::Succeed).at(caller.index()));
                        node = self.nodes[&caller];
                    }
                    Some((caller, _, entered_at, mark)) if entered_at == next => {
                        record.forget(mark);
                        steps.note(|| Step::new(&tokens[next], Move::Fail).at(caller.index()));
                        node = self.nodes[&caller];
                    }
                    None if has_matched && tokens[next].symbol == Some(Symbol::END) => break 'walk Verdict::Accepted,
                    _ => break 'walk Verdict::Rejected(tokens[next].span.start),
                }
            };
        };
        record.end(verdict)
    }
}
