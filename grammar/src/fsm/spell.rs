//! Spelling terminals out as transitions, so that PARSE's first match is the longest match.

use super::classes::{Kind, QUOTES, Within};
use super::merge::merged;
use super::moves::{Arrival, Moves, Part};
use super::{Body, Call, RETURN, Refusal, State, StateNumber, Table, Test, Transition};
use crate::grammar::{Action, Grammar, Symbol};
use crate::network::MOST_STATES;
use crate::scan::{BLANKS, Scanner};
use rustc_hash::FxHashMap;

const MOST_TRANSITIONS: usize = 200_000;
/// A state of one of the tables over terminals.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Site {
    part: usize,
    state: usize,
}

/// A state of PARSE's table, by what it is for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Purpose {
    Opening(usize),
    /// Skips blanks, and reads a terminal.
    Ready(Site),
    /// Reads a terminal, whose start has been marked.
    Marked(Site),
    /// Reads on while the text is a class. If it stops at once, it is the terminal given, if any.
    Reading(Site, Within, Option<Symbol>),
    /// Calls one action after another.
    Calling(Vec<Call>, Box<Purpose>),
    /// Calls a subsidiary table.
    Object(Site),
    OneOf(Kind),
    Fail,
    Accept,
    Return,
}

struct Speller<'a> {
    grammar: &'a Grammar,
    parts: &'a [Part],
    scanner: Scanner,
    numbers: FxHashMap<Purpose, StateNumber>,
    purposes: Vec<Purpose>,
}

/// Calls to make, and then a state to go to.
type Sequel = (Vec<Call>, Purpose);

pub(super) fn table(grammar: &Grammar, parts: &[Part]) -> Result<Table, Refusal> {
    let mut speller =
        Speller { grammar, parts, scanner: Scanner::new(grammar), numbers: FxHashMap::default(), purposes: Vec::new() };
    let quote = speller.scanner.spellings.iter().find(|(text, _)| QUOTES.contains(&text.as_bytes()[0]));
    if let Some(((text, _), _)) = quote.zip(speller.terminal(Within::OpenString(0))) {
        let message = format!("only reading on to the end of the line could tell {text} from the start of a string");
        return Err(Refusal::Conflict("a terminal begins as a string does", message.into()));
    }
    speller.number(speller.opening(0));
    let (mut states, mut transitions) = (Vec::new(), 0);
    while let Some(purpose) = speller.purposes.get(states.len()).cloned() {
        let state = speller.state(&purpose);
        transitions += state.body.transitions().len();
        if states.len() == MOST_STATES || transitions > MOST_TRANSITIONS {
            return Err(Refusal::TooLarge);
        }
        states.push(state);
    }
    for (index, part) in parts.iter().enumerate().skip(1) {
        let first = &mut states[speller.numbers[&speller.opening(index)].index()];
        (first.object, first.note) = (Some(part.rule), format!("the subsidiary table for {}", grammar.name(part.rule)));
    }
    Ok(merged(states))
}

fn named(actions: &[Action]) -> impl Iterator<Item = Call> {
    actions.iter().copied().map(Call::Named)
}

fn key(byte: u8) -> Test {
    Test::Key(char::from(byte).into())
}

impl<'a> Speller<'a> {
    fn number(&mut self, purpose: Purpose) -> StateNumber {
        *self.numbers.entry(purpose).or_insert_with_key(|purpose| {
            self.purposes.push(purpose.clone());
            StateNumber::new(self.purposes.len() - 1)
        })
    }

