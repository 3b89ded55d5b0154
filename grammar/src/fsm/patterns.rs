//! Expanding terminals into transitions on characters, for a grammar that defines its tokens by pattern.
//!
//! Each state pairs a state of the table over terminals with a state of the token automaton. A scanner may read past
//! the end of a token and then go back, but PARSE can go back only within one `KEY.`. So wherever going back could
//! matter, each way of reaching a longer token becomes one key.

use super::characters::{Continuation, Purpose, TableBuilder, TokenState, key, named};
use super::{Call, RETURN, Refusal, Test, Transition};
use crate::grammar::{Grammar, Symbol};
use crate::patterns::{Match, ScanState, TokenAutomaton};
use crate::sets::Bits;
use std::collections::BTreeMap;

/// The most keys that may stand for one look past the end of a token, and the longest of them.
const MOST_KEYS: usize = 300;
const LONGEST_KEY: usize = 200;
/// More bytes than this that lead to one state get a subsidiary table, which every state can share.
const FEW_BYTES: usize = 2;
/// In a set of terminals, the pad stands for what is skipped.
const SKIPPED: Symbol = Symbol::END;

/// The token automaton, with what each of its states can still become.
pub(super) struct Patterns<'a> {
    automaton: &'a TokenAutomaton,
    outlooks: Vec<Bits>,
}

impl<'a> Patterns<'a> {
    pub(super) fn of(grammar: &'a Grammar) -> Option<Patterns<'a>> {
        let automaton = grammar.token_automaton()?;
        let mut outlooks = vec![Bits::with_capacity(grammar.terminal_count); automaton.states().len()];
        let (mut sources, mut waiting) = (vec![Vec::new(); outlooks.len()], Vec::new());
        for state in automaton.states() {
            let targets = automaton.ranges(state).into_iter().filter_map(|range| range.next);
            targets.for_each(|next| sources[next.index()].push(state.index()));
            waiting.extend(automaton.found(state).map(|found| (state.index(), found.terminal().unwrap_or(SKIPPED))));
        }
        sources.iter_mut().for_each(Vec::dedup);
        while let Some((state, symbol)) = waiting.pop() {
            if !outlooks[state].put(symbol.index()) {
                waiting.extend(sources[state].iter().map(|&source| (source, symbol)));
            }
        }
        Some(Patterns { automaton, outlooks })
    }

    /// Each shortest text that begins with `first` and leads from `from` to a whole token, unless there are too many.
    fn keys(&self, from: ScanState, first: u8) -> Option<Vec<(Vec<u8>, ScanState)>> {
        let (mut keys, mut open) = (Vec::new(), vec![(vec![first], self.automaton.next(from, first)?)]);
        while let Some((text, state)) = open.pop() {
            if keys.len() == MOST_KEYS || text.len() > LONGEST_KEY {
                return None;
            } else if self.automaton.found(state).is_some() {
                keys.push((text, state));
            } else {
                let longer = |byte| Some(([&text[..], &[byte]].concat(), self.automaton.next(state, byte)?));
                let onward = (0..=u8::MAX).rev().filter_map(longer);
                open.extend(onward.filter(|(_, next)| !self.outlooks[next.index()].is_clear()));
            }
        }
        Some(keys)
    }
}

impl TableBuilder<'_> {
    /// The transitions of a state in which the text since the last terminal has led the automaton to `state`.
    pub(super) fn scanning(
        &mut self,
        patterns: &Patterns<'_>,
        token_state: TokenState,
        state: ScanState,
    ) -> Result<Vec<Transition>, Refusal> {
        let automaton = patterns.automaton;
        let mut otherwise = self.finish(patterns, token_state, state);
        let is_whole = |next: Option<_>| next.is_some_and(|next| automaton.found(next).is_some());
        let (copied, mut ranges) = automaton.differences(state);
        let copied = copied.filter(|&copied| {
            automaton.found(copied) == automaton.found(state) && ranges.iter().all(|range| is_whole(range.next))
        });
        if copied.is_none() {
            ranges = automaton.ranges(state);
        }

        let (mut transitions, mut groups) = (Vec::new(), BTreeMap::<_, Vec<u8>>::new());
        for (byte, next) in ranges.iter().flat_map(|range| (range.first..=range.last).zip(range.next.iter().cycle())) {
            match &otherwise {
                Some((_, after)) if !is_whole(Some(*next)) && self.may_begin(patterns, after, byte) => {
                    for (text, end) in patterns.keys(state, byte).ok_or_else(|| self.too_far(patterns, state, byte))? {
                        transitions.push(self.transition(Test::Key(text), self.enter(patterns, token_state, end)));
                    }
                }
                // Unless something else could match, a byte that leads to failure needs no transition.
                None if copied.is_none() && !self.is_hopeful(patterns, token_state, *next) => {}
                _ => groups.entry(*next).or_default().push(byte),
            }
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|(_, bytes)| (!bytes[0].is_ascii(), bytes.len() > FEW_BYTES));
        for (next, bytes) in groups {
            let tests = match bytes.len() {
                ..=FEW_BYTES => bytes.into_iter().map(key).collect(),
                _ => vec![Test::Table(self.number(Purpose::AnyOf(bytes)))],
            };
            let continuation = self.enter(patterns, token_state, next);
            transitions.extend(tests.into_iter().map(|test| self.transition(test, continuation.clone())));
        }

        if let (Some(actions), ScanState::START) = (&self.moves(token_state).ending, state) {
            transitions.push(self.transition(key(RETURN), (named(actions).collect(), Purpose::Accept)));
        }
        otherwise = copied.map(|copied| self.enter(patterns, token_state, copied)).or(otherwise);
        transitions.extend(otherwise.map(|continuation| self.transition(Test::Always, continuation)));
        Ok(transitions)
    }

