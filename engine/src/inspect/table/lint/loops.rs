//! Finding where PARSE can go round for ever without reading anything.

use super::Lint;
use crate::inspect::table::{Kind, State, Transition};
use emu_machine::Address;
use std::collections::{BTreeMap, BTreeSet};

/// A loop is named by no more states than this.
const LONGEST_LOOP: usize = 8;

impl Lint<'_> {
    /// For each state, those that PARSE can go to from it with the text where it was.
    fn idle_moves(&self) -> BTreeMap<Address, Vec<Address>> {
        // The states from which ENDX. can be reached that way.
        let mut empty = BTreeSet::new();
        let reads_nothing = |each: &Transition, empty: &BTreeSet<Address>| {
            let can = each.kind.always_matches() || matches!(each.kind, Kind::Alph(_));
            self.is_live(each) && each.subexpression().map_or(can, |state| empty.contains(&state))
        };
        loop {
            let before = empty.len();
            for state in self.table.states.values().rev() {
                let leaves =
                    |each: &Transition| each.target().map_or(each.kind == Kind::Endx, |target| empty.contains(&target));
                if state.transitions.iter().any(|each| reads_nothing(each, &empty) && leaves(each))
                    || state.runs_on_to().is_some_and(|next| empty.contains(&next))
                {
                    empty.insert(state.address);
                }
            }
            if empty.len() == before {
                break;
            }
        }
        let moves = |state: &State| {
            let live = state.transitions.iter().filter(|each| self.is_live(each));
            let own =
                live.flat_map(|each| [each.subexpression(), each.target().filter(|_| reads_nothing(each, &empty))]);
            own.flatten().chain(state.runs_on_to()).collect()
        };
        self.table.states.iter().map(|(&address, state)| (address, moves(state))).collect()
    }

    pub(super) fn check_loops(&mut self) {
        let mut untried = self.idle_moves();
        let mut finished = BTreeSet::new();
        for &root in self.table.states.keys() {
            let mut path = vec![root];
            while let Some(&here) = path.last() {
                match untried.get_mut(&here).and_then(Vec::pop) {
                    None => finished.extend(path.pop()),
                    Some(next) if finished.contains(&next) => {}
                    Some(next) => match path.iter().position(|&state| state == next) {
                        None => path.push(next),
                        Some(first) => {
                            let names: Vec<_> = path[first..]
                                .iter()
                                .take(LONGEST_LOOP)
                                .chain([&next])
                                .map(|&state| self.map.name(state))
                                .collect();
                            let message =
                                format!("PARSE can go round {} for ever, reading nothing", names.join(" -> "));
                            if self.warnings.last().is_none_or(|last| last.message != message) {
                                self.warn(next, "empty-loop", message);
                            }
                        }
                    },
                }
            }
        }
    }
}
