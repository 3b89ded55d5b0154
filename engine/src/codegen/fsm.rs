//! A finite-state table, for PARSE.

use super::layout::{Layout, NO_ACTION};
use emu_grammar::fsm;

impl Layout<'_> {
    pub(super) fn finite_state(&mut self, table: &fsm::Table) {
        for (number, state) in table.states.iter().enumerate() {
            self.out.paragraph(&state.note);
            self.out.label(format!("S{number}"));
            for fsm::Transition { test, call, target } in state.body.transitions() {
                let action = match *call {
                    Some(fsm::Call::Named(action)) => self.action(action),
                    other => other.map_or(NO_ACTION, |call| call.name(self.grammar)).into(),
                };
                let on_match = [action, format!("S{target}")];
                let (head, comment) = match test {
                    fsm::Test::Key(key) if key.len() > 1 => {
                        self.out.words(&["KEY."], "");
                        self.out.text(key, "");
                        (Vec::new(), String::new())
                    }
                    fsm::Test::Key(key) => (vec!["KEY.".into(), self.out.character(key[0])], fsm::quoted(key)),
                    fsm::Test::Any => (vec!["ANY.".into()], String::new()),
                    fsm::Test::Always => (vec!["MTCH.".into()], String::new()),
                    fsm::Test::Table(first) => (vec!["SUBX.".into(), format!("S{first}")], String::new()),
                };
                self.out.words(&[&head[..], &on_match].concat(), &comment);
            }
            self.out.words(&[state.body.ending()], "");
        }
    }
}