    /// The transitions of a state in which a terminal may begin.
    pub(super) fn ready(&mut self, patterns: &Patterns<'_>, at: TokenState) -> Result<Vec<Transition>, Refusal> {
        let has_value =
            |symbol| self.grammar.entry(symbol).class.is_some() || self.grammar.entry(symbol).pattern_sample.is_some();
        if self.moves(at).moves.iter().any(|each| has_value(each.symbol)) {
            let marked = (vec![Call::Mark], Purpose::Scanning(at, ScanState::START));
            return Ok(vec![self.transition(Test::Always, marked)]);
        }
        self.scanning(patterns, at, ScanState::START)
    }

    /// What follows if the token ends in this state, and is wanted.
    fn finish(&self, patterns: &Patterns<'_>, at: TokenState, state: ScanState) -> Option<Continuation> {
        match patterns.automaton.found(state)? {
            Match::Skip => Some((Vec::new(), Purpose::Ready(at))),
            found => self.take(at, found.terminal(), matches!(found, Match::Class(_))),
        }
    }

    /// What follows a byte that leads the automaton to this state.
    fn enter(&self, patterns: &Patterns<'_>, at: TokenState, state: ScanState) -> Continuation {
        let is_last = || (0..=u8::MAX).all(|byte| patterns.automaton.next(state, byte).is_none());
        match self.finish(patterns, at, state) {
            _ if !self.is_hopeful(patterns, at, state) => (Vec::new(), Purpose::Fail),
            Some(finished) if is_last() => finished,
            _ => (Vec::new(), Purpose::Scanning(at, state)),
        }
    }

    /// Whether reading on from this state could give something that is wanted here.
    fn is_hopeful(&self, patterns: &Patterns<'_>, at: TokenState, state: ScanState) -> bool {
        let mut wanted = self.moves(at).moves.iter().map(|each| each.symbol).chain([SKIPPED]);
        wanted.any(|symbol| patterns.outlooks[state.index()].contains(symbol.index()))
    }

    /// Whether this byte can begin what is wanted after a token.
    fn may_begin(&self, patterns: &Patterns<'_>, after: &Purpose, byte: u8) -> bool {
        let begun = patterns.automaton.next(ScanState::START, byte);
        matches!((after, begun), (&Purpose::Ready(at), Some(state)) if self.is_hopeful(patterns, at, state))
    }

    fn too_far(&self, patterns: &Patterns<'_>, state: ScanState, byte: u8) -> Refusal {
        let token = patterns.automaton.samples().swap_remove(state.index());
        let message = format!(
            "`{}` may begin a longer token or a comment. If that is not finished, the scanner goes back and takes `{}` alone",
            [&token[..], &[byte]].concat().escape_ascii(),
            token.escape_ascii()
        );
        Refusal::Conflict("the scanner may have to go back in the text, and PARSE cannot", message.into())
    }
}
