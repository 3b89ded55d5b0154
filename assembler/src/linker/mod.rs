//! The linker: gives sections their addresses, joins modules by their globals, and fills in words.
//!
//! It defines three symbols for executives: `$MAIN`, the program's own start address; `$STACK`,
//! a first value for the PDP-11's stack pointer; and `$NMAX`, the first address after the program.

mod layout;
mod map;
mod names;
mod undefined;

pub use map::map;

use crate::diagnostic::{Diagnostics, Problem, defined_twice};
use crate::front_end::unix_as;
use crate::language::{Dialect, Name, NameLength};
use crate::module::{Base, Encoding, MAX_ALIAS_CHAIN, Module, NameClass, Symbol, SymbolKind, Value};
use emu_machine::{Address, Image, SourceLine, SourceText, Symbols};
use layout::Layout;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A whole program.
#[derive(Clone, Debug)]
pub struct Linked {
    /// What to load. It has a start address only if some `.END` gave one.
    pub image: Image,
    /// Where to start if no `.END` gave an address: at an instruction labelled START, or else the first instruction.
    pub default_start: Option<Address>,
    /// Where the user's own code begins, after any executive has started.
    pub main: Option<Address>,
    /// The first address after the program, not counting a resident module.
    pub end: u32,
    /// An address with room for the PDP-11's stack below it.
    pub stack: Address,
    /// Its symbols and source lines.
    pub symbols: Symbols,
    /// What was questionable but not wrong.
    pub warnings: Diagnostics,
}

/// The symbols that some module uses and none supplies, in order of first use.
pub fn missing_symbols(modules: &[Module]) -> Vec<String> {
    let mut seen = rustc_hash::FxHashSet::default();
    let unmet = modules.iter().flat_map(|module| {
        let names = module.external_references.iter().map(|used| used.name);
        names.filter(|&name| module.symbols.get(name).is_none() && !module.symbols.is_weak(name))
    });
    let is_supplied = |name: &Name| modules.iter().any(|module| module.exports(name.text()));
    unmet.filter(|&name| seen.insert(name)).filter(|name| !is_supplied(name)).map(|name| name.to_string()).collect()
}

/// Links modules, or gives every error in them, the assembler's included.
pub fn link(dialect: Dialect, modules: &[Module]) -> Result<Linked, Diagnostics> {
    link_with_hints(dialect, modules, &[])
}

/// The same. The globals of `spares`, which are not linked, are also suggested for a name that is not defined.
pub fn link_with_hints(dialect: Dialect, modules: &[Module], spares: &[Module]) -> Result<Linked, Diagnostics> {
    let mut linker = Linker::new(dialect, modules);
    linker.spares = spares;

    let mut image = Image::default();
    // Libraries are loaded first, so that the program's own vectors replace theirs.
    for libraries in [true, false] {
        (0..modules.len())
            .filter(|&index| modules[index].is_library() == libraries)
            .for_each(|index| linker.load(index, &mut image));
    }
    if linker.diagnostics.errors() > 0 {
        return Err(linker.diagnostics);
    }
    let (default_start, end, stack) = (linker.start(), linker.layout.limits.end, Address(linker.layout.stack));
    image.start = linker.declared_start(false).and(default_start);
    Ok(Linked {
        image,
        default_start,
        main: linker.main,
        end,
        stack,
        symbols: linker.symbols(),
        warnings: linker.diagnostics,
    })
}

struct Linker<'a> {
    dialect: Dialect,
    modules: &'a [Module],
    spares: &'a [Module],
    layout: Layout,
    globals: FxHashMap<Name, (usize, &'a Symbol)>,
    /// The global that a module's name stands for, where one of the two was cut short.
    matched: FxHashMap<(usize, Name), Name>,
    main: Option<Address>,
    diagnostics: Diagnostics,
}

impl<'a> Linker<'a> {
    fn new(dialect: Dialect, modules: &'a [Module]) -> Self {
        let mut diagnostics = Diagnostics::default();
        let layout = Layout::new(dialect, modules, &mut diagnostics);
        let (globals, matched) = Default::default();
        let mut linker = Linker { dialect, modules, spares: &[], layout, globals, matched, main: None, diagnostics };
        linker.gather_globals();
        linker.match_cut_names();
        linker.compare_spellings();
        linker.warn_of_hidden_globals();
        linker.main = linker.declared_start(false).or_else(|| linker.guessed_start());
        linker
    }

    /// Where a run begins: in an executive, if there is one and a program for it to start.
    fn start(&self) -> Option<Address> {
        self.main.map(|main| self.declared_start(true).unwrap_or(main))
    }

    /// The module whose definition of a global is used.
    fn owner(&self, name: Name) -> Option<usize> {
        self.globals.get(&name).map(|&(owner, _)| owner)
    }

    fn gather_globals(&mut self) {
        for (index, module) in self.modules.iter().enumerate() {
            for (name, symbol) in module.symbols.globals() {
                let &mut (owner, first) = self.globals.entry(name).or_insert((index, symbol));
                let agrees = first.value.absolute().is_some() && first.value == symbol.value;
                if owner != index && !module.is_library() && !agrees {
                    let problem = defined_twice(0..symbol.line.text.len(), &first.line);
                    let mut problem = Problem { message: format!("the global `{name}` is defined twice"), ..problem };
                    if let Some([one, other]) = names::respelt(NameClass::Symbol, name, &self.modules[owner], module) {
                        problem = one.add_to(problem, other.name, self.dialect);
                    }
                    self.diagnostics.add(&symbol.line, problem);
                } else if owner != index {
                    self.warn_if_respelt(NameClass::Symbol, name, owner, index);
                }
            }
        }
    }

