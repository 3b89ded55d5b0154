//! The predictive parser, on the host.

use super::Table;
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::outcome::{DEEPEST_STACK, Outcome, OutcomeBuilder, Verdict};
use crate::scanner::Token;
use crate::trace::{Move, Step, Steps};

/// What the parser does with the symbol on top of its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// It is the next terminal, so both are dropped.
    Match,
    /// It is replaced by the right side of this production.
    Expand(ProductionNumber),
    /// The stack and the text have both ended.
    Accept,
    /// It is another terminal, or its cell in the table is empty.
    Reject,
}

/// An entry of the host's stack.
#[derive(Clone, Copy)]
pub(crate) enum Pending {
    Symbol(Symbol),
    /// All of this right side has been found, so its action is called and its node is made. A driver builds no tree,
    /// and keeps this only if there is an action.
    EndOf(ProductionNumber),
}

impl Pending {
    /// What an expansion pushes, in that order.
    pub(crate) fn of(grammar: &Grammar, number: ProductionNumber) -> impl Iterator<Item = Pending> {
        let pending = |&symbol: &Symbol| match grammar.entry(symbol).is_marker {
            true => Pending::EndOf(grammar.rule(symbol)[0]),
            false => Pending::Symbol(symbol),
        };
        [Pending::EndOf(number)].into_iter().chain(grammar[number].right.iter().rev().map(pending))
    }
}

impl Table {
    /// One step. `next` is nothing if the text goes on with no terminal.
    pub fn decide(&self, top: Symbol, next: Option<Symbol>) -> Decision {
        let row = self.row(top);
        match next {
            Some(Symbol::END) if top == Symbol::END => Decision::Accept,
            Some(next) if next == top => Decision::Match,
            Some(next) => match row.binary_search_by_key(&next, |cell| cell.0) {
                Ok(column) => Decision::Expand(row[column].1),
                Err(_) => Decision::Reject,
            },
            None => Decision::Reject,
        }
    }

    pub(crate) fn parse(&self, grammar: &Grammar, tokens: &[Token], steps: &mut Steps) -> Outcome {
        let (mut record, mut next) = (OutcomeBuilder::default(), 0);
        let mut stack = vec![Pending::Symbol(grammar.start())];
        let verdict = loop {
            let token = &tokens[next];
            let top = match stack.pop().unwrap_or(Pending::Symbol(Symbol::END)) {
                Pending::Symbol(symbol) => symbol,
                Pending::EndOf(number) => {
                    if let calls @ Some(action) = grammar[number].action {
                        steps.note(|| Step::new(token, Move::Call).calling(calls));
                        record.actions.push(action);
                    }
                    record.join(grammar[number].left, grammar[number].right.len());
                    continue;
                }
            };
            match self.decide(top, token.symbol) {
                Decision::Accept => break Verdict::Accepted,
                Decision::Reject => break Verdict::Rejected(token.span.start),
                Decision::Match => {
                    steps.note(|| Step::new(token, Move::Match(top)));
                    record.leaf(token);
                    next += 1;
                }
                Decision::Expand(_) if stack.len() >= DEEPEST_STACK => break Verdict::StackFull(token.span.start),
                Decision::Expand(number) => {
                    steps.note(|| Step::expand(token, grammar, number));
                    stack.extend(Pending::of(grammar, number));
                }
            }
        };
        record.end(verdict)
    }
}
