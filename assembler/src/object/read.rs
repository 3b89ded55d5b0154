//! From an object file to modules.

use super::records::{Reason, RecordBody, Records};
use super::{OPERATORS, TEXT_HEADER, complex, gsd, record, rld};
use crate::language::{Dialect, Name};
use crate::module::{
    Attributes, Encoding, ExternalReference, Item, LineRecord, ListOptions, Module, Operator, Pass, SectionId,
    SymbolKey, SymbolKind, Value,
};
use crate::source::Line;
use emu_machine::Image;

/// More than the longest line of source can need.
const MAX_OPERATIONS: usize = 4100;
const MAX_MODULES: usize = 5000;
/// For a whole file.
const MAX_ITEMS: usize = 2 * Module::MAX_ITEMS;

/// What an object file holds.
#[derive(Clone, Debug)]
pub struct ObjectFile {
    /// Its modules, in order.
    pub modules: Vec<Module>,
    /// It is an RT-11 library, whose modules are linked only if they are needed.
    pub is_library: bool,
}

/// Why an object file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("record {record}, at byte {offset} of the object file, {problem}")]
pub struct ObjectError {
    record: usize,
    offset: usize,
    problem: &'static str,
}

/// Whether a file begins as an object file or a library of them does.
pub fn is_object(file: &[u8]) -> bool {
    Records::new(file).is_some()
}

/// Reads an object file of RT-11 or RSX-11. `name` is for messages.
pub fn read(name: &str, file: &[u8]) -> Result<ObjectFile, ObjectError> {
    let not_object = ObjectError { record: 1, offset: 0, problem: "does not begin a module" };
    let mut records = Records::new(file).ok_or(not_object)?;
    let (mut modules, mut open, mut items) = (Vec::new(), None::<Reader>, 0);
    for number in 1.. {
        let offset = records.at;
        let damaged = |problem| ObjectError { record: number, offset, problem };
        let Some(mut body) = records.next().map_err(damaged)? else {
            open.map_or(Ok(()), |_| Err(damaged("is missing: the file ends inside a module")))?;
            break;
        };
        match body.word().map_err(damaged)? {
            record::END_LIBRARY => break,
            record::END_MODULE => modules.extend(open.take().map(Reader::finish)),
            kind => {
                items += body.0.len();
                open.get_or_insert_with(|| Reader::new(name)).record(kind, body).map_err(damaged)?;
            }
        }
        if modules.len() > MAX_MODULES || items > MAX_ITEMS {
            return Err(damaged("takes the file past its limit of 5,000 modules or a million bytes"));
        }
    }
    Ok(ObjectFile { modules, is_library: records.is_library })
}

/// A module that loads a PDP-11 image where it stands, so that others can be linked to it.
pub fn from_image(name: &str, image: &Image) -> Module {
    let mut reader = Reader::new(name);
    for segment in &image.segments {
        reader.begin_text(segment.address.0, segment.cells.iter().map(|&cell| cell as u8));
    }
    reader.module.start = image.start.map(|start| Value::Absolute(start.0));
    reader.finish()
}

struct Reader {
    module: Module,
    line: Line,
    /// The sections in the order of the GSD, by which a complex relocation numbers them.
    numbered: Vec<SectionId>,
    /// The section that the GSD or the text has come to.
    section: SectionId,
    /// The latest text, which is kept open for its relocations: its section and offset, and its bytes.
    text: (SectionId, u16),
    bytes: Vec<Byte>,
}

#[derive(Clone)]
enum Byte {
    Plain(u8),
    /// The linker fills in this byte, or the word that begins with it.
    Relocated(Encoding, Value),
}

impl Reader {
    fn new(name: &str) -> Reader {
        let (module, line, section) = (Module::new(Dialect::Macro11), Line::of_binary(name), SectionId::ABSOLUTE);
        Reader {
            module: module.with_cut_names(),
            line,
            numbered: Vec::new(),
            section,
            text: (section, 0),
            bytes: Vec::new(),
        }
    }

    fn record(&mut self, kind: u16, mut body: RecordBody<'_>) -> Result<(), Reason> {
        let entry = match kind {
            record::GSD => Reader::directory_entry,
            record::RLD => Reader::relocation,
            record::TEXT => {
                let offset = body.word()?;
                if usize::from(offset) + body.0.len() > 1 << 16 {
                    return Err("runs past the last address");
                }
                self.begin_text(offset, body.0.iter().copied());
                return Ok(());
            }
            record::END_GSD | record::INTERNAL_SYMBOLS => return Ok(()),
            _ => return Err("is of an unknown kind"),
        };
        while !body.0.is_empty() {
            entry(self, &mut body)?;
        }
        Ok(())
    }