    fn resolve(&self, module: usize, value: &Value) -> Option<u16> {
        self.resolve_within(module, value, MAX_ALIAS_CHAIN)
    }

    fn resolve_within(&self, module: usize, value: &Value, aliases: u8) -> Option<u16> {
        value.resolve(&|base| match base {
            Base::Section(section) => Some(self.layout.base(module, section)),
            Base::External(name) => {
                let own = self.modules[module].symbols.get(name).map(|symbol| (module, symbol));
                let matched = || self.globals.get(self.matched.get(&(module, name))?);
                match own.or_else(|| self.globals.get(&name).or_else(matched).copied()) {
                    Some((owner, symbol)) => self.resolve_within(owner, &symbol.value, aliases.checked_sub(1)?),
                    None if name.as_str() == "$MAIN" => Some(self.main.unwrap_or_default().0),
                    None if name.as_str() == "$NMAX" => Some(self.layout.limits.end as u16),
                    None if name.as_str() == "$STACK" => Some(self.layout.stack),
                    None => self.modules[module].symbols.is_weak(name).then_some(0),
                }
            }
        })
    }

    fn declared_start(&self, in_library: bool) -> Option<Address> {
        let candidates = self.modules.iter().enumerate().filter(|(_, module)| module.is_library() == in_library);
        let mut starts = candidates.filter_map(|(index, module)| self.resolve(index, module.start.as_ref()?));
        // An odd address is DEC's way of saying that there is none.
        starts.find(|start| start % self.dialect.word_size() == 0).map(Address)
    }

    fn guessed_start(&self) -> Option<Address> {
        let module = self.modules.first()?;
        let instructions =
            || module.records.iter().filter(|record| record.is_instruction).filter_map(|record| record.place);
        let labelled = module.symbols.get(Name::new("START", self.dialect)).and_then(|symbol| symbol.value.place());
        let (section, offset) =
            instructions().find(|&place| Some(place) == labelled).or_else(|| instructions().next())?;
        Some(Address(self.layout.base(0, section)).plus(offset))
    }

    fn load(&mut self, index: usize, image: &mut Image) {
        let module = &self.modules[index];
        let first_problem = self.diagnostics.0.len();
        self.diagnostics.0.extend(module.diagnostics.0.iter().cloned());
        self.report_undefined(index);
        for record in &module.records {
            for item in &module.items[record.items.clone()] {
                let address = Address(self.layout.base(index, item.section)).plus(item.offset);
                let value = match item.encoding {
                    Encoding::LowLimit => Some(self.layout.limits.start as u16),
                    Encoding::HighLimit => Some(self.layout.limits.end as u16),
                    _ => self.resolve(index, &item.value),
                };
                match value.map(|value| item.encoding.encode(address.0, value)) {
                    Some(Ok(cell)) if item.encoding == Encoding::Byte || self.dialect == Dialect::Dg => {
                        image.push(address, cell)
                    }
                    Some(Ok(word)) => {
                        (0..2).for_each(|byte| image.push(address.plus(byte), word >> (8 * byte) & 0o377))
                    }
                    // DEC's linker only warns of this, and keeps the low half.
                    Some(Err(problem)) if item.encoding == Encoding::Byte => {
                        image.push(address, value.unwrap_or(0) & 0o377);
                        self.diagnostics.add(&record.line, Problem { span: item.span.clone(), ..problem }.warning())
                    }
                    Some(Err(problem)) => {
                        self.diagnostics.add(&record.line, Problem { span: item.span.clone(), ..problem })
                    }
                    None => {}
                }
            }
        }
        self.diagnostics.0[first_problem..].sort_by_cached_key(|each| {
            let line = each.line.outermost();
            (line.file.clone(), line.number)
        });
        unix_as::condense(module, &mut self.diagnostics, first_problem);
    }

    fn symbols(&self) -> Symbols {
        let mut all = Symbols::default();
        // A program that has any long names is searched by whole spellings, those of the bundled modules included.
        let are_long = self.modules.iter().any(|module| module.symbols.name_length == NameLength::Long);
        for (index, module) in self.modules.iter().enumerate() {
            for (name, symbol) in module.symbols.sorted() {
                all.names.extend(self.resolve(index, &symbol.value).map(|value| emu_machine::Symbol {
                    name: if are_long { name.spelling() } else { name.text() }.into(),
                    value,
                    is_label: symbol.kind == SymbolKind::Label,
                    is_global: self.owner(name) == Some(index),
                }));
            }
            for line in module.records.iter().map(|record| record.line.outermost()).filter(|line| line.is_text()) {
                if all.texts.last().is_none_or(|text| !Arc::ptr_eq(&text.file, &line.file)) {
                    all.texts.push(SourceText { file: line.file.clone(), lines: Vec::new() });
                }
                let lines =
                    all.texts.last_mut().map(|text| &mut text.lines).filter(|lines| lines.len() < line.number as usize);
                if let Some(lines) = lines {
                    lines.resize_with(line.number as usize - 1, Arc::default);
                    lines.push(line.text.clone());
                }
            }
            for record in module.records.iter().filter(|record| record.length > 0 && record.line.is_text()) {
                let line = record.line.outermost();
                all.lines.extend(record.place.map(|(section, offset)| SourceLine {
                    address: Address(self.layout.base(index, section)).plus(offset),
                    length: record.length,
                    file: line.file.clone(),
                    number: line.number,
                    text: line.text.clone(),
                    is_instruction: record.is_instruction,
                    is_in_library: module.is_library(),
                }));
            }
        }
        all
    }
}
