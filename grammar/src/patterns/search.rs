//! Finding the tokens of a text with the automaton, on the host.

use super::automaton::{Match, ScanState, TokenAutomaton};
use crate::grammar::Symbol;
use crate::scanner::Token;
use rustc_hash::FxHashSet;

/// Dead ends are remembered at every so many bytes.
const STRIDE: usize = 64;

/// A search for longest matches in one text.
pub(crate) struct Search<'a> {
    automaton: &'a TokenAutomaton,
    text: &'a [u8],
    /// States and positions from which no match can be reached. Without these, a text full of comments that are opened
    /// and never closed would be read to its end once for each.
    dead_ends: FxHashSet<(ScanState, usize)>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(automaton: &'a TokenAutomaton, text: &'a [u8]) -> Self {
        Search { automaton, text, dead_ends: FxHashSet::default() }
    }

    /// The first token after any blanks and comments.
    pub(crate) fn token(&mut self, mut start: usize) -> Token {
        loop {
            match self.longest(start) {
                Some((Match::Skip, end)) => start = end,
                Some((Match::Literal(symbol) | Match::Class(symbol), end)) => {
                    return Token { symbol: Some(symbol), span: start..end };
                }
                None => return Token { symbol: (start == self.text.len()).then_some(Symbol::END), span: start..start },
            }
        }
    }

    /// The longest match that begins here, and where it ends.
    fn longest(&mut self, mut at: usize) -> Option<(Match, usize)> {
        let (mut state, mut best, mut since_best) = (ScanState::START, None, Vec::new());
        while let Some(next) = self.text.get(at).and_then(|&byte| self.automaton.next(state, byte)) {
            (state, at) = (next, at + 1);
            if let Some(found) = self.automaton.found(state) {
                best = Some((found, at));
                since_best.clear();
            } else if at.is_multiple_of(STRIDE) {
                if self.dead_ends.contains(&(state, at)) {
                    break;
                }
                since_best.push((state, at));
            }
        }
        self.dead_ends.extend(since_best);
        best
    }
}
