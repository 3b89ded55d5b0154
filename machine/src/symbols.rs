//! Symbols and source lines, for finding the label and the line of an address.

use crate::Address;
use std::sync::Arc;

/// A name that the program defined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// The name, cut to the length that the assembler keeps.
    pub name: String,
    /// Its value after linking.
    pub value: u16,
    /// It marks a place in the program, as against being given a value with `=`.
    pub is_label: bool,
    /// Other modules can see it.
    pub is_global: bool,
}

/// A line of source and the memory it became.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceLine {
    /// The first cell that the line fills or reserves.
    pub address: Address,
    /// How many cells.
    pub length: u32,
    /// The file's name as the user gave it.
    pub file: Arc<str>,
    /// The line's number, from 1. For code made by a macro, the line of the outermost call.
    pub number: u32,
    /// The line as written.
    pub text: Arc<str>,
    /// The cells were written as an instruction.
    pub is_instruction: bool,
    /// The line is in a module that was linked automatically.
    pub is_in_library: bool,
}

impl SourceLine {
    /// The address after the line's last cell.
    pub fn end(&self) -> u32 {
        u32::from(self.address.0) + self.length
    }
}

/// The whole of a source file, comments and all.
#[derive(Clone, Debug)]
pub struct SourceText {
    /// The file's name as the user gave it.
    pub file: Arc<str>,
    /// Its lines, from the first.
    pub lines: Vec<Arc<str>>,
}

/// A linked program's symbols and lines, in the order of its modules. A tape has none.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    /// Every module's symbols.
    pub names: Vec<Symbol>,
    /// Every line that fills or reserves memory.
    pub lines: Vec<SourceLine>,
    /// The files that those lines are in.
    pub texts: Vec<SourceText>,
}

impl Symbols {
    /// The value of `name`: the global if there is one, else the first module's that has it.
    pub fn value(&self, name: &str) -> Option<u16> {
        let named = || self.names.iter().filter(|symbol| symbol.name == name);
        named().find(|symbol| symbol.is_global).or_else(|| named().next()).map(|symbol| symbol.value)
    }

    /// `address` as the nearest label at or before it, such as `LOOP+4`.
    pub fn label(&self, address: Address) -> Option<String> {
        let before = self.names.iter().filter(|symbol| symbol.is_label && symbol.value <= address.0);
        let nearest = before.min_by_key(|symbol| address.0 - symbol.value)?;
        Some(match address.0 - nearest.value {
            0 => nearest.name.clone(),
            offset => format!("{}+{offset:o}", nearest.name),
        })
    }

    /// The line that filled or reserved `address`.
    pub fn line(&self, address: Address) -> Option<&SourceLine> {
        self.lines.iter().find(|line| line.address <= address && u32::from(address.0) < line.end())
    }
}
