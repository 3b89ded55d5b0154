//! Which words of a PDP-11 program can be executed, found before it is linked.
//!
//! An instruction that is written as one counts as executed. So does any other word that control reaches from
//! such an instruction, or from the start address: a source may give an instruction by `.WORD`, and an object file
//! has only words. A jump through a register or a table cannot be followed, so in a program that has one, more
//! words are possible.

use super::{Base, Encoding, Item, LineRecord, Module, SectionId, Value};
use crate::diagnostic::{Diagnostics, Problem};
use crate::language::Dialect;
use crate::source::Line;
use emu_machine::Address;
use std::collections::{BTreeMap, BTreeSet};

const ABSOLUTE_MODE: u16 = 0o37;
const RELATIVE_MODE: u16 = 0o67;

/// Why a word is thought to be executed, from the weakest reason to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// A jump that cannot be followed may lead to it.
    Possible,
    /// Control reaches it.
    Reached,
    /// The source has it as an instruction.
    Written,
}

/// A word that may be executed as an instruction.
#[derive(Clone, Debug)]
pub struct Executed {
    /// The word.
    pub word: u16,
    /// Why it may be.
    pub evidence: Evidence,
    line: Line,
}

impl Executed {
    /// Adds a warning about its line.
    pub fn warn(&self, diagnostics: &mut Diagnostics, message: &str, help: &str) {
        let statement = self.line.text.len() - self.line.text.trim_start().len()..self.line.text.len();
        diagnostics.add(&self.line, Problem::new('L', statement, message).help(help).warning());
    }
}

impl Module {
    /// Every word whose value is known before linking, whether it is an instruction or data.
    pub fn words(&self) -> impl Iterator<Item = u16> {
        self.items.iter().filter_map(known_word)
    }

    /// The first word of each statement that is an instruction.
    pub fn written_instructions(&self) -> impl Iterator<Item = u16> {
        self.written_items().filter_map(known_word)
    }

    fn written_items(&self) -> impl Iterator<Item = &Item> {
        let records = self.records.iter().filter(|record| record.is_instruction && record.line.is_text());
        records.filter_map(|record| self.items[record.items.clone()].first())
    }

    /// The words of a program that may be executed, in the order of its modules and their addresses. Control does
    /// not go on after an instruction that `ends_program`.
    pub fn executed(modules: &[Module], ends_program: fn(u16) -> bool) -> Vec<Executed> {
        let mut flow = Flow::new(modules, ends_program);
        let written = modules.iter().enumerate().flat_map(|(index, module)| {
            module.written_items().map(move |item| Place::new(index, (item.section, item.offset)))
        });
        let written: Vec<Place> = written.collect();
        flow.evidence.extend(written.iter().map(|&place| (place, Evidence::Written)));
        let starts =
            modules.iter().enumerate().filter_map(|(index, module)| flow.target(index, module.start.as_ref()?));
        let starts: Vec<Place> = starts.filter(|start| start.offset % 2 == 0).collect();
        flow.is_lost = starts.is_empty() && written.is_empty();
        let next: Vec<Place> = written.iter().flat_map(|&place| flow.successors(place)).collect();
        flow.follow([starts, next].concat(), Evidence::Reached);
        if flow.is_lost {
            flow.follow(flow.possible_entries(), Evidence::Possible);
        }
        let executed = |(place, &evidence): (&Place, _)| {
            let (item, record) = flow.words.get(place)?;
            Some(Executed { word: known_word(item)?, evidence, line: record.line.clone() })
        };
        flow.evidence.iter().filter_map(executed).collect()
    }
}

fn known_word(item: &Item) -> Option<u16> {
    item.value.absolute().filter(|_| item.encoding == Encoding::Word)
}

/// An address that the linker has not yet settled.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    module: usize,
    section: usize,
    offset: u16,
}

impl Place {
    fn new(module: usize, (section, offset): (SectionId, u16)) -> Place {
        Place { module, section: section.index(), offset }
    }

    fn plus(self, bytes: u16) -> Place {
        Place { offset: self.offset.wrapping_add(bytes), ..self }
    }
}

