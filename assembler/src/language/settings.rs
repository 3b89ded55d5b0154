//! What the user chooses about names, outside the source.

use super::dialect::Dialect;
use super::name::{Name, NameLength};

/// How names are read, and the symbols that are defined before the first line.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(crate) name_length: NameLength,
    pub(crate) definitions: Vec<(String, u16)>,
}

impl Settings {
    /// Chooses whether all of a name counts, or only as much as in the maker's assembler.
    pub fn set_long_names(&mut self, are_long: bool) {
        self.name_length = if are_long { NameLength::Long } else { NameLength::Short };
    }

    pub(crate) fn symbols(&self, dialect: Dialect) -> impl Iterator<Item = (Name, u16)> {
        self.definitions.iter().map(move |(name, value)| (Name::spelt(name, dialect, self.name_length), *value))
    }
}
