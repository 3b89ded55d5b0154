//! Each method's drawing. The automata and graphs are boxes and arrows.

use super::network::{Alternative, Edge, Network, Node, Shape};
use super::{Body, Diagram, Mark, matrices};
use crate::Error;
use emu_grammar::graph::{Alt, Content, Graph, NodeNumber};
use emu_grammar::{Attempt, Construction, Grammar, Table, fsm, slr};
use std::collections::BTreeMap;

impl Diagram {
    /// A method's automaton, graph or table, with its conflicts in red. Gives nothing if the method stopped before it
    /// had one.
    pub fn of_method(grammar: &Grammar, attempt: &Attempt) -> Result<Option<Diagram>, Error> {
        Ok(match (&attempt.construction, &attempt.table) {
            (_, Some(Table::Fsm(table))) => Some(finite_state(grammar, table)),
            (Construction::Slr(analysis), _) => Some(characteristic(grammar, analysis)),
            (Construction::Precedence(analysis), table) => {
                let table = if let Some(Table::Precedence(table)) = table { Some(&**table) } else { None };
                Some(matrices::precedence(grammar, analysis, table)?)
            }
            (Construction::Graph(stages), _) => stages.last().map(|graph| syntax_graph(grammar, graph)),
            (Construction::Ll1(analysis), _) => Some(matrices::predictive(grammar, analysis)?),
            (Construction::None, _) => None,
        })
    }
}

impl Network {
    /// The first box is the start.
    fn add_box(&mut self, label: String, is_final: bool, has_conflict: bool) {
        let shape = if self.nodes.is_empty() {
            Shape::First
        } else if is_final {
            Shape::Final
        } else {
            Shape::Plain
        };
        self.nodes.push(Node { label, shape, mark: if has_conflict { Mark::Stuck } else { Mark::None } });
    }

    /// Adds a way to the arrow between two boxes, and makes that arrow if it is the first. A box's arrows are added
    /// one after another.
    fn add_arrow(&mut self, from: usize, to: usize, label: impl Into<String>, is_dashed: bool) {
        let way = Alternative { text: label.into(), mark: Mark::None };
        match self.edges.iter_mut().rev().take_while(|edge| edge.from == from).find(|edge| edge.to == to) {
            Some(edge) => edge.alternatives.push(way),
            None => self.edges.push(Edge { from, to, alternatives: vec![way], is_dashed }),
        }
    }

    fn titled(self, title: &str) -> Diagram {
        Diagram { title: title.into(), body: Body::Network(self) }
    }
}

fn finite_state(grammar: &Grammar, table: &fsm::Table) -> Diagram {
    let mut network = Network::default();
    for (from, state) in table.states.iter().enumerate() {
        let is_final = !matches!(state.body, fsm::Body::Choice(_));
        network.add_box(
            format!("{from} {}", if is_final { state.body.ending() } else { &state.note }).trim_end().into(),
            is_final,
            false,
        );
        let mut by_target: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (test, fsm::Transition { call, target, .. }) in state.tests() {
            let call = call.map(|call| format!(" / {}", call.name(grammar))).unwrap_or_default();
            by_target.entry(target.index()).or_default().push(format!("{}{call}", test.trim_start_matches("KEY. ")));
        }
        for (to, tests) in by_target {
            tests.into_iter().for_each(|test| network.add_arrow(from, to, test, false));
        }
    }
    network.titled("Finite-state table")
}

fn characteristic(grammar: &Grammar, analysis: &slr::Analysis) -> Diagram {
    let mut network = Network::default();
    for state in analysis.machine.states() {
        let (moves, items) = (analysis.machine.moves(state), analysis.machine.basis(grammar, state));
        network.add_box(
            format!("{state}\n{}", items.join("\n")),
            moves.is_empty(),
            analysis.needs.contains_key(&state),
        );
        for &(symbol, to) in moves {
            network.add_arrow(
                state.index(),
                to.index(),
                if state.index() == 0 { "⊢" } else { grammar.name(symbol) },
                !grammar.is_terminal(symbol),
            );
        }
    }
    network.titled("Characteristic machine; inadequate states are red")
}

fn syntax_graph(grammar: &Grammar, graph: &Graph) -> Diagram {
    let mut network = Network::default();
    let index: BTreeMap<NodeNumber, usize> = graph.nodes.keys().copied().zip(0..).collect();
    for (from, (number, node)) in graph.nodes.iter().enumerate() {
        let optional = if node.alt == Alt::Succeed { "\nor end" } else { "" };
        network.add_box(
            format!("{number} {}{optional}", node.label(grammar)),
            node.suc.is_none() || node.alt == Alt::Succeed,
            false,
        );
        if let Content::Rule(_, def) = node.content {
            network.add_arrow(from, index[&def], "DEF", true);
        }
        if let Alt::Node(alt) = node.alt {
            network.add_arrow(from, index[&alt], "ALT", true);
        }
        node.suc.into_iter().for_each(|suc| network.add_arrow(from, index[&suc], "SUC", false));
    }
    network.titled("Syntax graph; a rule can end at a double box")
}