struct Flow<'a> {
    modules: &'a [Module],
    ends_program: fn(u16) -> bool,
    words: BTreeMap<Place, (&'a Item, &'a LineRecord)>,
    evidence: BTreeMap<Place, Evidence>,
    /// The second and third words of instructions.
    operands: BTreeSet<Place>,
    /// Control goes somewhere that is not known.
    is_lost: bool,
}

impl<'a> Flow<'a> {
    fn new(modules: &'a [Module], ends_program: fn(u16) -> bool) -> Flow<'a> {
        let mut words = BTreeMap::default();
        for (index, module) in modules.iter().enumerate() {
            for record in &module.records {
                let items = module.items[record.items.clone()].iter().filter(|item| item.encoding != Encoding::Byte);
                words.extend(items.map(|item| (Place::new(index, (item.section, item.offset)), (item, record))));
            }
        }
        let (evidence, operands) = Default::default();
        Flow { modules, ends_program, words, evidence, operands, is_lost: false }
    }

    /// Where an address in a module leads.
    fn target(&self, module: usize, value: &Value) -> Option<Place> {
        let Value::Relative { base: Base::External(name), times: 1, offset } = *value else {
            return value.place().map(|place| Place::new(module, place));
        };
        self.modules.iter().enumerate().find_map(|(index, other)| {
            let symbol = other.symbols.get(name).filter(|symbol| symbol.is_global || index == module)?;
            symbol.value.place().map(|place| Place::new(index, place).plus(offset))
        })
    }

    /// Where a jump that cannot be followed may go. In a source, that is any address that the program holds.
    /// An object file does not always show which of its words are addresses.
    fn possible_entries(&self) -> Vec<Place> {
        let entries = self.words.iter().filter_map(|(&place, (item, record))| match record.line.is_text() {
            true => self.target(place.module, &item.value),
            false => Some(place),
        });
        entries.filter(|place| !self.operands.contains(place)).collect()
    }

    fn follow(&mut self, mut pending: Vec<Place>, evidence: Evidence) {
        while let Some(place) = pending.pop() {
            if self.words.contains_key(&place) && !self.evidence.contains_key(&place) {
                self.evidence.insert(place, evidence);
                pending.extend(self.successors(place));
            }
        }
    }

    /// Where control can go from the instruction at a place.
    fn successors(&mut self, place: Place) -> Vec<Place> {
        let after = |words: usize| place.plus(2 * words as u16);
        let items: Vec<&Item> = (0..3).map_while(|word| Some(self.words.get(&after(word))?.0)).collect();
        let words: Vec<u16> = items.iter().map(|item| item.value.offset()).collect();
        let Some(decoded) = Dialect::Macro11.decode(Address(place.offset), &words, &|_| None) else {
            return Vec::new();
        };
        self.operands.extend((1..decoded.length).map(after));

        let (word, mode, name) = (words[0], words[0] & 0o77, decoded.mnemonic.as_str());
        let is_jump = matches!(name, "JMP" | "JSR");
        let jump = match items.get(1).filter(|_| is_jump) {
            Some(item) if mode == ABSOLUTE_MODE || mode == RELATIVE_MODE && item.encoding == Encoding::PcRelative => {
                self.target(place.module, &item.value)
            }
            _ => decoded.jump.map(|address| Place { offset: address.0, ..place }),
        };
        let sets_pc = matches!(name, "MOV" | "ADD") && mode == 0o07;
        // Arguments may follow these calls, and only the routine knows how many there are.
        let has_arguments = name == "TRAP" || name == "JSR" && word & 0o700 != 0o700;
        let is_known = matches!(mode, ABSOLUTE_MODE | RELATIVE_MODE);
        self.is_lost |= sets_pc || has_arguments || is_jump && !is_known;
        let goes_on = !(decoded.ends_flow || sets_pc || has_arguments || (self.ends_program)(word));
        jump.into_iter().chain(goes_on.then(|| after(decoded.length))).collect()
    }
}