    fn directory_entry(&mut self, body: &mut RecordBody<'_>) -> Result<(), Reason> {
        let (name, flags, kind, word) = (body.name()?, body.byte()?, body.byte()?, body.word()?);
        match kind {
            gsd::MODULE => self.module.title = Some(name.to_string()),
            gsd::IDENT => self.module.ident = Some(name),
            gsd::PSECT | gsd::CSECT => {
                let attributes = match kind {
                    gsd::PSECT => Attributes::from_bits_truncate(flags) - Attributes::PAGE_ZERO,
                    _ => Attributes::ABSOLUTE | Attributes::RELOCATABLE,
                };
                self.section = self.module.section_named(name, attributes).ok_or("has more than 255 sections")?;
                self.numbered.push(self.section);
                let section = &mut self.module.sections[self.section.index()];
                section.size = word.into();
                if kind == gsd::PSECT && self.section != SectionId::ABSOLUTE {
                    section.attributes = attributes;
                }
            }
            gsd::GLOBAL => {
                let symbols = &mut self.module.symbols;
                if flags & gsd::WEAK == 0 {
                    symbols.declare_global(name)
                } else {
                    symbols.declare_weak(name)
                }
                let (value, kind) = match flags & gsd::RELATIVE {
                    0 => (Value::Absolute(word), SymbolKind::Assigned),
                    _ => (self.module.address(self.section, word), SymbolKind::Label),
                };
                if flags & gsd::DEFINED != 0 {
                    self.module.symbols.define(SymbolKey::Named(name), value, kind, Pass::Second, &self.line);
                }
            }
            // The section may be declared further on.
            gsd::START if word % 2 == 0 => {
                let section = self.module.section_named(name, Attributes::RELOCATABLE);
                self.module.start = Some(Value::at(section.ok_or("has more than 255 sections")?, word));
            }
            gsd::START | gsd::INTERNAL_SYMBOL => {}
            _ => return Err("has a kind of symbol that this linker does not support, such as a virtual array"),
        }
        Ok(())
    }

    fn section_called(&self, name: Name) -> Result<SectionId, Reason> {
        let index = self.module.sections.iter().position(|section| section.name == name);
        index.map(|index| SectionId(index as u16)).ok_or("names a section that the module does not have")
    }

    fn external(&mut self, name: Name) -> Value {
        self.module.external_references.push(ExternalReference { name, line: self.line.clone(), span: 0..0 });
        Value::external(name)
    }

    fn relocation(&mut self, body: &mut RecordBody<'_>) -> Result<(), Reason> {
        let (command, place) = (body.byte()?, usize::from(body.byte()?).wrapping_sub(TEXT_HEADER));
        let kind = command & !rld::BYTE;
        let mut is_displaced = matches!(
            kind,
            rld::INTERNAL_DISPLACED
                | rld::GLOBAL_DISPLACED
                | rld::GLOBAL_PLUS_DISPLACED
                | rld::SECTION_DISPLACED
                | rld::SECTION_PLUS_DISPLACED
        );
        let value = match kind {
            rld::INTERNAL => self.module.address(self.text.0, body.word()?),
            rld::INTERNAL_DISPLACED => Value::Absolute(body.word()?),
            rld::GLOBAL | rld::GLOBAL_DISPLACED => self.external(body.name()?),
            rld::GLOBAL_PLUS | rld::GLOBAL_PLUS_DISPLACED => {
                self.external(body.name()?).combine(Operator::Add, Value::Absolute(body.word()?))
            }
            rld::SECTION | rld::SECTION_DISPLACED => self.module.address(self.section_called(body.name()?)?, 0),
            rld::SECTION_PLUS | rld::SECTION_PLUS_DISPLACED => {
                self.module.address(self.section_called(body.name()?)?, body.word()?)
            }
            rld::COMPLEX => self.complex(body, &mut is_displaced)?,
            rld::LIMITS => {
                self.relocate(place, Encoding::LowLimit, Value::Absolute(0))?;
                return self.relocate(place + 2, Encoding::HighLimit, Value::Absolute(0));
            }
            // Each text record has its own offset, so only the section matters.
            rld::SET_SECTION => {
                self.section = self.section_called(body.name()?)?;
                return body.word().map(drop);
            }
            rld::SET_LOCATION => return body.word().map(drop),
            _ => return Err("has a relocation of an unknown kind"),
        };
        let encoding = if command != kind {
            Encoding::Byte
        } else if is_displaced {
            Encoding::PcRelative
        } else {
            Encoding::Word
        };
        self.relocate(place, encoding, value)
    }

