//! Recovering source from printed listings: any listing, and Brimble's three programs in particular.

mod listings;
mod originals;

pub use listings::check_listings;
pub use originals::{Restored, restore};
