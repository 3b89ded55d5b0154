//! A table over terminals, with each action at the first moment that it is certain.

use super::Refusal;
use crate::automaton::{Dfa, TooLarge};
use crate::examples::{Conflict, Examples};
use crate::grammar::{Action, Grammar, Step, Symbol};
use std::collections::BTreeMap;

/// Actions that have become certain, and the state after them.
#[derive(Clone)]
pub(super) struct Arrival {
    pub(super) actions: Vec<Action>,
    pub(super) state: usize,
}

pub(super) struct Move {
    /// A terminal, or a rule that has a subsidiary table.
    pub(super) symbol: Symbol,
    /// Actions that belong before the symbol, but are not certain until it has been read.
    pub(super) late: Vec<Action>,
    pub(super) arrival: Arrival,
}

#[derive(Default)]
pub(super) struct Moves {
    pub(super) moves: Vec<Move>,
    /// If the rule can end here, the actions to call when it does.
    pub(super) ending: Option<Vec<Action>>,
}

/// One rule's table.
pub(super) struct RuleTable {
    pub(super) rule: Symbol,
    pub(super) opening: Arrival,
    /// Indexed by the automaton's states. States that only call an action are left out.
    pub(super) states: BTreeMap<usize, Moves>,
    pub(super) dfa: Dfa,
}

impl RuleTable {
    pub(super) fn new(
        grammar: &Grammar,
        rule: Symbol,
        dfa: Dfa,
        examples: &Examples<'_>,
    ) -> Result<RuleTable, Refusal> {
        const MOST_WORK: usize = 2_000_000;
        let arrive = |mut state: usize| {
            let mut actions = Vec::new();
            while let [edge] = dfa.0[state].edges[..]
                && let (Step::Call(action), false) = (edge.step, dfa.0[state].is_final)
            {
                actions.push(action);
                state = edge.to;
            }
            Arrival { actions, state }
        };
        let opening = arrive(0);
        let (mut states, mut waiting, mut work) = (BTreeMap::new(), vec![opening.state], 0);
        while let Some(state) = waiting.pop() {
            if states.contains_key(&state) {
                continue;
            }
            let (mut found, mut paths) = (Moves::default(), std::collections::VecDeque::from([(state, Vec::new())]));
            let mut routes: BTreeMap<Option<Symbol>, Vec<Action>> = BTreeMap::new();
            while let Some((dfa_state, late)) = paths.pop_front() {
                let mut claim = |next: Option<Symbol>| match routes.insert(next, late.clone()) {
                    None => Ok(()),
                    Some(other) => Err(undecided(grammar, examples, rule, &dfa.path_to(state), next, [&other, &late])),
                };
                if dfa.0[dfa_state].is_final {
                    claim(None)?;
                    found.ending = Some(late.clone());
                }
                for edge in &dfa.0[dfa_state].edges {
                    match edge.step {
                        Step::Call(action) => paths.push_back((edge.to, [&late[..], &[action]].concat())),
                        Step::Read(symbol) => {
                            claim(Some(symbol))?;
                            let arrival = arrive(edge.to);
                            work += arrival.actions.len();
                            waiting.push(arrival.state);
                            found.moves.push(Move { symbol, late: late.clone(), arrival });
                        }
                    }
                    work += late.len() + 1;
                }
                if work > MOST_WORK {
                    return Err(TooLarge.into());
                }
            }
            states.insert(state, found);
        }
        Ok(RuleTable { rule, opening, states, dfa })
    }
}

fn undecided(
    grammar: &Grammar,
    examples: &Examples<'_>,
    rule: Symbol,
    read: &[Symbol],
    next: Option<Symbol>,
    choices: [&[Action]; 2],
) -> Refusal {
    let [one, other] = choices.map(|actions| match actions {
        [] => "nothing".into(),
        _ => actions.iter().map(|&action| format!("{{{}}}", grammar.action_name(action))).collect::<Vec<_>>().join(" "),
    });
    let message = format!(
        "with {} next, the table cannot tell whether to call {one} or {other}",
        grammar.name(next.unwrap_or(Symbol::END))
    );
    let example = examples.within(rule, read, next.filter(|&next| grammar.is_terminal(next)));
    Refusal::Conflict(
        "an action would have to be called before the input shows that it is the right one",
        Conflict { message, example },
    )
}
