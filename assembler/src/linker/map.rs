//! The link map: where each module's part of each section went, and the globals in it.

use super::Linker;
use crate::language::{Dialect, column_width};
use crate::module::{Module, SectionId};
use std::fmt::Write;

/// The map of a program that [`link`](super::link) has accepted.
pub fn map(dialect: Dialect, modules: &[Module]) -> String {
    let linker = Linker::new(dialect, modules);
    let word = u32::from(dialect.word_size());
    let mut parts = Vec::new();
    for (index, module) in modules.iter().enumerate() {
        let mut globals = vec![Vec::new(); module.sections.len()];
        for (name, symbol) in module.symbols.globals() {
            let section = symbol.value.place().map_or(0, |place| place.0.index());
            if let Some(list) = globals.get_mut(section).filter(|_| linker.owner(name) == Some(index)) {
                list.extend(linker.resolve(index, &symbol.value).map(|value| (value, name)));
            }
        }
        for ((number, section), mut globals) in (0..).zip(&module.sections).zip(globals) {
            globals.sort_unstable();
            if section.size > 0 || !globals.is_empty() {
                parts.push((linker.layout.base(index, SectionId(number)), module, number, globals));
            }
        }
    }
    parts.sort_by_key(|part| part.0);

    // Long names widen their columns.
    let sections = modules.iter().flat_map(|module| &module.sections).map(|section| section.name);
    let section_width = column_width(sections, 8);
    let global_width = column_width(parts.iter().flat_map(|part| &part.3).map(|global| global.1), 6);
    let mut map = format!("{:section_width$} Addr    Size    Words  Module\n", "Section");
    for (address, module, number, globals) in parts {
        let section = &module.sections[usize::from(number)];
        let (name, attributes) = match (dialect, SectionId(number)) {
            (Dialect::Dg, SectionId::ABSOLUTE) => (".LOC".into(), String::new()),
            (Dialect::Dg, SectionId::NORMAL) => (".NREL".into(), String::new()),
            (Dialect::Dg, _) => (section.name.to_string(), String::new()),
            (Dialect::Macro11, SectionId::NORMAL) => (". BLK.".into(), format!("{}  ", section.attributes)),
            (Dialect::Macro11, _) => (section.name.to_string(), format!("{}  ", section.attributes)),
        };
        let (size, words) = (section.size, section.size.div_ceil(word));
        let file = module.records.last().map_or("", |record| &record.line.outermost().file);
        let row = format!(
            "{name:section_width$} {address:06o}  {size:06o} {words:5}.  {:6}  {attributes}{file}",
            module.name()
        );
        let _ = writeln!(map, "{}", row.trim_end());
        for some in globals.chunks(4) {
            let shown: Vec<String> =
                some.iter().map(|(value, name)| format!("{name:global_width$} {value:06o}")).collect();
            let _ = writeln!(map, "         {}", shown.join("    "));
        }
    }
    let start = linker.start().map_or_else(|| "none".into(), |start| start.to_string());
    let end = linker.layout.limits.end;
    let _ = writeln!(map, "\nTransfer address = {start}, first free address = {end:06o} = {}. words", end / word);
    map
}
