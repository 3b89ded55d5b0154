//! Making the nodes. Each rule is reduced by itself, as an automaton, and only then shares nodes with
//! others. That is what keeps a reduction of one rule from changing the language of another.

use super::choices::Choices;
use super::{Alt, Content, Graph, Node, NodeNumber, Stage};
use crate::automaton::{Dfa, Edge, Layout, Place, TooLarge, equivalence_classes};
use crate::grammar::{Grammar, Step, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

pub(super) const MOST_NODES: usize = 100_000;

/// The automaton of each rule that is still called, in the order written.
pub(super) struct Rules(pub(super) Vec<(Symbol, Dfa)>);

impl Rules {
    pub(super) fn of(grammar: &Grammar, stage: Stage) -> Result<Rules, TooLarge> {
        let is_plain = |step: &Step| !matches!(step, Step::Read(symbol) if !grammar.is_terminal(*symbol));
        let has_only_terminals =
            |symbol| grammar.rule(symbol).iter().all(|&number| grammar.steps(number).iter().all(is_plain));
        let inlined: Vec<bool> = grammar
            .symbols()
            .map(|symbol| grammar.origin(symbol).is_some() || stage == Stage::Terminal && has_only_terminals(symbol))
            .collect();
        let layout = Layout {
            loops: stage > Stage::Factoring,
            inlines: &|symbol| inlined[symbol.index()],
            left_group: &|_| None,
        };

        let is_called = |&symbol: &Symbol| {
            symbol == grammar.start() || !inlined[symbol.index()] && !grammar.entry(symbol).is_marker
        };
        let mut called: Vec<_> = grammar
            .nonterminals()
            .filter(is_called)
            .filter_map(|symbol| Some((grammar.rule(symbol).first()?, symbol)))
            .collect();
        called.sort();
        let (mut rules, mut work, mut nodes) = (Vec::new(), 0, 0);
        for (_, symbol) in called {
            let dfa = Dfa::of(grammar, symbol, layout, &mut work)?;
            nodes += dfa.0.iter().map(|dfa_state| dfa_state.edges.len()).sum::<usize>();
            if nodes > MOST_NODES {
                return Err(TooLarge);
            }
            rules.push((symbol, dfa));
        }
        Ok(Rules(rules))
    }
}

/// Gives nodes the numbers that the paper's program would: in reading order, once for a shared beginning.
struct Numbers {
    by_place: FxHashMap<Place, usize>,
    taken: FxHashSet<usize>,
    spare: usize,
}

impl Numbers {
    fn new(grammar: &Grammar, stage: Stage) -> Numbers {
        let mut numbers = Numbers { by_place: FxHashMap::default(), taken: FxHashSet::default(), spare: 2 };
        let mut by_beginning = FxHashMap::default();
        for (number, production) in grammar.useful_productions().filter(|_| stage < Stage::Terminal) {
            let mut before = 0;
            for (place, step) in grammar.steps(number).into_iter().enumerate() {
                before =
                    *by_beginning.entry((production.left, before, step)).or_insert_with(|| numbers.fresh().index());
                numbers.by_place.insert((number, place), before);
            }
        }
        numbers
    }

    fn fresh(&mut self) -> NodeNumber {
        self.spare += 1;
        NodeNumber::new(self.spare - 1)
    }

    fn of(&mut self, edge: &Edge) -> NodeNumber {
        let own = self.by_place.get(&edge.place).copied().filter(|&number| self.taken.insert(number));
        own.map_or_else(|| self.fresh(), NodeNumber::new)
    }
}

pub(super) fn graph(grammar: &Grammar, rules: &Rules, choices: &Choices<'_>, stage: Stage) -> Graph {
    let mut numbers = Numbers::new(grammar, stage);
    let mut chains: Vec<Vec<Vec<(NodeNumber, Edge)>>> = Vec::new();
    for (_, dfa) in &rules.0 {
        let chain = |dfa_state: &crate::automaton::DfaState| {
            let mut edges = dfa_state.edges.clone();
            edges.sort_by_key(|edge| choices.must_be_last(edge));
            edges.into_iter().map(|edge| (numbers.of(&edge), edge)).collect()
        };
        chains.push(dfa.0.iter().map(chain).collect());
    }
    let head = |chain: &Vec<(NodeNumber, Edge)>| chain.first().map(|first| first.0);
    let mut nodes = BTreeMap::new();
    let mut definitions = FxHashMap::default();
    for ((symbol, _), chains) in rules.0.iter().zip(&chains) {
        let first = head(&chains[0]).unwrap_or_else(|| numbers.fresh());
        nodes.insert(first, Node { content: Content::Action(None), alt: Alt::Fail, suc: None });
        definitions.insert(*symbol, first);
    }
    let content = |step| match step {
        Step::Call(action) => Content::Action(Some(action)),
        Step::Read(symbol) => {
            definitions.get(&symbol).map_or(Content::Terminal(symbol), |&def| Content::Rule(symbol, def))
        }
    };
    nodes.insert(NodeNumber::ROOT, Node { content: content(Step::Read(grammar.start())), alt: Alt::Fail, suc: None });
    let mut firsts = FxHashSet::from_iter([NodeNumber::ROOT]);
    for ((_, dfa), chains) in rules.0.iter().zip(&chains) {
        firsts.extend(chains[0].iter().map(|entry| entry.0));
        for (dfa_state, chain) in dfa.0.iter().zip(chains) {
            for (index, &(number, edge)) in chain.iter().enumerate() {
                let last = if dfa_state.is_final { Alt::Succeed } else { Alt::Fail };
                let alt = chain.get(index + 1).map_or(last, |next| Alt::Node(next.0));
                nodes.insert(number, Node { content: content(edge.step), alt, suc: head(&chains[edge.to]) });
            }
        }
    }

    let mut graph = Graph { stage, nodes };
    if stage < Stage::Redundancy {
        graph.share_last_nodes(&firsts)
    } else {
        graph.merge_alike()
    }
    if stage == Stage::Terminal {
        let compact: FxHashMap<_, _> = graph.nodes.keys().copied().zip((1..).map(NodeNumber::new)).collect();
        graph.renumber(|number| compact[&number]);
    }
    graph
}

impl Node {
    fn relinked(self, new: impl Fn(NodeNumber) -> NodeNumber) -> Node {
        Node {
            content: if let Content::Rule(symbol, def) = self.content {
                Content::Rule(symbol, new(def))
            } else {
                self.content
            },
            alt: if let Alt::Node(next) = self.alt { Alt::Node(new(next)) } else { self.alt },
            suc: self.suc.map(new),
        }
    }
}

impl Graph {
    /// Nodes that get one number must be alike.
    fn renumber(&mut self, new: impl Fn(NodeNumber) -> NodeNumber) {
        self.nodes = self.nodes.iter().map(|(&number, node)| (new(number), node.relinked(&new))).collect();
    }

    /// A last component that is not also a first reuses an earlier one.
    fn share_last_nodes(&mut self, firsts: &FxHashSet<NodeNumber>) {
        let (mut earliest, mut shared) = (FxHashMap::default(), FxHashMap::default());
        for (&number, node) in self.nodes.iter().skip(1).filter(|(_, node)| node.suc.is_none() && node.alt == Alt::Fail)
        {
            let first = *earliest.entry(node.content).or_insert(number);
            shared.insert(number, if firsts.contains(&number) { number } else { first });
        }
        self.renumber(|number| shared.get(&number).copied().unwrap_or(number));
    }

    /// Unlike the paper's one pass, this also merges nodes that earlier merges make alike, and loops.
    fn merge_alike(&mut self) {
        let (numbers, nodes): (Vec<NodeNumber>, Vec<Node>) = self.nodes.iter().unzip();
        let index: FxHashMap<NodeNumber, usize> = numbers.iter().copied().zip(0..).collect();
        let alike = equivalence_classes(nodes.len(), |each, alike| {
            (each == 0, nodes[each].relinked(|link| numbers[alike[index[&link]]]))
        });
        self.renumber(|number| numbers[alike[index[&number]]]);
    }
}
