//! Each method's automaton or graph as boxes and arrows.

use super::{Diagram, Edge, Mark, Node, Shape};
use emu_grammar::graph::{Alt, Content, Graph, NodeNumber};
use emu_grammar::{Attempt, Construction, Grammar, Symbol, Table, fsm, precedence, slr};
use std::collections::BTreeMap;

impl Diagram {
    /// A method's automaton or graph, with its conflicts in red. Gives nothing if the method stopped before it had one.
    pub fn of_method(grammar: &Grammar, attempt: &Attempt) -> Option<Diagram> {
        let mut diagram = Diagram::default();
        match (&attempt.table, &attempt.construction) {
            (Some(Table::Fsm(table)), _) => finite_state(&mut diagram, grammar, table),
            (_, Construction::Slr(analysis)) => characteristic(&mut diagram, grammar, analysis),
            (Some(Table::Precedence(table)), _) => relations(&mut diagram, &table.grammar, &table.relations),
            (_, Construction::Precedence(analysis)) => relations(&mut diagram, grammar, &analysis.relations),
            (_, Construction::Graph(stages)) => syntax_graph(&mut diagram, grammar, stages.last()?),
            (_, Construction::None | Construction::Ll1(_)) => return None,
        }
        Some(diagram)
    }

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

    fn add_arrow(&mut self, from: usize, to: usize, label: impl Into<String>, is_dashed: bool) {
        self.edges.push(Edge { from, to, label: label.into(), is_dashed, mark: Mark::None });
    }
}

fn finite_state(diagram: &mut Diagram, grammar: &Grammar, table: &fsm::Table) {
    diagram.title = "Finite-state table".into();
    for (from, state) in table.states.iter().enumerate() {
        let is_final = !matches!(state.body, fsm::Body::Choice(_));
        diagram.add_box(
            format!("{from} {}", if is_final { state.body.ending() } else { &state.note }).trim_end().into(),
            is_final,
            false,
        );
        let mut by_target: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (test, fsm::Transition { call, target, .. }) in state.tests() {
            let call = call.map(|call| format!(" / {}", call.name(grammar))).unwrap_or_default();
            by_target.entry(target.index()).or_default().push(format!("{}{call}", test.trim_start_matches("KEY. ")));
        }
        by_target.into_iter().for_each(|(to, tests)| diagram.add_arrow(from, to, tests.join("\n"), false));
    }
}

fn characteristic(diagram: &mut Diagram, grammar: &Grammar, analysis: &slr::Analysis) {
    diagram.title = "Characteristic machine; inadequate states are red".into();
    for state in analysis.machine.states() {
        let (moves, items) = (analysis.machine.moves(state), analysis.machine.basis(grammar, state));
        diagram.add_box(
            format!("{state}\n{}", items.join("\n")),
            moves.is_empty(),
            analysis.needs.contains_key(&state),
        );
        for &(symbol, to) in moves {
            diagram.add_arrow(
                state.index(),
                to.index(),
                if state.index() == 0 { "⊢" } else { grammar.name(symbol) },
                !grammar.is_terminal(symbol),
            );
        }
    }
}

/// Most pairs that are related at all are related by `>`, which would hide the rest.
fn relations(diagram: &mut Diagram, grammar: &Grammar, relations: &precedence::Relations) {
    diagram.title = "Precedence relations, less those that are only >; violations are red".into();
    for left in grammar.symbols() {
        diagram.add_box(
            if left == Symbol::END { "⊢" } else { grammar.name(left) }.into(),
            left == grammar.start(),
            false,
        );
        for (right, signs) in grammar
            .symbols()
            .map(|right| (right, relations.signs(left, right)))
            .filter(|(_, signs)| signs.contains(['=', '<']))
        {
            let mark = if signs.len() > 1 { Mark::Stuck } else { Mark::None };
            diagram.edges.push(Edge {
                from: left.index(),
                to: right.index(),
                is_dashed: signs == "<",
                label: signs,
                mark,
            });
        }
    }
}

fn syntax_graph(diagram: &mut Diagram, grammar: &Grammar, graph: &Graph) {
    diagram.title = "Syntax graph; a rule can end at a double box".into();
    let index: BTreeMap<NodeNumber, usize> = graph.nodes.keys().copied().zip(0..).collect();
    for (from, (number, node)) in graph.nodes.iter().enumerate() {
        let optional = if node.alt == Alt::Succeed { "\nor end" } else { "" };
        diagram.add_box(
            format!("{number} {}{optional}", node.label(grammar)),
            node.suc.is_none() || node.alt == Alt::Succeed,
            false,
        );
        if let Content::Rule(_, def) = node.content {
            diagram.add_arrow(from, index[&def], "DEF", true);
        }
        if let Alt::Node(alt) = node.alt {
            diagram.add_arrow(from, index[&alt], "ALT", true);
        }
        node.suc.into_iter().for_each(|suc| diagram.add_arrow(from, index[&suc], "SUC", false));
    }
}
