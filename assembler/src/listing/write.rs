//! Writing a listing in the layout of the maker's assembler.
//!
//! What a macro makes is shown as words under its call, so the source column stays the source.

use super::{Cell, Statement};
use crate::symbols::Kind;
use crate::{Dialect, Module};

const LINES_PER_PAGE: usize = 60;
/// Where MACRO-11's source column begins.
pub(super) const MACRO11_SOURCE: usize = 40;
/// Where the Nova's begins.
pub(super) const DG_SOURCE: usize = 16;

/// The listing of a module, with its symbol table.
pub fn write(module: &Module) -> String {
    let statements = module.statements();
    let mut lines = Vec::new();
    for statement in &statements {
        match module.dialect {
            Dialect::Macro11 => macro11_lines(statement, &mut lines),
            Dialect::Dg => dg_lines(statement, &mut lines),
        }
    }
    let title = module.title.as_deref().unwrap_or(".MAIN");
    let errors = statements.iter().filter(|statement| !statement.problems.is_empty()).count();
    let pages = lines.chunks(LINES_PER_PAGE).map(|page| page.join("\n")).chain([symbol_table(module)]);
    let headed = (1..).zip(pages).map(|(number, page)| match module.dialect {
        Dialect::Macro11 => format!("{title}\tMACRO emu  PAGE {number}\n\n{page}\n"),
        Dialect::Dg => format!(" {number:04} {title}\n{page}\n"),
    });
    let listing = headed.collect::<Vec<_>>().join("\x0c");
    match module.dialect {
        Dialect::Macro11 => format!("{listing}\nERRORS DETECTED: {errors}\n"),
        Dialect::Dg => format!("{listing}\n{errors:04} SOURCE LINES IN ERROR\n"),
    }
}

fn macro11_lines(statement: &Statement, lines: &mut Vec<String>) {
    let words = |cells: &[Cell]| cells.iter().map(|cell| format!("{cell:>7} ")).collect::<String>();
    // A row is three cells at most, and a gap in the addresses begins a new one.
    let follows = |a: &Cell, b: &Cell| b.offset == a.offset.wrapping_add(if a.is_byte { 1 } else { 2 });
    let mut rows = statement.cells.chunk_by(follows).flat_map(|run| run.chunks(3));
    let octal = match (rows.next(), statement.place, statement.value) {
        (Some(row), ..) => format!("{:06o}  {}", row[0].offset, words(row)),
        (None, Some((offset, _)), _) => format!("{offset:06o}"),
        (None, None, Some((value, mark))) => format!("        {value:06o}{mark}"),
        (None, None, None) => String::new(),
    };
    let letters = &statement.letters;
    let left = format!("{letters}{:>width$} {octal}", statement.line.number, width = 7 - letters.len());
    lines.push(format!("{left:MACRO11_SOURCE$}{}", statement.line.text).trim_end().into());
    lines.extend(rows.map(|row| format!("        {:06o}  {}", row[0].offset, words(row)).trim_end().into()));
}

fn dg_lines(statement: &Statement, lines: &mut Vec<String>) {
    let address = |(offset, mark): (u16, char)| format!("{offset:05o}{mark}");
    let word = |(value, mark): (u16, char)| format!("{value:06o}{mark}");
    let mut add = |letters: &str, address: Option<String>, word: Option<String>, text: &str| {
        let margin =
            if letters.is_empty() { format!("{:02}", lines.len() % LINES_PER_PAGE + 1) } else { letters.into() };
        let left = format!("{margin:3}{:6}{}", address.unwrap_or_default(), word.unwrap_or_default());
        lines.push(format!("{left:DG_SOURCE$}{text}").trim_end().into());
    };
    let mut cells =
        statement.cells.iter().map(|cell| (address((cell.offset, cell.section_mark)), word((cell.value, cell.mark))));
    match cells.next() {
        Some((address, word)) => add(&statement.letters, Some(address), Some(word), &statement.line.text),
        None => add(&statement.letters, statement.place.map(address), statement.value.map(word), &statement.line.text),
    }
    cells.for_each(|(address, word)| add("", Some(address), Some(word), ""));
}

fn symbol_table(module: &Module) -> String {
    let mut entries: Vec<String> = Vec::new();
    for (name, symbol) in module.symbols.sorted() {
        let relation = if symbol.kind == Kind::Label { ' ' } else { '=' };
        let mark = match (module.dialect, module.mark(&symbol.value)) {
            (Dialect::Macro11, '\'') => 'R',
            (_, mark) => mark,
        };
        entries.push(format!(
            "{name:6}{relation} {:06o}{mark}{}",
            symbol.value.offset(),
            if symbol.is_global { 'G' } else { ' ' }
        ));
    }
    let externals = crate::missing_symbols(std::slice::from_ref(module));
    entries.extend(externals.iter().map(|name| format!("{name:6}= ****** G")));
    entries.sort();
    let rows: Vec<String> = entries.chunks(4).map(|row| row.join("    ").trim_end().into()).collect();
    format!("SYMBOL TABLE\n\n{}", rows.join("\n"))
}
