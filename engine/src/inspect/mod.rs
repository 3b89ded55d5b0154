//! A parser seen from outside: its table, its trace, the mistakes in its table, and what tests have covered.
//!
//! Nothing here knows how PARSE is written. The table is read out of the machine's memory, and the
//! trace comes from watching what the machine reads, so both work on any PARSE.

mod coverage;
mod inspection;
pub(crate) mod table;
pub(crate) mod trace;

pub use coverage::{Coverage, CoverageReport, MissedTransition};
pub use inspection::{Inspection, NOT_CALLED};
pub use table::{Ending, StateView, TableView, TransitionName, TransitionView, Warning};
pub use trace::{Outcome, Step, Trace, Traces};

/// JSON gives an address as a plain number.
fn as_number<S: serde::Serializer>(address: &emu_machine::Address, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u16(address.0)
}
