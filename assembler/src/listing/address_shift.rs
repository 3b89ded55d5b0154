//! Finding where a lost or misread statement has shifted every address after it.
//!
//! The location counter is set to the printed address there, so that one error is reported once. An address
//! that is merely misprinted must not be taken for such a place.

use super::correct::Corrector;
use super::read::Entry;
use super::statement::Statement;

/// If this many printed addresses in a row are out by the same amount, they are taken to be right.
const LONG_DRIFT: usize = 20;
/// How many lines back to look for the cause of a shift.
const LOOK_BACK: usize = 200;

/// A place from which the assembled addresses differ from the printed ones.
pub(super) struct AddressShift {
    pub(super) entry: usize,
    pub(super) address: u16,
    pub(super) by: i16,
    /// Its cause is reported anyway.
    pub(super) is_explained: bool,
}

/// An entry with a printed address, and how far that is ahead of the assembled one.
struct Addressed {
    entry: usize,
    printed: u16,
    drift: u16,
}

pub(super) fn find_shifts(entries: &[Entry], statements: &[Statement], corrector: &Corrector<'_>) -> Vec<AddressShift> {
    let addressed = |(index, (entry, statement)): (usize, (&Entry, &Statement))| {
        let printed = entry.first().address.as_ref()?.value()?;
        let is_assignment = statement.cells.is_empty() && statement.value.is_some();
        let changes_section =
            statement.cells.is_empty() && statement.place.is_some_and(|place| place.0 != statement.location);
        let counts = !is_assignment && !changes_section && !corrector.ignores_addresses(entry.first().line);
        counts.then(|| Addressed { entry: index, printed, drift: printed.wrapping_sub(statement.location) })
    };
    let addressed: Vec<Addressed> = entries.iter().zip(statements).enumerate().filter_map(addressed).collect();
    let has_error = |index: usize| {
        !statements[index].letters.is_empty() || entries[index].words().count() > statements[index].cells.len()
    };
    let is_suspect = |index: usize| {
        let numbers = entries[index].first().number.zip(entries.get(index + 1).and_then(|next| next.first().number));
        let prints_fewer =
            entries[index].words().count() < statements[index].cells.len() && !statements[index].is_expansion;
        has_error(index) || prints_fewer || numbers.is_some_and(|(this, next)| next > this + 1)
    };

    let (mut shifts, mut drift, mut last_in_step) = (Vec::new(), 0, 0);
    for (place, this) in addressed.iter().enumerate() {
        let (earlier, later) = (&addressed[..place], &addressed[place + 1..]);
        let since = || (last_in_step..this.entry).rev().take(LOOK_BACK);
        let is_in_order = earlier.last().is_none_or(|before| before.printed <= this.printed || before.drift != drift)
            && later.first().is_none_or(|after| this.printed <= after.printed);
        let lasts = || later.len() > 1 && later.iter().take(LONG_DRIFT).all(|after| after.drift == this.drift);
        if this.drift != drift && (is_in_order && since().any(is_suspect) || lasts()) {
            // If the addresses agree again with no visible cause, another section has begun.
            let is_explained = since().any(has_error) || this.drift == 0 && !since().any(is_suspect);
            shifts.push(AddressShift {
                entry: this.entry,
                address: this.printed,
                by: this.drift.wrapping_sub(drift) as i16,
                is_explained,
            });
            drift = this.drift;
        }
        if this.drift == drift {
            last_in_step = this.entry;
        }
    }
    shifts
}
