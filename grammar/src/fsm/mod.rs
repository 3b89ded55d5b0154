//! Tables for Brimble's PARSE (1977).
//!
//! A grammar becomes a deterministic automaton over its terminals, with some rules kept apart as subsidiary tables.
//! Its terminals are then expanded into characters, since PARSE has no scanner.
//!
//! The tables avoid every fault of the 1977 programs. They use neither `ALPH.` nor `NUMB.`, which
//! match nothing at all, nor `EOF.`, which matches `}` and `~`. Subexpressions do not nest, and one
//! that can fail part way is the last transition of its state, so its text need not be given back.

mod characters;
mod classes;
mod minimize;
mod moves;
mod objects;
mod patterns;
mod recursion;

use crate::automaton::{MOST_STATES, TooLarge};
use crate::examples::Examples;
use crate::fault::Span;
use crate::grammar::{Action, Grammar, Symbol, index_type};
use crate::method::{self, Attempt, Construction};
use crate::outcome::{Outcome, OutcomeBuilder, Verdict};
use crate::scanner::Token;
use crate::sets::Sets;
use crate::text::{columns, counted};
use crate::trace::{Move, Step, Steps};

const RETURN: u8 = b'\r';

index_type! {
    /// A state's number. PARSE begins at 0.
    pub StateNumber
}

/// A transition's type and argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// `KEY.`
    Key(Vec<u8>),
    /// `ANY.`
    Any,
    /// `MTCH.`
    Always,
    /// `SUBX.`
    Table(StateNumber),
}

/// A transition's action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Call {
    /// One that the grammar names.
    Named(Action),
    /// Notes where a terminal begins.
    Mark,
    /// Keeps the value of the class that has been read since then.
    Keep,
}

/// One cell of a state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    /// What it matches.
    pub test: Test,
    /// What it then calls.
    pub call: Option<Call>,
    /// Where it goes.
    pub target: StateNumber,
}

/// What PARSE does in a state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    /// Takes the first of these that matches, or else fails.
    Choice(Vec<Transition>),
    /// `END.`
    Accept,
    /// `ENDX.`
    Return,
}

/// One state.
#[derive(Clone, Debug)]
pub struct State {
    /// What PARSE does there.
    pub body: Body,
    /// What it is for.
    pub note: String,
    /// The rule whose subsidiary table begins here.
    pub object: Option<Symbol>,
}

/// A main table and its subsidiary tables.
pub struct Table {
    /// The states, by number.
    pub states: Vec<State>,
}

/// Why a grammar gets no table.
enum Refusal {
    TooLarge,
    Conflict(&'static str, crate::Conflict),
}

impl From<TooLarge> for Refusal {
    fn from(_: TooLarge) -> Refusal {
        Refusal::TooLarge
    }
}

pub(crate) fn attempt(grammar: &Grammar, sets: &Sets) -> Attempt {
    let examples = Examples::new(grammar, sets);
    let recursion = match recursion::Recursion::of(grammar, &examples) {
        Ok(recursion) => recursion,
        Err(conflicts) => {
            return Attempt::refused(
                "rules that nest need a stack, and a finite-state table has none",
                conflicts,
                Construction::None,
            );
        }
    };
    match objects::divide(grammar, sets, &recursion, &examples)
        .and_then(|rule_tables| characters::table(grammar, &rule_tables))
    {
        Ok(table) => {
            let objects: Vec<Symbol> = table.states.iter().filter_map(|state| state.object).collect();
            let mut summary = format!(
                "{}, {}",
                counted(table.states.len(), "state"),
                counted(table.transitions().count(), "transition")
            );
            if !objects.is_empty() {
                summary += &format!("; subsidiary tables for {}", grammar.names(objects));
            }
            Attempt {
                table: Some(method::Table::Fsm(table)),
                summary,
                conflicts: Vec::new(),
                unexplained: 0,
                construction: Construction::None,
            }
        }
        Err(Refusal::TooLarge) => Attempt::refused(
            format!("the table would exceed the limit of {MOST_STATES} states"),
            Vec::new(),
            Construction::None,
        ),
        Err(Refusal::Conflict(summary, conflict)) => Attempt::refused(summary, vec![conflict], Construction::None),
    }
}

/// A key in quotes. It may be only a part of a character of UTF-8.
pub fn quoted(key: &[u8]) -> String {
    str::from_utf8(key).map_or_else(|_| format!("\"{}\"", key.escape_ascii()), |text| format!("{text:?}"))
}

impl Body {
    /// The word that ends this state in the table.
    pub fn ending(&self) -> &'static str {
        match self {
            Body::Choice(_) => "-1",
            Body::Accept => "END.",
            Body::Return => "ENDX.",
        }
    }

    /// Its transitions. Only a choice has any.
    pub fn transitions(&self) -> &[Transition] {
        if let Body::Choice(transitions) = self { transitions } else { &[] }
    }
}

impl Call {
    /// The name of its routine.
    pub fn name(self, grammar: &Grammar) -> &str {
        match self {
            Call::Named(action) => grammar.action_name(action),
            Call::Mark => "MARK.",
            Call::Keep => "KEEP.",
        }
    }
}

impl Transition {
    /// Whether this transition and the next differ only in being keys for consecutive characters.
    fn runs_into(&self, next: &Transition) -> bool {
        let (Test::Key(one), Test::Key(other)) = (&self.test, &next.test) else { return false };
        (self.call, self.target) == (next.call, next.target)
            && matches!((&one[..], &other[..]), (&[one], &[other]) if (one.is_ascii_alphanumeric() || !one.is_ascii()) && one.checked_add(1) == Some(other))
    }
}

