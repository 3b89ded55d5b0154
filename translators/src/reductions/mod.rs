//! The reduction language. Multics compiled it to PL/I; here it is read, checked and run.
//!
//! ```
//! use emu_translators::lex::{Conventions, lex};
//! use emu_translators::reductions::{Reductions, Translator};
//!
//! let (reductions, _warnings) = Reductions::read(
//!     r"BEGIN / Add <even> ; / LEX add LEX(2)      / BEGIN  \
//!             / <any-token>  / ERROR(1) NEXT_STMT / BEGIN  \
//!             / <no-token>   /                    / RETURN \",
//! )?;
//! let (mut sum, mut messages) = (0, Vec::new());
//! let severity = Translator::new(&reductions)
//!     .function("even", |token| token.value.parse().is_ok_and(|number: i64| number % 2 == 0))
//!     .action("add", |_, context| sum += context.token().unwrap().value.parse::<i64>().unwrap())
//!     .on_message(|message| messages.push(message.line))
//!     .run(lex("Add 2;\nAdd 3;\nAdd 40;", &Conventions::default()))?;
//! assert_eq!((sum, severity, messages), (42, 2, vec![Some(2)]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod context;
mod control_flow;
mod error_table;
mod errors;
mod loop_detector;
mod read;
mod run;
mod semantics;
mod token_chain;

pub use context::Context;
pub use errors::{Message, Wording};
pub use run::{Stop, Translator};
pub use semantics::Semantics;

use crate::{Faults, Span};

/// A set of reductions, with its error table.
#[derive(Clone, Debug)]
pub struct Reductions {
    reductions: Vec<Reduction>,
    /// The relative syntax functions, in order of first use.
    functions: Vec<String>,
    /// MAX_DEPTH
    deepest_stack: usize,
    /// PUSH DOWN LANGUAGE: a phrase ends at the current token, instead of beginning there.
    is_push_down: bool,
    errors: Vec<errors::Entry>,
}

#[derive(Clone, Debug)]
struct Reduction {
    syntax: Vec<Spec>,
    actions: Vec<Action>,
    next: Next,
    /// Its syntax field, with the slashes round it.
    span: Span,
    line: usize,
}

/// What one token must be.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Spec {
    /// If it was not in quotes, the input's break characters may split it into several tokens.
    Absolute {
        text: String,
        may_separate: bool,
    },
    Function(usize),
    NoToken,
    AnyToken,
    Name,
    DecimalInteger,
    QuotedString,
    Backspace,
}

#[derive(Clone, Debug)]
enum Action {
    Lex(isize),
    NextStatement,
    Push(usize),
    Pop,
    /// The first and the last token, counted from the current one.
    Delete(isize, isize),
    DeleteStatement,
    /// A number, or in later sources the name of one.
    Error(String),
    Semantic(Call, Span),
}

#[derive(Clone, Copy, Debug)]
enum Next {
    Following,
    Label(usize),
    Return,
    Stack,
    StackPop,
}

/// A semantic subroutine's call, or a statement in brackets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The subroutine. A statement has none.
    pub name: Option<String>,
    /// Each argument, or each statement in the brackets, as it was written.
    pub arguments: Vec<String>,
    /// All of it, on one line.
    pub text: String,
}

impl Reductions {
    /// Reads what is between `/*++` and `++*/`, or else the whole text, and any declaration of
    /// `error_control_table` outside that. The warnings are of reductions that cannot be reached, and
    /// of ways to run off the end.
    pub fn read(text: &str) -> Result<(Reductions, Faults), Faults> {
        let text = &*semantics::without_templates(text);
        let (mut faults, (block, outside)) =
            (Vec::new(), read::divide(text).map_err(|fault| Faults::new(text, [fault]))?);
        let mut reductions = read::read(text, block, &mut faults);
        if faults.is_empty() {
            faults = control_flow::warnings(&reductions);
        }
        reductions.errors =
            outside.into_iter().find_map(|span| error_table::error_table(text, span, &mut faults)).unwrap_or_default();
        Ok((reductions, Faults::new(text, faults).only_warnings()?))
    }

    /// How many reductions there are.
    pub fn count(&self) -> usize {
        self.reductions.len()
    }

    /// The names of the relative syntax functions that they need.
    pub fn functions(&self) -> &[String] {
        &self.functions
    }

    /// How many entries the error table has.
    pub fn error_count(&self) -> usize {
        self.errors.len()
    }
}

/// Whether this is a `<name>`.
fn is_name(text: &str) -> bool {
    text.len() <= 32
        && text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|each| each.is_ascii_alphanumeric() || b"_$".contains(&each))
}
