//! Expanding terminals into transitions on characters, in an order that makes PARSE's first match the longest
//! match.

use super::classes::{CharacterKind, ClassState, QUOTES};
use super::minimize::minimized;
use super::moves::{Arrival, Moves, RuleTable};
use super::patterns::Patterns;
use super::{Body, Call, RETURN, Refusal, State, StateNumber, Table, Test, Transition};
use crate::automaton::MOST_STATES;
use crate::grammar::{Action, Grammar, Symbol};
use crate::patterns::ScanState;
use crate::scanner::{BLANKS, Scanner};
use rustc_hash::FxHashMap;

const MOST_TRANSITIONS: usize = 200_000;
/// A state of one of the tables over terminals.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TokenState {
    rule_table: usize,
    state: usize,
}

/// A state of PARSE's table, by what it is for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Opening(usize),
    /// Skips blanks, and reads a terminal.
    Ready(TokenState),
    /// Reads a terminal, whose start has been marked.
    Marked(TokenState),
    /// Reads more characters while the text matches a class. If no more follow, the text is the literal given, if
    /// there is one.
    Reading(TokenState, ClassState, Option<Symbol>),
    /// Calls one action after another.
    Calling(Vec<Call>, Box<Purpose>),
    /// Calls a subsidiary table.
    Object(TokenState),
    OneOf(CharacterKind),
    /// With patterns: reads more characters, after those that have led the token automaton to this state.
    Scanning(TokenState, ScanState),
    /// With patterns: the subsidiary table for one of these bytes.
    AnyOf(Vec<u8>),
    Fail,
    Accept,
    Return,
}

pub(super) struct TableBuilder<'a> {
    pub(super) grammar: &'a Grammar,
    rule_tables: &'a [RuleTable],
    scanner: Scanner,
    numbers: FxHashMap<Purpose, StateNumber>,
    purposes: Vec<Purpose>,
}

/// Calls to make, and then a state to go to.
pub(super) type Continuation = (Vec<Call>, Purpose);

pub(super) fn table(grammar: &Grammar, rule_tables: &[RuleTable]) -> Result<Table, Refusal> {
    let mut builder = TableBuilder {
        grammar,
        rule_tables,
        scanner: Scanner::new(grammar),
        numbers: FxHashMap::default(),
        purposes: Vec::new(),
    };
    let patterns = Patterns::of(grammar);
    let quote = builder.scanner.literals.iter().find(|(text, _)| QUOTES.contains(&text.as_bytes()[0]));
    if let Some(((text, _), _)) = quote.zip(builder.terminal(ClassState::OpenString(0))).filter(|_| patterns.is_none())
    {
        let message = format!(
            "to tell the literal {text} from the start of a string, the table would have to read to the end of the line"
        );
        return Err(Refusal::Conflict("a literal begins with a quote, as a string does", message.into()));
    }
    builder.number(builder.opening(0));
    let (mut states, mut transitions) = (Vec::new(), 0);
    while let Some(purpose) = builder.purposes.get(states.len()).cloned() {
        let state = match (&patterns, &purpose) {
            (Some(patterns), &Purpose::Ready(at)) => choice(builder.ready(patterns, at)?, builder.describe(at)),
            (Some(patterns), &Purpose::Scanning(at, state)) => {
                choice(builder.scanning(patterns, at, state)?, String::new())
            }
            _ => builder.state(&purpose),
        };
        transitions += state.body.transitions().len();
        if states.len() == MOST_STATES || transitions > MOST_TRANSITIONS {
            return Err(Refusal::TooLarge);
        }
        states.push(state);
    }
    for (index, rule_table) in rule_tables.iter().enumerate().skip(1) {
        let first = &mut states[builder.numbers[&builder.opening(index)].index()];
        (first.object, first.note) =
            (Some(rule_table.rule), format!("the subsidiary table for {}", grammar.name(rule_table.rule)));
    }
    Ok(minimized(states))
}

pub(super) fn named(actions: &[Action]) -> impl Iterator<Item = Call> {
    actions.iter().copied().map(Call::Named)
}

pub(super) fn key(byte: u8) -> Test {
    Test::Key(vec![byte])
}

fn choice(transitions: Vec<Transition>, note: String) -> State {
    State { body: Body::Choice(transitions), note, object: None }
}

impl<'a> TableBuilder<'a> {
    pub(super) fn number(&mut self, purpose: Purpose) -> StateNumber {
        *self.numbers.entry(purpose).or_insert_with_key(|purpose| {
            self.purposes.push(purpose.clone());
            StateNumber::new(self.purposes.len() - 1)
        })
    }

