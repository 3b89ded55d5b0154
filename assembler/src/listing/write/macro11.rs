//! MACRO-11's listing: contents, statements, symbols, sections and cross-reference.

use super::{MACRO11_SOURCE, Pages, Shown, cross_reference, hanging, lines_in_error, shown};
use crate::language::Dialect;
use crate::listing::Cell;
use crate::listing::tidy::Fields;
use crate::module::{Class, Kind, Mention, Module, Role, SectionId, Style, Usage};

/// DEC's symbol table has five columns of this width.
const SYMBOL_WIDTH: usize = 24;

pub(super) fn write(module: &Module) -> String {
    let statements = shown(module);
    let style = module.records.last().map_or(Style::USUAL, |record| record.style);
    let (mut pages, mut contents) = (Pages::default(), String::new());
    for shown in &statements {
        if shown.begins_page {
            pages.turn();
        }
        if shown.role == Role::Subtitle {
            let text = &shown.statement.line.text;
            let after = text.to_ascii_uppercase().find(".SBTTL").map_or(0, |at| at + ".SBTTL".len());
            pages.subtitle = text[after..].trim().into();
            contents += &format!("{:5}-{:4}\t{}\n", pages.next().0, shown.sequence, pages.subtitle);
        }
        rows(shown).iter().for_each(|row| pages.add(row));
    }
    let mut table = |heading: &str, rows: Vec<String>| {
        pages.turn();
        pages.subtitle = heading.into();
        rows.iter().for_each(|row| pages.add(row));
    };
    if style.contains(Style::SYM) {
        table("SYMBOL TABLE", symbol_table(module, if style.contains(Style::TTM) { 3 } else { 5 }));
    }
    table("CROSS REFERENCE", references(module, Class::Symbol));
    table("CROSS REFERENCE OF MACROS", references(module, Class::Macro));

    let title = module.title.as_deref().unwrap_or(".MAIN.");
    let front = match contents.is_empty() || !style.contains(Style::TOC) {
        true => String::new(),
        false => format!("{title}\tMACRO emu\nTABLE OF CONTENTS\n\n{contents}\x0c"),
    };
    let body = pages.print(|number, subtitle| format!("{title}\tMACRO emu  PAGE {number}\n{subtitle}\n"));
    format!("{front}{body}\nERRORS DETECTED: {}\n", lines_in_error(&statements))
}

fn rows(&Shown { ref statement, sequence, style, .. }: &Shown) -> Vec<String> {
    let only = |part, text: String| if style.contains(part) { text } else { String::new() };
    let number = |value: u16, is_byte| match (style.contains(Style::HEX), is_byte) {
        (false, false) => format!("{value:06o}"),
        (false, true) => format!("{value:03o}"),
        (true, false) => format!("{value:04X}"),
        (true, true) => format!("{value:02X}"),
    };
    let address = |offset| format!("{:8}", only(Style::LOC, number(offset, false)));
    let word = |value, is_byte, mark| only(Style::BIN, format!("{:>6}{mark} ", number(value, is_byte)));
    let words = |cells: &[Cell]| {
        address(cells[0].offset)
            + &cells.iter().map(|cell| word(cell.value, cell.is_byte, cell.mark)).collect::<String>()
    };
    // A gap in the addresses begins a new row.
    let follows = |a: &Cell, b: &Cell| b.offset == a.offset.wrapping_add(if a.is_byte { 1 } else { 2 });
    let (to_a_row, width) = if style.contains(Style::TTM) { (1, MACRO11_SOURCE - 16) } else { (3, MACRO11_SOURCE) };
    let mut further = statement.cells.chunk_by(follows).flat_map(|run| run.chunks(to_a_row));
    let octal = further.next().map_or_else(
        || {
            let value = statement.value.map(|(value, mark)| word(value, false, mark));
            format!(
                "{:8}{}",
                statement.place.map(|place| address(place.0)).unwrap_or_default(),
                value.unwrap_or_default()
            )
        },
        words,
    );
    let (letters, line) = (&statement.letters, &statement.line);
    let sequence = only(Style::SEQ, line.call.as_ref().map_or(sequence.to_string(), |_| String::new()));
    let left = format!("{letters}{sequence:>0$} {octal}", 7 - letters.len());
    let comment = if style.contains(Style::COM) { 0 } else { Fields::of(Dialect::Macro11, &line.text).comment.len() };
    let source = only(
        Style::SRC,
        line.text.trim_end().get(..line.text.trim_end().len().saturating_sub(comment)).unwrap_or_default().into(),
    );
    let rest = further.filter(|_| style.contains(Style::BEX | Style::BIN)).map(|row| format!("        {}", words(row)));
    std::iter::once(format!("{left:width$}{source}")).chain(rest).collect()
}

fn symbol_table(module: &Module, columns: usize) -> Vec<String> {
    let mut entries = Vec::new();
    for (name, symbol) in module.symbols.sorted() {
        let relation = match symbol.kind {
            Kind::Label => "  ",
            Kind::Register => "=%",
            Kind::Assigned | Kind::Constant => "= ",
        };
        let section = symbol.value.place().map_or(0, |place| place.0.0);
        let flags = [(symbol.value.absolute().is_none(), "R"), (symbol.is_global, "G")];
        let flags: String = flags.iter().map(|&(has, letter)| if has { letter } else { " " }).collect();
        let section = if section > SectionId::NORMAL.0 { format!("{section:03o}") } else { String::new() };
        entries.push(format!("{name:6}{relation}{:06o}{flags}{section:>6}", symbol.value.offset()));
    }
    let implicit = |name| if module.symbols.is_declared_global(name) { "" } else { "X" };
    entries.extend(module.imports().into_iter().map(|name| format!("{name:6}= ****** G{}", implicit(name))));
    entries.sort();
    // The names go down each column in turn, a page at a time.
    let mut rows = Vec::new();
    for page in entries.chunks(columns * super::LINES_PER_PAGE) {
        let depth = page.len().div_ceil(columns);
        let across = |row| page[row..].iter().step_by(depth).map(|entry| format!("{entry:SYMBOL_WIDTH$}")).collect();
        rows.extend((0..depth).map(across));
    }
    rows.push(String::new());
    let sections = module.sections.iter().enumerate();
    rows.extend(
        sections.map(|(number, each)| format!("{:8}{:06o}    {number:03o}  {}", each.name, each.size, each.attributes)),
    );
    rows
}

/// `#` marks a definition, and `*` an instruction that writes to the address.
fn references(module: &Module, class: Class) -> Vec<String> {
    let entry = |mention: &Mention| {
        let mark = match mention.usage {
            Usage::Defined => '#',
            Usage::Used => ' ',
            Usage::Changed => '*',
        };
        format!("{:7}{mark}", mention.sequence)
    };
    let names = cross_reference(module, class).into_iter();
    names
        .flat_map(|(name, mentions)| hanging(&format!("{name:8}"), &mentions.iter().map(entry).collect::<Vec<_>>(), 12))
        .collect()
}
