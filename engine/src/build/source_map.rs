//! A program's labels and lines in order of address, for views that look up many.

use super::Program;
use crate::Architecture;
use crate::text::printable;
use emu_machine::{Address, Machine, SourceLine, Symbol, Symbols};

/// A label further back than this is not what an address is known by.
const FURTHEST_LABEL: u16 = 0o1000;

/// The way back from an address to a label and a line of source.
#[derive(Clone)]
pub struct SourceMap<'a> {
    /// The program that it is of.
    pub program: &'a Program,
    labels: Vec<&'a Symbol>,
    lines: Vec<&'a SourceLine>,
}

impl<'a> SourceMap<'a> {
    /// Sorts the labels and lines of a program.
    pub fn new(program: &'a Program) -> SourceMap<'a> {
        let Symbols { names, lines, .. } = &*program.symbols;
        let mut map = SourceMap { program, labels: Vec::new(), lines: lines.iter().collect() };
        map.lines.sort_by_key(|line| line.address);
        // Of two labels for one address, the other usually marks the end of what came before.
        let is_on_its_line = |label: &Symbol| {
            map.line(Address(label.value))
                .is_some_and(|line| line.text.trim_start().to_ascii_uppercase().starts_with(&label.name))
        };
        let mut labels: Vec<_> = names.iter().filter(|symbol| symbol.is_label).collect();
        labels.sort_by_cached_key(|label| (label.value, !is_on_its_line(label), !label.is_global));
        labels.dedup_by_key(|label| label.value);
        SourceMap { labels, ..map }
    }

    /// The machine that the program is for.
    pub fn architecture(&self) -> Architecture {
        self.program.architecture
    }

    pub(crate) fn labels(&self) -> &[&'a Symbol] {
        &self.labels
    }

    /// The last label at or before an address.
    pub(crate) fn label_before(&self, address: Address) -> Option<&'a Symbol> {
        let after = self.labels.partition_point(|label| label.value <= address.0);
        self.labels[..after].last().copied().filter(|label| address.0 - label.value < FURTHEST_LABEL)
    }

    pub(crate) fn label_at(&self, address: Address) -> Option<&'a Symbol> {
        self.label_before(address).filter(|label| label.value == address.0)
    }

    /// `LOOP` or `LOOP+4`, unless the address is outside the program.
    pub fn label(&self, address: Address) -> Option<String> {
        let label = self.label_before(address)?;
        match address.0 - label.value {
            0 => Some(label.name.clone()),
            offset => self.line(address).map(|_| format!("{}+{offset:o}", label.name)),
        }
    }

    /// The label, or else the address.
    pub fn name(&self, address: Address) -> String {
        self.label(address).unwrap_or_else(|| address.to_string())
    }

    /// The line that filled or reserved an address.
    pub fn line(&self, address: Address) -> Option<&'a SourceLine> {
        let after = self.lines.partition_point(|line| line.address <= address);
        self.lines[..after].last().copied().filter(|line| u32::from(address.0) < line.end())
    }

    /// `file:line`, or else the address.
    pub fn position(&self, address: Address) -> String {
        self.line(address)
            .map_or_else(|| address.to_string(), |line| format!("{}:{}", printable(&line.file), line.number))
    }

    /// Every line of a source file.
    pub fn text(&self, file: &str) -> &'a [std::sync::Arc<str>] {
        self.program.symbols.texts.iter().find(|text| *text.file == *file).map_or(&[], |text| &text.lines)
    }

    /// The instruction in memory at an address, with labels for its operands, and the address after it.
    pub fn instruction(&self, machine: &dyn Machine, address: Address) -> (String, Address) {
        let dialect = self.architecture().facts().dialect;
        let after = |words: usize| address.plus(words as u16 * dialect.word_size());
        let words: Vec<u16> = (0..3).map_while(|index| machine.peek(after(index)).ok()).collect();
        match dialect.decode(address, &words, &|address| self.label_at(address).map(|label| label.name.clone())) {
            Some(decoded) => (decoded.statement(), after(decoded.length)),
            None => (words.first().map_or("no memory".into(), |word| format!("{word:06o}")), after(1)),
        }
    }
}
