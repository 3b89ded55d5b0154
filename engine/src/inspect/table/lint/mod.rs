//! The mistakes that can be seen in a table without running it.

mod loops;

use super::{Ending, Kind, State, Table, Transition};
use crate::Architecture;
use crate::build::SourceMap;
use crate::inspect::as_number;
use emu_machine::{Address, Machine};
use serde::Serialize;
use std::collections::BTreeSet;

/// A mistake in a table.
#[derive(Clone, Debug, Serialize)]
pub struct Warning {
    /// A fixed name for the kind of mistake.
    pub code: &'static str,
    /// What is wrong, as a sentence.
    pub message: String,
    /// Where it is in memory.
    #[serde(serialize_with = "as_number")]
    pub address: Address,
    /// The source file that it is in.
    pub file: Option<String>,
    /// The number of its line there.
    pub line: Option<u32>,
}

impl Warning {
    pub(in crate::inspect) fn new(
        map: &SourceMap<'_>,
        address: Address,
        code: &'static str,
        message: String,
    ) -> Warning {
        let (file, line) = map.line(address).map(|line| (line.file.to_string(), line.number)).unzip();
        Warning { code, message, address, file, line }
    }
}

/// In order of address.
pub(crate) fn lint(table: &Table, map: &SourceMap<'_>, machine: &dyn Machine) -> Vec<Warning> {
    let mut lint = Lint { table, map, machine, dead: BTreeSet::new(), warnings: Vec::new() };
    for state in table.states.values() {
        lint.check_ending(state);
        lint.check_order(state);
        lint.check_leftover(state);
        state.transitions.iter().for_each(|transition| lint.check_words(transition));
    }
    lint.check_exits();
    lint.check_loops();
    lint.check_reach();
    lint.warnings.sort_by_key(|warning| warning.address);
    lint.warnings
}

struct Lint<'a> {
    table: &'a Table,
    map: &'a SourceMap<'a>,
    machine: &'a dyn Machine,
    /// The transitions that can never be taken.
    dead: BTreeSet<Address>,
    warnings: Vec<Warning>,
}

