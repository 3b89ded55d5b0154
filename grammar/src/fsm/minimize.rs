//! Minimizing a table, and putting its states in an order that is easy to read.

use super::{Body, State, StateNumber, Table, Test, Transition};
use crate::automaton::equivalence_classes;
use rustc_hash::FxHashMap;

fn relinked(body: &Body, new: impl Fn(usize) -> usize) -> Body {
    let new = |state: StateNumber| StateNumber::new(new(state.index()));
    let transition = |Transition { test, call, target }: &Transition| Transition {
        test: if let Test::Table(first) = *test { Test::Table(new(first)) } else { test.clone() },
        call: *call,
        target: new(*target),
    };
    if let Body::Choice(transitions) = body {
        Body::Choice(transitions.iter().map(transition).collect())
    } else {
        body.clone()
    }
}

/// Merges equivalent states, and keeps the states of each subsidiary table together.
pub(super) fn minimized(states: Vec<State>) -> Table {
    let mut outlines = FxHashMap::default();
    let outline = |(index, state): (usize, &State)| {
        *outlines.entry((state.object, relinked(&state.body, |_| 0))).or_insert(index)
    };
    let outlines: Vec<usize> = states.iter().enumerate().map(outline).collect();
    let links = |state: &State| {
        let of =
            |each: &Transition| [each.target, if let Test::Table(first) = each.test { first } else { each.target }];
        let runs = state.body.transitions().chunk_by(|one, next| of(one) == of(next));
        runs.flat_map(|run| of(&run[0]).map(|link| (run.len(), link.index()))).collect::<Vec<_>>()
    };
    let links: Vec<_> = states.iter().map(links).collect();
    let alike = equivalence_classes(states.len(), |each, alike| {
        (outlines[each], links[each].iter().map(|&(count, link)| (count, alike[link])).collect::<Vec<_>>())
    });

    let (mut order, mut numbers, mut tables) =
        (Vec::new(), vec![None; states.len()], std::collections::VecDeque::from([0]));
    while let Some(first) = tables.pop_front() {
        let mut stack = vec![first];
        while let Some(state) = stack.pop().map(|state| alike[state]) {
            if numbers[state].is_none() {
                numbers[state] = Some(order.len());
                order.push(state);
                let transitions = states[state].body.transitions();
                stack.extend(transitions.iter().rev().map(|each| each.target.index()));
                tables.extend(
                    transitions
                        .iter()
                        .filter_map(|each| if let Test::Table(first) = each.test { Some(first.index()) } else { None }),
                );
            }
        }
    }
    let state = |&old: &usize| State {
        body: relinked(&states[old].body, |link| numbers[alike[link]].unwrap_or(0)),
        ..states[old].clone()
    };
    Table { states: order.iter().map(state).collect() }
}