    fn relocate(&mut self, place: usize, encoding: Encoding, value: Value) -> Result<(), Reason> {
        let covered =
            self.bytes.get_mut(place..).and_then(|rest| rest.get_mut(..if encoding == Encoding::Byte { 1 } else { 2 }));
        covered.ok_or("relocates a word that is not in the text record before it")?[0] =
            Byte::Relocated(encoding, value);
        Ok(())
    }

    fn complex(&mut self, body: &mut RecordBody<'_>, is_displaced: &mut bool) -> Result<Value, Reason> {
        const UNBALANCED: Reason = "has an expression that lacks an operand";
        let (mut stack, mut operations) = (Vec::new(), 0);
        while operations < MAX_OPERATIONS {
            let code = body.byte()?;
            let value = match code {
                complex::NOTHING => continue,
                complex::CONSTANT => Value::Absolute(body.word()?),
                complex::GLOBAL => self.external(body.name()?),
                complex::SECTION => {
                    let section = self.numbered.get(usize::from(body.byte()?));
                    self.module.address(
                        *section.ok_or("refers to a section number that the module does not have")?,
                        body.word()?,
                    )
                }
                complex::STORE | complex::STORE_DISPLACED => {
                    *is_displaced = code == complex::STORE_DISPLACED;
                    return stack.pop().ok_or(UNBALANCED);
                }
                _ => {
                    operations += 1;
                    let right: Value = stack.pop().ok_or(UNBALANCED)?;
                    match OPERATORS.iter().find(|known| known.0 == code) {
                        Some(&(_, operator)) => stack.pop().ok_or(UNBALANCED)?.combine(operator, right),
                        None if code == complex::NEGATE => right.negated(),
                        None if code == complex::COMPLEMENT => right.complemented(),
                        None => return Err("has an expression with an unknown operator"),
                    }
                }
            };
            stack.push(value);
        }
        Err("has an expression of more than 4,100 operations")
    }

    fn begin_text(&mut self, offset: u16, bytes: impl Iterator<Item = u8>) {
        self.end_text();
        (self.text, self.bytes) = ((self.section, offset), bytes.map(Byte::Plain).collect());
    }

    fn end_text(&mut self) {
        let ((section, start), bytes) = (self.text, std::mem::take(&mut self.bytes));
        let mut record = LineRecord::new(self.line.clone(), ListOptions::DEFAULT, &self.module);
        let mut at = 0;
        while at < bytes.len() {
            let offset = start.wrapping_add(at as u16);
            let (encoding, value) = match &bytes[at..] {
                [Byte::Relocated(encoding, value), ..] => (*encoding, value.clone()),
                &[Byte::Plain(low), Byte::Plain(high), ..] if offset % 2 == 0 => {
                    (Encoding::Word, Value::Absolute(u16::from_le_bytes([low, high])))
                }
                [Byte::Plain(byte), ..] => (Encoding::Byte, Value::Absolute((*byte).into())),
                [] => break,
            };
            at += if encoding == Encoding::Byte { 1 } else { 2 };
            self.module.items.push(Item { section, offset, encoding, value, span: 0..0 });
        }
        (record.items.end, record.length) = (self.module.items.len(), bytes.len() as u32);
        (record.place, record.is_instruction) = (Some((section, start)), true);
        self.module.records.extend(Some(record).filter(|_| !bytes.is_empty()));
    }

    fn finish(mut self) -> Module {
        self.end_text();
        // The file does not say what absolute memory is reserved, only how far it goes.
        let size = self.module.sections[SectionId::ABSOLUTE.index()].size;
        let absolute = self.module.records.iter_mut().filter_map(|record| match record.place {
            Some((SectionId::ABSOLUTE, start)) => Some((start, record)),
            _ => None,
        });
        if let Some((start, record)) = absolute.filter(|found| found.0 >= 0o1000).min_by_key(|found| found.0) {
            record.length = record.length.max(size.saturating_sub(start.into()));
        }
        self.module
    }
}