impl Lint<'_> {
    fn warn(&mut self, at: Address, code: &'static str, message: String) {
        self.warnings.push(Warning::new(self.map, at, code, message));
    }

    fn check_ending(&mut self, state: &State) {
        let name = self.map.name(state.address);
        let fate = match state.ending {
            Ending::Closed(_) | Ending::Final => return,
            Ending::Broken(_) if state.transitions.is_empty() => {
                let named_by = self.table.transitions().map(|(_, each)| each);
                let at = named_by
                    .filter(|each| [each.target(), each.subexpression()].contains(&Some(state.address)))
                    .map(|each| each.address)
                    .min();
                return self.warn(
                    at.unwrap_or(state.address),
                    "not-a-state",
                    format!("{name} is used as a state, but does not begin with a type"),
                );
            }
            Ending::RunsOn(next) => self.map.name(next),
            Ending::Broken(_) => "words that are not a transition".into(),
        };
        let message = match state.transitions.iter().any(|each| each.kind.always_matches()) {
            true => format!(
                "state {name} has no closing -1; only a transition that always matches keeps PARSE out of {fate}"
            ),
            false => format!("state {name} has no closing -1, so PARSE runs on into {fate}"),
        };
        self.warn(state.address, "no-closing", message);
    }

    /// Finds a transition just after a state's end, which has no label and so belongs to no state.
    fn check_leftover(&mut self, state: &State) {
        let (architecture, map) = (self.map.architecture(), self.map);
        let (after, end) = match (state.ending, state.transitions.last()) {
            (Ending::Closed(at), _) => (at.plus(architecture.facts().dialect.word_size()), "the -1".into()),
            (Ending::Final, Some(last)) => (last.next, format!("the {}", last.kind.name())),
            _ => return,
        };
        let is_state = |address| self.table.states.contains_key(&address) || map.label_at(address).is_some();
        let is_data = map.line(after).is_some_and(|line| !line.is_instruction);
        let Some(found) = super::transition(architecture, self.machine, after).filter(|_| is_data && !is_state(after))
        else {
            return;
        };
        let has_labels = found.on_match.is_some_and(|it| map.label_at(it.action).is_some() && is_state(it.target));
        if has_labels && !matches!(found.kind, Kind::Unknown(_)) {
            let (described, name) = (found.kind.describe(map), map.name(state.address));
            let message = format!("{described} can never be tried: it comes after {end} that ends state {name}");
            self.warn(after, "after-closing", message);
        }
    }

    /// Finds each transition that earlier ones leave nothing for.
    fn check_order(&mut self, state: &State) {
        for (index, later) in state.transitions.iter().enumerate() {
            let earlier = &state.transitions[..index];
            let takes = |start: &[u8]| earlier.iter().find(|each| each.kind.must_match(start));
            let winner = match &later.kind {
                Kind::Key(text) if !text.is_empty() => takes(text),
                kind => earlier.iter().find(|each| each.kind == *kind).or_else(|| {
                    // No line ends in a form feed or a rubout, so ANY. is as good as always matching.
                    let typed = (1..0o177).filter(|&byte| Kind::Any.can_begin_with(byte) && kind.can_begin_with(byte));
                    typed
                        .map(|byte| takes(&[byte]))
                        .collect::<Option<Vec<_>>>()?
                        .into_iter()
                        .max_by_key(|each| each.address)
                }),
            };
            let Some(winner) = winner else { continue };
            let is_all_but = winner.kind == Kind::Any && later.kind.can_begin_with(0o177);
            let (but, how) = match winner.kind.always_matches() {
                true => ("", "always matches"),
                false => (if is_all_but { ", except on a form feed or rubout" } else { "" }, "takes its text"),
            };
            let [this, that] = [later, winner].map(|each| each.kind.describe(self.map));
            let name = self.map.name(state.address);
            self.dead.insert(later.address);
            self.warn(
                later.address,
                "never-taken",
                format!("{this} in state {name} can never be taken{but}: {that} comes first and {how}"),
            );
        }
    }

    /// Finds keys that are not laid out as PARSE reads them, and actions that are not routines.
    fn check_words(&mut self, transition: &Transition) {
        let Some(on_match) = transition.on_match else { return };
        let (architecture, described) = (self.map.architecture(), transition.kind.describe(self.map));
        let size = architecture.facts().dialect.word_size();
        let is_key = matches!(transition.kind, Kind::Key(_));
        let last_of_key = Address(on_match.at.0 - size);
        let is_outside = !self.map.labels().is_empty() && self.map.line(on_match.action).is_none();
        if is_key
            && architecture == Architecture::Nova
            && architecture.text_at(self.machine, last_of_key).nth(1) != Some(0)
        {
            self.warn(
                transition.address,
                "packing",
                format!("{described} is packed low byte first; put .TXTM 1 before the table"),
            );
        } else if is_outside || !on_match.action.0.is_multiple_of(size) {
            let hint = if is_key { "; a key needs a zero byte, and then .EVEN" } else { "" };
            let hint =
                if architecture == Architecture::Nova { hint.trim_end_matches(", and then .EVEN") } else { hint };
            self.warn(
                transition.address,
                "bad-action",
                format!("the action of {described} is {}, which is not a routine{hint}", on_match.action),
            );
        } else if is_key && self.lacks_even(last_of_key) {
            self.warn(
                last_of_key,
                "missing-even",
                format!("{described} has no .EVEN after it, and assembles only because of its length"),
            );
        }
    }

    /// The assembler refuses a word at an odd address, so this is a key that happens to fill its last word.
    fn lacks_even(&self, in_key: Address) -> bool {
        let statement = |text: &str| text.split(';').next().unwrap_or_default().trim().to_ascii_uppercase();
        self.map.line(in_key).filter(|line| statement(&line.text).contains(".ASCIZ")).is_some_and(|line| {
            let after = self.map.text(&line.file).iter().skip(line.number as usize);
            after.map(|text| statement(text)).find(|next| !next.is_empty()).is_some_and(|next| !next.contains(".EVEN"))
        })
    }

    fn is_live(&self, transition: &Transition) -> bool {
        !self.dead.contains(&transition.address)
    }

    /// The transitions that can be taken without entering or leaving a subexpression.
    fn on_level(&self, from: impl IntoIterator<Item = Address>) -> Vec<(&State, &Transition)> {
        let level = self.table.reach(from, |each| each.target().filter(|_| self.is_live(each)));
        self.table.transitions().filter(|(state, each)| level.contains(&state.address) && self.is_live(each)).collect()
    }

    fn check_exits(&mut self) {
        let (map, start) = (self.map, self.table.start);
        let outer = self.on_level([start]);
        let inner = self.on_level(self.table.transitions().filter_map(|(_, each)| each.subexpression()));
        let mut found = Vec::new();
        for (level, exit, code, fault) in [
            (&inner, Kind::End, "end-in-subexpression", "inside a subexpression, which must end with ENDX."),
            (&outer, Kind::Endx, "endx-outside", "outside any subexpression, with nothing to return to"),
        ] {
            for (state, each) in level.iter().filter(|(_, each)| each.kind == exit) {
                let message = format!("{} in state {} can be reached {fault}", exit.name(), map.name(state.address));
                found.push(Warning::new(map, each.address, code, message));
            }
        }
        if found.is_empty() && self.warnings.is_empty() && !outer.iter().any(|(_, each)| each.kind == Kind::End) {
            let message = format!("no END. can be reached from {}, so nothing is accepted", map.name(start));
            found.push(Warning::new(map, start, "no-end", message));
        }
        self.warnings.extend(found);
    }

    /// The labels in the table's own files that stand before what can only be a state.
    fn other_states(&self) -> Table {
        let mut all = self.table.clone();
        let file = |address| self.map.line(address).map(|line| &line.file);
        let files: BTreeSet<_> = self.table.states.keys().filter_map(|&address| file(address)).collect();
        for address in self.map.labels().iter().map(|label| Address(label.value)) {
            let Some(first) = super::transition(self.map.architecture(), self.machine, address) else { continue };
            let is_state = match first.on_match {
                Some(on_match) => {
                    !matches!(first.kind, Kind::Unknown(_))
                        && self.map.label_at(on_match.action).and(self.map.label_at(on_match.target)).is_some()
                }
                None => {
                    first.kind != Kind::Close
                        && self
                            .map
                            .line(address)
                            .is_some_and(|line| line.text.to_ascii_uppercase().contains(&first.kind.name()))
                }
            };
            if is_state && file(address).is_some_and(|file| files.contains(file)) {
                all.extend(self.map, self.machine, address);
            }
        }
        all
    }

    fn check_reach(&mut self) {
        let (all, program) = (self.other_states(), self.map.program);
        let size = program.architecture.facts().dialect.word_size();
        let in_table: BTreeSet<u16> = all.transitions().flat_map(|(_, each)| each.address.0..each.next.0).collect();
        let elsewhere =
            program.image.cells().map(|(at, _)| at).filter(|at| at.0.is_multiple_of(size) && !in_table.contains(&at.0));
        let words = elsewhere.filter_map(|at| self.machine.peek(at).ok());
        let globals = program
            .symbols
            .names
            .iter()
            .filter(|symbol| symbol.is_global && symbol.is_label)
            .map(|symbol| symbol.value);
        // Any of these may be the first state of another table.
        let used = words.chain(globals).map(Address).filter(|address| !self.table.states.contains_key(address));
        let reached = all.reach(used.chain([all.start]), |each| {
            [each.target(), each.subexpression()]
                .map(|state| state.filter(|_| self.is_live(each)))
                .into_iter()
                .flatten()
        });
        for &address in all.states.keys().filter(|address| !reached.contains(address)) {
            let [name, start] = [address, all.start].map(|state| self.map.name(state));
            self.warn(address, "unreachable", format!("state {name} is unreachable from {start}"));
        }
    }
}
