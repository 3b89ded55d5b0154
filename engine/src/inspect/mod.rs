//! A parser seen from outside: its table, its trace, the mistakes in its table, and what tests have covered.
//!
//! Nothing is added to the guest. The table is read out of the machine's memory, and the trace comes from watching
//! what the machine reads. Only `parsers` knows one kind of parser from another: it turns each into the same
//! [`TableView`] and the same [`Trace`], and everything else uses those. `table` is the format of PARSE's tables.

mod coverage;
mod inspection;
pub(crate) mod parsers;
mod rejection;
pub(crate) mod table;
pub(crate) mod trace;

pub use coverage::{Coverage, CoverageReport, MissedTransition};
pub use inspection::{Inspection, NOT_CALLED};
pub use rejection::Rejections;
pub use table::{Ending, Entry, StateView, TableView, TransitionName, TransitionView, Warning};
pub use trace::{Grain, Outcome, ParseView, StackView, Step, Steps, Trace, Traces};

/// JSON gives an address as a plain number.
fn as_number<S: serde::Serializer>(address: &emu_machine::Address, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u16(address.0)
}
