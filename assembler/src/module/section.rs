//! The sections of a module, which the linker moves as wholes.

use crate::language::Name;
use std::fmt;

/// A section of a module, by its place in the module's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SectionId(pub(crate) u16);

impl SectionId {
    /// The section whose offsets are addresses.
    pub(crate) const ABSOLUTE: SectionId = SectionId(0);
    /// Where code goes unless told otherwise: MACRO-11's unnamed section, or DG's `.NREL`.
    pub(crate) const NORMAL: SectionId = SectionId(1);

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

bitflags::bitflags! {
    /// What `.PSECT` says of a section. The bits are those of DEC's object format.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Attributes: u8 {
        const SAVED = 0o1;
        /// The Nova's `.ZREL`, in a bit that MACRO-11 never sets.
        const PAGE_ZERO = 0o10;
        /// It shares its addresses with the sections of the same name in other modules, and does not follow them.
        const OVERLAID = 0o4;
        const READ_ONLY = 0o20;
        const RELOCATABLE = 0o40;
        const GLOBAL = 0o100;
        const DATA = 0o200;
    }
}

impl Attributes {
    /// The words of `.PSECT`: for each attribute, the one that clears it and the one that sets it.
    pub(crate) const WORDS: [(Attributes, [&'static str; 2]); 6] = [
        (Attributes::READ_ONLY, ["RW", "RO"]),
        (Attributes::DATA, ["I", "D"]),
        (Attributes::GLOBAL, ["LCL", "GBL"]),
        (Attributes::RELOCATABLE, ["ABS", "REL"]),
        (Attributes::OVERLAID, ["CON", "OVR"]),
        (Attributes::SAVED, ["", "SAV"]),
    ];
    /// The attributes of `.ASECT`.
    pub(crate) const ABSOLUTE: Attributes = Attributes::GLOBAL.union(Attributes::OVERLAID);
}

impl fmt::Display for Attributes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = Attributes::WORDS.map(|(attribute, words)| words[usize::from(self.contains(attribute))]);
        write!(f, "({})", words.join(",").trim_end_matches(','))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub(crate) name: Name,
    pub(crate) attributes: Attributes,
    pub(crate) location: u32,
    pub(crate) size: u32,
}

impl Section {
    /// As many as DEC's object format can number. This includes the two that every module has.
    pub(crate) const MAX_COUNT: usize = 256;

    pub(crate) fn new(name: Name, attributes: Attributes) -> Section {
        Section { name, attributes, location: 0, size: 0 }
    }

    /// Whether its offsets are addresses.
    pub(crate) fn is_absolute(&self) -> bool {
        !self.attributes.contains(Attributes::RELOCATABLE)
    }

    pub(crate) fn is_page_zero(&self) -> bool {
        self.attributes.contains(Attributes::PAGE_ZERO)
    }
}
