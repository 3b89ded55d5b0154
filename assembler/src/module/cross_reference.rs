//! The entries of the cross-reference: the table in a listing that says where each name is used.

use crate::language::Name;

/// An entry for the cross-reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CrossReference {
    pub(crate) class: NameClass,
    pub(crate) name: Name,
    /// The line, counting from 1 through all the module's files.
    pub(crate) sequence: u32,
    pub(crate) usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum NameClass {
    Symbol,
    Macro,
    Section,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Usage {
    Defined,
    Used,
    /// An instruction writes to it.
    Changed,
}
