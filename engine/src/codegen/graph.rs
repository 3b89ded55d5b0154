//! A syntax graph. The header of graph.mac gives the format.

use super::layout::{Layout, NO_ACTION, symbol};
use emu_grammar::graph::{Alt, Content, Graph, NodeNumber};

impl Layout<'_> {
    pub(super) fn graph(&mut self, graph: &Graph) {
        let node = |number: NodeNumber| format!("N{number}");
        self.preamble("WALK.", &[(node(NodeNumber::ROOT), "The root")]);
        self.out.paragraph("The nodes: SYM, DEF, ALT and SUC.");
        for (&number, each) in &graph.nodes {
            let (sym, def) = match each.content {
                Content::Terminal(terminal) => (symbol(terminal), "0".into()),
                Content::Rule(rule, first) => (symbol(rule), node(first)),
                Content::Action(action) => ("-1".into(), action.map_or(NO_ACTION.into(), |action| self.action(action))),
            };
            let alt = if let Alt::Node(next) = each.alt { node(next) } else { each.links()[1].to_string() };
            self.out
                .label(node(number))
                .words(&[sym, def, alt, each.suc.map_or("0".into(), node)], &each.label(self.grammar));
        }
    }
}