    pub(super) fn moves(&self, token_state: TokenState) -> &'a Moves {
        &self.rule_tables[token_state.rule_table].states[&token_state.state]
    }

    fn opening(&self, rule_table: usize) -> Purpose {
        let Arrival { actions, state } = &self.rule_tables[rule_table].opening;
        if actions.is_empty() {
            Purpose::Ready(TokenState { rule_table, state: *state })
        } else {
            Purpose::Opening(rule_table)
        }
    }

    fn arrive(&self, rule_table: usize, arrival: &Arrival) -> Continuation {
        let token_state = TokenState { rule_table, state: arrival.state };
        let is_done = rule_table > 0 && self.moves(token_state).moves.is_empty();
        (named(&arrival.actions).collect(), if is_done { Purpose::Return } else { Purpose::Ready(token_state) })
    }

    pub(super) fn transition(&mut self, test: Test, (calls, then): Continuation) -> Transition {
        let target = if calls.len() > 1 { Purpose::Calling(calls[1..].into(), then.into()) } else { then };
        Transition { test, call: calls.first().copied(), target: self.number(target) }
    }

    /// The class terminal that such text matches, if it is not a literal.
    fn terminal(&self, class_state: ClassState) -> Option<Symbol> {
        self.scanner.classes.iter().find(|(class, _)| class_state.classes().contains(class)).map(|class| class.1)
    }

    /// Where one more character leads, if the grammar has a class that takes it.
    fn step(&self, class_state: ClassState, kind: CharacterKind) -> Option<ClassState> {
        class_state.then(kind).filter(|&next| self.terminal(next).is_some())
    }

    /// Whether reading on could give a terminal that is wanted here.
    fn can_succeed(&self, token_state: TokenState, class_state: ClassState) -> bool {
        let is_wanted = |symbol| self.moves(token_state).moves.iter().any(|each| each.symbol == symbol);
        let onward = CharacterKind::ALL.into_iter().filter_map(|kind| self.step(class_state, kind));
        onward.chain([class_state]).any(|each| self.terminal(each).is_some_and(is_wanted))
    }

    /// What follows a whole terminal. A late action must not see the value of what came after it.
    pub(super) fn take(&self, token_state: TokenState, symbol: Option<Symbol>, is_class: bool) -> Option<Continuation> {
        let found = self.moves(token_state).moves.iter().find(|each| Some(each.symbol) == symbol)?;
        let (certain, then) = self.arrive(token_state.rule_table, &found.arrival);
        Some((named(&found.late).chain(is_class.then_some(Call::Keep)).chain(certain).collect(), then))
    }

    /// What follows text that may be the beginning of a class. `literal` is the literal that the text matches, if
    /// any.
    fn read_on(
        &self,
        token_state: TokenState,
        class_state: Option<ClassState>,
        literal: Option<Symbol>,
    ) -> Continuation {
        let taken = self.take(token_state, literal.or_else(|| self.terminal(class_state?)), literal.is_none());
        let may_go_on = |class_state: &ClassState| match class_state {
            ClassState::OpenString(_) => taken.is_some(),
            _ => CharacterKind::ALL
                .into_iter()
                .filter_map(|kind| self.step(*class_state, kind))
                .any(|next| taken.is_some() || self.can_succeed(token_state, next)),
        };
        match class_state.filter(may_go_on) {
            Some(class_state) => (Vec::new(), Purpose::Reading(token_state, class_state, literal)),
            None => taken.unwrap_or((Vec::new(), Purpose::Fail)),
        }
    }

    /// The transitions on the characters that continue a class. With `guards`, those that cannot succeed are
    /// included too. They stop a later transition from matching only a part of a longer terminal.
    fn onward(&mut self, token_state: TokenState, class_state: ClassState, guards: bool) -> Vec<Transition> {
        let mut transitions = Vec::new();
        for kind in CharacterKind::ALL {
            if let Some(next) =
                self.step(class_state, kind).filter(|&next| guards || self.can_succeed(token_state, next))
            {
                let tests = match kind {
                    CharacterKind::Letter | CharacterKind::Digit if token_state.rule_table == 0 => {
                        vec![Test::Table(self.number(Purpose::OneOf(kind)))]
                    }
                    _ => kind.bytes().into_iter().map(key).collect(),
                };
                let continuation = self.read_on(token_state, Some(next), None);
                transitions.extend(tests.into_iter().map(|test| self.transition(test, continuation.clone())));
            }
        }
        transitions
    }

    /// The transitions on the literals that are wanted here, longest first. An unwanted literal is included if a
    /// wanted terminal would otherwise match a part of it.
    fn keys(&mut self, token_state: TokenState) -> Vec<Transition> {
        let is_wanted = |symbol: Symbol| self.moves(token_state).moves.iter().any(|each| each.symbol == symbol);
        let wanted: Vec<&str> =
            self.scanner.literals.iter().filter(|each| is_wanted(each.1)).map(|each| &*each.0).collect();
        let mut keys = Vec::new();
        for (text, symbol) in &self.scanner.literals {
            let begins_class =
                CharacterKind::of(text.as_bytes()[0]).and_then(|kind| self.step(ClassState::Nothing, kind));
            if wanted.iter().any(|wanted| text.starts_with(wanted))
                || begins_class.is_some_and(|class_state| self.can_succeed(token_state, class_state))
            {
                let class_state = text.bytes().try_fold(ClassState::Nothing, |class_state, byte| {
                    self.step(class_state, CharacterKind::of(byte)?)
                });
                keys.push((Test::Key(text.clone().into()), self.read_on(token_state, class_state, Some(*symbol))));
            }
        }
        keys.into_iter().map(|(test, continuation)| self.transition(test, continuation)).collect()
    }

    fn terminals(&mut self, token_state: TokenState, blanks: Vec<Transition>) -> Vec<Transition> {
        let (mut transitions, moves) = (
            [self.keys(token_state), self.onward(token_state, ClassState::Nothing, false)].concat(),
            self.moves(token_state),
        );
        if let (Some(actions), 0) = (&moves.ending, token_state.rule_table) {
            transitions.push(self.transition(key(RETURN), (named(actions).collect(), Purpose::Accept)));
        }
        transitions.extend(blanks);
        if let (Some(actions), 1..) = (&moves.ending, token_state.rule_table) {
            transitions.push(self.transition(Test::Always, (named(actions).collect(), Purpose::Return)));
        }
        transitions.extend(match moves.moves.iter().find(|each| !self.grammar.is_terminal(each.symbol)) {
            Some(object) if !object.late.is_empty() => {
                Some(self.transition(Test::Always, (named(&object.late).collect(), Purpose::Object(token_state))))
            }
            _ => self.object(token_state),
        });
        transitions
    }

    fn object(&mut self, token_state: TokenState) -> Option<Transition> {
        let found = self.moves(token_state).moves.iter().find(|each| !self.grammar.is_terminal(each.symbol))?;
        let rule_table = self.rule_tables.iter().position(|rule_table| rule_table.rule == found.symbol)?;
        let first = self.number(self.opening(rule_table));
        Some(self.transition(Test::Table(first), self.arrive(token_state.rule_table, &found.arrival)))
    }

    fn state(&mut self, purpose: &Purpose) -> State {
        let go = |purpose: Purpose| (Vec::new(), purpose);
        let (transitions, note) = match *purpose {
            Purpose::Accept => return State { body: Body::Accept, note: "success".into(), object: None },
            Purpose::Return => {
                return State { body: Body::Return, note: "back from a subsidiary table".into(), object: None };
            }
            Purpose::Fail | Purpose::Scanning(..) => (Vec::new(), "failure".into()),
            Purpose::Opening(rule_table) => (
                vec![self.transition(Test::Always, self.arrive(rule_table, &self.rule_tables[rule_table].opening))],
                "the start".into(),
            ),
            Purpose::Calling(ref calls, ref then) => {
                (vec![self.transition(Test::Always, (calls.clone(), (**then).clone()))], String::new())
            }
            Purpose::Object(token_state) => (self.object(token_state).into_iter().collect(), String::new()),
            Purpose::OneOf(kind) => {
                let keys = kind.bytes().into_iter().map(|byte| self.transition(key(byte), go(Purpose::Return)));
                (
                    keys.collect(),
                    format!(
                        "the subsidiary table for one {}",
                        if kind == CharacterKind::Letter { "letter" } else { "digit" }
                    ),
                )
            }
            Purpose::AnyOf(ref bytes) => {
                let keys = bytes.iter().map(|&byte| self.transition(key(byte), go(Purpose::Return)));
                (keys.collect(), format!("the subsidiary table for one of {} bytes", bytes.len()))
            }
            Purpose::Marked(token_state) => (self.terminals(token_state, Vec::new()), String::new()),
            Purpose::Ready(token_state) => {
                let mut transitions: Vec<_> =
                    BLANKS.into_iter().map(|blank| self.transition(key(blank), go(purpose.clone()))).collect();
                if self.moves(token_state).moves.iter().any(|each| self.grammar.entry(each.symbol).class.is_some()) {
                    transitions.push(self.transition(Test::Always, (vec![Call::Mark], Purpose::Marked(token_state))));
                } else {
                    transitions = self.terminals(token_state, transitions);
                }
                (transitions, self.describe(token_state))
            }
            Purpose::Reading(token_state, ClassState::OpenString(quote), _) => {
                let closed = self.read_on(token_state, Some(ClassState::ClosedString(quote)), None);
                let tests = [(key(quote), closed), (key(RETURN), go(Purpose::Fail)), (Test::Any, go(purpose.clone()))];
                (
                    tests.into_iter().map(|(test, continuation)| self.transition(test, continuation)).collect(),
                    "in a string".into(),
                )
            }
            Purpose::Reading(token_state, class_state, literal) => {
                let symbol = literal.or(self.terminal(class_state));
                let taken = self.take(token_state, symbol, literal.is_none());
                let mut transitions = self.onward(token_state, class_state, taken.is_some());
                transitions.extend(taken.map(|continuation| self.transition(Test::Always, continuation)));
                (transitions, format!("is this the end of {}?", self.grammar.names(symbol)))
            }
        };
        choice(transitions, note)
    }

    fn describe(&self, token_state: TokenState) -> String {
        const SHOWN: usize = 6;
        let path = self.rule_tables[token_state.rule_table].dfa.path_to(token_state.state);
        let last = self.grammar.names(path[path.len().saturating_sub(SHOWN)..].iter().copied());
        match path.len() {
            0 => "the start".into(),
            1..=SHOWN => format!("after {last}"),
            _ => format!("after ... {last}"),
        }
    }
}
