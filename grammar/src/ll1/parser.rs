//! The predictive parser, on the host.

use super::Table;
use crate::grammar::{Grammar, ProductionNumber, Symbol};
use crate::outcome::{DEEPEST_STACK, Outcome, OutcomeBuilder, Verdict};
use crate::scanner::Token;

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
enum Pending {
    Symbol(Symbol),
    /// All of this right side has been found, so its action is called and its node is made. A driver builds no tree,
    /// and keeps this only if there is an action.
    EndOf(ProductionNumber),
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

    pub(crate) fn parse(&self, grammar: &Grammar, tokens: &[Token]) -> Outcome {
        let (mut record, mut next) = (OutcomeBuilder::default(), 0);
        let mut stack = vec![Pending::Symbol(grammar.start())];
        let verdict = loop {
            let token = &tokens[next];
            let top = match stack.pop().unwrap_or(Pending::Symbol(Symbol::END)) {
                Pending::Symbol(symbol) => symbol,
                Pending::EndOf(number) => {
                    record.actions.extend(grammar[number].action);
                    record.join(grammar[number].left, grammar[number].right.len());
                    continue;
                }
            };
            match self.decide(top, token.symbol) {
                Decision::Accept => break Verdict::Accepted,
                Decision::Reject => break Verdict::Rejected(token.span.start),
                Decision::Match => {
                    record.leaf(token);
                    next += 1;
                }
                Decision::Expand(_) if stack.len() >= DEEPEST_STACK => break Verdict::StackFull(token.span.start),
                Decision::Expand(number) => {
                    let pending = |&symbol: &Symbol| match grammar.entry(symbol).is_marker {
                        true => Pending::EndOf(grammar.rule(symbol)[0]),
                        false => Pending::Symbol(symbol),
                    };
                    stack.push(Pending::EndOf(number));
                    stack.extend(grammar[number].right.iter().rev().map(pending));
                }
            }
        };
        record.end(verdict)
    }
}
