//! A table for PARSE, read back out of a machine's memory.

mod kind;
mod lint;
mod read;
mod view;

pub(crate) use kind::Kind;
pub use lint::Warning;
pub(crate) use lint::lint;
pub(crate) use read::transition;
pub use view::{Entry, StateView, TableView, TransitionName, TransitionView};

use crate::build::SourceMap;
use emu_machine::Address;
use std::collections::{BTreeMap, BTreeSet};

/// A type that a user adds to PARSE has a code below this.
pub(crate) const ADDED_TYPES_END: u16 = 0o100;

/// The action that does nothing.
pub(crate) const NO_ACTION: &str = "NULL.";

/// What PARSE does when a transition matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OnMatch {
    /// Where the action's address is. The target's is in the next word.
    pub(crate) at: Address,
    pub(crate) action: Address,
    pub(crate) target: Address,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Transition {
    pub(crate) address: Address,
    pub(crate) kind: Kind,
    pub(crate) on_match: Option<OnMatch>,
    /// The address after it.
    pub(crate) next: Address,
}

/// What comes after a state's last transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Its -1, which is at this address.
    Closed(Address),
    /// Nothing is needed after `END.` or `ENDX.`
    Final,
    /// Another state, which is at this address.
    RunsOn(Address),
    /// A word that is no type, or no memory.
    Broken(Address),
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) address: Address,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) ending: Ending,
}

/// Every state that can be found from a first one.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) start: Address,
    pub(crate) states: BTreeMap<Address, State>,
}

impl Transition {
    pub(crate) fn target(&self) -> Option<Address> {
        self.on_match.map(|on_match| on_match.target)
    }

    fn subexpression(&self) -> Option<Address> {
        if let Kind::Subx(state) = self.kind { Some(state) } else { None }
    }

    /// The name of its action, unless that is `NULL.`
    pub(crate) fn action(&self, map: &SourceMap<'_>) -> Option<String> {
        self.on_match.map(|on_match| map.name(on_match.action)).filter(|name| name != NO_ACTION)
    }
}

impl State {
    pub(crate) fn runs_on_to(&self) -> Option<Address> {
        let can_fail = !self.transitions.iter().any(|transition| transition.kind.always_matches());
        if let (Ending::RunsOn(next), true) = (self.ending, can_fail) { Some(next) } else { None }
    }
}

impl Table {
    pub(crate) fn transitions(&self) -> impl Iterator<Item = (&State, &Transition)> {
        self.states.values().flat_map(|state| state.transitions.iter().map(move |transition| (state, transition)))
    }

    /// The states that can be got to from these, if each transition leads where `leads_to` says.
    fn reach<I: IntoIterator<Item = Address>>(
        &self,
        from: impl IntoIterator<Item = Address>,
        leads_to: impl Fn(&Transition) -> I,
    ) -> BTreeSet<Address> {
        let (mut reached, mut waiting) = (BTreeSet::new(), Vec::from_iter(from));
        while let Some(address) = waiting.pop() {
            if let (true, Some(state)) = (reached.insert(address), self.states.get(&address)) {
                waiting.extend(state.transitions.iter().flat_map(&leads_to).chain(state.runs_on_to()));
            }
        }
        reached
    }
}
