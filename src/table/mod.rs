//! A table for PARSE, read back out of a machine's memory.

mod coverage;
mod draw;
mod kind;
mod lint;
mod read;

pub(crate) use coverage::Coverage;
pub(crate) use draw::diagram;
pub(crate) use kind::Kind;
pub(crate) use lint::{Warning, lint};
pub(crate) use read::{bytes, transition};

use crate::atlas::Atlas;
use emu_machine::Address;
use std::collections::{BTreeMap, BTreeSet};

/// What follows a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sequel {
    /// Where the action's address is. The target's is in the next word.
    pub(crate) at: Address,
    pub(crate) action: Address,
    pub(crate) target: Address,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Transition {
    pub(crate) address: Address,
    pub(crate) kind: Kind,
    pub(crate) sequel: Option<Sequel>,
    /// The address after it.
    pub(crate) next: Address,
}

/// What comes after a state's last transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Its -1.
    Closed(Address),
    /// Nothing is needed after `END.` or `ENDX.`
    Final,
    /// Another state.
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
    fn target(&self) -> Option<Address> {
        self.sequel.map(|sequel| sequel.target)
    }

    fn subexpression(&self) -> Option<Address> {
        if let Kind::Subx(state) = self.kind { Some(state) } else { None }
    }

    /// The name of its action, unless that is `NULL.`
    fn action(&self, atlas: &Atlas<'_>) -> Option<String> {
        self.sequel.map(|sequel| atlas.name(sequel.action)).filter(|name| name != "NULL.")
    }

    /// Its type, action and target, in columns. `NULL.` is left out.
    pub(crate) fn columns(&self, atlas: &Atlas<'_>, width: usize) -> String {
        let kind = self.kind.describe(atlas);
        let Some(target) = self.target() else { return kind };
        let calls = self.action(atlas).map(|name| format!("  calls {name}")).unwrap_or_default();
        format!("{kind:<width$} -> {:<6}{calls}", atlas.name(target)).trim_end().into()
    }
}

impl State {
    fn runs_on_to(&self) -> Option<Address> {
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

    /// The table as text, each line with the address that it shows.
    pub(crate) fn rows(&self, atlas: &Atlas<'_>) -> Vec<(Option<Address>, String)> {
        const WIDEST: usize = 24;
        let width = self.transitions().map(|(_, each)| each.kind.describe(atlas).len()).max().unwrap_or(0).min(WIDEST);
        let mut rows = Vec::new();
        for state in self.states.values() {
            let ending = match state.ending {
                Ending::Closed(at) => Some((Some(at), "-1".into())),
                Ending::Final => None,
                Ending::RunsOn(next) => Some((None, format!("(runs on into {})", atlas.name(next)))),
                Ending::Broken(at) => Some((Some(at), "(not a transition)".into())),
            };
            let own =
                state.transitions.iter().map(|each| (Some(each.address), each.columns(atlas, width))).chain(ending);
            let mut label = atlas.name(state.address) + ":";
            rows.extend(own.map(|(address, text)| (address, format!("{:<7} {text}", std::mem::take(&mut label)))));
        }
        rows
    }
}
