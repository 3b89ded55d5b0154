//! The state of a translation: what an action can see and do, and matching a phrase at the current token.

use super::errors::{Message, Reporter};
use super::token_chain::TokenChain;
use super::{Reductions, Spec, is_name};
use crate::lex::{Lexed, Token};

/// What `fixed bin(35)` holds.
const LARGEST_INTEGER: i64 = (1 << 35) - 1;

pub(super) type Function<'a> = Box<dyn FnMut(&mut Token<'_>) -> bool + 'a>;

/// What an action can see and do.
pub struct Context<'a, 't> {
    pub(super) reductions: &'a Reductions,
    pub(super) lexed: Lexed<'t>,
    pub(super) chain: TokenChain,
    pub(super) reporter: Reporter,
    pub(super) on_message: &'a mut dyn FnMut(&Message),
    /// The indices of the tokens that the running reduction matched.
    pub(super) matched: Vec<usize>,
    pub(super) is_stopped: bool,
    /// An action's PL/I has done what RETURN does.
    pub(super) has_returned: bool,
}

impl<'t> Context<'_, 't> {
    /// The current token.
    pub fn token(&self) -> Option<&Token<'t>> {
        self.token_at(0)
    }

    /// The token at an offset from the current one. A negative offset looks back.
    pub fn token_at(&self, offset: isize) -> Option<&Token<'t>> {
        self.chain.walk(offset > 0).nth(offset.unsigned_abs()).map(|index| &self.lexed.tokens[index])
    }

    /// The current token's index, to come back to.
    pub fn place(&self) -> Option<usize> {
        self.chain.current
    }

    /// Makes another token the current one, as for a second pass.
    pub fn go_to(&mut self, place: Option<usize>) {
        self.chain.go_to(place);
    }

    /// LEX(count)
    pub fn lex(&mut self, count: isize) {
        self.chain.lex(count);
    }

    /// NEXT_STMT
    pub fn next_statement(&mut self) {
        self.chain.next_statement(&self.lexed.tokens);
    }

    /// ERROR(number)
    pub fn error(&mut self, number: usize) {
        self.report(&number.to_string());
    }

    /// The highest severity so far.
    pub fn severity(&self) -> u8 {
        self.reporter.severity
    }

    /// Ends the translation once this action returns.
    pub fn stop(&mut self) {
        self.is_stopped = true;
    }

    pub(super) fn phrase(&self) -> impl Iterator<Item = &Token<'t>> {
        self.matched.iter().map(|&index| &self.lexed.tokens[index])
    }

    /// Gives a message that is in no error table.
    pub(super) fn remark(&mut self, severity: u8, text: String) {
        let line = self.token().map(|token| token.line);
        (self.on_message)(&Message::own(severity, text, line));
    }

    pub(super) fn report(&mut self, number: &str) {
        let token = self.chain.current.map(|index| &self.lexed.tokens[index]);
        (self.on_message)(&self.reporter.message(&self.reductions.errors, number, &self.lexed, token));
    }

    /// Notes the tokens of a phrase that has just matched.
    pub(super) fn note_phrase(&mut self, phrase: &[Spec]) {
        let is_forward = !self.reductions.is_push_down;
        self.matched.clear();
        self.matched
            .extend(self.chain.walk(is_forward).take(phrase.iter().filter(|&spec| *spec != Spec::NoToken).count()));
        if !is_forward {
            self.matched.reverse();
        }
    }

    pub(super) fn matches(&mut self, phrase: &[Spec], functions: &mut [Function<'_>]) -> bool {
        let (is_forward, mut at) = (!self.reductions.is_push_down, self.chain.current);
        // In a push-down language, <no-token> after a phrase means that no token is left to push.
        let phrase = match phrase {
            [before @ .., Spec::NoToken] if !is_forward && !before.is_empty() => match at {
                Some(top) if self.chain.neighbour(top, true).is_none() => before,
                _ => return false,
            },
            _ => phrase,
        };
        (0..phrase.len()).all(|place| {
            let spec = &phrase[if is_forward { place } else { phrase.len() - 1 - place }];
            let Some(index) = at else { return *spec == Spec::NoToken };
            at = self.chain.neighbour(index, is_forward);
            let token = &mut self.lexed.tokens[index];
            match spec {
                Spec::Absolute { text, .. } => token.value == *text && !token.is_quoted,
                Spec::Function(function) => functions[*function](token),
                Spec::NoToken => false,
                Spec::AnyToken => true,
                Spec::QuotedString => token.is_quoted,
                Spec::DecimalInteger if token.number != 0 => true,
                _ if token.is_quoted => false,
                Spec::Name => is_name(&token.value),
                Spec::Backspace => token.value == "\x08",
                Spec::DecimalInteger => {
                    let number =
                        token.value.parse().ok().filter(|number| (-LARGEST_INTEGER..=LARGEST_INTEGER).contains(number));
                    number.map(|number| token.number = number).is_some()
                }
            }
        })
    }
}
