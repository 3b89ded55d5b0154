//! A table with names in place of addresses, for a front end to show.

use super::{Ending, NO_ACTION, State, Table, Transition, Warning};
use crate::build::SourceMap;
use crate::inspect::trace::Test;
use crate::inspect::{Grain, Trace, as_number};
use emu_machine::Address;
use serde::Serialize;

/// A table, ready to be shown.
#[derive(Clone, Debug, Serialize)]
pub struct TableView {
    /// The name of the first state.
    pub start: String,
    /// Its address.
    #[serde(skip)]
    pub start_address: Address,
    /// What one step of its parser is.
    #[serde(skip)]
    pub grain: Grain,
    /// The states, in order of address.
    pub states: Vec<StateView>,
    /// The mistakes, if they were looked for.
    pub warnings: Vec<Warning>,
}

/// One state of a [`TableView`].
#[derive(Clone, Debug, Serialize)]
pub struct StateView {
    /// Its label, or else its address.
    pub name: String,
    /// Where it begins.
    #[serde(serialize_with = "as_number")]
    pub address: Address,
    /// In the order in which PARSE tries them.
    pub transitions: Vec<TransitionView>,
    /// Whether it ends as a state should.
    pub closed: bool,
    /// What comes after its last transition.
    #[serde(skip)]
    pub ending: Ending,
}

/// One transition of a [`StateView`].
#[derive(Clone, Debug, Serialize)]
pub struct TransitionView {
    /// Which transition it is.
    #[serde(flatten)]
    pub name: TransitionName,
    /// The routine that it calls. `END.` and `ENDX.` have none.
    pub action: Option<String>,
    /// The state that it leads to. `END.` and `ENDX.` have none.
    pub target: Option<String>,
    /// Whether the line took it, if a line was given.
    pub taken: Option<bool>,
}

/// What a table and a trace both say of a transition.
#[derive(Clone, Debug, Serialize)]
pub struct TransitionName {
    /// Where it begins.
    #[serde(serialize_with = "as_number")]
    pub address: Address,
    /// The name of its type.
    #[serde(rename = "type")]
    pub kind: String,
    /// The argument of its type.
    pub argument: Option<String>,
    /// The two together, such as `KEY. "PRO="`.
    #[serde(skip)]
    pub description: String,
    #[serde(skip)]
    half: u8,
}

/// Which entry of a table something is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// Where it begins.
    pub address: Address,
    /// 1 for the second byte of a Nova's word, which has no address of its own.
    pub(crate) half: u8,
}

impl From<Address> for Entry {
    fn from(address: Address) -> Entry {
        Entry { address, half: 0 }
    }
}

impl TransitionName {
    pub(crate) fn new(entry: Entry, kind: &str, argument: Option<String>, description: String) -> TransitionName {
        TransitionName { address: entry.address, kind: kind.into(), argument, description, half: entry.half }
    }

    /// Which entry of its table it is.
    pub fn entry(&self) -> Entry {
        Entry { address: self.address, half: self.half }
    }
}

impl TableView {
    /// Whether there is anything like a table at its address.
    pub(crate) fn begins_well(&self) -> bool {
        let is_broken = |state: &StateView| matches!(state.ending, Ending::Broken(_));
        !self.states.is_empty()
            && !self.states.iter().any(|state| state.address == self.start_address && is_broken(state))
    }

    /// The entry to point at for a parser that is at this one. A driver may be at a state as a whole, or at an empty cell.
    pub fn row_of(&self, entry: Entry) -> Option<Entry> {
        let state = self.states.iter().rev().find(|state| state.address <= entry.address)?;
        let mut own = state.transitions.iter().map(|each| each.name.entry());
        match state.ending {
            Ending::Closed(at) | Ending::Broken(at) if at == entry.address => Some(entry),
            _ => own.clone().find(|&each| each == entry).or(own.next()),
        }
    }
}

impl TransitionView {
    /// Its action, unless that is the one that does nothing.
    pub fn calls(&self) -> Option<&str> {
        self.action.as_deref().filter(|&name| name != NO_ACTION)
    }
}

impl Test for Transition {
    fn name(&self, map: &SourceMap<'_>) -> TransitionName {
        TransitionName::new(self.address.into(), &self.kind.name(), self.kind.argument(map), self.kind.describe(map))
    }
}

impl Transition {
    pub(crate) fn view(&self, map: &SourceMap<'_>, path: Option<&Trace>) -> TransitionView {
        TransitionView {
            name: self.name(map),
            action: self.on_match.map(|on_match| map.name(on_match.action)),
            target: self.target().map(|target| map.name(target)),
            taken: path.map(|path| path.taken.contains(&self.address.into())),
        }
    }
}

impl Table {
    pub(crate) fn view(&self, map: &SourceMap<'_>, path: Option<&Trace>) -> TableView {
        let state = |state: &State| StateView {
            name: map.name(state.address),
            address: state.address,
            transitions: state.transitions.iter().map(|each| each.view(map, path)).collect(),
            closed: matches!(state.ending, Ending::Closed(_) | Ending::Final),
            ending: state.ending,
        };
        let states = self.states.values().map(state).collect();
        TableView {
            start: map.name(self.start),
            start_address: self.start,
            grain: Grain::Attempt,
            states,
            warnings: Vec::new(),
        }
    }
}
