//! What the assembler makes and the linker takes.

mod cross_reference;
mod encoding;
mod flow;
mod list_options;
mod section;
mod spellings;
mod symbols;
mod value;

pub(crate) use cross_reference::{CrossReference, NameClass, Usage};
pub(crate) use encoding::Encoding;
pub use flow::{Evidence, Executed};
pub(crate) use list_options::{LineKind, ListOptions};
pub(crate) use section::{Attributes, Section, SectionId};
pub(crate) use spellings::{Spelling, Spellings};
pub(crate) use symbols::{MAX_ALIAS_CHAIN, Pass, Symbol, SymbolKey, SymbolKind, SymbolTable};
pub(crate) use value::{Base, Operator, Value};

use crate::diagnostic::{Diagnostics, Problem, Span};
use crate::language::{Dialect, Name, NameLength};
use crate::source::Line;
use crate::syntax::Cursor;
use emu_machine::Address;
use std::ops::Range;

/// An assembled module, not yet given its addresses.
#[derive(Clone, Debug)]
pub struct Module {
    pub(crate) dialect: Dialect,
    pub(crate) title: Option<String>,
    /// The version that `.IDENT` gives.
    pub(crate) ident: Option<Name>,
    pub(crate) sections: Vec<Section>,
    pub(crate) symbols: SymbolTable,
    pub(crate) spellings: Spellings,
    /// Its names were cut short before they came here, so they do not show how the user spells them.
    pub(crate) has_cut_names: bool,
    pub(crate) items: Vec<Item>,
    pub(crate) records: Vec<LineRecord>,
    pub(crate) external_references: Vec<ExternalReference>,
    /// The first use of each predefined name that another module could also define.
    pub(crate) predefined_uses: Vec<ExternalReference>,
    pub(crate) cross_references: Vec<CrossReference>,
    pub(crate) start: Option<Value>,
    pub(crate) diagnostics: Diagnostics,
    pub(crate) sources_used: usize,
    /// If `.END` was reached, how many lines of the last source had been read.
    pub(crate) lines_used: Option<usize>,
    pub(crate) kind: ModuleKind,
}

/// Why a module is in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModuleKind {
    Program,
    Library,
    /// A library module that goes just below this address, out of the program's way.
    Resident(Address),
}

/// One word or byte of the program.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) section: SectionId,
    pub(crate) offset: u16,
    pub(crate) encoding: Encoding,
    pub(crate) value: Value,
    pub(crate) span: Span,
}

/// What one line of source produced.
#[derive(Clone, Debug)]
pub(crate) struct LineRecord {
    pub(crate) line: Line,
    /// Its section and offset, if it has a label or takes up memory.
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
    pub(crate) kind: LineKind,
    pub(crate) list_options: ListOptions,
}

impl LineRecord {
    /// For a line that has done nothing yet.
    pub(crate) fn new(line: Line, list_options: ListOptions, module: &Module) -> LineRecord {
        let (items, problems) = (module.items.len(), module.diagnostics.0.len());
        LineRecord {
            line,
            place: None,
            location: 0,
            length: 0,
            items: items..items,
            problems: problems..problems,
            value: None,
            is_instruction: false,
            kind: LineKind::Statement,
            list_options,
        }
    }
}

/// A use of a symbol that the module had not defined by then.
#[derive(Clone, Debug)]
pub(crate) struct ExternalReference {
    pub(crate) name: Name,
    pub(crate) line: Line,
    pub(crate) span: Span,
}

impl Module {
    /// Several times what memory holds, since a program may assemble over itself.
    pub(crate) const MAX_ITEMS: usize = 500_000;

    pub(crate) fn new(dialect: Dialect) -> Module {
        let absolute = Section::new(Name::new(". ABS.", Dialect::Macro11), Attributes::ABSOLUTE);
        Module {
            dialect,
            title: None,
            ident: None,
            sections: vec![absolute, Section::new(Name::default(), Attributes::RELOCATABLE)],
            symbols: SymbolTable::default(),
            spellings: Spellings::default(),
            has_cut_names: false,
            items: Vec::new(),
            records: Vec::new(),
            external_references: Vec::new(),
            predefined_uses: Vec::new(),
            cross_references: Vec::new(),
            start: None,
            diagnostics: Diagnostics::default(),
            sources_used: 0,
            lines_used: None,
            kind: ModuleKind::Program,
        }
    }

    /// Finds a section or makes it, unless there are too many.
    pub(crate) fn section_named(&mut self, name: Name, attributes: Attributes) -> Option<SectionId> {
        let index = self.sections.iter().position(|section| section.name == name).unwrap_or(self.sections.len());
        if index == Section::MAX_COUNT {
            return None;
        } else if index == self.sections.len() {
            self.sections.push(Section::new(name, attributes));
        }
        Some(SectionId(index as u16))
    }

