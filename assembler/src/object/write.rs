//! From modules to an object file, in RT-11's formatted binary.

use super::{OPERATORS, TEXT_HEADER, complex, gsd, names, record, records, rld};
use crate::diagnostic::{Diagnostics, Problem};
use crate::front_end::unix_as;
use crate::language::{Name, radix50};
use crate::module::{Base, Encoding, Item, MAX_ALIAS_CHAIN, Module, Operator, SectionId, Value};

/// The size that DEC's assembler keeps its records to, and so what every linker takes.
const MAX_RECORD_SIZE: usize = 42;

/// The object file of MACRO-11 modules, or every error in them.
pub fn write(modules: &[Module]) -> Result<Vec<u8>, Diagnostics> {
    let (mut file, mut diagnostics) = (Vec::new(), Diagnostics::default());
    for module in modules {
        let first_problem = diagnostics.0.len();
        diagnostics.0.extend(module.diagnostics.0.iter().cloned());
        unix_as::condense(module, &mut diagnostics, first_problem);
        let mut writer = Writer { module, file: &mut file, diagnostics: &mut diagnostics };
        writer.directory();
        writer.text();
        writer.record(record::END_MODULE, &[]);
    }
    if diagnostics.errors() == 0 {
        modules.iter().for_each(|module| names::check(module, &mut diagnostics));
    }
    if diagnostics.errors() > 0 { Err(diagnostics) } else { Ok(file) }
}

struct Writer<'a> {
    module: &'a Module,
    file: &'a mut Vec<u8>,
    diagnostics: &'a mut Diagnostics,
}

/// A text record that is being filled.
struct Text {
    section: SectionId,
    offset: u16,
    bytes: Vec<u8>,
    relocations: Vec<u8>,
}

