//! Reads context-free grammars, and makes parsing tables from them by five methods.
//!
//! [`read()`] turns text into a [`Grammar`]. [`Method::attempt`] gives that method's [`Table`], or the conflicts that
//! rule it out, and [`Table::parse`] runs it. Nothing here knows a machine or prints.
//!
//! | files | what they hold |
//! |---|---|
//! | `read/`, `fault` | a reader for each form of grammar, the checks that they share, and their errors |
//! | `grammar`, `scanner`, `sets` | the grammar, splitting text into terminals, and the nullable, FIRST and FOLLOW sets |
//! | `symbol_sets` | those sets as a course shows them |
//! | `origin`, `bottom_up` | the nonterminals that stand for EBNF's brackets: hiding them, and choosing them for LR |
//! | `prepared` | a text of many lines, as the scanners are given it |
//! | `patterns/` | tokens and comments that are defined by regular expressions |
//! | `method`, `outcome` | the interface of all the methods, and the result of a parse |
//! | `fsm/`, `slr/`, `precedence/`, `graph/`, `ll1/` | one method each: its construction, its table and a parser that runs on the host |
//! | `trace`, `replay` | the steps of a parse, in terms that every method shares, and the outcome that some steps amount to |
//! | `automaton` | rules as finite automata, for `fsm/` and `graph/` |
//! | `earley`, `examples` | what can come next in a sentence, and sentences that show a conflict |
//! | `text` | laying out tables for people to read |
//!
//! A terminal is a *literal*, which is typed as it is written, or a *class* such as `<number>`. The *pad* is
//! DeRemer's word for the end marker that stands before and after every text.

mod automaton;
mod bottom_up;
mod earley;
mod examples;
mod fault;
pub mod fsm;
mod grammar;
pub mod graph;
pub mod ll1;
mod method;
mod origin;
mod outcome;
pub mod patterns;
pub mod precedence;
mod prepared;
mod read;
mod replay;
mod scanner;
mod sets;
pub mod slr;
mod symbol_sets;
mod text;
pub mod trace;

pub use earley::Expectations;
pub use examples::{Conflict, Example};
pub use fault::{Fault, Faults, Span, did_you_mean};
pub use grammar::{Action, Grammar, Production, ProductionNumber, Symbol};
pub use method::{Attempt, Construction, Method, Options, Table};
pub use origin::{Construct, Origin};
pub use outcome::{Outcome, Recovery, TreeNode, Verdict};
pub use prepared::{Found, PreparedText};
pub use read::{Form, SimpleKeywords, read, read_named, read_simple};
pub use scanner::Class;
pub use symbol_sets::{NonterminalSets, SymbolSets};
pub use text::counted;
