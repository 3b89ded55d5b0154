//! A table as a diagram, with the path that PARSE took through it.

use super::{Diagram, Edge, Mark, Node, Shape};
use crate::build::SourceMap;
use crate::inspect::table::{Kind, State, Transition};
use crate::inspect::{Inspection, Trace};
use crate::text::escapes::{quoted, with_ranges};
use emu_machine::Address;
use std::collections::{BTreeMap, BTreeSet};

/// An edge's label is broken into lines of about this many characters.
const LABEL_WIDTH: usize = 24;

impl Diagram {
    /// A table's states and transitions, with any path marked.
    pub fn of_table(inspection: &Inspection, map: &SourceMap<'_>) -> Diagram {
        let (table, path) = (&inspection.table, inspection.path.as_ref());
        let tried: BTreeSet<(Address, Address)> = path.into_iter().flat_map(Trace::tried).collect();
        let taken: BTreeSet<Address> = path.iter().flat_map(|trace| &trace.taken).map(|entry| entry.address).collect();
        let visited: BTreeSet<Address> = tried.iter().flat_map(|&(state, transition)| [state, transition]).collect();
        let stuck = path.and_then(Trace::stuck_in);

        let index: BTreeMap<Address, usize> = table.states.keys().copied().zip(0..).collect();
        let mut diagram = Diagram { title: map.name(table.start), ..Diagram::default() };
        if let Some(trace) = path {
            diagram.title += &format!(" on {}", quoted(trace.line()));
        }
        for (from, state) in table.states.values().enumerate() {
            let exit = state.transitions.last().filter(|last| last.on_match.is_none());
            diagram.nodes.push(Node {
                label: map.name(state.address)
                    + &exit.map(|exit| format!("\n{}", exit.kind.name())).unwrap_or_default(),
                shape: match exit {
                    Some(_) => Shape::Final,
                    None if state.address == table.start => Shape::First,
                    None => Shape::Plain,
                },
                mark: if stuck == Some(state.address) {
                    Mark::Stuck
                } else {
                    Mark::path_if(visited.contains(&state.address))
                },
            });
            for (target, parallel) in by_target(state) {
                let mark = Mark::path_if(parallel.iter().any(|each| taken.contains(&each.address)));
                diagram.edges.push(Edge {
                    from,
                    to: index[&target],
                    label: label(&parallel, map),
                    is_dashed: false,
                    mark,
                });
            }
            diagram.edges.extend(state.runs_on_to().map(|next| {
                let mark = Mark::path_if(tried.contains(&(state.address, next)));
                Edge { from, to: index[&next], label: "no -1".into(), is_dashed: true, mark }
            }));
        }
        diagram
    }
}

fn by_target(state: &State) -> BTreeMap<Address, Vec<&Transition>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for transition in &state.transitions {
        transition.target().into_iter().for_each(|target| groups.entry(target).or_default().push(transition));
    }
    groups
}

fn label(parallel: &[&Transition], map: &SourceMap<'_>) -> String {
    let what =
        |each: &Transition| if let Kind::Key(text) = &each.kind { quoted(text) } else { each.kind.describe(map) };
    let mut lines: Vec<String> = Vec::new();
    for alike in parallel.chunk_by(|one, next| one.action(map) == next.action(map)) {
        let calls = alike[0].action(map).map(|action| format!(" / {action}")).unwrap_or_default();
        for item in
            with_ranges(&Vec::from_iter(alike.iter().map(|each| what(each)))).into_iter().map(|item| item + &calls)
        {
            match lines.last_mut().filter(|line| line.len() + item.len() < LABEL_WIDTH) {
                Some(line) => *line += &format!(" | {item}"),
                None => lines.push(item),
            }
        }
    }
    lines.join("\n")
}
