//! Reading a table's words as PARSE would.

use super::kind::AlphArgument;
use super::{ADDED_TYPES_END, Ending, Kind, OnMatch, State, Table, Transition};
use crate::Architecture;
use crate::build::SourceMap;
use emu_machine::{Address, Machine};
use std::collections::{BTreeMap, BTreeSet};

/// Gives nothing if it runs out of memory, or is at an odd address on the PDP-11.
pub(crate) fn transition(architecture: Architecture, machine: &dyn Machine, address: Address) -> Option<Transition> {
    let size = architecture.facts().dialect.word_size();
    let after = |words: usize| address.0.checked_add(u16::try_from(words).ok()?.checked_mul(size)?).map(Address);
    let word = |index| machine.peek(after(index)?).ok().filter(|_| address.0.is_multiple_of(size));
    let (kind, argument_words) = match word(0)? {
        0 => (Kind::End, 0),
        1 => (Kind::Alph(AlphArgument(word(1)?)), 1),
        2 => (Kind::Numb, 0),
        3 => {
            let text: Vec<u8> = architecture.text_at(machine, after(1)?).take_while(|&byte| byte != 0).collect();
            let words = text.len() / 2 + 1;
            (Kind::Key(text), words)
        }
        4 => (Kind::Eof, 0),
        5 => (Kind::Mtch, 0),
        6 => (Kind::Any, 0),
        7 => (Kind::Subx(Address(word(1)?)), 1),
        0o10 => (Kind::Endx, 0),
        0o11 => (Kind::Letr, 0),
        0o12 => (Kind::Digt, 0),
        0o13 => (Kind::Blnk, 0),
        0o14 => (Kind::Unum, 0),
        u16::MAX => (Kind::Close, 0),
        code => (Kind::Unknown(code), 0),
    };
    if matches!(kind, Kind::End | Kind::Endx | Kind::Close) {
        return Some(Transition { address, kind, on_match: None, next: after(1)? });
    }
    let at = 1 + argument_words;
    let on_match = OnMatch { at: after(at)?, action: Address(word(at)?), target: Address(word(at + 1)?) };
    Some(Transition { address, kind, on_match: Some(on_match), next: after(at + 2)? })
}

impl Table {
    pub(crate) fn read(map: &SourceMap<'_>, machine: &dyn Machine, start: Address) -> Table {
        let mut table = Table { start, states: BTreeMap::new() };
        table.extend(map, machine, start);
        table
    }

    /// Adds the states that can be found from this one.
    pub(crate) fn extend(&mut self, map: &SourceMap<'_>, machine: &dyn Machine, from: Address) {
        let mut waiting = BTreeSet::from([from]);
        // From the top down, so that a state with no label is known before the one that runs on into it.
        while let Some(address) = waiting.pop_last() {
            if !self.states.contains_key(&address) {
                let state = self.read_state(map, machine, address);
                waiting
                    .extend(state.transitions.iter().flat_map(|each| [each.target(), each.subexpression()]).flatten());
                waiting.extend(state.runs_on_to());
                self.states.insert(address, state);
            }
        }
    }

    fn read_state(&self, map: &SourceMap<'_>, machine: &dyn Machine, address: Address) -> State {
        let (mut transitions, mut at) = (Vec::<Transition>::new(), address);
        let ending = loop {
            let found = transition(map.architecture(), machine, at);
            let is_outside = !map.program.symbols.lines.is_empty() && map.line(at).is_none();
            match found.filter(|found| !is_outside && (!matches!(found.kind, Kind::Unknown(_)) || is_sound(map, found)))
            {
                None => break Ending::Broken(at),
                Some(found) if found.kind == Kind::Close => break Ending::Closed(at),
                Some(_) if at != address && (map.label_at(at).is_some() || self.states.contains_key(&at)) => {
                    break Ending::RunsOn(at);
                }
                Some(found) => {
                    let is_final = found.on_match.is_none();
                    at = found.next;
                    transitions.push(found);
                    if is_final {
                        break Ending::Final;
                    }
                }
            }
        };
        State { address, transitions, ending }
    }
}

/// Whether a word that is none of the known types is still plainly a transition's, added to PARSE.
fn is_sound(map: &SourceMap<'_>, transition: &Transition) -> bool {
    let has_labels = |OnMatch { action, target, .. }| map.label_at(action).and(map.label_at(target)).is_some();
    matches!(transition.kind, Kind::Unknown(..ADDED_TYPES_END)) && transition.on_match.is_some_and(has_labels)
}