impl State {
    /// Its transitions for a person, with each run of letters or digits as one.
    pub fn tests(&self) -> impl Iterator<Item = (String, &Transition)> {
        self.body.transitions().chunk_by(Transition::runs_into).map(|run| {
            let test = match (&run[0].test, &run[run.len() - 1].test) {
                (Test::Key(first), Test::Key(last)) if run.len() > 1 => {
                    format!("KEY. {}..{}", quoted(first), quoted(last))
                }
                (Test::Key(key), _) => format!("KEY. {}", quoted(key)),
                (Test::Any, _) => "ANY.".into(),
                (Test::Always, _) => "MTCH.".into(),
                (Test::Table(first), _) => format!("SUBX. {first}"),
            };
            (test, &run[0])
        })
    }
}

impl Table {
    /// The transitions of all the states.
    pub fn transitions(&self) -> impl Iterator<Item = &Transition> {
        self.states.iter().flat_map(|state| state.body.transitions())
    }

    pub(crate) fn show(&self, grammar: &Grammar) -> String {
        let mut rows = vec![["state", "transition", "action", "target", ""].map(String::from).to_vec()];
        for (number, state) in self.states.iter().enumerate() {
            let first = rows.len();
            for (test, Transition { call, target, .. }) in state.tests() {
                rows.push(vec![
                    String::new(),
                    test,
                    call.map_or("", |call| call.name(grammar)).into(),
                    target.to_string(),
                ]);
            }
            rows.push(["", state.body.ending(), "", ""].map(String::from).to_vec());
            rows[first][0] = number.to_string();
            rows[first].push(state.note.clone());
        }
        format!("\nStates\n{}", columns(rows, 2))
    }

    /// Parses as PARSE does. An error is reported at the furthest byte that failed to match.
    pub(crate) fn parse(&self, grammar: &Grammar, line: &[u8], tokens: &[Token], steps: &mut Steps) -> Outcome {
        let (text, mut record) = ([line, &[RETURN]].concat(), OutcomeBuilder::default());
        let transitions = |state: StateNumber| self.states[state.index()].body.transitions();
        let (mut state, mut tried, mut at, mut furthest) = (StateNumber::new(0), 0, 0, 0);
        let (mut open, mut objects) = (Vec::new(), Vec::new());
        loop {
            // A step is one visit to a state, however many transitions are tried there.
            let (from, here) = (at, state.index());
            let step = |end, action| Step::on_text(from..end, action).at(here);
            let length = match (&self.states[state.index()].body, transitions(state).get(tried).map(|each| &each.test))
            {
                (Body::Accept, _) => break steps.note(|| step(at, Move::Accept)),
                (Body::Return, _) | (_, None) => {
                    let has_matched = self.states[state.index()].body == Body::Return;
                    furthest = if has_matched { furthest } else { at.max(furthest) };
                    let Some((caller, transition, object, entered_at)) = open.pop() else {
                        steps.note(|| step(at, Move::Reject));
                        return record.end(Verdict::Rejected(furthest.min(line.len())));
                    };
                    objects.extend(Option::zip(object, has_matched.then_some(entered_at..at)));
                    (state, tried, at) = (caller, transition, if has_matched { at } else { entered_at });
                    if !has_matched {
                        steps.note(|| step(from, Move::Fail));
                    }
                    if has_matched { Ok(0) } else { Err(0) }
                }
                (_, Some(&Test::Table(first))) => {
                    open.push((state, tried, self.states[first.index()].object, at));
                    steps.note(|| step(at, Move::Enter(self.states[first.index()].object)).to(first.index()));
                    (state, tried) = (first, 0);
                    continue;
                }
                (_, Some(Test::Always)) => Ok(0),
                (_, Some(Test::Any)) => text.get(at).map(|_| 1).ok_or(0),
                (_, Some(Test::Key(key))) => {
                    let agreed = key.iter().zip(&text[at..]).take_while(|(wanted, found)| wanted == found).count();
                    if agreed == key.len() { Ok(agreed) } else { Err(agreed) }
                }
            };
            match (length, &transitions(state)[tried]) {
                (Ok(length), Transition { test, call, target }) => {
                    let calls = if let Some(Call::Named(action)) = *call { Some(action) } else { None };
                    record.actions.extend(calls);
                    let action = if matches!(test, Test::Table(_)) { Move::Succeed } else { Move::Read };
                    steps.note(|| step(at + length, action).to(target.index()).calling(calls));
                    (state, tried, at) = (*target, 0, at + length);
                }
                (Err(agreed), _) => (tried, furthest) = (tried + 1, furthest.max(at + agreed)),
            }
        }
        Table::accept(grammar, tokens, objects, record)
    }

    /// Adds the tree. The only structure that a table has is its subexpressions, each with its rule and its text.
    pub(crate) fn accept(
        grammar: &Grammar,
        tokens: &[Token],
        objects: Vec<(Symbol, Span)>,
        mut record: OutcomeBuilder,
    ) -> Outcome {
        let mut tokens = tokens.iter().peekable();
        for (object, span) in objects {
            std::iter::from_fn(|| tokens.next_if(|token| token.span.start < span.start))
                .for_each(|token| record.leaf(token));
            let roots = record.roots;
            std::iter::from_fn(|| tokens.next_if(|token| token.span.start < span.end))
                .for_each(|token| record.leaf(token));
            record.join(object, record.roots - roots);
        }
        tokens.for_each(|token| record.leaf(token));
        record.join(grammar.start(), record.roots);
        record.end(Verdict::Accepted)
    }
}