impl Writer<'_> {
    fn record(&mut self, kind: u16, contents: &[u8]) {
        records::append(self.file, &[&kind.to_le_bytes(), contents].concat());
    }

    fn section_name(&self, section: SectionId) -> Name {
        self.module.sections.get(section.index()).map(|section| section.name).unwrap_or_default()
    }

    /// `value` with the module's own symbols worked out, since no other linker could see them.
    fn with_own_symbols_resolved(&self, value: &Value, aliases: u8) -> Value {
        value.replace_externals(&|name| {
            Some(self.with_own_symbols_resolved(&self.module.symbols.get(name)?.value, aliases.checked_sub(1)?))
        })
    }

    fn directory(&mut self) {
        let module = self.module;
        let mut entries = Vec::new();
        let mut add = |name, flags, kind, word: u16| {
            entries.extend(radix50::encode(name).into_iter().chain([flags, kind]).chain(word.to_le_bytes()))
        };
        let weak = |name| if module.symbols.is_weak(name) { gsd::WEAK } else { 0 };
        add(module.name(), 0, gsd::MODULE, 0);
        module.ident.into_iter().for_each(|ident| add(ident, 0, gsd::IDENT, 0));

        let mut globals = Vec::new();
        for (name, symbol) in module.symbols.globals() {
            match self.with_own_symbols_resolved(&symbol.value, MAX_ALIAS_CHAIN).place() {
                Some((section, offset)) => globals.push((section, name, offset)),
                None => {
                    let message = "a global in an object file must be a number or an address in its own module";
                    self.diagnostics.add(&symbol.line, Problem::new('R', 0..symbol.line.text.len(), message));
                }
            }
        }
        for (index, section) in module.sections.iter().enumerate() {
            add(section.name, section.attributes.bits(), gsd::PSECT, section.size.min(0xffff) as u16);
            let relative = if section.is_absolute() { 0 } else { gsd::RELATIVE };
            for &(_, name, offset) in globals.iter().filter(|global| global.0.index() == index) {
                add(name, gsd::ALWAYS | gsd::DEFINED | relative | weak(name), gsd::GLOBAL, offset);
            }
            if index == SectionId::ABSOLUTE.index() {
                module.imports().into_iter().for_each(|name| add(name, gsd::ALWAYS | weak(name), gsd::GLOBAL, 0));
            }
        }
        let start = module.start.as_ref().map(|start| self.with_own_symbols_resolved(start, MAX_ALIAS_CHAIN).place());
        if let (Some(None), Some(end)) = (start, module.records.last()) {
            let message = "the start address of an object file must be in its own module";
            self.diagnostics.add(&end.line, Problem::new('U', 0..end.line.text.len(), message));
        }
        let (section, offset) = start.flatten().unwrap_or((SectionId::ABSOLUTE, 1));
        let relative = if section == SectionId::ABSOLUTE { 0 } else { gsd::RELATIVE };
        add(self.section_name(section), gsd::DEFINED | relative, gsd::START, offset);
        entries.chunks(MAX_RECORD_SIZE - 2).for_each(|some| self.record(record::GSD, some));
        self.record(record::END_GSD, &[]);
    }

    fn text(&mut self) {
        let mut open: Option<Text> = None;
        for item in &self.module.items {
            let (value, relocation) = self.relocation(item);
            let follows = open.as_ref().is_some_and(|text| {
                (text.section, usize::from(text.offset) + text.bytes.len()) == (item.section, item.offset.into())
            });
            let fits = open.as_ref().is_some_and(|text| {
                // One relocation fills both words of .LIMIT.
                let has_room =
                    TEXT_HEADER + text.bytes.len() + 4 <= MAX_RECORD_SIZE || item.encoding == Encoding::HighLimit;
                has_room && 2 + text.relocations.len() + relocation.len() <= MAX_RECORD_SIZE
            });
            if !(follows && fits) {
                open.take().into_iter().for_each(|text| self.flush(&text));
            }
            if !follows {
                let name = radix50::encode(self.section_name(item.section));
                self.record(record::RLD, &[&[rld::SET_SECTION, 0], &name[..], &item.offset.to_le_bytes()].concat());
            }
            let new =
                || Text { section: item.section, offset: item.offset, bytes: Vec::new(), relocations: Vec::new() };
            let text = open.get_or_insert_with(new);
            if let [kind, _, rest @ ..] = relocation.as_slice() {
                text.relocations.extend([*kind, (TEXT_HEADER + text.bytes.len()) as u8].iter().chain(rest));
            }
            text.bytes.extend(&value.to_le_bytes()[..if item.encoding == Encoding::Byte { 1 } else { 2 }]);
        }
        open.into_iter().for_each(|text| self.flush(&text));
    }

    fn flush(&mut self, text: &Text) {
        self.record(record::TEXT, &[&text.offset.to_le_bytes(), text.bytes.as_slice()].concat());
        if !text.relocations.is_empty() {
            self.record(record::RLD, &text.relocations);
        }
    }

    /// An item's word in the text, and its entry for the RLD, if any, with no place filled in.
    fn relocation(&self, item: &Item) -> (u16, Vec<u8>) {
        let value = self.with_own_symbols_resolved(&item.value, MAX_ALIAS_CHAIN);
        let is_displaced = item.encoding == Encoding::PcRelative;
        let here = self.module.address(item.section, item.offset.wrapping_add(2));
        let stored = if is_displaced { value.clone().combine(Operator::Subtract, here) } else { value.clone() };
        let choose = |plain, displaced| if is_displaced { displaced } else { plain };
        let (kind, name) = match value {
            _ if item.encoding == Encoding::LowLimit => return (0, vec![rld::LIMITS, 0]),
            _ if stored.absolute().is_some() => return (stored.offset(), Vec::new()),
            Value::Absolute(_) => (rld::INTERNAL_DISPLACED, None),
            Value::Relative { base: Base::Section(section), times: 1, .. } if section == item.section => {
                (rld::INTERNAL, None)
            }
            Value::Relative { base: Base::Section(section), times: 1, .. } => {
                (choose(rld::SECTION_PLUS, rld::SECTION_PLUS_DISPLACED), Some(self.section_name(section)))
            }
            Value::Relative { base: Base::External(name), times: 1, .. } => {
                (choose(rld::GLOBAL_PLUS, rld::GLOBAL_PLUS_DISPLACED), Some(name))
            }
            _ => (rld::COMPLEX, None),
        };
        let mut entry = vec![kind | if item.encoding == Encoding::Byte { rld::BYTE } else { 0 }, 0];
        if kind == rld::COMPLEX {
            postfix(&value, &mut entry);
            entry.push(choose(complex::STORE, complex::STORE_DISPLACED));
            return (0, entry);
        }
        entry.extend(name.into_iter().flat_map(radix50::encode).chain(value.offset().to_le_bytes()));
        (value.offset(), entry)
    }
}

fn postfix(value: &Value, codes: &mut Vec<u8>) {
    let code = |wanted| OPERATORS.iter().filter(move |known| known.1 == wanted).map(|known| known.0);
    match value {
        Value::Absolute(number) => codes.extend([complex::CONSTANT].into_iter().chain(number.to_le_bytes())),
        &Value::Relative { base, times, offset } => {
            match base {
                Base::Section(section) => codes.extend([complex::SECTION, section.0 as u8, 0, 0]),
                Base::External(name) => codes.extend([complex::GLOBAL].into_iter().chain(radix50::encode(name))),
            }
            for (operator, number, neutral) in [(Operator::Multiply, times, 1), (Operator::Add, offset, 0)] {
                if number != neutral {
                    postfix(&Value::Absolute(number), codes);
                    codes.extend(code(operator));
                }
            }
        }
        Value::Complex(parts) => {
            postfix(&parts.0, codes);
            postfix(&parts.2, codes);
            codes.extend(code(parts.1));
        }
    }
}
