//! A table with names in place of addresses, for a front end to show.

use super::{Ending, NO_ACTION, State, Table, Transition, Warning};
use crate::build::SourceMap;
use crate::inspect::{Trace, as_number};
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
}

impl TransitionView {
    /// Its action, unless that is the one that does nothing.
    pub fn calls(&self) -> Option<&str> {
        self.action.as_deref().filter(|&name| name != NO_ACTION)
    }
}

impl Transition {
    pub(crate) fn name(&self, map: &SourceMap<'_>) -> TransitionName {
        TransitionName {
            address: self.address,
            kind: self.kind.name(),
            argument: self.kind.argument(map),
            description: self.kind.describe(map),
        }
    }

    pub(crate) fn view(&self, map: &SourceMap<'_>, path: Option<&Trace>) -> TransitionView {
        TransitionView {
            name: self.name(map),
            action: self.on_match.map(|on_match| map.name(on_match.action)),
            target: self.target().map(|target| map.name(target)),
            taken: path.map(|path| path.taken.contains(&self.address)),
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
        TableView { start: map.name(self.start), start_address: self.start, states, warnings: Vec::new() }
    }
}
