//! Text templates: lines of text with values put in. They stand in for PL/I, both in SIMPLE's semantics and in the
//! semantic actions of reductions.

mod read;
mod rope;
mod run;

pub(crate) use read::read;
pub(crate) use rope::Rope;
pub(crate) use run::{Environment, Host, Request};

/// What a block belongs to, which decides what it may say.
#[derive(Clone, Copy)]
pub(crate) enum Owner {
    /// Nothing: it runs before the input is read.
    Opening,
    /// A production with a right side of this length.
    Production(usize),
    /// A semantic action, whose phrase has at most this many tokens.
    Action(usize),
}

#[derive(Debug)]
enum Piece {
    Text(String),
    /// The value of a symbol of the phrase, counted from 0.
    Value(usize),
    /// `$$`
    Result,
    /// A number that no other run of a block has.
    Fresh,
    Variable(Vec<Piece>),
}

/// What a line does with its text. The pieces are a variable's name.
#[derive(Debug)]
enum Verb {
    Write,
    Nothing,
    SetValue,
    /// Replaces this by the text, wherever it stands in `$$`.
    Replace(String),
    SetVariable(Vec<Piece>),
    Push(Vec<Piece>),
    Pop(Vec<Piece>),
    Call,
    Insert,
    Fail,
}

#[derive(Debug)]
enum When {
    Always,
    /// The line runs if this text is not empty.
    If(Vec<Piece>),
    /// The line runs if the first of these numbers is greater than the second.
    IfExceeds(Vec<Piece>, Vec<Piece>),
    /// The line runs if the last `$if` was not met.
    Else,
}

#[derive(Debug)]
pub(crate) struct Line {
    when: When,
    verb: Verb,
    pieces: Vec<Piece>,
}
