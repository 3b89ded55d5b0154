//! The steps of a parse, in terms that every method shares.
//!
//! A parser on the host reports them as it goes. The same steps can be seen in a driver on a machine, and
//! the engine then builds the outcome from them.

use crate::fault::Span;
use crate::grammar::{Action, Grammar, ProductionNumber, Symbol};
use crate::outcome::Verdict;
use crate::precedence::Relation;
use crate::scanner::Token;

/// What a parser does in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// Takes the next terminal, and pushes it.
    Shift(Symbol),
    /// Replaces a right side on top of the stack by its left side.
    Reduce {
        /// Which production, if that is known.
        production: Option<ProductionNumber>,
        /// Its left side.
        left: Symbol,
        /// How many symbols its right side has.
        length: usize,
    },
    /// Takes the next terminal, which is the one that the table asks for.
    Match(Symbol),
    /// Finds that the next terminal is not this one.
    Miss(Symbol),
    /// Takes the step's text, which may be empty. This is for a table that reads characters.
    Read,
    /// Opens a rule or a subsidiary table, and pushes it. A subsidiary table may stand for no rule.
    Enter(Option<Symbol>),
    /// Pops the innermost open rule, which has matched.
    Succeed,
    /// Pops the innermost open rule, which has not.
    Fail,
    /// Only calls an action, if it has one.
    Call,
    /// Ends the parse: the text is a sentence.
    Accept,
    /// Ends the parse: it is not.
    Reject,
    /// Ends the parse: the stack is full.
    Overflow,
}

impl Move {
    pub(crate) fn reduce(grammar: &Grammar, number: ProductionNumber) -> Move {
        Move::Reduce { production: Some(number), left: grammar[number].left, length: grammar[number].right.len() }
    }

    /// Whether it ends the parse.
    pub fn is_last(&self) -> bool {
        matches!(self, Move::Accept | Move::Reject | Move::Overflow)
    }
}

/// One step of a parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// What the parser did.
    pub action: Move,
    /// The text of the next terminal; or, in a table that reads characters, those that it read.
    pub text: Span,
    /// The next terminal, if the text there is one.
    pub next: Option<Symbol>,
    /// The number of the state or node that decided the step. An LR parser has its state on the stack instead.
    pub state: Option<usize>,
    /// The number of the state that it leads to, in the methods that have states.
    pub target: Option<usize>,
    /// How the top of the stack stands to the next terminal, in a precedence parser.
    pub relation: Option<Relation>,
    /// The action that it called.
    pub calls: Option<Action>,
}

impl Step {
    pub(crate) fn on_text(text: Span, action: Move) -> Step {
        Step { action, text, next: None, state: None, target: None, relation: None, calls: None }
    }

    pub(crate) fn new(next: &Token, action: Move) -> Step {
        Step { next: next.symbol, ..Step::on_text(next.span.clone(), action) }
    }

    pub(crate) fn reduce(next: &Token, grammar: &Grammar, number: ProductionNumber) -> Step {
        Step::new(next, Move::reduce(grammar, number)).calling(grammar[number].action)
    }

    pub(crate) fn at(self, state: usize) -> Step {
        Step { state: Some(state), ..self }
    }

    pub(crate) fn to(self, target: usize) -> Step {
        Step { target: Some(target), ..self }
    }

    pub(crate) fn calling(self, calls: Option<Action>) -> Step {
        Step { calls, ..self }
    }
}

/// Where a parser on the host reports its steps. The default one keeps none, and costs nothing.
#[derive(Default)]
pub(crate) struct Steps(Option<Vec<Step>>);

impl Steps {
    pub(crate) fn kept() -> Steps {
        Steps(Some(Vec::new()))
    }

    pub(crate) fn note(&mut self, step: impl FnOnce() -> Step) {
        if let Some(steps) = &mut self.0 {
            steps.push(step());
        }
    }

    /// All the steps. If the parser reported none that ends the parse, one is added for the verdict.
    pub(crate) fn end(self, verdict: Verdict, tokens: &[Token]) -> Vec<Step> {
        let mut steps = self.0.unwrap_or_default();
        let (action, position) = match verdict {
            Verdict::Accepted => (Move::Accept, usize::MAX),
            Verdict::Rejected(position) => (Move::Reject, position),
            Verdict::StackFull(position) => (Move::Overflow, position),
        };
        let next = tokens.iter().find(|token| token.span.start >= position).or(tokens.last());
        if let Some(next) = next.filter(|_| !steps.last().is_some_and(|last| last.action.is_last())) {
            steps.push(Step::new(next, action));
        }
        steps
    }
}

/// A table on a machine holds a symbol as its number.
impl From<u16> for Symbol {
    fn from(word: u16) -> Symbol {
        Symbol::new(word.into())
    }
}

impl From<u16> for ProductionNumber {
    fn from(word: u16) -> ProductionNumber {
        ProductionNumber::new(word.into())
    }
}