    fn moves(&self, site: Site) -> &'a Moves {
        &self.parts[site.part].states[&site.state]
    }

    fn opening(&self, part: usize) -> Purpose {
        let Arrival { actions, state } = &self.parts[part].opening;
        if actions.is_empty() { Purpose::Ready(Site { part, state: *state }) } else { Purpose::Opening(part) }
    }

    fn arrive(&self, part: usize, arrival: &Arrival) -> Sequel {
        let site = Site { part, state: arrival.state };
        let is_done = part > 0 && self.moves(site).moves.is_empty();
        (named(&arrival.actions).collect(), if is_done { Purpose::Return } else { Purpose::Ready(site) })
    }

    fn transition(&mut self, test: Test, (calls, then): Sequel) -> Transition {
        let target = if calls.len() > 1 { Purpose::Calling(calls[1..].into(), then.into()) } else { then };
        Transition { test, call: calls.first().copied(), target: self.number(target) }
    }

    /// The terminal that text of this sort is, unless it is spelt out in the grammar.
    fn terminal(&self, within: Within) -> Option<Symbol> {
        self.scanner.classes.iter().find(|(class, _)| within.classes().contains(class)).map(|class| class.1)
    }

    /// Where one more character leads, if the grammar has a class that takes it.
    fn step(&self, within: Within, kind: Kind) -> Option<Within> {
        within.then(kind).filter(|&next| self.terminal(next).is_some())
    }

    /// Whether reading on could give a terminal that is wanted here.
    fn is_hopeful(&self, site: Site, within: Within) -> bool {
        let is_wanted = |symbol| self.moves(site).moves.iter().any(|each| each.symbol == symbol);
        let onward = Kind::ALL.into_iter().filter_map(|kind| self.step(within, kind));
        onward.chain([within]).any(|each| self.terminal(each).is_some_and(is_wanted))
    }

    /// What follows a whole terminal. A late action must not see the value of what came after it.
    fn take(&self, site: Site, symbol: Option<Symbol>, is_class: bool) -> Option<Sequel> {
        let found = self.moves(site).moves.iter().find(|each| Some(each.symbol) == symbol)?;
        let (certain, then) = self.arrive(site.part, &found.arrival);
        Some((named(&found.late).chain(is_class.then_some(Call::Keep)).chain(certain).collect(), then))
    }

    /// What follows text that may be the beginning of a class. `spelt` is the terminal that it spells.
    fn read_on(&self, site: Site, within: Option<Within>, spelt: Option<Symbol>) -> Sequel {
        let taken = self.take(site, spelt.or_else(|| self.terminal(within?)), spelt.is_none());
        let may_go_on = |within: &Within| match within {
            Within::OpenString(_) => taken.is_some(),
            _ => Kind::ALL
                .into_iter()
                .filter_map(|kind| self.step(*within, kind))
                .any(|next| taken.is_some() || self.is_hopeful(site, next)),
        };
        match within.filter(may_go_on) {
            Some(within) => (Vec::new(), Purpose::Reading(site, within, spelt)),
            None => taken.unwrap_or((Vec::new(), Purpose::Fail)),
        }
    }

    /// The transitions on the characters that go on with a class. Hopeless ones are needed only to
    /// keep a later transition from taking a part of a longer terminal.
    fn onward(&mut self, site: Site, within: Within, guards: bool) -> Vec<Transition> {
        let mut transitions = Vec::new();
        for kind in Kind::ALL {
            if let Some(next) = self.step(within, kind).filter(|&next| guards || self.is_hopeful(site, next)) {
                let tests = match kind {
                    Kind::Letter | Kind::Digit if site.part == 0 => {
                        vec![Test::Table(self.number(Purpose::OneOf(kind)))]
                    }
                    _ => kind.bytes().into_iter().map(key).collect(),
                };
                let sequel = self.read_on(site, Some(next), None);
                transitions.extend(tests.into_iter().map(|test| self.transition(test, sequel.clone())));
            }
        }
        transitions
    }

    /// The spellings that are wanted, longest first; and any that are not, if a part would be taken.
    fn keys(&mut self, site: Site) -> Vec<Transition> {
        let is_wanted = |symbol: Symbol| self.moves(site).moves.iter().any(|each| each.symbol == symbol);
        let wanted: Vec<&str> =
            self.scanner.spellings.iter().filter(|each| is_wanted(each.1)).map(|each| &*each.0).collect();
        let mut keys = Vec::new();
        for (text, symbol) in &self.scanner.spellings {
            let begins_class = Kind::of(text.as_bytes()[0]).and_then(|kind| self.step(Within::Nothing, kind));
            if wanted.iter().any(|wanted| text.starts_with(wanted))
                || begins_class.is_some_and(|within| self.is_hopeful(site, within))
            {
                let within = text.bytes().try_fold(Within::Nothing, |within, byte| self.step(within, Kind::of(byte)?));
                keys.push((Test::Key(text.clone()), self.read_on(site, within, Some(*symbol))));
            }
        }
        keys.into_iter().map(|(test, sequel)| self.transition(test, sequel)).collect()
    }

    fn terminals(&mut self, site: Site, blanks: Vec<Transition>) -> Vec<Transition> {
        let (mut transitions, moves) =
            ([self.keys(site), self.onward(site, Within::Nothing, false)].concat(), self.moves(site));
        if let (Some(actions), 0) = (&moves.ending, site.part) {
            transitions.push(self.transition(key(RETURN), (named(actions).collect(), Purpose::Accept)));
        }
        transitions.extend(blanks);
        if let (Some(actions), 1..) = (&moves.ending, site.part) {
            transitions.push(self.transition(Test::Always, (named(actions).collect(), Purpose::Return)));
        }
        transitions.extend(match moves.moves.iter().find(|each| !self.grammar.is_terminal(each.symbol)) {
            Some(object) if !object.late.is_empty() => {
                Some(self.transition(Test::Always, (named(&object.late).collect(), Purpose::Object(site))))
            }
            _ => self.object(site),
        });
        transitions
    }

    fn object(&mut self, site: Site) -> Option<Transition> {
        let found = self.moves(site).moves.iter().find(|each| !self.grammar.is_terminal(each.symbol))?;
        let part = self.parts.iter().position(|part| part.rule == found.symbol)?;
        let first = self.number(self.opening(part));
        Some(self.transition(Test::Table(first), self.arrive(site.part, &found.arrival)))
    }

    fn state(&mut self, purpose: &Purpose) -> State {
        let go = |purpose: Purpose| (Vec::new(), purpose);
        let (transitions, note) = match *purpose {
            Purpose::Accept => return State { body: Body::Accept, note: "success".into(), object: None },
            Purpose::Return => {
                return State { body: Body::Return, note: "back from a subsidiary table".into(), object: None };
            }
            Purpose::Fail => (Vec::new(), "failure".into()),
            Purpose::Opening(part) => {
                (vec![self.transition(Test::Always, self.arrive(part, &self.parts[part].opening))], "the start".into())
            }
            Purpose::Calling(ref calls, ref then) => {
                (vec![self.transition(Test::Always, (calls.clone(), (**then).clone()))], String::new())
            }
            Purpose::Object(site) => (self.object(site).into_iter().collect(), String::new()),
            Purpose::OneOf(kind) => {
                let keys = kind.bytes().into_iter().map(|byte| self.transition(key(byte), go(Purpose::Return)));
                (
                    keys.collect(),
                    format!("the subsidiary table for one {}", if kind == Kind::Letter { "letter" } else { "digit" }),
                )
            }
            Purpose::Marked(site) => (self.terminals(site, Vec::new()), String::new()),
            Purpose::Ready(site) => {
                let mut transitions: Vec<_> =
                    BLANKS.into_iter().map(|blank| self.transition(key(blank), go(purpose.clone()))).collect();
                if self.moves(site).moves.iter().any(|each| self.grammar.entry(each.symbol).class.is_some()) {
                    transitions.push(self.transition(Test::Always, (vec![Call::Mark], Purpose::Marked(site))));
                } else {
                    transitions = self.terminals(site, transitions);
                }
                (transitions, self.whereabouts(site))
            }
            Purpose::Reading(site, Within::OpenString(quote), _) => {
                let closed = self.read_on(site, Some(Within::ClosedString(quote)), None);
                let tests = [(key(quote), closed), (key(RETURN), go(Purpose::Fail)), (Test::Any, go(purpose.clone()))];
                (tests.into_iter().map(|(test, sequel)| self.transition(test, sequel)).collect(), "in a string".into())
            }
            Purpose::Reading(site, within, spelt) => {
                let symbol = spelt.or(self.terminal(within));
                let taken = self.take(site, symbol, spelt.is_none());
                let mut transitions = self.onward(site, within, taken.is_some());
                transitions.extend(taken.map(|sequel| self.transition(Test::Always, sequel)));
                (transitions, format!("is this the end of {}?", self.grammar.names(symbol)))
            }
        };
        State { body: Body::Choice(transitions), note, object: None }
    }

    fn whereabouts(&self, site: Site) -> String {
        const SHOWN: usize = 6;
        let path = self.parts[site.part].automaton.path_to(site.state);
        let last = self.grammar.names(path[path.len().saturating_sub(SHOWN)..].iter().copied());
        match path.len() {
            0 => "the start".into(),
            1..=SHOWN => format!("after {last}"),
            _ => format!("after ... {last}"),
        }
    }
}
