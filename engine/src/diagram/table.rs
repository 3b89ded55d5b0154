//! A table as a diagram, with the path that PARSE took through it.

use super::network::{Alternative, Edge, Network, Node, Shape};
use super::{Body, Diagram, Mark};
use crate::build::SourceMap;
use crate::inspect::table::{Kind, State, Transition};
use crate::inspect::trace::address;
use crate::inspect::{Inspection, Outcome, Trace};
use crate::text::escapes::{quoted, with_ranges};
use emu_machine::Address;
use std::collections::{BTreeMap, BTreeSet};

/// The way that PARSE went, without the subexpressions that it gave up for another alternative.
#[derive(Default)]
struct Path {
    /// The transitions that matched.
    taken: BTreeSet<Address>,
    /// Each state that it was in, with each transition that it tried there.
    tried: BTreeSet<(Address, Address)>,
}

impl Path {
    fn of(trace: &Trace) -> Path {
        // Going backwards, a failed subexpression is known to be given up if something later matched in its place.
        let (mut least_matched, mut is_given_up) = (usize::MAX, vec![false; trace.events.len()]);
        for (event, is_given_up) in trace.events.iter().zip(&mut is_given_up).rev() {
            *is_given_up = event.outcome == Outcome::Failed && least_matched <= event.stack.depth();
            if event.outcome == Outcome::Matched {
                least_matched = least_matched.min(event.stack.depth());
            }
        }
        let (mut path, mut deepest_kept) = (Path::default(), usize::MAX);
        for (event, is_given_up) in trace.events.iter().zip(is_given_up) {
            if let (true, Some(state), Some(entry)) =
                (event.stack.depth() <= deepest_kept, event.step.state, event.entry)
            {
                deepest_kept = if is_given_up { event.stack.depth() } else { usize::MAX };
                path.tried.insert((address(state), entry.address));
                path.taken.extend((event.outcome == Outcome::Matched).then_some(entry.address));
            }
        }
        path
    }
}

impl Diagram {
    /// A table's states and transitions, with any path marked.
    pub fn of_table(inspection: &Inspection, map: &SourceMap<'_>) -> Diagram {
        let (table, trace) = (&inspection.table, inspection.path.as_ref());
        let (path, stuck) = (trace.map(Path::of).unwrap_or_default(), trace.and_then(Trace::stuck_in));
        let visited: BTreeSet<Address> = path.tried.iter().flat_map(|&(state, tried)| [state, tried]).collect();
        let index: BTreeMap<Address, usize> = table.states.keys().copied().zip(0..).collect();
        let mut network = Network::default();
        for (from, state) in table.states.values().enumerate() {
            let exit = state.transitions.last().filter(|last| last.on_match.is_none());
            network.nodes.push(Node {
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
                let alternatives = alternatives(&parallel, &path, map);
                network.edges.push(Edge { from, to: index[&target], alternatives, is_dashed: false });
            }
            network.edges.extend(state.runs_on_to().map(|next| {
                let mark = Mark::path_if(path.tried.contains(&(state.address, next)));
                let alternatives = vec![Alternative { text: "no -1".into(), mark }];
                Edge { from, to: index[&next], alternatives, is_dashed: true }
            }));
        }
        let text = trace.map(|trace| format!(" on {}", quoted(trace.line())));
        Diagram { title: map.name(table.start) + &text.unwrap_or_default(), body: Body::Network(network) }
    }
}

fn by_target(state: &State) -> BTreeMap<Address, Vec<&Transition>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for transition in &state.transitions {
        transition.target().into_iter().for_each(|target| groups.entry(target).or_default().push(transition));
    }
    groups
}

/// Keys in order become a range, unless only some of them were taken.
fn alternatives(parallel: &[&Transition], path: &Path, map: &SourceMap<'_>) -> Vec<Alternative> {
    let what =
        |each: &Transition| if let Kind::Key(text) = &each.kind { quoted(text) } else { each.kind.describe(map) };
    let fate = |each: &Transition| (each.action(map), Mark::path_if(path.taken.contains(&each.address)));
    let mut alternatives = Vec::new();
    for alike in parallel.chunk_by(|one, next| fate(one) == fate(next)) {
        let (action, mark) = fate(alike[0]);
        let calls = action.map(|action| format!(" / {action}")).unwrap_or_default();
        let items = with_ranges(&Vec::from_iter(alike.iter().map(|each| what(each))));
        alternatives.extend(items.into_iter().map(|item| Alternative { text: item + &calls, mark }));
    }
    alternatives
}
