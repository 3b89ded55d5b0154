//! The models, and how they differ.

use emu_machine::SetupError;
use std::str::FromStr;

/// A member of the Nova family.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    /// The original of 1969.
    Nova,
    /// The Nova 800, with the multiply and divide option.
    Nova800,
    /// The Nova 1200, with the multiply and divide option.
    #[default]
    Nova1200,
    /// The Nova 2, with the multiply and divide option and 16K core boards.
    Nova2,
    /// The Nova 3, which adds a stack and a trap instruction.
    Nova3,
}

impl Model {
    const ALL: [Model; 5] = [Model::Nova, Model::Nova800, Model::Nova1200, Model::Nova2, Model::Nova3];

    pub(crate) fn name(self) -> &'static str {
        ["nova", "800", "1200", "2", "3"][self as usize]
    }

    pub(crate) fn multiplies(self) -> bool {
        self != Model::Nova
    }

    pub(crate) fn has_stack(self) -> bool {
        self == Model::Nova3
    }
}

impl FromStr for Model {
    type Err = SetupError;

    fn from_str(name: &str) -> Result<Self, SetupError> {
        let found = Model::ALL.into_iter().find(|model| model.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| SetupError::Model { given: name.into(), known: "nova, 800, 1200, 2 and 3" })
    }
}