    /// The address of an offset in a section.
    pub(crate) fn address(&self, section: SectionId, offset: u16) -> Value {
        if self.sections[section.index()].is_absolute() { Value::Absolute(offset) } else { Value::at(section, offset) }
    }

    /// What `text` would be as a name in this module.
    pub(crate) fn name_from(&self, text: &str) -> Name {
        Name::spelt(text, self.dialect, self.symbols.name_length)
    }

    /// How its source spells a name, if that is known.
    pub(crate) fn spelling(&self, class: NameClass, name: Name) -> Option<&Spelling> {
        self.spellings.of(class, name).filter(|spelling| !self.has_cut_names || spelling.name.is_long())
    }

    /// Explains a message that gives a name shorter than it is written in the marked part of `line`.
    pub(crate) fn with_name_rule(&self, line: &Line, problem: Problem) -> Problem {
        let written = line.text.get(problem.span.clone()).unwrap_or_default();
        let short = Name::new(written, self.dialect);
        let is_cut = written.len() > self.dialect.name_length()
            && written.bytes().all(|byte| self.dialect.is_name_character(byte))
            && problem.message.contains(&format!("`{short}`"));
        if !is_cut || problem.help.is_some() || self.symbols.name_length == NameLength::Long {
            return problem;
        }
        problem.help(format!("`{written}` is read as `{short}`, because {}", self.dialect.name_rule()))
    }

    /// The name that `.TITLE` begins with. As in DEC's assembler, `_` ends it.
    pub(crate) fn name(&self) -> Name {
        let written = self.title.as_deref().map(|title| Cursor::new(title, self.dialect).word());
        let written = written.and_then(|word| word.split('_').next());
        let unnamed = if self.dialect == Dialect::Dg { ".MAIN" } else { ".MAIN." };
        Name::new(written.filter(|word| !word.is_empty()).unwrap_or(unnamed), self.dialect)
    }

    /// The names that it expects other modules to define, whether it uses them or not, in sorted order.
    pub(crate) fn imports(&self) -> Vec<Name> {
        let used =
            self.external_references.iter().map(|used| used.name).filter(|&name| self.symbols.get(name).is_none());
        let mut names: Vec<Name> = self.symbols.imports().chain(used).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    pub(crate) fn is_library(&self) -> bool {
        self.kind != ModuleKind::Program
    }

    /// The errors and warnings that the assembler found. The linker may find more.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// How many of the sources given to [`assemble`](crate::assemble) it took to reach `.END`.
    pub fn sources_used(&self) -> usize {
        self.sources_used
    }

    /// Whether the assembler found an error. The linker may find more.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.errors() > 0
    }

    /// Marks it as a library module. The program's own globals and absolute words then replace those of this
    /// module, and its start address, if it has one, is entered first.
    pub fn into_library(self) -> Module {
        Module { kind: ModuleKind::Library, ..self }
    }

    /// As [`into_library`](Module::into_library), but it goes just below `top` if there is room, so
    /// that the memory after the program is free.
    pub fn into_resident(self, top: Address) -> Module {
        Module { kind: ModuleKind::Resident(top), ..self }
    }

    /// Whether [`into_resident`](Module::into_resident) made it.
    pub fn is_resident(&self) -> bool {
        matches!(self.kind, ModuleKind::Resident(_))
    }

    /// Marks it as written by a program that cuts names short. Such a name then stands for a longer one in another
    /// module, with no warning and even if names are long.
    pub fn with_cut_names(self) -> Module {
        Module { has_cut_names: true, ..self }
    }

    /// The first word of each instruction, before linking. In a module that was not assembled from
    /// source, any word may be an instruction.
    pub fn instructions(&self) -> impl Iterator<Item = u16> {
        let items = self.records.iter().filter(|record| record.is_instruction).flat_map(|record| {
            self.items[record.items.clone()].iter().take(if record.line.is_text() { 1 } else { usize::MAX })
        });
        items.filter(|item| item.encoding == Encoding::Word).filter_map(|item| item.value.absolute())
    }

    /// Whether other modules can get `name` from this one.
    pub fn exports(&self, name: &str) -> bool {
        self.symbols.get(self.name_from(name)).is_some_and(|symbol| symbol.is_global)
    }

    /// Whether it exports some name that `other` exports too.
    pub fn shares_a_global_with(&self, other: &Module) -> bool {
        other.symbols.globals().iter().any(|(name, _)| self.exports(name.text()))
    }

    /// Whether the module gives `name` a value, global or not.
    pub fn defines(&self, name: &str) -> bool {
        self.symbols.get(self.name_from(name)).is_some()
    }

    /// Makes `name` global, if the module defines it.
    pub fn export(&mut self, name: &str) {
        self.symbols.declare_global(self.name_from(name));
    }

    /// Whether it fills this absolute address.
    pub fn fills(&self, address: u16) -> bool {
        self.items.iter().any(|item| (item.section, item.offset) == (SectionId::ABSOLUTE, address))
    }
}
