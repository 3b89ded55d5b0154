//! Putting a grammar's tables to work: reporting on them, parsing with them, and comparing the methods.

mod ambiguity;
mod compare;
mod on_machine;
mod parser;
mod recovery;
mod report;
mod sentence;
mod trace;

pub use ambiguity::AmbiguityReport;
pub use compare::{Comparison, Measurement, allows_blank_line, compare, setups_for};
pub use on_machine::Cost;
pub use parser::{LineParse, Parser, TreeRow};
pub use recovery::{FoundError, RecoveryReport};
pub use report::GrammarReport;
pub use sentence::{Place, Sentence};
