//! A parser's stack at every step. The steps share what lies under their tops, so a deep stack costs no more.

use emu_grammar::ll1::Goal;
use emu_grammar::trace::{Move, Step};
use emu_grammar::{Action, Symbol};

/// One entry of a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    /// A symbol, with the state that it led to if the parser has states.
    Symbol(Symbol, Option<usize>),
    /// An action that is still to be called.
    Action(Action),
    /// An open subexpression that stands for no rule, by its first state.
    Subexpression(usize),
}

impl Frame {
    pub(crate) fn symbol(self) -> Option<Symbol> {
        if let Frame::Symbol(symbol, _) = self { Some(symbol) } else { None }
    }
}

/// One stack among the [`Stacks`]. The default one is empty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Top {
    index: u32,
    depth: u32,
}

impl Top {
    pub(crate) fn depth(self) -> usize {
        self.depth as usize
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stacks {
    /// Each frame, with the stack under it.
    frames: Vec<(Frame, Top)>,
    /// The stack at the first step.
    pub(crate) first: Top,
    /// The state under all the frames, if the parser keeps states on its stack.
    pub(crate) first_state: Option<usize>,
    /// They hold text that has been read, so a pad at the bottom is the one before the text.
    pub(crate) is_bottom_up: bool,
}

impl Stacks {
    /// Those of a parser that begins with these symbols on its stack, the top last.
    fn holding(symbols: &[Symbol]) -> Stacks {
        let mut stacks = Stacks::default();
        symbols.iter().for_each(|&symbol| stacks.first = stacks.push(stacks.first, Frame::Symbol(symbol, None)));
        stacks
    }

    pub(crate) fn of_precedence() -> Stacks {
        Stacks { is_bottom_up: true, ..Stacks::holding(&[Symbol::END]) }
    }

    pub(crate) fn of_ll1(start: Symbol) -> Stacks {
        Stacks::holding(&[Symbol::END, start])
    }

    pub(crate) fn of_lr(first_state: usize) -> Stacks {
        Stacks { first_state: Some(first_state), is_bottom_up: true, ..Stacks::default() }
    }

    pub(crate) fn push(&mut self, under: Top, frame: Frame) -> Top {
        self.frames.push((frame, under));
        Top { index: self.frames.len() as u32 - 1, depth: under.depth + 1 }
    }

    fn split(&self, top: Top) -> Option<(Frame, Top)> {
        (top.depth > 0).then(|| self.frames[top.index as usize])
    }

    pub(crate) fn pop(&self, top: Top, count: usize) -> Top {
        (0..count.min(top.depth())).fold(top, |top, _| self.frames[top.index as usize].1)
    }

    /// The frames of a stack, from the top down.
    pub(crate) fn down_from(&self, top: Top) -> impl Iterator<Item = Frame> {
        std::iter::successors(self.split(top), |&(_, under)| self.split(under)).map(|(frame, _)| frame)
    }

    /// The state on top of an LR parser's stack.
    pub(crate) fn state(&self, top: Top) -> Option<usize> {
        match self.split(top) {
            Some((Frame::Symbol(_, state), _)) => state,
            _ => self.first_state,
        }
    }

    /// The stack that a step leaves.
    pub(crate) fn after(&mut self, top: Top, step: &Step) -> Top {
        let frame = self.down_from(top).next();
        match step.action {
            Move::Shift(symbol) => self.push(top, Frame::Symbol(symbol, step.target)),
            Move::Reduce { left, length, .. } => self.push(self.pop(top, length), Frame::Symbol(left, step.target)),
            Move::Recover { pops, error } => self.push(self.pop(top, pops), Frame::Symbol(error, step.target)),
            Move::Expand { ref right, .. } => right.iter().rev().fold(self.pop(top, 1), |under, goal| match *goal {
                Goal::Symbol(symbol) => self.push(under, Frame::Symbol(symbol, None)),
                Goal::Action(action) => self.push(under, Frame::Action(action)),
            }),
            Move::Enter(Some(rule)) => self.push(top, Frame::Symbol(rule, None)),
            Move::Enter(None) => self.push(top, Frame::Subexpression(step.target.unwrap_or_default())),
            Move::Succeed | Move::Fail => self.pop(top, 1),
            // A predictive parser has the terminal or the action on its stack. A graph has them in its nodes.
            Move::Match(symbol) if frame == Some(Frame::Symbol(symbol, None)) => self.pop(top, 1),
            Move::Call if matches!(frame, Some(Frame::Action(_))) => self.pop(top, 1),
            _ => top,
        }
    }
}
