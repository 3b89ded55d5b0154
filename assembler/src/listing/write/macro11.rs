//! MACRO-11's listing: contents, statements, symbols, sections and cross-reference.

use super::{
    ListedStatement, MACRO11_SOURCE_COLUMN, Pages, lines_in_error, listed_statements, references_by_name,
    with_hanging_indent,
};
use crate::language::{Dialect, column_width};
use crate::listing::Cell;
use crate::listing::source_fields::SourceFields;
use crate::module::{CrossReference, LineKind, ListOptions, Module, NameClass, SectionId, SymbolKind, Usage};

/// The width of a name in DEC's tables.
const NAME_WIDTH: usize = 6;
/// DEC's symbol table has five columns of this width.
const SYMBOL_WIDTH: usize = 24;

pub(super) fn write(module: &Module) -> String {
    let statements = listed_statements(module);
    let list_options = module.records.last().map_or(ListOptions::DEFAULT, |record| record.list_options);
    let (mut pages, mut contents) = (Pages::default(), String::new());
    for listed in &statements {
        if listed.begins_page {
            pages.turn();
        }
        if listed.kind == LineKind::Subtitle {
            let text = &listed.statement.line.text;
            let after = text.to_ascii_uppercase().find(".SBTTL").map_or(0, |at| at + ".SBTTL".len());
            pages.subtitle = text[after..].trim().into();
            contents += &format!("{:5}-{:4}\t{}\n", pages.next().0, listed.sequence, pages.subtitle);
        }
        rows(listed).iter().for_each(|row| pages.add(row));
    }
    let mut table = |heading: &str, rows: Vec<String>| {
        pages.turn();
        pages.subtitle = heading.into();
        rows.iter().for_each(|row| pages.add(row));
    };
    if list_options.contains(ListOptions::SYM) {
        table("SYMBOL TABLE", symbol_table(module, if list_options.contains(ListOptions::TTM) { 3 } else { 5 }));
    }
    table("CROSS REFERENCE", cross_reference_rows(module, NameClass::Symbol));
    table("CROSS REFERENCE OF MACROS", cross_reference_rows(module, NameClass::Macro));

    let title = module.title.as_deref().unwrap_or(".MAIN.");
    let front = match contents.is_empty() || !list_options.contains(ListOptions::TOC) {
        true => String::new(),
        false => format!("{title}\tMACRO emu\nTABLE OF CONTENTS\n\n{contents}\x0c"),
    };
    let body = pages.print(|number, subtitle| format!("{title}\tMACRO emu  PAGE {number}\n{subtitle}\n"));
    format!("{front}{body}\nERRORS DETECTED: {}\n", lines_in_error(&statements))
}

fn rows(&ListedStatement { ref statement, sequence, list_options, .. }: &ListedStatement) -> Vec<String> {
    let only = |part, text: String| if list_options.contains(part) { text } else { String::new() };
    let number = |value: u16, is_byte| match (list_options.contains(ListOptions::HEX), is_byte) {
        (false, false) => format!("{value:06o}"),
        (false, true) => format!("{value:03o}"),
        (true, false) => format!("{value:04X}"),
        (true, true) => format!("{value:02X}"),
    };
    let address = |offset| format!("{:8}", only(ListOptions::LOC, number(offset, false)));
    let word = |value, is_byte, mark| only(ListOptions::BIN, format!("{:>6}{mark} ", number(value, is_byte)));
    let words = |cells: &[Cell]| {
        address(cells[0].offset)
            + &cells.iter().map(|cell| word(cell.value, cell.is_byte, cell.mark)).collect::<String>()
    };
    // A gap in the addresses begins a new row.
    let follows = |a: &Cell, b: &Cell| b.offset == a.offset.wrapping_add(if a.is_byte { 1 } else { 2 });
    let (to_a_row, width) = if list_options.contains(ListOptions::TTM) {
        (1, MACRO11_SOURCE_COLUMN - 16)
    } else {
        (3, MACRO11_SOURCE_COLUMN)
    };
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
    let sequence = only(ListOptions::SEQ, line.call.as_ref().map_or(sequence.to_string(), |_| String::new()));
    let left = format!("{letters}{sequence:>0$} {octal}", 7 - letters.len());
    let comment = if list_options.contains(ListOptions::COM) {
        0
    } else {
        SourceFields::of(Dialect::Macro11, &line.text).comment.len()
    };
    let source = only(
        ListOptions::SRC,
        line.text.trim_end().get(..line.text.trim_end().len().saturating_sub(comment)).unwrap_or_default().into(),
    );
    let rest = further
        .filter(|_| list_options.contains(ListOptions::BEX | ListOptions::BIN))
        .map(|row| format!("        {}", words(row)));
    std::iter::once(format!("{left:width$}{source}")).chain(rest).collect()
}

fn symbol_table(module: &Module, columns: usize) -> Vec<String> {
    // Long names make the columns wider, and so fewer.
    let width = column_width(module.symbols.iter().map(|(name, _)| name).chain(module.imports()), NAME_WIDTH);
    let entry_width = SYMBOL_WIDTH - NAME_WIDTH + width;
    let columns = (columns * SYMBOL_WIDTH / entry_width).max(1);
    let mut entries = Vec::new();
    for (name, symbol) in module.symbols.sorted() {
        let relation = match symbol.kind {
            SymbolKind::Label => "  ",
            SymbolKind::Register => "=%",
            SymbolKind::Assigned | SymbolKind::Constant => "= ",
        };
        let section = symbol.value.place().map_or(0, |place| place.0.0);
        let flags = [(symbol.value.absolute().is_none(), "R"), (symbol.is_global, "G")];
        let flags: String = flags.iter().map(|&(has, letter)| if has { letter } else { " " }).collect();
        let section = if section > SectionId::NORMAL.0 { format!("{section:03o}") } else { String::new() };
        entries.push(format!("{name:width$}{relation}{:06o}{flags}{section:>6}", symbol.value.offset()));
    }
    let implicit = |name| if module.symbols.is_declared_global(name) { "" } else { "X" };
    entries.extend(module.imports().into_iter().map(|name| format!("{name:width$}= ****** G{}", implicit(name))));
    entries.sort();
    // The names go down each column in turn, a page at a time.
    let mut rows = Vec::new();
    for page in entries.chunks(columns * super::LINES_PER_PAGE) {
        let depth = page.len().div_ceil(columns);
        let across =
            |row| page[row..].iter().step_by(depth).map(|entry| format!("{entry:0$} ", entry_width - 1)).collect();
        rows.extend((0..depth).map(across));
    }
    rows.push(String::new());
    let width = column_width(module.sections.iter().map(|section| section.name), NAME_WIDTH);
    let sections = module.sections.iter().enumerate();
    rows.extend(
        sections.map(|(number, each)| {
            format!("{:width$}  {:06o}    {number:03o}  {}", each.name, each.size, each.attributes)
        }),
    );
    rows
}

/// `#` marks a definition, and `*` an instruction that writes to the address.
fn cross_reference_rows(module: &Module, class: NameClass) -> Vec<String> {
    let entry = |reference: &CrossReference| {
        let mark = match reference.usage {
            Usage::Defined => '#',
            Usage::Used => ' ',
            Usage::Changed => '*',
        };
        format!("{:7}{mark}", reference.sequence)
    };
    let names = references_by_name(module, class);
    let width = column_width(names.iter().map(|(name, _)| *name), NAME_WIDTH);
    names
        .into_iter()
        .flat_map(|(name, references)| {
            with_hanging_indent(&format!("{name:width$}  "), &references.iter().map(entry).collect::<Vec<_>>(), 12)
        })
        .collect()
}
