//! The steps of a parse, in terms that every method shares.
//!
//! A parser on the host reports them as it goes. The same steps can be seen in a driver on a machine, and
//! [`Table::replay`](crate::Table::replay) then builds the outcome from them.

use crate::fault::Span;
use crate::grammar::{Action, Grammar, Production, ProductionNumber, Symbol};
use crate::ll1::{self, Goal};
use crate::outcome::Verdict;
use crate::precedence::Relation;
use crate::scanner::Token;

/// A trace is to have no more steps than this. A parser that takes more gives a few more, to show that it did.
pub const MOST_STEPS: usize = 1_000_000;

/// What a parser does in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// Is still choosing. Only a parser that has been stopped part of the way through a step has this.
    Undecided,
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
    /// Replaces the nonterminal on top of the stack by a right side.
    Expand {
        /// Which production.
        production: ProductionNumber,
        /// Its left side.
        left: Symbol,
        /// Its right side with its actions, from the new top down.
        right: Box<[Goal]>,
    },
    /// Takes the next terminal, which is the one that the table asks for.
    Match(Symbol),
    /// Finds that the text does not go on with this terminal, or with the characters that the table asks for.
    Miss(Option<Symbol>),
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
    /// Finds an error, and goes on as yacc does: pops until a state can read `error`, and shifts that.
    Recover {
        /// How many symbols it pops.
        pops: usize,
        /// The symbol of `error`.
        error: Symbol,
    },
    /// Drops the next terminal, since it cannot come after the `error` that has just been shifted.
    Discard,
    /// Ends the parse: the text is a sentence.
    Accept,
    /// Ends the parse: it is not.
    Reject,
    /// Ends the parse: the stack is full.
    Overflow,
}

impl Move {
    /// The word for its kind.
    pub fn word(&self) -> &'static str {
        match self {
            Move::Undecided => "undecided",
            Move::Shift(_) => "shift",
            Move::Reduce { .. } => "reduce",
            Move::Expand { .. } => "expand",
            Move::Match(_) => "match",
            Move::Miss(_) => "miss",
            Move::Read => "read",
            Move::Enter(_) => "enter",
            Move::Succeed => "succeed",
            Move::Fail => "fail",
            Move::Call => "call",
            Move::Recover { .. } => "recover",
            Move::Discard => "discard",
            Move::Accept => "accept",
            Move::Reject => "reject",
            Move::Overflow => "overflow",
        }
    }

    /// The production that it uses.
    pub fn production(&self) -> Option<ProductionNumber> {
        match *self {
            Move::Reduce { production, .. } => production,
            Move::Expand { production, .. } => Some(production),
            _ => None,
        }
    }

    /// Whether it takes the next terminal.
    pub fn takes_terminal(&self) -> bool {
        matches!(self, Move::Shift(_) | Move::Match(_) | Move::Discard)
    }

    /// Whether it is made because the text is wrong.
    pub fn is_error(&self) -> bool {
        matches!(self, Move::Recover { .. } | Move::Reject)
    }

    fn is_last(&self) -> bool {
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
    /// A step of which nothing more is known yet.
    pub fn on_text(text: Span, action: Move) -> Step {
        Step { action, text, next: None, state: None, target: None, relation: None, calls: None }
    }

    pub(crate) fn new(next: &Token, action: Move) -> Step {
        Step { next: next.symbol, ..Step::on_text(next.span.clone(), action) }
    }

    pub(crate) fn reduce(next: &Token, grammar: &Grammar, number: ProductionNumber) -> Step {
        let Production { left, ref right, action, .. } = grammar[number];
        Step::new(next, Move::Reduce { production: Some(number), left, length: right.len() }).calling(action)
    }

    pub(crate) fn expand(next: &Token, grammar: &Grammar, production: ProductionNumber) -> Step {
        let (left, right) = (grammar[production].left, ll1::goals(grammar, production).into());
        Step::new(next, Move::Expand { production, left, right })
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
        if let Some(steps) = self.0.as_mut().filter(|steps| steps.len() <= MOST_STEPS) {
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

impl From<u16> for Action {
    fn from(word: u16) -> Action {
        Action::new(word.into())
    }
}

impl From<u16> for ProductionNumber {
    fn from(word: u16) -> ProductionNumber {
        ProductionNumber::new(word.into())
    }
}
