//! The chain of tokens, and the actions that move along it or take tokens out of it.

use crate::lex::Token;

pub(super) struct TokenChain {
    /// For each token, the one before it and the one after.
    links: Vec<[Option<u32>; 2]>,
    pub(super) current: Option<usize>,
    /// The current token is the top of a stack, so it stays on the last token instead of leaving it.
    is_push_down: bool,
    /// The furthest token reached, and how many tokens have been deleted. Both are bounded, so a run in which they
    /// keep growing must end.
    pub(super) progress: (usize, usize),
}

impl TokenChain {
    pub(super) fn new(count: usize, is_push_down: bool) -> TokenChain {
        let links =
            (0..count as u32).map(|index| [index.checked_sub(1), Some(index + 1).filter(|&next| next < count as u32)]);
        TokenChain { links: links.collect(), current: (count > 0).then_some(0), is_push_down, progress: (0, 0) }
    }

    pub(super) fn neighbour(&self, token: usize, is_forward: bool) -> Option<usize> {
        self.links[token][usize::from(is_forward)].map(|index| index as usize)
    }

    /// The current token, and those on one side of it.
    pub(super) fn walk(&self, is_forward: bool) -> impl Iterator<Item = usize> {
        std::iter::successors(self.current, move |&token| self.neighbour(token, is_forward))
    }

    pub(super) fn go_to(&mut self, token: Option<usize>) {
        self.current = token.filter(|&token| token < self.links.len());
        self.progress.0 = self.progress.0.max(self.current.unwrap_or(0));
    }

    pub(super) fn lex(&mut self, count: isize) {
        let stops_short = count < 0 || self.is_push_down;
        let (is_forward, count) = (count > 0, count.unsigned_abs());
        self.go_to(if stops_short {
            self.walk(is_forward).take(count.saturating_add(1)).last()
        } else {
            self.walk(is_forward).nth(count)
        });
    }

    pub(super) fn next_statement(&mut self, tokens: &[Token<'_>]) {
        let Some(current) = self.current else { return };
        let next = self.walk(true).find(|&token| tokens[token].statement != tokens[current].statement);
        self.go_to(next.or(self.current.filter(|_| self.is_push_down)));
    }

    /// Deletes the tokens from `first` to `last`, counted from the current one, as far as they exist.
    pub(super) fn delete(&mut self, first: isize, last: isize) {
        let before = self.walk(false).zip((first..=0).rev()).skip(1);
        let doomed = before.chain(self.walk(true).zip(0..=last)).filter(|(_, offset)| (first..=last).contains(offset));
        self.unlink(doomed.map(|(token, _)| token).collect());
    }

    pub(super) fn delete_statement(&mut self, tokens: &[Token<'_>]) {
        let Some(current) = self.current else { return };
        let side = |is_forward| {
            self.walk(is_forward).take_while(|&token| tokens[token].statement == tokens[current].statement)
        };
        self.unlink(side(false).skip(1).chain(side(true)).collect());
    }

    fn unlink(&mut self, tokens: Vec<usize>) {
        for token in tokens {
            let [before, after] = self.links[token];
            before.into_iter().for_each(|before| self.links[before as usize][1] = after);
            after.into_iter().for_each(|after| self.links[after as usize][0] = before);
            if self.current == Some(token) {
                self.go_to(after.or(before.filter(|_| self.is_push_down)).map(|index| index as usize));
            }
            self.progress.1 += 1;
        }
    }
}
