//! Data General's listing: statements, and then one table of symbols with their references.

use super::{DG_SOURCE_COLUMN, Pages, lines_in_error, listed_statements, references_by_name, with_hanging_indent};
use crate::language::column_width;
use crate::listing::Statement;
use crate::module::{ListOptions, Module, NameClass};

pub(super) fn write(module: &Module) -> String {
    let statements = listed_statements(module);
    let mut pages = Pages::default();
    // The page and line of each line of the source. One that is hidden has those of the next.
    let mut positions = Vec::new();
    for listed in &statements {
        if listed.begins_page {
            pages.turn();
        }
        positions.resize(listed.sequence as usize, pages.next());
        add(&listed.statement, listed.list_options, &mut pages);
    }
    let last = pages.next();
    pages.turn();
    let mut names = references_by_name(module, NameClass::Symbol);
    names.extend(references_by_name(module, NameClass::Macro));
    names.sort_by_key(|(name, _)| *name);
    let width = column_width(names.iter().map(|(name, _)| *name), 6);
    for (name, references) in names {
        let meaning = match module.symbols.get(name) {
            _ if references[0].class == NameClass::Macro => "        MC".into(),
            Some(symbol) => {
                let kind = if symbol.is_global { "EN" } else { "  " };
                format!("{:06o}{} {kind}", symbol.value.offset(), module.mark(&symbol.value))
            }
            None if module.symbols.is_declared_global(name) => "******$ XN".into(),
            None => "******U   ".into(),
        };
        let mut places: Vec<String> = Vec::new();
        for reference in references {
            let (page, line) = positions.get(reference.sequence as usize - 1).unwrap_or(&last);
            places.push(format!("{page:5}/{line:02}"));
        }
        places.dedup();
        with_hanging_indent(&format!("{name:width$} {meaning}"), &places, 7).iter().for_each(|row| pages.add(row));
    }
    let body = pages.print(|number, _| format!(" {number:04} {}", module.name()));
    format!("{body}\n{:04} SOURCE LINES IN ERROR\n", lines_in_error(&statements))
}

fn add(statement: &Statement, options: ListOptions, pages: &mut Pages) {
    let digits = |number: u16, [octal, decimal, hexadecimal]: [usize; 3]| match options {
        _ if options.contains(ListOptions::HEX) => format!("{number:0hexadecimal$X}"),
        _ if options.contains(ListOptions::DECIMAL) => format!("{number:0decimal$}"),
        _ => format!("{number:0octal$o}"),
    };
    let mut row = |letters: &str, address: Option<(u16, char)>, word: Option<(u16, char)>, text: &str| {
        let margin = if letters.is_empty() { format!("{:02} ", pages.next().1) } else { format!("{letters:>3}") };
        let address = address.map(|(offset, mark)| format!("{}{mark}", digits(offset, [5; 3]))).unwrap_or_default();
        let word = word.map(|(value, mark)| format!("{:>6}{mark}", digits(value, [6, 5, 4]))).unwrap_or_default();
        pages.add(&format!("{:DG_SOURCE_COLUMN$}{text}", format!("{margin}{address:6}{word}")));
    };
    let mut cells = statement.cells.iter().map(|cell| ((cell.offset, cell.section_mark), (cell.value, cell.mark)));
    let (mut place, word) =
        cells.next().map_or((statement.place, statement.value), |cell| (Some(cell.0), Some(cell.1)));
    row(&statement.letters, place, word, &statement.line.text);
    for (address, word) in cells {
        // A further word has its address only if it does not follow on.
        let follows = place.replace(address).is_some_and(|(offset, mark)| (offset + 1, mark) == address);
        row("", Some(address).filter(|_| !follows), Some(word), "");
    }
}
