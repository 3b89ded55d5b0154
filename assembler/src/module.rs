//! What the assembler makes and the linker takes.

use crate::diagnostic::Span;
use crate::name::Name;
use crate::source::Line;
use crate::symbols::SymbolTable;
use crate::value::{SectionId, Value};
use crate::{Diagnostics, Dialect};
use std::ops::Range;

/// An assembled module, not yet given its addresses.
#[derive(Clone, Debug)]
pub struct Module {
    pub(crate) dialect: Dialect,
    pub(crate) title: Option<String>,
    pub(crate) sections: Vec<Section>,
    pub(crate) symbols: SymbolTable,
    pub(crate) items: Vec<Item>,
    pub(crate) records: Vec<Record>,
    pub(crate) references: Vec<Reference>,
    pub(crate) start: Option<Value>,
    pub(crate) diagnostics: Diagnostics,
    pub(crate) sources_used: usize,
    pub(crate) is_library: bool,
}

/// Where the linker may put a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    Absolute,
    /// The Nova's `.ZREL`.
    PageZero,
    /// After the sections of the same name in earlier modules.
    Concatenated,
    /// On top of the sections of the same name in other modules.
    Overlaid,
}

#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub(crate) name: Name,
    pub(crate) placement: Placement,
    pub(crate) location: u32,
    pub(crate) size: u32,
}

/// How a value becomes the contents of memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Word,
    Byte,
    /// The distance to the value from the end of this word (PDP-11 modes 67 and 77).
    PcRelative,
    /// A Nova instruction, to be completed with whichever way of addressing reaches the value.
    Reach(u16),
    /// A Nova instruction with an index register, to be completed with a signed byte.
    Displacement(u16),
}

/// One word or byte of the program.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) section: SectionId,
    pub(crate) offset: u16,
    pub(crate) field: Field,
    pub(crate) value: Value,
    pub(crate) span: Span,
}

/// What became of one line.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub(crate) line: Line,
    /// Where it stands, if it has a label or takes up memory.
    pub(crate) place: Option<(SectionId, u16)>,
    /// The location counter as the line began.
    pub(crate) location: u16,
    /// How much memory it fills or reserves.
    pub(crate) length: u32,
    pub(crate) items: Range<usize>,
    /// Its part of the module's diagnostics.
    pub(crate) problems: Range<usize>,
    /// The value that a listing shows for an assignment or the like.
    pub(crate) value: Option<Value>,
    pub(crate) is_instruction: bool,
}

/// A use of a symbol that the module had not defined by then.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub(crate) name: Name,
    pub(crate) line: Line,
    pub(crate) span: Span,
}

impl Module {
    /// How many of the sources given to [`assemble`](crate::assemble) it took to reach `.END`.
    pub fn sources_used(&self) -> usize {
        self.sources_used
    }

    /// Whether the assembler found an error. The linker may find more.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.errors() > 0
    }

    /// Marks it as brought in for the program's sake. The program's own globals and absolute
    /// words then win over it, and its start address, if it has one, is entered first.
    pub fn into_library(self) -> Module {
        Module { is_library: true, ..self }
    }

    /// Whether other modules can get `name` from this one.
    pub fn exports(&self, name: &str) -> bool {
        self.symbols.get(Name::new(name, self.dialect)).is_some_and(|symbol| symbol.is_global)
    }

    /// Whether the module gives `name` a value, global or not.
    pub fn defines(&self, name: &str) -> bool {
        self.symbols.get(Name::new(name, self.dialect)).is_some()
    }

    /// Makes `name` global, if the module defines it.
    pub fn export(&mut self, name: &str) {
        self.symbols.declare_global(Name::new(name, self.dialect));
    }

    /// Whether any word of it, before linking, is exactly `word`.
    pub fn contains_word(&self, word: u16) -> bool {
        self.items.iter().any(|item| item.field == Field::Word && item.value == Value::Absolute(word))
    }

    /// Whether it fills this absolute address.
    pub fn fills(&self, address: u16) -> bool {
        self.items.iter().any(|item| (item.section, item.offset) == (SectionId::ABSOLUTE, address))
    }
}
