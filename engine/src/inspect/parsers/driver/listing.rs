//! A driver's table in the form in which PARSE's is shown: states, each with its entries.

use crate::build::SourceMap;
use crate::inspect::trace::Names;
use crate::inspect::{Ending, Entry, Grain, StateView, TableView, TransitionName, TransitionView};
use emu_machine::Address;
use std::collections::BTreeMap;

pub(in crate::inspect) struct Listing<'a> {
    pub(super) map: &'a SourceMap<'a>,
    pub(super) names: &'a Names,
    states: BTreeMap<Address, Vec<TransitionView>>,
}

impl<'a> Listing<'a> {
    pub(super) fn new(map: &'a SourceMap<'a>, names: &'a Names) -> Listing<'a> {
        Listing { map, names, states: BTreeMap::new() }
    }

    /// Adds an entry to a state. `kind` says in one word what it does.
    pub(super) fn add(&mut self, state: Address, entry: impl Into<Entry>, kind: &str, argument: String) -> Added<'_> {
        let description = format!("{kind} {argument}").trim_end().into();
        let name = TransitionName::new(entry.into(), kind, Some(argument).filter(|it| !it.is_empty()), description);
        let entries = self.states.entry(state).or_default();
        let index = entries.len();
        entries.push(TransitionView { name, action: None, target: None, taken: None });
        Added { map: self.map, entry: &mut entries[index] }
    }

    pub(super) fn into_view(self, start: Address) -> TableView {
        let map = self.map;
        let state = |(address, transitions)| StateView {
            name: map.name(address),
            address,
            transitions,
            closed: true,
            ending: Ending::Final,
        };
        let states = self.states.into_iter().map(state).collect();
        TableView { start: map.name(start), start_address: start, grain: Grain::Move, states, warnings: Vec::new() }
    }
}

/// An entry that has just been added.
pub(super) struct Added<'a> {
    map: &'a SourceMap<'a>,
    entry: &'a mut TransitionView,
}

impl Added<'_> {
    pub(super) fn leads_to(self, target: Option<Address>) -> Self {
        self.entry.target = target.map(|target| self.map.name(target));
        self
    }

    pub(super) fn calls(self, routine: Address) -> Self {
        self.entry.action = Some(self.map.name(routine));
        self
    }

    /// Says what happens if the text does not suit it.
    pub(super) fn or_else(self, instead: Option<String>) -> Self {
        self.entry.name.description.extend(instead.map(|instead| format!(", else {instead}")));
        self
    }
}
