//! What was assembled at each address, and where each instruction can lead.

use crate::architecture::Transfer;
use crate::build::Program;
use emu_machine::{Address, ByWord, Decoded, SourceLine, by_word};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Contents {
    Nothing,
    /// By `.BLKW` or the like.
    Reserved,
    Code,
    /// Words that were written as numbers or addresses. A source may give an instruction in that way.
    Data,
    Text,
}

pub(super) struct CodeMap {
    pub(super) program: Program,
    contents: Box<ByWord<Contents>>,
    /// As they were loaded.
    cells: Box<ByWord<u16>>,
    labels: BTreeSet<Address>,
    /// Where a library module comes straight after an instruction of the user's that can go on to it.
    ends: Vec<Address>,
}

impl CodeMap {
    pub(super) fn new(program: &Program) -> CodeMap {
        let (mut contents, mut cells) = (by_word(Contents::Nothing), by_word(0));
        // What has no line came from an object file, and may be code.
        for (address, cell) in program.image.cells() {
            (contents[usize::from(address.0)], cells[usize::from(address.0)]) = (Contents::Code, cell);
        }
        let is_loaded = contents.clone();
        // The user's lines come last, since their words replace a library's.
        let (library, own): (Vec<_>, Vec<_>) = program.symbols.lines.iter().partition(|line| line.is_in_library);
        for line in library.into_iter().chain(own) {
            let kind = contents_of(line);
            for address in usize::from(line.address.0)..(line.end() as usize).min(contents.len()) {
                contents[address] = if is_loaded[address] == Contents::Code { kind } else { Contents::Reserved };
            }
        }
        let labels = program.symbols.names.iter().filter(|name| name.is_label).map(|name| Address(name.value));
        let map = CodeMap { program: program.clone(), contents, cells, labels: labels.collect(), ends: Vec::new() };
        let library: BTreeSet<u32> =
            program.symbols.lines.iter().filter(|line| line.is_in_library).map(|line| line.address.0.into()).collect();
        let last = map.instructions().filter(|line| !line.is_in_library && library.contains(&line.end()));
        let ends = last.filter(|line| !map.decode(line.address).ends_flow).map(|line| Address(line.end() as u16));
        CodeMap { ends: ends.collect(), ..map }
    }

    pub(super) fn word_size(&self) -> u16 {
        self.program.architecture.facts().dialect.word_size()
    }

    pub(super) fn at(&self, address: Address) -> Contents {
        self.contents[usize::from(address.0)]
    }

    pub(super) fn is_code(&self, address: Address) -> bool {
        self.at(address) == Contents::Code
    }

    pub(super) fn is_data(&self, address: Address) -> bool {
        self.at(address) == Contents::Data
    }

    pub(super) fn has_label(&self, address: Address) -> bool {
        self.labels.contains(&address)
    }

    /// The word that was loaded at an address.
    pub(super) fn word(&self, address: Address) -> u16 {
        let cell = |index: u16| self.cells[usize::from(address.plus(index).0)] << (8 * index);
        (0..self.word_size()).map(cell).sum()
    }

    pub(super) fn transfer(&self, address: Address) -> Transfer {
        (self.program.architecture.facts().transfer)(self.word(address))
    }

    pub(super) fn decode(&self, address: Address) -> Decoded {
        let words = [0, 1, 2].map(|index| self.word(address.plus(index * self.word_size())));
        let decoded = self.program.architecture.facts().dialect.decode(address, &words, &|_| None);
        decoded.unwrap_or(Decoded { length: 1, ..Decoded::default() })
    }

    /// The address after the instruction that was loaded here.
    pub(super) fn after(&self, address: Address) -> Address {
        address.plus(self.decode(address).length as u16 * self.word_size())
    }

    /// Where an instruction jumps or skips to, if that can be told before it runs.
    pub(super) fn target(&self, decoded: &Decoded) -> Option<Address> {
        decoded.jump.or(decoded.jump_through.map(|pointer| Address(self.word(pointer))))
    }

    pub(super) fn instructions(&self) -> impl Iterator<Item = &SourceLine> {
        self.program.symbols.lines.iter().filter(|line| line.is_instruction)
    }

    /// Each of the user's words of data that holds the address of a labelled instruction, with that address.
    pub(super) fn labels_in_data(&self) -> impl Iterator<Item = (Address, Address)> {
        let lines = self.program.symbols.lines.iter().filter(|line| !line.is_in_library);
        let cells = lines.flat_map(|line| u32::from(line.address.0)..line.end()).map(|at| Address(at as u16));
        let words = cells.filter(|&at| at.0.is_multiple_of(self.word_size()) && self.is_data(at));
        words.map(|at| (at, Address(self.word(at)))).filter(|&(_, to)| self.is_code(to) && self.has_label(to))
    }

    /// The instructions that can be reached from one, without going into a subroutine.
    pub(super) fn routine(&self, entry: Address) -> BTreeSet<Address> {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![entry]);
        while let Some(address) = waiting.pop() {
            if self.is_code(address) && reached.insert(address) {
                let decoded = self.decode(address);
                waiting.extend(self.target(&decoded).filter(|_| self.transfer(address) != Transfer::Call));
                waiting.extend((!decoded.ends_flow).then(|| self.after(address)));
            }
        }
        reached
    }

    /// Every address at which an instruction could begin, and none was assembled.
    pub(super) fn outside(&self) -> impl Iterator<Item = Address> {
        let exit = self.program.return_address();
        let addresses = (0..=u16::MAX).step_by(self.word_size().into()).map(Address);
        addresses.filter(move |&address| !self.is_code(address) && Some(address) != exit)
    }

    pub(super) fn ends(&self) -> impl Iterator<Item = Address> {
        self.ends.iter().copied()
    }
}

fn contents_of(line: &SourceLine) -> Contents {
    let is_text = || {
        let statement = line.text.split([';', '"', '/']).next().unwrap_or_default().to_ascii_uppercase();
        statement.contains(".ASCI") || statement.contains(".TXT")
    };
    match line.is_instruction {
        true => Contents::Code,
        false if is_text() => Contents::Text,
        false => Contents::Data,
    }
}
